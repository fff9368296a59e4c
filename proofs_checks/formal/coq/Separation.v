(* Question 1, and Lemmas 5 and 6. *)
From ExactPDG Require Export Span.

Lemma at_most_r_true a b : at_most_r a b = true <-> a <= b.
Proof. unfold at_most_r. now destruct Rle_dec. Qed.

Theorem question_1 : Question_1.
Proof.
  intros n required allowed cost fixed p Box Outside. set (M := cheapest required allowed cost).
  set (extra := fun i => one_if (p i) * cost i - one_if (M i) * cost i).
  assert (Extra : forall i, In i (range n) -> 0 <= extra i).
  { intros i [Has Only]%Box. unfold extra, M, cheapest, at_most_r.
    destruct (required i), (allowed i), (p i), Rle_dec; simpl; try lra; intuition easy. }
  assert (Total : sum (among n p) cost = sum (among n M) cost + sum (range n) extra).
  { unfold extra. rewrite sum_minus, !sum_among. lra. }
  destruct (in_span_or_not n fixed M) as [Base|].
  2: { exists M. repeat split; [now left | easy |]. pose proof (sum_nonneg _ _ Extra). lra. }
  set (flip := flipped required allowed cost).
  destruct (all_or_some (range n) (fun l => p l = M l \/ in_span n fixed (flip l))
    (fun l => p l = negb (M l) /\ ~ in_span n fixed (flip l))) as [All|(l & Hl & Differs & Out)].
  - intros l _. destruct (in_span_or_not n fixed (flip l)), (p l), (M l); auto.
  - (* p is M plus the unit vectors of the players in which they differ. *)
    set (change := fun l i => if l =? i then one_if (p l) - one_if (M l) else 0).
    destruct Outside.
    apply (spanned_combination _ _ _ (fun i => sum (range n) (fun l => change l i)) _ 1 Base).
    + apply spanned_sum. intros l Hl. unfold change. destruct (bool_dec (p l) (M l)) as [E|Differs].
      { apply spanned_zero. intros i _. rewrite E. destruct (l =? i); lra. }
      destruct (All l Hl) as [|Near]; [easy|].
      apply (spanned_combination _ _ _ _ _ (-1) Near Base). intros i _.
      unfold flip, flipped. fold M. rewrite Nat.eqb_sym.
      destruct (Nat.eqb_spec i l) as [->|]; [|lra].
      destruct (p l), (M l); simpl; easy || lra.
    + intros i Hi. unfold change.
      rewrite (sum_single n i (fun l => one_if (p l) - one_if (M l)) Hi). lra.
  - exists (flip l). repeat split; [right; apply in_map, in_among; split; [easy|] | easy |].
    + destruct (Box l Hl). unfold M, cheapest in Differs.
      destruct (required l), (allowed l), (p l); simpl in *; intuition easy.
    + pose proof (term_le_sum _ _ l Extra Hl) as One. rewrite <- (sum_single n l extra Hl) in One.
      enough (sum (among n (flip l)) cost =
              sum (among n M) cost + sum (range n) (fun i => if i =? l then extra i else 0)) by lra.
      rewrite !sum_among, <- sum_plus. apply sum_ext. intros i _. unfold flip, flipped, extra.
      fold M.
      destruct (Nat.eqb_spec i l) as [->|]; [rewrite Differs|]; lra.
Qed.

Lemma candidates_in_box n required allowed cost q :
  (forall i, required i = true -> allowed i = true) ->
  In q (candidates n required allowed cost) -> in_box n required allowed q.
Proof.
  intros Fits [<-|(l & <- & [_ [A R%negb_true_iff]%andb_prop]%in_among)%in_map_iff] i _;
    specialize (Fits i); unfold flipped, cheapest; [|destruct (Nat.eqb_spec i l) as [->|]];
    destruct (required _), (allowed _); simpl; intuition easy.
Qed.

Lemma in_index_vectors n k : forall l,
  In l (index_vectors n k) <-> length l = k /\ incl l (range n).
Proof.
  induction k as [|k IH]; intros l; simpl.
  - split; [now intros [<-|[]] | intros [->%length_zero_iff_nil _]; now left].
  - rewrite in_flat_map. split.
    + intros (rest & [<- ?]%IH & (i & <- & ?)%in_map_iff). auto using incl_cons.
    + destruct l as [|i rest]; [easy|]. intros [[= L] [? ?]%incl_cons_inv].
      exists rest. split; [now apply IH | now apply (in_map (fun l => l :: rest))].
Qed.

Lemma flat_map_length {A B} (f : A -> list B) most l :
  (forall a, length (f a) <= most)%nat -> (length (flat_map f l) <= length l * most)%nat.
