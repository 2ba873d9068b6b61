(* The laws of expectation for a box, and the distribution of a maximum. *)

From Coq Require Import Morphisms.

Module Expect.
Import ListNotations Spec Rules.
Local Open Scope Q_scope.

(* Splits a proof into the cases of each test and each max, with what holds in them. *)
Lemma le_cases x y : (x <= y /\ Qle_bool x y = true) \/ (y < x /\ Qle_bool x y = false).
Proof.
  pose proof (Qle_bool_iff x y) as [H1 H2]. destruct (Qle_bool x y); [auto|].
  right. split; [|reflexivity]. apply Qnot_le_lt. intro L. discriminate (H2 L).
Qed.

Ltac test x y := let E := fresh in destruct (le_cases x y) as [[? E]|[? E]]; rewrite ?E in *; clear E.
Ltac cases :=
  unfold below, at_least;
  repeat match goal with
  | |- context [Qle_bool ?x ?y] => test x y
  | |- context [Qmax ?x ?y] =>
      let m := fresh "m" in
      destruct (Q.max_spec x y) as [[]|[]]; set (m := Qmax x y) in *; clearbody m
  end.

(* A function "respects" equality if it is the same at 1/2 and at 2/4. *)
Definition respects (f : Q -> Q) : Prop := forall x y, x == y -> f x == f y.

Global Instance at_least_proper : Proper (Qeq ==> Qeq ==> Qeq) at_least.
Proof. intros a b E x y F. cases; lra. Qed.

Global Instance below_proper : Proper (Qeq ==> Qeq ==> Qeq) below.
Proof. intros a b E x y F. cases; lra. Qed.

(* With this, a proof may replace one side of an inequality by a bound on it. *)
Global Instance le_preorder : PreOrder Qle := {| PreOrder_Reflexive := Qle_refl; PreOrder_Transitive := Qle_trans |}.

Lemma expect_eq b f g : (forall v, f v == g v) -> expect b f == expect b g.
Proof. exact (Optimum.sum_eq b f g). Qed.

