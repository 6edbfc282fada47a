(* What the checker accepts is a win in the game, and so a lower bound. *)
From Coq Require Import Bool FMapPositive.
From Adversary Require Import Bag Checker Game.

Lemma insert_perm x l : Permutation (insert x l) (x :: l).
Proof.
  induction l as [|y l]; simpl; [easy|]. destruct (x <=? y); [easy|]. rewrite IHl. constructor.
Qed.

Lemma pairwise_spec test (P : Z -> Z -> Prop) : (forall x y, test x y = true -> P x y) ->
  forall a b, pairwise test a b = true -> Forall2 P a b.
Proof.
  induction a as [|x a]; intros [|y b]; simpl; try easy. destruct (test x y) eqn:E; [auto | easy].
Qed.

Lemma pairwise_eq a b : pairwise Z.eqb a b = true -> a = b.
Proof. intro H. apply (pairwise_spec _ eq) in H; [induction H; congruence | apply Z.eqb_eq]. Qed.

Lemma in_drop_repeats x l : In x l -> In x (drop_repeats l).
Proof.
  induction l as [|a [|b l] IH]; [easy..|]. intro H. cbn [drop_repeats].
  destruct (pairwise Z.eqb a b) eqn:E; [apply pairwise_eq in E as ->|]; simpl in *; tauto.
Qed.

Lemma placements_complete job l loads : forall rest, Permutation loads (l :: rest) ->
  exists outcome, In outcome (placements job loads) /\ Permutation outcome (job + l :: rest).
Proof.
  induction loads as [|x loads IH]; intros rest Hperm; [now apply Permutation_nil in Hperm|].
  cbn [placements]. destruct (in_dec Z.eq_dec l loads) as [(a & b & E)%in_split | Hlast].
  - destruct (IH (a ++ b)) as (outcome & ? & Houtcome); [now rewrite E, Permutation_middle|].
    exists (x :: outcome). split.
    + destruct (match loads with [] => false | _ => _ end); [|right]; now apply in_map.
    + rewrite Houtcome, perm_swap. constructor. apply Permutation_cons_inv with l.
      now rewrite <- Hperm, E, <- Permutation_middle, perm_swap.
  - assert (In l (x :: loads)) as [->|] by (rewrite Hperm; now left); [|easy].
    exists (insert (job + l) loads). split.
    + destruct loads as [|y]; [now left|]. destruct (Z.eqb_spec l y); [destruct Hlast|]; now left.
    + rewrite insert_perm. constructor. now apply Permutation_cons_inv in Hperm.
Qed.

Lemma as_goodb_spec goal a b : as_goodb goal a b = true -> as_good goal a b.
Proof. destruct goal; apply Z.leb_le. Qed.

