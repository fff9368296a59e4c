(* What a written leaf stands for, as docs/certificate.md gives it. Not trusted. *)
open Big_int_Z
open Checker

let discounts = Json.pattern "(?:[0-9]{1,30}(?: [0-9]{1,30})*)?$"

(* Version 2: each buyer's price in each market. *)
let discounted (markets : Leaders.t) step (node : Trees.place array) leaf =
  (* The required players share column 0, and each free player has one of its own. *)
  let column = Array.make (Array.length node) 0 in
  let columns = ref 1 in
  let number i place =
    if place = Trees.Free then begin
      column.(i) <- !columns;
      incr columns
    end
  in
  Array.iteri number node;
  let prices j given =
    let best = Leaders.best_profit markets j (fun i -> node.(i) <> Out) in
    let price word =
      minus best { step with qnum = mult_big_int step.qnum (big_int_of_string word) }
    in
    match given with
    | Json.Text "" -> Array.make !columns best
    | Json.Text text when Json.groups discounts text 0 <> [||] ->
        let words = Json.split text " " in
        if Array.length words = !columns then Array.map price words
        else Json.malformed "tree" "a leaf needs one discount, and one more for each free player"
    | _ -> Json.malformed "tree" "a leaf holds whole numbers, one space apart, for each market"
  in
  let beta = Array.mapi prices (Json.exactly (Array.length markets.ranked) "tree: a leaf" leaf) in
  PlainDiscounted (fun k j -> Fractions.plain beta.(j).(column.(k)))

let whole = Json.pattern "-?[0-9]+$"

(* Version 3: a positive denominator, and [count] numerators. *)
let integers count leaf =
  let integer = function
    | (Json.Number text | Json.Text text) as value when Json.groups whole text 0 <> [||] ->
        (Reader.number "tree: a leaf" value).qnum
    | _ -> Json.malformed "tree: a leaf" "expected integers"
  in
  let given = Array.map integer (Json.exactly (count + 1) "tree: a leaf" leaf) in
  if sign_big_int given.(0) <= 0 then Json.malformed "tree: a leaf" "the first must be positive";
  (given.(0), Array.sub given 1 count)

let prices count leaf =
  let unit, tops = integers count leaf in
  fun k -> (tops.(k), unit)

(* A netting game in integers, by period and then member. *)
type meters = { net : big_int array array; size : big_int array; profit : q array }

let meters n periods unit net profit =
  let net = Array.init periods (fun t -> Array.init n (fun i -> (over unit (net i t)).qnum)) in
  let size = Array.fold_left (fun sum a -> add_big_int sum (Fractions.absolute a)) zero_big_int in
  { net; size = Array.map size net; profit = Array.init periods (fun t -> over unit (profit t)) }

(* The lesser of the members' surplus and need in period [t]. *)
let matched unit meters members t =
  let side sign =
    let sum = ref zero_big_int in
    let add inside a = if inside && sign_big_int a = sign then sum := add_big_int !sum a in
    Array.iter2 add members meters.net.(t);
    Fractions.absolute !sum
  in
  { qnum = min_big_int (side 1) (side (-1)); qden = unit }

(* A leaf's weights give each period a tilt s in [−1, 1], and so the prices c·(1 ∓ s)/2. *)
let by_period n meters leaf =
  let unit, weights = integers n leaf in
  let lowest = minus_big_int unit in
  let tilt t net =
    if Array.for_all (le_big_int zero_big_int) net then unit
    else if Array.for_all (fun a -> le_big_int a zero_big_int) net then lowest
    else
      let sum = ref zero_big_int in
      Array.iter2 (fun y a -> sum := add_big_int !sum (mult_big_int y a)) weights net;
      let found = div_big_int !sum meters.size.(t) in
      if le_big_int found lowest then lowest else min_big_int found unit
  in
  let tilts = Array.mapi tilt meters.net in
  let twice = add_big_int unit unit in
  let price move t =
    let profit = meters.profit.(t) in
    (mult_big_int profit.qnum (move unit tilts.(t)), mult_big_int profit.qden twice)
  in
  PlainByPeriod (price sub_big_int, price add_big_int)
