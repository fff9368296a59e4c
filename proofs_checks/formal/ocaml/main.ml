(* exactpdgFormalCheck(certificate, millions of steps) returns the verdict as JSON. An acceptance
   says how many thousands of steps it took. Trusted. *)

external export : (string -> int -> string) -> unit = "host_export"

let refusal verdict reason =
  {|{"verdict": "|} ^ verdict ^ {|", "reason": |} ^ Json.quote reason ^ "}"

let acceptance (claim : Reader.claim) budget =
  let texts items = "[" ^ String.concat ", " (List.map Json.quote (Array.to_list items)) ^ "]" in
  let text (share : Checker.q) =
    Big_int_Z.(string_of_big_int share.qnum ^ "/" ^ string_of_big_int share.qden)
  in
  {|{"verdict": "accepted", "concept": "|}
  ^ (if claim.pre then "prenucleolus" else "nucleolus")
  ^ {|", "players": |} ^ texts claim.players
  ^ {|, "allocation": |} ^ texts (Array.map text claim.shares)
  ^ {|, "thousands": |} ^ string_of_int (int_of_float (Float.min 1e9 (Work.spent budget /. 1e3))) ^ "}"

let verdict source budget =
  try
    Work.allow budget;
    Work.spend (float (String.length source));
    let certificate = Json.parse source in
    let claim = Reader.claim certificate in
    let n = Array.length claim.players and shares = Array.get claim.shares in
    (* The hints' code sees the game and the shares as functions, so it cannot change them. *)
    let hints = Hints.build n claim.game shares certificate in
    if Checker.check_plain claim.pre n claim.game shares hints then acceptance claim budget
    else refusal "rejected" "the proof does not show that these shares are the optimum"
  with
  | Proof.Rejected reason -> refusal "rejected" reason
  | Json.Malformed reason -> refusal "malformed" reason
  | Json.Too_large reason -> refusal "too large" reason
  | Stack_overflow -> refusal "too large" "more markets or products than the stack holds"

let () = export verdict
