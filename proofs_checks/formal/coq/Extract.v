(* The checker as OCaml. These replacements are trusted; docs/formal.md lists them. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.
From ExactPDG Require Import Specification Checker Plain.

(* A nat is a machine integer. The reader's limits keep every one below 2^31. *)
Extract Inlined Constant Nat.eqb => "(fun (a : int) b -> a = b)".
Extract Inlined Constant Nat.ltb => "(fun (a : int) b -> a < b)".
Extract Constant Nat.div => "fun a b -> if b = 0 then 0 else a / b".
Extract Constant Nat.modulo => "fun a b -> if b = 0 then a else a mod b".

Extract Inlined Constant Pos.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".

(* Coq's own would overflow a browser's stack on a year of hours. *)
Extract Constant seq => "fun first n -> Array.to_list (Array.init n (fun i -> first + i))".
Extract Constant memo =>
  "fun n f -> let table = Array.init n f in fun i -> if i < n then table.(i) else f i".

Extraction "checker.ml" check_plain check_owen_plain.
