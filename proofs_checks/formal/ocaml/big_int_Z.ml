(* The integers that the extracted checker expects, on JavaScript's BigInt. Trusted. *)

type big_int

external big_int_of_int : int -> big_int = "big_of"
external big_int_of_string : string -> big_int = "big_of"
external int_of_big_int : big_int -> int = "big_to_int"
external string_of_big_int : big_int -> string = "big_to_text"
external add_big_int : big_int -> big_int -> big_int = "big_add"
external sub_big_int : big_int -> big_int -> big_int = "big_sub"
external mult_big_int : big_int -> big_int -> big_int = "big_mul"
external minus_big_int : big_int -> big_int = "big_neg"
external eq_big_int : big_int -> big_int -> bool = "big_eq"
external le_big_int : big_int -> big_int -> bool = "big_le"

(* It rounds towards zero. *)
external quotient : big_int -> big_int -> big_int = "big_quotient"

let zero_big_int = big_int_of_int 0
let unit_big_int = big_int_of_int 1
let succ_big_int a = add_big_int a unit_big_int
let add_int_big_int k a = add_big_int (big_int_of_int k) a
let mult_int_big_int k a = mult_big_int (big_int_of_int k) a

let compare_big_int a b =
  if eq_big_int a b then 0
  else if le_big_int a b then -1
  else 1

let sign_big_int a = compare_big_int a zero_big_int
let min_big_int a b = if le_big_int a b then a else b

(* q and r with a = q·b + r and 0 ≤ r < |b|. *)
let quomod_big_int a b =
  let q = quotient a b in
  let r = sub_big_int a (mult_big_int q b) in
  let sign = sign_big_int b in
  if le_big_int zero_big_int r then (q, r)
  else (add_int_big_int (-sign) q, add_big_int r (mult_int_big_int sign b))

let div_big_int a b = fst (quomod_big_int a b)
