(* The executable checker of a weighted nucleolus. WeightedSoundness.v proves it right.

   A leaf's bound is additive and weights are not, so it takes tables and tries every coalition. *)
From ExactPDG Require Import Specification Checker.
From Coq Require Import Bool.
Close Scope R_scope.
Open Scope Q_scope.

(* Neither of these lists the subsets, so the stack grows only with the players. *)
Fixpoint every_subset (l : list nat) (ok : list nat -> bool) : bool :=
  match l with
  | [] => ok []
  | i :: rest => every_subset rest ok && every_subset rest (fun S => ok (i :: S))
  end.

Definition greater (a b : Q) := if at_most a b then b else a.

Fixpoint greatest_on_subsets (l : list nat) (f : list nat -> Q) : Q :=
  match l with
  | [] => f []
  | i :: rest =>
      greater (greatest_on_subsets rest f) (greatest_on_subsets rest (fun S => f (i :: S)))
  end.

Definition is_proper n (S : list nat) := ((0 <? length S) && (length S <? n))%nat.

(* [mask], with the powers of 2 worked out once. *)
Definition quick_mask n : list nat -> Z :=
  let bit := memo n (fun i => 2 ^ Z.of_nat i)%Z in
  fold_right (fun i k => bit i + k)%Z 0%Z.

Definition weight_q (mask_of : list nat -> Z) kind (g : game Q) (S : list nat) : Q :=
  match kind, g with
  | Unweighted, _ => 1
  | PerCapita, _ => inject_Z (Z.of_nat (length S))
  | Proportional, Explicit _ table => table (mask_of S)
  | Proportional, _ => 0
  | Listed weights, _ => weights (mask_of S)
  end.

Definition weight_ok (pre : bool) (S : list nat) (w : Q) :=
  if is_zero w then (length S =? 1)%nat && negb pre else nonneg w.

(* As [reaches], for the excess e of a coalition of weight w. *)
Definition reaches_weighted (h : hints) (S : list nat) (e w : Q) :=
  let is_needless l := forallb (fun r => is_zero (total S (dual r))) (rows l) in
  forallb (fun l => at_most (eps l * w) e || is_needless l) (levels h).

Definition coalition_ok pre n h (S : list nat) (e w : Q) :=
  if is_proper n S then weight_ok pre S w && reaches_weighted h S e w else nonneg e.

Definition check_weighted pre kind n (g : game Q) (shares : nat -> Q) (h : hints) : bool :=
  match g with
  | Explicit _ table =>
      let x := memo n (fun i => over (share_unit h) (signed_q g (shares i))) in
      let mask_of := quick_mask n in
      let w := weight_q mask_of kind g in
      let excess_of S := minus (total S x) (signed_q g (table (mask_of S))) in
      listed_ok pre n g x h (upper n g (fun i => 2 ^ Z.of_nat i)%Z []) w &&
      every_subset (range n) (fun S => coalition_ok pre n h S (excess_of S) (w S))
  | _ => false
  end.

Definition heaviest kind n (g : game Q) : Q :=
  let w := weight_q (quick_mask n) kind g in
  greatest_on_subsets (range n) (fun S => if is_proper n S then w S else 0).
