(* The checker: a point is tried on every row, and multipliers add the rows up. *)

Module Checker.
Import ListNotations Spec.
Local Open Scope Q_scope.

(* A sum over the least common denominator. Coq's own multiplies the denominators. *)
Definition plus (a b : Q) : Q :=
  let '(_, (u, v)) := Pos.ggcd (Qden a) (Qden b) in
  (Zpos v * Qnum a + Zpos u * Qnum b) # (v * Qden a).

(* A number for each variable, found by the binary digits of its own. *)
Inductive table := Zeros | Node (even : table) (first : Q) (odd : table).

Fixpoint get (t : table) (j : variable) : Q :=
  match t, j with
  | Zeros, _ => 0
  | Node l _ _, xO k => get l k
  | Node _ q _, xH => q
  | Node _ _ r, xI k => get r k
  end.

Fixpoint add (j : variable) (c : Q) (t : table) : table :=
  let '(l, q, r) := match t with Zeros => (Zeros, 0, Zeros) | Node l q r => (l, q, r) end in
  match j with
  | xO k => Node (add k c l) q r
  | xH => Node l (plus c q) r
  | xI k => Node l q (add k c r)
  end.

Fixpoint empty (t : table) : bool :=
  match t with Zeros => true | Node l q r => empty l && Qeq_bool q 0 && empty r end.

(* A proof's numbers come over one denominator, so that sums of them stay short. *)
Definition over (unit : positive) (numerators : list Z) : list Q := map (fun n => n # unit) numerators.

Fixpoint fill (values : list Q) (j : variable) (t : table) : table :=
  match values with [] => t | q :: later => fill later (Pos.succ j) (add j q t) end.

Definition point_of (values : list Q) : point := get (fill values 1%positive Zeros).

Fixpoint quick_sum (terms : list term) (x : point) : Q :=
  match terms with [] => 0 | Term c j :: later => plus (c * x j) (quick_sum later x) end.

Definition compares (a : Q) (s : sense) (b : Q) : bool :=
  match s with AtMost => Qle_bool a b | Equal => Qeq_bool a b | AtLeast => Qle_bool b a end.

(* The right sides count times 1 for a point, and times 0 for a ray. *)
Definition fits (p : program) (times : Q) (x : point) : bool :=
  forallb (fun j => Qle_bool 0 (x j)) (nonnegative p) &&
  forallb (fun '(Row terms s bound) => compares (quick_sum terms x) s (times * bound)) (rows p).

Fixpoint spread (times : Q) (terms : list term) (t : table) : table :=
  match terms with [] => t | Term c j :: later => spread times later (add j (c * times) t) end.

(* To drop a negative multiple of a nonnegative variable can only raise a sum. *)
Definition drop (t : table) (j : variable) : table :=
  if Qle_bool (get t j) 0 then add j (- get t j) t else t.

(* Whether the rows, times their multipliers, show that the sum in t is at most room. *)
Fixpoint caps (signed : list variable) (rows : list row) (multipliers : list Q) (t : table) (room : Q) : bool :=
  match rows, multipliers with
  | Row terms s bound :: rows, y :: later =>
      if Qeq_bool y 0 then caps signed rows later t room
      else if match s with Equal => true | _ => compares 0 s y end
      then caps signed rows later (spread (- y) terms t) (plus (bound * - y) room)
      else false
  | _, _ => Qle_bool 0 room && empty (fold_left drop signed t)
  end.

(* Whether the objective, times a sign, is at least b at a point, or at most b at all points. *)
Definition reaches (p : program) (sign b : Q) (values : list Q) : bool :=
  let x := point_of values in fits p 1 x && Qle_bool b (sign * (quick_sum (costs p) x + constant p)).

Definition limits (p : program) (sign b : Q) (multipliers : list Q) : bool :=
  caps (nonnegative p) (rows p) multipliers (spread sign (costs p) Zeros) (b - sign * constant p).

Definition at_least (p : program) (lower : Q) (proof : list Q) : bool :=
  if maximize p then reaches p 1 lower proof else limits p (-1) (- lower) proof.

Definition at_most (p : program) (upper : Q) (proof : list Q) : bool :=
  if maximize p then limits p 1 upper proof else reaches p (-1) (- upper) proof.

(* The rows add up to 0 <= -1. *)
Definition contradicts (p : program) (multipliers : list Q) : bool :=
  caps (nonnegative p) (rows p) multipliers Zeros (-1).

Definition escapes (p : program) (start ray : list Q) : bool :=
  fits p 1 (point_of start) && fits p 0 (point_of ray) &&
  negb (compares (quick_sum (costs p) (point_of ray)) (if maximize p then AtMost else AtLeast) 0).

End Checker.
