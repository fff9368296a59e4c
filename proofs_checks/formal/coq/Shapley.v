(* The Shapley formula. Coalitions are grouped by their best member, as in the paper. *)
From ExactPDG Require Export Programs.

Lemma sum_range_shift r f : sum (range (S r)) f = f O + sum (range r) (fun l => f (S l)).
Proof. unfold range. simpl. now rewrite <- seq_shift, sum_map. Qed.

Lemma choose_too_many r : forall l, (r < l)%nat -> choose r l = O.
Proof. induction r; intros [|l] H; simpl; rewrite ?IHr; lia. Qed.

Lemma chances_0 n s : chances n 0 s = chance n s.
Proof. unfold chances. simpl. lra. Qed.

Lemma chances_S n r s : chances n (S r) s = chances n r s + chances n r (S s).
Proof.
  unfold chances. rewrite (sum_range_shift (S r)), (sum_range_shift r (fun l => _ * chance n
    (l + s))).
  rewrite (sum_ext (range (S r)) _ (fun l => INR (choose r l) * chance n (l + S s)
                                          + INR (choose r (S l)) * chance n (S l + s))).
  - rewrite sum_plus, (sum_range_S r (fun l => INR (choose r (S l)) * _)), (choose_too_many r
      (S r)) by lia.
    replace (choose r 0) with 1%nat by now destruct r. cbn [choose INR]. lra.
  - intros l _. cbn [choose]. rewrite plus_INR, Nat.add_succ_r. simpl. ring.
Qed.

Lemma sum_subsets h l f :
  sum (subsets (h :: l)) f = sum (subsets l) f + sum (subsets l) (fun T => f (h :: T)).
Proof. simpl. now rewrite sum_app, sum_map. Qed.

Lemma subset_members l : forall T, In T (subsets l) -> incl T l.
Proof.
  induction l as [|h l IH]; simpl; intros T; [now intros [<-|[]]|].
  intros [?%IH|(U & <- & ?%IH)%in_map_iff]%in_app_or; auto using incl_tl, incl_cons, in_eq.
Qed.

Section Counting.
Variable n : nat.

Lemma count_subsets l :
  forall s, sum (subsets l) (fun T => chance n (s + length T)) = chances n (length l) s.
Proof.
  induction l as [|h l IH]; intros s; [simpl; rewrite chances_0, Nat.add_0_r; lra|].
  rewrite sum_subsets. cbn [length]. rewrite chances_S, <- !IH. f_equal. apply sum_ext. intros.
  now rewrite Nat.add_succ_r.
Qed.

Lemma count_weighted d l : forall s,
  sum (subsets l) (fun T => chance n (s + length T) * sum T d)
    = sum l d * chances n (length l - 1) (S s).
Proof.
  induction l as [|h l IH]; intros s; [simpl; lra|]. rewrite sum_subsets, IH.
  rewrite (sum_ext (subsets l) _ (fun T => d h * chance n (S s + length T) + chance n
    (S s + length T) * sum T d))
    by (intros; cbn [length sum]; rewrite Nat.add_succ_r; simpl; ring).
  rewrite sum_plus, sum_scale, count_subsets, IH.
  destruct l; cbn [length sum Nat.sub]; rewrite ?Nat.sub_0_r, ?chances_S; ring.
Qed.
End Counting.

Lemma counts_once i : forall r h T, In T (subsets (seq h r)) ->
  sum T (fun k => one_if (k =? i)) = one_if (is_in T i).
Proof.
  induction r as [|r IH]; simpl; intros h T; [intros [<-|[]]; easy|].
  intros [?%IH|(U & <- & HU)%in_map_iff]%in_app_or; [easy|]. simpl.
  rewrite (IH _ _ HU), Nat.eqb_sym.
  destruct (Nat.eqb_spec i h) as [->|]; simpl; [|lra].
  destruct (is_in U h) eqn:Twice; [|simpl; lra].
  apply is_in_true, (subset_members _ _ HU), in_seq in Twice. lia.
Qed.

Section OneMarket.
Variables (n : nat) (alpha d : nat -> R) (i : nat).
Hypothesis Sorted : forall h l, (h <= l < n)%nat -> 0 <= alpha l <= alpha h.
Hypothesis Player : (i < n)%nat.

Let worth T := top T alpha * sum T d.
Let without := filter (fun k => negb (k =? i)).
Let term T := one_if (is_in T i) * chance n (length T) * (worth T - worth (without T)).
Let later h := alpha i * d i * chances n (n - S h) 2 + (alpha i - alpha h) *
  (d h * chances n (n - S h) 2 + sum (after n h) d * chances n (n - S h - 1) 3).

Lemma led_by h T : (h < n)%nat -> incl T (after n h) -> worth (h :: T) = alpha h * (d h + sum T d).
Proof.
  intros Hh Behind. unfold worth. f_equal. apply top_is; [apply (Sorted h h); lia | | apply Rmax_l].
  intros l [<-|?%Behind%in_seq]; [lra | apply Sorted; lia].
Qed.

Lemma joining r : forall h, (h + r = n)%nat ->
  sum (subsets (seq h r)) (fun T => chance n (1 + length T) * (alpha i * (d i + sum T d) - worth T))
  = chance n 1 * alpha i * d i + sum (seq h r) later.
