(* The paper's definitions and results, in its order, and two answers to its open questions.
   There is no proof here. Assumptions.v shows that each statement holds. With Specification.v,
   this is all that must be read to know what those proofs mean. The paper counts from 1, and this
   file from 0. *)
From Coq Require Export Bool.
From ExactPDG Require Export Specification.

Definition among n (p : nat -> bool) := filter p (range n).
Definition all_but n i := among n (fun k => negb (k =? i)).
Definition one_if (b : bool) := if b then 1 else 0.
Definition is_in (S : list nat) i := existsb (Nat.eqb i) S.

(* No demand, capacity or endowment is negative. *)
Definition well_formed n (g : game R) : Prop :=
  match g with
  | Explicit _ _ => True
  | Markets m _ d q => forall i, In i (range n) ->
      (forall j, In j (range m) -> 0 <= d i j) /\ forall c, q i = Some c -> 0 <= c
  | Linear rs _ _ _ b => forall i r, In i (range n) -> In r (range rs) -> 0 <= b i r
  | Netting _ _ _ => True
  end.

Notation uncapacitated m profit demand := (Markets m profit demand (fun _ => None)).

(** * Section 2: linear production games *)

Section Conversion.
Variables (n m : nat) (profit demand : nat -> nat -> R) (capacity : nat -> option R).

Notation limit := (limit n m demand capacity).

(* The resources are the n capacities, then the m markets. Product i·m + j is i serving j. *)
Definition recipe r k := if (if r <? n then k / m =? r else k mod m =? r - n)%nat then 1 else 0.
Definition unit_profit k := profit (k / m)%nat (k mod m)%nat.
Definition stock i r := if r <? n then (if i =? r then limit i else 0) else demand i (r - n).
Definition owen_form := Linear (n + m) (n * m) recipe unit_profit stock.

(* The program (D). Its objective is the sum of the γ_i. *)
Definition feasible_d (omega beta : nat -> R) :=
  (forall i, In i (range n) -> 0 <= omega i) /\ (forall j, In j (range m) -> 0 <= beta j) /\
  forall i j, In i (range n) -> In j (range m) -> profit i j <= omega i + beta j.
Definition gamma (omega beta : nat -> R) i :=
  limit i * omega i + sum (range m) (fun j => beta j * demand i j).
Definition optimal_d omega beta := feasible_d omega beta /\
  forall o b, feasible_d o b -> sum (range n) (gamma omega beta) <= sum (range n) (gamma o b).
End Conversion.

(* α^S: the best unit profit in S, or 0 if none is positive. *)
Definition top (S : list nat) (a : nat -> R) := fold_right (fun i => Rmax (a i)) 0 S.

Definition Markets_have_values := forall n m profit demand capacity,
  let g := Markets m profit demand capacity in well_formed n g -> exists v, values n g v.

Definition Lemma_1 := forall n m profit demand capacity,
  let g := Markets m profit demand capacity in well_formed n g ->
  forall v, values n g v <-> values n (owen_form n m profit demand capacity) v.

Definition Lemma_2 := forall n m profit demand capacity,
  let g := Markets m profit demand capacity in well_formed n g -> forall v, values n g v ->
  (exists omega beta, optimal_d n m profit demand capacity omega beta) /\
  forall omega beta, optimal_d n m profit demand capacity omega beta ->
    in_core n v (gamma n m demand capacity omega beta).

(* Corrected: ω = 0 and β_j = α^N_j is one optimal solution. With no demand, other β_j are too. *)
Definition Lemma_2_uncapacitated := forall n m profit demand,
  well_formed n (uncapacitated m profit demand) ->
  optimal_d n m profit demand (fun _ => None)
    (fun _ => 0) (fun j => top (range n) (fun i => profit i j)).

Definition is_production (g : game R) :=
  match g with Markets _ _ _ _ | Linear _ _ _ _ _ => True | _ => False end.

Definition Core_membership := forall n g v, is_production g -> well_formed n g -> values n g v ->
  (exists x, nucleolus n v x) /\ forall x, nucleolus n v x -> in_core n v x.

Definition convex n (v : list nat -> R) := forall p q,
  v (among n p) + v (among n q) <=
  v (among n (fun i => p i && q i)) + v (among n (fun i => p i || q i)).

(* r = 2 and c = (1, 1, 2), so α = (1, 1, 0). *)
Definition Example_1 := forall v,
  values 3 (uncapacitated 1 (fun i _ => one_if (i <? 2)) (fun _ _ => 1 / 3)) v -> ~ convex 3 v.

