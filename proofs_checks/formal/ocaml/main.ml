(* exactpdgFormalCheck(certificate, millions of steps) returns the verdict as JSON. An acceptance
   says how many thousands of steps it took. Trusted. *)

external export : (string -> int -> string) -> unit = "host_export"

let report verdict fields =
  let field (key, value) = Json.quote key ^ ": " ^ value in
  "{" ^ String.concat ", " (List.map field (("verdict", Json.quote verdict) :: fields)) ^ "}"

let refusal verdict reason = report verdict [ ("reason", Json.quote reason) ]

let concept_name (claim : Reader.claim) =
  match claim.concept with
  | Nucleolus -> Json.quote "nucleolus"
  | Prenucleolus -> Json.quote "prenucleolus"
  | Owen -> Json.quote "owen"

let rejection claim reason =
  report "rejected" [ ("concept", concept_name claim); ("reason", Json.quote reason) ]

let acceptance (claim : Reader.claim) budget =
  (* List.map would overflow a browser's stack on thousands of players. *)
  let texts items = "[" ^ String.concat ", " (Array.to_list (Array.map Json.quote items)) ^ "]" in
  let text (share : Checker.q) =
    Big_int_Z.(string_of_big_int share.qnum ^ "/" ^ string_of_big_int share.qden)
  in
  let thousands = int_of_float (Float.min 1e9 (Work.spent budget /. 1e3)) in
  report "accepted"
    [ ("concept", concept_name claim);
      ("players", texts claim.players);
      ("allocation", texts (Array.map text claim.shares));
      ("thousands", string_of_int thousands) ]

(* The hints' code sees the game and the shares as functions, so it cannot change them. *)
let is_proved (claim : Reader.claim) certificate =
  let n = Array.length claim.players and shares = Array.get claim.shares in
  match claim.concept with
  | Owen ->
      let hints = Owen_hints.build n claim.game shares certificate in
      Checker.check_owen_plain n claim.game shares hints
  | Nucleolus | Prenucleolus ->
      let hints = Hints.build n claim.game shares certificate in
      Checker.check_plain (claim.concept = Prenucleolus) n claim.game shares hints

let judge (claim : Reader.claim) certificate budget =
  match is_proved claim certificate with
  | true -> acceptance claim budget
  | false ->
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
