#!/bin/bash
# A search on four nodes that outlasts the time limit: submit it again and it goes on.
# Needs a build with -DADVERSARY_MPI=ON. Usage: sbatch examples/slurm.sh
#SBATCH --job-name=adversary
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=12:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

directory=night
if compgen -G "$directory/checkpoint-*.state" > /dev/null; then
    run=(resume "$directory")
else
    run=(search --algo kpt:alpha=1.9378 -m 1000 --time 48h
         --checkpoint "$directory" -o best.json --log best.jsonl)
fi

# One rank a node, and a thread on each of its cores.
mpirun --bind-to none adversary "${run[@]}" --threads "$SLURM_CPUS_PER_TASK" &
launcher=$!

# Five minutes before the limit Slurm signals this script. mpirun passes the signal to the ranks,
# which write a checkpoint and the summary. The trap cuts the first wait short.
trap 'kill -USR1 "$launcher"; wait "$launcher"; exit' USR1
wait "$launcher"
