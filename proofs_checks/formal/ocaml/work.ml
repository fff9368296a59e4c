(* The budget. Work is paid for before it is done, and no clock is read. It can only refuse. *)

let left = ref 0.
let allow millions = left := float millions *. 1e6
let spent millions = (float millions *. 1e6) -. !left

(* A step is one operation on short integers. Longer ones count for more. *)
let weight digits =
  let length = float digits /. 300. in
  1. +. length +. (length *. length /. 4.)

let foresee ?(digits = 0) steps =
  if steps *. weight digits > !left then raise (Json.Too_large "more work than its budget")

let spend ?(digits = 0) steps =
  foresee ~digits steps;
  left := !left -. (steps *. weight digits)

let product a b = float a *. float b
