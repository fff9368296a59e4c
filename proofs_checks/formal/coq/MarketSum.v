(* Example 1, and the sum of the markets' nucleoli. *)
From ExactPDG Require Export Core.

Theorem example_1 : Example_1.
Proof.
  intros v V Convex.
  specialize (Convex (fun i => negb (i =? 1)) (fun i => negb (i =? 0))).
  rewrite !(fun W S => uncapacitated_value _ _ _ _ v S W V) in Convex;
    try apply among_coalition; try (split; [intros; lra | easy]).
  unfold market_value in Convex. simpl in Convex.
  rewrite (Rmax_left 0 0), (Rmax_left 1 0), (Rmax_left 1 1) in Convex; lra.
Qed.

Theorem market_sum_in_core : Market_sum_in_core.
Proof.
  intros n m profit demand v part W V N.
  assert (Each : forall j, In j (range m) ->
    in_core n (fun S => market_value profit demand S j) (part j)).
  { intros j Hj. set (g := uncapacitated 1 (fun i _ => profit i j) (fun i _ => demand i j)).
    assert (One : well_formed n g) by (intros i Hi; split; [intros; now apply W | easy]).
    apply (core_membership n g); [easy | easy | | auto].
    intros S HS. pose proof (equation_3 _ _ _ _ One S HS) as E. cbn [sum range seq] in E.
    now rewrite Rplus_0_r in E. }
  split; [unfold efficient | intros S HS]; rewrite sum_swap, (uncapacitated_value _ _ _ _ _ _ W V);
    auto using everyone_coalition; [apply sum_ext | apply sum_le]; intros j Hj; now apply Each.
Qed.
