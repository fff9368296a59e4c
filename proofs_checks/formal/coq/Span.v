(* The span of the fixed coalitions, and a basis of its complement that counts the rank. *)
From ExactPDG Require Export Optima.

Definition incidence (T : list nat) i := one_if (is_in T i).

Lemma coalitions_equal : decidable_equality (list nat).
Proof. exact (list_eq_dec Nat.eq_dec). Qed.

Lemma incidence_among n p : same n (incidence (among n p)) (fun i => one_if (p i)).
Proof.
  intros i Hi. unfold incidence. f_equal. apply eq_true_iff_eq. rewrite is_in_true, in_among. tauto.
Qed.

Lemma dot_incidence n T x : In T (coalitions n) -> dot n (incidence T) x = sum T x.
Proof.
  intros [p ->]%coalition_is_among. rewrite sum_among.
  apply dot_ext; [apply incidence_among | easy].
Qed.

(* Weighted payments to coalitions, counted player by player. *)
Lemma dot_load n family weight x : incl family (coalitions n) ->
  dot n (load family weight) x = sum family (fun T => weight T * sum T x).
Proof.
  intros Coalitions. unfold load. rewrite (dot_combination n family weight incidence).
  apply sum_ext. intros T HT. rewrite dot_incidence; auto.
Qed.

Section Span.
Variable n : nat.
Implicit Types (fixed : list (list nat)) (f : nat -> R).

Lemma spanned_zero fixed f : (forall i, In i (range n) -> f i = 0) -> spanned n fixed f.
Proof. intros Z. exists (fun _ => 0). intros i ->%Z. rewrite sum_zero; [easy | intros; lra]. Qed.

Lemma spanned_combination fixed f g h c : spanned n fixed f -> spanned n fixed g ->
  (forall i, In i (range n) -> h i = f i + c * g i) -> spanned n fixed h.
Proof.
  intros [a A] [b B] H. exists (fun T => a T + c * b T). intros i Hi.
  rewrite H, A, B, <- sum_scale, <- sum_plus by easy. apply sum_ext. intros. ring.
Qed.

Lemma spanned_sum fixed (l : list nat) (part : nat -> nat -> R) :
  (forall k, In k l -> spanned n fixed (part k)) ->
  spanned n fixed (fun i => sum l (fun k => part k i)).
Proof.
  induction l as [|k l IH]; simpl; intros Each; [now apply spanned_zero|].
  apply (spanned_combination _ (part k) (fun i => sum l (fun k => part k i)) _ 1); auto.
  intros. lra.
Qed.

Lemma spanned_member fixed T : In T fixed -> spanned n fixed (incidence T).
Proof.
  intros (w & _ & Picks)%(weight_on coalitions_equal). exists w. intros i _.
  symmetry. apply (Picks (fun U => incidence U i)).
Qed.

Lemma span_grows fixed more f : incl fixed more -> spanned n fixed f -> spanned n more f.
Proof.
  intros Sub [w E]. revert f E. induction fixed as [|T fixed IH]; simpl; intros f E.
  { now apply spanned_zero. }
  apply incl_cons_inv in Sub as [HT%spanned_member Sub].
  apply (spanned_combination _ _ _ _ (w T) (IH Sub _ (fun i _ => eq_refl)) HT).
  intros i ->%E. unfold incidence. ring.
Qed.

Lemma spanned_cons fixed T f :
  spanned n (T :: fixed) f <-> exists t, spanned n fixed (fun i => f i - t * incidence T i).
Proof.
  split.
  - intros [w E]. exists (w T), w. intros i ->%E. unfold incidence. simpl. ring.
  - intros [t Rest%(span_grows _ (T :: fixed))]; [|now right].
    apply (spanned_combination _ _ _ _ t Rest (spanned_member _ T (in_eq _ _))). intros. ring.
Qed.

