(* The executable checker of Owen's point. OwenSoundness.v proves it right.

   Its work is linear in the game's entries, so a market game is never put into Owen's form. Every
   loop is a tail call, so the stack does not grow with the game. *)
From ExactPDG Require Import Specification Checker.
From Coq Require Import Bool.
Close Scope R_scope.
Open Scope Q_scope.

(* A common denominator of the game, prices, and a plan for N. A netting game needs no plan. *)
Record owen_hints := { owen_unit : positive; owen_prices : nat -> Q; owen_plan : nat -> Q }.

Definition lesser (a b : Q) := if at_most a b then a else b.

Section Owen.
Variables (n : nat) (g : game Q) (h : owen_hints).
Let players := range n.
Let p := owen_prices h.

Definition market_worths m (profit demand : nat -> nat -> Q) (capacity : nat -> option Q) :=
  let markets := range m in
  let covers i j := at_most (profit i j) (plus (p i) (p (n + j)%nat)) in
  let all_demand := total players (fun k => total markets (demand k)) in
  let unlimited := over (owen_unit h) (plus all_demand 1) in
  let owned i := match capacity i with Some q => q | None => unlimited end in
  let worth i := plus (owned i * p i) (total markets (fun j => p (n + j)%nat * demand i j)) in
  if forallb (fun r => nonneg (p r)) (range (n + m)) &&
     forallb (fun i => forallb (covers i) markets) players
  then Some (memo n worth) else None.

Definition netting_worths count (net : nat -> nat -> Q) (profit : nat -> Q) :=
  let periods := range count in
  (* Both sides' prices get one denominator, or a member's sum would lengthen with each period. *)
  let for_need := memo count (fun t => minus (over (Qden (p t)) (profit t)) (p t)) in
  if forallb (fun t => nonneg (p t) && nonneg (for_need t)) periods
  then Some (memo n (by_period periods net p for_need)) else None.

(* Each player's worth, if the prices are feasible. *)
Definition owen_worths : option (nat -> Q) :=
  match g with
  | Explicit _ _ => None
  | Markets m profit demand capacity => market_worths m profit demand capacity
  | Linear _ _ _ _ _ => worth_at n g p
  | Netting count net profit => netting_worths count net profit
  end.

Definition matched (net : nat -> nat -> Q) t :=
  let surplus := total players (fun i => above_zero (net i t)) in
  let need := total players (fun i => above_zero (- net i t)) in
  lesser surplus need.

(* Something that all the players can earn together. *)
Definition earned_by_all : option Q :=
  match g with
  | Netting count net profit => Some (total (range count) (fun t => profit t * matched net t))
  | _ => earned g players (owen_plan h)
  end.

(* Feasible prices pay out at least v(N), so a plan that earns as much shows them optimal. *)
Definition owen_conditions (shares : nat -> Q) :=
  match owen_worths, earned_by_all with
  | Some worth, Some earnings =>
      well_formed_q n g &&
      forallb (fun i => is_zero (minus (shares i) (worth i))) players &&
      at_most (total players worth) earnings
  | _, _ => false
  end.
End Owen.

Definition check_owen (n : nat) (given : game Q) (shares : nat -> Q) (h : owen_hints) : bool :=
  owen_conditions n (prepared n (owen_unit h) given) h shares.
