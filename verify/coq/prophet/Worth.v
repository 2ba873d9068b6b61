(* The worth of a box, E[max(v, wait)], from above and in fixed point.

   It is the sum of p v over the values from "wait" up, plus "wait" times the
   chance of a lower value. Both sums are found once for each value of the box,
   so each of its many copies costs only a search and one multiplication.
   All rewards are multiplied by a scale that brings them below 1. *)

Module Worth.
Import ListNotations Spec Optimum Uint63 Fixed Shuffle.
Local Open Scope uint63_scope.

(* A value, and over the values from it up: the sum of p v from above, and the sum of p from below. *)
Record line := Line { value : int; gain : int; tail : int }.

Definition lowest (ls : list line) : line := hd (Line 0 0 0) ls.

Fixpoint lines (scale : Q) (b : box) : list line :=
  match b with
  | [] => []
  | (v, p) :: higher =>
      let ls := lines scale higher in
      Line (of_Q (scale * v)) (add_up (add_up (of_Q (p * (scale * v))) 1) (gain (lowest ls)))
           (add_up (of_Q p) (tail (lowest ls))) :: ls
  end.

Fixpoint search (ls : list line) (wait : int) : int :=
  match ls with
  | [] => wait
  | Line value gain tail :: higher =>
      if value <? wait then search higher wait else add_up gain (wait - times tail wait)
  end.

(* The search needs the values in rising order. *)
Fixpoint rising (b : box) : bool :=
  match b with
  | (v, _) :: ((u, _) :: _) as higher => Qle_bool v u && rising higher
  | _ => true
  end.

(* A box, with the function that bounds its worth. *)
Record kind := Kind { law : box; worth_up : int -> int }.

Definition prepare (scale : Q) (b : box) : kind :=
  let ls := lines scale b in Kind b (fun wait => if wait =? max_int then max_int else search ls wait).

Local Open Scope Q_scope.

Definition fits (scale : Q) (k : kind) : Prop :=
  forall x wait, above x (scale * wait) -> above (worth_up k x) (scale * worth (law k) wait).

