(* The executable checker. Soundness.v proves it right, so none of it need be believed. *)
From ExactPDG Require Import Specification.
From Coq Require Import Bool.
Close Scope R_scope.
Open Scope Q_scope.

(** * Arithmetic. Fractions are never reduced, so equal denominators are kept equal. *)

Definition is_zero (a : Q) := (Qnum a =? 0)%Z.
Definition nonneg (a : Q) := (0 <=? Qnum a)%Z.
Definition plus (a b : Q) :=
  if (Qden a =? Qden b)%positive then (Qnum a + Qnum b) # Qden a else if is_zero b
    then a else a + b.
Definition minus (a b : Q) := plus a (- b).
Definition at_most (a b : Q) := nonneg (minus b a).
Definition above_zero (a : Q) := if nonneg a then a else 0.
Definition total {A} (l : list A) (f : A -> Q) := fold_left (fun s a => plus s (f a)) l 0.

(* The same number, over the denominator d if that is possible. *)
Definition over (d : positive) (a : Q) :=
  if (Qden a =? d)%positive then a else
  let top := (Qnum a * Zpos d / Zpos (Qden a))%Z in
  if (top * Zpos (Qden a) =? Qnum a * Zpos d)%Z then top # d else a.

(* Extraction turns this into an array of f 0, …, f (n − 1). *)
Definition memo {A} (n : nat) (f : nat -> A) : nat -> A := f.
Definition memo2 {A} n m (f : nat -> nat -> A) := memo n (fun i => memo m (f i)).

(** * Hints. Plain.v makes them from what unverified code supplies. *)

