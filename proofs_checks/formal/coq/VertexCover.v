(* With many markets, the nucleolus gives the size of a least vertex cover (docs/paper.md). *)
From ExactPDG Require Export Core.

Lemma one_if_range b : 0 <= one_if b <= 1.
Proof. destruct b; simpl; lra. Qed.

Definition count k (p : nat -> bool) := sum (range k) (fun i => one_if (p i)).

Lemma count_length k p : INR (length (among k p)) = count k p.
Proof.
  rewrite <- Rmult_1_r at 1. rewrite <- sum_constant, sum_among. apply sum_ext. intros. lra.
Qed.

Lemma count_nonneg k p : 0 <= count k p.
Proof. apply sum_nonneg. intros. apply one_if_range. Qed.

Lemma count_others k p : count k (fun i => negb (p i)) = INR k - count k p.
Proof.
  rewrite <- (range_length k) at 2. rewrite <- (Rmult_1_r (INR _)), <- sum_constant.
  unfold count. rewrite <- sum_minus. apply sum_ext. intros i _. destruct (p i); simpl; lra.
Qed.

Lemma count_member k p i : In i (range k) -> p i = true -> 1 <= count k p.
Proof.
  intros Hi P. pose proof (term_le_sum _ (fun i => one_if (p i)) i
    (fun b _ => proj1 (one_if_range _)) Hi) as One. cbv beta in One. now rewrite P in One.
Qed.

Lemma count_constant k p b : (forall i, In i (range k) -> p i = b) -> count k p = INR k * one_if b.
Proof.
  intros E. rewrite <- (range_length k) at 2. rewrite <- sum_constant. apply sum_ext.
  now intros i ->%E.
Qed.

Lemma count_at_most k p : count k p <= INR k.
Proof. pose proof (count_nonneg k (fun i => negb (p i))) as H. rewrite count_others in H. lra. Qed.

Lemma sum_one k s f : In s (range k) -> sum (range k) (fun i => one_if (i =? s) * f i) = f s.
Proof.
  intros Hs. rewrite <- (sum_single k s f Hs). apply sum_ext. intros i _.
  destruct (i =? s); simpl; lra.
Qed.

Lemma count_one k s : In s (range k) -> count k (fun i => i =? s) = 1.
Proof. intros Hs. rewrite <- (sum_one k s (fun _ => 1) Hs). apply sum_ext. intros. lra. Qed.

Lemma top_of_two n p a b : In a (range n) -> In b (range n) ->
  top (among n p) (fun i => one_if ((i =? a) || (i =? b))) = one_if (p a || p b).
Proof.
  intros Ha Hb. set (f := fun i => one_if _). apply top_is; [apply one_if_range | |].
  - intros i [_ P]%in_among. unfold f.
    destruct (Nat.eqb_spec i a) as [<-|], (Nat.eqb_spec i b) as [<-|]; rewrite ?P, ?orb_true_r;
      apply one_if_range.
  - destruct (p a) eqn:Pa; [|destruct (p b) eqn:Pb; [|apply top_nonneg]].
    + eapply Rle_trans; [|apply (top_ge _ f a); now apply in_among]. unfold f.
      rewrite Nat.eqb_refl. now right.
    + eapply Rle_trans; [|apply (top_ge _ f b); now apply in_among]. unfold f.
      rewrite Nat.eqb_refl, !orb_true_r. now right.
Qed.

Section Graph.
Variables (k edges : nat) (one other : nat -> nat) (tau : nat) (v : list nat -> R).
Let n := (k + 2)%nat.
Hypothesis Graph : is_graph k edges one other.
Hypothesis Least : least_cover k edges one other tau.
Hypothesis Large : (2 <= tau)%nat.
Hypothesis V :
  values n (uncapacitated (edges + k) (graph_profit edges one other) (graph_demand k edges)) v.

Let x := graph_shares k edges tau.
Let met (p : nat -> bool) := count edges (fun j => p (one j) || p (other j)).

Lemma graph_value p : v (among n p) = one_if (p k) * met p + one_if (p (S k)) * count k p.
Proof.
  assert (Demand : forall c, In c (range n) ->
    sum (among n p) (fun i => one_if (i =? c)) = one_if (p c))
    by (intros; now apply sum_among_single).
  rewrite (fun W => uncapacitated_value _ _ _ _ v _ W V (among_coalition n p)).
  2: { intros i _. split; [intros; apply one_if_range | easy]. }
  rewrite sum_range_add. unfold met, count. rewrite <- !sum_scale.
  f_equal; apply sum_ext; intros j Hj; unfold market_value, graph_profit, graph_demand.
  - destruct (Graph j Hj) as (? & ? & _).
    rewrite (below_k _ _ Hj), Demand, top_of_two by (apply in_two_more; auto). ring.
  - rewrite (proj2 (Nat.ltb_ge (edges + j) edges)), Demand by (lia || apply in_two_more; auto).
    replace (edges + j - edges)%nat with j by lia.
    rewrite <- (orb_diag (p j)), <- (top_of_two n p j j), Rmult_comm by (apply in_two_more; auto).
    f_equal. generalize (among n p). intros l.
    induction l as [|i l IH]; simpl; [easy | now rewrite orb_diag, IH].
