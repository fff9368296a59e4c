(* With capacities, the nucleolus decides PARTITION in one market (docs/paper.md). *)
From ExactPDG Require Export Existence.

Lemma real_list_sum (a : nat -> nat) l : INR (list_sum (map a l)) = sum l (fun i => INR (a i)).
Proof. induction l; simpl; [easy | now rewrite plus_INR, IHl]. Qed.

Lemma sum_both_halves k p f :
  sum (among k p) f + sum (among k (fun i => negb (p i))) f = sum (range k) f.
Proof. rewrite !sum_among, <- sum_plus. apply sum_ext. intros i _. destruct (p i); simpl; lra. Qed.

Section Instance.
Variables (k : nat) (a : nat -> nat) (B : nat) (v : list nat -> R).
Let n := (k + 2)%nat.
Hypothesis Positive : forall i, In i (range k) -> (0 < a i)%nat.
Hypothesis Total : list_sum (map a (range k)) = (2 * B)%nat.
Hypothesis V : values n (partition_game k a B) v.

Let size p := sum (among k p) (fun i => INR (a i)).

Lemma whole_size : sum (range k) (fun i => INR (a i)) = 2 * INR B.
Proof. rewrite <- real_list_sum, Total, mult_INR. simpl. lra. Qed.

Lemma size_range p : 0 <= size p <= 2 * INR B.
Proof. rewrite <- whole_size.
split; [apply sum_nonneg | apply sum_among_le]; intros; apply pos_INR. Qed.

(* Sums over a coalition of what is one function on the consumers, and a number for P and for M. *)
Lemma sum_by_role p f (first second : R) :
  sum (among n p) (fun i => if i <? k then f i else if i =? k then first else second) =
  sum (among k p) f + one_if (p k) * first + one_if (p (S k)) * second.
Proof.
  unfold n. rewrite sum_two_more. destruct (two_more k) as (-> & -> & -> & ->). do 2 f_equal.
  apply sum_ext. now intros i [->%below_k _]%in_among.
Qed.

(* P serves what it can, and M the rest. *)
Lemma partition_value p : v (among n p) =
  let by_p := one_if (p k) * Rmin (INR B) (size p) in 2 * by_p + one_if (p (S k)) * (size p - by_p).
Proof.
  apply (is_lub_u _ _ _ (V _ (among_coalition n p))). pose proof (size_range p).
  pose proof (pos_INR B).
  destruct (two_more k) as (K1 & K2 & K3 & K4).
  assert (Demand : sum (among n p) (fun i => if i <? k then INR (a i) else 0) = size p).
  { pose proof (sum_by_role p (fun i => INR (a i)) 0 0) as E. fold (size p) in E.
    rewrite (sum_ext _ _ (fun i => if i <? k then INR (a i) else 0)) in E; [lra|].
    intros i _. now destruct (i <? k), (i =? k). }
  assert (Profit : forall y : nat -> nat -> R, sum (among n p) (fun i => sum (range 1)
      (fun j => (if i <? k then 0 else if i =? k then 2 else 1) * y i j))
    = 2 * one_if (p k) * y k O + one_if (p (S k)) * y (S k) O).
  { intros y. unfold n. rewrite sum_two_more, K1, K2, K3, K4, sum_zero; [simpl; lra|].
    intros i [->%below_k _]%in_among. simpl. lra. }
  split.
  - intros z (y & Pos & Sold & Made & ->). specialize (Sold O (in_eq _ _)).
    rewrite Demand in Sold. rewrite Profit. unfold n in Sold. rewrite sum_two_more in Sold.
    assert (0 <= sum (among k p) (fun i => y i O)).
    { apply sum_nonneg. intros i []%in_among. apply Pos; [|now left].
      apply in_among. split; [apply in_two_more|]; auto. }
    assert (Member : forall i, i = k \/ i = S k -> p i = true -> In i (among n p)).
    { intros. apply in_among. split; [apply in_two_more|]; auto. }
    pose proof (fun P => Made k _ (Member k (or_introl eq_refl) P) eq_refl) as Most.
    pose proof (fun P => Pos (S k) O (Member _ (or_intror eq_refl) P) (in_eq _ _)) as Some.
    rewrite K1, K3 in Most. unfold Rmin.
    destruct (p k), (p (S k)), Rle_dec; try specialize (Most eq_refl);
      try specialize (Some eq_refl);
      simpl in *; lra.
  - intros b Upper. apply Upper. set (by_p := one_if (p k) * Rmin (INR B) (size p)).
    assert (0 <= by_p <= INR B /\ by_p <= size p /\ one_if (p k) * by_p = by_p)
      by (unfold by_p, Rmin; destruct (p k), Rle_dec; simpl; lra).
    exists (fun i _ => if i <? k then 0 else if i =? k then by_p else size p - by_p). repeat split.
    + intros i j _ _. destruct (i <? k), (i =? k); lra.
    + intros j _. rewrite Demand, (sum_by_role p (fun _ => 0)), sum_zero by easy.
      destruct (p (S k)); simpl; lra.
    + intros i q _ [= <-]. pose proof (pos_INR (a i)). simpl. destruct (i <? k), (i =? k); lra.
    + rewrite Profit, K1, K2, K3, K4. cbv zeta. fold by_p. lra.
Qed.

Lemma partition_efficient y : efficient n v y <-> sum (range k) y + y k + y (S k) = 3 * INR B.
Proof.
  unfold efficient. rewrite <- (among_everyone n (fun _ => true)), partition_value by easy.
  unfold n, size. rewrite sum_two_more, among_everyone, whole_size by easy. pose proof (pos_INR B).
  rewrite Rmin_left by lra. simpl. lra.
