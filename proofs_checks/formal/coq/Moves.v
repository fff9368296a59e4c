(* Conditions 2 and 4: what the duals say of any moves, one for each player. *)
From ExactPDG Require Export Arithmetic.

Section Moves.
Variables (n : nat) (gap : nat -> R).
Let coordinate (r : row) i := Q2R (dual r i).

Definition moved (r : row) := sum (members n r) gap.

(* The moves are determined by how they move the coalitions in [open]. *)
Definition spans (open : list row) :=
  forall i, In i (range n) -> gap i = sum open (fun r => coordinate r i * moved r).

Lemma inverse_sound h : inverts n h = true -> spans (whole h :: rows_of (levels h)).
Proof.
  unfold inverts. set (listed := whole h :: _). intros H i Hi. reflect. specialize (H i Hi).
  reflect.
  rewrite <- (sum_single n i gap Hi).
  rewrite (sum_ext listed _ (fun r => sum (range n)
    (fun j => (if inside r j then coordinate r i else 0) * gap j))).
  2: { intros r _. unfold moved, members. rewrite sum_filter, <- sum_scale. apply sum_ext.
       intros j _. destruct (inside r j); lra. }
  rewrite sum_swap. apply sum_ext. intros j Hj%H%is_zero_spec.
  rewrite real_minus, real_total, sum_filter, real_choice, real_1 in Hj. rewrite sum_scale_r.
  rewrite (sum_ext listed _ (fun r => if inside r j then coordinate r i else 0)) in Hj.
  - destruct (j =? i); nra.
  - intros r _. rewrite real_choice. destruct is_zero eqn:Z; [|easy].
    apply is_zero_spec in Z. unfold coordinate. now destruct (inside r j).
Qed.

Lemma in_the_span open (S : list nat) (u : nat -> R) :
  spans open -> incl S (range n) ->
    (forall r, In r open -> sum S (fun i => u i * coordinate r i) = 0) ->
  sum S (fun i => u i * gap i) = 0.
Proof.
  intros Sp HS Z. rewrite (sum_ext S _ (fun i =>
    sum open (fun r => u i * coordinate r i * moved r))).
  - rewrite sum_swap. apply sum_zero. intros r Hr. rewrite sum_scale_r, (Z r Hr). lra.
  - intros i Hi. rewrite (Sp i (HS i Hi)), <- sum_scale. apply sum_ext. intros. ring.
Qed.

Lemma balance_sound l open :
  spans open -> balances n l open = true -> sum (rows l) (fun r => Q2R (weight r) * moved r) = 0.
Proof.
  unfold balances, memo. intros Sp H. reflect.
  set (load := fun i => Q2R (total (rows l) (fun r => if inside r i then weight r else 0%Q))).
  rewrite <- (in_the_span open (range n) load Sp (incl_refl _)).
  - rewrite (sum_ext (range n)
      _ (fun i => sum (rows l) (fun r => (if inside r i then Q2R (weight r) else 0) * gap i))).
    + rewrite sum_swap. apply sum_ext. intros r _. unfold moved, members.
      rewrite sum_filter, <- sum_scale.
      apply sum_ext. intros i _. destruct (inside r i); lra.
    + intros i _. unfold load. rewrite real_total, <- sum_scale_r. apply sum_ext. intros.
      now rewrite real_choice.
  - intros r Hr%H%is_zero_spec. now rewrite real_products in Hr.
Qed.

Lemma spans_without still open :
  spans (still ++ open) -> (forall r, In r still -> moved r = 0) -> spans open.
Proof.
  intros Sp Still i Hi. rewrite (Sp i Hi), sum_app, sum_zero; [lra|]. intros r ->%Still. lra.
Qed.

Lemma levels_span h :
  inverts n h = true -> (forall i, In i (range n) -> inside (whole h) i = true) ->
  sum (range n) gap = 0 -> spans (rows_of (levels h)).
Proof.
  intros Sp%inverse_sound Whole Total. apply (spans_without [whole h] _ Sp). intros r [<-|[]].
  unfold moved. change (members n (whole h)) with (among n (inside (whole h))).
  now rewrite among_everyone.
Qed.

(* Under positive weights that balance, no row can gain unless another loses. *)
Lemma none_gains l open :
  spans open -> balances n l open = true ->
  (forall r, In r (rows l) -> 0 < Q2R (weight r) /\ 0 <= moved r) ->
  forall r, In r (rows l) -> moved r = 0.
Proof.
  intros Sp Balance Each r Hr.
  assert (Z : 0 = Q2R (weight r) * moved r).
  { apply (sum_tight (rows l) (fun _ => 0) (fun r => Q2R (weight r) * moved r)); [| |easy].
    - intros k Hk%Each. nra.
    - rewrite (balance_sound l _ Sp Balance), sum_zero by easy. lra. }
  destruct (Each r Hr). nra.
Qed.
End Moves.
