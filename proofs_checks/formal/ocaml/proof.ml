(* The certificate's levels, plans and price vectors. Not trusted. *)

open Json

(* The proof breaks a rule of docs/certificate.md that the theorem has no need of. *)
exception Rejected of string

type listed = { members : bool array; is_bound : bool; weight : Checker.q }

let list key place value = Array.to_list (items (place ^ "." ^ key) (required key place value))
let counting = pattern "[1-9][0-9]{0,8}$"

let position count place value =
  match value with
  | Number text when groups counting text 0 <> [||] && int_of_string text <= count ->
      int_of_string text - 1
  | _ -> malformed place ("expected a whole number from 1 to " ^ string_of_int count)

let hexadecimal = pattern "0x[1-9a-f][0-9a-f]{0,99}$"

let coalition n place value =
  Work.spend (Work.product 8 n);
  let members = Array.make n false in
  let last = ref (-1) in
  let invalid () = malformed place "expected a rising list of players, like '1-3,7'" in
  let add first until =
    if first <= !last || until < first || until >= n then invalid ();
    Array.fill members first (until - first + 1) true;
    last := until
  in
  let rec add_bits i mask =
    let open Big_int_Z in
    let higher, bit = quomod_big_int mask (big_int_of_int 2) in
    if sign_big_int bit > 0 then add i i;
    if sign_big_int higher > 0 then add_bits (i + 1) higher
  in
  let add_run run =
    match Array.map (fun text -> position n place (Number text)) (split run "-") with
    | [| only |] -> add only only
    | [| first; until |] -> add first until
    | _ -> invalid ()
  in
  (match value with
  | Text text when groups hexadecimal text 0 <> [||] ->
      add_bits 0 (Big_int_Z.big_int_of_string text)
  | Text text -> Array.iter add_run (split text ",")
  | _ -> invalid ());
  members

let level n value =
  only [ "excess"; "coalitions"; "bounds" ] "levels" value;
  let entry is_bound key members item =
    only [ key; "weight" ] "levels" item;
    { members = members (required key "levels" item); is_bound;
      weight = Reader.number "levels" (required "weight" "levels" item) }
  in
  let alone player =
    Work.spend (Work.product 8 n);
    Array.init n (( = ) (position n "levels" player))
  in
  let coalitions = list "coalitions" "levels" value in
  let bounds =
    if optional "bounds" "levels" value = None then [] else list "bounds" "levels" value
  in
  if coalitions = [] then raise (Rejected "condition 1: a level has no coalition");
  ( Reader.number "levels" (required "excess" "levels" value),
    List.map (entry false "members" (coalition n "levels")) coalitions
    @ List.map (entry true "player" alone) bounds )

let levels n certificate = List.map (level n) (list "levels" "certificate" certificate)

let plan products value =
  let given = Array.of_list (fields "plan" value) in
  let written = Array.map (fun (_, amount) -> Reader.number "plan" amount) given in
  let amounts = Hashtbl.create 1 in
  let keep (key, _) amount = Hashtbl.add amounts (position products "plan" (Number key)) amount in
  Array.iter2 keep given (Fractions.aligned written);
  fun product -> Option.value (Hashtbl.find_opt amounts product) ~default:Fractions.zero

(* Each coalition's plan. That of N is Owen's. *)
let plans n products certificate =
  let add known item =
    Work.spend (Work.product n (List.length known));
    only [ "members"; "plan" ] "plans" item;
    let members = coalition n "plans" (required "members" "plans" item) in
    if List.mem_assoc members known then malformed "plans" "a second plan for the same coalition";
    (members, plan products (required "plan" "plans" item)) :: known
  in
  let given = list "plans" "certificate" certificate in
  within (List.length given) 2_000 "plans";
  let owen = required "plan" "owen" (required "owen" "certificate" certificate) in
  let known = (Array.make n true, plan products owen) :: List.fold_left add [] given in
  fun members ->
    match List.assoc_opt members known with
    | Some found -> found
    | None -> raise (Rejected "a listed coalition has no plan")

let prices resources certificate =
  list "prices" "certificate" certificate
  |> List.map (Reader.vector Reader.number resources "prices")
  |> List.map Fractions.aligned
