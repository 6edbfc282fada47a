(* Facts about schedules and their values. *)
From Coq Require Export Lia Permutation.
From Adversary Require Export Statement.

Definition loads_of (m : nat) (s : schedule) := map (load s) (seq 0 m).

Definition worst (goal : objective) (l : list Z) :=
  fold_right (match goal with Makespan => Z.max | Cover => Z.min end) (hd 0 l) l.

Lemma worst_bounds goal l x : In x l -> as_good goal x (worst goal l).
Proof.
  unfold worst. generalize (hd 0 l). induction l as [|y l]; intros d []; simpl.
  - destruct goal; simpl; lia.
  - specialize (IHl d H). destruct goal; simpl in *; lia.
Qed.

Lemma worst_in goal l : l <> [] -> In (worst goal l) l.
Proof.
  intro. unfold worst. set (op := match goal with Makespan => _ | Cover => _ end).
  assert (Hop : forall a b, op a b = a \/ op a b = b) by (subst op; destruct goal; lia).
  assert (Hfold : forall d k, In (fold_right op d k) (d :: k)).
  { induction k as [|y k]; simpl in *; auto.
    destruct (Hop y (fold_right op d k)) as [-> | ->]; tauto. }
  destruct l as [|x l]; [easy|]. destruct (Hfold x (x :: l)); [now left | easy].
Qed.

Lemma sum_app a b : sum (a ++ b) = sum a + sum b.
Proof. induction a; simpl; lia. Qed.

Lemma sum_perm a b : Permutation a b -> sum a = sum b.
Proof. induction 1; simpl; lia. Qed.

Lemma sum_concat bins : sum (concat bins) = sum (map sum bins).
Proof. induction bins; simpl; rewrite ?sum_app; lia. Qed.

Lemma load_perm s t i : Permutation s t -> load s i = load t i.
Proof.
  induction 1 as [|[? j]|[? j] [? k]|]; simpl; try destruct (j =? i)%nat;
    try destruct (k =? i)%nat; lia.
Qed.

Lemma schedule_nil m s : is_schedule m [] s <-> s = [].
Proof. split; [intros [H _]; now destruct s | intros ->; now split]. Qed.

Lemma schedule_cons m job jobs s : is_schedule m (job :: jobs) s <->
  exists i t, s = (job, i) :: t /\ (i < m)%nat /\ is_schedule m jobs t.
Proof.
  split.
  - intros [Hjobs Hall]. destruct Hall as [|[p i] t]; inversion Hjobs. now exists i, t.
  - intros (i & t & -> & ? & <- & ?). split; auto.
Qed.

(* Machine i gets the jobs of bin i. *)
Lemma schedule_of_bins bins jobs : Permutation (concat bins) jobs ->
  exists s, is_schedule (length bins) jobs s /\ loads_of (length bins) s = map sum bins.
