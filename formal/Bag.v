(* Multisets of numbers as binary tries. Equal multisets have equal tries, so a packing is compared
   with the jobs sent in one pass, with no sorting. *)
From Coq Require Import Bool Permutation.
From Adversary Require Import Statement.

Definition key (z : Z) : positive := match z with 0 => 1 | Zpos p => p~0 | Zneg p => p~1 end.
Definition unkey (k : positive) : Z := match k with xH => 0 | xO p => Zpos p | xI p => Zneg p end.

Lemma unkey_key z : unkey (key z) = z.
Proof. now destruct z. Qed.

Inductive bag := Empty | Fork (copies : nat) (even odd : bag).

Fixpoint bag_beq (a b : bag) :=
  match a, b with
  | Empty, Empty => true
  | Fork n a0 a1, Fork k b0 b1 => (n =? k)%nat && bag_beq a0 b0 && bag_beq a1 b1
  | _, _ => false
  end.

Fixpoint add_key (k : positive) (b : bag) : bag :=
  match k, b with
  | xH, Empty => Fork 1 Empty Empty
  | xO k, Empty => Fork 0 (add_key k Empty) Empty
  | xI k, Empty => Fork 0 Empty (add_key k Empty)
  | xH, Fork n b0 b1 => Fork (S n) b0 b1
  | xO k, Fork n b0 b1 => Fork n (add_key k b0) b1
  | xI k, Fork n b0 b1 => Fork n b0 (add_key k b1)
  end.

Fixpoint keys (b : bag) : list positive :=
  match b with
  | Empty => []
  | Fork n b0 b1 => repeat xH n ++ map xO (keys b0) ++ map xI (keys b1)
  end.

Definition add (z : Z) (b : bag) := add_key (key z) b.
Definition elements (b : bag) := map unkey (keys b).
Definition bag_of (l : list Z) := fold_right add Empty l.

Lemma bag_beq_eq a : forall b, bag_beq a b = true -> a = b.
Proof.
  induction a; intros []; simpl; try easy.
  rewrite !andb_true_iff, Nat.eqb_eq. intros [[] ?]. f_equal; auto.
Qed.

Lemma keys_add k : forall b, Permutation (keys (add_key k b)) (k :: keys b).
Proof.
  induction k; intros []; simpl; rewrite ?IHk; simpl; auto.
  - now rewrite !app_assoc, <- Permutation_middle.
  - now rewrite <- Permutation_middle.
Qed.

Lemma elements_add z b : Permutation (elements (add z b)) (z :: elements b).
Proof. unfold elements, add. rewrite keys_add. simpl. now rewrite unkey_key. Qed.

Lemma elements_bag_of l : Permutation (elements (bag_of l)) l.
Proof. induction l; simpl; [easy | now rewrite elements_add, IHl]. Qed.
