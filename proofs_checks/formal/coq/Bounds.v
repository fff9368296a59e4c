(* The checker's plans bound v from below, and its leaves bound v from above. *)
From Coq Require Import FunctionalExtensionality.
From ExactPDG Require Export Core Arithmetic.

Notation real := (map_game Q2R).

Lemma real_prepared n d g : real (prepared n d g) = real g.
Proof.
  destruct g; simpl; [easy | | |]; unfold memo2, memo; f_equal;
    repeat (extensionality i || extensionality j);
    try apply real_over.
  destruct (capacity i); simpl; now rewrite ?real_over.
Qed.

Lemma real_signed g a : Q2R (signed_q g a) = signed g (Q2R a).
Proof. destruct g as [[]| | |]; simpl; auto using Q2R_opp. Qed.

Lemma real_shares g unit (shares : nat -> Q) :
  (fun i => signed g (Q2R (shares i))) = (fun i => Q2R (over unit (signed_q g (shares i)))).
Proof. extensionality i. now rewrite real_over, real_signed. Qed.

Lemma well_formed_sound n g : well_formed_q n g = true -> well_formed n (real g).
Proof.
  destruct g; simpl; intros H; [easy | | | easy]; reflect.
  - intros i Hi%H. reflect. split; [auto using nonneg_true|].
    destruct (capacity i); intros c [= <-]. now apply nonneg_true.
  - intros i r Hi%H. reflect. auto using nonneg_true.
Qed.

Lemma earned_sound g S y z : earned g S y = Some z -> earns (real g) S (Q2R z).
Proof.
  destruct g as [c table|m a d q|rs ps uses price owns|ts net profit]; unfold earned.
  - intros [= <-]. destruct c; simpl; auto using Q2R_opp.
  - destruct (_ && _) eqn:E; intros [= <-]. apply andb_prop in E as [[Pos Sold]%andb_prop Made].
    reflect. exists (fun i j => Q2R (y (i * m + j)%nat)). repeat split.
    + intros i j Hi%Pos. reflect. auto using nonneg_true.
    + intros j Hj%Sold. reflect. now rewrite !real_total in Hj.
    + intros i c Hi%Made. destruct (q i); intros [= <-]. reflect. now rewrite real_total in Hi.
    + rewrite real_total. apply sum_ext. intros. apply real_products.
  - destruct (_ && _) eqn:E; intros [= <-]. apply andb_prop in E as [Pos Fits].
    reflect. exists (fun k => Q2R (y k)). repeat split; auto using nonneg_true, real_products.
    intros r Hr%Fits. reflect. now rewrite real_products, real_total in Hr.
  - destruct forallb eqn:E; intros [= <-]. reflect.
    exists (fun t => Q2R (y t)). split; [|apply real_products].
    intros t [[Pos%nonneg_true Offered]%andb_prop Needed]%E%andb_prop. reflect.
    rewrite real_total in Offered, Needed.
    rewrite (sum_ext S _ (fun i => Rmax (Q2R (net i t)) 0)) in Offered
      by (intros; apply real_above_zero).
    rewrite (sum_ext S _ (fun i => Rmax (- Q2R (net i t)) 0)) in Needed
      by (intros; now rewrite real_above_zero, Q2R_opp).
    easy.
Qed.

Lemma owen_form_earns n g p z :
  well_formed n (real g) -> earns (real g) (among n p) z ->
    earns (real (owen_form_q n g)) (among n p) z.
Proof.
  destruct g as [|m a d q| |]; try easy. intros W H%(into_owen_form _ _ _ _ _ W).
  match goal with H : earns ?old _ _ |- earns ?new _ _ => replace new with old; [exact H|] end.
  unfold owen_form, owen_form_q, map_game. f_equal; extensionality i; extensionality r.
  - unfold recipe. now rewrite real_choice, real_1.
  - unfold stock, limit. destruct (r <? n); [|easy]. rewrite real_choice.
    destruct (i =? r), (q i); try easy.
    simpl. rewrite real_plus, real_1, real_total. f_equal. apply sum_ext. intros.
    now rewrite real_total.
Qed.

Lemma worth_sound n g prices w p z :
  well_formed n (real g) -> worth_at n g prices = Some w -> earns (real g) (among n p) z ->
  z <= sum (among n p) (fun i => Q2R (w i)).
Proof.
  intros W H E%(owen_form_earns _ _ _ _ W). unfold worth_at in H.
  destruct (owen_form_q n g); try easy. destruct (_ && _) eqn:F; [|easy]. injection H as <-.
  apply andb_prop in F as [Pos Covers]. reflect.
  eapply Rle_trans; [eapply (weak_duality _ _ _ _ _ (fun r => Q2R (prices r))); [|exact E]|].
  - split; [auto using nonneg_true|]. intros k Hk%Covers. reflect. now rewrite real_products in Hk.
  - right. apply sum_ext. intros. unfold memo. now rewrite real_products.
Qed.

(* S is made of the required players and of the free ones that p picks. *)
Definition in_node (S : list nat) (p : nat -> bool) required free :=
  forall f : nat -> R, sum S f = sum required f + sum free (fun i => if p i then f i else 0).

Lemma node_sum_le S p required free f :
  in_node S p required free -> (forall i, 0 <= f i) -> sum S f <= sum (required ++ free) f.
Proof.
  intros N H. rewrite N, sum_app. apply Rplus_le_compat_l, sum_le. intros i _.
  destruct (p i); [lra | auto].
Qed.

Lemma discounted_sound n m a d q beta S p required free z :
  well_formed n (real (Markets m a d q)) -> In S (coalitions n) -> in_node S p required free ->
  earns (real (Markets m a d q)) S z ->
  z <= sum S (fun i => Q2R (discounted m a d beta (required ++ free) i)).
Proof.
  intros W HS N E%earns_at_most. eapply Rle_trans; [exact E|]. unfold discounted, memo.
  erewrite (sum_ext S) by (intros; apply real_total). rewrite sum_swap. apply sum_le. intros j Hj.
  erewrite (sum_ext S) by (intros; rewrite real_plus, Q2R_mult; reflexivity).
  assert (D : forall i, In i S -> 0 <= Q2R (d i j))
    by (intros; apply W; eauto using coalition_players).
  apply leaf_bound; [easy|]. intros i _. set (own := Rmax (Q2R (a i j)) 0).
  apply Rle_trans with (sum (required ++ free)
    (fun k => Rmax (Q2R (d k j)) 0 * Rmax (own - Q2R (beta k j)) 0)).
  - eapply Rle_trans; [|apply (node_sum_le S p _ _ _ N); intros; apply Rmult_le_pos; apply Rmax_r].
    apply sum_le. intros k _. apply Rmult_le_compat_r; auto using Rmax_l, Rmax_r.
  - right. destruct at_most eqn:Low.
    + reflect. rewrite real_above_zero in Low. rewrite real_0. apply sum_zero.
      intros k Hk%(least_le _ (fun k => beta k j)). rewrite (Rmax_right (own - _)); unfold own; lra.
    + rewrite real_products. apply sum_ext. intros.
      now rewrite !real_above_zero, real_minus, real_above_zero.
Qed.

Lemma by_market_sound n m a d q beta S z :
  well_formed n (real (Markets m a d q)) -> In S (coalitions n) ->
  (forall j, In j (range m) -> nonneg (beta j) = true) -> earns (real (Markets m a d q)) S z ->
  z <= sum S (fun i => Q2R (by_market n m a d q beta i)).
Proof.
  intros W HS Pos E.
  set (omega := fun i => above_zero (- least (range m) (fun j => minus (beta j) (a i j)))).
  eapply Rle_trans;
    [apply (gamma_bounds _ _ _ _ _ W (fun i => Q2R (omega i)) (fun j => Q2R (beta j)) S z);
      try easy|].
  - unfold omega. repeat split; intros; rewrite ?real_above_zero; auto using nonneg_true, Rmax_r.
    pose proof (least_le (range m) (fun j => minus (beta j) (a i j)) j ltac:(easy)) as Least.
    cbv beta in Least. rewrite real_minus in Least. rewrite Q2R_opp.
    match goal with |- _ <= Rmax ?gap 0 + _ => pose proof (Rmax_l gap 0) end. lra.
  - right. apply sum_ext. intros i _. unfold by_market, gamma, limit. fold (omega i).
    destruct is_zero eqn:Z; [rewrite (is_zero_spec _ Z), real_products; lra|].
    rewrite real_plus, Q2R_mult, real_products. do 2 f_equal. destruct (q i); [easy|]. simpl.
    rewrite real_plus, real_1, real_total. f_equal. apply sum_ext. intros. now rewrite real_total.
Qed.

Lemma by_period_sound ts net profit surplus need S z :
  (forall t, In t (range ts) -> 0 <= Q2R (surplus t) /\ 0 <= Q2R (need t) /\
                                Q2R (profit t) <= Q2R (surplus t) + Q2R (need t)) ->
  earns (real (Netting ts net profit)) S z ->
  z <= sum S (fun i => Q2R (by_period (range ts) net surplus need i)).
Proof.
  intros Covers (y & Fits & ->). unfold by_period.
  erewrite (sum_ext S) by (intros; apply real_total). rewrite sum_swap. apply sum_le. intros t Ht.
  rewrite (sum_ext S _ (fun i => Q2R (surplus t) * Rmax (Q2R (net i t)) 0
                                 + Q2R (need t) * Rmax (- Q2R (net i t)) 0)).
  - rewrite sum_plus, !sum_scale. specialize (Covers t Ht). specialize (Fits t Ht). nra.
  - intros i _. pose proof (real_above_zero (net i t)) as Part. unfold above_zero in Part.
    pose proof (Rmax_l (Q2R (net i t)) 0). pose proof (Rmax_r (Q2R (net i t)) 0). rewrite <- Part.
    destruct (nonneg _); rewrite Q2R_mult, ?Q2R_opp; rewrite ?real_0 in *;
      [rewrite Rmax_right by lra | rewrite Rmax_left by lra]; ring.
Qed.

Lemma real_mask S : IZR (mask S) = sum S (fun i => IZR (2 ^ Z.of_nat i)).
Proof. induction S; simpl; [easy | now rewrite plus_IZR, IHS]. Qed.

Definition bounds n g (bound : leaf -> list nat -> list nat -> option (Q * (nat -> Q))) :=
  forall why required free c w S p z,
    bound why required free = Some (c, w) -> In S (coalitions n) -> in_node S p required free ->
    earns (real g) S z -> z <= Q2R c + sum S (fun i => Q2R (w i)).

Lemma upper_sound n g vectors :
  well_formed n (real g) ->
    bounds n g (upper n g (fun i => 2 ^ Z.of_nat i)%Z (map (worth_at n g) vectors)).
Proof.
  intros W [|beta|k|prices|beta|surplus need] required free c w S p z H HS N E; unfold upper in H.
  - destruct g as [cost table| | |], free; try easy. injection H as <- <-. fold (mask required).
    replace (mask required) with (mask S) by (apply eq_IZR; rewrite !real_mask, N; simpl; lra).
    rewrite sum_zero by (intros; apply real_0). rewrite E.
    destruct cost; simpl; rewrite ?Q2R_opp; lra.
  - destruct g; try easy. injection H as <- <-. rewrite real_0, Rplus_0_l.
    eapply discounted_sound; eauto.
  - destruct (nth_in_or_default k (map (worth_at n g) vectors) None) as [(v & Hv & _)%in_map_iff|D];
      [rewrite <- Hv in H | now rewrite D in H].
    destruct (worth_at n g v) eqn:Worth; [|easy]. injection H as <- <-. rewrite real_0, Rplus_0_l.
    destruct (coalition_is_among n S HS) as [picks ->]. eapply worth_sound; eauto.
  - destruct (worth_at n g prices) eqn:Worth; [|easy]. injection H as <- <-.
    rewrite real_0, Rplus_0_l.
    destruct (coalition_is_among n S HS) as [picks ->]. eapply worth_sound; eauto.
  - destruct g; try easy. destruct forallb eqn:Pos; [|easy]. injection H as <- <-.
    rewrite real_0, Rplus_0_l. reflect. now apply by_market_sound.
  - destruct g; try easy. destruct forallb eqn:Covers; [|easy]. injection H as <- <-.
    rewrite real_0, Rplus_0_l. reflect. eapply by_period_sound; [|exact E]. intros t ?%Covers.
    reflect. rewrite real_plus in *. auto using nonneg_true.
Qed.
