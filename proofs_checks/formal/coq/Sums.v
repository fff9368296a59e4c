(* Finite sums, and coalitions as filters of the players. *)
From Coq Require Export Lia Lra.
From ExactPDG Require Export Paper.

Section Sums.
Context {A : Type}.
Implicit Types (l : list A) (f g : A -> R).

Lemma sum_le l f g : (forall a, In a l -> f a <= g a) -> sum l f <= sum l g.
Proof. induction l; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext l f g : (forall a, In a l -> f a = g a) -> sum l f = sum l g.
Proof. induction l; simpl; intros H; [|f_equal]; auto. Qed.

Lemma sum_zero l f : (forall a, In a l -> f a = 0) -> sum l f = 0.
Proof. induction l; simpl; intros H; [|rewrite H, IHl by auto]; lra. Qed.

Lemma sum_nonneg l f : (forall a, In a l -> 0 <= f a) -> 0 <= sum l f.
Proof. intros H. rewrite <- (sum_zero l (fun _ => 0)) by auto. now apply sum_le. Qed.

Lemma sum_plus l f g : sum l (fun a => f a + g a) = sum l f + sum l g.
Proof. induction l; simpl; lra. Qed.

Lemma sum_minus l f g : sum l (fun a => f a - g a) = sum l f - sum l g.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale l c f : sum l (fun a => c * f a) = c * sum l f.
Proof. induction l; simpl; [|rewrite IHl]; ring. Qed.

Lemma sum_scale_r l c f : sum l (fun a => f a * c) = sum l f * c.
Proof. induction l; simpl; [|rewrite IHl]; ring. Qed.

Lemma sum_app l m f : sum (l ++ m) f = sum l f + sum m f.
Proof. induction l; simpl; lra. Qed.

Lemma sum_filter p l f : sum (filter p l) f = sum l (fun a => if p a then f a else 0).
Proof. induction l as [|a l IH]; simpl; [|destruct (p a); simpl]; lra. Qed.

Lemma term_le_sum l f a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum l f.
Proof.
  induction l as [|b l IH]; simpl; [easy|]. intros H [->|Ha].
  - pose proof (sum_nonneg l f ltac:(auto)). lra.
  - specialize (IH ltac:(auto) Ha). specialize (H b ltac:(auto)). lra.
Qed.

(* Terms that are each at most their partner, with no smaller a sum, are equal to it. *)
Lemma sum_tight l f g :
  (forall a, In a l -> f a <= g a) -> sum l g <= sum l f -> forall a, In a l -> f a = g a.
Proof.
  intros H E a Ha. assert (T : g a - f a <= sum l (fun b => g b - f b)).
  { apply (term_le_sum l (fun b => g b - f b)); auto. intros b Hb. specialize (H b Hb). lra. }
  rewrite sum_minus in T. specialize (H a Ha). lra.
Qed.

Lemma all_or_some l (P Q : A -> Prop) :
  (forall a, In a l -> P a \/ Q a) -> (forall a, In a l -> P a) \/ exists a, In a l /\ Q a.
Proof.
  induction l as [|b l IH]; simpl; intros H; [now left|].
  destruct (H b) as [Pb|]; eauto. destruct IH as [|(a & ? & ?)]; eauto.
  left. intros a [<-|]; auto.
Qed.

Lemma least_exists l f : l <> [] -> exists a, In a l /\ forall b, In b l -> f a <= f b.
Proof.
  induction l as [|a [|c l] IH]; [easy | |]; intros _.
  - exists a. simpl. intuition (subst; lra).
  - destruct IH as (m & Hm & L); [easy|]. destruct (Rle_dec (f a) (f m)).
    + exists a. split; [now left|]. intros b [<-|Hb]; [|specialize (L b Hb)]; lra.
    + exists m. split; [now right|]. intros b [<-|Hb]; [lra | auto].
Qed.
End Sums.

Lemma sum_swap {A B} (l : list A) (m : list B) f :
  sum l (fun a => sum m (f a)) = sum m (fun b => sum l (fun a => f a b)).
Proof. induction l; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHl]. Qed.

Lemma in_range i n : In i (range n) <-> (i < n)%nat.
Proof. unfold range. rewrite in_seq. lia. Qed.

Lemma sum_range_S n f : sum (range (S n)) f = sum (range n) f + f n.
Proof. unfold range. rewrite seq_S, sum_app. simpl. lra. Qed.

Lemma sum_range_add n m f :
  sum (range (n + m)) f = sum (range n) f + sum (range m) (fun j => f (n + j)%nat).
