(* Every way of checking condition 3, as a tree that is built while it is walked. Not trusted. *)

open Checker

type place = Out | Free | In

let placed node player place =
  let copy = Array.copy node in
  copy.(player) <- place;
  copy

let fork player without with_it = PlainBranch (Big_int_Z.big_int_of_int player, without, with_it)

let branch node player subtree =
  let below place () = subtree (placed node player place) in
  fork player (below Out) (below In)

let table n =
  let rec from i =
    if i = n then PlainLeaf PlainInTable
    else
      let below = from (i + 1) in
      fork i (fun () -> below) (fun () -> below)
  in
  from 0

let cheapest costs =
  let best = ref 0 in
  Array.iteri (fun k cost -> if not (at_most costs.(!best) cost) then best := k) costs;
  PlainPriced (Big_int_Z.big_int_of_int !best)

(* A leaf for each coalition, with the price vector that bounds it best. *)
let priced n worths =
  let rec from i costs =
    if i = n then PlainLeaf (cheapest costs)
    else
      let joined () = Array.map2 (fun cost worth -> plus cost (worth i)) costs worths in
      fork i (fun () -> from (i + 1) costs) (fun () -> from (i + 1) (joined ()))
  in
  from 0 (Array.map (fun _ -> Fractions.zero) worths)

(* Branch on each market's best remaining player until one is required. Each leaf is a box. *)
let boxes n (markets : Leaders.t) =
  let rec from j node =
    let allowed i = node.(i) <> Out in
    if j = Array.length markets.ranked then PlainLeaf (Leaders.exact_leaf markets allowed)
    else
      match Leaders.leader markets j allowed with
      | Some i when node.(i) = Free -> branch node i (from j)
      | _ -> from (j + 1) node
  in
  from 0 (Array.make n Free)

(* The leaves of [boxes], up to a little past [most]. It builds none, so a refusal is quick. *)
let count_boxes n (markets : Leaders.t) ~most =
  let ranked = Array.map Array.of_list markets.ranked in
  let node = Array.make n Free in
  let counted = ref 0 in
  (* From place [k] of market [j] on, with [free] players still to place. *)
  let rec from j k free =
    if free = 0 || j = Array.length ranked then incr counted
    else if !counted <= most then
      let i = ranked.(j).(k) in
      match node.(i) with
      | Out -> from j (k + 1) free
      | In -> from (j + 1) 0 free
      | Free ->
          node.(i) <- In;
          from (j + 1) 0 (free - 1);
          node.(i) <- Out;
          from j (k + 1) (free - 1);
          node.(i) <- Free
  in
  from 0 0 n;
  !counted

(** * A tree that the certificate writes out *)

type written = Written of Json.t | Fork of int * written * written

let read_nodes n nodes =
  let at = ref 0 in
  let reject cause = raise (Proof.Rejected ("condition 3: " ^ cause)) in
  let rec read depth =
    if !at = Array.length nodes then reject "a branch of the tree is missing";
    if depth > n then reject "the tree branches twice on a player";
    incr at;
    match nodes.(!at - 1) with
    | Json.Items _ as leaf -> Written leaf
    | player ->
        let player = Proof.position n "tree.nodes" player in
        let without = read (depth + 1) in
        Fork (player, without, read (depth + 1))
  in
  let root = read 0 in
  if !at < Array.length nodes then reject "the tree is complete before its last node";
  root

let written n meaning root =
  let rec from node = function
    | Written leaf -> PlainLeaf (meaning node leaf)
    | Fork (i, without, with_it) ->
        branch node i (fun below -> from below (if below.(i) = In then with_it else without))
  in
  from (Array.make n Free) root

let rec leaf_holding members = function
  | Written leaf -> leaf
  | Fork (i, without, with_it) ->
      leaf_holding members (if List.mem i members then with_it else without)
