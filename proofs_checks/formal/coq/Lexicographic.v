(* The one fact about sorted excesses that every later proof needs. *)
From ExactPDG Require Export Sums.

Definition sort := fold_right insert [].

Ltac by_order :=
  repeat (simpl; match goal with |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b) end).

Lemma insert_commutes a b l : insert a (insert b l) = insert b (insert a l).
Proof.
  induction l; by_order; try congruence; try lra; replace a with b by lra; reflexivity.
Qed.

Lemma insert_keeps_order c l : forall m, lex_less l m -> lex_less (insert c l) (insert c m).
Proof.
  induction l as [|a l IH]; intros [|b m]; try easy. intros [H|[-> H]]; by_order; simpl; auto; lra.
Qed.

Lemma in_sort a l : In a (sort l) <-> In a l.
Proof.
  assert (H : forall b m, In a (insert b m) <-> In a (b :: m)).
  { induction m; by_order; simpl in *; tauto. }
  induction l; simpl; [|rewrite H; simpl]; tauto.
Qed.

Lemma sort_starts_least a l : In a l -> exists b m, sort l = b :: m /\ b <= a.
Proof.
  induction l as [|c l IH]; simpl; [easy|]. intros [->|(b & m & -> & H)%IH].
  - destruct (sort l); by_order; do 2 eexists; (split; [reflexivity | lra]).
  - by_order; do 2 eexists; (split; [reflexivity | lra]).
Qed.

Lemma sort_in_two {A} (f : A -> R) p l :
  sort (map f l) =
  fold_right insert (sort (map f (filter (fun a => negb (p a)) l))) (map f (filter p l)).
Proof.
  induction l as [|a l IH]; simpl; [easy|]. rewrite IH. destruct (p a); simpl; [easy|].
  clear. induction (filter p l); simpl; [easy|]. rewrite insert_commutes. now f_equal.
Qed.

Lemma lex_less_asymmetric l : forall m, lex_less l m -> ~ lex_less m l.
Proof.
  induction l as [|a l IH]; intros [|b m]; try easy.
  intros [|[]] [|[]]; try lra. eapply IH; eauto.
Qed.

(* Suppose that f and g agree on each coalition, except where g is at least e. If f is somewhere
   below e, and below g, then its sorted list is the smaller. *)
Lemma sorts_lower (family : list (list nat)) (f g : list nat -> R) e T :
  (forall S, In S family -> f S = g S \/ e <= g S) -> In T family -> f T < e -> f T < g T ->
  lex_less (sort (map f family)) (sort (map g family)).
Proof.
  intros H HT Low Less.
  set (p := fun S => if Req_EM_T (f S) (g S) then true else false).
  rewrite (sort_in_two f p), (sort_in_two g p), (map_ext_in f g (filter p family)).
  2: { intros S [_ E]%filter_In. unfold p in E. now destruct Req_EM_T. }
  induction (map g (filter p family)); simpl; [|now apply insert_keeps_order].
  set (rest := filter _ family).
  assert (Differs : In T rest).
  { apply filter_In. split; [easy|]. unfold p. destruct Req_EM_T; [lra | easy]. }
  destruct (sort_starts_least _ _ (in_map f _ _ Differs)) as (a & l & -> & Ha).
  destruct (sort_starts_least _ _ (in_map g _ _ Differs)) as (b & m & E & _).
  assert (Hb : In b (map g rest)) by (apply in_sort; rewrite E; now left).
  rewrite E. left. apply in_map_iff in Hb as (S & <- & [HS D]%filter_In). unfold p in D.
  destruct Req_EM_T; [easy|]. destruct (H S HS); [easy | lra].
Qed.

(* Suppose each coalition has the same excess at y as at x, or has at least e at x. If y leaves
   some coalition below e, and below what it has at x, then y is the worse. *)
Lemma falls_short family v x y e T :
  (forall S, In S family -> excess v y S = excess v x S \/ e <= excess v x S) ->
  In T family -> excess v y T < e -> excess v y T < excess v x T ->
  lex_less (theta family v y) (theta family v x).
Proof. apply sorts_lower. Qed.
