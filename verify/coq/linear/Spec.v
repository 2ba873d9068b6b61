(* THE SPECIFICATION. This module, the program, and the statement of the last
   theorem of an exported file are all that must be read. Coq checks the proofs
   between them. It would also accept an axiom there, or a name with a new meaning,
   so ask it from another file what was proved and from what: docs/coq.md shows how.

   To read Coq: Q is the rationals, "3 # 2" is 3/2, and "==" is their equality.
   "f x y" is f(x, y). "A -> B" is a function from A to B, or "A implies B";
   "/\" is "and", and "~" is "not". "[]" is the empty list, "x :: l" puts x before
   the list l, "In x l" says that x is in l, and "match l with" goes by the form
   of l. A Fixpoint is a recursive definition, and a Prop is a statement.
   "forall x, P" and "exists x, P" bind a variable. An Inductive lists the forms of
   a new type's values, and a Record names their parts: "rows p" is the rows of p. *)

Set Warnings "-deprecated". (* Rocq 9, as Coq is now called, has a new name for "From Coq". *)
From Coq Require Import QArith List.

Module Spec.
Import ListNotations.
Local Open Scope Q_scope.

(* The variables are numbered from 1, and a point gives each of them a value.
   Points are rational. With rational data, real points reach no other optimum. *)
Definition variable : Type := positive.
Definition point : Type := variable -> Q.

(* "Term c j" is c times the variable j. *)
Inductive term := Term (c : Q) (j : variable).

Fixpoint sum (terms : list term) (x : point) : Q :=
  match terms with
  | [] => 0
  | Term c j :: later => c * x j + sum later x
  end.

Inductive sense := AtMost | Equal | AtLeast.
Inductive row := Row (terms : list term) (s : sense) (bound : Q).

Definition holds (r : row) (x : point) : Prop :=
  match r with
  | Row terms AtMost bound => sum terms x <= bound
  | Row terms Equal bound => sum terms x == bound
  | Row terms AtLeast bound => bound <= sum terms x
  end.

Record program := {
  maximize : bool; (* or else minimize *)
  costs : list term;
  constant : Q;
  nonnegative : list variable; (* the others are free *)
  rows : list row
}.

Definition feasible (p : program) (x : point) : Prop :=
  (forall j, In j (nonnegative p) -> 0 <= x j) /\ (forall r, In r (rows p) -> holds r x).

Definition objective (p : program) (x : point) : Q := sum (costs p) x + constant p.

(* The program's value is the best objective of a feasible point. *)
Definition value_at_least (p : program) (lower : Q) : Prop :=
  if maximize p then exists x, feasible p x /\ lower <= objective p x
  else forall x, feasible p x -> lower <= objective p x.

Definition value_at_most (p : program) (upper : Q) : Prop :=
  if maximize p then forall x, feasible p x -> objective p x <= upper
  else exists x, feasible p x /\ objective p x <= upper.

Definition infeasible (p : program) : Prop := forall x, ~ feasible p x.

Definition unbounded (p : program) : Prop :=
  forall b, if maximize p then value_at_least p b else value_at_most p b.

End Spec.
