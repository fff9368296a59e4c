(* Strict JSON: no repeated key, and no float. A number stays its digits. Trusted. *)

exception Malformed of string
exception Too_large of string

type t =
  | Null
  | Boolean
  | Number of string
  | Text of string
  | Items of t array
  | Fields of (string * t) list

type pattern

external pattern : string -> pattern = "text_pattern"
external groups : pattern -> string -> int -> string array = "text_groups"
external split : string -> string -> string array = "text_split"
external unquote : string -> string = "text_unquote"
external quote : string -> string = "text_quote"

let malformed place cause = raise (Malformed (place ^ ": " ^ cause))

let within (amount : int) limit what =
  if amount > limit then raise (Too_large ("more than " ^ string_of_int limit ^ " " ^ what))

(* Group 1 is a string, 2 a number and 3 any other token. At the end of the text all are empty. *)
let token =
  let plain = {|[^"\\\x00-\x1f]*|} and escape = {|\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})|} in
  pattern
    ({|[ \t\r\n]*(?:("|} ^ plain ^ "(?:" ^ escape ^ plain ^ {|)*")|}
    ^ {||(-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?)|([\[\]{}:,]|null|true|false)|$)|})

let parse source =
  let at = ref 0 in
  let invalid () = malformed ("character " ^ string_of_int !at) "not valid JSON" in
  let next () =
    let found = groups token source !at in
    if Array.length found = 0 then invalid ();
    at := !at + String.length found.(0);
    found
  in
  let sequence closing entry =
    let rec from found entries =
      let entries = entry found :: entries in
      match (next ()).(3) with
      | "," -> from (next ()) entries
      | mark -> if mark = closing then List.rev entries else invalid ()
    in
    let first = next () in
    if first.(3) = closing then [] else from first []
  in
  let rec value depth found =
    if depth > 20 then malformed ("character " ^ string_of_int !at) "the JSON is nested too deeply";
    match found.(3) with
    | "null" -> Null
    | "true" | "false" -> Boolean
    | "[" -> Items (Array.of_list (sequence "]" (value (depth + 1))))
    | "{" ->
        let fields = sequence "}" (field (depth + 1)) in
        if List.length (List.sort_uniq compare (List.rev_map fst fields)) < List.length fields then
          malformed ("character " ^ string_of_int !at) "this object gives a key twice";
        Fields fields
    | _ when found.(1) <> "" -> Text (unquote found.(1))
    | _ when found.(2) <> "" -> Number found.(2)
    | _ -> invalid ()
  and field depth found =
    if found.(1) = "" || (next ()).(3) <> ":" then invalid ();
    (unquote found.(1), value depth (next ()))
  in
  let document = value 0 (next ()) in
  let rest = next () in
  if rest.(1) <> "" || rest.(2) <> "" || rest.(3) <> "" then invalid ();
  document

let fields place = function Fields given -> given | _ -> malformed place "expected an object"
let items place = function Items given -> given | _ -> malformed place "expected a list"
let optional key place value = List.assoc_opt key (fields place value)

let required key place value =
  match optional key place value with
  | Some found -> found
  | None -> malformed place ("the key '" ^ key ^ "' is missing")

let only keys place value =
  fields place value
  |> List.iter (fun (key, _) ->
         if not (List.mem key keys) then malformed place ("unknown key " ^ quote key))

let exactly count place value =
  let given = items place value in
  if Array.length given <> count then
    malformed place ("expected " ^ string_of_int count ^ " entries");
  given