(* Why a node's coalitions earn no more: the table, or prices of one of five sorts. *)
Inductive leaf :=
| InTable
| Discounted (beta : nat -> nat -> Q)  (* for each buyer in each market *)
| Priced (k : nat)  (* the k-th listed resource prices *)
| ByResource (p : nat -> Q)
| ByMarket (beta : nat -> Q)
| ByPeriod (surplus need : nat -> Q).
Inductive tree := Leaf (why : leaf) | Branch (player : nat) (without with_it : unit -> tree).

(* A listed coalition, with a plan that earns its value. [held] marks a bound x_i ≥ v({i}).
   [dual] is its row of the inverse of the listed coalitions' matrix. *)
Record row := { inside : nat -> bool; held : bool; weight : Q; plan : nat -> Q; dual : nat -> Q }.
Record level := { eps : Q; rows : list row }.

Record hints := {
  game_unit : positive;
  share_unit : positive;
  prices : list (nat -> Q);
  whole : row;
  levels : list level;
  alone_floor : nat -> Q;  (* the level of each singleton *)
  exact_leaf : list nat -> leaf;  (* for N and the singletons *)
  root : tree }.

(** * Values *)

Section Values.
Variables (n : nat) (g : game Q).
Let players := range n.

Definition signed_q (a : Q) := match g with Explicit true _ => - a | _ => a end.

Definition well_formed_q :=
  match g with
  | Explicit _ _ => true
  | Markets m _ d q => forallb (fun i => forallb (fun j => nonneg (d i j)) (range m) &&
                                 match q i with Some c => nonneg c | None => true end) players
  | Linear rs _ _ _ b => forallb (fun i => forallb (fun r => nonneg (b i r)) (range rs)) players
  | Netting _ _ _ => true
  end.

(* What the plan earns for S, if it is feasible. *)
Definition earned (S : list nat) (y : nat -> Q) : option Q :=
  match g with
  | Explicit _ table => Some (signed_q (table (mask S)))
  | Markets m a d q =>
      let markets := range m in
      let serves i j := y (i * m + j)%nat in
      let in_demand j := at_most (total S (fun i => serves i j)) (total S (fun i => d i j)) in
      let in_capacity i :=
        match q i with Some c => at_most (total markets (serves i)) c | None => true end in
      if forallb (fun i => forallb (fun j => nonneg (serves i j)) markets) S &&
         forallb in_demand markets && forallb in_capacity S
      then Some (total S (fun i => total markets (fun j => a i j * serves i j))) else None
  | Linear rs ps uses price owns =>
      let products := range ps in
      if forallb (fun k => nonneg (y k)) products &&
         forallb (fun r => at_most (total products (fun k => uses r k * y k))
           (total S (fun i => owns i r))) (range rs)
      then Some (total products (fun k => price k * y k)) else None
  | Netting periods net profit =>
      let fits t := nonneg (y t) && at_most (y t) (total S (fun i => above_zero (net i t))) &&
                    at_most (y t) (total S (fun i => above_zero (- net i t))) in
      if forallb fits (range periods)
      then Some (total (range periods) (fun t => profit t * y t)) else None
  end.

Definition owen_form_q : game Q :=
  match g with
  | Markets m a d q =>
      let unlimited := plus (total players (fun k => total (range m) (d k))) 1 in
      let limit i := match q i with Some c => c | None => unlimited end in
      Linear (n + m) (n * m)
        (fun r k => if (if r <? n then k / m =? r else k mod m =? r - n)%nat then 1 else 0)
        (fun k => a (k / m)%nat (k mod m)%nat)
        (fun i r => if (r <? n)%nat then (if (i =? r)%nat then limit i else 0) else d i (r - n)%nat)
  | _ => g
  end.

(* Each player's worth at the prices p, if they are feasible. *)
Definition worth_at (p : nat -> Q) : option (nat -> Q) :=
  match owen_form_q with
  | Linear rs ps uses price owns =>
      let resources := range rs in
      if forallb (fun r => nonneg (p r)) resources &&
         forallb (fun k => at_most (price k) (total resources (fun r => p r * uses r k))) (range ps)
      then Some (memo n (fun i => total resources (fun r => p r * owns i r))) else None
  | _ => None
  end.

Definition least (l : list nat) (f : nat -> Q) :=
  fold_right (fun k s => if at_most (f k) s then f k else s) (f (hd O l)) l.

Definition discounted m (a d beta : nat -> nat -> Q) (allowed : list nat) : nat -> Q :=
  let markets := range m in
  let lowest := memo m (fun j => least allowed (fun k => beta k j)) in
  fun i => total markets (fun j =>
    let own := above_zero (a i j) in
    plus (d i j * beta i j)
         (if at_most own (lowest j) then 0
          else total allowed (fun k => above_zero (d k j) * above_zero (minus own (beta k j))))).

(* Owen's γ, where each ω_i is the least that β allows. *)
Definition by_market m (a d : nat -> nat -> Q) (q : nat -> option Q) (beta : nat -> Q) i :=
  let omega := above_zero (- least (range m) (fun j => minus (beta j) (a i j))) in
  let paid := total (range m) (fun j => beta j * d i j) in
  if is_zero omega then paid else
  let unlimited (_ : unit) := plus (total players (fun k => total (range m) (d k))) 1 in
  plus (match q i with Some c => c | None => unlimited tt end * omega) paid.

Definition by_period periods (net : nat -> nat -> Q) (surplus need : nat -> Q) i :=
  total periods (fun t => let a := net i t in if nonneg a then a * surplus t else - a * need t).

(* (c, w) such that v(S) ≤ c + w(S) for every S of the node. *)
Definition upper (bit : nat -> Z) (worths : list (option (nat -> Q))) why required free :=
  match why, g, free with
  | InTable, Explicit _ table, [] =>
      Some (signed_q (table (fold_right (fun i k => bit i + k)%Z 0%Z required)), fun _ : nat => 0)
  | Discounted beta, Markets m a d _, _ => Some (0, discounted m a d beta (required ++ free))
  | Priced k, _, _ => option_map (pair 0) (nth k worths None)
  | ByResource p, _, _ => option_map (pair 0) (worth_at p)
  | ByMarket beta, Markets m a d q, _ =>
      if forallb (fun j => nonneg (beta j)) (range m)
      then Some (0, by_market m a d q beta) else None
  | ByPeriod surplus need, Netting ts net profit, _ =>
      let periods := range ts in
      let covers t :=
        nonneg (surplus t) && nonneg (need t) && at_most (profit t) (plus (surplus t) (need t)) in
      if forallb covers periods then Some (0, by_period periods net surplus need) else None
  | _, _, _ => None
  end.
End Values.

(** * The four conditions *)

Section Conditions.
Variables (pre : bool) (n : nat) (g : game Q) (x : nat -> Q) (h : hints).
Variable bound : leaf -> list nat -> list nat -> option (Q * (nat -> Q)).
Variable divisor : list nat -> Q.  (* w(S), which divides the excess of S *)
Let players := range n.

Definition members (r : row) := filter (inside r) players.
Definition rows_of (ls : list level) := flat_map rows ls.

(* The duals write each player's unit vector as a combination of the listed coalitions. *)
Definition inverts :=
  let listed := whole h :: rows_of (levels h) in
  forallb (fun i =>
    let used := filter (fun r => negb (is_zero (dual r i))) listed in
    forallb (fun j =>
      is_zero (minus (total used (fun r => if inside r j then dual r i else 0))
                     (if (j =? i)%nat then 1 else 0))) players) players.

Definition excess_at_most (S : list nat) (y : nat -> Q) (e : Q) :=
  match earned g S y with Some z => at_most (minus (total S x) z) e | None => false end.

Definition is_paid_its_value (S : list nat) :=
  match bound (exact_leaf h S) S [] with
  | Some (c, w) => at_most (plus c (total S w)) (total S x)
  | None => false
  end.

Definition row_ok (e : Q) (r : row) :=
  negb (at_most (weight r) 0) &&
  if held r then negb pre && (length (members r) =? 1)%nat && excess_at_most (members r) (plan r) 0
  else existsb (inside r) players && existsb (fun i => negb (inside r i)) players &&
       negb (at_most (divisor (members r)) 0) &&
       excess_at_most (members r) (plan r) (e * divisor (members r)).

(* Without a coalition, nothing would tie a level's excess to the game. *)
Definition has_coalition (l : level) := existsb (fun r => negb (held r)) (rows l).

Definition balances (l : level) (open : list row) :=
  let load := memo n (fun i => total (rows l) (fun r => if inside r i then weight r else 0)) in
  forallb (fun r => is_zero (total players (fun i => load i * dual r i))) open.

Fixpoint levels_ok (ls : list level) :=
  match ls with
  | [] => true
  | l :: later => forallb (fun k => at_most (eps l) (eps k)) later && has_coalition l &&
                  forallb (row_ok (eps l)) (rows l) && balances l (rows_of ls) && levels_ok later
  end.

(* e reaches every level that the coalition S needs in order to enter the span. *)
Definition reaches (S : list nat) (e : Q) :=
  forallb (fun l => at_most (eps l) e || forallb (fun r => is_zero (total S (dual r))) (rows l))
    (levels h).

(* ε_0. It is what bounds the empty coalition, for the core. *)
Definition lowest_floor := match levels h with l :: _ => - above_zero (- eps l) | [] => 0 end.

Definition leaf_ok why required free :=
  match bound why required free with
  | Some (c, w) =>
      let gains := map (fun i => (i, minus (x i) (w i))) free in
      let cheap := filter (fun p => negb (nonneg (snd p))) gains in
      let e := minus (plus (total required (fun i => minus (x i) (w i))) (total cheap snd)) c in
      at_most lowest_floor e && reaches (required ++ map fst cheap) e &&
      forallb (fun p => at_most (alone_floor h (fst p))
        (plus e (if nonneg (snd p) then snd p else - snd p))) gains
  | None => false
  end.

Fixpoint take_out (i : nat) (l : list nat) : option (list nat) :=
  match l with
  | [] => None
  | k :: rest => if (k =? i)%nat then Some rest else option_map (cons k) (take_out i rest)
  end.

Fixpoint tree_ok (t : tree) required free :=
  match t with
  | Leaf why => leaf_ok why required free
  | Branch i without with_it =>
      match take_out i free with
      | Some rest => tree_ok (without tt) required rest && tree_ok (with_it tt) (i :: required) rest
      | None => false
      end
  end.

(* All but condition 3, which is the only one that weights check in another way. *)
Definition listed_ok :=
  well_formed_q n g && forallb (inside (whole h)) players &&
  excess_at_most players (plan (whole h)) 0 && is_paid_its_value players &&
  (pre || forallb (fun i => is_paid_its_value [i]) players) &&
  inverts && levels_ok (levels h).

Definition floors_ok :=
  forallb (fun i => reaches [i] (alone_floor h i)) players && tree_ok (root h) [] players.
End Conditions.

Definition prepared n d (g : game Q) : game Q :=
  match map_game (over d) g with
  | Explicit _ _ => g
  | Markets m a dm q => Markets m (memo2 n m a) (memo2 n m dm) (memo n q)
  | Linear rs ps a c b => Linear rs ps (memo2 rs ps a) (memo ps c) (memo2 n rs b)
  | Netting ts a c => Netting ts (memo2 n ts a) (memo ts c)
  end.

Definition check (pre : bool) (n : nat) (given : game Q) (shares : nat -> Q) (h : hints) : bool :=
  let g := prepared n (game_unit h) given in
  let x := memo n (fun i => over (share_unit h) (signed_q given (shares i))) in
  let worths := map (worth_at n g) (prices h) in
  let bit := memo n (fun i => 2 ^ Z.of_nat i)%Z in
  let bound := upper n g bit worths in
  forallb (fun w => if w : option _ then true else false) worths &&
  listed_ok pre n g x h bound (fun _ => 1) && floors_ok n x h bound.
