(* The paper's backward induction gives the OPT of the specification. *)

From Coq Require Import Qminmax Lqa.

Module Optimum.
Import ListNotations Spec.
Local Open Scope Q_scope.

(* Spec.expect, for weights on anything: later also on orders. *)
Definition sum {A : Type} : list (A * Q) -> (A -> Q) -> Q :=
  fix sum d f := match d with [] => 0 | (x, p) :: others => p * f x + sum others f end.

Definition weighs {A : Type} (P : A -> Prop) (d : list (A * Q)) : Prop :=
  Forall (fun xp => P (fst xp) /\ 0 <= snd xp) d.

Lemma sum_le {A} (P : A -> Prop) d f g :
  weighs P d -> (forall x, P x -> f x <= g x) -> sum d f <= sum d g.
Proof.
  intros W H. induction W as [|[x p] d [Px Hp] _ IH]; cbn in *; [lra|].
  specialize (H x Px). nra.
Qed.

Lemma sum_eq {A} (d : list (A * Q)) f g : (forall x, f x == g x) -> sum d f == sum d g.
Proof. intro H. induction d as [|[x p] d IH]; cbn; [|rewrite H, IH]; reflexivity. Qed.

Lemma sum_linear {A} (d : list (A * Q)) a f b g :
  sum d (fun x => a * f x + b * g x) == a * sum d f + b * sum d g.
Proof. induction d as [|[x p] d IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma sum_const {A} (d : list (A * Q)) c : sum d (fun _ => c) == c * sum d (fun _ => 1).
Proof. induction d as [|[x p] d IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma sum_nonneg {A} (P : A -> Prop) d f :
  weighs P d -> (forall x, P x -> 0 <= f x) -> 0 <= sum d f.
Proof. intros W H. apply (sum_le P d (fun _ => 0)) in H; [|exact W]. rewrite sum_const in H. lra. Qed.

Lemma sum_app {A} (d e : list (A * Q)) f : sum (d ++ e) f == sum d f + sum e f.
Proof. induction d as [|[x p] d IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma sum_perm {A} (d e : list (A * Q)) f : Permutation d e -> sum d f == sum e f.
Proof. induction 1 as [|[]|[] []|]; cbn; lra. Qed.

Lemma sum_swap {A B} (d : list (A * Q)) (e : list (B * Q)) f :
  sum d (fun x => sum e (f x)) == sum e (fun y => sum d (fun x => f x y)).
Proof.
  induction d as [|[x p] d IH]; cbn; [rewrite sum_const; ring|].
  rewrite IH, <- (Qmult_1_l (sum e (fun y => sum d _))), <- sum_linear.
  apply sum_eq. intro. ring.
Qed.

Section Instance.
Variable boxes : list box.
Hypothesis distributions : forall b, In b boxes -> is_distribution b.

Lemma box_nonneg i : weighs (Qle 0) (nth i boxes []).
Proof.
  destruct (nth_in_or_default i boxes []) as [H| ->]; [|constructor].
  apply Forall_forall. intros [v p]. apply (distributions _ H).
Qed.

Lemma reward_nonneg stop order : is_algorithm stop -> forall seen, 0 <= reward boxes stop seen order.
Proof.
  intro A. induction order as [|i later IH]; intro seen; cbn; [lra|].
  apply (sum_nonneg _ _ _ (box_nonneg i)). intros v Hv.
  specialize (A (seen ++ [(i, v)])). specialize (IH (seen ++ [(i, v)])). nra.
Qed.

(* OPT_t = E[max(v_t, OPT_(t+1))], and 0 after the last box. *)
Fixpoint backward (order : list nat) : Q :=
  match order with
  | [] => 0
  | i :: later => let wait := backward later in sum (nth i boxes []) (fun v => Qmax v wait)
  end.

Lemma none_beats_backward stop order :
  is_algorithm stop -> forall seen, reward boxes stop seen order <= backward order.
Proof.
  intro A. induction order as [|i later IH]; intro seen; cbn; [lra|].
  apply (sum_le _ _ _ _ (box_nonneg i)). intros v _.
  specialize (A (seen ++ [(i, v)])). specialize (IH (seen ++ [(i, v)])).
  pose proof (Q.le_max_l v (backward later)). pose proof (Q.le_max_r v (backward later)). nra.
Qed.

(* Take a value if it is at least the optimum of the rest of the order. *)
Definition aware (order : list nat) : algorithm := fun seen =>
  if Qlt_le_dec (snd (last seen (O, 0))) (backward (skipn (length seen) order)) then 0 else 1.

Lemma aware_attains order coming : forall seen,
  skipn (length seen) order = coming -> reward boxes (aware order) seen coming == backward coming.
Proof.
  induction coming as [|i later IH]; intros seen E; cbn; [reflexivity|].
  apply (@sum_eq Q). intro v.
  assert (L : skipn (length (seen ++ [(i, v)])) order = later).
  { clear IH. revert order E. induction seen; intros [|j order] E; cbn in *; auto; congruence. }
  rewrite (IH _ L). unfold aware. rewrite L, last_last. cbn.
  destruct Qlt_le_dec; [rewrite Q.max_r|rewrite Q.max_l]; lra.
Qed.

Theorem backward_is_OPT order : is_OPT boxes order (backward order).
Proof.
  split.
  - exists (aware order). split; [|now apply aware_attains].
    intro. unfold aware. destruct Qlt_le_dec; lra.
  - intros other A. now apply none_beats_backward.
Qed.

Theorem OPT_is_backward order opt : is_OPT boxes order opt -> opt == backward order.
Proof.
  intros [(a & A & Ea) Best]. destruct (backward_is_OPT order) as [(b & B & Eb) Best'].
  specialize (Best b B). specialize (Best' a A). lra.
Qed.

End Instance.
End Optimum.
