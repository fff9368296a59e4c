(* Arithmetic for the hints, paid for as it goes. Not trusted. *)
open Big_int_Z
open Checker

external digits : big_int -> int = "big_digits"

let whole k = { qnum = big_int_of_int k; qden = unit_big_int }
let zero = whole 0
let plain a = (a.qnum, a.qden)
let absolute a = if sign_big_int a < 0 then minus_big_int a else a
let longest = Array.fold_left (fun most a -> max most (max (digits a.qnum) (digits a.qden))) 0

(* After one long division, Euclid takes about two rounds for each digit of the shorter number. *)
let gcd a b =
  let rec euclid a b =
    if sign_big_int b = 0 then absolute a
    else euclid b (sub_big_int a (mult_big_int (quotient a b) b))
  in
  if eq_big_int a unit_big_int || sign_big_int b = 0 then absolute a
  else
    let first = float (digits a) and second = float (digits b) in
    let shorter = Float.min first second and longer = Float.max first second in
    Work.spend ((4. *. shorter) +. (longer *. (1. +. shorter) /. 30.));
    euclid a b

let lcm a b = if eq_big_int a b then a else mult_big_int a (quotient b (gcd a b))

(* It stops as soon as the numbers, once over that denominator, would be too long to use. *)
let common_denominator numbers =
  let uses = Work.product 8 (Array.length numbers) in
  let widen unit a =
    let wider = lcm unit a.qden in
    if not (eq_big_int wider unit) then Work.foresee ~digits:(digits wider) uses;
    wider
  in
  let unit = Array.fold_left widen unit_big_int numbers in
  Work.spend ~digits:(digits unit + longest numbers) uses;
  unit

(* The checker adds fastest where denominators are equal. *)
let aligned numbers = Array.map (over (common_denominator numbers)) numbers