Qed.

(* A set becomes a cover once it takes one end of each edge that it misses. *)
Lemma nearly_covers p : INR tau <= count k p + (INR edges - met p).
Proof.
  assert (Grows : forall e, (e <= edges)%nat -> exists q, (forall i, p i = true -> q i = true) /\
    covers e one other q /\ count k q <= count k p + count e (fun j => negb (p (one j) || p
      (other j)))).
  { induction e as [|e IH]; intros Fewer; [exists p; repeat split; [easy | easy | cbn; lra]|].
    destruct IH as (q & Has & Covers & Size); [lia|].
    destruct (Graph e) as [End _]; [now apply in_range|].
    unfold count at 3. rewrite sum_range_S.
    fold (count e (fun j => negb (p (one j) || p (other j)))).
    destruct (p (one e) || p (other e)) eqn:Met; simpl.
    - exists q. repeat split; [easy | | lra]. intros j [| ->]%in_range_S; [auto|].
      rewrite orb_true_iff in *. destruct Met; auto.
    - exists (fun i => q i || (i =? one e)). repeat split; [now intros i ->%Has | |].
      + intros j [C%Covers| ->]%in_range_S; rewrite !orb_true_iff in *; [tauto|].
        auto using Nat.eqb_refl.
      + enough (count k (fun i => q i || (i =? one e)) <= count k q + count k (fun i => i =? one e))
          by (rewrite count_one in * by easy; lra).
        unfold count. rewrite <- sum_plus. apply sum_le. intros i _.
        destruct (q i), (i =? one e); simpl; lra. }
  destruct (Grows edges (le_n _)) as (q & _ & Covers%Least%le_INR & Size).
  rewrite count_length in Covers. rewrite count_others in Size. unfold met. lra.
Qed.

Lemma half_each y p :
  (forall i, In i (range k) -> y i = 1 / 2) -> sum (among k p) y = count k p / 2.
Proof.
  intros Half. rewrite sum_among. unfold count, Rdiv. rewrite <- sum_scale_r. apply sum_ext.
  intros i ->%Half. lra.
Qed.

Lemma graph_shares_are :
  (forall i, In i (range k) -> x i = 1 / 2) /\ x k = INR edges - INR tau / 4 /\
  x (S k) = INR k / 2 + INR tau / 4.
Proof.
  unfold x, graph_shares. destruct (two_more k) as (-> & -> & -> & ->).
  split; [now intros i ->%below_k | easy].
Qed.

Lemma graph_excess y p : excess v y (among n p) = sum (among k p) y
  + one_if (p k) * (y k - met p) + one_if (p (S k)) * (y (S k) - count k p).
Proof. unfold excess. rewrite graph_value. unfold n. rewrite sum_two_more. lra. Qed.

Lemma graph_efficient y : efficient n v y <-> sum (range k) y + y k + y (S k) = INR edges + INR k.
Proof.
  pose proof (graph_excess y (fun _ => true)) as E. unfold excess, met in E.
  rewrite !among_everyone, !(count_constant _ _ true) in E by easy. unfold efficient. simpl in E.
  lra.
Qed.

Lemma halves_total y : (forall i, In i (range k) -> y i = 1 / 2) -> sum (range k) y = INR k / 2.
Proof. intros Half. rewrite (sum_ext _ _ _ Half), sum_constant, range_length. lra. Qed.

Lemma with_one_customer p : p k <> p (S k) -> INR tau / 4 <= excess v x (among n p).
Proof.
  destruct graph_shares_are as (Half & C & G). rewrite graph_excess, (half_each x p Half), C, G.
  pose proof (nearly_covers p). pose proof (count_at_most k p).
  pose proof (count_at_most edges _ : met p <= _). destruct (p k), (p (S k)); simpl; easy || lra.
Qed.

Lemma at_least_half T : In T (proper_coalitions n) -> 1 / 2 <= excess v x T.
Proof.
  intros (p & i & l & -> & Hi%in_two_more & Hl%in_two_more & Pi & Pl)%proper_among.
  destruct (bool_dec (p k) (p (S k))) as [Same|?%with_one_customer].
  2: { apply le_INR in Large. simpl in Large. lra. }
  destruct graph_shares_are as (Half & C & G).
  rewrite graph_excess, (half_each x p Half), C, G, <- Same. destruct (p k) eqn:P; simpl.
  - destruct Hl as [Hl|[|]]; try congruence. pose proof (count_at_most edges _ : met p <= _).
    pose proof (count_member k (fun i => negb (p i)) l Hl ltac:(simpl; now rewrite Pl)) as One.
    rewrite count_others in One. lra.
  - destruct Hi as [Hi|[|]]; try congruence. pose proof (count_member k p i Hi Pi). lra.
