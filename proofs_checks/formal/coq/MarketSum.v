(* Example 1, and the sum of the markets' nucleoli. *)
From ExactPDG Require Export Existence.

Theorem example_1 : Example_1.
Proof.
  intros v V Convex.
  specialize (Convex (fun i => negb (i =? 1)) (fun i => negb (i =? 0))).
  rewrite !(fun W S => uncapacitated_value _ _ _ _ v S W V) in Convex;
    try apply among_coalition; try (split; [intros; lra | easy]).
  unfold market_value in Convex. simpl in Convex.
  rewrite (Rmax_left 0 0), (Rmax_left 1 0), (Rmax_left 1 1) in Convex; lra.
Qed.

(* One allocation for each market. Finitely many choices need no axiom. *)
Lemma one_for_each m (P : nat -> (nat -> R) -> Prop) :
  (forall j, In j (range m) -> exists x, P j x) ->
  exists part, forall j, In j (range m) -> P j (part j).
Proof.
  induction (range m) as [|j l IH]; simpl; intros Each; [now exists (fun _ _ => 0)|].
  destruct IH as [part Rest]; [auto|]. destruct (Each j) as [x X]; [auto|].
  exists (fun i => if i =? j then x else part i). intros i Hi.
  destruct (Nat.eqb_spec i j) as [->|]; [easy|]. apply Rest. intuition congruence.
Qed.

(* Each market is a game of its own, with a nucleolus in its core. *)
Lemma market_nucleolus n m profit demand j :
  well_formed n (uncapacitated m profit demand) -> In j (range m) ->
  let v S := market_value profit demand S j in
  (exists x, nucleolus n v x) /\ forall x, nucleolus n v x -> in_core n v x.
Proof.
  intros W Hj. set (g := uncapacitated 1 (fun i _ => profit i j) (fun i _ => demand i j)).
  assert (One : well_formed n g) by (intros i Hi; split; [intros; now apply W | easy]).
  apply (core_membership n g); [easy | easy |].
  intros S HS. pose proof (equation_3 _ _ _ _ One S HS) as E. cbn [sum range seq] in E.
  now rewrite Rplus_0_r in E.
Qed.

Theorem market_sum_in_core : Market_sum_in_core.
Proof.
  intros n m profit demand v W V. split.
  { apply (one_for_each m (fun j => nucleolus n (fun S => market_value profit demand S j))).
    intros j Hj. now apply (market_nucleolus n m). }
  intros part N.
  assert (Each : forall j, In j (range m) ->
    in_core n (fun S => market_value profit demand S j) (part j)).
  { intros j Hj. apply (market_nucleolus n m); auto. }
  split; [unfold efficient | intros S HS]; rewrite sum_swap, (uncapacitated_value _ _ _ _ _ _ W V);
    auto using everyone_coalition; [apply sum_ext | apply sum_le]; intros j Hj; now apply Each.
Qed.
