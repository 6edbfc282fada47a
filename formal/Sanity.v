(* The statement is not vacuous: it fails where an algorithm is known to do better. *)
From Adversary Require Import Schedules.

Theorem one_machine goal known arrival r : lower_bound goal 1 known arrival r -> (r <= 1)%Q.
Proof.
  intro H. destruct (H (fun _ => O)) as (jobs & s & _ & _ & Hs & Hreaches); [lia|].
  replace (run _ jobs) with s in Hreaches.
  - revert Hreaches. generalize (value goal 1 s). unfold reaches, Qle. destruct goal; simpl; nia.
  - destruct Hs as [<- Hall]. clear - Hall.
    induction Hall as [|[] ?]; simpl; repeat f_equal; auto; lia.
Qed.

Fixpoint greedy_schedule (jobs : list Z) : schedule :=
  match jobs with
  | [] => []
  | job :: earlier =>
    let s := greedy_schedule earlier in (job, if load s 0 <=? load s 1 then 0%nat else 1%nat) :: s
  end.

Definition greedy : algorithm := fun jobs => snd (hd (0, O) (greedy_schedule jobs)).

(* Greedy's loads differ by at most one job, and no job is larger than the offline makespan. *)
Lemma greedy_is_even jobs : Forall (fun job => 0 < job) jobs -> forall s, is_schedule 2 jobs s ->
  let g := greedy_schedule jobs in
  run greedy jobs = g /\ 0 <= load s 0 /\ 0 <= load s 1 /\
  load g 0 + load g 1 = load s 0 + load s 1 /\
  Z.abs (load g 0 - load g 1) <= Z.max (load s 0) (load s 1).
Proof.
  induction 1 as [|job jobs ? _ IH]; [now intros s ->%schedule_nil|].
  intros s (i & t & -> & ? & [Hrun ?]%IH)%schedule_cons. simpl. split; [now rewrite Hrun|].
  destruct (Z.leb_spec (load (greedy_schedule jobs) 0) (load (greedy_schedule jobs) 1)), i
    as [|[|]];
    simpl; lia.
Qed.

(* results/game/makespan-m2.json proves 3/2, so this is the known ratio for two machines. *)
Theorem two_machines known arrival r : lower_bound Makespan 2 known arrival r -> (r <= 3 # 2)%Q.
Proof.
  intro H. destruct (H greedy) as (jobs & s & [Hjobs _] & _ & Hs & Hpositive & Hratio).
  { intros []; unfold greedy; simpl; [|destruct (_ <=? _)]; lia. }
  destruct (greedy_is_even jobs Hjobs s Hs) as [Hrun ?]. rewrite Hrun in Hratio.
  assert (2 * value Makespan 2 (greedy_schedule jobs) <= 3 * value Makespan 2 s)
    by (unfold value; cbn [seq map fold_right]; lia).
  unfold Qle in *. simpl in Hratio |- *. nia.
Qed.
