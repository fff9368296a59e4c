(* The hints for Owen's point, from a certificate of version 4. Not trusted. *)
open Checker
open Json

(* The checker's operations on one entry of the game, and on one price or amount of the plan. *)
let steps_an_entry = 40.
let steps_a_hint = 60.

(* Over a multiple of the game's denominator, since a netting game takes them from its profits. *)
let read_prices count game_unit owen =
  let given = Reader.vector Reader.number count "owen.prices" (required "prices" "owen" owen) in
  let of_the_game = { qnum = Big_int_Z.unit_big_int; qden = game_unit } in
  let unit = Fractions.common_denominator (Array.append [| of_the_game |] given) in
  Array.map (over unit) given

let read_plan n game owen =
  match game with
  | Netting _ ->
      only [ "prices" ] "owen" owen;
      [||]
  | _ ->
      only [ "prices"; "plan" ] "owen" owen;
      let count = products n game in
      Array.init count (Proof.plan count (required "plan" "owen" owen))

(* Pay for all that the Coq checker will do. A share is only compared with its worth, once. *)
let afford ~figures ~game_unit ~prices ~plan ~shares =
  let hints = Array.append prices plan in
  let digits = Fractions.(longest figures + digits game_unit + longest hints) in
  Work.spend ~digits (steps_an_entry *. float (Array.length figures));
  Work.spend ~digits (steps_a_hint *. float (Array.length hints));
  Work.spend ~digits:(digits + Fractions.longest shares) (Work.product 4 (Array.length shares))

(* A certificate counts a negative profit as 0, so its plan may serve where the game loses.
   It must be feasible as it is written, and then those sales are dropped. *)
let without_losses n game plan =
  match game with
  | Markets (m, profit, demand, capacity) ->
      let loses k = not (is_zero plan.(k) || nonneg (profit (k / m) (k mod m))) in
      let products = range (n * m) in
      if not (List.exists loses products) then plan
      else
        let unpaid = Markets (m, (fun _ _ -> Fractions.zero), demand, capacity) in
        if Option.is_none (earned unpaid (range n) (Array.get plan)) then
          raise (Proof.Rejected "Owen's plan is infeasible");
        Array.mapi (fun k amount -> if loses k then Fractions.zero else amount) plan
  | _ -> plan

let build n game shares certificate =
  only [ "format"; "version"; "concept"; "game"; "allocation"; "owen" ] "certificate" certificate;
  let owen = required "owen" "certificate" certificate in
  let figures = Hints.numbers_of n game in
  let game_unit = Fractions.common_denominator figures in
  let count = match game with Netting (periods, _, _) -> periods | _ -> resources n game in
  let prices = read_prices count game_unit owen in
  let written = read_plan n game owen in
  afford ~figures ~game_unit ~prices ~plan:written ~shares:(Array.init n shares);
  let plan = without_losses n (map_game (over game_unit) game) written in
  let plainly numbers k =
    Fractions.plain (if k < Array.length numbers then numbers.(k) else Fractions.zero)
  in
  { plain_owen_unit = game_unit; plain_owen_prices = plainly prices;
    plain_owen_plan = plainly plan }