Qed.

Let is_worse y := lex_less (theta (proper_coalitions n) v y) (theta (proper_coalitions n) v x).

(* {s} has excess y_s, and all the others together have 1 − y_s. *)
Lemma vertices_get_half y s : efficient n v y -> In s (range k) -> y s = 1 / 2 \/ is_worse y.
Proof.
  intros E%graph_efficient Hs. pose proof (proj1 (in_range _ _) Hs) as Vertex.
  assert (Low : forall T, In T (proper_coalitions n) -> excess v y T < 1 / 2 -> is_worse y).
  { intros T HT ?. pose proof (at_least_half T HT).
    apply (falls_short _ _ _ _ (1 / 2) T); auto using at_least_half. lra. }
  assert (C : (k =? s) = false /\ (S k =? s) = false) by (rewrite !Nat.eqb_neq; lia).
  destruct C as [C G], (Rtotal_order (y s) (1 / 2)) as [|[|]]; [right | now left | right].
  - apply (Low (among n (fun i => i =? s))).
    + apply (among_proper _ _ s k); auto using Nat.eqb_refl; apply in_two_more; auto.
    + rewrite graph_excess, C, G, sum_among, sum_one by easy. simpl. lra.
  - apply (Low (among n (fun i => negb (i =? s)))).
    + apply (among_proper _ _ k s); rewrite ?C, ?Nat.eqb_refl; auto; apply in_two_more; auto.
    + rewrite graph_excess, C, G. fold (all_but k s). unfold met.
      rewrite sum_all_but, count_others, count_one, (count_constant _ _ true); [simpl;
        lra | | easy..].
      intros j (_ & _ & ?)%Graph.
      destruct (Nat.eqb_spec (one j) s), (Nat.eqb_spec (other j) s); easy || congruence.
Qed.

(* A least cover with c, and all the vertices with g, both have excess τ/4. *)
Lemma customers_get_theirs y : efficient n v y -> (forall i, In i (range k) -> y i = 1 / 2) ->
  same n y x \/ is_worse y.
Proof.
  intros E%graph_efficient Half. rewrite (halves_total y Half) in E.
  destruct graph_shares_are as (Own & C & G).
  assert (Low : forall p b, let T := among n (with_two k p b (negb b)) in
                excess v y T < INR tau / 4 -> is_worse y).
  { intros p b T Less. destruct (with_two_parts k p b (negb b)) as (_ & First & Second).
    assert (INR tau / 4 <= excess v x T) by (apply with_one_customer; rewrite First, Second;
      now destruct b).
    apply (falls_short _ _ _ _ (INR tau / 4) T); [| |easy | lra].
    - intros U [q ->]%proper_is_coalition%coalition_is_among.
      destruct (bool_dec (q k) (q (S k))) as [Same|]; [left | right; now apply with_one_customer].
      rewrite !graph_excess, (half_each x q Own), (half_each y q Half), <- Same.
      destruct (q k); simpl; lra.
    - destruct b; [apply (among_proper _ _ k (S k)) | apply (among_proper _ _ (S k) k)];
        try easy; apply in_two_more; auto. }
  destruct (Rtotal_order (y k) (x k)) as [|[|]]; [right | left | right].
  - destruct Least as [(p & Covers & Size) _]. apply (Low p true).
    destruct (with_two_parts k p true (negb true)) as (Same & First & Second).
    rewrite graph_excess, First, Second, Same, (half_each y p Half), <- count_length, Size.
    unfold met. rewrite (count_constant edges _ true); [simpl; lra|].
    intros j Hj. destruct (Graph j Hj) as (?%below_k & ?%below_k & _). unfold with_two.
    do 2 destruct (_ <? k); auto; easy.
  - intros i [Hi|[->| ->]]%in_two_more; [now rewrite Half, Own | easy | lra].
  - apply (Low (fun _ => true) false).
    destruct (with_two_parts k (fun _ => true) false (negb false)) as (Same & First & Second).
    rewrite graph_excess, First, Second, <- count_length, Same, among_everyone by easy.
    rewrite range_length, (halves_total y Half). simpl. lra.
Qed.

Lemma graph_nucleolus : nucleolus n v x.
Proof.
  destruct graph_shares_are as (Own & C & G). split; [split|].
  - apply graph_efficient. rewrite (halves_total x Own). lra.
  - intros i Hi. enough (1 / 2 <= excess v x [i]) by (unfold excess in *; simpl in *; lra).
    apply at_least_half, filter_In. split; [now apply single_coalition|].
    apply andb_true_intro. rewrite !Nat.ltb_lt. unfold n. simpl. lia.
  - intros y [E _].
    destruct (all_or_some _ _ _ (fun s => vertices_get_half y s E)) as [Half|(_ & _ & Worse)];
      [now apply customers_get_theirs | now right].
Qed.
End Graph.

Theorem vertex_cover_nucleolus : Vertex_cover_nucleolus.
Proof. exact graph_nucleolus. Qed.
