(* What the listed coalitions prove, given condition 3. The proof follows docs/certificate.md. *)
From ExactPDG Require Export Lexicographic Bounds Moves Verdict.

(* Condition 3, however it was checked. *)
Definition keeps_floors n (h : hints) (w v : list nat -> R) x :=
  forall S l r, In S (proper_coalitions n) -> In l (levels h) -> In r (rows l) ->
    Q2R (eps l) * w S <= excess v x S \/ sum S (fun i => Q2R (dual r i)) = 0.

Lemma nobody_coalition n : In [] (coalitions n).
Proof. rewrite <- (among_nobody n (fun _ => false)) by easy. apply among_coalition. Qed.

Lemma not_at_most_0 a : negb (at_most a 0) = true -> 0 < Q2R a.
Proof. pose proof (at_most_spec a 0) as H. rewrite real_0 in H. now destruct at_most. Qed.

Lemma at_least_quotient e a w : 0 < w -> e * w <= a -> e <= a / w.
Proof.
  intros W H. apply (Rmult_le_reg_r w _ _ W). now replace (a / w * w) with a by (field; lra).
Qed.

Lemma below_quotient e a w : 0 < w -> a < e * w -> a / w < e.
Proof.
  intros W H. apply (Rmult_lt_reg_r w _ _ W). now replace (a / w * w) with a by (field; lra).
Qed.

(* [falls_short], with weights. *)
Lemma falls_short_weighted n w v x y e T :
  (forall S, In S (proper_coalitions n) -> sum S y = sum S x \/ e * w S <= excess v x S) ->
  In T (proper_coalitions n) -> 0 < w T -> excess v x T <= e * w T -> sum T y < sum T x ->
  lex_less (weighted_theta n w v y) (weighted_theta n w v x).
Proof.
  intros Settled HT Positive Tight Less. apply (sorts_lower _ _ _ e T).
  - intros S [HS Counts]%filter_In. destruct Rlt_dec; [|easy].
    destruct (Settled S HS) as [Same|]; [left | auto using at_least_quotient].
    unfold excess. now rewrite Same.
  - apply filter_In. now destruct Rlt_dec.
  - apply below_quotient; unfold excess in *; lra.
  - apply Rmult_lt_compat_r; [now apply Rinv_0_lt_compat | unfold excess; lra].
Qed.

Section Levels.
Variables (pre : bool) (n : nat) (g : game Q) (shares : nat -> Q) (h : hints).
Variable bound : leaf -> list nat -> list nat -> option (Q * (nat -> Q)).
Variables (divisor : list nat -> Q) (v : list nat -> R).
Let x i := Q2R (shares i).
Let w S := Q2R (divisor S).
Hypothesis Bounds : bounds n g bound.
Hypothesis Values : values n (real g) v.
Hypothesis Accepted : listed_ok pre n g shares h bound divisor = true.
Hypothesis Weights : forall S, In S (proper_coalitions n) -> 0 <= w S.
Hypothesis Floors : keeps_floors n h w v x.

(** * What each check means *)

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
  unfold is_paid_its_value. intros HS H. destruct (bound _ S []) as [[c worth]|] eqn:B; [|easy].
  reflect. rewrite real_plus, !real_total in H. eapply Rle_trans; [|exact H]. apply (Values S HS).
  intros z. apply (Bounds _ _ _ _ _ S (fun _ => true) z B HS). intros f. simpl. lra.
Qed.

Lemma accepted_shares : efficient n v x /\ (pre = false -> imputation n v x).
Proof.
  generalize Accepted. unfold listed_ok. rewrite !andb_true_iff.
  intros [[[[[_ Low] High] Rational] _] _].
  apply excess_at_most_sound in Low; [|apply everyone_coalition].
  apply paid_sound in High; [|apply everyone_coalition].
  assert (E : efficient n v x) by (rewrite real_0 in Low; unfold efficient, excess in *; lra).
  split; [easy|]. intros ->. split; [easy|]. simpl in Rational. reflect. intros i Hi.
  pose proof (paid_sound [i] (single_coalition n i Hi) (Rational i Hi)). simpl in *. lra.
