(* The games' linear programs: weak duality, Lemma 1, equation (3) and the bound of a leaf. *)
From ExactPDG Require Export Sums.

Lemma earns_something n g S : well_formed n g -> In S (coalitions n) -> exists z, earns g S z.
Proof.
  intros W HS. pose proof (fun i => coalition_players n S i HS) as P.
  destruct g; simpl in *; [eauto | | |].
  - eexists _, (fun _ _ => 0). repeat split; intros; try lra; rewrite sum_zero by easy.
    + apply sum_nonneg. intros. apply W; auto.
    + eapply W; eauto.
  - eexists _, (fun _ => 0). repeat split; intros; try lra.
    rewrite sum_zero by (intros; lra). auto using sum_nonneg.
  - eexists _, (fun _ => 0). repeat split; try lra; apply sum_nonneg; intros; apply Rmax_r.
Qed.

Lemma values_exist n g :
  well_formed n g -> (forall S, In S (coalitions n) -> bound (earns g S)) -> exists v, values n g v.
Proof.
  intros W B. pose (optimum S HS := completeness _ (B S HS) (earns_something n g S W HS)).
  exists (fun S => match in_dec (list_eq_dec Nat.eq_dec) S (coalitions n) with
                   | left HS => proj1_sig (optimum S HS) | right _ => 0 end).
  intros S HS. destruct in_dec; [apply proj2_sig | easy].
Qed.

Definition dual_feasible rs ps (uses : nat -> nat -> R) price (p : nat -> R) :=
  (forall r, In r (range rs) -> 0 <= p r) /\
  forall k, In k (range ps) -> price k <= sum (range rs) (fun r => p r * uses r k).

Definition worth rs (owns : nat -> nat -> R) p i := sum (range rs) (fun r => p r * owns i r).

Lemma weak_duality rs ps uses price owns p S z :
  dual_feasible rs ps uses price p -> earns (Linear rs ps uses price owns) S z ->
  z <= sum S (worth rs owns p).
Proof.
  intros [Pos Covers] (y & Hy & Fits & ->). unfold worth. rewrite sum_swap.
  apply Rle_trans with (sum (range ps) (fun k => sum (range rs) (fun r => p r * (uses r k * y k)))).
  - apply sum_le. intros k Hk.
    rewrite (sum_ext _ _ (fun r => p r * uses r k * y k)) by (intros; ring).
    rewrite sum_scale_r. apply Rmult_le_compat_r; auto.
  - rewrite sum_swap. apply sum_le. intros r Hr. rewrite !sum_scale. apply Rmult_le_compat_l; auto.
Qed.

(** * Lemma 1 *)

Section Conversion.
Variables (n m : nat) (profit demand : nat -> nat -> R) (capacity : nat -> option R).

Notation limit := (limit n m demand capacity).
Notation recipe := (recipe n m).
Notation stock := (stock n m demand capacity).
Notation owen_form := (owen_form n m profit demand capacity).

Lemma product_parts i j : In j (range m) -> ((i * m + j) / m = i /\ (i * m + j) mod m = j)%nat.
Proof.
  intros H%in_range. split; symmetry; [apply Nat.div_unique with j | apply Nat.mod_unique with i];
    lia.
Qed.

Lemma product_splits k :
  In k (range (n * m)) -> exists i j, In i (range n) /\ In j (range m) /\ k = (i * m + j)%nat.
Proof.
  intros H%in_range. exists (k / m)%nat, (k mod m)%nat. rewrite !in_range.
  assert (m <> 0)%nat by nia.
  pose proof (Nat.div_mod k m). pose proof (Nat.mod_upper_bound k m). nia.
Qed.

Lemma over_products (f : nat -> nat -> R) (y : nat -> R) :
  sum (range (n * m)) (fun k => f (k / m)%nat (k mod m)%nat * y k) =
  sum (range n) (fun i => sum (range m) (fun j => f i j * y (i * m + j)%nat)).
Proof.
  rewrite sum_range_mul. apply sum_ext. intros i _. apply sum_ext.
  now intros j [-> ->]%(product_parts i).
Qed.

Lemma capacity_row y i : In i (range n) ->
  sum (range (n * m)) (fun k => recipe i k * y k) = sum (range m) (fun j => y (i * m + j)%nat).
Proof.
  intros Hi. unfold Paper.recipe. rewrite (proj2 (Nat.ltb_lt i n)) by now apply in_range.
  rewrite (over_products (fun a _ => if a =? i then 1 else 0)).
  rewrite <- (sum_single n i (fun a => sum (range m) (fun j => y (a * m + j)%nat)) Hi).
  apply sum_ext. intros a _. rewrite sum_scale. destruct (a =? i); lra.
Qed.

Lemma market_row y j : In j (range m) ->
  sum (range (n * m)) (fun k => recipe (n + j) k * y k) = sum (range n)
    (fun i => y (i * m + j)%nat).
Proof.
  intros Hj. unfold Paper.recipe. rewrite (proj2 (Nat.ltb_ge (n + j) n)) by lia.
  replace (n + j - n)%nat with j by lia.
  rewrite (over_products (fun _ b => if b =? j then 1 else 0)).
  apply sum_ext. intros i _. rewrite <- (sum_single m j (fun b => y (i * m + b)%nat) Hj).
  apply sum_ext. intros b _. destruct (b =? j); lra.
Qed.

Lemma capacity_stock p i : In i (range n) ->
  sum (among n p) (fun k => stock k i) = if p i then limit i else 0.
Proof.
  intros Hi. rewrite <- (sum_among_single n p i _ Hi). apply sum_ext. intros k _.
  unfold Paper.stock.
  rewrite (proj2 (Nat.ltb_lt i n)) by now apply in_range. now destruct (Nat.eqb_spec k i) as [->|].
Qed.

Lemma market_stock i j : stock i (n + j) = demand i j.
Proof. unfold Paper.stock. rewrite (proj2 (Nat.ltb_ge (n + j) n)) by lia. f_equal. lia. Qed.

Hypothesis W : well_formed n (Markets m profit demand capacity).

Lemma into_owen_form p z :
  earns (Markets m profit demand capacity) (among n p) z -> earns owen_form (among n p) z.
Proof.
  intros (y & Pos & Sold & Made & ->).
  set (y' := fun k => if p (k / m)%nat then y (k / m)%nat (k mod m)%nat else 0). exists y'.
  assert (Y : forall i j, In j (range m) -> y' (i * m + j)%nat = if p i then y i j else 0).
  { unfold y'. now intros i j [-> ->]%(product_parts i). }
  repeat split.
  - intros k (i & j & Hi & Hj & ->)%product_splits. rewrite Y by easy.
    destruct (p i) eqn:E; [apply Pos; [apply in_among|]; auto | lra].
  - intros r Hr%in_range. destruct (Nat.lt_ge_cases r n) as [Hi%in_range|].
    + rewrite capacity_row, capacity_stock, (sum_ext _ _ _ (Y r)) by easy.
      destruct (p r) eqn:E; [|rewrite sum_zero by easy; lra].
      assert (In r (among n p)) by now apply in_among.
      unfold Specification.limit. destruct (capacity r) eqn:C; [now apply (Made r)|].
      rewrite sum_swap. match goal with |- ?a <= ?b + 1 => enough (a <= b) by lra end.
      apply sum_le. intros j Hj.
      eapply Rle_trans; [apply (term_le_sum (among n p) (fun i => y i j)); auto|].
      eapply Rle_trans; [now apply Sold | apply sum_among_le]. intros. now apply W.
    + replace r with (n + (r - n))%nat by lia.
      assert (Hj : In (r - n)%nat (range m)) by (apply in_range; lia).
      rewrite market_row, (sum_ext _ _ _ (fun i _ => Y i _ Hj)), <- sum_filter by easy.
      rewrite (sum_ext (among n p) _ _ (fun i _ => market_stock i _)). now apply Sold.
  - unfold unit_profit, among. rewrite over_products, sum_filter. apply sum_ext. intros i _.
    destruct (p i) eqn:E; [apply sum_ext | symmetry; apply sum_zero]; intros j Hj;
      rewrite Y, E by easy; lra.
Qed.

Lemma out_of_owen_form p z :
  earns owen_form (among n p) z -> earns (Markets m profit demand capacity) (among n p) z.
Proof.
  intros (y & Pos & Fits & ->). exists (fun i j => y (i * m + j)%nat).
  assert (P : forall i j, In i (range n) -> In j (range m) -> 0 <= y (i * m + j)%nat).
  { intros i j ?%in_range ?%in_range. apply Pos, in_range. nia. }
  assert (C : forall i, In i (range n) ->
            sum (range m) (fun j => y (i * m + j)%nat) <= if p i then limit i else 0).
  { intros i Hi. rewrite <- capacity_row, <- capacity_stock by easy. apply Fits.
    rewrite in_range in *. lia. }
  repeat split.
  - intros i j []%in_among. auto.
  - intros j Hj. eapply Rle_trans; [apply sum_among_le; auto|].
    rewrite <- market_row, <- (sum_ext (among n p) _ _ (fun i _ => market_stock i j)) by easy.
    apply Fits. rewrite in_range in *. lia.
  - intros i q [Hi E]%in_among Hq. specialize (C i Hi). unfold Specification.limit in C.
    now rewrite E, Hq in C.
  - unfold unit_profit, among. rewrite over_products, sum_filter. apply sum_ext. intros i Hi.
    specialize (C i Hi). destruct (p i); [easy|]. apply sum_zero. intros j Hj.
    rewrite <- (sum_tight (range m) (fun _ => 0) (fun j => y (i * m + j)%nat)); auto; [lra|].
    now rewrite (sum_zero _ (fun _ => 0)).
Qed.

Theorem lemma_1 v : values n (Markets m profit demand capacity) v <-> values n owen_form v.
Proof.
  split; intros V S HS; destruct (V S HS) as [Upper Least];
    destruct (coalition_is_among n S HS) as [p ->];
    (split; [intros z Hz; apply Upper | intros b Hb; apply Least; intros z Hz; apply Hb]);
    auto using into_owen_form, out_of_owen_form.
Qed.
End Conversion.

(** * Leaders *)

Lemma top_nonneg S a : 0 <= top S a.
Proof. induction S; simpl; [lra | eapply Rle_trans; [eassumption | apply Rmax_r]]. Qed.

Lemma top_ge S a i : In i S -> a i <= top S a.
Proof.
  induction S; simpl; [easy|].
  intros [->|H]; [apply Rmax_l | eapply Rle_trans; [auto | apply Rmax_r]].
Qed.

Lemma top_attained S a : S <> [] -> exists l, In l S /\ top S a = Rmax (a l) 0.
Proof.
  intros H. destruct (least_exists S (fun i => - a i) H) as (l & Hl & Most). exists l.
  split; [easy|].
  apply Rle_antisym; [|apply Rmax_lub; auto using top_ge, top_nonneg].
  clear H Hl. induction S as [|i S IH]; simpl in *; [apply Rmax_r|]. apply Rmax_lub; [|auto].
  specialize (Most i ltac:(auto)). pose proof (Rmax_l (a l) 0). lra.
Qed.

Lemma top_monotone S T a : incl S T -> top S a <= top T a.
Proof.
  induction S; simpl; intros H; [apply top_nonneg|]. apply incl_cons_inv in H as [].
  apply Rmax_lub; auto using top_ge.
Qed.

Lemma earns_at_most m profit demand capacity S z :
  earns (Markets m profit demand capacity) S z -> z <= sum (range m) (market_value profit demand S).
Proof.
  intros (y & Pos & Sold & _ & ->). rewrite sum_swap. apply sum_le. intros j Hj.
  eapply Rle_trans; [|apply Rmult_le_compat_l; [apply top_nonneg | now apply Sold]].
  rewrite <- sum_scale. apply sum_le. intros i Hi.
  apply Rmult_le_compat_r; [auto | now apply (top_ge S (fun i => profit i j))].
Qed.

(* Without capacities, each market's best member serves all the members' demand. *)
Theorem equation_3 n m profit demand :
  well_formed n (Markets m profit demand (fun _ => None)) ->
  values n (Markets m profit demand (fun _ => None))
         (fun S => sum (range m) (market_value profit demand S)).
Proof.
  intros W S HS. split; [intros z; apply earns_at_most|]. intros b Hb. apply Hb.
  destruct (coalition_is_among n S HS) as [p E].
  (* A market's demand is shared equally among the members whose profit is the top. *)
  set (leads := fun i j => if Req_EM_T (profit i j) (top S (fun k => profit k j)) then 1 else 0).
  set (count := fun j => sum S (fun i => leads i j)).
  set (each := fun j => if Rlt_dec 0 (count j) then sum S (fun i => demand i j) / count j else 0).
  assert (L : forall i j, 0 <= leads i j) by (intros; unfold leads; destruct Req_EM_T; lra).
  assert (D : forall j, In j (range m) -> 0 <= sum S (fun i => demand i j)).
  { intros j Hj. apply sum_nonneg. intros i Hi. apply W; eauto using coalition_players. }
  exists (fun i j => leads i j * each j). repeat split; try easy.
  - intros i j _ Hj. apply Rmult_le_pos; [easy|]. unfold each. destruct Rlt_dec; [|lra].
    apply Rmult_le_pos; [auto | now apply Rlt_le, Rinv_0_lt_compat].
  - intros j Hj. rewrite sum_scale_r. fold (count j). specialize (D j Hj). unfold each.
    destruct Rlt_dec; [right; field|]; lra.
  - rewrite sum_swap. apply sum_ext. intros j Hj. unfold market_value. set (a := top S _).
    rewrite (sum_ext S (fun i => profit i j * _) (fun i => leads i j * (a * each j))).
    2: { intros i _. unfold leads. destruct Req_EM_T as [->|]; fold a; ring. }
    rewrite sum_scale_r. fold (count j). unfold each. destruct Rlt_dec as [|Nobody]; [field; lra|].
    destruct (list_eq_dec Nat.eq_dec S []) as [->|Inhabited]; [simpl; lra|].
    destruct (top_attained S (fun k => profit k j) Inhabited) as (l & Hl & T).
    pose proof (term_le_sum S (fun i => leads i j) l (fun i _ => L i j) Hl) as One.
    fold (count j) in One.
    unfold leads in One. destruct Req_EM_T as [|Behind]; [lra|]. fold a in T, Behind.
    unfold Rmax in T.
    destruct Rle_dec; [rewrite T; lra | congruence].
Qed.

Lemma uncapacitated_value n m profit demand v S :
  well_formed n (uncapacitated m profit demand) -> values n (uncapacitated m profit demand) v ->
  In S (coalitions n) -> v S = sum (range m) (market_value profit demand S).
Proof. intros W V HS. apply (is_lub_u _ _ _ (V S HS) (equation_3 _ _ _ _ W S HS)). Qed.

Lemma top_is S a t : 0 <= t -> (forall i, In i S -> a i <= t) -> t <= top S a -> top S a = t.
Proof.
  intros T Most. apply Rle_antisym. induction S; simpl in *; [easy | apply Rmax_lub; auto].
Qed.

(* The bound of a leaf in one market, for any prices β (docs/certificate.md, "The tree"). *)
Lemma leaf_bound S (a d beta extra : nat -> R) :
  (forall i, In i S -> 0 <= d i) ->
  (forall i, In i S -> sum S (fun k => d k * Rmax (Rmax (a i) 0 - beta k) 0) <= extra i) ->
  top S a * sum S d <= sum S (fun i => d i * beta i + extra i).
Proof.
  intros D X. destruct (list_eq_dec Nat.eq_dec S []) as [->|Inhabited]; [simpl; lra|].
  destruct (top_attained S a Inhabited) as (l & Hl & ->). rewrite sum_plus.
  assert (extra l <= sum S extra).
  { apply term_le_sum; [|easy]. intros i Hi. eapply Rle_trans; [|now apply X].
    apply sum_nonneg. intros. apply Rmult_le_pos; auto using Rmax_r. }
  specialize (X l Hl). set (best := Rmax (a l) 0) in *.
  assert (B : sum S (fun k => best * d k)
    <= sum S (fun k => d k * beta k + d k * Rmax (best - beta k) 0)).
  { apply sum_le. intros k Hk. specialize (D k Hk). pose proof (Rmax_l (best - beta k) 0). nra. }
  rewrite sum_scale, sum_plus in B. lra.
Qed.