Lemma expect_plus b f g : expect b (fun v => f v + g v) == expect b f + expect b g.
Proof. induction b as [|[v p] b IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma expect_minus b f g : expect b (fun v => f v - g v) == expect b f - expect b g.
Proof. induction b as [|[v p] b IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma expect_times b f c : expect b (fun v => f v * c) == expect b f * c.
Proof. induction b as [|[v p] b IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma expect_app a b f : expect (a ++ b) f == expect a f + expect b f.
Proof. exact (Optimum.sum_app a b f). Qed.

Lemma expect_swap a b f :
  expect a (fun v => expect b (f v)) == expect b (fun w => expect a (fun v => f v w)).
Proof. exact (Optimum.sum_swap a b f). Qed.

Definition nonneg (b : box) : Prop := forall v p, In (v, p) b -> 0 <= v /\ 0 <= p.

Lemma in_support b v : In v (support b) <-> exists p, In (v, p) b /\ 0 < p.
Proof.
  unfold support. rewrite in_map_iff. split.
  - intros ([w p] & <- & [I P]%filter_In). exists p. cbn in *. test p 0; easy.
  - intros (p & I & P). exists (v, p). rewrite filter_In. cbn. test p 0; [lra|auto].
Qed.

Lemma expect_le_chances b f g : nonneg b ->
  (forall v p, In (v, p) b -> 0 < p -> f v <= g v) -> expect b f <= expect b g.
Proof.
  induction b as [|[v p] b IH]; intros N H; cbn; [lra|].
  assert (expect b f <= expect b g) by (apply IH; intros w q I; [apply N|apply H]; now right).
  destruct (N v p) as [_ P]; [now left|]. specialize (H v p (or_introl eq_refl)).
  destruct (Qlt_le_dec 0 p) as [L|L]; [specialize (H L); nra|].
  setoid_replace p with 0 by lra. lra.
Qed.

Section Box.
Variable b : box.
Hypothesis D : is_distribution b.

Lemma support_nonneg v : In v (support b) -> 0 <= v.
Proof. intros (p & I & _)%in_support. apply (proj1 D v p I). Qed.

Lemma expect_const c : expect b (fun _ => c) == c.
Proof. rewrite (expect_eq b _ (fun _ => 1 * c)), expect_times, (proj2 D) by (intro; ring). ring. Qed.

Lemma expect_le_support f g : (forall v, In v (support b) -> f v <= g v) -> expect b f <= expect b g.
Proof. intro H. apply (expect_le_chances b f g (proj1 D)). intros v p I P. apply H, in_support. eauto. Qed.

Lemma expect_eq_support f g : (forall v, In v (support b) -> f v == g v) -> expect b f == expect b g.
Proof. intro H. apply Qle_antisym; apply expect_le_support; intros v I; rewrite (H v I); lra. Qed.

Lemma expect_le f g : (forall v, 0 <= v -> f v <= g v) -> expect b f <= expect b g.
Proof. intro H. apply expect_le_support. auto using support_nonneg. Qed.

Lemma expect_ge_const c f : (forall v, 0 <= v -> c <= f v) -> c <= expect b f.
Proof. intro H. rewrite <- (expect_const c). now apply expect_le. Qed.

Lemma expect_le_const c f : (forall v, 0 <= v -> f v <= c) -> expect b f <= c.
Proof. intro H. rewrite <- (expect_const c). now apply expect_le. Qed.

Lemma expect_positive f c : (forall v, 0 <= f v) -> In c (support b) -> 0 < f c -> 0 < expect b f.
Proof.
  intros F (p & I & P)%in_support C. pose proof (proj1 D) as N.
  apply in_split in I as (l & r & ->). rewrite expect_app. cbn.
  assert (Part : forall a, incl a (l ++ (c, p) :: r) -> 0 <= expect a f).
  { intros a I. apply (Optimum.sum_nonneg (fun _ => True)); [|auto].
    apply Forall_forall. intros [w q] J. split; [easy|apply (N w q), I, J]. }
  assert (0 <= expect l f /\ 0 <= expect r f) by (split; apply Part; auto with datatypes). nra.
Qed.

Lemma support_inhabited : support b <> [].
Proof.
  intro E. assert (H : expect b (fun _ => 1) == expect b (fun _ => 0)).
  { apply expect_eq_support. rewrite E. intros v []. }
  rewrite !expect_const in H. lra.
Qed.

Lemma chance_below tau : expect b (below tau) == 1 - expect b (at_least tau).
Proof. unfold below. now rewrite expect_minus, expect_const. Qed.

Lemma chance_range tau : 0 <= expect b (at_least tau) <= 1.
Proof. split; [apply expect_ge_const|apply expect_le_const]; intros; cases; lra. Qed.

End Box.

(* Rules.maximum is the distribution of the largest of independent values. *)

Definition distributions (boxes : list box) : Prop := forall b, In b boxes -> is_distribution b.

Lemma distributions_cons b later : distributions (b :: later) -> is_distribution b /\ distributions later.
Proof. intro D. split; [|intros c I]; apply D; cbn; auto. Qed.

Lemma expect_add_chance v p b f : respects f -> expect (add_chance v p b) f == p * f v + expect b f.
Proof.
  intro R. induction b as [|[w q] b IH]; cbn [add_chance expect]; [now rewrite Qred_correct|].
  destruct (Qeq_bool v w) eqn:E; cbn [expect]; [|rewrite IH; ring].
  rewrite Qred_correct, (R v w (Qeq_bool_eq _ _ E)). ring.
Qed.

Lemma expect_larger a b f : respects f ->
  expect (larger a b) f == expect a (fun v => expect b (fun w => f (Qmax v w))).
Proof.
  intro R. unfold larger. induction a as [|[v p] a IH]; cbn [list_prod expect]; [reflexivity|].
  rewrite fold_right_app, <- IH. generalize (fold_right
    (fun '((v, p), (w, q)) => add_chance (Qmax v w) (p * q)) [] (list_prod a b)). clear IH. intro rest.
  induction b as [|[w q] b IH]; cbn [map fold_right expect]; [ring|].
  rewrite expect_add_chance, IH by exact R. ring.
Qed.

Lemma add_chance_nonneg v p b : 0 <= v -> 0 <= p -> nonneg b -> nonneg (add_chance v p b).
Proof.
  intros V P. induction b as [|[w q] b IH]; intros N x r; cbn [add_chance].
  - intros [E|[]]. apply pair_equal_spec in E as [<- <-]. now rewrite Qred_correct.
  - pose proof (N w q (or_introl eq_refl)). assert (N' : nonneg b) by (intros ? ? ?; apply N; now right).
    destruct Qeq_bool; (intros [E|I]; [apply pair_equal_spec in E as [<- <-]; rewrite ?Qred_correct; lra|]).
    + now apply N'.
    + now apply IH.
Qed.

Lemma larger_distribution a b : is_distribution a -> is_distribution b -> is_distribution (larger a b).
Proof.
  intros A B. split.
  - unfold larger. pose proof (fun x y => proj1 (in_prod_iff a b x y)) as I.
    induction (list_prod a b) as [|[[v p] [w q]] l IH]; [intros ? ? []|].
    destruct (I _ _ (or_introl eq_refl)) as [[]%A []%B].
    apply add_chance_nonneg; [cases; lra|nra|]. refine (IH _). intros. apply I. now right.
  - rewrite expect_larger by easy. now rewrite !expect_const.
Qed.

Theorem maximum_distribution boxes : distributions boxes -> is_distribution (maximum boxes).
Proof.
  induction boxes as [|b later IH].
  - split; [|reflexivity]. intros v p [E|[]]. injection E as <- <-. lra.
  - intros [B D]%distributions_cons. apply larger_distribution; auto.
Qed.

Theorem maximum_nil f : expect (maximum []) f == f 0.
Proof. cbn. ring. Qed.

Theorem maximum_cons b later f : respects f ->
  expect (maximum (b :: later)) f == expect b (fun v => expect (maximum later) (fun w => f (Qmax v w))).
Proof. apply expect_larger. Qed.

Lemma respects_max f v : respects f -> respects (fun w => f (Qmax v w)).
Proof. intros R x y E. apply R. now rewrite E. Qed.

Lemma maximum_perm boxes others : Permutation boxes others ->
  forall f, respects f -> expect (maximum boxes) f == expect (maximum others) f.
Proof.
  induction 1 as [|b l l' _ IH|a b l|l l' l'' _ IH _ IH']; intros f R.
  - reflexivity.
  - rewrite !maximum_cons by exact R. apply expect_eq. intro v. now apply IH, respects_max.
  - rewrite !maximum_cons by exact R.
    rewrite (expect_eq b), (expect_eq a) by (intro; now apply maximum_cons, respects_max).
    rewrite expect_swap. do 3 (apply expect_eq; intro). apply R.
    rewrite !Q.max_assoc, (Q.max_comm v). reflexivity.
  - now rewrite IH, IH'.
Qed.

Lemma expected_max_eq boxes : expected_max boxes == expect (maximum boxes) (fun v => v).
Proof. apply Qred_correct. Qed.

Lemma expected_max_cons b later :
  expected_max (b :: later) == expect b (fun v => expect (maximum later) (Qmax v)).
Proof. rewrite expected_max_eq. now apply maximum_cons. Qed.

Lemma expected_max_perm boxes others : Permutation boxes others -> expected_max boxes = expected_max others.
Proof. intro P. now apply Qred_complete, maximum_perm. Qed.

Lemma expected_max_nonneg boxes : distributions boxes -> 0 <= expected_max boxes.
Proof. intro D. rewrite expected_max_eq. apply expect_ge_const; auto using maximum_distribution. Qed.

End Expect.