Proof.
  induction r as [|r IH]; intros h Count; [unfold worth; simpl; lra|].
  cbn [seq sum]. rewrite sum_subsets, IH by lia. unfold later at 2. unfold after.
  replace (n - S h)%nat with r by lia.
  rewrite (sum_ext (subsets _) _ (fun T =>
    (alpha i * d i + (alpha i - alpha h) * d h) * chance n (2 + length T)
    + (alpha i - alpha h) * (chance n (2 + length T) * sum T d))).
  - rewrite (sum_plus (subsets _)), !(sum_scale
      (subsets _)), count_subsets, count_weighted, seq_length. ring.
  - intros T ?%subset_members. rewrite led_by; [simpl; ring | lia |].
    unfold after. now replace (n - S h)%nat with r by lia.
Qed.

Lemma sum_without T : sum (without T) d = sum T d - d i * sum T (fun k => one_if (k =? i)).
Proof.
  induction T as [|k T IH]; simpl; [lra|]. destruct (Nat.eqb_spec k i) as [->|]; simpl; lra.
Qed.

Lemma from_the_player :
  sum (subsets (i :: after n i)) term = chance n 1 * alpha i * d i + sum (after n i) later.
Proof.
  assert (Absent : forall T, In T (subsets (after n i)) -> ~ In i T).
  { intros T Behind%subset_members ?%Behind%in_seq. lia. }
  rewrite sum_subsets, sum_zero, Rplus_0_l.
  - unfold after at 2. rewrite <- joining by lia. apply sum_ext. intros T HT. unfold term.
    rewrite led_by by auto using subset_members. simpl. rewrite Nat.eqb_refl. simpl.
    replace (without T) with T; [ring|]. apply Absent in HT. unfold without.
    induction T as [|k T IH]; simpl in *; [easy|].
    destruct (Nat.eqb_spec k i); simpl; [tauto | f_equal; tauto].
  - intros T HT%Absent. unfold term.
    destruct (is_in T i) eqn:E; [now apply is_in_true in E | simpl; lra].
Qed.

Lemma from_earlier r : forall h, (h + r = i)%nat -> sum (subsets (seq h (n - h))) term =
  d i * sum (seq h r) (fun h => alpha h * chances n (n - S h - 1) 2) + sum (subsets
    (i :: after n i)) term.
Proof.
  induction r as [|r IH]; intros h Count; replace (n - h)%nat with (S (n - S h)) by lia;
    cbn [seq sum].
  { replace h with i by lia. unfold after. lra. }
  rewrite sum_subsets, IH by lia.
  rewrite (sum_ext (subsets (seq (S h) _)) _ (fun T =>
    alpha h * d i * (chance n (1 + length T) * sum T (fun k => one_if (k =? i))))).
  - rewrite sum_scale, count_weighted, seq_length.
    replace (sum (seq (S h) (n - S h)) _) with 1; [ring|].
    pose proof (sum_single n i (fun _ => 1) ltac:(now apply in_range)) as One. unfold range in One.
    replace n with (S h + (n - S h))%nat in One at 1 by lia.
    rewrite seq_app, sum_app, sum_zero in One.
    + rewrite Rplus_0_l in One. now rewrite <- One at 1.
    + intros k ?%in_seq. destruct (Nat.eqb_spec k i); [lia | easy].
  - intros T HT. pose proof (subset_members _ _ HT) as Behind. unfold term. simpl.
    destruct (Nat.eqb_spec i h), (Nat.eqb_spec h i); try lia. simpl.
    rewrite !led_by, sum_without, (counts_once i _ _ T HT); try (lia || easy).
    + destruct (is_in T i); simpl; ring.
    + now intros k [?%Behind _]%filter_In.
Qed.
End OneMarket.

Theorem shapley_formula : Shapley_formula.
Proof.
  intros n alpha d v i Sorted g W V Player%in_range.
  assert (First : chance n 1 = / INR n).
  { unfold chance. destruct n as [|m]; [lia|]. rewrite fact_simpl, mult_INR. simpl (_ - _)%nat.
    rewrite Nat.sub_0_r. change (INR (fact 0)) with 1. field. auto using INR_fact_neq_0, not_0_INR.
    }
  pose proof (from_earlier n alpha d i Sorted Player i O eq_refl) as Split.
  cbv beta in Split.
  rewrite (from_the_player n alpha d i Sorted Player) in Split.
  rewrite sum_plus, First, Nat.sub_0_r in Split.
  etransitivity; [|etransitivity; [exact Split | unfold range; lra]].
  apply sum_ext. intros T HT.
  rewrite !(uncapacitated_value _ _ _ _ _ _ W V); [simpl; f_equal; now rewrite !Rplus_0_r | | easy].
  destruct (coalition_is_among n T HT) as [p ->].
  replace (filter _ _) with (among n (fun k => p k && negb (k =? i))); [apply among_coalition|].
  unfold among. induction (range n) as [|k l IH]; simpl; [easy|].
  destruct (p k); simpl; [destruct (k =? i); simpl|]; congruence.
Qed.
