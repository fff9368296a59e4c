(* If the weighted checker accepts, the shares are the weighted nucleolus and the figures true. *)
From ExactPDG Require Export Levels WeightedChecker.
Close Scope Q_scope.
Open Scope R_scope.

Lemma every_subset_sound l :
  forall ok S, every_subset l ok = true -> In S (subsets l) -> ok S = true.
Proof.
  induction l as [|i l IH]; simpl; intros ok S; [now intros H [<-|[]]|].
  intros [Without With]%andb_prop [HS|(T & <- & HT)%in_map_iff]%in_app_or; [now apply IH|].
  exact (IH _ T With HT).
Qed.

Lemma greater_spec a b : Q2R a <= Q2R (greater a b) /\ Q2R b <= Q2R (greater a b).
Proof. unfold greater. pose proof (at_most_spec a b). destruct at_most; lra. Qed.

Lemma greatest_sound l :
  forall f S, In S (subsets l) -> Q2R (f S) <= Q2R (greatest_on_subsets l f).
Proof.
  induction l as [|i l IH]; simpl; intros f S; [intros [<-|[]]; lra|].
  intros [HS|(T & <- & HT)%in_map_iff]%in_app_or.
  - eapply Rle_trans; [exact (IH f S HS) | apply greater_spec].
  - eapply Rle_trans; [exact (IH (fun S => f (i :: S)) T HT) | apply greater_spec].
Qed.

Lemma heaviest_sound kind n g S :
  In S (proper_coalitions n) -> weight_of kind g S <= Q2R (heaviest kind n g).
Proof.
  intros [HS Proper]%filter_In. eapply Rle_trans; [|apply (greatest_sound _ _ S HS)].
  unfold is_proper. rewrite Proper. now right.
Qed.

Lemma weight_ok_sound pre S w :
  weight_ok pre S w = true -> 0 < Q2R w \/ (Q2R w = 0 /\ length S = 1%nat /\ pre = false).
Proof.
  unfold weight_ok. destruct (is_zero w) eqn:Zero.
  - intros [Alone%Nat.eqb_eq Bounded%negb_true_iff]%andb_prop. auto using is_zero_spec.
  - intros Sign%Z.leb_le. apply Z.eqb_neq in Zero. left. rewrite <- real_0.
    apply Qlt_Rlt. unfold Qlt. simpl. lia.
Qed.

Lemma admissible_nonneg pre n w S : admissible pre n w -> In S (proper_coalitions n) -> 0 <= w S.
Proof. intros Admissible HS%Admissible. lra. Qed.

Lemma table_has_values n cost (table : Z -> Q) :
  values n (real (Explicit cost table))
    (fun S => Q2R (signed_q (Explicit cost table) (table (mask S)))).
Proof.
  intros S _. rewrite real_signed. split; [intros z -> | intros most Upper; apply Upper];
    destruct cost; simpl; lra.
Qed.

Section Table.
Variables (pre : bool) (n : nat) (h : hints) (excess_of divisor : list nat -> Q).
Hypothesis Tried :
  every_subset (range n) (fun S => coalition_ok pre n h S (excess_of S) (divisor S)) = true.

Lemma proper_tried S : In S (proper_coalitions n) ->
  weight_ok pre S (divisor S) = true /\ reaches_weighted h S (excess_of S) (divisor S) = true.
Proof.
  intros [HS%(every_subset_sound _ _ _ Tried) Proper]%filter_In.
  unfold coalition_ok, is_proper in HS. rewrite Proper in HS. now apply andb_prop.
Qed.

Lemma table_admissible : admissible pre n (fun S => Q2R (divisor S)).
Proof. intros S [Weight _]%proper_tried. now apply weight_ok_sound. Qed.

Variables (v : list nat -> R) (x : nat -> R).
Hypothesis Excess : forall S, In S (coalitions n) -> Q2R (excess_of S) = excess v x S.

Lemma table_floors : keeps_floors n h (fun S => Q2R (divisor S)) v x.
Proof.
  intros S l r HS Hl Hr. destruct (proper_tried S HS) as [_ Reaches].
  unfold reaches_weighted in Reaches. reflect.
  apply Reaches, orb_prop in Hl as [High|Needless]; reflect.
  - left. now rewrite <- Excess, <- Q2R_mult by now apply proper_is_coalition.
  - right. apply Needless, is_zero_spec in Hr. now rewrite real_total in Hr.
Qed.

Lemma table_nobody : v [] <= 0.
Proof.
  pose proof (every_subset_sound _ _ _ Tried (nobody_coalition n)) as Paid%nonneg_true.
  rewrite Excess in Paid by apply nobody_coalition. unfold excess in Paid. simpl in Paid. lra.
Qed.
End Table.

Theorem weighted_sound pre kind n g shares h :
  check_weighted pre kind n g shares h = true ->
  solves_weighted pre kind n g shares /\
  true_figures kind n g shares (figures_of n h (heaviest kind n g)).
Proof.
  unfold solves_weighted, true_figures. rewrite (real_shares g (share_unit h)).
  destruct g as [cost table| | |]; try easy. pose proof (table_has_values n cost table) as Table.
  unfold check_weighted, memo. set (g := Explicit cost table) in *.
  set (x := fun i => over (share_unit h) (signed_q g (shares i))).
  intros [Accepted Tried]%andb_prop. pose proof (upper_sound n g [] I) as Bounds.
  pose proof (table_admissible _ _ _ _ _ Tried) as Admissible.
  pose proof (fun S => admissible_nonneg _ _ _ S Admissible) as Weights.
  assert (Excess : forall v, values n (real g) v -> forall S, In S (coalitions n) ->
    Q2R (minus (total S x) (signed_q g (table (mask S)))) = excess v (fun i => Q2R (x i)) S).
  { intros v V S HS. rewrite real_minus, real_total. unfold excess. f_equal.
    exact (is_lub_u _ _ _ (Table S HS) (V S HS)). }
  pose proof (fun v V => table_floors _ _ _ _ _ Tried v _ (Excess v V)) as Floors.
  split; split.
  - exact Admissible.
  - split; [eauto|]. intros v V.
    exact (levels_are_best _ _ _ _ _ _ _ _ Bounds V Accepted Weights (Floors v V)).
  - intros S HS. split; [now apply Weights | now apply heaviest_sound].
  - intros v V. apply (levels_describe _ _ _ _ _ _ _ _ Bounds V Accepted Weights (Floors v V)).
    intros _. exact (table_nobody _ _ _ _ _ Tried v _ (Excess v V)).
Qed.
