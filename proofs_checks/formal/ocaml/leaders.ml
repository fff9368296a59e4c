(* What an uncapacitated game's leaders give: plans, and the prices of a box. Not trusted. *)

open Checker

(* By market, then player. [ranked] has the players by falling α, the earlier first in a tie. *)
type t = { profit : q array array; demand : q array array; ranked : int list array }

let create n m unit profit demand =
  let by_market entry = Array.init m (fun j -> Array.init n (fun i -> over unit (entry i j))) in
  let profit = by_market (fun i j -> above_zero (profit i j)) in
  let falling a i k = Big_int_Z.compare_big_int a.(k).qnum a.(i).qnum in
  let ranked = Array.map (fun a -> List.stable_sort (falling a) (range n)) profit in
  { profit; demand = by_market demand; ranked }

let leader markets j inside = List.find_opt inside markets.ranked.(j)

let best_profit markets j inside =
  match leader markets j inside with Some i -> markets.profit.(j).(i) | None -> Fractions.zero

(* Whether no player's load exceeds its capacity. *)
let have_room markets n capacity =
  let load = Array.make n Fractions.zero in
  let add_market j ranked =
    let add_player i behind =
      let served = plus behind markets.demand.(j).(i) in
      if not (is_zero markets.profit.(j).(i)) then load.(i) <- plus load.(i) served;
      served
    in
    ignore (List.fold_right add_player ranked Fractions.zero)
  in
  Array.iteri add_market markets.ranked;
  List.for_all (fun i -> Option.fold ~none:true ~some:(at_most load.(i)) (capacity i)) (range n)

let plan markets members =
  let m = Array.length markets.ranked in
  let serving j =
    match leader markets j (Array.get members) with
    | Some i when not (is_zero markets.profit.(j).(i)) ->
        let buyers = List.filter (Array.get members) markets.ranked.(j) in
        (i, total buyers (Array.get markets.demand.(j)))
    | _ -> (-1, Fractions.zero)
  in
  let served = Array.init m serving in
  fun product ->
    let i, amount = served.(product mod m) in
    if i = product / m then amount else Fractions.zero

let exact_leaf markets inside =
  let prices = Array.mapi (fun j _ -> best_profit markets j inside) markets.ranked in
  PlainDiscounted (fun _ j -> Fractions.plain prices.(j))