Qed.

Lemma accepted_levels : levels_ok pre n g shares divisor (levels h) = true.
Proof. now apply andb_prop in Accepted. Qed.

Lemma accepted_span d : sum (range n) d = 0 -> spans n d (rows_of (levels h)).
Proof.
  generalize Accepted. unfold listed_ok. rewrite !andb_true_iff.
  intros [[[[[[_ Whole] _] _] _] Inverse] _]. reflect. now apply levels_span.
Qed.

Definition is_tight e (r : row) :=
  let S := members n r in
  if held r then pre = false /\ exists i, S = [i] /\ In i (range n) /\ x i <= v [i]
  else In S (proper_coalitions n) /\ 0 < w S /\ excess v x S <= e * w S.

Lemma row_sound e r :
  row_ok pre n g shares divisor e r = true -> 0 < Q2R (weight r) /\ is_tight (Q2R e) r.
Proof.
  unfold row_ok, is_tight. intros [Weight%not_at_most_0 H]%andb_prop. split; [easy|].
  pose proof (among_coalition n (inside r) : In (members n r) _) as HS.
  destruct (held r); apply andb_prop in H
    as [[A B]%andb_prop Tight%(excess_at_most_sound _ _ _ HS)].
  - split; [now apply negb_true_iff|]. destruct (members n r) as [|i []]; try easy.
    exists i. repeat split; [exact (coalition_players _ _ _ HS (in_eq _ _))|].
    rewrite real_0 in Tight. unfold excess in Tight. simpl in Tight. lra.
  - apply andb_prop in A as [(i & Hi & Pi)%existsb_exists (k & Hk & Pk)%existsb_exists].
    apply negb_true_iff in Pk. apply not_at_most_0 in B. rewrite Q2R_mult in Tight.
    split; [now apply (among_proper n (inside r) i k) | easy].
Qed.

Record level_holds (l : level) (later : list level) : Prop := {
  is_lowest : forall k, In k (l :: later) -> Q2R (eps l) <= Q2R (eps k);
  some_coalition : exists r, In r (rows l) /\ held r = false;
  rows_tight : forall r, In r (rows l) -> 0 < Q2R (weight r) /\ is_tight (Q2R (eps l)) r;
  is_balanced : balances n l (rows_of (l :: later)) = true }.

Lemma level_sound earlier l later : levels h = earlier ++ l :: later -> level_holds l later.
Proof.
  intros E. pose proof accepted_levels as H. rewrite E in H. clear E.
  induction earlier as [|k earlier IH]; cbn [levels_ok app] in H; rewrite !andb_true_iff in H.
  2: now apply IH.
  destruct H as [[[[Rises Has] Rows] Balance] _]. reflect. split; auto using row_sound.
  - intros k [<-|Hk]; [lra | auto using at_most_true].
  - apply existsb_exists in Has as (r & Hr & Open%negb_true_iff). now exists r.
Qed.

Lemma still_or_high d ls e S :
  spans n d (rows_of ls) -> incl ls (levels h) -> (forall l, In l ls -> e <= Q2R (eps l)) ->
  In S (proper_coalitions n) -> sum S d = 0 \/ e * w S <= excess v x S.
Proof.
  intros Sp Sub Rises HS. destruct (Rle_dec (e * w S) (excess v x S)); [now right | left].
  rewrite <- (Rmult_1_l (sum S d)), <- sum_scale. apply (in_the_span _ _ _ _ _ Sp).
  { intros i. now apply coalition_players, proper_is_coalition. }
  intros r (l & Hl & Hr)%in_flat_map. rewrite sum_scale.
  pose proof (Rises l Hl). pose proof (Weights S HS).
  destruct (Floors S l r HS (Sub l Hl) Hr); nra.
Qed.