Qed.

Lemma halves_pay_nothing x p : in_core n v x -> size p = INR B -> x (S k) = 0.
Proof.
  intros [E%partition_efficient C] Half. pose proof (pos_INR B).
  assert (Gets : forall q P M, let by_p := one_if P * Rmin (INR B) (size q) in
    2 * by_p + one_if M * (size q - by_p) <= sum (among k q) x + one_if P * x k + one_if M * x
      (S k)).
  { intros q P M. specialize (C _ (among_coalition n (with_two k q P M))).
    rewrite partition_value in C. unfold n, size in C. rewrite sum_two_more in C.
    destruct (with_two_parts k q P M) as (Same & First & Second).
    now rewrite Same, First, Second in C. }
  assert (Other : size (fun i => negb (p i)) = INR B).
  { pose proof (sum_both_halves k p (fun i => INR (a i))) as Both. rewrite whole_size in Both.
    unfold size in *. lra. }
  pose proof (sum_both_halves k p x) as Both.
  pose proof (Gets p true false) as WithP. pose proof (Gets p false true) as WithM.
  pose proof (Gets (fun i => negb (p i)) true false) as OthersWithP.
  pose proof (Gets (fun i => negb (p i)) true true) as OthersWithBoth.
  pose proof (Gets (fun i => negb (p i)) false true) as OthersWithM.
  pose proof (Gets (fun _ => true) false true) as AllButP.
  rewrite Half, Other, Rmin_left in * by lra. unfold size in AllButP.
  rewrite among_everyone, whole_size in AllButP by easy. simpl in *. lra.
Qed.

(* Owen's point, after the first consumer pays M one unit. *)
Lemma otherwise_m_can_gain : (forall p, list_sum (map a (among k p)) <> B) ->
  exists c, in_core n v c /\ c (S k) = 1.
Proof.
  intros Never. assert (First : In O (range k)).
  { apply in_range. destruct k; [|lia]. destruct (Never (fun _ => true)). simpl in *. lia. }
  set (own := fun i => INR (a i) - if i =? 0 then 1 else 0).
  assert (Own : forall p, sum (among k p) own = size p - one_if (p O)).
  { intros p. unfold own. now rewrite sum_minus, sum_among_single. }
  exists (fun i => if i <? k then own i else if i =? k then INR B else 1).
  destruct (two_more k) as (K1 & K2 & K3 & K4). split; [split | now rewrite K2, K4].
  - apply partition_efficient. rewrite K1, K2, K3, K4, (sum_ext _ _ own) by now intros i ->%below_k.
    specialize (Own (fun _ => true)). unfold size in Own.
    rewrite among_everyone, whole_size in Own by easy. simpl in Own. lra.
  - intros T [p ->]%coalition_is_among. rewrite partition_value, sum_by_role, Own.
    assert (Apart : size p + 1 <= INR B \/ INR B + 1 <= size p).
    { unfold size. rewrite <- real_list_sum, <- !S_INR. specialize (Never p).
      destruct (Nat.lt_ge_cases (list_sum (map a (among k p))) B); [left | right]; apply le_INR;
        lia. }
    assert (one_if (p O) <= size p).
    { destruct (p O) eqn:P; [|apply size_range]. apply Rle_trans with (INR (a O)).
      - now apply (le_INR 1), Positive.
      - apply (term_le_sum _ (fun i => INR (a i))); [intros; apply pos_INR | now apply in_among]. }
    unfold Rmin. destruct (p O), (p k), (p (S k)), Rle_dec; simpl in *; lra.
Qed.

Lemma partition_well_formed : well_formed n (partition_game k a B).
Proof.
  intros i _. pose proof (pos_INR (a i)). pose proof (pos_INR B).
  split; [intros | intros c [= <-]]; destruct (i <? k), (i =? k); lra.
Qed.

Lemma partition_decides x :
  nucleolus n v x -> x (S k) = 0 <-> exists p, list_sum (map a (among k p)) = B.
Proof.
  intros N. split.
  - intros Nothing.
    destruct (all_or_some (coalitions k) (fun T => list_sum (map a T) <> B)
      (fun T => list_sum (map a T) = B)) as [Never|(T & [p ->]%coalition_is_among & Half)];
      [intros; lia | exfalso | now exists p].
    destruct otherwise_m_can_gain as (c & C & One); [auto using among_coalition|].
    set (M := with_two k (fun _ => false) false true).
    destruct (with_two_parts k (fun _ => false) false true) as (Same & First & Second).
    assert (Excess : forall y, excess v y (among n M) = y (S k)).
    { intros y. unfold excess. rewrite partition_value. unfold n, size, M.
      rewrite sum_two_more, Same, First, Second, among_nobody by easy. simpl. lra. }
    pose proof (nucleolus_is_inside n v c x (among n M) C N) as Inside. rewrite !Excess in Inside.
    enough (0 < x (S k)) by lra. apply Inside; [|lra].
    apply (among_proper _ _ (S k) k); try easy; apply in_two_more; auto.
  - intros [p Half]. apply (halves_pay_nothing x p); [|unfold size;
      now rewrite <- real_list_sum, Half].
    now apply (core_membership n (partition_game k a B) v I partition_well_formed).
Qed.
End Instance.

Theorem partition_nucleolus : Partition_nucleolus.
Proof.
  intros k a B v Positive Total V. split; [|now apply partition_decides].
  now apply (core_membership _ (partition_game k a B) v I (partition_well_formed k a B)).
Qed.
