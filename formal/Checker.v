(* The checker for strategies. Soundness.v proves that what it accepts is a lower bound. *)
From Coq Require Import FMapPositive Mergesort Orders.
From Adversary Require Import Schedules Bag.

(* The adversary sends [jobs]. Every way to place them on [loads] either reaches the ratio against
   [offline], which packs all jobs so far, or leads to a node in [next]. Nodes count from 0. *)
Record node := Node { loads : list Z; jobs : list Z; next : list Z; offline : list (list Z) }.

(* Shorthand for the long lists of an exported file. *)
Definition times {A} (count : Z) (x : A) := repeat x (Z.to_nat count).
Definition part {A} (first count : Z) (l : list A) :=
  firstn (Z.to_nat count) (skipn (Z.to_nat first) l).

Inductive flaw :=
  | Bad_claim | Not_the_empty_schedule | No_such_node | Cycle | Reached_after_other_jobs
  | Wrong_number_of_loads | Job_not_positive_or_out_of_order
  | Packing_of_other_jobs_or_machines | Packing_breaks_the_promise
  | No_answer_to_loads (loads : list Z).
Inductive verdict := Proved | Flaw_at_node (number : Z) (what : flaw).

(* Lists of loads are kept ascending, and outcomes without repeats. Soundness needs neither. *)
Fixpoint insert (x : Z) (l : list Z) :=
  match l with
  | y :: rest => if x <=? y then x :: l else y :: insert x rest
  | [] => [x]
  end.

Fixpoint pairwise (test : Z -> Z -> bool) (a b : list Z) :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => if test x y then pairwise test a b else false
  | _, _ => false
  end.

Module Lexicographic <: TotalLeBool.
  Definition t := list Z.
  Fixpoint leb (a b : t) :=
    match a, b with
    | [], _ => true
    | _, [] => false
    | x :: a, y :: b => match x ?= y with Lt => true | Eq => leb a b | Gt => false end
    end.
  Lemma leb_total a : forall b, leb a b = true \/ leb b a = true.
  Proof.
    induction a as [|x a]; intros [|y b]; simpl; auto.
    rewrite (Z.compare_antisym x y). destruct (x ?= y); simpl; auto.
  Qed.
End Lexicographic.
Module Outcomes := Sort Lexicographic.

Fixpoint drop_repeats (l : list (list Z)) :=
  match l with
  | a :: (b :: _) as rest =>
    if pairwise Z.eqb a b then drop_repeats rest else a :: drop_repeats rest
  | _ => l
  end.

(* Of machines with equal loads, only the last takes the job. *)
Fixpoint placements (job : Z) (l : list Z) : list (list Z) :=
  match l with
  | [] => []
  | x :: rest =>
    let others := map (cons x) (placements job rest) in
    if match rest with y :: _ => x =? y | [] => false end then others
    else insert (job + x) rest :: others
  end.

(* The loads that the jobs can lead to, but for those that are [settled] on the way. *)
Fixpoint outcomes (settled : list Z -> bool) (todo : list Z) (now : list (list Z)) :=
  match todo with
  | [] => now
  | job :: later =>
    let open := filter (fun l => negb (settled l)) (flat_map (placements job) now) in
    outcomes settled later (drop_repeats (Outcomes.sort open))
  end.

Definition as_goodb (goal : objective) (a b : Z) :=
  match goal with Makespan => a <=? b | Cover => b <=? a end.

