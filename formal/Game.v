(* The game between the adversary and the algorithm, played on a multiset of loads.
   A win is a lower bound, even if its packings only bound a promised optimum. *)
From Adversary Require Export Schedules.

Lemma input_tail arrival job jobs :
  is_input arrival (job :: jobs) -> 0 < job /\ is_input arrival jobs.
Proof.
  intros [Hall Hsorted]. inversion Hall. repeat split; auto. now intros ?%Hsorted%Sorted_inv.
Qed.

Lemma input_cons arrival job jobs : is_input arrival jobs -> 0 < job ->
  (arrival = NonIncreasing -> HdRel Z.le job jobs) -> is_input arrival (job :: jobs).
Proof. intros []; split; auto. Qed.

Lemma input_cut arrival job cut jobs :
  is_input arrival (job :: jobs) -> 0 < cut <= job -> is_input arrival (cut :: jobs).
Proof.
  intros H ?. apply input_cons; [now apply input_tail in H | lia |].
  intros [_ []]%(proj2 H)%Sorted_inv; constructor. lia.
Qed.

Section Game.
  Variables (goal : objective) (m : nat) (known : knowledge) (arrival : order) (r : Q).
  Hypotheses (some_machine : (0 < m)%nat) (ratio_positive : 0 < Qnum r).

  Lemma reaches_worse l l' v : reaches goal r l v -> as_good goal l l' -> reaches goal r l' v.
  Proof. unfold reaches, Qle. destruct goal; simpl; nia. Qed.

  (* After [jobs] the adversary wins from [loads]. It may stop at a [shown] offline value. *)
  Inductive wins (shown : list Z -> Z -> Prop) (jobs loads : list Z) : Prop :=
  | stop v l : is_input arrival jobs -> shown jobs v -> In l loads -> reaches goal r l v ->
      wins shown jobs loads
  | go_on job : is_input arrival (job :: jobs) ->
      (forall l rest, Permutation loads (l :: rest) ->
                      wins shown (job :: jobs) (job + l :: rest)) ->
      wins shown jobs loads.

  (* What the statement asks for. *)
  Definition exact (jobs : list Z) (v : Z) :=
    is_true_of goal m known jobs /\ exists s, is_schedule m jobs s /\ value goal m s = v.

  (* What a strategy gives: its packing need only be as good as a promised optimum. *)
  Definition packed (jobs : list Z) (v : Z) :=
    match known with
    | KnownOptimum promised =>
      v = promised /\ exists s, is_schedule m jobs s /\ as_good goal (value goal m s) v
    | _ => exact jobs v
    end.

  Lemma wins_perm shown jobs a b : Permutation a b -> wins shown jobs a -> wins shown jobs b.
  Proof.
    intros Hperm [v l | job ? Hnext].
    - apply stop with v l; auto. now rewrite <- Hperm.
    - apply go_on with job; auto. intros. apply Hnext. now rewrite Hperm.
  Qed.

  (* Dominance. Each real machine has a partner that is no worse, and a job goes on both. *)
  Lemma wins_dominated shown jobs shadow : wins shown jobs shadow ->
    forall real, Forall2 (as_good goal) shadow real -> wins shown jobs real.
  Proof.
    induction 1 as [jobs shadow v l ? ? Hin | jobs shadow job ? _ IH]; intros real Hpairs.
    - apply in_split in Hin as (a & b & ->).
      apply Forall2_app_inv_l in Hpairs as (a' & b' & _ & Hb & ->). inversion Hb as [|? l'].
      apply stop with v l'; eauto using in_elt, reaches_worse.
    - apply go_on with job; auto. intros l rest Hperm.
      destruct (in_split l real) as (a & b & ->); [rewrite Hperm; now left|].
      apply Forall2_app_inv_r in Hpairs as (a' & b' & Ha & Hb & ->).
      inversion Hb as [|l' ? b'' ? Hl]; subst.
      apply wins_perm with (job + l :: a ++ b).
      { constructor. symmetry in Hperm |- *. now apply Permutation_cons_app_inv in Hperm. }
      apply (IH l' (a' ++ b'')); [now rewrite Permutation_middle|].
      constructor; [destruct goal; simpl in *; lia | now apply Forall2_app].
  Qed.

  Lemma makespan_stays v job l rest loads : goal = Makespan -> 0 < job ->
    Permutation loads (l :: rest) -> Exists (fun l => reaches goal r l v) loads ->
    Exists (fun l => reaches goal r l v) (job + l :: rest).
  Proof.
    intros Hgoal ? -> [Hl|]%Exists_cons; [left | now right].
    apply (reaches_worse _ _ _ Hl). rewrite Hgoal. simpl. lia.
  Qed.

  (* A makespan past the promised limit is lost: any other play leads on to a packing. *)
  Lemma wins_past_limit v jobs other : goal = Makespan -> known = KnownOptimum v ->
    wins packed jobs other -> other <> [] ->
    forall loads, Exists (fun l => reaches goal r l v) loads -> wins packed jobs loads.
  Proof.
    intros Hgoal Hknown.
    induction 1 as [jobs other w ? ? Hw | jobs other job Hinput _ IH]; intros ? loads Hpast.
    - assert (w = v) as -> by (unfold packed in Hw; now rewrite Hknown in Hw).
      apply Exists_exists in Hpast as (l' & ? & ?). now apply stop with v l'.
    - apply go_on with job; auto. intros l rest Hperm. destruct other as [|x other]; [easy|].
      apply (IH x other); try easy. apply input_tail in Hinput as []. eapply makespan_stays; eauto.
  Qed.

  (* Makespan: jobs of size 1 fill every offline machine up to v, which is then the optimum. *)
  Lemma fill_up v : goal = Makespan -> known = KnownOptimum v ->
    forall room jobs loads s, Z.of_nat m * v - sum jobs < Z.of_nat room ->
    is_input arrival jobs -> is_schedule m jobs s -> value Makespan m s <= v ->
    Exists (fun l => reaches goal r l v) loads -> wins exact jobs loads.
  Proof.
    intros Hgoal Hknown. induction room; intros jobs loads s Hroom Hinput Hs Hv Hpast;
      destruct (mean_load m some_machine jobs s v Hs Hv) as [Hfull | (? & i & ? & ?)]; try lia.
    - assert (Hleast : forall t, is_schedule m jobs t -> v <= value Makespan m t).
      { intros t Ht. destruct (mean_load m some_machine jobs t _ Ht (Z.le_refl _)) as [|[]]; nia. }
      assert (value Makespan m s = v) by (apply Hleast in Hs; lia).
      apply Exists_exists in Hpast as (l & ? & ?). apply stop with v l; auto.
      unfold exact. rewrite Hknown, Hgoal. repeat split; eauto.
    - assert (is_input arrival (1 :: jobs)).
      { apply input_cons; try easy. destruct (proj1 Hinput); constructor. lia. }
      apply go_on with 1; auto. intros l rest ?. apply IHroom with ((1, i) :: s); auto.
      + change (sum (1 :: jobs)) with (1 + sum jobs). lia.
      + apply schedule_cons. eauto.
      + destruct (value_attained m some_machine Makespan ((1, i) :: s)) as (j & <- & Hj).
        pose proof (value_bounds m some_machine Makespan s j Hj) as Hbound. cbn [load as_good] in *.
        destruct (Nat.eqb_spec i j); subst; lia.
      + now apply makespan_stays with loads.
  Qed.

  (* A cover only grows, so in a won position it is already low enough. *)
  Lemma cover_is_low v jobs loads : goal = Cover -> known = KnownOptimum v ->
    wins packed jobs loads -> loads <> [] -> exists l, In l loads /\ reaches goal r l v.
  Proof.
    intros Hgoal Hknown. induction 1 as [? ? w l ? Hw | ? loads job [? _]%input_tail _ IH]; intro.
    - unfold packed in Hw. rewrite Hknown in Hw. destruct Hw as [-> _]. eauto.
    - destruct loads as [|x rest]; [easy|]. destruct (IH x rest) as (l & [<- | ?] & Hl); try easy.
      + exists x. split; [now left|]. apply (reaches_worse _ _ _ Hl). rewrite Hgoal. simpl. lia.
      + exists l. split; [now right | easy].
  Qed.

  (* Cover: the first job that would lift the optimum to v or more is cut down, and is the last. *)
  Lemma cut_down v jobs loads : goal = Cover -> known = KnownOptimum v ->
    wins packed jobs loads -> cover_below m v jobs -> wins exact jobs loads.
  Proof.
    intros Hgoal Hknown.
    induction 1 as [? ? w l ? Hw | jobs loads job Hinput Hnext IH]; intro Hbelow.
    - unfold packed in Hw. rewrite Hknown, Hgoal in Hw. destruct Hw as (-> & s & ?%Hbelow & ?).
      simpl in *. lia.
    - destruct (cut_job m some_machine v jobs Hbelow job) as [| (cut & Hcut & Hoptimum)].
      + apply input_tail in Hinput. lia.
      + apply go_on with job; auto.
      + apply (input_cut _ _ cut) in Hinput; [|easy]. apply go_on with cut; auto.
        intros x rest Hperm.
        assert (exact (cut :: jobs) v).
        { unfold exact. rewrite Hknown, Hgoal. split; apply Hoptimum. }
        destruct (cover_is_low v _ _ Hgoal Hknown (Hnext x rest Hperm)) as (l & [<- | ?] & Hl);
          [easy|..].
        * apply stop with v (cut + x); simpl; auto.
          apply (reaches_worse _ _ _ Hl). rewrite Hgoal. simpl. lia.
        * apply stop with v l; simpl; auto.
  Qed.

  Lemma wins_against (A : algorithm) jobs loads : (forall jobs, (A jobs < m)%nat) ->
    wins exact jobs loads -> Permutation loads (loads_of m (run A jobs)) ->
    exists jobs s, is_input arrival jobs /\ is_true_of goal m known jobs /\ is_schedule m jobs s /\
                   reaches goal r (value goal m (run A jobs)) (value goal m s).
  Proof.
    intro HA. induction 1 as [jobs ? v l ? (? & s & ? & <-) Hin Hl | jobs ? job _ _ IH];
      intro Hperm.
    - exists jobs, s. do 3 (split; [easy|]). apply (reaches_worse _ _ _ Hl).
      rewrite value_worst by easy. apply worst_bounds. now rewrite <- Hperm.
    - destruct (loads_of_cons m some_machine (run A jobs) job _ (HA (job :: jobs)))
        as (rest & Hold & ?).
      rewrite Hold in Hperm. now apply (IH _ _ Hperm).
  Qed.
End Game.

Lemma wins_exactly goal m known arrival r : (0 < m)%nat -> 0 < Qnum r ->
  wins goal arrival r (packed goal m known) [] (repeat 0 m) ->
  wins goal arrival r (exact goal m known) [] (repeat 0 m).
Proof.
  intros Hm Hr Hwins. destruct known as [|v|]; [easy | destruct goal | easy].
  - induction Hwins as [jobs ? ? l ? (-> & s & ? & ?) | ? ? job]; [|now apply go_on with job].
    apply fill_up with v (S (Z.to_nat (Z.of_nat m * v - sum jobs))) s; auto; [lia|].
    apply Exists_exists. eauto.
  - apply cut_down with v; auto. intros s ->%schedule_nil.
    apply cover_is_low with (v := v) in Hwins as (? & _ & ? & _); auto; [|now destruct m].
    now destruct (value_attained m Hm Cover []) as (? & <- & _).
Qed.

Theorem win_is_lower_bound goal m known arrival r : (0 < m)%nat -> 0 < Qnum r ->
  wins goal arrival r (packed goal m known) [] (repeat 0 m) -> lower_bound goal m known arrival r.
Proof.
  intros Hm Hr Hwins%wins_exactly A HA; auto.
  apply wins_against with [] (repeat 0 m); auto. simpl. now rewrite loads_of_nil.
Qed.
