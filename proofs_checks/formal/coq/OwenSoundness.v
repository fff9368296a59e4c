(* If the checker of Owen's point accepts, the shares are that point, and are in the core. *)
From ExactPDG Require Export Bounds OwenChecker.
From ExactPDG Require Plain.
Close Scope Q_scope.
Open Scope R_scope.

(** * Lemma 2, for every kind of game *)

Lemma prices_cover n g p S z :
  well_formed n g -> feasible_prices n g p -> In S (coalitions n) -> earns g S z ->
  z <= sum S (priced_worth n g p).
Proof.
  intros W Feasible HS E. destruct g as [|m profit demand capacity| |periods net profit].
  - easy.
  - destruct Feasible as [Pos Covers].
    apply (gamma_bounds n m profit demand capacity W p (fun j => p (n + j)%nat)); [|easy..].
    repeat split; [| |easy]; intros r Hr%in_range; apply Pos, in_range; lia.
  - exact (weak_duality _ _ _ _ _ p S z Feasible E).
  - destruct E as (y & Fits & ->). unfold priced_worth. rewrite sum_swap.
    apply sum_le. intros t Ht. rewrite sum_plus, !sum_scale.
    specialize (Feasible t Ht). specialize (Fits t Ht). nra.
Qed.

Section Tight.
Variables (n : nat) (g : game R) (p : nat -> R) (z : R).
Hypothesis W : well_formed n g.
Hypothesis Feasible : feasible_prices n g p.
Hypothesis Earns : earns g (range n) z.
Hypothesis Tight : sum (range n) (priced_worth n g p) <= z.

Lemma tight_prices_are_optimal : optimal_prices n g p.
Proof.
  split; [easy|]. intros other Other.
  apply (Rle_trans _ _ _ Tight), prices_cover; auto using everyone_coalition.
Qed.

Lemma priced_game_has_values : exists v, values n g v.
Proof.
  apply values_exist; [easy|]. intros S HS. eexists. intros y. now apply (prices_cover n g p).
Qed.

Lemma tight_prices_give_the_core v x :
  values n g v -> same n x (priced_worth n g p) -> in_core n v x.
Proof.
  intros V Same.
  assert (Stable : forall S, In S (coalitions n) -> v S <= sum S x).
  { intros S HS. rewrite (sum_same n S _ _ HS Same). apply (V S HS).
    intros y. now apply prices_cover. }
  split; [|easy]. apply Rle_antisym; [|apply Stable, everyone_coalition].
  rewrite (sum_ext _ _ _ Same). now apply (Rle_trans _ _ _ Tight), (V _ (everyone_coalition n)).
Qed.
End Tight.

(** * The checker's arithmetic *)

Definition are_worths n g (p worth : nat -> Q) :=
  let prices r := Q2R (p r) in
  feasible_prices n (real g) prices /\ forall i, Q2R (worth i) = priced_worth n (real g) prices i.

Lemma market_worths_sound n h m profit demand capacity worth :
  market_worths n h m profit demand capacity = Some worth ->
  are_worths n (Markets m profit demand capacity) (owen_prices h) worth.
Proof.
  unfold market_worths, memo. destruct (_ && _) eqn:E; intros [= <-].
  apply andb_prop in E as [Pos Covers]. reflect. repeat split.
  - auto using nonneg_true.
  - intros i j Hi%Covers Hj. reflect. apply Hi, at_most_true in Hj. now rewrite real_plus in Hj.
  - intros i. rewrite real_plus, Q2R_mult, real_products. simpl. do 2 f_equal.
    unfold limit. destruct (capacity i); [easy|]. simpl.
    rewrite real_over, real_plus, real_1, real_total. f_equal.
    apply sum_ext. intros. apply real_total.
Qed.

Lemma netting_worths_sound n h count net profit worth :
  netting_worths n h count net profit = Some worth ->
  are_worths n (Netting count net profit) (owen_prices h) worth.
Proof.
  unfold netting_worths, memo. destruct forallb eqn:E; intros [= <-]. reflect. split.
  - intros t [Surplus%nonneg_true Need%nonneg_true]%E%andb_prop.
    rewrite real_minus, real_over in Need. lra.
  - intros i. unfold by_period. rewrite real_total. apply sum_ext. intros t _.
    pose proof (nonneg_spec (net i t)) as Sign.
    destruct (nonneg (net i t)); rewrite Q2R_mult.
    + rewrite Rmax_left, Rmax_right by lra. ring.
    + rewrite Q2R_opp, real_minus, real_over, Rmax_right, Rmax_left by lra. ring.
Qed.

Lemma owen_worths_sound n g h worth :
  owen_worths n g h = Some worth -> are_worths n g (owen_prices h) worth.
Proof.
  destruct g; [easy | apply market_worths_sound | | apply netting_worths_sound].
  unfold owen_worths, worth_at, owen_form_q, memo. destruct (_ && _) eqn:E; intros [= <-].
  apply andb_prop in E as [Pos Covers]. reflect. repeat split.
  - auto using nonneg_true.
  - intros k Hk%Covers. reflect. now rewrite real_products in Hk.
  - intros i. apply real_products.
Qed.

Lemma real_lesser a b : Q2R (lesser a b) = Rmin (Q2R a) (Q2R b).
Proof. unfold lesser, Rmin. pose proof (at_most_spec a b). destruct at_most, Rle_dec; lra. Qed.

Lemma real_matched n net t :
  Q2R (matched n net t) = Rmin (sum (range n) (fun i => Rmax (Q2R (net i t)) 0))
                               (sum (range n) (fun i => Rmax (- Q2R (net i t)) 0)).
Proof.
  unfold matched. rewrite real_lesser, !real_total.
  f_equal; apply sum_ext; intros; now rewrite real_above_zero, ?Q2R_opp.
Qed.

Lemma earned_by_all_sound n g h z :
  earned_by_all n g h = Some z -> earns (real g) (range n) (Q2R z).
Proof.
  destruct g as [| | |count net profit]; [apply earned_sound..|]. intros [= <-].
  exists (fun t => Q2R (matched n net t)). split; [|apply real_products].
  intros t _. rewrite real_matched. repeat split; [|apply Rmin_l | apply Rmin_r].
  apply Rmin_glb; apply sum_nonneg; intros; apply Rmax_r.
Qed.

Lemma owen_conditions_sound n g h shares :
  owen_conditions n g h shares = true -> splits_by_owen n g shares.
Proof.
  unfold owen_conditions.
  destruct (owen_worths n g h) as [worth|] eqn:Priced; [|easy].
  destruct (earned_by_all n g h) as [z|] eqn:Earns; [|easy].
  apply owen_worths_sound in Priced as [Feasible Worth]. apply earned_by_all_sound in Earns.
  intros [[W%well_formed_sound Paid]%andb_prop Tight]%andb_prop. reflect.
  rewrite real_total, (sum_ext _ _ _ (fun i _ => Worth i)) in Tight.
  set (p := fun r => Q2R (owen_prices h r)) in *.
  assert (Same : same n (fun i => Q2R (shares i)) (priced_worth n (real g) p)).
  { intros i Hi%Paid%is_zero_spec. rewrite real_minus, Worth in Hi. lra. }
  split; [|split].
  - exists p. eauto using tight_prices_are_optimal.
  - now apply (priced_game_has_values n _ p).
  - intros v V. now apply (tight_prices_give_the_core n (real g) p (Q2R z)).
Qed.

Theorem check_owen_sound n g shares h : check_owen n g shares h = true -> splits_by_owen n g shares.
Proof.
  intros H%owen_conditions_sound. unfold splits_by_owen in *. now rewrite real_prepared in H.
Qed.

Theorem check_owen_plain_sound n g shares h :
  Plain.check_owen_plain n g shares h = true -> splits_by_owen n g shares.
Proof. apply check_owen_sound. Qed.
