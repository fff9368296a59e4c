(* If the checker accepts, the shares are the nucleolus. The proof follows docs/certificate.md. *)
From Coq Require Import FunctionalExtensionality.
From ExactPDG Require Export Lexicographic Bounds.
From ExactPDG Require Plain.

(* On a node, S differs from the cheapest coalition by free players. Each of them either leaves a
   dual's value unchanged, or costs at least [slack]. *)
Lemma box_test (gain dual : nat -> R) (is_cheap p : nat -> bool) slack free :
  (forall i, if is_cheap i then gain i < 0 else 0 <= gain i) ->
  (forall i, In i free -> dual i = 0 \/ slack <= if is_cheap i then - gain i else gain i) ->
  let part q f := sum free (fun i => if q i : bool then f i else 0) in
  part is_cheap gain <= part p gain /\
  (part p dual = part is_cheap dual \/ part is_cheap gain + slack <= part p gain).
Proof.
  intros Sign. induction free as [|i free IH]; simpl in *; intros H; [lra|].
  specialize (IH ltac:(auto)). specialize (H i ltac:(auto)). specialize (Sign i).
  destruct (is_cheap i), (p i); lra.
Qed.

Lemma take_out_sum i free :
  forall rest f, take_out i free = Some rest -> sum free f = f i + sum rest f.
Proof.
  induction free as [|k free IH]; simpl; intros rest f; [easy|].
  destruct (Nat.eqb_spec k i) as [->|]; [now intros [= <-]|].
  destruct (take_out i free); intros [= <-]. simpl. rewrite (IH _ f eq_refl). lra.
Qed.

Lemma take_out_incl i free : forall rest, take_out i free = Some rest -> incl rest free.
Proof.
  induction free as [|k free IH]; simpl; intros rest; [easy|]. destruct (k =? i).
  - intros [= <-]. apply incl_tl, incl_refl.
  - destruct (take_out i free); intros [= <-]. auto using incl_cons, incl_tl, in_eq.
Qed.

Section Accepted.
Variables (pre : bool) (n : nat) (g : game Q) (shares : nat -> Q) (h : hints).
Variable bound : leaf -> list nat -> list nat -> option (Q * (nat -> Q)).
Hypothesis Bounds : bounds n g bound.
Let x i := Q2R (shares i).
Let coordinate (r : row) i := Q2R (dual r i).

(** * Condition 3 *)

Definition needs_at_most S e :=
  forall l r, In l (levels h) -> In r (rows l) -> Q2R (eps l) <= e \/ sum S (coordinate r) = 0.

Lemma reaches_sound S e : reaches h S e = true -> needs_at_most S (Q2R e).
Proof.
  unfold reaches. intros H l r Hl Hr. reflect. apply H, orb_prop in Hl as [|Z]; reflect; [auto|].
  right. apply Z, is_zero_spec in Hr. now rewrite real_total in Hr.
Qed.

Definition is_covered S := exists most,
  (forall z, earns (real g) S z -> z <= most) /\ needs_at_most S (sum S x - most).

Hypothesis Alone : forall i, In i (range n) -> reaches h [i] (alone_floor h i) = true.

Lemma leaf_sound why required free S p :
  leaf_ok shares h bound why required free = true -> incl free (range n) ->
  In S (coalitions n) -> in_node S p required free -> is_covered S.
Proof.
  unfold leaf_ok. destruct (bound why required free) as [[c w]|] eqn:B; [|easy].
  set (gain := fun i => minus (shares i) (w i)). set (is_cheap := fun i => negb (nonneg (gain i))).
  set (cheap := filter _ _). set (e := minus _ c). intros H Free HS N.
  apply andb_prop in H as [[_ Cheapest%reaches_sound]%andb_prop Flips]. reflect.
  exists (Q2R c + sum S (fun i => Q2R (w i))). split; [eauto|]. intros l r Hl Hr.
  assert (Part : forall f,
    sum cheap f = sum free (fun i => if is_cheap i then f (i, gain i) else 0)).
  { intros. unfold cheap. now rewrite sum_filter, sum_map. }
  destruct (box_test (fun i => Q2R (gain i)) (coordinate r) is_cheap p (Q2R (eps l) - Q2R e) free)
    as [Least Cases].
  - intros i. unfold is_cheap. pose proof (nonneg_spec (gain i)). now destruct (nonneg _).
  - intros i Hi. pose proof (Flips _ (in_map _ _ _ Hi)) as F. simpl in F. reflect.
    destruct (reaches_sound _ _ (Alone i (Free i Hi)) l r Hl Hr) as [|Z];
      [right | left; simpl in Z; lra].
    rewrite real_plus in F. unfold is_cheap, gain.
    destruct (nonneg _); simpl; rewrite ?Q2R_opp in F; lra.
  - assert (G : sum S x - sum S (fun i => Q2R (w i)) = sum S (fun i => Q2R (gain i))).
    { rewrite <- sum_minus. apply sum_ext. intros. unfold gain. now rewrite real_minus. }
    assert (E : Q2R e = sum required (fun i => Q2R (gain i)) + sum cheap (fun p => Q2R (snd p))
      - Q2R c).
    { unfold e. now rewrite real_minus, real_plus, !real_total. }
    specialize (Cheapest l r Hl Hr). rewrite sum_app, sum_map, Part in Cheapest. rewrite Part in E.
    rewrite (N (fun i => Q2R (gain i))) in G. rewrite (N (coordinate r)). simpl in *. lra.
Qed.

Lemma tree_sound S p t : In S (coalitions n) -> forall required free,
  tree_ok shares h bound t required free = true -> incl free (range n) ->
    in_node S p required free ->
  is_covered S.
Proof.
  intros HS. induction t as [why|i without IHout with_it IHin]; simpl;
    intros required free H Free N.
  - eauto using leaf_sound.
  - destruct (take_out i free) as [rest|] eqn:T; [|easy]. apply andb_prop in H as [Out In].
    pose proof (incl_tran (take_out_incl _ _ _ T) Free).
    destruct (p i) eqn:P; [apply (IHin tt _ _ In) | apply (IHout tt _ _ Out)]; auto;
      intros f; rewrite N, (take_out_sum _ _ _ _ T), P; simpl; lra.
Qed.

Hypothesis Tree : tree_ok shares h bound (root h) [] (range n) = true.

Lemma all_covered S : In S (coalitions n) -> is_covered S.
Proof.
  intros HS. destruct (coalition_is_among n S HS) as [p E].
  apply (tree_sound S p _ HS _ _ Tree (incl_refl _)). intros f. subst S. unfold among.
  rewrite sum_filter. simpl. lra.
Qed.

Lemma accepted_has_values : well_formed n (real g) -> exists v, values n (real g) v.
Proof.
  intros W. apply values_exist; [easy|]. intros S (most & Upper & _)%all_covered. now exists most.
Qed.

Variable v : list nat -> R.
Hypothesis Values : values n (real g) v.

Lemma condition_3 S : In S (coalitions n) -> needs_at_most S (excess v x S).
Proof.
  intros HS l r Hl Hr. destruct (all_covered S HS) as (most & Upper & Needs).
  apply (Values S HS) in Upper. specialize (Needs l r Hl Hr). unfold excess. lra.
Qed.

Lemma excess_at_most_sound S y e :
  In S (coalitions n) -> excess_at_most g shares S y e = true -> excess v x S <= Q2R e.
Proof.
  unfold excess_at_most, excess. intros HS H. destruct (earned g S y) eqn:E; [|easy].
  apply earned_sound, (Values S HS) in E. reflect. rewrite real_minus, real_total in H. fold x in H.
  lra.
Qed.

Lemma paid_sound S : In S (coalitions n) -> is_paid_its_value shares h bound S = true ->
  v S <= sum S x.
Proof.
  unfold is_paid_its_value. intros HS H. destruct (bound _ S []) as [[c w]|] eqn:B; [|easy].
  reflect. rewrite real_plus, !real_total in H. eapply Rle_trans; [|exact H]. apply (Values S HS).
  intros z. apply (Bounds _ _ _ _ _ S (fun _ => true) z B HS). intros f. simpl. lra.
Qed.

(** * A rival y must agree with x on one level after another *)

Variable y : nat -> R.
Hypothesis Rational : pre = false -> forall i, In i (range n) -> v [i] <= y i.
Let gap i := y i - x i.
Let moved (r : row) := sum (members n r) gap.
Let is_worse := lex_less (theta (proper_coalitions n) v y) (theta (proper_coalitions n) v x).

(* y − x is determined by how it moves the coalitions in [open]. *)
Definition spans (open : list row) :=
  forall i, In i (range n) -> gap i = sum open (fun r => coordinate r i * moved r).

Lemma inverse_sound : inverts n h = true -> spans (whole h :: rows_of (levels h)).
Proof.
  unfold inverts. set (listed := whole h :: _). intros H i Hi. reflect. specialize (H i Hi).
  reflect.
  rewrite <- (sum_single n i gap Hi).
  rewrite (sum_ext listed _ (fun r => sum (range n)
    (fun j => (if inside r j then coordinate r i else 0) * gap j))).
  2: { intros r _. unfold moved, members. rewrite sum_filter, <- sum_scale. apply sum_ext.
       intros j _. destruct (inside r j); lra. }
  rewrite sum_swap. apply sum_ext. intros j Hj%H%is_zero_spec.
  rewrite real_minus, real_total, sum_filter, real_choice, real_1 in Hj. rewrite sum_scale_r.
  rewrite (sum_ext listed _ (fun r => if inside r j then coordinate r i else 0)) in Hj.
  - destruct (j =? i); nra.
  - intros r _. rewrite real_choice. destruct is_zero eqn:Z; [|easy].
    apply is_zero_spec in Z. unfold coordinate. now destruct (inside r j).
Qed.

Lemma in_the_span open (S : list nat) (u : nat -> R) :
  spans open -> incl S (range n) ->
    (forall r, In r open -> sum S (fun i => u i * coordinate r i) = 0) ->
  sum S (fun i => u i * gap i) = 0.
Proof.
  intros Sp HS Z. rewrite (sum_ext S _ (fun i =>
    sum open (fun r => u i * coordinate r i * moved r))).
  - rewrite sum_swap. apply sum_zero. intros r Hr. rewrite sum_scale_r, (Z r Hr). lra.
  - intros i Hi. rewrite (Sp i (HS i Hi)), <- sum_scale. apply sum_ext. intros. ring.
Qed.

Lemma settled_or_high ls e S :
  spans (rows_of ls) -> incl ls (levels h) -> (forall l, In l ls -> e <= Q2R (eps l)) ->
    In S (coalitions n) ->
  excess v y S = excess v x S \/ e <= excess v x S.
Proof.
  intros Sp Sub Rises HS. destruct (Rle_dec e (excess v x S)); [now right | left].
  assert (Z : sum S (fun i => 1 * gap i) = 0).
  { apply (in_the_span _ _ _ Sp); [intros i; now apply coalition_players|].
    intros r (l & Hl & Hr)%in_flat_map. rewrite sum_scale. specialize (Rises l Hl).
    destruct (condition_3 S HS l r (Sub l Hl) Hr); lra. }
  unfold gap in Z. rewrite sum_scale, sum_minus in Z. unfold excess. lra.
Qed.

Lemma row_sound e r :
  (forall S, In S (coalitions n) -> excess v y S = excess v x S \/ Q2R e <= excess v x S) ->
  row_ok pre n g shares e r = true -> 0 < Q2R (weight r) /\ (0 <= moved r \/ is_worse).
Proof.
  unfold row_ok. intros Settled [Weight H]%andb_prop. split.
  { pose proof (at_most_spec (weight r) 0) as W. rewrite real_0 in W. now destruct at_most. }
  pose proof (among_coalition n (inside r) : In (members n r) _) as HS.
  unfold moved, gap. rewrite sum_minus.
  destruct (held r); apply andb_prop in H
    as [[A B]%andb_prop Tight%(excess_at_most_sound _ _ _ HS)].
  - left. apply negb_true_iff in A. destruct (members n r) as [|i []]; try easy.
    specialize (Rational A i (coalition_players _ _ _ HS (in_eq _ _))).
    rewrite real_0 in Tight. unfold excess in Tight. simpl in *. lra.
  - apply existsb_exists in A as (i & Hi & Pi), B as (k & Hk & Pk%negb_true_iff).
    destruct (Rle_dec (sum (members n r) x) (sum (members n r) y)); [left; lra | right].
    apply (falls_short _ _ _ _ (Q2R e) (members n r)); auto using proper_is_coalition;
      [now apply (among_proper n (inside r) i k) | |]; unfold excess in *; lra.
Qed.

Lemma balance_sound l open :
  spans open -> balances n l open = true -> sum (rows l) (fun r => Q2R (weight r) * moved r) = 0.
Proof.
  unfold balances, memo. intros Sp H. reflect.
  set (load := fun i => Q2R (total (rows l) (fun r => if inside r i then weight r else 0%Q))).
  rewrite <- (in_the_span open (range n) load Sp (incl_refl _)).
  - rewrite (sum_ext (range n)
      _ (fun i => sum (rows l) (fun r => (if inside r i then Q2R (weight r) else 0) * gap i))).
    + rewrite sum_swap. apply sum_ext. intros r _. unfold moved, members.
      rewrite sum_filter, <- sum_scale.
      apply sum_ext. intros i _. destruct (inside r i); lra.
    + intros i _. unfold load. rewrite real_total, <- sum_scale_r. apply sum_ext. intros.
      now rewrite real_choice.
  - intros r Hr%H%is_zero_spec. now rewrite real_products in Hr.
Qed.

Lemma levels_sound ls :
  incl ls (levels h) -> levels_ok pre n g shares ls = true -> spans (rows_of ls) ->
    same n y x \/ is_worse.
Proof.
  induction ls as [|l later IH]; intros Sub H Sp.
  { left. intros i Hi%Sp. unfold gap in Hi. simpl in Hi. lra. }
  cbn [levels_ok] in H. apply andb_prop in H as [[[Rises Rows]%andb_prop Balance]%andb_prop Later].
  reflect.
  assert (Each : forall r, In r (rows l) -> 0 < Q2R (weight r) /\ (0 <= moved r \/ is_worse)).
  { intros r Hr. apply (row_sound (eps l)); [|auto]. intros S. apply (settled_or_high _ _ _ Sp Sub).
    intros k [<-|Hk]; [lra | auto using at_most_true]. }
  destruct (all_or_some _ _ _ (fun r Hr => proj2 (Each r Hr))) as [Gains|(_ & _ & Worse)];
    [|now right].
  apply IH; [now apply incl_cons_inv in Sub | easy |]. intros i Hi. rewrite (Sp i Hi). simpl.
  rewrite sum_app, sum_zero; [lra|]. intros r Hr.
  assert (Z : 0 = Q2R (weight r) * moved r).
  { apply (sum_tight (rows l) (fun _ => 0) (fun r => Q2R (weight r) * moved r)); [| |easy].
    - intros k Hk. apply Rmult_le_pos; [now apply Rlt_le, Each | auto].
    - rewrite (balance_sound l _ Sp Balance), sum_zero by easy. lra. }
  destruct (Each r Hr) as [W _]. replace (moved r) with 0 by nra. lra.
Qed.

Lemma rival_sound :
  (forall i, In i (range n) -> inside (whole h) i = true) -> sum (range n) y = sum (range n) x ->
  inverts n h = true -> levels_ok pre n g shares (levels h) = true -> same n y x \/ is_worse.
Proof.
  intros Whole Total Sp%inverse_sound L. apply (levels_sound _ (incl_refl _) L). intros i Hi.
  rewrite (Sp i Hi). simpl. unfold moved at 1, gap.
  change (members n (whole h)) with (among n (inside (whole h))).
  rewrite among_everyone, sum_minus, Total by easy. ring.
Qed.
End Accepted.

Lemma conditions_sound pre n g x h bound :
  (well_formed n (real g) -> bounds n g bound) -> conditions pre n g x h bound = true ->
  (exists v, values n (real g) v) /\
  forall v, values n (real g) v ->
    (if pre then prenucleolus else nucleolus) n v (fun i => Q2R (x i)).
Proof.
  unfold conditions. rewrite !andb_true_iff.
  intros B [[[[[[[[W%well_formed_sound Whole] Low] High] Rational] Inverse] Levels] Alone] Tree].
  specialize (B W). reflect. split; [eapply accepted_has_values; eauto|]. intros v V.
  assert (E : efficient n v (fun i => Q2R (x i))).
  { apply (excess_at_most_sound n g x v V) in Low; [|apply everyone_coalition].
    apply (paid_sound n g x h bound B v V) in High; [|apply everyone_coalition].
    rewrite real_0 in Low. unfold efficient, excess in *. lra. }
  pose proof (rival_sound pre n g x h bound B Alone Tree v V) as Rival. unfold efficient in E.
  destruct pre; split.
  - exact E.
  - intros y Ey. apply Rival; try easy. congruence.
  - split; [exact E|]. simpl in Rational. reflect. intros i Hi.
    pose proof (paid_sound n g x h bound B v V [i] (single_coalition n i Hi) (Rational i Hi)).
    simpl in *. lra.
  - intros y [Ey Ry]. apply Rival; try easy. congruence.
Qed.

Theorem check_sound pre n g shares h : check pre n g shares h = true -> solves pre n g shares.
Proof.
  unfold check, solves, memo. intros [_ H]%andb_prop.
  apply conditions_sound in H; [|apply upper_sound]. rewrite real_prepared in H.
  replace (fun i => signed g (Q2R (shares i)))
    with (fun i => Q2R (over (share_unit h) (signed_q g (shares i)))); [exact H|].
  extensionality i. now rewrite real_over, real_signed.
Qed.

Theorem check_plain_sound pre n g shares h :
  Plain.check_plain pre n g shares h = true -> solves pre n g shares.
Proof. apply check_sound. Qed.
