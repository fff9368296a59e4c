(* Lemma 4: every run of the Maschler scheme is short, and ends at the (pre)nucleolus. *)
From ExactPDG Require Export Core Round.

Section Run.
Variables (pre : bool) (n : nat) (v : list nat -> R).

Notation allowed := ((if pre then efficient else imputation) n v).
Notation feasible_m := (feasible_m pre n v).
Notation after_rounds := (after_rounds pre n v).
Notation is_worse y x :=
  (lex_less (theta (proper_coalitions n) v y) (theta (proper_coalitions n) v x)).

Lemma allowed_by_rows x :
  allowed x <-> efficient n v x /\ forall T, In T (floor_rows pre n) -> 0 <= excess v x T.
Proof.
  unfold excess. destruct pre; simpl; [tauto|]. split; intros [E Floors]; (split; [easy|]).
  - intros T (i & <- & Hi%Floors)%in_map_iff. simpl. lra.
  - intros i Hi%(in_map (fun i => [i]))%Floors. simpl in Hi. lra.
Qed.

Lemma fixed_are_coalitions k fixed c : after_rounds k fixed c -> incl fixed (coalitions n).
Proof.
  induction 1 as [|k fixed c x e mu kappa lambda added _ IH _ [D _] [Support _]].
  - intros T [<-|[]]. apply everyone_coalition.
  - apply incl_app; [|easy]. intros T [Pos|[Floor _]]%Support; [now apply D|].
    now apply (floors_are_coalitions pre).
Qed.

Lemma everyone_is_fixed k fixed c :
  after_rounds k fixed c -> In (range n) fixed /\ c (range n) = v (range n).
Proof.
  induction 1 as [|k fixed c x e mu kappa lambda added _ [Everyone <-] [[Pays _] _]];
    auto using in_eq, in_or_app.
Qed.

(* Each round takes at least one vector from the complement. *)
Lemma few_rounds k fixed c : after_rounds k fixed c -> (k <= n - 1)%nat.
Proof.
  intros Run.
  enough (exists normals, is_complement n fixed normals /\ (k + length normals <= n - 1)%nat)
    as (? & _ & ?) by lia.
  induction Run as [|k fixed c x e mu kappa lambda added _ (normals & C & Count) _ [D _] Support].
  - apply complement_of_everyone.
  - destruct Support as (_ & T & HT & Pos).
    destruct (rank_rises n fixed normals added T C HT) as (fewer & Fewer & Less); [now apply D|].
    exists fewer. split; [easy | lia].
Qed.

(** * Fixing more coalitions at an optimum x *)

Lemma optimum_stays_feasible fixed c added x e :
  feasible_m fixed c x e -> feasible_m (added ++ fixed) (fun T => sum T x) x e.
Proof.
  intros (_ & Floors & Level). repeat split; [easy|]. intros T [HT Out]. apply Level.
  split; [easy|]. contradict Out. revert Out. apply span_grows, incl_appr, incl_refl.
Qed.

(* A coalition that enters the span keeps the excess that it has at x. *)
Lemma feasible_before fixed c added x y e : incl (added ++ fixed) (coalitions n) ->
  feasible_m fixed c x e -> feasible_m (added ++ fixed) (fun T => sum T x) y e ->
  feasible_m fixed c y e.
Proof.
  intros Coalitions (PaysX & _ & LevelX) (Pays & Floors & Level). repeat split; [|easy|].
  - intros T HT. rewrite Pays; auto using in_or_app.
  - intros T Out. destruct (in_span_or_not n (added ++ fixed) (is_in T)) as [Inside|].
    + unfold excess. rewrite (span_settles n _ _ y x T Coalitions Pays); try easy;
        [now apply LevelX | apply Out].
    + apply Level. split; [apply Out | easy].
Qed.

(* A rival that pays the fixed coalitions alike either reaches the level e too, or is worse. *)
Lemma feasible_or_worse k fixed c x y e : after_rounds k fixed c ->
  feasible_m fixed c x e -> allowed y -> pays_fixed fixed c y ->
  feasible_m fixed c y e \/ is_worse y x.
Proof.
  intros Run (PaysX & _ & Level) [_ Floors]%allowed_by_rows Pays.
  destruct (all_or_some (coalitions n) (fun T => outside_span n fixed T -> e <= excess v y T)
    (fun T => outside_span n fixed T /\ excess v y T < e)) as [All|(T & _ & Out & Low)].
  { intros T HT. unfold outside_span.
    destruct (in_span_or_not n fixed (is_in T)), (Rle_lt_dec e (excess v y T)); tauto. }
  - left. repeat split; try easy. intros T Out. apply All; [apply Out | easy].
  - right. apply (falls_short _ _ _ _ e T); [| |easy | specialize (Level T Out); lra].
    + intros U HU%proper_is_coalition.
      destruct (in_span_or_not n fixed (is_in U)); [left | right; now apply Level].
      unfold excess. f_equal. eauto using span_settles, fixed_are_coalitions.
    + apply (outside_is_proper n fixed); [apply (everyone_is_fixed _ _ _ Run) | easy].
Qed.

(** * The invariant *)

