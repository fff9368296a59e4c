(* Lemma 7, Theorems 1 and 2. The leader, the paper's player 1, is a player with the greatest α. *)
From ExactPDG Require Export Core PrimalDual.


Section OneMarket.
Variables (n leader : nat) (profit demand : nat -> nat -> R) (v : list nat -> R).
Let g := Markets 1 profit demand (fun _ => None).
Hypothesis W : well_formed n g.
Hypothesis V : values n g v.

Theorem lemma_7 F x e S : In leader (range n) -> F leader = false ->
  feasible n v F x x e -> property_h n leader v F x e -> minimizes n leader v F x e S ->
  let mu := ratio v F x e S in let next := step n leader F x mu in
  (* (x^k, ε^k) is optimal for (M^k), *)
  (feasible n v F x next (e + mu) /\ forall y d, feasible n v F x y d -> d <= e + mu) /\
  (* the nucleolus, known so far on F, is now known on S̄, *)
  (forall nu, nucleolus n v nu -> agrees n v F x nu ->
     forall i, In i (unfixed F S) -> nu i = v (range n) - v (all_but n i) - (e + mu)) /\
  (* and the step can be taken again. *)
  feasible n v (fixing F S) next next (e + mu) /\ property_h n leader v (fixing F S) next (e + mu).
Proof.
  intros Leader Unfixed Feasible H Least mu next. split; [split|split].
  - now apply next_feasible.
  - now apply (next_optimal n leader).
  - destruct (core_not_empty n g v I W V) as [c C].
    intros nu N%(nucleolus_is_prenucleolus n v c nu C).
    now apply (step_fixes_prenucleolus n leader).
  - now apply next_goes_on.
Qed.

(* The scheme starts from Owen's point, with no player fixed and ε = 0. *)
Lemma lemma_7_starts : In leader (range n) ->
  (forall i, In i (range n) -> profit i O <= profit leader O) ->
  let x i := top (range n) (fun k => profit k O) * demand i O in
  in_core n v x /\ feasible n v (fun _ => false) x x 0 /\
    property_h n leader v (fun _ => false) x 0.
Proof.
  intros Leader Best x.
  assert (Value : forall S, In S (coalitions n) -> v S = market_value profit demand S O).
  { intros S HS. rewrite (uncapacitated_value _ _ _ _ _ _ W V HS). simpl. lra. }
  assert (Rises : forall S, In S (coalitions n) -> top S (fun k => profit k O) <= top (range n)
    (fun k => profit k O)).
  { intros S HS. apply top_monotone. intros i. now apply coalition_players. }
  assert (C : in_core n v x).
  { split; [unfold efficient; rewrite Value by apply everyone_coalition; apply sum_scale|].
    intros S HS. unfold x. rewrite sum_scale, Value by easy. apply Rmult_le_compat_r; [|auto].
    apply sum_nonneg. intros. apply W; [eauto using coalition_players | now left]. }
  split; [easy|]. split; [split; [split; [apply C | easy]|]|].
  - intros S [HS%(proj2 C) _]. unfold excess. lra.
  - intros i Hi _ Other. unfold excess, x. rewrite sum_scale, Value by apply among_coalition.
    unfold market_value.
    replace (top (range n) _) with (top (all_but n i) (fun k => profit k O)); [lra|].
    apply Rle_antisym; [apply Rises, among_coalition|].
    destruct (top_attained (range n) (fun k => profit k O)) as (l & Hl & ->);
      [now destruct (range n)|].
    apply Rmax_lub; [|apply top_nonneg].
    apply (Rle_trans _ _ _ (Best l Hl)), (top_ge _ (fun k => profit k O)), in_among.
    split; [easy|]. apply negb_true_iff, Nat.eqb_neq. auto.
Qed.
End OneMarket.

(* The nucleolus exists, and is still the best imputation when θ lists at most 2n − 1 sets. *)
Theorem theorem_2 n profit demand v : (0 < n)%nat ->
  well_formed n (Markets 1 profit demand (fun _ => None)) ->
    values n (Markets 1 profit demand (fun _ => None)) v ->
  exists family nu, (length family <= 2 * n - 1)%nat /\ incl family (coalitions n) /\
    nucleolus n v nu /\ best n family v (imputation n v) nu /\ best n family v (efficient n v) nu.
Proof.
  intros Players W V. destruct (least_exists (range n) (fun i => - profit i O))
    as (leader & Leader & Most); [now destruct n|].
  destruct (lemma_7_starts n leader profit demand v W V Leader) as (C & Feasible & H);
    [intros i ?%Most; lra|].
  destruct (steps_end n leader v Leader _ _ _ _ (le_n _) eq_refl Feasible H)
    as (sets & nu & Size & Proper & [[E _] _] & Best).
  assert (B : forall family, incl sets family -> incl family (coalitions n)
    -> best n family v (efficient n v) nu).
  { intros family ? ?. split; [easy|]. intros y Ey. now apply Best. }
  assert (N : nucleolus n v nu)
    by (apply (nucleolus_is_prenucleolus n v _ nu C), B; [easy | exact (proper_is_coalition n)]).
  assert (Family : incl (range n :: sets) (coalitions n))
    by (intros S [<-|]; auto using everyone_coalition, proper_is_coalition).
  specialize (B _ (incl_tl (range n) (incl_refl sets)) Family).
  exists (range n :: sets), nu. split; [|repeat (split; [easy|]); split; [|easy]].
  - pose proof (filter_length_le (fun _ => negb false) (range n)) as All.
    unfold free, unfixed, range in *. rewrite seq_length in All. simpl length in *. lia.
  - split; [apply N|]. intros y []. now apply B.
Qed.

Theorem theorem_1 : Theorem_1.
Proof.
  intros n leader profit demand v W V Leader Best k F x e Visits.
  destruct (theorem_2 n profit demand v) as (_ & nu & _ & _ & N & _); try easy.
  { apply in_range in Leader. lia. }
  assert (Invariant : F leader = false /\ feasible n v F x x e /\ property_h n leader v F x e /\
                      agrees n v F x nu /\ (k + free F (range n) <= n)%nat).
  { induction Visits as [|k F x e T _ (Unfixed & Feasible & H & A & Count) Least].
    - destruct (lemma_7_starts n leader profit demand v W V Leader Best) as (_ & ? & ?).
      do 3 (split; [easy|]). split; [split; [apply N | easy]|].
      rewrite <- (range_length n) at 2. apply filter_length_le.
    - destruct (lemma_7 n leader profit demand v W V F x e T) as
        ([[[En Kept] _] _] & Known & ? & ?);
        try easy.
      split; [now apply (leader_stays n leader v F x e)|]. do 2 (split; [easy|]). split.
      + split; [apply N|]. intros i Hi. destruct (F i) eqn:Fi.
        { intros _. rewrite Kept by easy. now apply A. }
        intros [|Member]%in_fixing; [congruence|]. rewrite (Known nu N A i) by now apply in_unfixed.
        assert (Other : i <> leader) by (intros ->; now apply Least).
        pose proof
          (next_h n leader v Leader F x e T Unfixed Feasible H Least i Hi Fi Other) as Tight.
        unfold excess in Tight. rewrite sum_all_but, En in Tight by easy. lra.
      + pose proof (step_counts n leader v F x e T Least). destruct Least as ([_ ?] & _). lia. }
  destruct Invariant as (Unfixed & [[E _] _] & _ & A & Count).
  pose proof (free_positive F _ _ Leader Unfixed). split; [lia|].
  destruct (minimizer_or_done n leader v Leader F x e Unfixed) as [Done|]; [right | now left].
  apply (nucleolus_same n v x nu); [|easy]. intros i Hi. symmetry.
  now apply (all_fixed n leader v F x nu).
Qed.
