(* Each statement of Paper.v with its proof, and the checker's theorems. They may rest on the
   axioms of the reals alone. *)
From ExactPDG Require Import Examples Existence MarketSum Maschler OneMarket OwenSoundness Partition
  Separation Shapley SinglePoint Soundness VertexCover.

Definition results :=
  (markets_have_values : Markets_have_values,
   lemma_1 : Lemma_1,
   lemma_2 : Lemma_2,
   lemma_2_uncapacitated : Lemma_2_uncapacitated,
   core_membership : Core_membership,
   example_1 : Example_1,
   equation_3 : Equation_3,
   lemma_3 : Lemma_3,
   nucleolus_exists : Nucleolus_exists,
   prenucleolus_exists : Prenucleolus_exists,
   lemma_4 : Lemma_4,
   question_1 : Question_1,
   lemma_5 : Lemma_5,
   lemma_6 : Lemma_6,
   lemma_7 : Lemma_7,
   theorem_1 : Theorem_1,
   theorem_2 : Theorem_2,
   market_sum_in_core : Market_sum_in_core,
   vertex_cover_nucleolus : Vertex_cover_nucleolus,
   partition_nucleolus : Partition_nucleolus,
   shapley_formula : Shapley_formula,
   check_sound, check_plain_sound, check_owen_sound, check_owen_plain_sound,
   least_excess_sound, check_weighted_sound,
   accepts_example_2, rejects_its_market_sum, example_2_is_solved, market_sum_is_not_solved,
   accepts_its_owen_point, rejects_its_nucleolus_as_owens, nucleolus_is_not_owens,
   accepts_one_to_two, rejects_the_even_split, rejects_a_level_without_coalitions,
   rejects_a_value_for_nobody, rejects_weights_on_markets).
Print Assumptions results.
