(* Condition 3: a tree whose leaves pass bounds the excess of every coalition. *)
From ExactPDG Require Export Bounds.

(* On a node, S differs from the cheapest coalition by free players. Each of them either leaves a
   dual's value unchanged, or costs at least [slack]. *)
Lemma box_test (gain dual : nat -> R) (is_cheap p : nat -> bool) slack free :
  (forall i, if is_cheap i then gain i < 0 else 0 <= gain i) ->
  (forall i, In i free -> dual i = 0 \/ slack <= if is_cheap i then - gain i else gain i) ->
  let part q f := sum free (fun i => if q i : bool then f i else 0) in
  part is_cheap gain <= part p gain /\
  (part p dual = part is_cheap dual \/ part is_cheap gain + slack <= part p gain).
Proof.
  intros Sign. induction free as [|i free IH]; simpl in *; intros H; [lra|].
  specialize (IH ltac:(auto)). specialize (H i ltac:(auto)). specialize (Sign i).
  destruct (is_cheap i), (p i); lra.
Qed.

Lemma take_out_sum i free :
  forall rest f, take_out i free = Some rest -> sum free f = f i + sum rest f.
Proof.
  induction free as [|k free IH]; simpl; intros rest f; [easy|].
  destruct (Nat.eqb_spec k i) as [->|]; [now intros [= <-]|].
  destruct (take_out i free); intros [= <-]. simpl. rewrite (IH _ f eq_refl). lra.
Qed.

Lemma take_out_incl i free : forall rest, take_out i free = Some rest -> incl rest free.
Proof.
  induction free as [|k free IH]; simpl; intros rest; [easy|]. destruct (k =? i).
  - intros [= <-]. apply incl_tl, incl_refl.
  - destruct (take_out i free); intros [= <-]. auto using incl_cons, incl_tl, in_eq.
Qed.

Section Tree.
Variables (n : nat) (g : game Q) (shares : nat -> Q) (h : hints).
Variable bound : leaf -> list nat -> list nat -> option (Q * (nat -> Q)).
Hypothesis Bounds : bounds n g bound.
Let x i := Q2R (shares i).
Let coordinate (r : row) i := Q2R (dual r i).

Definition needs_at_most S e :=
  forall l r, In l (levels h) -> In r (rows l) -> Q2R (eps l) <= e \/ sum S (coordinate r) = 0.

Lemma reaches_sound S e : reaches h S e = true -> needs_at_most S (Q2R e).
Proof.
  unfold reaches. intros H l r Hl Hr. reflect. apply H, orb_prop in Hl as [|Z]; reflect; [auto|].
  right. apply Z, is_zero_spec in Hr. now rewrite real_total in Hr.
Qed.

Definition is_covered S := exists most,
  (forall z, earns (real g) S z -> z <= most) /\
  Q2R (lowest_floor h) <= sum S x - most /\ needs_at_most S (sum S x - most).

Hypothesis Alone : forall i, In i (range n) -> reaches h [i] (alone_floor h i) = true.

Lemma leaf_sound why required free S p :
  leaf_ok shares h bound why required free = true -> incl free (range n) ->
  In S (coalitions n) -> in_node S p required free -> is_covered S.
Proof.
  unfold leaf_ok. destruct (bound why required free) as [[c w]|] eqn:B; [|easy].
  set (gain := fun i => minus (shares i) (w i)). set (is_cheap := fun i => negb (nonneg (gain i))).
  set (cheap := filter _ _). set (e := minus _ c). intros H Free HS N.
  apply andb_prop in H as [[Lowest Cheapest%reaches_sound]%andb_prop Flips]. reflect.
  exists (Q2R c + sum S (fun i => Q2R (w i))). split; [eauto|].
  assert (Part : forall f,
    sum cheap f = sum free (fun i => if is_cheap i then f (i, gain i) else 0)).
  { intros. unfold cheap. now rewrite sum_filter, sum_map. }
  assert (Sign : forall i, if is_cheap i then Q2R (gain i) < 0 else 0 <= Q2R (gain i)).
  { intros i. unfold is_cheap. pose proof (nonneg_spec (gain i)). now destruct (nonneg _). }
  assert (G : sum S x - sum S (fun i => Q2R (w i)) = sum S (fun i => Q2R (gain i))).
  { rewrite <- sum_minus. apply sum_ext. intros. unfold gain. now rewrite real_minus. }
  assert (E : Q2R e = sum required (fun i => Q2R (gain i)) + sum cheap (fun p => Q2R (snd p))
    - Q2R c).
  { unfold e. now rewrite real_minus, real_plus, !real_total. }
  rewrite Part in E. rewrite (N (fun i => Q2R (gain i))) in G. split.
  { destruct (box_test _ (fun _ => 0) is_cheap p 0 free Sign) as [Least _]; [now left|].
    simpl in *. lra. }
  intros l r Hl Hr.
  destruct (box_test _ (coordinate r) is_cheap p (Q2R (eps l) - Q2R e) free Sign) as [Least Cases].
  - intros i Hi. pose proof (Flips _ (in_map _ _ _ Hi)) as F. simpl in F. reflect.
    destruct (reaches_sound _ _ (Alone i (Free i Hi)) l r Hl Hr) as [|Z];
      [right | left; simpl in Z; lra].
    rewrite real_plus in F. unfold is_cheap, gain.
    destruct (nonneg _); simpl; rewrite ?Q2R_opp in F; lra.
  - specialize (Cheapest l r Hl Hr). rewrite sum_app, sum_map, Part in Cheapest.
    rewrite (N (coordinate r)). simpl in *. lra.
Qed.

Lemma tree_sound S p t : In S (coalitions n) -> forall required free,
  tree_ok shares h bound t required free = true -> incl free (range n) ->
    in_node S p required free ->
  is_covered S.
Proof.
  intros HS. induction t as [why|i without IHout with_it IHin]; simpl;
    intros required free H Free N.
  - eauto using leaf_sound.
  - destruct (take_out i free) as [rest|] eqn:T; [|easy]. apply andb_prop in H as [Out In].
    pose proof (incl_tran (take_out_incl _ _ _ T) Free).
    destruct (p i) eqn:P; [apply (IHin tt _ _ In) | apply (IHout tt _ _ Out)]; auto;
      intros f; rewrite N, (take_out_sum _ _ _ _ T), P; simpl; lra.
Qed.

Hypothesis Tree : tree_ok shares h bound (root h) [] (range n) = true.

Lemma all_covered S : In S (coalitions n) -> is_covered S.
Proof.
  intros HS. destruct (coalition_is_among n S HS) as [p E].
  apply (tree_sound S p _ HS _ _ Tree (incl_refl _)). intros f. subst S. unfold among.
  rewrite sum_filter. simpl. lra.
Qed.

Lemma accepted_has_values : well_formed n (real g) -> exists v, values n (real g) v.
Proof.
  intros W. apply values_exist; [easy|]. intros S (most & Upper & _)%all_covered. now exists most.
Qed.

Variable v : list nat -> R.
Hypothesis Values : values n (real g) v.

Lemma condition_3 S : In S (coalitions n) -> needs_at_most S (excess v x S).
Proof.
  intros HS l r Hl Hr. destruct (all_covered S HS) as (most & Upper & _ & Needs).
  apply (Values S HS) in Upper. specialize (Needs l r Hl Hr). unfold excess. lra.
Qed.

Lemma above_lowest_floor S : In S (coalitions n) -> Q2R (lowest_floor h) <= excess v x S.
Proof.
  intros HS. destruct (all_covered S HS) as (most & Upper & Lowest & _).
  apply (Values S HS) in Upper. unfold excess. lra.
Qed.
End Tree.