(* Some points reach the level e, and each beats every rival that breaks an equation. *)
Definition keeps_the_best fixed c e := (exists x, feasible_m fixed c x e) /\
  forall x y, feasible_m fixed c x e -> allowed y -> pays_fixed fixed c y \/ is_worse y x.

Lemma start_keeps_the_best : (exists x, allowed x) -> exists e, keeps_the_best [range n] v e.
Proof.
  intros [x [E Floors]%allowed_by_rows].
  destruct (least_exists (coalitions n) (excess v x)) as (T & _ & Least).
  { intros Empty. pose proof (everyone_coalition n) as Everyone. now rewrite Empty in Everyone. }
  exists (excess v x T). split.
  - exists x. repeat split; [now intros U [<-|[]] | easy |]. intros U []. auto.
  - intros z y _ [Y _]%allowed_by_rows. left. now intros U [<-|[]].
Qed.

(* The level never falls, so a point that reaches it was an optimum of each earlier round. *)
Lemma run_keeps_the_best k fixed c :
  (exists x, allowed x) -> after_rounds k fixed c -> exists e, keeps_the_best fixed c e.
Proof.
  intros Start Run. pose proof (fixed_are_coalitions _ _ _ Run) as Coalitions.
  induction Run as [|k fixed c x e mu kappa lambda added Run IH X D Support].
  { now apply start_keeps_the_best. }
  pose proof (fixed_are_coalitions _ _ _ Run) as Before.
  destruct (IH Before) as (last & [start Rises%X] & Beats). exists e. split.
  { exists x. apply (optimum_stays_feasible fixed c), X. }
  intros z y Z%(feasible_before fixed c) Y; [|easy | apply X].
  destruct (Beats z y) as [Pays|]; [|easy | |now right].
  { destruct Z as (? & ? & Level). repeat split; try easy. intros T Out%Level. lra. }
  destruct (feasible_or_worse k fixed c z y e Run Z Y Pays) as [Optimal|]; [left | now right].
  intros T [New|Old]%in_app_or.
  - now apply (supported_is_settled pre n v fixed c Before x y e mu kappa lambda added).
  - rewrite Pays by easy. symmetry. now apply X.
Qed.

Hypothesis Start : exists x, allowed x.

Lemma run_goes_on k fixed c :
  after_rounds k fixed c -> full_rank n fixed \/ has_a_round pre n v fixed c.
Proof.
  intros Run. destruct (full_rank_or_outside n fixed) as [|[T Out]]; [now left | right].
  destruct (run_keeps_the_best _ _ _ Start Run) as (e & [x X] & _).
  destruct (everyone_is_fixed _ _ _ Run). eauto using round_exists, fixed_are_coalitions.
Qed.

(* At full rank only one point keeps the equations, so it beats every rival. *)
Lemma run_ends_at_the_best k fixed c : after_rounds k fixed c -> full_rank n fixed ->
  exactly_one n (pays_fixed fixed c) /\
  forall x, pays_fixed fixed c x -> best n (proper_coalitions n) v allowed x.
Proof.
  intros Run Full.
  destruct (run_keeps_the_best _ _ _ Start Run) as (e & (z & Z & Floors & _) & Beats).
  pose proof (fun x y => full_rank_settles n fixed c x y (fixed_are_coalitions _ _ _ Run) Full)
    as Unique.
  split; [exists z; auto|]. intros x Pays.
  assert (X : feasible_m fixed c x e).
  { repeat split; [easy | | intros T [HT []]; auto]. intros T HT. unfold excess.
    rewrite (sum_same n T x z); [now apply Floors | now apply (floors_are_coalitions pre) | auto]. }
  split.
  - apply allowed_by_rows. split; [|apply X]. unfold efficient.
    destruct (everyone_is_fixed _ _ _ Run) as [Everyone <-]. auto.
  - intros y Y. destruct (Beats x y X Y); auto.
Qed.

(* Rounds can be made one after another, and they run out. *)
Lemma some_run_ends : exists k fixed c, after_rounds k fixed c /\ full_rank n fixed.
Proof.
  assert (Long : forall length, exists k fixed c,
    after_rounds k fixed c /\ (full_rank n fixed \/ k = length)).
  { induction length as [|length (k & fixed & c & Run & [Full| ->])];
      [eauto 6 using No_round | eauto 6 |].
    destruct (run_goes_on _ _ _ Run) as [|(x & e & mu & kappa & lambda & added & X & D & Support)];
      [eauto 6|].
    exists (S length), (added ++ fixed), (fun T => sum T x). eauto using Next_round. }
  destruct (Long (S n)) as (k & fixed & c & Run & [Full| ->]); [eauto|].
  apply few_rounds in Run. lia.
Qed.
End Run.

Theorem lemma_4 : Lemma_4.
Proof.
  intros pre n v Start k fixed c Run.
  split; [eauto using few_rounds|]. split; [eauto using run_goes_on|]. intros Full.
  destruct (run_ends_at_the_best pre n v Start k fixed c Run Full) as [One Best].
  split; [easy|]. intros x X%Best. destruct pre; [|easy].
  split; [easy|]. intros [y Core]. now apply (nucleolus_is_prenucleolus n v y).
Qed.
