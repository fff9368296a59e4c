(* The inverse of the listed coalitions' matrix, a row at a time. Not trusted. *)

open Big_int_Z

(* A linear form on allocations: the sum of parts.(i)·x_i, over [unit]. *)
type form = { mutable parts : big_int array; mutable unit : big_int }

(* Each of [vanishing] is 0 on every coalition so far. Each of [duals] is 1 on its own. *)
type t = { mutable vanishing : form list; mutable duals : form list }

let form n part = { parts = Array.init n (fun i -> big_int_of_int (part i)); unit = unit_big_int }
let create n =
  { vanishing = List.init n (fun k -> form n (fun i -> Bool.to_int (i = k))); duals = [] }

let on members f =
  Work.spend (float (Array.length members));
  let total = ref zero_big_int in
  Array.iteri (fun i inside -> if inside then total := add_big_int !total f.parts.(i)) members;
  !total

let set f parts unit =
  Work.spend ~digits:(Fractions.digits unit) (Work.product 12 (Array.length parts));
  let divisor = mult_int_big_int (sign_big_int unit) (Array.fold_left Fractions.gcd unit parts) in
  f.parts <- Array.map (fun part -> quotient part divisor) parts;
  f.unit <- quotient unit divisor

let witness inverse members =
  List.find_opt (fun f -> sign_big_int (on members f) <> 0) inverse.vanishing

(* The coalition's dual, which later calls keep up to date. It is 0 if the rank does not grow. *)
let add inverse members =
  match witness inverse members with
  | None -> form (Array.length members) (fun _ -> 0)
  | Some dual ->
      set dual dual.parts (on members dual);
      inverse.vanishing <- List.filter (( != ) dual) inverse.vanishing;
      let clear f =
        let value = on members f in
        let less own other = sub_big_int (mult_big_int own dual.unit) (mult_big_int value other) in
        if sign_big_int value <> 0 then
          set f (Array.map2 less f.parts dual.parts) (mult_big_int f.unit dual.unit)
      in
      List.iter clear (inverse.vanishing @ inverse.duals);
      inverse.duals <- dual :: inverse.duals;
      dual

(* Once every coalition is added: a dual as fractions, all over one denominator. *)
let as_fractions inverse =
  let unit = List.fold_left (fun unit f -> Fractions.lcm unit f.unit) unit_big_int inverse.duals in
  fun f ->
    (* The checker multiplies each nonzero part into a whole row of the matrix. *)
    let used = Array.fold_left (fun k part -> k + abs (sign_big_int part)) 1 f.parts in
    Work.spend ~digits:(Fractions.digits unit) (Work.product (4 * used) (Array.length f.parts));
    let factor = quotient unit f.unit in
    Array.get (Array.map (fun part -> (mult_big_int part factor, unit)) f.parts)