(** * Section 3: games without capacities *)

Definition market_value (profit demand : nat -> nat -> R) S j :=
  top S (fun i => profit i j) * sum S (fun i => demand i j).

Definition Equation_3 := forall n m profit demand,
  well_formed n (uncapacitated m profit demand) ->
  values n (uncapacitated m profit demand) (fun S => sum (range m) (market_value profit demand S)).

Definition core_is_singleton n v :=
  exists x, in_core n v x /\ forall y, in_core n v y -> same n y x.

(* Condition (iii) in market j. *)
Definition leader_alone_buys n (profit demand : nat -> nat -> R) j :=
  forall i k, In i (range n) -> In k (range n) -> k <> i ->
  demand k j * (top (range n) (fun l => profit l j) - top (all_but n i) (fun l => profit l j)) = 0.

Definition Lemma_3 := forall n m profit demand,
  well_formed n (uncapacitated m profit demand) ->
  forall v, values n (uncapacitated m profit demand) v ->
  let iii := forall j, In j (range m) -> leader_alone_buys n profit demand j in
  (core_is_singleton n v <-> iii) /\
  ((forall j, In j (range m) -> core_is_singleton n (fun S => market_value profit demand S j))
    <-> iii).

(** * Section 4: the nucleolus and the Maschler scheme *)

Definition exactly_one n (P : (nat -> R) -> Prop) := exists x, P x /\ forall y, P y -> same n y x.

