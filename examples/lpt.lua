-- LPT in real time: an idle machine starts the largest waiting job.
--
--     adversary search --algo examples/lpt.lua -m 2

function dispatch(now, waiting, machines, state, problem)
  local largest = 1
  for j, job in ipairs(waiting) do
    if job.size > waiting[largest].size then largest = j end
  end
  for i, machine in ipairs(machines) do
    if machine.idle then return largest, i end
  end
end
