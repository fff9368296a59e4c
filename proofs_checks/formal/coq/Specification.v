(* What the checker's theorems mean. For those, no other Coq file need be read and believed.
   Players are 0, …, n − 1, a coalition is a rising list of players, and payoffs are real. *)
From Coq Require Export List ZArith QArith Qreals Reals.
Export ListNotations.
Open Scope R_scope.

Definition range (n : nat) : list nat := seq 0 n.

Fixpoint sum {A} (l : list A) (f : A -> R) : R :=
  match l with [] => 0 | a :: rest => f a + sum rest f end.

Fixpoint subsets (l : list nat) : list (list nat) :=
  match l with [] => [[]] | i :: rest => subsets rest ++ map (cons i) (subsets rest) end.

Definition coalitions n := subsets (range n).
Definition proper_coalitions n :=
  filter (fun S => (0 <? length S) && (length S <? n))%nat%bool (coalitions n).

(** * The nucleolus *)

Definition excess (v : list nat -> R) (x : nat -> R) S := sum S x - v S.

Fixpoint insert (a : R) (l : list R) : list R :=
  match l with [] => [a] | b :: rest => if Rle_dec a b then a :: l else b :: insert a rest end.

(* θ(x): the excesses of a family of coalitions, in rising order. *)
Definition theta family v x := fold_right insert [] (map (excess v x) family).

Fixpoint lex_less (l m : list R) : Prop :=
  match l, m with a :: l', b :: m' => a < b \/ (a = b /\ lex_less l' m') | _, _ => False end.

Definition same n (x y : nat -> R) := forall i, In i (range n) -> x i = y i.

(* x is allowed, and every other allowed allocation has a lexicographically smaller θ. *)
Definition best n family v (allowed : (nat -> R) -> Prop) x :=
  allowed x /\ forall y, allowed y -> same n y x \/ lex_less (theta family v y) (theta family v x).

Definition efficient n (v : list nat -> R) x := sum (range n) x = v (range n).
Definition imputation n v x := efficient n v x /\ forall i, In i (range n) -> v [i] <= x i.

Definition prenucleolus n v := best n (proper_coalitions n) v (efficient n v).
Definition nucleolus n v := best n (proper_coalitions n) v (imputation n v).

(** * The core *)

Definition in_core n v x := efficient n v x /\ forall S, In S (coalitions n) -> v S <= sum S x.

(** * Games, with numbers of type K *)

Inductive game (K : Type) :=
| Explicit (is_cost : bool) (table : Z -> K)
| Markets (m : nat) (profit demand : nat -> nat -> K) (capacity : nat -> option K)
| Linear (resources products : nat) (uses : nat -> nat -> K) (price : nat -> K)
         (owns : nat -> nat -> K)
| Netting (periods : nat) (net : nat -> nat -> K) (profit : nat -> K).
Arguments Explicit {K}. Arguments Markets {K}. Arguments Linear {K}. Arguments Netting {K}.

(* A table is indexed by bit mask. A cost game is the game of the negated costs and shares. *)
Definition mask (S : list nat) : Z := fold_right (fun i k => 2 ^ Z.of_nat i + k)%Z 0%Z S.
Definition signed {K} (g : game K) (a : R) := match g with Explicit true _ => - a | _ => a end.

