(* From a certificate to what the theorem speaks of: concept, weights, game and shares. Trusted. *)

open Big_int_Z
open Checker
open Json

type concept = Nucleolus | Prenucleolus | Owen

(* [name] is the whole concept, as the certificate spells it. *)
type claim = {
  name : string;
  concept : concept;
  weighting : weighting;
  players : string array;
  game : q game;
  shares : q array }

(* The most players, entries in a matrix, and readings of a netting game. *)
type limits = { most_players : int; most_cells : int; most_readings : int }

(* Owen's point takes linear work and no stack, so its games may be as large as any. *)
let limits_of = function
  | Owen -> { most_players = 20_000; most_cells = 1_000_000; most_readings = 4_000_000 }
  | Nucleolus | Prenucleolus ->
      { most_players = 300; most_cells = 300_000; most_readings = 300_000 }

let nothing = { qnum = zero_big_int; qden = unit_big_int }
let most_digits = 200_000
let spelling = pattern {|(-?[0-9]+)(?:/([0-9]+)|\.([0-9]+))?$|}

let number place value =
  let text = match value with Number text | Text text -> text | _ -> "" in
  within (String.length text) most_digits "digits in a number";
  Work.spend ~digits:(String.length text) 20.;
  match groups spelling text 0 with
  | [| _; whole; ""; "" |] -> { qnum = big_int_of_string whole; qden = unit_big_int }
  | [| _; whole; ""; decimals |] ->
      { qnum = big_int_of_string (whole ^ decimals);
        qden = big_int_of_string ("1" ^ String.make (String.length decimals) '0') }
  | [| _; top; bottom; "" |] when sign_big_int (big_int_of_string bottom) > 0 ->
      { qnum = big_int_of_string top; qden = big_int_of_string bottom }
  | _ -> malformed place "expected an integer, a decimal or a fraction"

let amount place value =
  let found = number place value in
  if sign_big_int found.qnum < 0 then malformed place "has a negative entry" else found

let vector entry count place value = Array.map (entry place) (exactly count place value)

(* The number of rows, the number of columns, and the entries. *)
let matrix most_cells entry key game =
  let place = "game." ^ key in
  let rows = items place (required key "game" game) in
  let height = Array.length rows in
  let width = if height = 0 then 0 else Array.length (items place rows.(0)) in
  if width = 0 then malformed place "is empty";
  if width > most_cells / height then within (most_cells + 1) most_cells ("entries in " ^ place);
  let entries = Array.map (vector entry width place) rows in
  (height, width, fun i j -> entries.(i).(j))

let names key count game =
  let place = "game." ^ key in
  let name place = function Text text -> text | _ -> malformed place "expected strings" in
  match optional key "game" game with
  | None -> Array.init count (fun i -> string_of_int (i + 1))
  | Some given ->
      let found = vector name count place given in
      if List.length (List.sort_uniq compare (Array.to_list found)) < count then
        malformed place "the names must all differ";
      found

let explicit game =
  only [ "kind"; "players"; "order"; "sense"; "values" ] "game" game;
  let is_cost =
    match (required "order" "game" game, optional "sense" "game" game) with
    | Text "binary", (None | Some (Text "profit")) -> false
    | Text "binary", Some (Text "cost") -> true
    | _ -> malformed "game" "the order must be 'binary', and the sense 'profit' or 'cost'"
  in
  let given = items "game.values" (required "values" "game" game) in
  let rec bits k = if k = 0 then 0 else 1 + bits (k / 2) in
  let n = bits (Array.length given) in
  within n 24 "players in a table";
  if n = 0 || Array.length given <> (1 lsl n) - 1 then
    malformed "game.values" "expected 2^n - 1 entries";
  let values = Array.append [| nothing |] (Array.map (number "game.values") given) in
  (n, Explicit (is_cost, fun mask -> values.(int_of_big_int mask)))

let markets limits game =
  only [ "kind"; "players"; "markets"; "profit"; "demand"; "capacity" ] "game" game;
  let n, m, profit = matrix limits.most_cells number "profit" game in
  let n', m', demand = matrix limits.most_cells amount "demand" game in
  if n <> n' || m <> m' then malformed "game.demand" "its shape differs from that of game.profit";
  ignore (names "markets" m game);
  let limit place = function Null -> None | given -> Some (amount place given) in
  let capacity =
    match optional "capacity" "game" game with
    | None -> Array.make n None
    | Some given -> vector limit n "game.capacity" given
  in
  (n, Markets (m, profit, demand, Array.get capacity))

let linear limits game =
  only [ "kind"; "players"; "technology"; "prices"; "endowments" ] "game" game;
  let resources, products, uses = matrix limits.most_cells number "technology" game in
  let n, owned, owns = matrix limits.most_cells amount "endowments" game in
  if owned <> resources then
    malformed "game.endowments" "expected one column for each row of game.technology";
  let prices = vector number products "game.prices" (required "prices" "game" game) in
  (n, Linear (resources, products, uses, Array.get prices, owns))

let netting limits game =
  only [ "kind"; "players"; "periods"; "net"; "profit" ] "game" game;
  let n, periods, net = matrix limits.most_readings number "net" game in
  ignore (names "periods" periods game);
  let profit =
    match required "profit" "game" game with
    | Items _ as given -> vector amount periods "game.profit" given
    | given -> Array.make periods (amount "game.profit" given)
  in
  (n, Netting (periods, net, Array.get profit))

(* The empty coalition and N have no weight, and the theorems ask for none. *)
let listed_weights n certificate =
  let given = required "weights" "certificate" certificate in
  let proper = vector number ((1 lsl n) - 2) "weights" given in
  let weights = Array.concat [ [| nothing |]; proper; [| nothing |] ] in
  Listed (fun mask -> weights.(int_of_big_int mask))

let weighting_of prefix n certificate =
  let has_weights = Option.is_some (optional "weights" "certificate" certificate) in
  match prefix with
  | Some "weighted" -> listed_weights n certificate
  | _ when has_weights -> malformed "certificate" "unknown key \"weights\""
  | Some "per-capita" -> PerCapita
  | Some "proportional" -> Proportional
  | Some _ -> malformed "concept" "version 5 needs 'per-capita', 'proportional' or 'weighted'"
  | None -> Unweighted

(* The word that names the weights, if any, and the concept. The version fixes which are allowed,
   so that no kind of certificate can pass for another. *)
let concept_of version name =
  match (version, split name " ") with
  | Number ("1" | "2" | "3"), [| "nucleolus" |] -> (None, Nucleolus)
  | Number ("1" | "2" | "3"), [| "prenucleolus" |] -> (None, Prenucleolus)
  | Number ("1" | "2" | "3"), _ ->
      malformed "concept" "versions 1 to 3 need 'nucleolus' or 'prenucleolus'"
  | Number "4", [| "owen" |] -> (None, Owen)
  | Number "4", _ -> malformed "concept" "version 4 needs 'owen'"
  | Number "5", [| prefix; "nucleolus" |] -> (Some prefix, Nucleolus)
  | Number "5", [| prefix; "prenucleolus" |] -> (Some prefix, Prenucleolus)
  | Number "5", _ -> malformed "concept" "version 5 needs a weighted nucleolus or prenucleolus"
  | _ -> malformed "version" "this checker reads versions 1 to 5 only"

let claim certificate =
  let part key = required key "certificate" certificate in
  if part "format" <> Text "exactpdg-certificate" then malformed "format" "not a certificate";
  let name = match part "concept" with Text text -> text | _ -> "" in
  let prefix, concept = concept_of (part "version") name in
  let limits = limits_of concept in
  let n, game =
    match required "kind" "game" (part "game") with
    | Text "explicit" when concept = Owen -> malformed "game.kind" "a table has no Owen's point"
    | Text "explicit" -> explicit (part "game")
    | _ when Option.is_some prefix -> malformed "game.kind" "version 5 needs a table"
    | Text "production-distribution" -> markets limits (part "game")
    | Text "linear-production" -> linear limits (part "game")
    | Text "netting" -> netting limits (part "game")
    | _ -> malformed "game.kind" "not a kind of game"
  in
  within n limits.most_players "players";
  let weighting = weighting_of prefix n certificate in
  let shares = vector number n "allocation" (part "allocation") in
  { name; concept; weighting; players = names "players" n (part "game"); game; shares }