(* Schmeidler's theorem, which the paper cites. *)
Definition Nucleolus_exists := forall n v,
  (exists x, imputation n v x) -> exactly_one n (nucleolus n v).
Definition Prenucleolus_exists := forall n v, (0 < n)%nat -> exactly_one n (prenucleolus n v).

(** * Section 5: separation *)

(* The vector f is a combination of the fixed coalitions' vectors. *)
Definition spanned n (fixed : list (list nat)) (f : nat -> R) := exists weight : list nat -> R,
  forall i, In i (range n) -> f i = sum fixed (fun T => weight T * one_if (is_in T i)).
Definition in_span n fixed (p : nat -> bool) := spanned n fixed (fun i => one_if (p i)).

Section Maschler.
Variables (pre : bool) (n : nat) (v : list nat -> R).
Implicit Types (fixed added : list (list nat)) (c mu kappa lambda : list nat -> R).

Definition outside_span fixed S := In S (coalitions n) /\ ~ in_span n fixed (is_in S).
Definition full_rank fixed := forall S, In S (coalitions n) -> in_span n fixed (is_in S).

(* The paper's scheme is the one with [pre]. The other has the rows x_i ≥ v({i}) as well. *)
Definition floor_rows := if pre then [] else map (fun i => [i]) (range n).

(* The program (M^k), in which each fixed coalition S is held at c(S). *)
Definition pays_fixed fixed c x := forall S, In S fixed -> sum S x = c S.
Definition feasible_m fixed c x e :=
  pays_fixed fixed c x /\ (forall S, In S floor_rows -> 0 <= excess v x S) /\
  forall S, outside_span fixed S -> e <= excess v x S.
Definition optimal_m fixed c x e :=
  feasible_m fixed c x e /\ forall y d, feasible_m fixed c y d -> d <= e.

(* Its dual has μ for the coalitions outside the span, κ for the floors and λ for the fixed. *)
Definition load (family : list (list nat)) (weight : list nat -> R) i :=
  sum family (fun S => weight S * one_if (is_in S i)).
Definition feasible_dual fixed mu kappa lambda :=
  (forall S, 0 <= mu S) /\ (forall S, 0 <= kappa S) /\
  (forall S, 0 < mu S -> outside_span fixed S) /\ sum (coalitions n) mu = 1 /\
  forall i, In i (range n) ->
    load (coalitions n) mu i + load floor_rows kappa i = load fixed lambda i.
Definition dual_objective fixed c mu kappa lambda :=
  sum fixed (fun S => lambda S * c S)
  - sum (coalitions n) (fun S => mu S * v S) - sum floor_rows (fun S => kappa S * v S).
Definition optimal_dual fixed c mu kappa lambda :=
  feasible_dual fixed mu kappa lambda /\ forall m k l, feasible_dual fixed m k l ->
    dual_objective fixed c mu kappa lambda <= dual_objective fixed c m k l.

(* A round fixes only rows with a positive dual value, and at least one with μ_S > 0. The paper
   takes one such row, and exactpdg takes all. *)
Definition supported mu kappa added :=
  (forall S, In S added -> 0 < mu S \/ In S floor_rows /\ 0 < kappa S) /\
  exists S, In S added /\ 0 < mu S.

(* The scheme can be at (fixed, c) after k rounds, whichever optima and rows it takes. *)
Inductive after_rounds : nat -> list (list nat) -> (list nat -> R) -> Prop :=
| No_round : after_rounds 0 [range n] v
| Next_round k fixed c x e mu kappa lambda added : after_rounds k fixed c ->
    optimal_m fixed c x e -> optimal_dual fixed c mu kappa lambda -> supported mu kappa added ->
    after_rounds (S k) (added ++ fixed) (fun T => sum T x).

Definition has_a_round fixed c := exists x e mu kappa lambda added,
  optimal_m fixed c x e /\ optimal_dual fixed c mu kappa lambda /\ supported mu kappa added.
End Maschler.

(* A run has at most n − 1 rounds, and can go on until the rank is full. Then its equations have
   one solution, the (pre)nucleolus. If the core is not empty, as in the paper, that is the
   nucleolus with or without the floors. The running time is not stated. *)
Definition Lemma_4 := forall (pre : bool) n v,
  (exists x, (if pre then efficient else imputation) n v x) ->
  forall k fixed c, after_rounds pre n v k fixed c ->
  (k <= n - 1)%nat /\
  (full_rank n fixed \/ has_a_round pre n v fixed c) /\
  (full_rank n fixed ->
     exactly_one n (pays_fixed fixed c) /\
     forall x, pays_fixed fixed c x ->
       (if pre then prenucleolus else nucleolus) n v x /\
       ((exists y, in_core n v y) -> nucleolus n v x)).

Definition at_most_r (a b : R) := if Rle_dec a b then true else false.

(* Question 1, with Q required and Q ∪ R allowed. The candidates are the cheapest set, S̄ ∪ Q, and
   that set with one player of R added or removed. *)
Section Question.
Variables (n : nat) (required allowed : nat -> bool) (cost : nat -> R).
Definition cheapest i := required i || allowed i && at_most_r (cost i) 0.
Definition flipped l i := if i =? l then negb (cheapest i) else cheapest i.
Definition candidates :=
  cheapest :: map flipped (among n (fun l => allowed l && negb (required l))).
Definition in_box (p : nat -> bool) := forall i, In i (range n) ->
  (required i = true -> p i = true) /\ (p i = true -> allowed i = true).
End Question.

Definition Question_1 := forall n required allowed cost fixed p,
  in_box n required allowed p -> ~ in_span n fixed p ->
  exists q, In q (candidates n required allowed cost) /\ ~ in_span n fixed q /\
    sum (among n q) cost <= sum (among n p) cost.

Section Separation.
Variables (n m : nat) (profit demand : nat -> nat -> R) (x : nat -> R).

Fixpoint index_vectors k : list (list nat) :=
  match k with
  | O => [[]]
  | S fewer => flat_map (fun rest => map (fun l => l :: rest) (range n)) (index_vectors fewer)
  end.
Definition behind (leaders : list nat) i :=
  forallb (fun j => at_most_r (profit i j) (profit (nth j leaders O) j)) (range m).
Definition y_bar (leaders : list nat) i :=
  x i - sum (range m) (fun j => Rmax (profit (nth j leaders O) j) 0 * demand i j).

(* Each coalition that the algorithm tries, with the excess that it computes. Corrected: a leader
   is counted once, however many markets it leads. *)
Definition tried : list ((nat -> bool) * R) :=
  flat_map (fun leaders => map (fun q => (q, sum (among n q) (y_bar leaders)))
                               (candidates n (is_in leaders) (behind leaders) (y_bar leaders)))
           (filter (fun leaders => forallb (behind leaders) leaders) (index_vectors m)).
End Separation.

(* So of the few coalitions tried, the best outside the span has the least excess outside it. *)
Definition separates m := forall n profit demand v x fixed,
  well_formed n (uncapacitated m profit demand) -> values n (uncapacitated m profit demand) v ->
  let found := tried n m profit demand x in
  (length found <= n ^ m * (n + 1))%nat /\
  (forall q e, In (q, e) found -> e = excess v x (among n q)) /\
  forall p, ~ in_span n fixed p ->
    exists q e, In (q, e) found /\ ~ in_span n fixed q /\ e <= excess v x (among n p).

Definition Lemma_5 := separates 1.
Definition Lemma_6 := forall m, separates m.

(** * Section 6: the primal-dual method. The leader is the paper's player 1. *)

Section Scheme.
Variables (n leader : nat) (v : list nat -> R).
Implicit Types (F : nat -> bool) (x y c : nat -> R).

(* F marks the fixed players, and [free F S] is |S∖F|. *)
Definition unfixed F := filter (fun i : nat => negb (F i)).
Definition free F S := length (unfixed F S).

(* S is outside the span of N and the fixed players: it has some unfixed players, and not all. *)
Definition is_open F S := In S (coalitions n) /\ (0 < free F S < free F (range n))%nat.

(* (y, ε) is feasible for the program (M^k), in which each fixed player i is held at c_i. *)
Definition agrees F c y := efficient n v y /\ forall i, In i (range n) -> F i = true -> y i = c i.
Definition feasible F c y e := agrees F c y /\ forall S, is_open F S -> e <= excess v y S.

Definition property_h F x e :=
  forall i, In i (range n) -> F i = false -> i <> leader -> excess v x (all_but n i) = e.

Definition ratio F x e S := (excess v x S - e) / (1 + INR (free F S)).
Definition minimizes F x e S := is_open F S /\ ~ In leader S /\
  forall T, is_open F T -> ~ In leader T -> ratio F x e S <= ratio F x e T.

Definition step F x mu i :=
  if i =? leader then x i + mu * (INR (free F (range n)) - 1) else if F i then x i else x i - mu.
Definition fixing F (S : list nat) i := F i || existsb (Nat.eqb i) S.

(* The method can be at (F, x, ε) after k steps, whichever minimisers it takes. *)
Inductive visits (start : nat -> R) : nat -> (nat -> bool) -> (nat -> R) -> R -> Prop :=
| Starts : visits start 0 (fun _ => false) start 0
| Steps k F x e T : visits start k F x e -> minimizes F x e T ->
    visits start (S k) (fixing F T) (step F x (ratio F x e T)) (e + ratio F x e T).
End Scheme.

Definition Lemma_7 := forall n leader profit demand v,
  well_formed n (uncapacitated 1 profit demand) -> values n (uncapacitated 1 profit demand) v ->
  forall F x e S, In leader (range n) -> F leader = false ->
  feasible n v F x x e -> property_h n leader v F x e -> minimizes n leader v F x e S ->
  let mu := ratio v F x e S in let next := step n leader F x mu in
  (* (x^k, ε^k) is optimal for (M^k), *)
  (feasible n v F x next (e + mu) /\ forall y d, feasible n v F x y d -> d <= e + mu) /\
  (* the nucleolus, known so far on F, is now known on S̄, *)
  (forall nu, nucleolus n v nu -> agrees n v F x nu ->
     forall i, In i (unfixed F S) -> nu i = v (range n) - v (all_but n i) - (e + mu)) /\
  (* and the step can be taken again. *)
  feasible n v (fixing F S) next next (e + mu) /\ property_h n leader v (fixing F S) next (e + mu).

(* From Owen's point the method takes at most n − 1 steps, and can stop only at the nucleolus.
   Its running time is not stated. *)
Definition Theorem_1 := forall n leader profit demand v,
  well_formed n (uncapacitated 1 profit demand) -> values n (uncapacitated 1 profit demand) v ->
  In leader (range n) -> (forall i, In i (range n) -> profit i O <= profit leader O) ->
  forall k F x e,
  visits n leader v (fun i => top (range n) (fun l => profit l O) * demand i O) k F x e ->
  (k <= n - 1)%nat /\ ((exists S, minimizes n leader v F x e S) \/ nucleolus n v x).

(* Corrected to "at most". The nucleolus exists, and is still the best when θ lists only these. *)
Definition Theorem_2 := forall n profit demand v, (0 < n)%nat ->
  well_formed n (uncapacitated 1 profit demand) -> values n (uncapacitated 1 profit demand) v ->
  exists family nu, (length family <= 2 * n - 1)%nat /\ incl family (coalitions n) /\
    nucleolus n v nu /\ best n family v (imputation n v) nu /\ best n family v (efficient n v) nu.

(** * Section 7: the market sum, and the open questions *)

Definition Market_sum_in_core := forall n m profit demand v,
  well_formed n (uncapacitated m profit demand) -> values n (uncapacitated m profit demand) v ->
  let are_nucleoli (part : nat -> nat -> R) :=
    forall j, In j (range m) -> nucleolus n (fun S => market_value profit demand S j) (part j) in
  (exists part, are_nucleoli part) /\
  forall part, are_nucleoli part -> in_core n v (fun i => sum (range m) (fun j => part j i)).

(* A graph has vertices 0, …, k − 1, and its edge j joins [one j] and [other j]. The players are the
   vertices, c = k and g = k + 1. The markets are the edges, and then the vertices. *)
Section Graph.
Variables (k edges : nat) (one other : nat -> nat).
Definition is_graph := forall j, In j (range edges) ->
  In (one j) (range k) /\ In (other j) (range k) /\ one j <> other j.
Definition covers (p : nat -> bool) :=
  forall j, In j (range edges) -> p (one j) || p (other j) = true.
Definition least_cover tau := (exists p, covers p /\ length (among k p) = tau) /\
  forall p, covers p -> (tau <= length (among k p))%nat.

Definition graph_profit i j :=
  one_if (if j <? edges then (i =? one j) || (i =? other j) else i =? j - edges).
Definition graph_demand i j := one_if (i =? if j <? edges then k else S k).
Definition graph_shares tau i :=
  if i <? k then 1 / 2 else if i =? k then INR edges - INR tau / 4 else INR k / 2 + INR tau / 4.
End Graph.

Definition Vertex_cover_nucleolus := forall k edges one other tau v,
  is_graph k edges one other -> least_cover k edges one other tau -> (2 <= tau)%nat ->
  values (k + 2) (uncapacitated (edges + k) (graph_profit edges one other) (graph_demand k edges))
    v ->
  nucleolus (k + 2) v (graph_shares k edges tau).

(* The numbers a_0, …, a_(k−1) add up to 2B. The players are they, P = k and M = k + 1. *)
Definition partition_game k (a : nat -> nat) (B : nat) :=
  Markets 1 (fun i _ => if i <? k then 0 else if i =? k then 2 else 1)
            (fun i _ => if i <? k then INR (a i) else 0)
            (fun i => Some (if i <? k then INR (a i) else if i =? k then INR B else 2 * INR B)).

Definition Partition_nucleolus := forall k a B v,
  (forall i, In i (range k) -> (0 < a i)%nat) -> list_sum (map a (range k)) = (2 * B)%nat ->
  values (k + 2) (partition_game k a B) v ->
  (exists x, nucleolus (k + 2) v x) /\
  forall x, nucleolus (k + 2) v x -> x (S k) = 0 <-> exists p, list_sum (map a (among k p)) = B.

(** * The Shapley value in one market, with α_0 ≥ α_1 ≥ … ≥ 0 *)

Definition chance n t := INR (fact (t - 1)) * INR (fact (n - t)) / INR (fact n).  (* β_t *)

Definition shapley n (v : list nat -> R) i := sum (coalitions n) (fun T =>
  one_if (is_in T i) * chance n (length T) * (v T - v (filter (fun k => negb (k =? i)) T))).

Fixpoint choose r l : nat :=
  match r, l with
  | _, O => 1 | O, S _ => 0 | S fewer, S less => choose fewer less + choose fewer l
  end.

(* Σ over l = 0, …, r of (r choose l)·β_(l+s). *)
Definition chances n r s := sum (range (S r)) (fun l => INR (choose r l) * chance n (l + s)).

Definition after n h := seq (S h) (n - S h).

(* Corrected: the last sum has α_i − α_h. *)
Definition Shapley_formula := forall n (alpha d : nat -> R) v i,
  (forall h l, (h <= l < n)%nat -> 0 <= alpha l <= alpha h) ->
  let g := uncapacitated 1 (fun l _ => alpha l) (fun l _ => d l) in
  well_formed n g -> values n g v -> In i (range n) ->
  shapley n v i =
    d i * sum (range i) (fun h => alpha h * chances n (n - S h - 1) 2) + alpha i * d i / INR n
    + sum (after n i) (fun h => alpha i * d i * chances n (n - S h) 2)
    + sum (after n i) (fun h => (alpha i - alpha h) *
        (d h * chances n (n - S h) 2 + sum (after n h) d * chances n (n - S h - 1) 3)).
