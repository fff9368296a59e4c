(* What differs between the kinds of proof. Not trusted. *)
open Checker
open Json

(* [leaves] counts up to a little past [most]. [steps_a_plan] is the work of checking one plan. *)
type t = {
  keys : string list;
  vectors : q array list;
  plan_of : bool array -> int -> q;
  steps_a_plan : float;
  leaf_of : int list -> plain_leaf;
  tree : unit -> plain_tree;
  leaves : most:int -> float;
  steps_a_leaf : float;
  leaf_digits : int }

let subsets n ~most:_ = ldexp 1. n

let by_table n =
  { keys = [ "least_core" ]; vectors = []; plan_of = (fun _ _ -> Fractions.zero);
    steps_a_plan = float n; leaf_of = (fun _ -> PlainInTable); tree = (fun () -> Trees.table n);
    leaves = subsets n; steps_a_leaf = float (4 * n); leaf_digits = 0 }

(* The sizes of the game in Owen's form, and the work of checking a plan. *)
type form = { resources : int; products : int; plan_steps : float }

let by_prices n game form certificate =
  let vectors = Proof.prices form.resources certificate in
  let count = List.length vectors in
  let leaf_digits = List.fold_left (fun most p -> max most (Fractions.longest p)) 0 vectors in
  let worth prices =
    match worth_at n game (Array.get prices) with
    | Some found -> found
    | None -> raise (Proof.Rejected "a price vector is infeasible")
  in
  let worths = lazy (Array.map worth (Array.of_list vectors)) in
  let steps_a_leaf = float (4 * (n + count)) in
  let feasibility = Work.product (4 * count) form.resources *. float (form.products + n) in
  { keys = [ "owen"; "prices"; "plans" ]; vectors;
    plan_of = Proof.plans n form.products certificate; steps_a_plan = form.plan_steps;
    leaf_of = (fun members -> Trees.cheapest (Array.map (total members) (Lazy.force worths)));
    tree = (fun () -> Trees.priced n (Lazy.force worths));
    leaves = (fun ~most -> subsets n ~most +. (feasibility /. steps_a_leaf));
    steps_a_leaf; leaf_digits }

let by_boxes n m markets =
  let tree () = Trees.boxes n markets in
  { keys = [ "owen"; "transfer" ]; vectors = []; plan_of = Leaders.plan markets;
    steps_a_plan = Work.product (8 * n) m;
    leaf_of = (fun members -> Leaders.exact_leaf markets (fun i -> List.mem i members)); tree;
    leaves = (fun ~most -> float (Trees.count_boxes n markets ~most));
    steps_a_leaf = Work.product (4 * n) (m + 1); leaf_digits = 0 }

let nodes keys certificate =
  let given = required "tree" "certificate" certificate in
  only keys "tree" given;
  items "tree.nodes" (required "nodes" "tree" given)

let leaves_among nodes ~most:_ = float ((Array.length nodes / 2) + 1)

let by_discounts n m markets step certificate =
  let nodes = nodes [ "step"; "nodes" ] certificate in
  { (by_boxes n m markets) with
    keys = [ "owen"; "transfer"; "tree" ];
    tree = (fun () -> Trees.written n (Leaves.discounted markets step) (Trees.read_nodes n nodes));
    leaves = leaves_among nodes; steps_a_leaf = Work.product (n * m) (8 + (n / 8));
    leaf_digits = Fractions.longest [| step |] }

(* Version 3: a leaf's bound holds for every coalition, so it also serves N and the singletons. *)
let by_integers n ~keys ~plan_of ~steps_a_plan ~steps_a_leaf meaning certificate =
  let nodes = nodes [ "nodes" ] certificate in
  let rec longest most = function
    | Items given -> Array.fold_left longest most given
    | Number text | Text text -> max most (String.length text)
    | _ -> most
  in
  let root = lazy (Trees.read_nodes n nodes) in
  { keys = "tree" :: keys; vectors = []; plan_of; steps_a_plan;
    leaf_of = (fun members -> meaning (Trees.leaf_holding members (Lazy.force root)));
    tree = (fun () -> Trees.written n (fun _ -> meaning) (Lazy.force root));
    leaves = (fun ~most -> leaves_among nodes ~most +. float (n + 1));
    steps_a_leaf; leaf_digits = 2 * longest 0 (Items nodes) }

let wrong_version () = malformed "version" "this kind of game has another"

(* Version 3 for a game with plans. A leaf is as much work as a plan. *)
let by_priced_leaves n form meaning certificate =
  let plan_of = Proof.plans n form.products certificate in
  by_integers n ~keys:[ "owen"; "plans" ] ~plan_of ~steps_a_plan:form.plan_steps
    ~steps_a_leaf:form.plan_steps meaning certificate

let of_linear n game ~resources ~products version certificate =
  let form = { resources; products; plan_steps = Work.product (4 * resources) (products + n) } in
  let meaning leaf = PlainByResource (Leaves.prices resources leaf) in
  if version = "1" then by_prices n game form certificate
  else by_priced_leaves n form meaning certificate

(* A certificate counts a negative profit as 0, so its plans may serve where the game loses. *)
let without_losses m profit evidence =
  let plan_of members =
    let plan = evidence.plan_of members in
    fun k -> if nonneg (profit (k / m) (k mod m)) then plan k else Fractions.zero
  in
  { evidence with plan_of }

let of_capacities n m game version certificate =
  let form = { resources = n + m; products = n * m; plan_steps = Work.product (8 * n) m } in
  let meaning leaf = PlainByMarket (Leaves.prices m leaf) in
  match version with
  | "1" -> by_prices n game form certificate
  | "3" -> by_priced_leaves n form meaning certificate
  | _ -> wrong_version ()

let of_leaders n m markets unit step version certificate =
  match version with
  | "1" -> by_boxes n m markets
  | "2" -> by_discounts n m markets (over unit step) certificate
  | _ -> wrong_version ()

let of_netting n periods game_unit net profit certificate =
  let meters = Leaves.meters n periods game_unit net profit in
  let steps = Work.product periods (20 + (4 * n)) in
  by_integers n ~keys:[ "owen" ] ~plan_of:(Leaves.matched game_unit meters) ~steps_a_plan:steps
    ~steps_a_leaf:steps (Leaves.by_period n meters) certificate

let tree_step certificate =
  required "tree" "certificate" certificate |> required "step" "tree" |> Reader.number "tree.step"

(* The evidence, a common denominator of the game, and one for the shares and the excesses.
   Without capacities the last is the square of the first, as in a profit times a demand. *)
let find n game game_unit share_unit certificate =
  let plainly evidence = (evidence, game_unit, share_unit) in
  match (game, required "version" "certificate" certificate) with
  | Explicit _, Number "1" -> plainly (by_table n)
  | Explicit _, Number "5" -> plainly { (by_table n) with keys = [ "least_core"; "weights" ] }
  | Linear (resources, products, _, _, _), Number version when version <> "2" ->
      plainly (of_linear n game ~resources ~products version certificate)
  | Markets (m, profit, demand, capacity), Number version ->
      let step = if version = "2" then tree_step certificate else Fractions.zero in
      let unit = Fractions.(lcm (lcm game_unit share_unit) step.qden) in
      Work.spend ~digits:(Fractions.digits unit) (Work.product (40 * n) m);
      let markets = Leaders.create n m unit profit demand in
      if Leaders.have_room markets n capacity then
        let evidence = of_leaders n m markets unit step version certificate in
        (evidence, unit, Big_int_Z.mult_big_int unit unit)
      else plainly (without_losses m profit (of_capacities n m game version certificate))
  | Netting (periods, net, profit), Number "3" ->
      plainly (of_netting n periods game_unit net profit certificate)
  | _ -> wrong_version ()
