(* Numbers that can be compared exactly, and most often fast.

   A target often equals a value exactly, and then rounding cannot tell what the
   algorithm does. But exact fractions grow to thousands of digits. So a number
   is a span together with a recipe for its fraction, which is followed only if
   two spans overlap and the two recipes differ. *)

Module Exact.
Import ListNotations Spec Rules Expect RuleFacts Span.
Local Open Scope Q_scope.

Inductive recipe :=
| Given (q : Q)
| Worth (b : box) (x : recipe) (* E[max(v, x)] *)
| Call (f : unit -> Q).

(* Coq is slow to reduce a long fraction. So x is used just once, and is left unreduced. *)
Definition worth_once (b : box) (x : Q) : Q :=
  Qred (expect b (fun v => at_least x v * v)) + Qred (expect b (below x)) * x.

Fixpoint follow (r : recipe) : Q :=
  match r with Given q => q | Worth b x => worth_once b (follow x) | Call f => f tt end.

Definition same_fraction (p q : Q) : bool := (Qnum p =? Qnum q)%Z && (Qden p =? Qden q)%positive.

Fixpoint same_box (a b : box) : bool :=
  match a, b with
  | [], [] => true
  | (v, p) :: a, (w, q) :: b => same_fraction v w && same_fraction p q && same_box a b
  | _, _ => false
  end.

Fixpoint same_recipe (r s : recipe) : bool :=
  match r, s with
  | Given p, Given q => same_fraction p q
  | Worth a x, Worth b y => if same_box a b then same_recipe x y else false
  | _, _ => false
  end.

(* The span holds the number times a scale, which brings the rewards into its range. *)
Record number := Number { how : recipe; size : span }.

Definition value (x : number) : Q := follow (how x).
Definition given (scale q : Q) : number := Number (Given q) (around (scale * q)).

Definition nothing : number := Number (Given 0) zero.

Definition compare (x y : number) : comparison :=
  if before (size x) (size y) then Lt
  else if before (size y) (size x) then Gt
  else if same_recipe (how x) (how y) then Eq
  else value x ?= value y.

Definition le (x y : number) : bool := match compare x y with Gt => false | _ => true end.
Definition lt (x y : number) : bool := negb (le y x).
Definition max (x y : number) : number := if le x y then y else x.

Definition valid (scale : Q) (x : number) : Prop := within (size x) (scale * value x).

Lemma worth_once_eq b x : worth_once b x == worth b x.
Proof.
  unfold worth_once. rewrite !Qred_correct, <- expect_times, <- expect_plus.
  apply expect_eq. intro. cases; lra.
Qed.

Lemma same_fraction_eq p q : same_fraction p q = true -> p = q.
Proof. destruct p, q. intros [N%Z.eqb_eq D%Pos.eqb_eq]%andb_true_iff. now f_equal. Qed.

Lemma same_box_eq a : forall b, same_box a b = true -> a = b.
Proof.
  induction a as [|[v p] a IH]; intros [|[w q] b]; try easy. cbn [same_box]. rewrite !andb_true_iff.
  now intros [[->%same_fraction_eq ->%same_fraction_eq] ->%IH].
Qed.

Lemma same_recipe_eq r : forall s, same_recipe r s = true -> r = s.
Proof.
  induction r as [p|a x IH|]; intros [q|b y|]; try easy; cbn [same_recipe].
  - now intros ->%same_fraction_eq.
  - destruct (same_box a b) eqn:E; [|easy]. apply same_box_eq in E as ->. now intros ->%IH.
Qed.

Section Scale.
Context {scale : Q} (S : 0 < scale).

Lemma valid_nonneg x : valid scale x -> 0 <= value x.
Proof. intros N%within_nonneg. nra. Qed.

Lemma valid_given q : 0 <= q -> valid scale (given scale q).
Proof. intro. apply within_around. cbn [value given how follow]. nra. Qed.

Lemma valid_nothing : valid scale nothing.
Proof. apply within_zero. cbn [value nothing how follow]. ring. Qed.

Variables x y : number.
Hypotheses (X : valid scale x) (Y : valid scale y).

Lemma compare_cases : CompareSpec (value x == value y) (value x < value y) (value y < value x) (compare x y).
Proof.
  unfold compare. destruct (before (size x) (size y)) eqn:L.
  { constructor. apply (Qmult_lt_l _ _ _ S), (before_less _ _ _ _ X Y L). }
  destruct (before (size y) (size x)) eqn:G.
  { constructor. apply (Qmult_lt_l _ _ _ S), (before_less _ _ _ _ Y X G). }
  destruct same_recipe eqn:E; [|apply Qcompare_spec].
  constructor. unfold value. now rewrite (same_recipe_eq _ _ E).
Qed.

Lemma le_exact : le x y = Qle_bool (value x) (value y).
Proof. unfold le. destruct compare_cases; cases; reflexivity || lra. Qed.

Lemma max_exact : valid scale (max x y) /\ value x <= value (max x y) /\ value y <= value (max x y) /\
  (max x y = x \/ max x y = y).
Proof. unfold max. rewrite le_exact. cases; intuition lra. Qed.

End Scale.

End Exact.