Proof.
  induction m; [rewrite Nat.add_0_r; simpl; lra|]. rewrite Nat.add_succ_r, !sum_range_S. lra.
Qed.

Lemma sum_range_mul n m f :
  sum (range (n * m)) f = sum (range n) (fun i => sum (range m) (fun j => f (i * m + j)%nat)).
Proof.
  induction n; [easy|]. now rewrite sum_range_S, Nat.mul_succ_l, sum_range_add, IHn.
Qed.

Lemma sum_single n i f :
  In i (range n) -> sum (range n) (fun k => if k =? i then f k else 0) = f i.
Proof.
  rewrite in_range. induction n; intros H; [lia|]. rewrite sum_range_S.
  destruct (Nat.eqb_spec n i) as [->|]; [|rewrite IHn by lia; lra].
  rewrite sum_zero; [lra|]. intros k Hk%in_range. destruct (Nat.eqb_spec k i); [lia | easy].
Qed.

(** * Coalitions *)

Lemma in_among n p i : In i (among n p) <-> In i (range n) /\ p i = true.
Proof. apply filter_In. Qed.

Lemma among_coalition n p : In (among n p) (coalitions n).
Proof.
  unfold among, coalitions. induction (range n) as [|i l IH]; simpl; [auto|].
  apply in_or_app. destruct (p i); auto using in_map.
Qed.

Lemma subset_is_filter l : NoDup l -> forall S, In S (subsets l) -> exists p, S = filter p l.
Proof.
  induction 1 as [|i l New _ IH]; simpl; intros S H.
  - exists (fun _ => true). intuition.
  - assert (E : forall b p, filter (fun k => if k =? i then b else p k) l = filter p l).
    { intros. apply filter_ext_in. intros k Hk. destruct (Nat.eqb_spec k i); congruence. }
    apply in_app_or in H as [H | (T & <- & H)%in_map_iff]; destruct (IH _ H) as [p ->].
    + exists (fun k => if k =? i then false else p k). now rewrite Nat.eqb_refl, E.
    + exists (fun k => if k =? i then true else p k). now rewrite Nat.eqb_refl, E.
Qed.

Lemma coalition_is_among n S : In S (coalitions n) -> exists p, S = among n p.
Proof. apply subset_is_filter, seq_NoDup. Qed.

Lemma coalition_players n S i : In S (coalitions n) -> In i S -> In i (range n).
Proof. now intros [p ->]%coalition_is_among []%in_among. Qed.

Lemma among_everyone n p : (forall i, In i (range n) -> p i = true) -> among n p = range n.
Proof. unfold among. induction (range n); simpl; intros H; [|rewrite H, IHl]; auto. Qed.

Lemma among_nobody n p : (forall i, In i (range n) -> p i = false) -> among n p = [].
Proof. unfold among. induction (range n); simpl; intros H; [|rewrite H, IHl]; auto. Qed.

Lemma everyone_coalition n : In (range n) (coalitions n).
Proof. rewrite <- (among_everyone n (fun _ => true)) by easy. apply among_coalition. Qed.

Lemma single_coalition n i : In i (range n) -> In [i] (coalitions n).
Proof.
  unfold coalitions. induction (range n) as [|k l IH]; simpl; [easy|].
  intros [->|H]; apply in_or_app; [right; apply in_map | auto].
  clear. induction l; simpl; auto using in_or_app.
Qed.

Lemma filter_length_le {A} p (l : list A) : (length (filter p l) <= length l)%nat.
Proof. induction l as [|a l IH]; simpl; [|destruct (p a); simpl]; lia. Qed.

Lemma among_proper n p i k :
  In i (range n) -> In k (range n) -> p i = true -> p k = false ->
  In (among n p) (proper_coalitions n).
Proof.
  intros Hi Hk Pi Pk. apply filter_In. split; [apply among_coalition|].
  rewrite andb_true_iff, !Nat.ltb_lt. split.
  - assert (H : In i (among n p)) by now apply in_among. destruct (among n p); simpl in *; lia.
  - rewrite <- (seq_length n 0) at 2. unfold among. fold (range n). clear Hi.
    induction (range n) as [|a l IH]; simpl in *; [easy|]. pose proof (filter_length_le p l).
    destruct Hk as [->|Hk]; [rewrite Pk | specialize (IH Hk); destruct (p a); simpl]; lia.
Qed.

Lemma proper_is_coalition n S : In S (proper_coalitions n) -> In S (coalitions n).
Proof. now intros []%filter_In. Qed.

Lemma coalition_cases n S :
  In S (coalitions n) -> S = [] \/ S = range n \/ In S (proper_coalitions n).
