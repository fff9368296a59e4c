(* Lemma 3: when the core of an uncapacitated game is one point. *)
From ExactPDG Require Export Core.

Section Uncapacitated.
Variables (n m : nat) (profit demand : nat -> nat -> R).
Let g := Markets m profit demand (fun _ => None).
Hypothesis W : well_formed n g.
Let alpha S j := top S (fun i => profit i j).

Notation leader_alone_buys := (leader_alone_buys n profit demand).

Section SomeMarkets.
Variables (markets : list nat) (v : list nat -> R).
Hypothesis Markets : incl markets (range m).
Hypothesis V : forall S, In S (coalitions n) -> v S = sum markets (market_value profit demand S).
Let owen i := sum markets (fun j => alpha (range n) j * demand i j).
Let spare S j := (alpha (range n) j - alpha S j) * sum S (fun i => demand i j).

Lemma owen_excess S : In S (coalitions n) -> sum S owen - v S = sum markets (spare S).
Proof.
  intros ->%V. unfold owen. rewrite sum_swap, <- sum_minus. apply sum_ext. intros j _.
  rewrite sum_scale. unfold spare, market_value, alpha. ring.
Qed.

Lemma alpha_rises S j : In S (coalitions n) -> alpha S j <= alpha (range n) j.
Proof. intros HS. apply top_monotone. intros i. now apply coalition_players. Qed.

Lemma demand_nonneg S j :
  In S (coalitions n) -> In j markets -> forall i, In i S -> 0 <= demand i j.
Proof. intros. apply W; eauto using coalition_players. Qed.

Lemma spare_nonneg S : In S (coalitions n) -> forall j, In j markets -> 0 <= spare S j.
Proof.
  intros HS j Hj. pose proof (alpha_rises S j HS). apply Rmult_le_pos; [lra|].
  now apply sum_nonneg, demand_nonneg.
Qed.

Lemma owen_in_core : in_core n v owen.
Proof.
  split.
  - pose proof (owen_excess _ (everyone_coalition n)) as E. unfold efficient.
    rewrite (sum_zero markets) in E; [lra|]. intros. unfold spare. ring.
  - intros S HS. pose proof (owen_excess S HS). pose proof (sum_nonneg _ _ (spare_nonneg S HS)).
    lra.
Qed.

Lemma singleton_if : (forall j, In j markets -> leader_alone_buys j) -> core_is_singleton n v.
Proof.
  intros H. exists owen. split; [apply owen_in_core|]. intros y [E C].
  destruct owen_in_core as [Eo _].
  unfold efficient in *. refine (sum_tight _ _ _ _ _); [|lra]. intros i Hi.
  specialize (C (all_but n i) (among_coalition n _)).
  pose proof (owen_excess (all_but n i) (among_coalition n _)) as X.
  rewrite sum_all_but in C, X by easy. rewrite (sum_zero markets) in X; [lra|].
  intros j Hj. unfold spare. rewrite <- sum_scale. apply sum_zero.
  intros k [Hk Other%negb_true_iff%Nat.eqb_neq]%in_among. specialize (H j Hj i k Hi Hk Other).
  unfold alpha. lra.
Qed.

(* k can pay i the amount in condition (iii) without leaving the core. *)
Lemma singleton_only_if j : In j markets -> core_is_singleton n v -> leader_alone_buys j.
Proof.
  intros Hj (x & _ & Only) i k Hi Hk Other.
  fold (alpha (range n) j) (alpha (all_but n i) j). set (t := demand k j * _).
  pose proof (alpha_rises (all_but n i) j (among_coalition n _)) as Lead.
  assert (D : 0 <= demand k j) by (apply W; auto). assert (0 <= t) by (apply Rmult_le_pos; lra).
  set (moved := fun l => owen l + (if l =? i then t else 0) - (if l =? k then t else 0)).
  assert (M : forall p, sum (among n p) moved = sum (among n p) owen + (if p i then t else 0)
    - (if p k then t else 0)).
  { intros. unfold moved. now rewrite sum_minus, sum_plus, !sum_among_single. }
  assert (C : in_core n v moved).
  { destruct owen_in_core as [E C]. split.
    - specialize (M (fun _ => true)). rewrite among_everyone in M by easy. unfold efficient in *.
      lra.
    - intros S HS. specialize (C S HS). destruct (coalition_is_among n S HS) as [p ->]. rewrite M.
      destruct (p i) eqn:Pi, (p k) eqn:Pk; try lra. pose proof (owen_excess _ HS).
      pose proof (term_le_sum _ _ j (spare_nonneg _ HS) Hj).
      enough (t <= spare (among n p) j) by lra.
      assert (alpha (among n p) j <= alpha (all_but n i) j).
      { apply top_monotone. intros l []%in_among. apply in_among. split; [easy|].
        destruct (Nat.eqb_spec l i); [congruence | easy]. }
      pose proof (term_le_sum _ _ k (demand_nonneg _ j HS Hj)
        (proj2 (in_among n p k) (conj Hk Pk))).
      unfold t, spare. simpl in *. nra. }
  pose proof (Only _ C i Hi) as Paid. rewrite <- (Only _ owen_in_core i Hi) in Paid.
  unfold moved in Paid.
  rewrite Nat.eqb_refl in Paid. destruct (Nat.eqb_spec i k); [congruence | lra].
Qed.
End SomeMarkets.

Theorem lemma_3 v : values n g v ->
  let iii := forall j, In j (range m) -> leader_alone_buys j in
  (core_is_singleton n v <-> iii) /\
  ((forall j, In j (range m) -> core_is_singleton n (fun S => market_value profit demand S j))
    <-> iii).
Proof.
  intros V iii.
  pose proof (fun S => uncapacitated_value n m profit demand v S W V) as All.
  assert (One : forall j S, In S (coalitions n)
    -> market_value profit demand S j = sum [j] (market_value profit demand S)).
  { intros. simpl. lra. }
  repeat split.
  - intros C j Hj. now apply (singleton_only_if _ v (incl_refl _) All).
  - apply (singleton_if _ v (incl_refl _) All).
  - intros C j Hj. apply (singleton_only_if [j] _ ltac:(now intros ? [<-|[]]) (One j)); simpl; auto.
  - intros H j Hj. apply (singleton_if [j] _ ltac:(now intros ? [<-|[]]) (One j)). intros ? [<-|[]].
    auto.
Qed.
End Uncapacitated.