(* Beyond the range, a number is rounded to the largest integer. *)
Lemma of_Q_large r : 1 <= r -> of_Q r = max_int.
Proof.
  intro H. unfold of_Q. rewrite Z.min_r; [reflexivity|].
  apply Z.le_trans with (Qfloor (1 * (9223372036854775808 # 1))); [easy|]. apply Qfloor_resp_le. lra.
Qed.

Lemma of_Q_below r : 0 <= r -> real (of_Q r) <= r.
Proof.
  intro H. destruct (Qlt_le_dec r 1); [apply of_Q_near; lra|]. destruct (real_range (of_Q r)). lra.
Qed.

Lemma of_Q_above r : 0 <= r -> above (add_up (of_Q r) 1) r.
Proof.
  intro H. destruct (Qlt_le_dec r 1); [apply near_above, of_Q_near; lra|]. left. now rewrite of_Q_large.
Qed.

Lemma of_Q_compare r x : 0 <= r -> if (of_Q r <? x)%uint63 then r <= real x else real x <= r.
Proof.
  intro H. destruct (of_Q r <? x)%uint63 eqn:E.
  - destruct (Qlt_le_dec r 1); [|rewrite of_Q_large in E by easy; lia].
    destruct (of_Q_near r); [lra|]. enough (real (of_Q r) + real 1 <= real x) by lra.
    revert E. generalize (of_Q r). clear. intros. integers. lia.
  - eapply Qle_trans; [|now apply of_Q_below]. revert E. generalize (of_Q r). clear. intros. integers. lia.
Qed.

Lemma add_up_below x y a b : real x <= a -> real y <= b -> real (add_up x y) <= a + b.
Proof.
  enough (real (add_up x y) <= real x + real y) by lra.
  unfold add_up. destruct (x + y <? x)%uint63 eqn:E; integers; lia.
Qed.

Lemma rest_above t x a : real t <= a -> above (x - times t x) (real x - a * real x).
Proof.
  intro H. right. destruct (times_near t x) as [Less _], (real_range t), (real_range x).
  assert (Small : real (times t x) <= real x) by nra.
  enough (real x <= real (x - times t x) + real (times t x)) by nra.
  revert Small. generalize (times t x). clear. intro. integers. lia.
Qed.

Lemma rising_from higher : forall v p, weighs (Qle 0) ((v, p) :: higher) -> rising ((v, p) :: higher) = true ->
  rising higher = true /\ weighs (Qle v) ((v, p) :: higher).
Proof.
  induction higher as [|[u q] higher IH]; intros v p [[_ P] W]%Forall_cons_iff R.
  - repeat constructor; [apply Qle_refl|exact P].
  - apply andb_true_iff in R as [Less%Qle_bool_iff R]. split; [exact R|]. constructor; [split; [apply Qle_refl|exact P]|].
    eapply Forall_impl; [|now apply IH]. cbn. intros ? []. lra.
Qed.

Section Scale.
Variable scale : Q.
Hypothesis positive : 0 < scale.

Lemma lowest_sums b : weighs (Qle 0) b ->
  above (gain (lowest (lines scale b))) (sum b (Qmult scale)) /\
  real (tail (lowest (lines scale b))) <= sum b (fun _ => 1).
Proof.
  induction 1 as [|[v p] b [V P] _ [Gain Tail]]; [now split; [right|]|]. cbn in V, P. split.
  - apply add_above; [apply of_Q_above|exact Gain]. apply Qmult_le_0_compat; nra.
  - apply add_up_below; [|exact Tail]. rewrite Qmult_1_r. now apply of_Q_below.
Qed.

Lemma search_above b x : weighs (Qle 0) b -> rising b = true ->
  above (search (lines scale b) x) (real x + sum b (fun v => Qmax (scale * v) (real x) - real x)).
Proof.
  induction b as [|[v p] b IH]; intros W R; [right; cbn; lra|].
  destruct (rising_from _ _ _ W R) as [R' From], (lowest_sums _ W) as [Gain Tail].
  apply Forall_cons_iff in W as [[V _] W]. cbn in V.
  pose proof (of_Q_compare (scale * v) x ltac:(nra)) as Side.
  cbn [lines search lowest hd gain tail] in *. destruct (of_Q (scale * v) <? x)%uint63.
  - apply (above_le _ _ _ (IH W R')). cbn [sum]. rewrite Q.max_r by exact Side. lra.
  - apply (above_le _ _ _ (add_above _ _ _ _ Gain (rest_above _ x _ Tail))). set (whole := (v, p) :: b) in *.
    enough (H : sum whole (fun v => Qmax (scale * v) (real x) - real x) <= sum whole (fun v => 1 * (scale * v) + - real x * 1))
      by (rewrite sum_linear in H; change (fun v => scale * v) with (Qmult scale) in H; lra).
    apply (sum_le _ _ _ _ From). intros u U. rewrite Q.max_l; nra.
Qed.

Theorem prepare_fits b : is_distribution b -> rising b = true -> fits scale (prepare scale b).
Proof.
  intros [Signs One] R x wait X. cbn [prepare worth_up law].
  destruct (x =? max_int)%uint63 eqn:E; [now left|]. destruct X as [X|X]; [lia|].
  assert (W : weighs (Qle 0) b) by (apply Forall_forall; intros [v p]; apply Signs).
  apply (above_le _ _ _ (search_above b x W R)). change expect with (@sum Q) in One.
  enough (H : sum b (fun v => scale * Qmax v wait + - real x * 1) <= sum b (fun v => Qmax (scale * v) (real x) - real x))
    by (rewrite sum_linear, One in H; unfold worth; lra).
  apply (sum_le _ _ _ _ W). intros v _.
  pose proof (Q.le_max_l (scale * v) (real x)). pose proof (Q.le_max_r (scale * v) (real x)).
  destruct (Q.max_spec v wait) as [[_ ->]|[_ ->]]; lra.
Qed.

End Scale.
End Worth.
