(* A linear program that is feasible and bounded has an optimum, and a dual solution of the same
   value. Its variables are free, and its rows are any list. *)
From ExactPDG Require Export Duality.

Definition decidable_equality (A : Type) := forall a b : A, {a = b} + {a <> b}.

(* Weights that pick out one member of a list, however often it occurs there. *)
Lemma weight_on {A} (equal : decidable_equality A) l a : In a l ->
  exists w : A -> R, (forall b, 0 <= w b) /\ forall f, sum l (fun b => w b * f b) = f a.
Proof.
  intros Ha. set (hit := fun b => if equal b a then 1 else 0).
  assert (Hit : forall b, 0 <= hit b) by (intros b; unfold hit; destruct equal; lra).
  assert (Occurs : 1 <= sum l hit).
  { replace 1 with (hit a) by (unfold hit; now destruct equal). now apply term_le_sum. }
  exists (fun b => hit b / sum l hit). split.
  - intros b. apply Rmult_le_pos; [easy | left; apply Rinv_0_lt_compat; lra].
  - intros f. rewrite (sum_ext _ _ (fun b => hit b * (f a / sum l hit))).
    + rewrite sum_scale_r. field. lra.
    + intros b _. unfold hit at 1 3. destruct (equal b a) as [->|]; lra.
Qed.

(** * Vectors *)

Lemma dot_ext d a b x y : same d a b -> same d x y -> dot d a x = dot d b y.
Proof. intros A X. apply sum_ext. intros k Hk. now rewrite A, X. Qed.

Lemma dot_commutes d a x : dot d a x = dot d x a.
Proof. apply sum_ext. intros. ring. Qed.

Lemma dot_zero d x : dot d (fun _ => 0) x = 0.
Proof. apply sum_zero. intros. ring. Qed.

Lemma dot_scale d t a x : dot d (fun k => t * a k) x = t * dot d a x.
Proof. unfold dot. rewrite <- sum_scale. apply sum_ext. intros. ring. Qed.

Lemma dot_mix d a s x t y : dot d a (fun k => s * x k + t * y k) = s * dot d a x + t * dot d a y.
Proof. unfold dot. rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. ring. Qed.

Lemma dot_combination {A} d (l : list A) w a x :
  dot d (fun k => sum l (fun r => w r * a r k)) x = sum l (fun r => w r * dot d (a r) x).
Proof.
  unfold dot. rewrite (sum_ext l _ (fun r => sum (range d) (fun k => w r * a r k * x k))).
  - rewrite sum_swap. apply sum_ext. intros. symmetry. apply sum_scale_r.
  - intros. rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

(* The first d entries of a, and then one more. *)
Definition extend d (a : nat -> R) last k := if k <? d then a k else last.

Lemma extend_first d a last : same d (extend d a last) a.
Proof. unfold extend. now intros k ->%below_k. Qed.

Lemma extend_last d a last : extend d a last d = last.
Proof. unfold extend. now rewrite Nat.ltb_irrefl. Qed.

Lemma dot_extend d a last x : dot (S d) (extend d a last) x = dot d a x + last * x d.
Proof.
  unfold dot. rewrite sum_range_S, extend_last. f_equal.
  apply dot_ext; [apply extend_first | easy].
Qed.

Lemma extend_combination {A} d (l : list A) w a last b z :
  same (S d) (extend d b z) (fun k => sum l (fun r => w r * extend d (a r) (last r) k)) ->
  same d b (fun k => sum l (fun r => w r * a r k)) /\ z = sum l (fun r => w r * last r).
Proof.
  intros E. split.
  - intros k Hk. rewrite <- (extend_first d b z k Hk), E by (rewrite in_range in *; lia).
    apply sum_ext. intros. now rewrite extend_first.
  - rewrite <- (extend_last d b z), E by (apply in_range; lia).
    apply sum_ext. intros. now rewrite extend_last.
Qed.

