(* THE SPECIFICATION. This module, any that follow it with a heading in capitals,
   and the statements at the end of an exported file are all that must be read.
   Coq checks the proofs between them.
   It would also accept an axiom there, or a name with a new meaning, so ask it
   from another file what was proved and from what: docs/coq.md shows how.

   The problem is that of Section 2 of "Setting Targets is All You Need:
   Improved Order Competitive Ratio for Online Selection".

   To read Coq: Q is the rationals, "3 # 2" is 3/2, and "==" is their equality.
   "f x y" is f(x, y), and "fun x => e" is the function that maps x to e.
   "A -> B" is a function from A to B, or "A implies B"; "/\" is "and".
   "[]" is the empty list, "x :: l" puts x before the list l, and "++" joins two
   lists. "In x l" says that x is in l, and "match l with" goes by the form of l.
   "x : T" says that x has the type T, "nat" is 0, 1, 2, ..., and "Q * Q" is the
   pairs. "length l" counts l, and "let x := a in e" names a within e.
   "forall x, P" and "exists x, P" reach as far right as they can, and
   "A -> B -> C" is "if A and B then C", or a function of two arguments.
   A Fixpoint is a recursive definition, and a Prop is a statement. *)

Set Warnings "-deprecated". (* Rocq 9, as Coq is now called, has a new name for "From Coq". *)
From Coq Require Import QArith List Permutation.

Module Spec.
Import ListNotations.
Local Open Scope Q_scope.

(* A box is a finite distribution: a list of pairs (value, probability). *)
Definition box : Type := list (Q * Q).

(* The expectation of f(v), where v is drawn from the box b. *)
Fixpoint expect (b : box) (f : Q -> Q) : Q :=
  match b with
  | [] => 0
  | (v, p) :: others => p * f v + expect others f
  end.

Definition is_distribution (b : box) : Prop :=
  (forall v p, In (v, p) b -> 0 <= v /\ 0 <= p) /\ expect b (fun v => 1) == 1.

(* An instance is a list of n boxes, numbered from 0. Equal boxes have different
   numbers, so an algorithm can tell them apart. An order is a permutation of
   the numbers: "seq 0 n" is the list 0, 1, ..., n-1. *)
Definition is_order (boxes : list box) (order : list nat) : Prop :=
  Permutation order (seq 0 (length boxes)).

(* A history is the number and the value of each box seen so far; the present
   box is the last. An algorithm is any function that gives, for each history,
   the chance of taking the present box if it has taken none before. So it may
   be made for the instance, but it is not told the order.

   The chances are rational, and each is drawn afresh. The paper also allows real
   chances, and coins that are kept from box to box. For ratio_at_most, below,
   those do no better. That is proved in Coins.v, which is no part of an export:
   it needs Coq's axioms for the real numbers. *)
Definition history : Type := list (nat * Q).
Definition algorithm : Type := history -> Q.

Definition is_algorithm (stop : algorithm) : Prop :=
  forall seen, 0 <= stop seen <= 1.

(* The expected reward of an algorithm that has passed the history "seen", when
   the boxes "coming" are still to come. Each value is drawn independently.
   "nth i boxes []" is box number i. *)
Fixpoint reward (boxes : list box) (stop : algorithm) (seen : history) (coming : list nat) : Q :=
  match coming with
  | [] => 0
  | i :: later =>
      expect (nth i boxes []) (fun v =>
        let now := seen ++ [(i, v)] in
        stop now * v + (1 - stop now) * reward boxes stop now later)
  end.

(* The paper's ALG(pi): the expected reward on a whole order. *)
Definition ALG (boxes : list box) (stop : algorithm) (order : list nat) : Q :=
  reward boxes stop [] order.

(* The paper's OPT(pi): the reward of the best algorithm for this one order, which
   in effect knows it. The module Optimum proves that there is just one such
   number, and that the paper's backward induction gives it. *)
Definition is_OPT (boxes : list box) (order : list nat) (opt : Q) : Prop :=
  (exists best, is_algorithm best /\ ALG boxes best order == opt) /\
  (forall other, is_algorithm other -> ALG boxes other order <= opt).

(* The boxes are distributions, and no algorithm has an order-competitive ratio
   above the bound on them: each has an order with ALG / OPT <= bound. The file
   Example.v, which is in each export of such a bound, shows that this can be
   true and can be false.

   Nothing is assumed about the boxes. Coq does not know where they came from:
   a theorem is about those that its own file lists. *)
Definition ratio_at_most (boxes : list box) (bound : Q) : Prop :=
  (forall b, In b boxes -> is_distribution b) /\
  forall stop, is_algorithm stop ->
    exists order opt,
      is_order boxes order /\ is_OPT boxes order opt /\
      0 < opt /\ ALG boxes stop order <= bound * opt.

End Spec.