Lemma still_or_at_level d earlier l later S :
  levels h = earlier ++ l :: later -> spans n d (rows_of (l :: later)) ->
  In S (proper_coalitions n) -> sum S d = 0 \/ Q2R (eps l) * w S <= excess v x S.
Proof.
  intros E Sp. apply (still_or_high _ _ _ _ Sp); [|apply (level_sound _ _ _ E)].
  rewrite E. apply incl_appr, incl_refl.
Qed.

(** * A rival y must agree with x on one level after another *)

Section Rival.
Variable y : nat -> R.
Hypothesis Rational : pre = false -> forall i, In i (range n) -> v [i] <= y i.
Let gap i := y i - x i.
Let is_worse := lex_less (weighted_theta n w v y) (weighted_theta n w v x).

Lemma gains_or_worse e r :
  (forall S, In S (proper_coalitions n) -> sum S gap = 0 \/ e * w S <= excess v x S) ->
  is_tight e r -> 0 <= moved n gap r \/ is_worse.
Proof.
  unfold is_tight, moved, gap. intros Settled. rewrite sum_minus. destruct (held r).
  - intros (Bounded & i & -> & Hi & Tight). left. specialize (Rational Bounded i Hi). simpl. lra.
  - intros (Proper & Positive & Tight).
    destruct (Rle_dec (sum (members n r) x) (sum (members n r) y)); [left; lra | right].
    apply (falls_short_weighted _ _ _ _ _ e (members n r)); try easy; [|lra].
    intros S HS%Settled. rewrite sum_minus in HS. lra.
Qed.

Lemma agrees_or_worse ls : forall earlier,
  levels h = earlier ++ ls -> spans n gap (rows_of ls) -> same n y x \/ is_worse.
Proof.
  induction ls as [|l later IH]; intros earlier E Sp.
  { left. intros i Hi%Sp. unfold gap in Hi. simpl in Hi. lra. }
  destruct (level_sound _ _ _ E) as [_ _ Rows Balance].
  assert (Each : forall r, In r (rows l) -> 0 <= moved n gap r \/ is_worse).
  { intros r [_ Tight]%Rows. apply (gains_or_worse (Q2R (eps l))); [|easy].
    intros S. apply (still_or_at_level _ _ _ _ _ E Sp). }
  destruct (all_or_some _ _ _ Each) as [Gains|(_ & _ & Worse)]; [|now right].
  apply (IH (earlier ++ [l])); [now rewrite <- app_assoc|].
  apply (spans_without _ _ (rows l) _ Sp), (none_gains _ _ _ _ Sp Balance).
  intros r Hr. split; [now apply Rows | auto].
Qed.

Lemma rival_sound : efficient n v y -> same n y x \/ is_worse.
Proof.
  intros Total. apply (agrees_or_worse (levels h) []); [easy|]. apply accepted_span.
  destruct accepted_shares as [E _]. unfold gap, efficient in *. rewrite sum_minus. lra.
Qed.
End Rival.

Theorem levels_are_best : (if pre then weighted_prenucleolus else weighted_nucleolus) n w v x.
Proof.
  destruct accepted_shares as [Efficient Rational]. pose proof rival_sound as Rival.
  destruct pre; split; auto.
  - intros y Ey. now apply Rival.
  - intros y [Ey Ry]. now apply Rival.
Qed.

(** * The figures *)

Let checked := map (as_checked n) (levels h).

Lemma least_is_lowest l : In l (levels h) -> least_excess checked <= Q2R (eps l).
Proof.
  unfold checked. pose proof (level_sound []) as First.
  destruct (levels h) as [|first later]; [easy|]. now apply (First first later).
Qed.

(* One unit from an outsider to a member moves S, and keeps the total. *)
Lemma least_bounds_all S :
  In S (proper_coalitions n) -> least_excess checked * w S <= excess v x S.