(* What the fixed coalitions are paid settles what each coalition in their span is paid. *)
Lemma span_settles fixed c x y T : incl fixed (coalitions n) ->
  pays_fixed fixed c x -> pays_fixed fixed c y ->
  In T (coalitions n) -> in_span n fixed (is_in T) -> sum T x = sum T y.
Proof.
  intros Coalitions X Y HT [w E]. rewrite <- !(dot_incidence n T) by easy.
  rewrite (dot_ext n _ (load fixed w) x x), (dot_ext n (incidence T) (load fixed w) y y) by easy.
  rewrite !dot_load by easy. apply sum_ext. intros U HU. now rewrite X, Y.
Qed.

Lemma outside_is_proper fixed T :
  In (range n) fixed -> outside_span n fixed T -> In T (proper_coalitions n).
Proof.
  intros Everyone [[->|[->|]]%coalition_cases Out]; [| |easy]; destruct Out.
  - now apply spanned_zero.
  - now apply spanned_member.
Qed.

(* With N fixed, N∖S is outside the span if S is. *)
Lemma others_are_outside fixed p : In (range n) fixed ->
  outside_span n fixed (among n p) -> outside_span n fixed (among n (fun i => negb (p i))).
Proof.
  intros Everyone%spanned_member [_ Out]. split; [apply among_coalition|]. intros Others.
  apply Out, (spanned_combination _ _ _ _ (-1) Everyone Others). intros i Hi.
  rewrite !(incidence_among n _ i Hi : one_if _ = _). unfold incidence.
  rewrite (proj2 (is_in_true _ _) Hi). destruct (p i); simpl; lra.
Qed.

(** * The complement *)

(* The span is what is orthogonal to these vectors, so their number bounds what the rank lacks. *)
Definition is_complement fixed (normals : list (nat -> R)) :=
  forall f, spanned n fixed f <-> forall w, In w normals -> dot n f w = 0.

Lemma orthogonal_or_not f normals :
  (forall w, In w normals -> dot n f w = 0) \/ exists w, In w normals /\ dot n f w <> 0.
Proof. apply all_or_some. intros w _. destruct (Req_EM_T (dot n f w) 0); auto. Qed.

Lemma complement_of_nothing : exists normals, is_complement [] normals /\ length normals = n.
Proof.
  set (unit := fun i k : nat => one_if (k =? i)).
  assert (Entry : forall f i, In i (range n) -> dot n f (unit i) = f i).
  { intros f i Hi. rewrite <- (sum_single n i f Hi). apply sum_ext. intros k _. unfold unit.
    destruct (k =? i); simpl; lra. }
  exists (map unit (range n)). rewrite map_length, range_length. repeat split.
  - intros [weight E] w (i & <- & Hi)%in_map_iff. now rewrite Entry, E.
  - intros Zero. apply spanned_zero. intros i Hi. rewrite <- (Entry f i Hi). now apply Zero, in_map.
Qed.

(* One step of elimination, with a pivot that is not orthogonal to T. *)
Lemma complement_pivots fixed T before pivot behind :
  is_complement fixed (before ++ pivot :: behind) -> dot n (incidence T) pivot <> 0 ->
  let cleared w i := w i - dot n (incidence T) w / dot n (incidence T) pivot * pivot i in
  is_complement (T :: fixed) (map cleared (before ++ behind)).
Proof.
  intros C Pivot cleared f. rewrite spanned_cons. split.
  - intros [t Rest] u (w & <- & Hw)%in_map_iff. rewrite (C _) in Rest.
    pose proof (Rest pivot (in_elt _ _ _)) as AtPivot.
    assert (AtW := Rest w ltac:(rewrite in_app_iff in *; simpl; tauto)).
    rewrite dot_minus_l in AtPivot, AtW. unfold cleared.
    rewrite dot_minus_r, (Rminus_diag_uniq _ _ AtPivot), (Rminus_diag_uniq _ _ AtW). now field.
  - intros Zero. exists (dot n f pivot / dot n (incidence T) pivot). apply C.
    intros w Hw. rewrite dot_minus_l. apply in_elt_inv in Hw as [->|Hw]; [now field|].
    apply (in_map cleared), Zero in Hw. unfold cleared in Hw. rewrite dot_minus_r in Hw. lra.