(** * Farkas's lemma for a list of rows *)

Lemma farkas_list {A} (equal : decidable_equality A) d (rows : list A) a b :
  (exists x, (forall r, In r rows -> dot d (a r) x <= 0) /\ 0 < dot d b x) \/
  exists y, (forall r, 0 <= y r) /\ same d b (fun k => sum rows (fun r => y r * a r k)).
Proof.
  set (numbered := fun i => match nth_error rows i with Some r => a r | None => fun _ => 0 end).
  destruct (farkas d (length rows) numbered b) as [(x & Below & Above)|(l & Pos & E)].
  - left. exists x. split; [|easy]. intros r [i Hi]%In_nth_error.
    specialize (Below i). unfold numbered in Below. rewrite Hi in Below.
    apply Below, in_range, nth_error_Some. congruence.
  - right. enough (exists y, (forall r, 0 <= y r) /\ forall k,
      sum (range (length rows)) (fun i => l i * numbered i k) = sum rows (fun r => y r * a r k))
      as (y & Y & Same).
    { exists y. split; [easy|]. intros k Hk. rewrite <- Same. auto. }
    clear E. induction (range (length rows)) as [|i rest IH]; simpl in *.
    { exists (fun _ => 0). split; [intros; lra|]. intros. rewrite sum_zero; intros; lra. }
    destruct IH as (y & Y & Same); [auto|]. unfold numbered at 1.
    destruct (nth_error rows i) as [r|] eqn:Row.
    2: { exists y. split; [easy|]. intros k. rewrite Same. ring. }
    destruct (weight_on equal rows r (nth_error_In _ _ Row)) as (w & W & Picks).
    exists (fun s => l i * w s + y s). split.
    + intros s. specialize (Pos i (or_introl eq_refl)). specialize (W s). specialize (Y s). nra.
    + intros k. rewrite Same, <- (Picks (fun s => a s k)), <- sum_scale, <- sum_plus.
      apply sum_ext. intros. ring.
Qed.

(** * The program: the largest b·x with a_r·x ≤ h_r for each row r *)

Section Program.
Context {A : Type} (equal : decidable_equality A).
Variables (d : nat) (rows : list A) (a : A -> nat -> R) (h : A -> R).

Definition meets_rows x := forall r, In r rows -> dot d (a r) x <= h r.

(* Farkas's lemma with right-hand sides, for the rows and one more, a'·x ≤ h'. *)
Lemma farkas_affine a' h' b z :
  (exists x s, (forall r, In r rows -> dot d (a r) x <= h r * s) /\
               dot d a' x <= h' * s /\ z * s < dot d b x) \/
  exists y t, (forall r, 0 <= y r) /\ 0 <= t /\
    same d b (fun k => t * a' k + sum rows (fun r => y r * a r k)) /\
    z = t * h' + sum rows (fun r => y r * h r).
Proof.
  assert (equal' : decidable_equality (option A)) by (intros r s; decide equality).
  set (left_side := fun r => match r with Some r => a r | None => a' end).
  set (right_side := fun r => match r with Some r => h r | None => h' end).
  destruct (farkas_list equal' (S d) (None :: map Some rows)
    (fun r => extend d (left_side r) (right_side r)) (extend d b z))
    as [(x & Below & Above)|(y & Y & [Left Right]%extend_combination)].
  - left. exists x, (- x d). rewrite dot_extend in Above. repeat split; [| |lra].
    + intros r Hr. specialize (Below (Some r) (or_intror (in_map _ _ _ Hr))).
      rewrite dot_extend in Below. simpl in Below. lra.
    + specialize (Below None (or_introl eq_refl)). rewrite dot_extend in Below. simpl in Below. lra.
  - right. exists (fun r => y (Some r)), (y None). repeat split; auto.
    + intros k ->%Left. simpl. now rewrite sum_map.
    + rewrite Right. simpl. now rewrite sum_map.
Qed.

(* The least upper bound of the objective is reached. *)
Lemma optimum_exists b : (exists x, meets_rows x) ->
  (exists z, forall x, meets_rows x -> dot d b x <= z) ->
  exists x, meets_rows x /\ forall y, meets_rows y -> dot d b y <= dot d b x.
Proof.
  intros [start Start] [cap Cap].
  destruct (completeness (fun z => exists x, meets_rows x /\ z = dot d b x)) as (z & Upper & Least).
  { exists cap. intros z (x & X & ->). auto. } { eauto. }
  destruct (farkas_affine (fun k => -1 * b k) (- z) (fun _ => 0) (-1))
    as [(x & s & Rows & High & Pos)|(y & t & Y & T & Left & Right)].
  - rewrite dot_zero in Pos. rewrite dot_scale in High.
    pose proof (Rinv_0_lt_compat s ltac:(lra)). pose proof (Rinv_l s ltac:(lra)).
    assert (Scaled : forall u, dot d u x = dot d u (fun k => / s * x k) * s).
    { intros u. rewrite !(dot_commutes d u), dot_scale. field. lra. }
    exists (fun k => / s * x k). split.
    + intros r Hr%Rows. rewrite Scaled in Hr. nra.
    + intros y Y. rewrite Scaled in High. apply Rle_trans with z; [apply Upper; eauto | nra].
  - exfalso. assert (Gap : forall x, meets_rows x -> t * dot d b x <= t * z - 1).
    { intros x X. rewrite <- dot_scale.
      rewrite (dot_ext d _ (fun k => sum rows (fun r => y r * a r k)) x x), dot_combination;
        [|intros k Hk%Left; lra | easy].
      apply Rle_trans with (sum rows (fun r => y r * h r)); [|lra].
      apply sum_le. intros r Hr. apply Rmult_le_compat_l; auto. }
    destruct T as [T|<-]; [|specialize (Gap start Start); lra].
    pose proof (Rinv_0_lt_compat t T). pose proof (Rinv_r t ltac:(lra)).
    enough (z <= z - / t) by lra. apply Least. intros value (x & X%Gap & ->). nra.
Qed.

(* Some combination of the rows proves that an optimum is one. *)
Lemma multipliers_exist b x :
  meets_rows x -> (forall y, meets_rows y -> dot d b y <= dot d b x) ->
  exists y, (forall r, 0 <= y r) /\ same d b (fun k => sum rows (fun r => y r * a r k)) /\
    sum rows (fun r => y r * h r) <= dot d b x.
Proof.
  intros X Best. destruct (farkas_affine (fun _ => 0) 1 b (dot d b x))
    as [(u & s & Rows & Pos & Better)|(y & t & Y & T & Left & Right)].
  - (* The point (x + u) / (1 + s) would be better than x. *)
    exfalso. rewrite dot_zero in Pos. set (q := / (1 + s)).
    assert (0 < q) by (apply Rinv_0_lt_compat; lra).
    assert (Whole : forall z, z = q * z + q * (z * s)) by (intros; unfold q; field; lra).
    specialize (Best (fun k => q * x k + q * u k)). rewrite dot_mix in Best.
    apply Rle_not_lt in Best.
    + apply Best. rewrite (Whole (dot d b x)) at 1. nra.
    + intros r Hr. rewrite dot_mix, (Whole (h r)). specialize (X r Hr). specialize (Rows r Hr). nra.
  - exists y. repeat split; [easy | intros k ->%Left |]; lra.
Qed.
End Program.