(* The coalition S can earn z. *)
Definition earns (g : game R) (S : list nat) (z : R) : Prop :=
  match g with
  | Explicit _ table => z = signed g (table (mask S))
  | Markets m profit demand capacity =>  (* the paper's program (1); None is no limit *)
      exists y : nat -> nat -> R,
        (forall i j, In i S -> In j (range m) -> 0 <= y i j) /\
        (forall j, In j (range m) -> sum S (fun i => y i j) <= sum S (fun i => demand i j)) /\
        (forall i q, In i S -> capacity i = Some q -> sum (range m) (y i) <= q) /\
        z = sum S (fun i => sum (range m) (fun j => profit i j * y i j))
  | Linear resources products uses price owns =>  (* Owen's program *)
      exists y : nat -> R,
        (forall k, In k (range products) -> 0 <= y k) /\
        (forall r, In r (range resources) ->
           sum (range products) (fun k => uses r k * y k) <= sum S (fun i => owns i r)) /\
        z = sum (range products) (fun k => price k * y k)
  | Netting periods net profit =>  (* y t is matched in period t, within the surplus and the need *)
      exists y : nat -> R,
        (forall t, In t (range periods) ->
           0 <= y t /\ y t <= sum S (fun i => Rmax (net i t) 0) /\
           y t <= sum S (fun i => Rmax (- net i t) 0)) /\
        z = sum (range periods) (fun t => profit t * y t)
  end.

(* v(S) is the optimum: the least upper bound of what S can earn. *)
Definition values n g (v : list nat -> R) :=
  forall S, In S (coalitions n) -> is_lub (earns g S) (v S).

Definition map_game {K L} (f : K -> L) (g : game K) : game L :=
  match g with
  | Explicit is_cost table => Explicit is_cost (fun k => f (table k))
  | Markets m a d q =>
      Markets m (fun i j => f (a i j)) (fun i j => f (d i j)) (fun i => option_map f (q i))
  | Linear rs ps a c b =>
      Linear rs ps (fun r k => f (a r k)) (fun k => f (c k)) (fun i r => f (b i r))
  | Netting ts a c => Netting ts (fun i t => f (a i t)) (fun t => f (c t))
  end.

(** * Owen's point *)

(* An unlimited capacity counts as more than all the demand there is. *)
Definition limit n m (demand : nat -> nat -> R) (capacity : nat -> option R) i :=
  match capacity i with
  | Some q => q
  | None => sum (range n) (fun k => sum (range m) (demand k)) + 1
  end.

(* The constraints of the dual program. A table has no prices. *)
Definition feasible_prices n (g : game R) (p : nat -> R) : Prop :=
  match g with
  | Explicit _ _ => False
  | Markets m profit _ _ =>  (* the paper's program (D): the n capacities, then the m markets *)
      (forall r, In r (range (n + m)) -> 0 <= p r) /\
      forall i j, In i (range n) -> In j (range m) -> profit i j <= p i + p (n + j)%nat
  | Linear resources products uses price _ =>
      (forall r, In r (range resources) -> 0 <= p r) /\
      forall k, In k (range products) -> price k <= sum (range resources) (fun r => p r * uses r k)
  | Netting periods _ profit => forall t, In t (range periods) -> 0 <= p t <= profit t
  end.

(* What player i brings, at the prices p. The sum over all players is the dual's objective. *)
Definition priced_worth n (g : game R) (p : nat -> R) i : R :=
  match g with
  | Explicit _ _ => 0
  | Markets m _ demand capacity =>
      limit n m demand capacity i * p i + sum (range m) (fun j => p (n + j)%nat * demand i j)
  | Linear resources _ _ _ owns => sum (range resources) (fun r => p r * owns i r)
  | Netting periods net profit =>  (* a surplus is paid p t, and a need the rest of the profit *)
      sum (range periods) (fun t => p t * Rmax (net i t) 0 + (profit t - p t) * Rmax (- net i t) 0)
  end.

Definition optimal_prices n g p :=
  feasible_prices n g p /\
  forall other, feasible_prices n g other ->
    sum (range n) (priced_worth n g p) <= sum (range n) (priced_worth n g other).

Definition owens_point n g x := exists p, optimal_prices n g p /\ same n x (priced_worth n g p).

(** * The claim of a certificate *)

(* The game has values, and the shares are its prenucleolus (if [pre]) or its nucleolus. *)
Definition solves (pre : bool) (n : nat) (g : game Q) (shares : nat -> Q) : Prop :=
  (exists v, values n (map_game Q2R g) v) /\
  forall v, values n (map_game Q2R g) v ->
    (if pre then prenucleolus else nucleolus) n v (fun i => signed g (Q2R (shares i))).

(* The shares are Owen's point for some optimal prices. The game has values, and the shares are in
   its core. *)
Definition splits_by_owen (n : nat) (g : game Q) (shares : nat -> Q) : Prop :=
  let x i := Q2R (shares i) in
  owens_point n (map_game Q2R g) x /\
  (exists v, values n (map_game Q2R g) v) /\
  forall v, values n (map_game Q2R g) v -> in_core n v x.

(** * Weighted nucleoli *)

(* Each excess is divided by a weight w(S). A coalition of weight 0 is left out. *)
Definition weighted_theta n (w v : list nat -> R) x :=
  let family := filter (fun S => if Rlt_dec 0 (w S) then true else false) (proper_coalitions n) in
  fold_right insert [] (map (fun S => excess v x S / w S) family).

Definition weighted_best n w v (allowed : (nat -> R) -> Prop) x :=
  allowed x /\
  forall y, allowed y -> same n y x \/ lex_less (weighted_theta n w v y) (weighted_theta n w v x).

Definition weighted_prenucleolus n w v := weighted_best n w v (efficient n v).
Definition weighted_nucleolus n w v := weighted_best n w v (imputation n v).

(* Weights are positive. But in a nucleolus a single player has its bound, and may have weight 0. *)
Definition admissible (pre : bool) n (w : list nat -> R) :=
  forall S, In S (proper_coalitions n) -> 0 < w S \/ (w S = 0 /\ length S = 1%nat /\ pre = false).

Inductive weighting := Unweighted | PerCapita | Proportional | Listed (weights : Z -> Q).

Definition weight_of (kind : weighting) (g : game Q) (S : list nat) : R :=
  Q2R match kind, g with
      | Unweighted, _ => 1
      | PerCapita, _ => inject_Z (Z.of_nat (length S))
      | Proportional, Explicit _ table => table (mask S)  (* in a cost game, the cost *)
      | Proportional, _ => 0
      | Listed weights, _ => weights (mask S)
      end.

(* As [solves], with weights. *)
Definition solves_weighted (pre : bool) kind (n : nat) (g : game Q) (shares : nat -> Q) : Prop :=
  let w := weight_of kind g in
  let x i := signed g (Q2R (shares i)) in
  admissible pre n w /\
  (exists v, values n (map_game Q2R g) v) /\
  forall v, values n (map_game Q2R g) v ->
    (if pre then weighted_prenucleolus else weighted_nucleolus) n w v x.

(** * The figures that the checker returns, for page one. Without weights, w(S) is 1. *)

Record checked_level :=
  { level_excess : Q; level_coalitions : list (list nat); level_bounds : list nat }.
Record figures := { checked_levels : list checked_level; greatest_weight : Q }.

(* A game of one player has no level. *)
Definition least_excess (levels : list checked_level) : R :=
  match levels with first :: _ => Q2R (level_excess first) | [] => 0 end.

(* The moves d change nothing that the level lists. *)
Definition leaves_alone (d : nat -> R) level :=
  (forall S, In S (level_coalitions level) -> sum S d = 0) /\
  (forall i, In i (level_bounds level) -> d i = 0).

Record describes n (w v : list nat -> R) x (levels : list checked_level) : Prop := {
  core_exists_iff : (exists c, in_core n v c) <-> 0 <= least_excess levels;
  none_below_least : forall S, In S (proper_coalitions n) ->
    least_excess levels * w S <= excess v x S;
  listed_no_higher : forall level S, In level levels -> In S (level_coalitions level) ->
    In S (proper_coalitions n) /\ excess v x S <= Q2R (level_excess level) * w S;
  unmoved_or_above : forall earlier level later d, levels = earlier ++ level :: later ->
    sum (range n) d = 0 -> Forall (leaves_alone d) earlier ->
    forall S, In S (proper_coalitions n) ->
      sum S d = 0 \/ Q2R (level_excess level) * w S <= excess v x S }.

Definition true_figures kind (n : nat) (g : game Q) (shares : nat -> Q) (f : figures) : Prop :=
  let w := weight_of kind g in
  let x i := signed g (Q2R (shares i)) in
  (forall S, In S (proper_coalitions n) -> 0 <= w S <= Q2R (greatest_weight f)) /\
  forall v, values n (map_game Q2R g) v -> describes n w v x (checked_levels f).
