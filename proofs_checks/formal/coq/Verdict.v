(* The checker's answer: nothing, or the figures that it checked. *)
From ExactPDG Require Import Specification Checker WeightedChecker.

Definition as_checked n (l : level) :=
  {| level_excess := eps l;
     level_coalitions := map (members n) (filter (fun r => negb (held r)) (rows l));
     level_bounds := flat_map (members n) (filter held (rows l)) |}.

Definition figures_of n (h : hints) (greatest : Q) :=
  {| checked_levels := map (as_checked n) (levels h); greatest_weight := greatest |}.

Definition verdict pre kind n g shares h : option figures :=
  match kind with
  | Unweighted => if check pre n g shares h then Some (figures_of n h 1) else None
  | _ =>
      if check_weighted pre kind n g shares h
      then Some (figures_of n h (heaviest kind n g)) else None
  end.