Proof.
  intros HS. destruct (proper_among n S HS) as (p & i & k & E & Hi & Hk & Pi & Pk).
  set (d := fun j => (if j =? i then 1 else 0) - (if j =? k then 1 else 0)).
  assert (Total : sum (range n) d = 0).
  { unfold d. rewrite sum_minus, !(sum_single n _ (fun _ => 1)) by easy. lra. }
  destruct (still_or_high d _ _ S (accepted_span d Total) (incl_refl _) least_is_lowest HS)
    as [Still|]; [|easy].
  unfold d in Still. rewrite E, sum_minus, !sum_among_single, Pi, Pk in Still by easy. lra.
Qed.

(* A core point would give each coalition of a negative first level more, and no bound less. *)
Lemma core_needs_least c : in_core n v c -> 0 <= least_excess checked.
Proof.
  intros Core. set (d := fun i => c i - x i).
  assert (Sp : spans n d (rows_of (levels h))).
  { apply accepted_span. destruct accepted_shares as [E _], Core as [Ec _].
    unfold d, efficient in *. rewrite sum_minus. lra. }
  unfold checked. pose proof (level_sound []) as First.
  destruct (levels h) as [|l later]; simpl; [lra|]. apply Rnot_lt_le. intros Negative.
  destruct (First l later eq_refl) as [_ (open & Among & Open) Rows Balance].
  assert (Gains : forall r, In r (rows l) -> if held r then 0 <= moved n d r else 0 < moved n d r).
  { intros r [_ Tight]%Rows. unfold is_tight, moved, d, excess in *. rewrite sum_minus.
    pose proof (proj2 Core (members n r) (among_coalition n (inside r))) as Paid.
    destruct (held r); [|nra]. destruct Tight as (_ & i & E & _ & Tight).
    rewrite E in *. simpl in *. lra. }
  enough (moved n d open = 0) by (specialize (Gains open Among); rewrite Open in Gains; lra).
  apply (none_gains _ _ _ _ Sp Balance); [|easy]. intros r Hr. split; [now apply Rows|].
  specialize (Gains r Hr). destruct (held r); lra.
Qed.

Lemma left_alone d l r : leaves_alone d (as_checked n l) -> In r (rows l) -> moved n d r = 0.
Proof.
  intros [Coalitions Players] Hr. destruct (held r) eqn:Held.
  - apply sum_zero. intros i Hi. apply Players, in_flat_map. exists r. now rewrite filter_In.
  - apply Coalitions, in_map, filter_In. now rewrite Held.
Qed.

Hypothesis Nobody : 0 <= least_excess checked -> v [] <= 0.

Lemma shares_in_core : 0 <= least_excess checked -> in_core n v x.
Proof.
  intros Least. destruct accepted_shares as [E _]. split; [easy|].
  intros S [->|[->|HS]]%coalition_cases; [now apply Nobody | now right |].
  pose proof (least_bounds_all S HS). pose proof (Weights S HS). unfold excess in *. nra.
Qed.

Theorem levels_describe : describes n w v x checked.
Proof.
  split.
  - split; [intros [c Core] | exists x]; eauto using core_needs_least, shares_in_core.
  - exact least_bounds_all.
  - intros level S (l & <- & (earlier & later & E)%in_split)%in_map_iff.
    intros (r & <- & [Hr Open%negb_true_iff]%filter_In)%in_map_iff.
    apply (level_sound _ _ _ E) in Hr as [_ Tight]. unfold is_tight in Tight.
    now rewrite Open in Tight.
  - intros ? ? ? d (earlier & rest & E & <- & Rest)%map_eq_app Sp%accepted_span Alone S.
    apply map_eq_cons in Rest as (l & following & -> & <- & _).
    apply (still_or_at_level _ _ _ _ _ E). unfold rows_of in Sp. rewrite E, flat_map_app in Sp.
    apply (spans_without _ _ _ _ Sp). intros r (k & Hk & Hr)%in_flat_map.
    rewrite Forall_forall in Alone. apply (left_alone d k); auto using in_map.
Qed.
End Levels.