Proof. intros H. induction l as [|a l IH]; simpl; [easy|]. rewrite app_length. specialize (H a).
lia. Qed.

Lemma few_tried n m profit demand x : (length (tried n m profit demand x) <= n ^ m * (n + 1))%nat.
Proof.
  etransitivity; [apply (flat_map_length _ (n + 1))|].
  - intros leaders. rewrite map_length. cbn [candidates length]. rewrite map_length, Nat.add_1_r.
    apply le_n_S. rewrite <- (range_length n) at 2. apply filter_length_le.
  - apply Nat.mul_le_mono_r. etransitivity; [apply filter_length_le|].
    induction m; simpl; [easy|]. etransitivity; [apply (flat_map_length _ n) | nia].
    intros. now rewrite map_length, range_length.
Qed.

Lemma box_excess n m profit demand v x leaders p :
  well_formed n (uncapacitated m profit demand) -> values n (uncapacitated m profit demand) v ->
  In leaders (index_vectors n m) -> in_box n (is_in leaders) (behind m profit leaders) p ->
  sum (among n p) (y_bar m profit demand x leaders) = excess v x (among n p).
Proof.
  intros W V [Length Players]%in_index_vectors Box. unfold y_bar, excess.
  rewrite sum_minus, sum_swap, (uncapacitated_value _ _ _ _ _ _ W V) by apply among_coalition.
  f_equal. apply sum_ext. intros j Hj. rewrite sum_scale. unfold market_value. f_equal.
  assert (Leads : In (nth j leaders O) leaders) by (apply nth_In; apply in_range in Hj; lia).
  symmetry. apply top_is; [apply Rmax_r | | apply Rmax_lub; [|apply top_nonneg]].
  - intros i [Hi Member%(Box i Hi)]%in_among. eapply Rle_trans; [|apply Rmax_l].
    unfold behind in Member. rewrite forallb_forall in Member. now apply at_most_r_true, Member.
  - apply (top_ge _ (fun i => profit i j)), in_among. split; [auto|].
    apply Box; [auto | now apply is_in_true].
Qed.

Lemma leaders_exist S m : S <> [] -> forall profit : nat -> nat -> R, exists leaders,
  length leaders = m /\ incl leaders S /\
  forall i j, In i S -> (j < m)%nat -> profit i j <= profit (nth j leaders O) j.
Proof.
  intros Inhabited. induction m as [|m IH]; intros profit; [now exists []|].
  destruct (IH (fun i j => profit i (Datatypes.S j))) as (rest & <- & Members & Best).
  destruct (least_exists S (fun i => - profit i O) Inhabited) as (l & Hl & Most).
  exists (l :: rest). repeat split; [now apply incl_cons|].
  intros i [|j] Hi Hj; simpl; [specialize (Most i Hi); lra | apply Best; [easy | lia]].
Qed.

Theorem lemma_6 : Lemma_6.
Proof.
  intros m n profit demand v x fixed W V. split; [apply few_tried|]. split.
  - intros q e (leaders & [Vector Fits]%filter_In & (? & [= -> <-] & Hq)%in_map_iff)%in_flat_map.
    apply box_excess; try easy. eapply candidates_in_box; [|exact Hq].
    rewrite forallb_forall in Fits. now intros i ?%is_in_true%Fits.
  - intros p Outside. destruct (leaders_exist (among n p) m) with profit
      as (leaders & Length & Members & Best).
    { intros Empty. apply Outside, spanned_zero. intros i Hi. destruct (p i) eqn:P; [|easy].
      assert (Member : In i (among n p)) by now apply in_among. now rewrite Empty in Member. }
    assert (Vector : In leaders (index_vectors n m)).
    { apply in_index_vectors. split; [easy|]. now intros i ?%Members%in_among. }
    assert (Behind : forall i, In i (among n p) -> behind m profit leaders i = true).
    { intros i Hi. apply forallb_forall. intros j ?%in_range. now apply at_most_r_true, Best. }
    assert (Box : in_box n (is_in leaders) (behind m profit leaders) p).
    { intros i Hi. split; [now intros ?%is_in_true%Members%in_among | intros;
        now apply Behind, in_among]. }
    destruct (question_1 _ _ _ (y_bar m profit demand x leaders) _ _ Box Outside) as
      (q & Hq & Out & Less).
    exists q, (sum (among n q) (y_bar m profit demand x leaders)).
    rewrite (box_excess n m profit demand v x leaders p) in Less by easy. repeat split; try easy.
    apply in_flat_map. exists leaders. split; [|apply in_map_iff; eauto].
    apply filter_In. split; [easy|]. apply forallb_forall. auto.
Qed.

Theorem lemma_5 : Lemma_5.
Proof. exact (lemma_6 1%nat). Qed.
