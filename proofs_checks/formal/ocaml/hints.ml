(* The checker's hints, from a certificate. They cross into Coq as plain integers, of which every
   value is allowed, so a fault here can only make the check fail. *)
open Checker
open Json

let numbers_of n game =
  let cells rows columns entry =
    Array.init (rows * columns) (fun k -> entry (k / columns) (k mod columns))
  in
  match game with
  | Explicit _ -> [||]
  | Markets (m, profit, demand, capacity) ->
      let limits = Array.init n (fun i -> Option.value (capacity i) ~default:Fractions.zero) in
      Array.concat [ cells n m profit; cells n m demand; limits ]
  | Linear (resources, products, uses, price, owns) ->
      Array.concat
        [ cells resources products uses; Array.init products price; cells n resources owns ]
  | Netting (periods, net, profit) ->
      (* One long profit may stand for every period, and each copy will be measured. *)
      Work.foresee ~digits:(Fractions.longest [| profit 0 |]) (float periods);
      Array.append (cells n periods net) (Array.init periods profit)

(* Pay for all that the Coq checker will do. *)
let afford n (evidence : Evidence.t) ~listed ~digits =
  let digits = digits + evidence.leaf_digits in
  Work.spend ~digits (float listed *. (Work.product n n +. evidence.steps_a_plan));
  let each = evidence.steps_a_leaf +. (Work.product n listed /. 8.) in
  let most = Float.min 1e9 (!Work.left /. (each *. Work.weight digits)) in
  Work.spend ~digits (each *. evidence.leaves ~most:(int_of_float most + 1))

(* Each weight is multiplied into every level's excess, and compared with the greatest so far. *)
let afford_weights weighting n (game : q game) ~levels ~digits =
  let coalitions = 1 lsl n in
  let afford_each longest =
    Work.spend ~digits:(digits + longest) (Work.product coalitions ((2 * n) + (4 * levels)))
  in
  let longest_of table =
    Fractions.longest (Array.init coalitions (fun mask -> table (Big_int_Z.big_int_of_int mask)))
  in
  match (weighting, game) with
  | Unweighted, _ -> ()
  | Listed table, _ | Proportional, Explicit (_, table) -> afford_each (longest_of table)
  | _ -> afford_each 0

(* The row of N, and each level's excess and rows. A row has a plan, and a dual from the inverse. *)
let rows_and_levels n (game : q game) (evidence : Evidence.t) share_unit given =
  let inverse = Inverse.create n in
  let everyone =
    Proof.{ members = Array.make n true; is_bound = false; weight = Fractions.whole 1 }
  in
  let first = Inverse.add inverse everyone.members in
  let is_table = match game with Explicit _ -> true | _ -> false in
  let with_duals (excess, entries) =
    entries
    |> List.iter (fun (entry : Proof.listed) ->
           if Option.is_none (Inverse.witness inverse entry.members) then
             raise (Proof.Rejected "condition 1: a coalition lies in the span of earlier levels");
           if entry.is_bound && not is_table then
             raise (Proof.Rejected "only an explicit game's nucleolus may use bounds"));
    let add (entry : Proof.listed) = (entry, Inverse.add inverse entry.members) in
    (excess, List.map add entries)
  in
  let levels = List.map with_duals given in
  let as_fractions = Inverse.as_fractions inverse in
  let row unit ((entry : Proof.listed), dual) =
    let plan = evidence.plan_of entry.members in
    { plain_inside = Array.get entry.members; plain_held = entry.is_bound;
      plain_weight = Fractions.plain (over unit entry.weight);
      plain_plan = (fun k -> Fractions.plain (plan k)); plain_dual = as_fractions dual }
  in
  let level (excess, entries) =
    let weights = List.map (fun ((entry : Proof.listed), _) -> entry.weight) entries in
    let unit = Fractions.common_denominator (Array.of_list weights) in
    Work.spend ~digits:(Fractions.digits unit) (Work.product n (2 * n));
    (Fractions.plain (over share_unit excess), List.map (row unit) entries)
  in
  (row Big_int_Z.unit_big_int (everyone, first), List.map level levels)

let build weighting n game shares certificate =
  let given = Proof.levels n certificate in
  let figures = numbers_of n game in
  let results = Array.append (Array.init n shares) (Array.of_list (List.map fst given)) in
  let evidence, game_unit, share_unit =
    let unit = Fractions.common_denominator in
    Evidence.find n game (unit figures) (unit results) certificate
  in
  let always = [ "format"; "version"; "concept"; "game"; "allocation"; "levels" ] in
  only (always @ evidence.keys) "certificate" certificate;
  let listed = List.fold_left (fun count (_, entries) -> count + List.length entries) 1 given in
  let units = Fractions.digits share_unit + Fractions.digits game_unit in
  let digits = Fractions.longest (Array.append results figures) + units in
  afford n evidence ~listed ~digits;
  afford_weights weighting n game ~levels:(List.length given) ~digits;
  let whole, levels = rows_and_levels n game evidence share_unit given in
  (* ε at the entry level of {i}: that of the last level whose duals involve the player. *)
  let floor_of i =
    let needed = List.exists (fun r -> Big_int_Z.sign_big_int (fst (r.plain_dual i)) <> 0) in
    let later floor (excess, rows) = if needed rows then excess else floor in
    List.fold_left later Fractions.(plain zero) levels
  in
  { plain_game_unit = game_unit; plain_share_unit = share_unit;
    plain_prices = List.map (fun prices k -> Fractions.plain prices.(k)) evidence.vectors;
    plain_whole = whole; plain_levels = levels; plain_alone_floor = floor_of;
    plain_exact_leaf = evidence.leaf_of; plain_root = evidence.tree () }