Qed.

Lemma complement_adds_one fixed normals T : is_complement fixed normals ->
  exists fewer, is_complement (T :: fixed) fewer /\ (length fewer <= length normals)%nat /\
    (~ in_span n fixed (is_in T) -> length fewer < length normals)%nat.
Proof.
  intros C. destruct (orthogonal_or_not (incidence T) normals) as [Inside%C|(pivot & Has & Pivot)].
  - exists normals. split; [|easy]. intros f. rewrite <- (C f). split.
    + intros [t Rest]%spanned_cons. apply (spanned_combination _ _ _ _ t Rest Inside). intros. ring.
    + apply span_grows. now right.
  - apply in_split in Has as (before & behind & ->). eexists.
    split; [exact (complement_pivots _ _ _ _ _ C Pivot)|]. rewrite map_length, !app_length. simpl.
    lia.
Qed.

Lemma complement_adds fixed normals added : is_complement fixed normals ->
  exists fewer, is_complement (added ++ fixed) fewer /\ (length fewer <= length normals)%nat.
Proof.
  intros C. induction added as [|T added (next & Next & AtMost)]; [now exists normals|].
  destruct (complement_adds_one _ _ T Next) as (fewer & ? & ? & _). exists fewer.
  split; [easy | lia].
Qed.

(* Fixing coalitions, one of them outside the span, raises the rank. *)
Lemma rank_rises fixed normals added T :
  is_complement fixed normals -> In T added -> ~ in_span n fixed (is_in T) ->
  exists fewer, is_complement (added ++ fixed) fewer /\ (length fewer < length normals)%nat.
Proof.
  intros C HT Out. destruct (complement_adds_one _ _ T C) as (next & Next & _ & Less).
  destruct (complement_adds _ _ added Next) as (fewer & Fewer & AtMost). exists fewer.
  split; [|specialize (Less Out); lia]. intros f. rewrite <- (Fewer f).
  split; apply span_grows; intros U; rewrite !in_app_iff; simpl; intuition congruence.
Qed.

Lemma complement_of_everyone :
  exists normals, is_complement [range n] normals /\ (length normals <= n - 1)%nat.
Proof.
  destruct complement_of_nothing as (units & C & Count).
  destruct (complement_adds_one _ _ (range n) C) as (fewer & Fewer & AtMost & Less).
  exists fewer. split; [easy|]. destruct (Nat.eq_dec n 0); [lia|].
  enough (length fewer < length units)%nat by lia. apply Less. intros [w E].
  assert (First : In O (range n)) by (apply in_range; lia). specialize (E O First).
  simpl in E. rewrite (proj2 (is_in_true _ _) First) in E. simpl in E. lra.
Qed.

(* The complement decides what is in the span, so no excluded middle is needed. *)
Lemma in_span_or_not fixed p : in_span n fixed p \/ ~ in_span n fixed p.
Proof.
  destruct complement_of_nothing as (units & (normals & C & _)%(complement_adds _ _ fixed) & _).
  rewrite app_nil_r in C. unfold in_span. rewrite (C _).
  destruct (orthogonal_or_not (fun i => one_if (p i)) normals) as [|(w & Hw & No)]; auto.
Qed.

Lemma full_rank_or_outside fixed : full_rank n fixed \/ exists T, outside_span n fixed T.
Proof. apply all_or_some. intros T _. apply in_span_or_not. Qed.

(* At full rank the equations have at most one solution. *)
Lemma full_rank_settles fixed c x y : incl fixed (coalitions n) -> full_rank n fixed ->
  pays_fixed fixed c x -> pays_fixed fixed c y -> same n x y.
Proof.
  intros Coalitions Full X Y i Hi%single_coalition.
  pose proof (span_settles fixed c x y [i] Coalitions X Y Hi (Full _ Hi)). simpl in *. lra.
Qed.
End Span.
