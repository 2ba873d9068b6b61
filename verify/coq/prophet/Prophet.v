(* THE SPECIFICATION, CONTINUED: bounds against the prophet. Read it after the
   module Spec, whose boxes, orders, algorithms and ALG it uses.

   More notation: "Qmax" is the larger of two rationals, "map f l" applies f to
   each member of the list l, and "NoDup l" says that none stands in l twice.
   "fold_right Qplus 0 l" is the sum of l, "inject_Z (Z.of_nat n)" is the count n
   as a rational, and "<->" is "exactly if". *)

From Coq Require Import Qminmax.

Module Prophet.
Import ListNotations Spec.
Local Open Scope Q_scope.

(* The expected maximum of "best" and of one independent draw from each box. *)
Fixpoint expect_max (boxes : list box) (best : Q) : Q :=
  match boxes with
  | [] => best
  | b :: others => expect b (fun v => expect_max others (Qmax v best))
  end.

(* The prophet sees all values in advance, and takes the highest: E[max]. *)
Definition prophet (boxes : list box) : Q := expect_max boxes 0.

(* The boxes are distributions, and on one order each algorithm earns at most
   "bound" times the prophet's reward, which is positive. The order comes first,
   so this also binds an algorithm that knows it, as in the prophet inequality. *)
Definition adversary_at_most (boxes : list box) (bound : Q) : Prop :=
  (forall b, In b boxes -> is_distribution b) /\ 0 < prophet boxes /\
  exists order, is_order boxes order /\
    forall stop, is_algorithm stop -> ALG boxes stop order <= bound * prophet boxes.

(* The sum of some numbers, divided by how many they are. *)
Definition average (numbers : list Q) : Q :=
  fold_right Qplus 0 numbers / inject_Z (Z.of_nat (length numbers)).

(* A list that holds each of the n! orders just once. Two orders differ even if
   they only exchange equal boxes. *)
Definition all_orders (boxes : list box) (orders : list (list nat)) : Prop :=
  NoDup orders /\ forall order, In order orders <-> is_order boxes order.

(* The same in a uniformly random order: on average over all orders, each
   algorithm earns at most "bound" times the prophet's reward. The module
   TwoBoxes shows that both statements can be true and can be false. *)
Definition random_at_most (boxes : list box) (bound : Q) : Prop :=
  (forall b, In b boxes -> is_distribution b) /\ 0 < prophet boxes /\
  exists orders, all_orders boxes orders /\
    forall stop, is_algorithm stop ->
      average (map (ALG boxes stop) orders) <= bound * prophet boxes.

(* A short way to write many equal boxes: the pair (b, n) stands for n copies of
   b. A "positive" is one of 1, 2, 3, ..., and "flat_map" joins the lists. *)
Definition copies {A : Type} (counted : list (A * positive)) : list A :=
  flat_map (fun '(b, n) => repeat b (Pos.to_nat n)) counted.

End Prophet.
