(* THE PAPER'S ALGORITHMS, as algorithms in the sense of Spec. This module holds
   definitions only, and Coq can run them.

   The paper defines the next target by a "min" and the threshold by an "argmax".
   Here each has a formula, and the module RuleFacts proves that the formulas
   give that min and that argmax.

   More notation: "Qle_bool x y" and "Qeq_bool x y" test x <= y and x == y.
   "Qred x" is x in lowest terms. "map f l" applies f to each member of l, and
   "filter t l" keeps those that pass the test t. "fold_right f z [a; b]" is
   f(a, f(b, z)). "fst" and "snd" are the two halves of a pair.
   "Qmin" and "Qmax" are the smaller and the larger of two numbers, and "negb" is
   "not". "hd d l" and "last l d" are the first and the last member of l, or d if
   l is empty; the letter O is the count 0. "list_prod a b" lists all pairs, and
   "fun '(v, p) => e" names a pair's halves. "remove Nat.eq_dec i l" is l without i.
   An "Inductive" lists the forms that a value of a new type can have. *)

From Coq Require Import PeanoNat Qminmax.

Module Rules.
Import ListNotations Spec.
Local Open Scope Q_scope.

(* 1 if v >= tau, and else 0; and the other way round. So the expectation of
   "at_least tau" is Pr[v >= tau], and that of "below tau" is Pr[v < tau]. *)
Definition at_least (tau v : Q) : Q := if Qle_bool tau v then 1 else 0.
Definition below (tau v : Q) : Q := 1 - at_least tau v.

(* The values that have a positive chance. *)
Definition support (b : box) : list Q :=
  map fst (filter (fun vp => negb (Qle_bool (snd vp) 0)) b).

(* The box b with the chance p added to that of the value v. *)
Fixpoint add_chance (v p : Q) (b : box) : box :=
  match b with
  | [] => [(v, Qred p)]
  | (w, q) :: others =>
      if Qeq_bool v w then (w, Qred (p + q)) :: others else (w, q) :: add_chance v p others
  end.

(* The distribution of the larger of two independent values; that of the largest
   value in some boxes, which is 0 if there are none; and E[max_i v_i]. *)
Definition larger (a b : box) : box :=
  fold_right (fun '((v, p), (w, q)) => add_chance (Qmax v w) (p * q)) [] (list_prod a b).
Definition maximum (boxes : list box) : box := fold_right larger [(0, 1)] boxes.
Definition expected_max (boxes : list box) : Q := Qred (expect (maximum boxes) (fun v => v)).

(* Section 2.1. The single-threshold algorithm takes the present box, the last of
   the history, if its value is at least tau. *)
Definition STA (tau : Q) : algorithm := fun seen => at_least tau (snd (last seen (O, 0))).

(* The right side of Lemma 2.1, where m is the distribution of the maximum:
   Pr[max >= tau] tau + Pr[max < tau] E[(max - tau)^+]. *)
Definition score (m : box) (tau : Q) : Q :=
  expect m (at_least tau) * tau + expect m (below tau) * expect m (fun v => Qmax (v - tau) 0).

(* Section 3. The target after the box b: min {x >= 0 | E[max(v, x)] >= g}.
   As a function of x, E[max(v, x)] is the greatest of E[v] and the lines
   Pr[v <= c] x + E[v; v > c], one for each value c. So the min is 0, or else the
   first x at which one of the lines reaches g. Here v stands in the threshold's
   place, so "below v c" tests v > c, and "at_least v c" tests v <= c. *)
Definition crossing (b : box) (g c : Q) : Q :=
  (g - expect b (fun v => below v c * v)) / expect b (fun v => at_least v c).
Definition next_target (b : box) (g : Q) : Q :=
  if Qle_bool g (expect b (fun v => v)) then 0
  else Qred (fold_right Qmin g (map (crossing b g) (support b))).

(* TVA updates its target at each box, the present one too, and then takes the
   present box if v_t >= g_t. "fold_left f [a; b] z" is f(f(z, a), b). *)
Definition TVA (boxes : list box) (g0 : Q) : algorithm := fun seen =>
  STA (fold_left (fun g i => next_target (nth i boxes []) g) (map fst seen) g0) seen.

(* Section 4. The threshold tau_t for some boxes: a value of their maximum with
   the best score. The paper leaves ties open. We take the smallest such value. *)
Definition best_threshold (boxes : list box) : Q :=
  let m := maximum boxes in
  let best := fold_right Qmax 0 (map (score m) (support m)) in
  let winners := filter (fun tau => Qle_bool best (score m tau)) (support m) in
  Qred (fold_right Qmin (hd 0 winners) winners).

(* TVD has a target, until it switches to a single threshold for good. *)
Inductive mode : Type := Target (g : Q) | Threshold (tau : Q).
Definition level (m : mode) : Q := match m with Target g => g | Threshold tau => tau end.

(* The mode after the box b, where "later" are the boxes not yet seen. *)
Definition next_mode (b : box) (later : list box) (m : mode) : mode :=
  match m with
  | Target g =>
      let g' := next_target b g in
      if Qle_bool g' (expected_max later) then Target g' else Threshold (best_threshold (b :: later))
  | Threshold tau => Threshold tau
  end.

(* The mode after the boxes "arrived". TVD knows the numbers of the unseen boxes,
   but not their order: it strikes each box that arrives from the list 0, ..., n-1. *)
Fixpoint mode_after (boxes : list box) (unseen arrived : list nat) (m : mode) : mode :=
  match arrived with
  | [] => m
  | i :: next =>
      let later := remove Nat.eq_dec i unseen in
      mode_after boxes later next (next_mode (nth i boxes []) (map (fun j => nth j boxes []) later) m)
  end.

Definition TVD (boxes : list box) (g0 : Q) : algorithm := fun seen =>
  STA (level (mode_after boxes (seq 0 (length boxes)) (map fst seen) (Target g0))) seen.

(* A random first target is a list of pairs (target, probability), like a box, and
   Spec.is_distribution applies to it. This is the expected reward of a rule, TVA
   or TVD, that draws its first target from that list before any box arrives. *)
Definition mixture : Type := list (Q * Q).
Definition mixed_ALG (rule : list box -> Q -> algorithm)
    (boxes : list box) (targets : mixture) (order : list nat) : Q :=
  expect targets (fun g0 => ALG boxes (rule boxes g0) order).

End Rules.
