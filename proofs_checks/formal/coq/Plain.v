(* Hints as unverified code supplies them: integers and booleans, of which every value is allowed.

   Extraction turns a positive or a natural into a plain integer, with nothing to keep it in range.
   So those are made here, and never cross from outside. Unverified functions may also answer
   differently each time, so each is asked once for an entry, and the answer is kept. *)
From ExactPDG Require Import Specification Checker OwenChecker Verdict.
Close Scope R_scope.
Open Scope Q_scope.

Definition plain := (Z * Z)%type.  (* a numerator and a denominator *)

Inductive plain_leaf :=
| PlainInTable
| PlainDiscounted (beta : nat -> nat -> plain)
| PlainPriced (k : Z)
| PlainByResource (p : nat -> plain)
| PlainByMarket (beta : nat -> plain)
| PlainByPeriod (surplus need : nat -> plain).

Inductive plain_tree :=
| PlainLeaf (why : plain_leaf)
| PlainBranch (player : Z) (without with_it : unit -> plain_tree).

Record plain_row := {
  plain_inside : nat -> bool; plain_held : bool; plain_weight : plain;
  plain_plan : nat -> plain; plain_dual : nat -> plain }.

Record plain_hints := {
  plain_game_unit : Z;
  plain_share_unit : Z;
  plain_prices : list (nat -> plain);
  plain_whole : plain_row;
  plain_levels : list (plain * list plain_row);
  plain_alone_floor : nat -> plain;
  plain_exact_leaf : list nat -> plain_leaf;
  plain_root : plain_tree }.

Record plain_owen_hints := {
  plain_owen_unit : Z;
  plain_owen_prices : nat -> plain;
  plain_owen_plan : nat -> plain }.

Definition fraction (a : plain) : Q := fst a # Z.to_pos (snd a).
Definition index (k : Z) : nat := Z.to_nat (Z.min k 1000000).

Definition kept {A} size (beyond : A) (f : nat -> A) :=
  memo size (fun i => if (i <? size)%nat then f i else beyond).
Definition fractions size (f : nat -> plain) := kept size 0 (fun i => fraction (f i)).

Section Conversion.
Variables (n : nat) (g : game Q).

(* How many markets or periods, resources and products the game has. *)
Definition columns := match g with Markets m _ _ _ | Netting m _ _ => m | _ => O end.
Definition resources := match g with Linear rs _ _ _ _ => rs | _ => (n + columns)%nat end.
Definition products :=
  match g with Linear _ ps _ _ _ => ps | Netting ts _ _ => ts | _ => (n * columns)%nat end.

Definition leaf_of (why : plain_leaf) :=
  match why with
  | PlainInTable => InTable
  | PlainDiscounted beta => Discounted (kept n (fun _ => 0) (fun i => fractions columns (beta i)))
  | PlainPriced k => Priced (index k)
  | PlainByResource p => ByResource (fractions resources p)
  | PlainByMarket beta => ByMarket (fractions columns beta)
  | PlainByPeriod surplus need => ByPeriod (fractions columns surplus) (fractions columns need)
  end.

Fixpoint tree_of (t : plain_tree) :=
  match t with
  | PlainLeaf why => Leaf (leaf_of why)
  | PlainBranch i without with_it =>
      Branch (index i) (fun u => tree_of (without u)) (fun u => tree_of (with_it u))
  end.

Definition row_of (r : plain_row) :=
  {| inside := kept n false (plain_inside r); held := plain_held r;
     weight := fraction (plain_weight r);
     plan := fractions products (plain_plan r); dual := fractions n (plain_dual r) |}.

Definition hints_of (h : plain_hints) :=
  {| game_unit := Z.to_pos (plain_game_unit h); share_unit := Z.to_pos (plain_share_unit h);
     prices := map (fractions resources) (plain_prices h); whole := row_of (plain_whole h);
     levels := map (fun l => {| eps := fraction (fst l); rows := map row_of (snd l) |})
                   (plain_levels h);
     alone_floor := fractions n (plain_alone_floor h);
     exact_leaf S := leaf_of (plain_exact_leaf h S); root := tree_of (plain_root h) |}.

Definition owen_hints_of (h : plain_owen_hints) :=
  {| owen_unit := Z.to_pos (plain_owen_unit h);
     owen_prices := fractions resources (plain_owen_prices h);
     owen_plan := fractions products (plain_owen_plan h) |}.
End Conversion.

Definition check_plain pre kind n g shares h := verdict pre kind n g shares (hints_of n g h).
Definition check_owen_plain n g shares h := check_owen n g shares (owen_hints_of n g h).
