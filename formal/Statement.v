(* What a lower bound for online scheduling on m identical machines is.
   The theorems rest on the definitions in this file and on no others of ours. *)
From Coq Require Export QArith_base ZArith List Sorted.
Export ListNotations.
Open Scope Z_scope.

(* A job is its size. Every list has the LATEST job first. Machines are 0 .. m-1, and a schedule
   pairs each job with a machine. *)
Definition schedule := list (Z * nat).

Definition is_schedule (m : nat) (jobs : list Z) (s : schedule) : Prop :=
  map fst s = jobs /\ Forall (fun '(_, machine) => (machine < m)%nat) s.

Fixpoint load (s : schedule) (i : nat) : Z :=
  match s with
  | [] => 0
  | (job, machine) :: rest => if (machine =? i)%nat then job + load rest i else load rest i
  end.

(* Makespan is the largest load, to be kept low. Cover is the least load, to be kept high. *)
Inductive objective := Makespan | Cover.

Definition value (goal : objective) (m : nat) (s : schedule) : Z :=
  fold_right (match goal with Makespan => Z.max | Cover => Z.min end)
             (load s 0) (map (load s) (seq 0 m)).

Definition as_good (goal : objective) (a b : Z) : Prop :=
  match goal with Makespan => a <= b | Cover => b <= a end.

Definition is_optimum (goal : objective) (m : nat) (jobs : list Z) (v : Z) : Prop :=
  (exists s, is_schedule m jobs s /\ value goal m s = v) /\
  (forall s, is_schedule m jobs s -> as_good goal v (value goal m s)).

(* A deterministic online algorithm is any function from the jobs so far to the machine of the
   latest one. It needs no memory, since it can work out its earlier choices again. *)
Definition algorithm := list Z -> nat.

Fixpoint run (A : algorithm) (jobs : list Z) : schedule :=
  match jobs with
  | [] => []
  | job :: earlier => (job, A jobs) :: run A earlier
  end.

(* What the algorithm is promised about the whole input. A known value is exact. *)
Inductive knowledge := NothingKnown | KnownOptimum (v : Z) | KnownSum (total : Z).
Inductive order := AnyOrder | NonIncreasing.

Definition sum (sizes : list Z) : Z := fold_right Z.add 0 sizes.

Definition is_true_of (goal : objective) (m : nat) (known : knowledge) (jobs : list Z) : Prop :=
  match known with
  | NothingKnown => True
  | KnownOptimum v => is_optimum goal m jobs v
  | KnownSum total => sum jobs = total
  end.

Definition is_input (arrival : order) (jobs : list Z) : Prop :=
  Forall (fun job => 0 < job) jobs /\
  (arrival = NonIncreasing -> Sorted Z.le jobs).  (* no job is larger than the one before it *)

(* The ratio is at least r: online / offline for makespan, and offline / online for cover.
   The offline value is positive, so a cover of 0 against it reaches every ratio. *)
Definition reaches (goal : objective) (r : Q) (online offline : Z) : Prop :=
  0 < offline /\
  match goal with
  | Makespan => (r * inject_Z offline <= inject_Z online)%Q
  | Cover => (r * inject_Z online <= inject_Z offline)%Q
  end.

(* No algorithm has a competitive ratio below r. The algorithm is chosen after m and the promises,
   so it may depend on them. The optimum is at least as good as s, so against it the ratio is no
   lower. An algorithm for real sizes is also one for whole sizes, so the bound holds for it too.
   The ratio has no additive constant. A bound for one promised value holds for any other, by scaling
   each job; that step is left to the reader. With m = 0 there is no algorithm, and nothing is said. *)
Definition lower_bound (goal : objective) (m : nat) (known : knowledge) (arrival : order) (r : Q) :=
  forall A : algorithm, (forall jobs, (A jobs < m)%nat) ->
  exists jobs s,
    is_input arrival jobs /\ is_true_of goal m known jobs /\ is_schedule m jobs s /\
    reaches goal r (value goal m (run A jobs)) (value goal m s).
