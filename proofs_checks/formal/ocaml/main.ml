(* exactpdgFormalCheck(certificate, millions of steps) returns the verdict as JSON. An acceptance
   says how many thousands of steps it took. Trusted. *)

external export : (string -> int -> string) -> unit = "host_export"

let record fields =
  let field (key, value) = Json.quote key ^ ": " ^ value in
  "{" ^ String.concat ", " (List.map field fields) ^ "}"

(* List.map would overflow a browser's stack on thousands of players. *)
let array write items = "[" ^ String.concat ", " (Array.to_list (Array.map write items)) ^ "]"
let list write items = array write (Array.of_list items)

let fraction (a : Checker.q) =
  Json.quote Big_int_Z.(string_of_big_int a.qnum ^ "/" ^ string_of_big_int a.qden)

let report verdict fields = record (("verdict", Json.quote verdict) :: fields)
let refusal verdict reason = report verdict [ ("reason", Json.quote reason) ]

let rejection (claim : Reader.claim) reason =
  report "rejected" [ ("concept", Json.quote claim.name); ("reason", Json.quote reason) ]

(* Players count from 0, as in the specification. *)
let level (checked : Checker.checked_level) =
  record
    [ ("excess", fraction checked.level_excess);
      ("coalitions", list (list string_of_int) checked.level_coalitions);
      ("bounds", list string_of_int checked.level_bounds) ]

let figure_fields (figures : Checker.figures) =
  [ ("levels", list level figures.checked_levels);
    ("greatest_weight", fraction figures.greatest_weight) ]

let acceptance (claim : Reader.claim) budget figures =
  let thousands = int_of_float (Float.min 1e9 (Work.spent budget /. 1e3)) in
  report "accepted"
    ([ ("concept", Json.quote claim.name);
       ("players", array Json.quote claim.players);
       ("allocation", array fraction claim.shares);
       ("thousands", string_of_int thousands) ]
    @ figures)

(* What the verified code returns with an acceptance, as fields of the verdict. The hints' code sees
   the game, the weights and the shares as functions, so it cannot change them. *)
let proved_figures (claim : Reader.claim) certificate =
  let n = Array.length claim.players in
  let shares = Array.get claim.shares in
  match claim.concept with
  | Owen ->
      let hints = Owen_hints.build n claim.game shares certificate in
      if Checker.check_owen_plain n claim.game shares hints then Some [] else None
  | Nucleolus | Prenucleolus ->
      let hints = Hints.build claim.weighting n claim.game shares certificate in
      let pre = claim.concept = Prenucleolus in
      Checker.check_plain pre claim.weighting n claim.game shares hints |> Option.map figure_fields

let judge (claim : Reader.claim) certificate budget =
  match proved_figures claim certificate with
  | Some figures -> acceptance claim budget figures
  | None ->
      let goal = if claim.concept = Owen then "Owen's point" else "the optimum" in
      rejection claim ("the proof does not show that these shares are " ^ goal)
  | exception Proof.Rejected reason -> rejection claim reason

let verdict source budget =
  try
    Work.allow budget;
    Work.spend (float (String.length source));
    let certificate = Json.parse source in
    judge (Reader.claim certificate) certificate budget
  with
  | Json.Malformed reason -> refusal "malformed" reason
  | Json.Too_large reason -> refusal "too large" reason
  | Stack_overflow -> refusal "too large" "more markets or products than the stack holds"

let () = export verdict