Section Soundness.
  Variables (dominance : bool) (strategy : list node).
  Variables (goal : objective) (m : nat) (known : knowledge) (arrival : order) (r : Q).

  Section Walk.
    Hypotheses (some_machine : (0 < m)%nat) (ratio_positive : 0 < Qnum r).
    Variable node_at : Z -> option node.
    Notation won := (wins goal arrival r (packed goal m known)).

    (* The bag holds the jobs of a legal input. *)
    Definition holds (sent : bag) (input : list Z) :=
      is_input arrival input /\ Permutation (elements sent) input.

    (* The node wins after these jobs, in whichever order they came. *)
    Definition good (before : bag) (i : Z) := exists n, node_at i = Some n /\ loads n <> [] /\
      forall input, holds before input -> won input (loads n).

    Lemma stops_spec against loads : stops goal r against loads = true ->
      exists v, against = Some v /\ Exists (fun l => reaches goal r l v) loads.
    Proof.
      destruct against as [v|]; [simpl|easy]. destruct (Z.ltb_spec 0 v); [|easy].
      intros (l & ? & Hl%as_goodb_spec)%existsb_exists. exists v. split; [easy|].
      apply Exists_exists. exists l. do 2 (split; [easy|]). unfold Qle. destruct goal; simpl in *.
      - pose proof (Z.mul_div_le (- (Qnum r * v)) (QDen r)). nia.
      - pose proof (Z.mul_div_le (v * QDen r) (Qnum r)). nia.
    Qed.

    Lemma send_one job before input : may_send arrival job before = true -> holds before input ->
      holds (add job before) (job :: input).
    Proof.
      intros [? Horder]%andb_prop [? Hperm]. split; [|now rewrite elements_add, Hperm].
      apply input_cons; [easy | lia |]. intro E. rewrite E, forallb_forall in Horder.
      destruct input; constructor. apply Z.leb_le, Horder. rewrite Hperm. now left.
    Qed.

    Lemma outcomes_win settled sent :
      (forall job l rest loads, 0 < job -> Permutation loads (l :: rest) ->
         settled loads = true -> settled (job + l :: rest) = true) ->
      (forall input loads, holds sent input -> settled loads = true -> won input loads) ->
      forall todo before now, send arrival todo before = Some sent ->
      (forall input loads, holds sent input -> In loads (outcomes settled todo now) ->
         won input loads) ->
      forall input loads, holds before input -> In loads now \/ settled loads = true ->
      won input loads.
    Proof.
      intros Hstays Hsettled. induction todo as [|job todo IH]; simpl; intros before now Hsend Hend.
      - injection Hsend as ->. intros ? ? ? []; auto.
      - destruct (may_send arrival job before) eqn:Hmay; [|easy].
        intros input loads Hinput%(send_one _ _ _ Hmay) Hloads. specialize (IH _ _ Hsend Hend).
        apply go_on with job; [apply Hinput|]. intros l rest Hperm. destruct Hloads.
        + destruct (placements_complete job _ _ _ Hperm) as (outcome & ? & Houtcome).
          apply (wins_perm _ _ _ _ _ _ _ Houtcome), IH; [easy|].
          destruct (settled outcome) eqn:E; [now right | left].
          apply in_drop_repeats. rewrite <- Outcomes.Permuted_sort, filter_In, in_flat_map, E.
          eauto.
        + apply IH; [easy|]. destruct Hinput as [[]%input_tail _]. eauto.
    Qed.

    Lemma stop_wins n sent against input loads : offline_value goal m known n sent = inr against ->
      Forall (good sent) (next n) -> holds sent input -> stops goal r against loads = true ->
      won input loads.
    Proof.
      unfold offline_value. intros Hvalue Hnext Hinput (v & -> & Hpast)%stops_spec.
      destruct (offline n) as [|bin bins].
      - destruct goal eqn:Hgoal in Hvalue; [|easy]. destruct known eqn:Hknown in Hvalue; try easy.
        destruct Hnext as [|i ? (child & _ & ? & ?)]; [easy|]. injection Hvalue as ->.
        apply wins_past_limit with v (Checker.loads child); auto.
      - revert Hvalue. generalize (bin :: bins). clear bin bins. intros bins Hvalue.
        destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [Hm%Nat.eqb_eq <-%bag_beq_eq].
        destruct Hinput as [? Hperm]. rewrite elements_bag_of in Hperm.
        destruct (schedule_of_bins _ _ Hperm) as (s & Hs & Hloads). rewrite Hm in *.
        cbv zeta in Hvalue. rewrite <- sum_concat, (sum_perm _ _ Hperm), <- Hloads in Hvalue.
        rewrite <- value_worst in Hvalue by easy.
        apply Exists_exists in Hpast as (l & ? & ?). apply stop with v l; auto.
        revert Hvalue. case known; [|intro promised|intro total]; simpl; intro Hvalue.
        + injection Hvalue as <-. split; simpl; eauto.
        + destruct (as_goodb _ _ _) eqn:E; [|easy]. injection Hvalue as <-.
          eauto using as_goodb_spec.
        + destruct (Z.eqb_spec (sum input) total); [|easy]. injection Hvalue as <-. split; eauto.
    Qed.

    Lemma child_wins n sent input loads : Forall (good sent) (next n) -> holds sent input ->
      existsb (leads_to dominance goal loads) (children node_at n) = true -> won input loads.
    Proof.
      intros Hnext Hinput (child & (i & Hi & Hchild)%in_flat_map & Hleads)%existsb_exists.
      rewrite Forall_forall in Hnext. destruct (Hnext i Hi) as (? & E & _ & Hwon).
      rewrite E in Hchild. destruct Hchild as [->|[]]. specialize (Hwon _ Hinput).
      destruct dominance.
      - eapply wins_dominated; eauto. revert Hleads. apply pairwise_spec, as_goodb_spec.
      - now apply pairwise_eq in Hleads as <-.
    Qed.

    Lemma check_node_sound i n before sent : node_at i = Some n ->
      check_node dominance goal m known arrival r node_at n before = inr sent ->
      Forall (good sent) (next n) -> good before i.
    Proof.
      unfold check_node. intros Hn Hcheck Hnext.
      destruct (Nat.eqb_spec (length (loads n)) m); [simpl in Hcheck|easy].
      destruct (send _ _ _) as [sent'|] eqn:Hsend; [|easy].
      destruct (offline_value _ _ _ _ _) as [|against] eqn:Hvalue; [easy|].
      destruct (unanswered _ _ _ _ _ _) eqn:Hnone; [easy|]. injection Hcheck as ->.
      exists n. split; [easy|]. split; [destruct (loads n); simpl in *; [lia | easy]|].
      intros input Hinput. unfold unanswered in Hnone.
      set (settled := match goal with Makespan => _ | Cover => _ end) in Hnone.
      assert (Hsettled : forall l, settled l = true ->
                                   goal = Makespan /\ stops goal r against l = true)
        by (subst settled; now destruct goal).
      apply (outcomes_win settled sent) with (jobs n) before [loads n]; simpl; auto.
      - intros job l rest loads ? Hperm [Hgoal Hstop]%Hsettled. subst settled. rewrite Hgoal in *.
        destruct against as [v|]; [simpl in Hstop |- *|easy]. destruct (0 <? v); [|easy].
        apply existsb_exists in Hstop as (x & Hin & Hx). apply existsb_exists. rewrite Hperm in Hin.
        destruct Hin as [->|]; [exists (job + x) | exists x]; simpl in *; split; auto; lia.
      - intros ? ? ? []%Hsettled. eapply stop_wins; eauto.
      - intros ? l ? Hl%(find_none _ _ Hnone). apply negb_false_iff in Hl.
        destruct (stops goal r against l) eqn:E; [eapply stop_wins | eapply child_wins]; eauto.
    Qed.

    Definition all_good (done : memo) :=
      forall i before, PositiveMap.find (key i) done = Some before -> good before i.

    Lemma visit_sound depth : forall before i done done', all_good done ->
      visit dominance goal m known arrival r node_at depth before i done = inr done' ->
      good before i /\ all_good done'.
    Proof.
      induction depth as [|depth IH]; intros before i done done' Hdone; simpl.
      all: destruct (PositiveMap.find (key i) done) as [earlier|] eqn:Hfind.
      1, 3: destruct (bag_beq _ _) eqn:E; [|easy]; apply bag_beq_eq in E as <-; intros [= <-]; auto.
      all: destruct (node_at i) as [n|] eqn:Hn; try easy.
      destruct (check_node _ _ _ _ _ _ _ _ _) as [|sent] eqn:Hcheck; [easy|].
      destruct (each _ _ _) as [|later] eqn:Heach; [easy|]. intros [= <-].
      assert (Forall (good sent) (next n) /\ all_good later) as [Hnext Hlater].
      { clear Hfind. revert done Hdone Heach. induction (next n) as [|j rest IHrest]; simpl; intros.
        - now injection Heach as <-.
        - destruct (visit _ _ _ _ _ _ _ _ _ _ _) eqn:E; [easy|]. apply IH in E as []; [|easy].
          apply IHrest in Heach as []; auto. }
      assert (good before i) by (eapply check_node_sound; eauto). split; [easy|].
      intros j ?. destruct (Pos.eq_dec (key j) (key i)) as [E|].
      - apply (f_equal unkey) in E. rewrite !unkey_key in E. rewrite E, PositiveMap.gss. congruence.
      - rewrite PositiveMap.gso; auto.
    Qed.
  End Walk.

  Theorem check_sound :
    check dominance strategy goal m known arrival r = Proved -> lower_bound goal m known arrival r.
  Proof.
    unfold check. destruct (Nat.ltb_spec 0 m), (Z.ltb_spec 0 (Qnum r)); try easy. cbn [negb andb].
    destruct (visit _ _ _ _ _ _ _ _ _ _ _) as [[]|] eqn:Hvisit; [easy|].
    apply visit_sound in Hvisit as [(root & -> & _ & Hwon) _]; auto.
    - destruct (pairwise _ _ _) eqn:E; [intros _|easy]. apply pairwise_eq in E. rewrite E in Hwon.
      apply win_is_lower_bound, Hwon; now repeat split.
    - intros i ?. now rewrite PositiveMap.gempty.
  Qed.
End Soundness.