Proof.
  assert (Hin_order : exists s, is_schedule (length bins) (concat bins) s /\
                                forall i, load s i = sum (nth i bins [])).
  { induction bins as [|bin bins (s & [Hjobs Hall] & Hload)]; [exists []; now split; [|intros []]|].
    induction bin as [|job bin (t & Ht & Hloads)].
    - exists (map (fun '(job, i) => (job, S i)) s). repeat split.
      + simpl. rewrite <- Hjobs, map_map. apply map_ext. now intros [].
      + rewrite Forall_map. revert Hall. apply Forall_impl. intros []; simpl; lia.
      + intros [|i]; simpl; rewrite <- ?Hload; clear; induction s as [|[] s]; simpl;
          now rewrite ?IHs.
    - exists ((job, O) :: t). split.
      + apply schedule_cons. exists O, t. simpl. auto with arith.
      + intros [|i]; simpl; now rewrite Hloads. }
  destruct Hin_order as (s & [<- Hall] & Hload). intro Hperm.
  destruct (Permutation_map_inv _ _ (Permutation_sym Hperm)) as (t & -> & Hst).
  exists t. split; [split; [easy | now rewrite <- Hst]|].
  unfold loads_of. erewrite map_ext by (intro; now rewrite <- (load_perm _ _ _ Hst), Hload).
  clear. induction bins; simpl; [easy|]. now rewrite <- seq_shift, map_map, IHbins.
Qed.

Fixpoint all_schedules (m : nat) (jobs : list Z) : list schedule :=
  match jobs with
  | [] => [[]]
  | job :: jobs => flat_map (fun t => map (fun i => (job, i) :: t) (seq 0 m)) (all_schedules m jobs)
  end.

Lemma in_all_schedules m jobs : forall s, In s (all_schedules m jobs) <-> is_schedule m jobs s.
Proof.
  induction jobs; intro s; simpl; [rewrite schedule_nil; intuition|].
  rewrite schedule_cons, in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite in_seq.
  setoid_rewrite IHjobs. split.
  - intros (t & ? & i & <- & ?). now exists i, t.
  - intros (i & t & -> & ? & ?). exists t. split; [easy|]. exists i. auto with arith.
Qed.

Section Machines.
  Variable m : nat.
  Hypothesis some_machine : (0 < m)%nat.

  Lemma in_loads s l : In l (loads_of m s) <-> exists i, load s i = l /\ (i < m)%nat.
  Proof. unfold loads_of. rewrite in_map_iff. setoid_rewrite in_seq. firstorder lia. Qed.

  Lemma value_worst goal s : value goal m s = worst goal (loads_of m s).
  Proof. now destruct m. Qed.

  Lemma value_bounds goal s i : (i < m)%nat -> as_good goal (load s i) (value goal m s).
  Proof. intro. rewrite value_worst. apply worst_bounds, in_loads. eauto. Qed.

  Lemma value_attained goal s : exists i, load s i = value goal m s /\ (i < m)%nat.
  Proof. rewrite value_worst. apply in_loads, worst_in. now destruct m. Qed.

  Lemma loads_of_nil : loads_of m [] = repeat 0 m.
  Proof. clear. unfold loads_of. generalize O. induction m; intro; simpl; f_equal; auto. Qed.

  Lemma loads_of_cons s job i : (i < m)%nat -> exists rest,
    Permutation (loads_of m s) (load s i :: rest) /\
    Permutation (loads_of m ((job, i) :: s)) (job + load s i :: rest).
  Proof.
    intro. unfold loads_of. destruct (in_split i (seq 0 m)) as (a & b & E); [apply in_seq; lia|].
    pose proof (seq_NoDup m 0) as Hnew. rewrite E in *. apply NoDup_remove_2 in Hnew.
    exists (map (load s) (a ++ b)). rewrite <- Permutation_middle. split; [easy|].
    simpl. rewrite Nat.eqb_refl. erewrite map_ext_in; [reflexivity|].
    intros j ?. now destruct (Nat.eqb_spec i j); [subst|].
  Qed.

  Lemma sum_loads jobs : forall s, is_schedule m jobs s -> sum (loads_of m s) = sum jobs.
  Proof.
    induction jobs as [|job jobs]; intros s Hs.
    - apply schedule_nil in Hs as ->. rewrite loads_of_nil. clear. now induction m.
    - apply schedule_cons in Hs as (i & t & -> & Hi & Ht%IHjobs).
      destruct (loads_of_cons t job i Hi) as (rest & ?%sum_perm & ?%sum_perm). simpl in *. lia.
  Qed.

  (* The makespan is at least the mean load, and if it is more, some machine has room. *)
  Lemma mean_load jobs s v : is_schedule m jobs s -> value Makespan m s <= v ->
    sum jobs = Z.of_nat m * v \/
    sum jobs < Z.of_nat m * v /\ exists i, load s i < v /\ (i < m)%nat.
  Proof.
    intros <-%sum_loads Hv.
    assert (Hall : forall i, In i (seq 0 m) -> load s i <= v).
    { intros i [_ Hi]%in_seq. pose proof (value_bounds Makespan s i Hi). simpl in *. lia. }
    enough (H : forall l, incl l (seq 0 m) -> sum (map (load s) l) = Z.of_nat (length l) * v \/
      sum (map (load s) l) < Z.of_nat (length l) * v /\ exists i, load s i < v /\ (i < m)%nat).
    { specialize (H _ (incl_refl _)). now rewrite seq_length in H. }
    induction l as [|i l]; [now left|]. intros [Hi Hl%IHl]%incl_cons_inv.
    specialize (Hall i Hi). apply in_seq in Hi. cbn [map sum fold_right length]. fold sum.
    change (fold_right Z.add 0) with sum. destruct Hl as [|[]]; [|right; split; [lia | easy]].
    destruct (Z.eq_dec (load s i) v); [left; lia | right; split; [|exists i]; lia].
  Qed.

  Definition cover_below (v : Z) (jobs : list Z) :=
    forall s, is_schedule m jobs s -> value Cover m s < v.

  Lemma cover_grows_slowly s t d : (forall i, load s i <= load t i + d) ->
    value Cover m s <= value Cover m t + d.
  Proof.
    intro H. destruct (value_attained Cover t) as (i & <- & Hi).
    pose proof (value_bounds Cover s i Hi). specialize (H i). simpl in *. lia.
  Qed.

  (* A job that lifts the best cover to v or more can be cut down until it is exactly v. *)
  Lemma cut_job v jobs : cover_below v jobs -> forall job, 0 <= job ->
    cover_below v (job :: jobs) \/ exists cut, 0 < cut <= job /\ is_optimum Cover m (cut :: jobs) v.
  Proof.
    intro Hbelow. apply natlike_ind.
    - left. intros s (i & t & -> & _ & Ht%Hbelow)%schedule_cons.
      enough (value Cover m ((0, i) :: t) <= value Cover m t + 0) by lia.
      apply cover_grows_slowly. intro j. simpl. destruct (i =? j)%nat; lia.
    - intros job ? [Hless | (cut & ? & ?)]; [|right; exists cut; split; [lia | easy]].
      assert (Hmost : forall s, is_schedule m (Z.succ job :: jobs) s -> value Cover m s <= v).
      { intros s (i & t & -> & ?)%schedule_cons.
        assert (value Cover m ((job, i) :: t) < v) by (apply Hless, schedule_cons; eauto).
        enough (value Cover m ((Z.succ job, i) :: t) <= value Cover m ((job, i) :: t) + 1) by lia.
        apply cover_grows_slowly. intro j. simpl. destruct (i =? j)%nat; lia. }
      destruct (find (fun s => v <=? value Cover m s) (all_schedules m (Z.succ job :: jobs))) eqn:E.
      + apply find_some in E as [Hs%in_all_schedules ?]. right. exists (Z.succ job).
        split; [lia|]. split; [|exact Hmost]. exists s. split; [easy|]. apply Hmost in Hs. lia.
      + left. intros s Hs%in_all_schedules. apply (find_none _ _ E) in Hs. lia.
  Qed.
End Machines.