Proof.
  intros [p ->]%coalition_is_among.
  destruct (all_or_some (range n) (fun i => p i = false) (fun i => p i = true)) as [|(i & ? & ?)].
  { intros i _. destruct (p i); auto. } { auto using among_nobody. }
  destruct (all_or_some (range n) (fun i => p i = true) (fun i => p i = false)) as [|(k & ? & ?)].
  { intros k _. destruct (p k); auto. } { auto using among_everyone. }
  eauto using among_proper.
Qed.

Lemma sum_all_but n i f : In i (range n) -> sum (all_but n i) f = sum (range n) f - f i.
Proof.
  intros Hi. rewrite <- (sum_single n i f Hi), <- sum_minus. unfold all_but, among.
  rewrite sum_filter. apply sum_ext. intros k _. destruct (k =? i); simpl; lra.
Qed.

Lemma sum_among_single n p i t :
  In i (range n) -> sum (among n p) (fun k => if k =? i then t else 0) = if p i then t else 0.
Proof.
  intros Hi. unfold among.
  rewrite sum_filter, <- (sum_single n i (fun k => if p k then t else 0) Hi).
  apply sum_ext. intros k _. now destruct (p k), (k =? i).
Qed.

Lemma sum_among_le n p f :
  (forall i, In i (range n) -> 0 <= f i) -> sum (among n p) f <= sum (range n) f.
Proof.
  intros H. unfold among. rewrite sum_filter. apply sum_le. intros i Hi.
  destruct (p i); [lra | auto].
Qed.

Lemma sum_map {A B} (f : A -> B) l g : sum (map f l) g = sum l (fun a => g (f a)).
Proof. induction l; simpl; congruence. Qed.

Lemma sum_among n p f : sum (among n p) f = sum (range n) (fun i => one_if (p i) * f i).
Proof. unfold among. rewrite sum_filter. apply sum_ext. intros i _. destruct (p i); simpl; lra. Qed.

Lemma sum_constant {A} (l : list A) c : sum l (fun _ => c) = INR (length l) * c.
Proof. induction l; [simpl; lra|]. cbn [sum length]. rewrite S_INR. lra. Qed.

Lemma range_length n : length (range n) = n.
Proof. apply seq_length. Qed.

Lemma is_in_true S i : is_in S i = true <-> In i S.
Proof.
  unfold is_in. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq. firstorder congruence.
Qed.

Lemma proper_among n S : In S (proper_coalitions n) -> exists p i k,
  S = among n p /\ In i (range n) /\ In k (range n) /\ p i = true /\ p k = false.
Proof.
  intros [[p ->]%coalition_is_among [Some%Nat.ltb_lt NotAll%Nat.ltb_lt]%andb_prop]%filter_In.
  destruct (all_or_some (range n) (fun i => p i = false) (fun i => p i = true)) as [E|(i & ? & ?)].
  { intros i _. destruct (p i); auto. } { rewrite (among_nobody n p E) in Some. easy. }
  destruct (all_or_some (range n) (fun i => p i = true) (fun i => p i = false)) as [E|(k & ? & ?)].
  { intros k _. destruct (p k); auto. }
  { rewrite (among_everyone n p E), range_length in NotAll. lia. }
  now exists p, i, k.
Qed.

(** * Both reductions have k players of one sort, and two more *)

Definition with_two k (p : nat -> bool) (first second : bool) i :=
  if i <? k then p i else if i =? k then first else second.

Lemma sum_two_more k p f : sum (among (k + 2) p) f =
  sum (among k p) f + one_if (p k) * f k + one_if (p (S k)) * f (S k).
Proof. rewrite !sum_among. replace (k + 2)%nat with (S (S k)) by lia. now rewrite !sum_range_S. Qed.

Lemma below_k k i : In i (range k) -> (i <? k) = true.
Proof. now intros ?%in_range%Nat.ltb_lt. Qed.

Lemma two_more k : (k <? k) = false /\ (S k <? k) = false /\ (k =? k) = true /\ (S k =? k) = false.
Proof. rewrite !Nat.ltb_ge, Nat.eqb_eq, Nat.eqb_neq. lia. Qed.

Lemma with_two_parts k p a b :
  among k (with_two k p a b) = among k p /\ with_two k p a b k = a /\ with_two k p a b (S k) = b.
Proof.
  unfold with_two. destruct (two_more k) as (-> & -> & -> & ->). split; [|easy].
  apply filter_ext_in. now intros i ->%below_k.
Qed.

Lemma in_two_more k i : In i (range (k + 2)) <-> In i (range k) \/ i = k \/ i = S k.
Proof. rewrite !in_range. lia. Qed.
