(* Section 6's primal-dual scheme, for any game that has a point with property H. *)
From ExactPDG Require Export Lexicographic.

Section Scheme.
Variables (n leader : nat) (v : list nat -> R).
Hypothesis Leader : In leader (range n).
Implicit Types (F : nat -> bool) (x y c : nat -> R).

Notation is_open := (is_open n).
Notation agrees := (agrees n v).
Notation feasible := (feasible n v).
Notation property_h := (property_h n leader v).
Notation ratio := (ratio v).
Notation minimizes := (minimizes n leader v).
Notation step := (step n leader).

(** * Counting unfixed players *)

Lemma in_unfixed F S i : In i (unfixed F S) <-> In i S /\ F i = false.
Proof. unfold unfixed. now rewrite filter_In, negb_true_iff. Qed.

Lemma in_fixing F S i : fixing F S i = true <-> F i = true \/ In i S.
Proof.
  unfold fixing. rewrite orb_true_iff, existsb_exists. setoid_rewrite Nat.eqb_eq.
  firstorder congruence.
Qed.

Lemma sum_unfixed F S t : sum S (fun i => if F i then 0 else t) = t * INR (free F S).
Proof.
  unfold free. induction S as [|i S IH]; simpl; [lra|].
  destruct (F i); cbn [negb length]; rewrite ?S_INR; fold (unfixed F S); lra.
Qed.

Lemma free_positive F S i : In i S -> F i = false -> (0 < free F S)%nat.
Proof.
  intros A B. pose proof (proj2 (in_unfixed F S i) (conj A B)). unfold free.
  destruct (unfixed F S); simpl in *; lia.
Qed.

Lemma free_splits F p : (free F (among n p) + free F (among n (fun i => negb (p i)))
  = free F (range n))%nat.
Proof.
  unfold free, among. clear Leader. induction (range n) as [|i l IH]; simpl; [easy|].
  destruct (p i); simpl; destruct (F i); simpl; lia.
Qed.

Lemma open_among F p i k : In i (range n) -> In k (range n) ->
  p i = true -> p k = false -> F i = false -> F k = false -> is_open F (among n p).
Proof.
  intros Hi Hk Pi Pk Fi Fk. split; [apply among_coalition|]. rewrite <- (free_splits F p).
  pose proof (free_positive F (among n p) i ltac:(now apply in_among) Fi).
  pose proof (free_positive F (among n (fun i => negb (p i)))
    k ltac:(apply in_among; now rewrite Pk) Fk). lia.
Qed.

Lemma open_all_but F i : F leader = false -> In i (range n) -> F i = false -> i <> leader ->
  is_open F (all_but n i).
Proof.
  intros. apply (open_among F _ leader i); rewrite ?Nat.eqb_refl; auto.
  apply negb_true_iff, Nat.eqb_neq. auto.
Qed.

Lemma open_is_proper F S : is_open F S -> In S (proper_coalitions n).
Proof. intros [[->|[->|]]%coalition_cases Count]; [cbn in Count; lia | lia | easy]. Qed.

Lemma open_or_settled F x y S : efficient n v x -> agrees F x y -> In S (coalitions n) ->
  is_open F S \/ excess v y S = excess v x S.
Proof.
  intros Ex [Ey Same] HS. destruct (coalition_is_among n S HS) as [p ->].
  assert (Fixed : forall q, free F (among n q) = O -> sum (among n q) y = sum (among n q) x).
  { intros q Z. apply sum_ext. intros i Hi. apply Same; [now apply in_among in Hi|].
    destruct (F i) eqn:E; [easy|]. pose proof (free_positive F _ i Hi E). lia. }
  assert (Halves : forall f, sum (among n p) f + sum (among n (fun i => negb (p i)))
    f = sum (range n) f).
  { intros. unfold among. rewrite !sum_filter, <- sum_plus. apply sum_ext. intros i _.
    destruct (p i); simpl; lra. }
  pose proof (free_splits F p). pose proof (Halves x). pose proof (Halves y).
  unfold efficient, excess in *.
  destruct (Nat.eq_dec (free F (among n p)) 0) as [?%Fixed|]; [right; lra|].
  destruct (Nat.eq_dec (free F (among n (fun i => negb (p i)))) 0) as [?%Fixed|]; [right; lra|].
  left. split; [easy | lia].
Qed.

Lemma open_earlier F S T : is_open (fixing F S) T -> is_open F T.
Proof.
  intros [HT Count]. split; [easy|]. destruct (coalition_is_among n T HT) as [p ->].
  assert (Fewer : forall l, (free (fixing F S) l <= free F l)%nat).
  { unfold free, fixing. induction l as [|i l IH]; simpl; [easy|].
    destruct (F i), (existsb _ S); simpl; lia. }
  pose proof (free_splits F p). pose proof (free_splits (fixing F S) p).
  pose proof (Fewer (among n p)). pose proof (Fewer (among n (fun i => negb (p i)))). lia.
Qed.

(* A feasible point beats any point that agrees with it and leaves an open coalition below ε. *)
Lemma below_is_worse family F x y e T :
  incl family (coalitions n) -> feasible F x x e -> agrees F x y -> In T family -> is_open F T ->
  excess v y T < e -> lex_less (theta family v y) (theta family v x).
Proof.
  intros Family [[E _] High] A HT Open Low. pose proof (High T Open).
  apply (falls_short _ _ _ _ e T); try (easy || lra).
  intros S HS%Family. destruct (open_or_settled F x y S E A HS); auto.
Qed.

(** * One step *)

Section Step.
Variables (F : nat -> bool) (x : nat -> R) (e : R) (S : list nat).
Hypothesis Unfixed : F leader = false.
Hypothesis Feasible : feasible F x x e.
Hypothesis H : property_h F x e.
Hypothesis Least : minimizes F x e S.
Let mu := ratio F x e S.
Let next := step F x mu.

Lemma ratio_times T : ratio F x e T * (1 + INR (free F T)) = excess v x T - e.
Proof. unfold Paper.ratio. pose proof (pos_INR (free F T)). field. lra. Qed.

Lemma mu_nonneg : 0 <= mu.
Proof.
  pose proof (ratio_times S) as Times. pose proof (pos_INR (free F S)).
  pose proof (proj2 Feasible S (proj1 Least)). fold mu in Times. nra.
Qed.

Lemma sum_next p : sum (among n p) next =
  sum (among n p) x - mu * INR (free F (among n p)) + if p leader
    then mu * INR (free F (range n)) else 0.
Proof.
  rewrite <- (sum_among_single n p leader _ Leader), <- sum_unfixed, <- sum_minus, <- sum_plus.
  apply sum_ext.
  intros i _. unfold next, Paper.step.
  destruct (Nat.eqb_spec i leader) as [->|]; [rewrite Unfixed | destruct (F i)]; lra.
Qed.

Lemma next_feasible : feasible F x next (e + mu).
Proof.
  destruct Feasible as [[E _] High]. repeat split.
  - pose proof (sum_next (fun _ => true)) as N. rewrite among_everyone in N by easy.
    unfold efficient in *. lra.
  - intros i _ Fi. unfold next, Paper.step. rewrite Fi.
    destruct (Nat.eqb_spec i leader); congruence.
  - intros T Open. specialize (High T Open).
    destruct (coalition_is_among n T (proj1 Open)) as [p ->].
    pose proof (ratio_times (among n p)). unfold excess in *. rewrite sum_next.
    destruct (p leader) eqn:P.
    + pose proof (le_INR _ _ (proj2 (proj2 Open))) as Count. rewrite S_INR in Count.
      pose proof mu_nonneg. nra.
    + assert (mu <= ratio F x e (among n p))
        by (apply Least; [easy | intros []%in_among; congruence]).
      pose proof (pos_INR (free F (among n p))). nra.
Qed.

Lemma next_h : property_h F next (e + mu).
Proof.
  intros i Hi Fi Other. rewrite <- (H i Hi Fi Other). pose proof (proj1 (proj1 Feasible)) as E.
  pose proof (proj1 (proj1 next_feasible)) as En. unfold efficient, excess in *.
  rewrite !sum_all_but, En by easy.
  unfold next, Paper.step. rewrite Fi, (proj2 (Nat.eqb_neq i leader) Other). lra.
Qed.

Lemma newly_fixed i : In i (unfixed F S) -> In i (range n) /\ F i = false /\ i <> leader.
Proof.
  destruct Least as ([HS _] & Out & _). intros []%in_unfixed.
  repeat split; [eauto using coalition_players | easy | congruence].
Qed.

Lemma leader_stays : fixing F S leader = false.
Proof. apply not_true_iff_false. intros [|]%in_fixing; [congruence | now apply Least]. Qed.

(* The dual solution: weight 1 on S̄, and on N∖i for each newly fixed i. *)
Definition support := S :: map (all_but n) (unfixed F S).

Lemma support_is_open T : In T support -> is_open F T.
Proof.
  intros [<-|(i & <- & (? & ? & ?)%newly_fixed)%in_map_iff]; [apply Least | now apply open_all_but].
Qed.

Lemma support_binds y : agrees F x y -> (forall T, In T support -> e + mu <= excess v y T) ->
  agrees (fixing F S) next y /\ excess v y S = e + mu.
Proof.
  intros [Ey Same] High. destruct next_feasible as [[En Kept] _].
  destruct Least as ([HS _] & Out & _).
  assert (Tight : excess v next S = e + mu).
  { pose proof (ratio_times S) as R. fold mu in R. pose proof sum_next as N. unfold excess in *.
    destruct (coalition_is_among n S HS) as [p E]. specialize (N p). rewrite <- E in N.
    destruct (p leader) eqn:P; [|lra]. destruct Out. rewrite E. now apply in_among. }
  assert (AtMost : forall i, In i S -> y i <= next i).
  { intros i Hi. pose proof (coalition_players n S i HS Hi) as Player.
    destruct (F i) eqn:Fi; [rewrite Same, Kept by easy; lra|].
    specialize (High (all_but n i)
      (or_intror (in_map _ _ _ (proj2 (in_unfixed F S i) (conj Hi Fi))))).
    pose proof (next_h i Player Fi ltac:(congruence)) as Hi'. unfold efficient, excess in *.
    rewrite sum_all_but in High, Hi' by easy. lra. }
  specialize (High S (in_eq _ _)). unfold excess in *. pose proof (sum_le _ _ _ AtMost).
  repeat split; [easy | | lra].
  intros i Hi [Fi|]%in_fixing;
    [now rewrite Same, Kept | apply (sum_tight _ _ _ AtMost); [lra | easy]].
Qed.

Lemma next_optimal y d : feasible F x y d -> d <= e + mu.
Proof.
  intros [A High]. apply Rnot_lt_le. intros Better. destruct (support_binds y A) as [_ Tight].
  - intros T HT%support_is_open%High. lra.
  - specialize (High S (proj1 Least)). lra.
Qed.

Lemma next_goes_on : feasible (fixing F S) next next (e + mu) /\
  property_h (fixing F S) next (e + mu).
Proof.
  destruct next_feasible as [[E _] High]. split; [split; [easy | eauto using open_earlier]|].
  intros i Hi [Fi _]%orb_false_iff. now apply next_h.
Qed.

(* Any point z that is feasible at the new level decides between itself and a rival y. *)
Lemma agrees_or_worse family z y :
  incl support family -> incl family (coalitions n) -> feasible F x z (e + mu) -> agrees F x y ->
  agrees (fixing F S) next y \/ lex_less (theta family v y) (theta family v z).
Proof.
  intros Support Family [[Ez Kept] High] A.
  destruct (all_or_some support (fun T => e + mu <= excess v y T) (fun T => excess v y T < e + mu))
    as [|(T & HT & Low)].
  { intros. lra. } { left. now apply support_binds. }
  right. apply (below_is_worse family F z y (e + mu) T); auto using support_is_open; [easy|].
  split; [apply A|]. intros i Hi Fi. rewrite Kept by easy. now apply A.
Qed.

Lemma step_fixes_prenucleolus nu : prenucleolus n v nu -> agrees F x nu ->
  forall i, In i (unfixed F S) -> nu i = v (range n) - v (all_but n i) - (e + mu).
Proof.
  intros [_ Best] A i New. destruct (newly_fixed i New) as (Hi & Fi & Other).
  pose proof (next_h i Hi Fi Other) as Hi'. pose proof (proj1 (proj1 next_feasible)) as En.
  unfold excess in Hi'. rewrite sum_all_but, En in Hi' by easy. enough (nu i = next i) by lra.
  destruct (Best next En) as [Same|Better]; [now rewrite Same|].
  destruct (agrees_or_worse (proper_coalitions n) next nu) as [[_ Same]|[]%lex_less_asymmetric];
    auto using next_feasible.
  - intros T HT%support_is_open. now apply open_is_proper in HT.
  - exact (proper_is_coalition n).
  - apply Same, in_fixing; [easy|]. right. now apply in_unfixed in New.
Qed.

Lemma step_counts : (free (fixing F S) (range n) + free F S = free F (range n))%nat.
Proof.
  destruct (coalition_is_among n S (proj1 (proj1 Least))) as [p E].
  rewrite <- (free_splits F p), <- E, Nat.add_comm.
  f_equal. unfold free, unfixed. f_equal.
  rewrite (filter_ext_in _ (fun i => negb (F i) && negb (p i))).
  - unfold among. generalize (range n). intros l. induction l as [|i l IH]; simpl; [easy|].
    destruct (p i); simpl; destruct (F i); simpl; congruence.
  - intros i Hi. rewrite <- negb_orb. f_equal. apply eq_true_iff_eq.
    rewrite in_fixing, orb_true_iff, E, in_among. tauto.
Qed.
End Step.

(** * All the steps *)

Lemma minimizer_or_done F x e : F leader = false ->
  (forall i, In i (range n) -> i = leader \/ F i = true) \/ exists S, minimizes F x e S.
Proof.
  intros Unfixed.
  destruct (all_or_some (range n) (fun i => i = leader \/ F i = true)
    (fun i => i <> leader /\ F i = false)) as [|(i & Hi & Other & Fi)].
  { intros i _. destruct (Nat.eq_dec i leader), (F i); auto. } { now left. }
  set (candidates := filter (fun S => (0 <? free F S) && (free F S <? free F (range n)) &&
                                      if in_dec Nat.eq_dec leader S
                                        then false else true) (coalitions n)).
  assert (C : forall S, In S candidates <-> is_open F S /\ ~ In leader S).
  { intros. unfold candidates, Paper.is_open. rewrite filter_In, !andb_true_iff, !Nat.ltb_lt.
    destruct in_dec; intuition easy. }
  destruct (least_exists candidates (ratio F x e)) as (S & [Open Out]%C & Least).
  - assert (Single : In (among n (Nat.eqb i)) candidates); [|now destruct candidates]. apply C.
    split.
    + apply (open_among F _ i leader); auto using Nat.eqb_refl. now apply Nat.eqb_neq.
    + now intros [_ ?%Nat.eqb_eq]%in_among.
  - right. exists S. repeat (split; [easy|]). intros T ? ?. now apply Least, C.
Qed.

Lemma all_fixed F x y : (forall i, In i (range n) -> i = leader \/ F i = true) ->
  efficient n v x -> agrees F x y -> same n y x.
Proof.
  intros Done Ex [Ey Same] i Hi.
  destruct (Done i Hi) as [->|]; [|auto]. pose proof (sum_all_but n leader x Hi) as X.
  rewrite (sum_ext _ x y), sum_all_but in X; [unfold efficient in *; lra | easy |].
  intros l [Hl Other%negb_true_iff%Nat.eqb_neq]%in_among. symmetry. apply Same; [easy|].
  now destruct (Done l Hl).
Qed.

Lemma steps_end : forall k F x e, (free F (range n) <= k)%nat ->
  F leader = false -> feasible F x x e -> property_h F x e ->
  exists sets nu, (length sets + 2 <= 2 * free F (range n))%nat /\
    incl sets (proper_coalitions n) /\ feasible F x nu e /\
    forall family y, incl sets family -> incl family (coalitions n) -> agrees F x y ->
      same n y nu \/ lex_less (theta family v y) (theta family v nu).
Proof.
  induction k as [|k IH]; intros F x e Count Unfixed Feasible H;
    pose proof (free_positive F _ _ Leader Unfixed); [lia|].
  destruct (minimizer_or_done F x e Unfixed) as [Done|[S Least]].
  { exists [], x. split; [simpl; lia|]. repeat (split; [easy|]). intros family y _ _ A.
    left. apply (all_fixed F); [easy | apply Feasible | easy]. }
  pose proof (step_counts F x e S Least) as Fewer. pose proof (proj1 (proj2 (proj1 Least))) as Some.
  destruct (next_goes_on F x e S Unfixed Feasible H Least) as [Feasible' H'].
  destruct (IH (fixing F S) _ _ ltac:(lia) (leader_stays F x e S Unfixed Least) Feasible' H')
    as (sets & nu & Size & Proper & [A High] & Best).
  destruct (next_feasible F x e S Unfixed Feasible Least) as [[En Kept] Reached].
  assert (Nu : feasible F x nu (e + ratio F x e S)).
  { repeat split; [apply A | |].
    - intros i Hi Fi. rewrite <- Kept by easy. apply A, in_fixing; auto.
    - intros T Open. destruct (open_or_settled _ _ _ T En A (proj1 Open)) as [| ->]; auto. }
  exists (support F S ++ sets), nu. split; [|split; [|split]].
  - rewrite app_length. cbn [support length]. rewrite map_length. fold (free F S). lia.
  - apply incl_app; [|easy]. intros T HT. eapply open_is_proper, support_is_open; eauto.
  - split; [apply Nu|]. intros T Open%(proj2 Nu). pose proof (mu_nonneg F x e S Feasible Least).
    lra.
  - intros family y [Support Rest]%incl_app_inv Family Ay.
    destruct (agrees_or_worse F x e S Unfixed Feasible H Least family nu y); auto.
Qed.
End Scheme.
