(* One round of the Maschler scheme: (M^k) and its dual have optima of one value, and the rows
   that a dual optimum supports are tight at every optimum. *)
From ExactPDG Require Export Span.

Lemma floors_are_coalitions pre n : incl (floor_rows pre n) (coalitions n).
Proof. destruct pre; [easy|]. intros T (i & <- & Hi)%in_map_iff. now apply single_coalition. Qed.

Inductive constraint :=
| Above_level (T : list nat) | Above_floor (T : list nat)
| Fixed_at_least (T : list nat) | Fixed_at_most (T : list nat).

Lemma constraints_equal : decidable_equality constraint.
Proof. intros r s. decide equality; apply coalitions_equal. Qed.

Section Round.
Variables (pre : bool) (n : nat) (v : list nat -> R) (fixed : list (list nat)) (c : list nat -> R).
Hypothesis Coalitions : incl fixed (coalitions n).

Notation floors := (floor_rows pre n).
Notation feasible_m := (feasible_m pre n v fixed c).
Notation optimal_m := (optimal_m pre n v fixed c).
Notation feasible_dual := (feasible_dual pre n fixed).
Notation dual_objective := (dual_objective pre n v fixed c).
Notation optimal_dual := (optimal_dual pre n v fixed c).

(** * Weak duality *)

