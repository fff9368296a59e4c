(* The theorems are not vacuous. In the paper's Example 2, one checker accepts the nucleolus and not
   the market sum. The other accepts Owen's point and not the nucleolus. *)
From ExactPDG Require Import Soundness OwenSoundness.
Close Scope R_scope.
Open Scope Q_scope.

Definition vector (l : list Q) i := nth i l 0.
Definition matrix (l : list (list Q)) i := vector (nth i l []).

Definition profit := matrix [[1; 1; 1]; [1; 0; 0]; [0; 0; 1]].
Definition demand := matrix [[1; 0; 1]; [0; 1; 1]; [1; 1; 0]].
Definition example_2 := Markets 3 profit demand (fun _ => None).
Definition its_nucleolus := vector [10 # 3; 4 # 3; 4 # 3].
Definition its_market_sum := vector [3; 3 # 2; 3 # 2].

Definition listed (members : list nat) (served duals : list Q) :=
  {| inside i := existsb (Nat.eqb i) members; held := false; weight := 1;
     plan := vector served; dual := vector duals |}.

Definition at_best_profit S := Discounted (fun _ j => - least S (fun i => - profit i j)).

Fixpoint every_coalition required free :=
  match free with
  | [] => Leaf (at_best_profit required)
  | i :: rest =>
      Branch i (fun _ => every_coalition required rest)
        (fun _ => every_coalition (i :: required) rest)
  end.

Definition pairs_at (e : Q) :=
  {| game_unit := 1; share_unit := 6; prices := [];
     whole := listed [0; 1; 2]%nat [2; 2; 2] [-1; 1; 1];
     levels := [{| eps := e;
                   rows := [listed [0; 1]%nat [1; 1; 2] [1; 0; -1];
                            listed [0; 2]%nat [2; 1; 1] [1; -1; 0];
                            listed [1; 2]%nat [0; 0; 0; 1; 0; 0; 0; 0; 1] []] |}];
     alone_floor _ := e; exact_leaf := at_best_profit; root := every_coalition [] (range 3) |}.

Example accepts_example_2 : check false 3 example_2 its_nucleolus (pairs_at (2 # 3)) = true.
Proof. now vm_compute. Qed.

Example rejects_its_market_sum : check false 3 example_2 its_market_sum (pairs_at (1 # 2)) = false.
Proof. now vm_compute. Qed.

Theorem example_2_is_solved : solves false 3 example_2 its_nucleolus.
Proof. exact (check_sound _ _ _ _ _ accepts_example_2). Qed.

(* The specification tells the two apart, so no hints at all get the market sum accepted. *)
Theorem market_sum_is_not_solved : ~ solves false 3 example_2 its_market_sum.
Proof.
  destruct example_2_is_solved as [[v V] Right]. intros [_ Wrong].
  destruct (Right v V) as [RightAllowed RightBest], (Wrong v V) as [WrongAllowed WrongBest].
  destruct (RightBest _ WrongAllowed) as [Same|Less], (WrongBest _ RightAllowed) as [Same'|More].
  1-3: (specialize (Same O (in_eq _ _)) || specialize (Same' O (in_eq _ _))).
  1-3: unfold signed, example_2, its_nucleolus, its_market_sum, vector, Q2R in *; simpl in *; lra.
  exact (lex_less_asymmetric _ _ Less More).
Qed.

(* Such a level would say that the core is empty. *)
Example rejects_a_level_without_coalitions :
  let h := pairs_at (2 # 3) in
  check false 3 example_2 its_nucleolus
    {| game_unit := 1; share_unit := 6; prices := []; whole := whole h;
       levels := {| eps := -1; rows := [] |} :: levels h;
       alone_floor := alone_floor h; exact_leaf := exact_leaf h; root := root h |} = false.
Proof. now vm_compute. Qed.

(** * Weights. Two players share 3, and the second has twice the weight of the first. *)

Definition by_mask (l : list Q) (k : Z) := vector l (Z.to_nat k).
Definition one_to_two := Listed (by_mask [0; 1; 2]).

Definition singles_at_1 :=
  {| game_unit := 1; share_unit := 1; prices := []; whole := listed [0; 1]%nat [] [0; 1];
     levels := [{| eps := 1; rows := [listed [0%nat] [] [1; -1]; listed [1%nat] [] []] |}];
     alone_floor _ := 1; exact_leaf _ := InTable; root := Leaf InTable |}.

Definition judged (table shares : list Q) :=
  verdict false one_to_two 2 (Explicit false (by_mask table)) (vector shares) singles_at_1.

Example accepts_one_to_two :
  judged [0; 0; 0; 3] [1; 2] =
  Some {| checked_levels :=
            [{| level_excess := 1; level_coalitions := [[0]; [1]]%nat; level_bounds := [] |}];
          greatest_weight := 2 |}.
Proof. now vm_compute. Qed.

Example rejects_the_even_split : judged [0; 0; 0; 3] [3 # 2; 3 # 2] = None.
Proof. now vm_compute. Qed.

(* No core could pay it. The reader never makes such a table. *)
Example rejects_a_value_for_nobody : judged [1; 0; 0; 3] [1; 2] = None.
Proof. now vm_compute. Qed.

Example rejects_weights_on_markets :
  verdict false PerCapita 3 example_2 its_nucleolus (pairs_at (1 # 3)) = None.
Proof. now vm_compute. Qed.

(** * Owen's point *)

Definition its_owen_point := vector [2; 2; 2].
Definition each_market_at_1 :=
  {| owen_unit := 1; owen_prices := vector [0; 0; 0; 1; 1; 1]; owen_plan := vector [2; 2; 2] |}.

Example accepts_its_owen_point : check_owen 3 example_2 its_owen_point each_market_at_1 = true.
Proof. now vm_compute. Qed.

Example rejects_its_nucleolus_as_owens :
  check_owen 3 example_2 its_nucleolus each_market_at_1 = false.
Proof. now vm_compute. Qed.

(* The nucleolus is in the core too, yet no prices at all get it accepted as Owen's point. *)
Theorem nucleolus_is_not_owens : ~ splits_by_owen 3 example_2 its_nucleolus.
Proof.
  intros [(p & [[Pos Covers] _] & Same) _].
  generalize (Pos 0%nat), (Pos 1%nat), (Pos 2%nat).
  generalize (Covers 0 0)%nat, (Covers 0 1)%nat, (Covers 0 2)%nat.
  generalize (Same 0%nat), (Same 1%nat), (Same 2%nat).
  rewrite !in_range. clear. intros.
  repeat match goal with H : (_ < _)%nat -> _ |- _ => specialize (H ltac:(lia)) end.
  cbn in *. unfold Q2R in *. cbn in *. lra.
Qed.