Section Check.
  Variables (dominance : bool) (strategy : list node).
  Variables (goal : objective) (m : nat) (known : knowledge) (arrival : order) (r : Q).

  (* The best load that reaches the ratio against the offline value v. *)
  Definition threshold (v : Z) :=
    match goal with
    | Makespan => - (- (Qnum r * v) / QDen r)
    | Cover => v * QDen r / Qnum r
    end.

  Definition stops (against : option Z) : list Z -> bool :=
    match against with
    | Some v => if 0 <? v then existsb (as_goodb goal (threshold v)) else fun _ => false
    | None => fun _ => false
    end.

  Definition leads_to (outcome : list Z) (child : node) :=
    pairwise (if dominance then as_goodb goal else Z.eqb) (loads child) outcome.

  Definition may_send (job : Z) (sent : bag) :=
    (0 <? job) && match arrival with
                  | AnyOrder => true
                  | NonIncreasing => forallb (Z.leb job) (elements sent)
                  end.

  Fixpoint send (todo : list Z) (sent : bag) : option bag :=
    match todo with
    | [] => Some sent
    | job :: later => if may_send job sent then send later (add job sent) else None
    end.

  (* The offline value that the ratio is taken against, if the node shows one. A promised makespan
     needs no packing here if play can go on: that leads to a packing of these jobs and more. *)
  Definition offline_value (n : node) (sent : bag) : flaw + option Z :=
    match offline n with
    | [] => match goal, known, next n with
            | Makespan, KnownOptimum v, _ :: _ => inr (Some v)
            | _, _, _ => inr None
            end
    | bins =>
      if (length bins =? m)%nat && bag_beq (bag_of (concat bins)) sent then
        let sums := map sum bins in
        let packed := worst goal sums in
        match known with
        | NothingKnown => inr (Some packed)
        | KnownOptimum v =>
          if as_goodb goal packed v then inr (Some v) else inl Packing_breaks_the_promise
        | KnownSum total =>
          if sum sums =? total then inr (Some packed) else inl Packing_breaks_the_promise
        end
      else inl Packing_of_other_jobs_or_machines
    end.

  (* A makespan never falls, so it is settled as soon as it reaches the ratio. A cover is not. *)
  Definition unanswered (n : node) (children : list node) (against : option Z) :=
    let stop := stops against in
    let settled := match goal with Makespan => stop | Cover => fun _ => false end in
    find (fun l => negb (if stop l then true else existsb (leads_to l) children))
         (outcomes settled (jobs n) [loads n]).

  Section Walk.
    Variable node_at : Z -> option node.

    Definition children (n : node) :=
      flat_map (fun i => match node_at i with Some child => [child] | None => [] end) (next n).

    (* A node alone. The answer is the jobs that have been sent after it. *)
    Definition check_node (n : node) (before : bag) : flaw + bag :=
      if negb (length (loads n) =? m)%nat then inl Wrong_number_of_loads else
      match send (jobs n) before with
      | None => inl Job_not_positive_or_out_of_order
      | Some sent =>
        match offline_value n sent with
        | inl what => inl what
        | inr against =>
          match unanswered n (children n) against with
          | Some l => inl (No_answer_to_loads l)
          | None => inr sent
          end
        end
      end.

    (* For each node that has been checked, the jobs that were sent before it. *)
    Definition memo := PositiveMap.t bag.
    Definition progress := (Z * flaw + memo)%type.

    Fixpoint each (step : Z -> memo -> progress) (numbers : list Z) (done : memo) : progress :=
      match numbers with
      | [] => inr done
      | i :: rest => match step i done with inr done => each step rest done | failure => failure end
      end.

    Fixpoint visit (depth : nat) (before : bag) (i : Z) (done : memo) : progress :=
      match PositiveMap.find (key i) done, node_at i, depth with
      | Some earlier, _, _ =>
        if bag_beq earlier before then inr done else inl (i, Reached_after_other_jobs)
      | None, None, _ => inl (i, No_such_node)
      | None, Some _, O => inl (i, Cycle)
      | None, Some n, S depth =>
        match check_node n before with
        | inl what => inl (i, what)
        | inr sent =>
          match each (visit depth sent) (next n) done with
          | inr done => inr (PositiveMap.add (key i) before done)
          | failure => failure
          end
        end
      end.
  End Walk.

  Definition numbered : PositiveMap.t node :=
    snd (fold_left (fun '(i, table) n => (i + 1, PositiveMap.add (key i) n table))
                   strategy (0, PositiveMap.empty node)).

  Definition check : verdict :=
    let table := numbered in
    let node_at i := PositiveMap.find (key i) table in
    if negb ((0 <? m)%nat && (0 <? Qnum r)) then Flaw_at_node 0 Bad_claim else
    match visit node_at (length strategy) Empty 0 (PositiveMap.empty bag), node_at 0 with
    | inl (i, what), _ => Flaw_at_node i what
    | inr _, None => Flaw_at_node 0 No_such_node
    | inr _, Some root =>
      if pairwise Z.eqb (loads root) (repeat 0 m) then Proved
      else Flaw_at_node 0 Not_the_empty_schedule
    end.
End Check.
