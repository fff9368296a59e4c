(* The core: Lemma 2 (Owen's point), and the nucleolus as a member. *)
From ExactPDG Require Export Lexicographic Duality.

Lemma sum_same n S x y : In S (coalitions n) -> same n x y -> sum S x = sum S y.
Proof. intros HS E. apply sum_ext. eauto using coalition_players. Qed.

Lemma core_is_rational n v x : in_core n v x -> imputation n v x.
Proof. intros [E C]. split; [easy|]. intros i Hi%single_coalition%C. simpl in Hi. lra. Qed.

Lemma core_or_worse n v c y : in_core n v c -> efficient n v y ->
  in_core n v y \/ lex_less (theta (proper_coalitions n) v y) (theta (proper_coalitions n) v c).
Proof.
  intros [_ C] E.
  destruct (all_or_some (proper_coalitions n) (fun S => v S <= sum S y) (fun S => sum S y < v S))
    as [All|(T & HT & Low)].
  { intros. lra. }
  - left. split; [easy|]. intros S HS.
    destruct (coalition_cases n S HS) as [->|[->|]]; [apply (C _ HS) | now right | auto].
  - right. pose proof (C T (proper_is_coalition n T HT)).
    apply (falls_short _ _ _ _ 0 T); unfold excess; try (easy || lra).
    intros S HS%proper_is_coalition%C. lra.
Qed.

Lemma best_in_core n v (allowed : _ -> Prop) c x :
  in_core n v c -> allowed c -> efficient n v x -> best n (proper_coalitions n) v allowed x ->
    in_core n v x.
Proof.
  intros C A E [_ Best]. destruct (core_or_worse n v c x C E) as [|Worse]; [easy|].
  destruct (Best c A) as [Same|[]%lex_less_asymmetric]; [|easy].
  split; [easy|]. intros S HS. rewrite <- (sum_same n S c x HS Same). now apply C.
Qed.

(* Where the core is not empty, the nucleolus is in it, and is the prenucleolus. *)
Lemma nucleolus_in_core n v c x : in_core n v c -> nucleolus n v x -> in_core n v x.
Proof. intros C N. apply (best_in_core n v _ c x C (core_is_rational n v c C)); apply N. Qed.

Lemma nucleolus_is_prenucleolus n v c x : in_core n v c -> nucleolus n v x <-> prenucleolus n v x.
Proof.
  intros C. split; intros N.
  - split; [apply N|]. intros y E.
    destruct (core_or_worse n v x y (nucleolus_in_core n v c x C N) E) as [?%core_is_rational|];
      [now apply N | auto].
  - split; [|intros y []; now apply N].
    apply core_is_rational, (best_in_core n v _ c x C (proj1 C)); apply N.
Qed.

Lemma nucleolus_same n v x y : same n x y -> nucleolus n v y -> nucleolus n v x.
Proof.
  intros E [[Total Rational] Best].
  assert (Theta : theta (proper_coalitions n) v x = theta (proper_coalitions n) v y).
  { unfold theta, excess. f_equal. apply map_ext_in. intros S HS%proper_is_coalition.
    now rewrite (sum_same n S x y). }
  split; [split|].
  - unfold efficient. now rewrite (sum_ext _ _ _ E).
  - intros i Hi. rewrite E; auto.
  - intros z [Same|Worse]%Best; [left | right; now rewrite Theta]. intros i Hi. rewrite E; auto.
Qed.

(* A coalition that some core point pays more than its value gets more from the nucleolus too. *)
Lemma nucleolus_is_inside n v c x T : in_core n v c -> nucleolus n v x ->
  In T (proper_coalitions n) -> 0 < excess v c T -> 0 < excess v x T.
Proof.
  intros C N HT Gain. pose proof (nucleolus_in_core n v c x C N) as X.
  apply Rnot_le_lt. intros Tight. set (z := fun i => (x i + c i) * / 2).
  assert (Half : forall S, sum S z = (sum S x + sum S c) * / 2).
  { intros. unfold z. now rewrite sum_scale_r, sum_plus. }
  assert (Z : in_core n v z).
  { destruct C as [? C], X as [? X]. unfold in_core, efficient in *. split; [rewrite Half; lra|].
    intros S HS. rewrite Half. specialize (C S HS). specialize (X S HS). lra. }
  assert (Gap : forall l, exists e, 0 < e /\
    forall S, In S l -> excess v z S <= 0 \/ e <= excess v z S).
  { induction l as [|U l (e & Pos & IH)]; [exists 1; split; [lra | easy]|].
    destruct (Rle_dec (excess v z U) 0); [exists e | exists (Rmin e (excess v z U))].
    - split; [easy|]. intros S [<-|]; auto.
    - split; [apply Rmin_pos; lra|]. pose proof (Rmin_l e (excess v z U)).
      intros S [<-|?%IH]; [right; apply Rmin_r | lra]. }
  destruct (Gap (proper_coalitions n)) as (e & Pos & Apart).
  pose proof (proper_is_coalition n T HT) as Coalition. pose proof (proj2 X T Coalition).
  destruct (proj2 N z (core_is_rational _ _ _ Z)) as [Same|[]%lex_less_asymmetric].
  - apply (sum_same n T _ _ Coalition) in Same. rewrite Half in Same. unfold excess in *. lra.
  - apply (falls_short _ _ _ _ e T); [|easy | lra | unfold excess in *; rewrite Half; lra].
    intros S HS. specialize (Apart S HS). apply proper_is_coalition in HS.
    pose proof (proj2 X S HS). pose proof (proj2 C S HS). unfold excess in *. rewrite Half in *.
    lra.
Qed.

(** * Lemma 2 *)

Lemma owen_point n rs ps uses price owns v p :
  values n (Linear rs ps uses price owns) v -> dual_feasible rs ps uses price p ->
  forall S, In S (coalitions n) -> v S <= sum S (worth rs owns p).
Proof. intros V F S HS. apply (V S HS). intros z. now apply weak_duality. Qed.

Lemma owen_prices_exist n rs ps uses price owns v :
  well_formed n (Linear rs ps uses price owns) -> values n (Linear rs ps uses price owns) v ->
  exists p, dual_feasible rs ps uses price p /\ in_core n v (worth rs owns p).
Proof.
  intros W V. destruct (strong_duality rs ps uses price owns (range n) (v (range n)))
    as (p & F & Tight).
  { intros. apply sum_nonneg. auto. } { apply V, everyone_coalition. }
  pose proof (owen_point _ _ _ _ _ _ _ _ V F) as C. exists p.
  repeat (split; [easy || now apply Rle_antisym, C, everyone_coalition|]). easy.
Qed.

Section Dual.
Variables (n m : nat) (profit demand : nat -> nat -> R) (capacity : nat -> option R).
Let g := Markets m profit demand capacity.
Hypothesis W : well_formed n g.

Notation feasible_d := (feasible_d n m profit).
Notation gamma := (gamma n m demand capacity).
Notation optimal_d := (optimal_d n m profit demand capacity).

Lemma owen_form_well_formed : well_formed n (owen_form n m profit demand capacity).
Proof.
  intros i r Hi Hr%in_range. unfold stock, limit. destruct (Nat.ltb_spec r n).
  - destruct (i =? r); [|lra]. destruct (capacity i) eqn:C; [now apply (W i)|].
    apply Rplus_le_le_0_compat; [|lra]. do 2 (apply sum_nonneg; intros). now apply W.
  - apply W, in_range; [easy | lia].
Qed.

(* One price vector p of Owen's program is the pair (ω, β). *)
Lemma same_prices p omega beta : same n p omega -> same m (fun j => p (n + j)%nat) beta ->
  (dual_feasible (n + m) (n * m) (recipe n m) (unit_profit m profit) p <-> feasible_d omega beta) /\
  same n (worth (n + m) (stock n m demand capacity) p) (gamma omega beta).
Proof.
  intros O B.
  assert (Column : forall i j, In i (range n) -> In j (range m) ->
    unit_profit m profit (i * m + j) = profit i j /\
    sum (range (n + m)) (fun r => p r * recipe n m r (i * m + j)) = omega i + beta j).
  { intros i j Hi Hj. unfold unit_profit, recipe. destruct (product_parts m i j Hj) as [-> ->].
    split; [easy|].
    rewrite sum_range_add, <- (sum_single n i omega Hi), <- (sum_single m j beta Hj).
    f_equal; apply sum_ext; intros r Hr.
    - rewrite (O r Hr), (proj2 (Nat.ltb_lt r n)), Nat.eqb_sym by now apply in_range.
      destruct (r =? i); lra.
    - rewrite (B r Hr), (proj2 (Nat.ltb_ge (n + r) n)), Nat.eqb_sym by lia.
      replace (n + r - n)%nat with r by lia. destruct (r =? j); lra. }
  split; [split|].
  - intros [Pos Covers]. repeat split.
    + intros i Hi. rewrite <- (O i Hi). apply Pos. rewrite in_range in *. lia.
    + intros j Hj. rewrite <- (B j Hj). apply Pos. rewrite in_range in *. lia.
    + intros i j Hi Hj. destruct (Column i j Hi Hj) as [<- <-]. apply Covers. rewrite in_range in *.
      nia.
  - intros (Omega & Beta & Covers). split.
    + intros r Hr%in_range. destruct (Nat.lt_ge_cases r n) as [Hi%in_range|]; [rewrite O; auto|].
      replace r with (n + (r - n))%nat by lia. rewrite B; [apply Beta|]; apply in_range; lia.
    + intros k (i & j & Hi & Hj & ->)%product_splits. destruct (Column i j Hi Hj) as [-> ->]. auto.
  - intros i Hi. unfold worth, Paper.gamma. rewrite sum_range_add.
    rewrite <- (sum_single n i (fun r => limit n m demand capacity r * omega r) Hi).
    f_equal; apply sum_ext; intros r Hr.
    + unfold stock. rewrite (O r Hr), (proj2 (Nat.ltb_lt r n)), Nat.eqb_sym by now apply in_range.
      destruct (Nat.eqb_spec r i) as [->|]; lra.
    + now rewrite market_stock, (B r Hr).
Qed.

Lemma markets_have_values : exists v, values n g v.
Proof. apply values_exist; [easy|]. intros S _. eexists. intros z. apply earns_at_most. Qed.

Lemma gamma_bounds omega beta S z :
  feasible_d omega beta -> In S (coalitions n) -> earns g S z -> z <= sum S (gamma omega beta).
Proof.
  intros F HS E.
  destruct (same_prices (fun r => if r <? n then omega r else beta (r - n)%nat) omega beta)
    as [P Same].
  - now intros i ->%in_range%Nat.ltb_lt.
  - intros j _. rewrite (proj2 (Nat.ltb_ge (n + j) n)) by lia. f_equal. lia.
  - rewrite <- (sum_same n S _ _ HS Same). destruct (coalition_is_among n S HS) as [p ->].
    eapply weak_duality; [now apply P | now apply into_owen_form].
Qed.

Lemma gamma_covers v omega beta S :
  values n g v -> feasible_d omega beta -> In S (coalitions n) -> v S <= sum S (gamma omega beta).
Proof. intros V F HS. apply (V S HS). intros z. now apply gamma_bounds. Qed.

Lemma tight_is_optimal v omega beta :
  values n g v -> feasible_d omega beta -> efficient n v (gamma omega beta) -> optimal_d omega beta.
Proof.
  intros V F E. split; [easy|]. intros o b Fo. rewrite E.
  auto using gamma_covers, everyone_coalition.
Qed.

Theorem lemma_2 v : values n g v ->
  (exists omega beta, optimal_d omega beta) /\
  forall omega beta, optimal_d omega beta -> in_core n v (gamma omega beta).
Proof.
  intros V. destruct (owen_prices_exist _ _ _ _ _ _ v owen_form_well_formed) as (p & F & E & _);
    [now apply lemma_1|].
  destruct (same_prices p p (fun j => p (n + j)%nat)) as [P Same]; try easy. apply P in F.
  unfold efficient in E. rewrite (sum_ext _ _ _ Same) in E. split; [eauto using tight_is_optimal|].
  intros omega beta [Fo Least]. split; [|auto using gamma_covers].
  apply Rle_antisym; [rewrite <- E|]; auto using gamma_covers, everyone_coalition.
Qed.
End Dual.

(* Without capacities, ω = 0 and β_j = α^N_j is optimal. With no demand, other β_j are too. *)
Theorem lemma_2_uncapacitated n m profit demand :
  well_formed n (Markets m profit demand (fun _ => None)) ->
  optimal_d n m profit demand (fun _ => None) (fun _ => 0)
    (fun j => top (range n) (fun i => profit i j)).
Proof.
  intros W. apply (tight_is_optimal _ _ _ _ _ W _ _ _ (equation_3 _ _ _ _ W)).
  - repeat split; intros; [lra | apply top_nonneg |]. rewrite Rplus_0_l.
    now apply (top_ge _ (fun i => profit i j)).
  - unfold efficient, gamma. rewrite sum_plus, sum_zero, Rplus_0_l, sum_swap by (intros; lra).
    apply sum_ext. intros. apply sum_scale.
Qed.

(** * The core of a production game *)

Lemma core_not_empty n g v :
  is_production g -> well_formed n g -> values n g v -> exists c, in_core n v c.
Proof.
  destruct g; try easy; intros _ W V.
  - destruct (lemma_2 _ _ _ _ _ W v V) as [(omega & beta & Best) C]. eauto.
  - destruct (owen_prices_exist _ _ _ _ _ _ _ W V) as (p & _ & C). eauto.
Qed.
