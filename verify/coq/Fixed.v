(* Fixed-point numbers in Coq's machine integers: x stands for x / 2^63.

   A lower bound needs no guard, since a sum that wraps around only gets smaller.
   In an upper bound the largest integer stands for infinity. *)

From Coq Require Import Qround Lia.
From Coq Require Uint63 ZifyUint63.

Module Fixed.
Import Uint63.
Local Open Scope uint63_scope.

Definition times (x y : int) : int := fst (mulc x y).
Definition larger (x y : int) : int := if x <? y then y else x.
Definition add_up (x y : int) : int := let s := x + y in if s <? x then max_int else s.
Definition times_up (c x : int) : int := if x =? max_int then max_int else add_up (times c x) 2.

Definition of_Q (r : Q) : int := of_Z (Z.min (Qfloor (r * (9223372036854775808 # 1))) 9223372036854775807).

(* The adversary's chances are whole numbers of 2^-48. *)
Definition certain : int := 281474976710656.
Definition of_weight (w : int) : int := w * 32768 - 1.

Local Open Scope Q_scope.

Definition real (x : int) : Q := to_Z x # 9223372036854775808.
Definition chance (w : int) : Q := to_Z w # 281474976710656.
Definition near (x : int) (r : Q) : Prop := real x <= r <= real x + real 1.
Definition above (x : int) (r : Q) : Prop := x = max_int \/ r <= real x.

Ltac integers := unfold near, real, chance, certain, Qle, Qeq, Qplus, Qmult; cbn [Qnum Qden].

Lemma real_range x : 0 <= real x <= 1.
Proof. integers. lia. Qed.

Lemma real_0 : real 0 == 0.
Proof. reflexivity. Qed.

Lemma times_near x y : near (times x y) (real x * real y).
Proof.
  pose proof (mulc_spec x y) as H. unfold times. integers. rewrite H.
  generalize (fst (mulc x y)) (snd (mulc x y)). clear. lia.
Qed.

Lemma add_below x y a b : real x <= a -> real y <= b -> real (x + y) <= a + b.
Proof. enough (real (x + y) <= real x + real y) by lra. integers. lia. Qed.

Lemma times_below x y a b : real x <= a -> real y <= b -> real (times x y) <= a * b.
Proof. destruct (times_near x y), (real_range x), (real_range y). nra. Qed.

Lemma larger_below x y a : real x <= a -> real y <= a -> real (larger x y) <= a.
Proof. unfold larger. now destruct (x <? y)%uint63. Qed.

Lemma above_le x a b : above x a -> b <= a -> above x b.
Proof. intros [|] ?; [now left|right; lra]. Qed.

Lemma add_above x y a b : above x a -> above y b -> above (add_up x y) (a + b).
Proof.
  unfold add_up. destruct (x + y <? x)%uint63 eqn:E; [now left|].
  intros [X|X] [Y|Y]; try (left; lia). right.
  enough (real x + real y <= real (x + y)) by lra. clear X Y. integers. lia.
Qed.

Lemma near_above x a : near x a -> above (add_up x 1) a.
Proof. intros [_ H]. eapply above_le; [|exact H]. apply add_above; right; lra. Qed.

Lemma times_above c x p a : near c p -> above x a -> above (times_up c x) (p * a).
Proof.
  unfold times_up. destruct (x =? max_int)%uint63 eqn:E; [now left|].
  intros [C1 C2] [X|X]; [lia|].
  apply above_le with (real (times c x) + real 2); [apply add_above; right; lra|].
  assert (real 2 == real 1 + real 1) by reflexivity.
  destruct (times_near c x), (real_range c), (real_range x), (real_range 1).
  assert (p * a <= p * real x) by nra. nra.
Qed.

Lemma larger_above x y a b t :
  above x a -> above y b -> 0 <= t <= 1 -> above (larger x y) (t * a + (1 - t) * b).
Proof.
  intros [X|X] [Y|Y] T; try (left; unfold larger; destruct (x <? y)%uint63 eqn:E; lia). right.
  enough (real x <= real (larger x y) /\ real y <= real (larger x y)) by nra.
  clear. unfold larger. destruct (x <? y)%uint63 eqn:E; integers; lia.
Qed.

Lemma of_Q_near r : 0 <= r <= 1 -> near (of_Q r) r.
Proof.
  destruct r as [n d]. unfold of_Q, Qfloor. integers. rewrite of_Z_spec, Pos.mul_1_r, to_Z_1. intro H.
  pose proof (Z.div_mod (n * 9223372036854775808) (Zpos d) ltac:(discriminate)) as D.
  pose proof (Z.mod_pos_bound (n * 9223372036854775808) (Zpos d) eq_refl) as M.
  revert D M. generalize (n * 9223372036854775808 / Zpos d)%Z ((n * 9223372036854775808) mod Zpos d)%Z.
  intros q m D M. assert (0 <= q)%Z by nia.
  rewrite Z.mod_small by (change wB with 9223372036854775808%Z; lia).
  destruct (Z.min_spec q 9223372036854775807) as [[? ->]|[? ->]]; nia.
Qed.

Lemma of_weight_near w : (0 < to_Z w <= to_Z certain)%Z -> near (of_weight w) (chance w).
Proof. unfold of_weight. integers. lia. Qed.

Lemma chance_split w total : (to_Z w <= to_Z total)%Z -> chance total == chance w + chance (total - w).
Proof. integers. lia. Qed.

End Fixed.
