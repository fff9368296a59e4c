(* If the checker accepts, the shares are the nucleolus, and the figures it returns are true. *)
From ExactPDG Require Export Floors Levels WeightedSoundness.
From ExactPDG Require Plain.

Lemma unit_weights n v x :
  weighted_theta n (fun _ => Q2R 1) v x = theta (proper_coalitions n) v x.
Proof.
  unfold weighted_theta, theta. rewrite real_1. destruct Rlt_dec; [|lra].
  induction (proper_coalitions n) as [|S family IH]; simpl; [easy|]. rewrite IH. f_equal. lra.
Qed.

Lemma unit_weights_best n v allowed x :
  weighted_best n (fun _ => Q2R 1) v allowed x -> best n (proper_coalitions n) v allowed x.
Proof. intros [Allowed Best]. split; [easy|]. intros y. rewrite <- !unit_weights. apply Best. Qed.

Lemma real_lowest_floor n h :
  0 <= least_excess (map (as_checked n) (levels h)) -> Q2R (lowest_floor h) = 0.
Proof.
  unfold lowest_floor. destruct (levels h) as [|l later]; simpl; intros Least; [apply real_0|].
  rewrite Q2R_opp, real_above_zero, Q2R_opp, Rmax_right; lra.
Qed.

Lemma conditions_sound pre n g shares h bound :
  (well_formed n (real g) -> bounds n g bound) ->
  listed_ok pre n g shares h bound (fun _ => 1%Q) = true -> floors_ok n shares h bound = true ->
  let x i := Q2R (shares i) in
  (exists v, values n (real g) v) /\
  forall v, values n (real g) v ->
    (if pre then prenucleolus else nucleolus) n v x /\
    describes n (fun _ => Q2R 1) v x (map (as_checked n) (levels h)).
Proof.
  intros B Accepted [Alone Tree]%andb_prop x. reflect.
  assert (W : well_formed n (real g)).
  { apply well_formed_sound. unfold listed_ok in Accepted. now rewrite !andb_true_iff in Accepted. }
  specialize (B W). split; [eapply accepted_has_values; eauto|]. intros v V.
  assert (Weights : forall S, In S (proper_coalitions n) -> 0 <= Q2R 1).
  { intros. rewrite real_1. lra. }
  assert (Floors : keeps_floors n h (fun _ => Q2R 1) v x).
  { intros S l r HS%proper_is_coalition. rewrite real_1, Rmult_1_r.
    exact (condition_3 n g shares h bound B Alone Tree v V S HS l r). }
  split.
  - pose proof (levels_are_best _ _ _ _ _ _ _ _ B V Accepted Weights Floors) as Best.
    destruct pre; now apply unit_weights_best.
  - apply (levels_describe _ _ _ _ _ _ _ _ B V Accepted Weights Floors).
    intros Zero%real_lowest_floor.
    pose proof (above_lowest_floor n g shares h bound B Alone Tree v V _ (nobody_coalition n)) as H.
    unfold excess in H. simpl in H. lra.
Qed.

Lemma unweighted_sound pre n g shares h :
  check pre n g shares h = true ->
  solves pre n g shares /\ true_figures Unweighted n g shares (figures_of n h 1).
Proof.
  unfold check, solves, true_figures, memo. intros [[_ Accepted]%andb_prop Floors]%andb_prop.
  destruct (conditions_sound _ _ _ _ _ _ (upper_sound _ _ _) Accepted Floors) as [Exists H].
  rewrite real_prepared in Exists, H. rewrite (real_shares g (share_unit h)).
  split; split; [easy | apply H | | apply H].
  intros S _. unfold weight_of. simpl. rewrite real_1. lra.
Qed.

Theorem check_sound pre n g shares h : check pre n g shares h = true -> solves pre n g shares.
Proof. apply unweighted_sound. Qed.

(** * The function that is extracted *)

Theorem check_plain_sound pre n g shares h f :
  Plain.check_plain pre Unweighted n g shares h = Some f -> solves pre n g shares.
Proof.
  unfold Plain.check_plain, verdict. destruct check eqn:H; [|easy]. now apply check_sound in H.
Qed.

Theorem check_weighted_sound pre kind n g shares h f :
  kind <> Unweighted ->
  Plain.check_plain pre kind n g shares h = Some f -> solves_weighted pre kind n g shares.
Proof.
  unfold Plain.check_plain, verdict. destruct check_weighted eqn:H; [|now destruct kind].
  now apply weighted_sound in H.
Qed.

Theorem least_excess_sound pre kind n g shares h f :
  Plain.check_plain pre kind n g shares h = Some f -> true_figures kind n g shares f.
Proof.
  unfold Plain.check_plain, verdict. destruct kind.
  1: destruct check eqn:H; intros [= <-]; now apply unweighted_sound in H.
  all: destruct check_weighted eqn:H; intros [= <-]; now apply weighted_sound in H.
Qed.
