(* The checker's rational arithmetic, read in the reals. *)
From ExactPDG Require Export Sums Checker.
Close Scope Q_scope.
Open Scope R_scope.

Lemma real_0 : Q2R 0 = 0. Proof. unfold Q2R. simpl. lra. Qed.
Lemma real_1 : Q2R 1 = 1. Proof. unfold Q2R. simpl. lra. Qed.

Lemma is_zero_spec a : is_zero a = true -> Q2R a = 0.
Proof. unfold is_zero, Q2R. intros ->%Z.eqb_eq. lra. Qed.

Lemma nonneg_spec a : if nonneg a then 0 <= Q2R a else Q2R a < 0.
Proof.
  rewrite <- real_0. unfold nonneg. destruct (Z.leb_spec 0 (Qnum a));
    [apply Qle_Rle; unfold Qle | apply Qlt_Rlt; unfold Qlt]; simpl; lia.
Qed.

Lemma nonneg_true a : nonneg a = true -> 0 <= Q2R a.
Proof. intros H. pose proof (nonneg_spec a) as S. now rewrite H in S. Qed.

Lemma real_plus a b : Q2R (plus a b) = Q2R a + Q2R b.
Proof.
  unfold plus. destruct (Pos.eqb_spec (Qden a) (Qden b)) as [E|].
  - unfold Q2R. simpl. rewrite plus_IZR, E. ring.
  - destruct (is_zero b) eqn:Z; [apply is_zero_spec in Z; lra | apply Q2R_plus].
Qed.

Lemma real_minus a b : Q2R (minus a b) = Q2R a - Q2R b.
Proof. unfold minus. now rewrite real_plus, Q2R_opp. Qed.

Lemma at_most_spec a b : if at_most a b then Q2R a <= Q2R b else Q2R b < Q2R a.
Proof.
  unfold at_most. pose proof (nonneg_spec (minus b a)) as H. rewrite real_minus in H.
  destruct (nonneg _); lra.
Qed.

Lemma at_most_true a b : at_most a b = true -> Q2R a <= Q2R b.
Proof. intros H. pose proof (at_most_spec a b) as S. now rewrite H in S. Qed.

Lemma real_above_zero a : Q2R (above_zero a) = Rmax (Q2R a) 0.
Proof.
  unfold above_zero, Rmax. pose proof (nonneg_spec a). pose proof real_0.
  destruct (nonneg a), Rle_dec; lra.
Qed.

Lemma real_total {A} (l : list A) f : Q2R (total l f) = sum l (fun a => Q2R (f a)).
Proof.
  enough (H : forall s, Q2R (fold_left (fun s a => plus s (f a)) l s)
    = Q2R s + sum l (fun a => Q2R (f a))).
  { unfold total. rewrite H, real_0. lra. }
  induction l; simpl; intros s; rewrite ?IHl, ?real_plus; lra.
Qed.

Lemma real_products {A} (l : list A) f g :
  Q2R (total l (fun a => f a * g a)%Q) = sum l (fun a => Q2R (f a) * Q2R (g a)).
Proof. rewrite real_total. apply sum_ext. intros. apply Q2R_mult. Qed.

Lemma real_over d a : Q2R (over d a) = Q2R a.
Proof.
  unfold over. destruct Pos.eqb; [easy|].
  destruct Z.eqb eqn:E; [|easy]. now apply Qeq_eqR, Z.eqb_eq.
Qed.

Lemma real_choice (b : bool) a : Q2R (if b then a else 0%Q) = if b then Q2R a else 0.
Proof. destruct b; [easy | apply real_0]. Qed.

Lemma least_le l f k : In k l -> Q2R (least l f) <= Q2R (f k).
Proof.
  unfold least. generalize (f (hd O l)). induction l as [|i l IH]; simpl; [easy|]. intros s H.
  match goal with |- context [at_most ?a ?b] => pose proof (at_most_spec a b);
    destruct (at_most a b) end;
    destruct H as [->|H%(IH s)]; lra.
Qed.

(* Turn the checker's conjunctions and quantifiers into propositions. *)
Ltac reflect :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : forallb _ _ = true |- _ => rewrite forallb_forall in H
  | H : at_most _ _ = true |- _ => apply at_most_true in H
  end.