(* The dual's objective exceeds ε by the weighted slack of the rows. *)
Lemma duality_gap mu kappa lambda x e : feasible_dual mu kappa lambda -> pays_fixed fixed c x ->
  dual_objective mu kappa lambda - e =
  sum (coalitions n) (fun T => mu T * (excess v x T - e)) +
  sum floors (fun T => kappa T * excess v x T).
Proof.
  intros (_ & _ & _ & Total & Balance) Pays.
  assert (Paid : dot n (load fixed lambda) x =
                 dot n (load (coalitions n) mu) x + dot n (load floors kappa) x).
  { unfold dot. rewrite <- sum_plus. apply sum_ext. intros i <-%Balance. ring. }
  rewrite !dot_load in Paid by (easy || apply floors_are_coalitions).
  rewrite (sum_ext fixed _ (fun T => lambda T * c T)) in Paid by now intros T ->%Pays.
  unfold Paper.dual_objective, excess.
  rewrite (sum_ext _ (fun T => mu T * (_ - e)) (fun T => mu T * sum T x - mu T * v T - mu T * e)),
    (sum_ext _ (fun T => kappa T * (_ - _)) (fun T => kappa T * sum T x - kappa T * v T))
    by (intros; ring).
  rewrite !sum_minus, sum_scale_r, Total. lra.
Qed.

Lemma slacks_nonneg mu kappa lambda x e : feasible_dual mu kappa lambda -> feasible_m x e ->
  (forall T, In T (coalitions n) -> 0 <= mu T * (excess v x T - e)) /\
  (forall T, In T floors -> 0 <= kappa T * excess v x T).
Proof.
  intros (Mu & Kappa & Support & _) (_ & Floors & Level). split; intros T HT.
  - destruct (Mu T) as [Pos|<-]; [|lra]. pose proof (Level T (Support T Pos)). nra.
  - apply Rmult_le_pos; auto.
Qed.

Lemma level_below_dual mu kappa lambda x e :
  feasible_dual mu kappa lambda -> feasible_m x e -> e <= dual_objective mu kappa lambda.
Proof.
  intros D X. pose proof (duality_gap _ _ _ x e D (proj1 X)).
  destruct (slacks_nonneg _ _ _ _ _ D X) as [?%sum_nonneg ?%sum_nonneg]. lra.
Qed.

(** * (M^k) as a list of rows in the variables x_0, …, x_(n−1) and ε = x_n *)

(* The axioms of the reals decide whether a statement is refutable. *)
Definition is_outside T :=
  if ClassicalDedekindReals.sig_not_dec (in_span n fixed (is_in T)) then false else true.

Lemma is_outside_true T : In T (filter is_outside (coalitions n)) <-> outside_span n fixed T.
Proof.
  rewrite filter_In. unfold is_outside, outside_span.
  destruct ClassicalDedekindReals.sig_not_dec; intuition easy.
Qed.

Definition constraints :=
  map Above_level (filter is_outside (coalitions n)) ++ map Above_floor floors ++
  map Fixed_at_least fixed ++ map Fixed_at_most fixed.

Definition on_shares r i :=
  match r with
  | Above_level T | Above_floor T | Fixed_at_least T => -1 * incidence T i
  | Fixed_at_most T => 1 * incidence T i
  end.
Definition on_level r := match r with Above_level _ => 1 | _ => 0 end.
Definition right_side r :=
  match r with
  | Above_level T | Above_floor T => -1 * v T
  | Fixed_at_least T => -1 * c T
  | Fixed_at_most T => 1 * c T
  end.

Notation left_side := (fun r => extend n (on_shares r) (on_level r)).
Notation objective := (extend n (fun _ => 0) 1).
Notation meets_rows := (meets_rows (S n) constraints left_side right_side).

Lemma objective_is_level x : dot (S n) objective x = x n.
Proof. rewrite dot_extend, dot_zero. ring. Qed.

(* A point holds the shares and then ε. *)
Lemma rows_are_the_program point x e : same n point x -> point n = e ->
  meets_rows point <-> feasible_m x e.
Proof.
  intros Same <-.
  assert (Row : forall s T l, In T (coalitions n) ->
    dot (S n) (extend n (fun i => s * incidence T i) l) point = s * sum T x + l * point n).
  { intros s T l HT. rewrite dot_extend, dot_scale, <- (dot_incidence n T x HT).
    now rewrite (dot_ext n _ (incidence T) point x). }
  pose proof (floors_are_coalitions pre n) as Floors.
  unfold Optima.meets_rows, constraints, Paper.feasible_m, pays_fixed, excess.
  rewrite <- Forall_forall, !Forall_app, !Forall_map, !Forall_forall.
  setoid_rewrite is_outside_true. unfold on_shares, on_level, right_side. split.
  - intros (Level & Floor & AtLeast & AtMost). repeat split; intros T HT.
    + specialize (AtLeast T HT). specialize (AtMost T HT). rewrite Row in * by auto. lra.
    + specialize (Floor T HT). rewrite Row in Floor by auto. lra.
    + specialize (Level T HT). rewrite Row in Level by apply HT. lra.
  - intros (Pays & Floor & Level). repeat split; intros T HT; rewrite Row by (auto || apply HT);
      [apply Level in HT | apply Floor in HT | apply Pays in HT..]; lra.
Qed.

Lemma point_is_feasible point : meets_rows point <-> feasible_m point (point n).
Proof. now apply rows_are_the_program. Qed.

Lemma feasible_is_point x e : feasible_m x e -> meets_rows (extend n x e).
Proof. apply rows_are_the_program; [apply extend_first | apply extend_last]. Qed.

(** * Strong duality *)

(* A coalition outside the span and the other players share a fixed total, which bounds ε. *)
Lemma level_is_bounded T : In (range n) fixed -> outside_span n fixed T ->
  exists cap, forall x e, feasible_m x e -> e <= cap.
Proof.
  intros Everyone Out. destruct (coalition_is_among n T (proj1 Out)) as [p ->].
  pose proof (others_are_outside n fixed p Everyone Out) as Others.
  exists ((c (range n) - v (among n p) - v (among n (fun i => negb (p i)))) / 2).
  intros x e (Pays & _ & Level). apply Level in Out, Others. rewrite <- (Pays _ Everyone).
  enough (sum (range n) x = sum (among n p) x + sum (among n (fun i => negb (p i))) x)
    by (unfold excess in *; lra).
  rewrite !sum_among, <- sum_plus. apply sum_ext. intros i _. destruct (p i); simpl; lra.
Qed.

Lemma primal_optimum_exists T : In (range n) fixed -> outside_span n fixed T ->
  (exists x e, feasible_m x e) -> exists x e, optimal_m x e.
Proof.
  intros Everyone Out (start & level & Start%feasible_is_point).
  destruct (level_is_bounded T Everyone Out) as [cap Cap].
  destruct (optimum_exists constraints_equal (S n) constraints left_side right_side objective)
    as (x & X%point_is_feasible & Best); [eauto | |].
  { exists cap. intros x X%point_is_feasible. rewrite objective_is_level. eauto. }
  exists x, (x n). split; [easy|]. intros y d Y%feasible_is_point%Best.
  now rewrite !objective_is_level, extend_last in Y.
Qed.

(* The dual solution (μ, κ, λ) that multipliers y of the rows give. *)
Section Multipliers.
Variable y : constraint -> R.

Definition level_weight T :=
  if in_dec coalitions_equal T (coalitions n) then one_if (is_outside T) * y (Above_level T) else 0.
Definition floor_weight T := y (Above_floor T).
Definition fixed_weight T := y (Fixed_at_most T) - y (Fixed_at_least T).

Lemma level_weight_sign T : 0 <= y (Above_level T) ->
  0 <= level_weight T /\ (0 < level_weight T -> outside_span n fixed T).
Proof.
  rewrite <- is_outside_true, filter_In. unfold level_weight.
  destruct in_dec, (is_outside T); simpl; split; intros; easy || lra.
Qed.

(* A sum over the rows, kind by kind. The two rows of an equation have opposite terms. *)
Lemma sum_constraints f : (forall T, f (Fixed_at_least T) = - f (Fixed_at_most T)) ->
  sum constraints (fun r => y r * f r) =
  sum (coalitions n) (fun T => level_weight T * f (Above_level T)) +
  (sum floors (fun T => floor_weight T * f (Above_floor T)) +
   sum fixed (fun T => fixed_weight T * f (Fixed_at_most T))).
Proof.
  intros Opposite. unfold constraints. rewrite !sum_app, !sum_map, sum_filter, <- sum_plus.
  f_equal; [|f_equal]; apply sum_ext; intros T HT.
  - unfold level_weight. destruct in_dec; [|easy]. destruct (is_outside T); simpl; ring.
  - unfold fixed_weight. rewrite Opposite. ring.
Qed.
End Multipliers.

(* Strong duality: some dual solution has the optimal ε as its objective. *)
Lemma dual_reaches_level x e : optimal_m x e ->
  exists mu kappa lambda, feasible_dual mu kappa lambda /\ dual_objective mu kappa lambda <= e.
Proof.
  intros [X%feasible_is_point Best].
  destruct (multipliers_exist constraints_equal _ _ _ _ objective _ X)
    as (y & Y & [Shares Level]%extend_combination & Value).
  { intros point P%point_is_feasible. rewrite !objective_is_level, extend_last. eauto. }
  assert (Factor : forall (l : list (list nat)) w s f,
    sum l (fun T => w T * (s * f T)) = s * sum l (fun T => w T * f T)).
  { intros. rewrite <- sum_scale. apply sum_ext. intros. ring. }
  exists (level_weight y), (floor_weight y), (fixed_weight y).
  split; [split; [|split; [|split; [|split]]]|].
  - intros T. now apply level_weight_sign.
  - intros T. apply Y.
  - intros T. now apply level_weight_sign.
  - rewrite sum_constraints in Level by (intros; simpl; lra). simpl in Level.
    rewrite !sum_scale_r in Level. lra.
  - intros i Hi%Shares. rewrite sum_constraints in Hi by (intros; simpl; lra). simpl in Hi.
    rewrite !Factor in Hi. unfold load, incidence in *. lra.
  - rewrite objective_is_level, extend_last, sum_constraints in Value by (intros; simpl; lra).
    simpl in Value. rewrite !Factor in Value. unfold Paper.dual_objective. lra.
Qed.

(* While the rank is short, a feasible (M^k) gives a round. *)
Lemma round_exists T : In (range n) fixed -> outside_span n fixed T ->
  (exists x e, feasible_m x e) -> has_a_round pre n v fixed c.
Proof.
  intros Everyone Out Start. destruct (primal_optimum_exists T Everyone Out Start) as (x & e & X).
  destruct (dual_reaches_level x e X) as (mu & kappa & lambda & D & Value).
  destruct (all_or_some (coalitions n) (fun U => mu U = 0) (fun U => 0 < mu U))
    as [Zero%sum_zero|(U & _ & Pos)].
  { intros U _. destruct (proj1 D U); auto. } { destruct D as (_ & _ & _ & Total & _). lra. }
  exists x, e, mu, kappa, lambda, [U]. split; [easy|]. split; split.
  - easy.
  - intros m k l Other. pose proof (level_below_dual m k l x e Other (proj1 X)). lra.
  - intros W [<-|[]]. now left.
  - exists U. simpl. auto.
Qed.

(* Complementary slackness: a supported coalition is paid the same by all optima. *)
Lemma supported_is_settled x y e mu kappa lambda added T :
  optimal_m x e -> optimal_dual mu kappa lambda -> supported pre n mu kappa added ->
  feasible_m y e -> In T added -> sum T y = sum T x.
Proof.
  intros X [D Least] [Support _] Y HT.
  destruct (dual_reaches_level x e X) as (m & k & l & Other%Least & Value).
  assert (Tight : forall z, feasible_m z e ->
    (0 < mu T -> excess v z T = e) /\ (In T floors -> 0 < kappa T -> excess v z T = 0)).
  { intros z Z. pose proof (duality_gap _ _ _ z e D (proj1 Z)).
    destruct (slacks_nonneg _ _ _ _ _ D Z) as [Levels Floors].
    pose proof (sum_nonneg _ _ Levels). pose proof (sum_nonneg _ _ Floors). split.
    - intros Pos. assert (HU : In T (coalitions n)) by now apply D.
      pose proof (term_le_sum _ _ T Levels HU). specialize (Levels T HU). simpl in *. nra.
    - intros HU Pos. pose proof (term_le_sum _ _ T Floors HU). specialize (Floors T HU).
      simpl in *. nra. }
  destruct (Tight x (proj1 X)) as [LevelX FloorX], (Tight y Y) as [LevelY FloorY].
  enough (excess v y T = excess v x T) by (unfold excess in *; lra).
  destruct (Support T HT) as [|[]]; [now rewrite LevelX, LevelY | now rewrite FloorX, FloorY].
Qed.
End Round.
