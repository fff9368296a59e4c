(* The nucleolus and the prenucleolus exist, since the Maschler scheme finds them. *)
From ExactPDG Require Export Maschler.

Lemma best_is_unique n family v allowed x y :
  best n family v allowed x -> best n family v allowed y -> same n y x.
Proof.
  intros [X BeatsY] [Y BeatsX]. destruct (BeatsY y Y) as [|Worse]; [easy|].
  destruct (BeatsX x X) as [Same|[]%lex_less_asymmetric]; [|easy]. now intros i ->%Same.
Qed.

Lemma best_exists (pre : bool) n v : let allowed := (if pre then efficient else imputation) n v in
  (exists x, allowed x) -> exactly_one n (best n (proper_coalitions n) v allowed).
Proof.
  intros allowed Start. destruct (some_run_ends pre n v Start) as (k & fixed & c & Run & Full).
  destruct (run_ends_at_the_best pre n v Start k fixed c Run Full) as [(x & X & _) Best].
  exists x. split; [auto|]. intros y. apply best_is_unique. auto.
Qed.

Theorem nucleolus_exists : Nucleolus_exists.
Proof. exact (best_exists false). Qed.

Theorem prenucleolus_exists : Prenucleolus_exists.
Proof.
  intros n v Players%lt_0_INR. apply (best_exists true). exists (fun _ => v (range n) / INR n).
  unfold efficient. rewrite sum_constant, range_length. field. lra.
Qed.

Theorem core_membership : Core_membership.
Proof.
  intros n g v P W V. destruct (core_not_empty n g v P W V) as [c C].
  split; [|intros x; now apply (nucleolus_in_core n v c)].
  destruct (nucleolus_exists n v) as (x & X & _); eauto using core_is_rational.
Qed.
