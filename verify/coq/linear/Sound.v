(* What the checker accepts meets the specification. *)

From Coq Require Import Lqa.

Module Sound.
Import ListNotations Spec Checker.
Local Open Scope Q_scope.

Lemma plus_is a b : plus a b == a + b.
Proof.
  destruct a as [m c], b as [n d]. unfold plus. cbn [Qnum Qden].
  pose proof (Pos.ggcd_correct_divisors c d) as H. destruct (Pos.ggcd c d) as [g [u v]], H as [-> ->].
  unfold Qeq, Qplus. cbn [Qnum Qden]. rewrite !Pos2Z.inj_mul. ring.
Qed.

Lemma quick_sum_is terms x : quick_sum terms x == sum terms x.
Proof. induction terms as [|[c j] later IH]; cbn [quick_sum sum]; now rewrite ?plus_is, ?IH. Qed.

Lemma compares_is a s b :
  compares a s b = true <-> match s with AtMost => a <= b | Equal => a == b | AtLeast => b <= a end.
Proof. destruct s; [apply Qle_bool_iff|apply Qeq_bool_iff|apply Qle_bool_iff]. Qed.

Lemma fits_sound p times x : fits p times x = true ->
  (forall j, In j (nonnegative p) -> 0 <= x j) /\
  forall terms s bound, In (Row terms s bound) (rows p) -> holds (Row terms s (times * bound)) x.
Proof.
  unfold fits. rewrite andb_true_iff, !forallb_forall. intros [Signs Rows]. split.
  - intros j H. now apply Qle_bool_iff, Signs.
  - intros terms s bound H. apply Rows, compares_is in H. pose proof (quick_sum_is terms x).
    destruct s; cbn [holds]; lra.
Qed.

Lemma fits_feasible p x : fits p 1 x = true -> feasible p x.
Proof.
  intros [Signs Rows]%fits_sound. split; [exact Signs|].
  intros [terms s bound] H%Rows. destruct s; cbn [holds] in *; lra.
Qed.

(* The sum, over all variables, of the table's number times the point's. *)
Fixpoint total (t : table) (x : point) : Q :=
  match t with
  | Zeros => 0
  | Node l q r => total l (fun k => x (xO k)) + q * x xH + total r (fun k => x (xI k))
  end.

Lemma total_add j c : forall t x, total (add j c t) x == total t x + c * x j.
Proof. induction j as [k IH|k IH|]; intros [|l q r] x; cbn [add total]; rewrite ?IH, ?plus_is; cbn [total]; ring. Qed.

Lemma total_empty t : forall x, empty t = true -> total t x == 0.
Proof.
  induction t as [|l IHl q r IHr]; intro x; cbn [empty total]; [reflexivity|].
  rewrite !andb_true_iff, Qeq_bool_iff. intros [[L ->] R]. rewrite IHl, IHr by assumption. ring.
Qed.

Lemma total_spread times terms x : forall t, total (spread times terms t) x == total t x + times * sum terms x.
Proof. induction terms as [|[c j] later IH]; intro t; cbn [spread sum]; rewrite ?IH, ?total_add; ring. Qed.

Lemma total_drop signed x : (forall j, In j signed -> 0 <= x j) -> forall t, total t x <= total (fold_left drop signed t) x.
Proof.
  induction signed as [|j later IH]; intros Signs t; cbn [fold_left]; [lra|].
  eapply Qle_trans; [|apply IH; intros; apply Signs; now right].
  unfold drop. destruct Qle_bool eqn:E; [|lra].
  apply Qle_bool_iff in E. rewrite total_add. specialize (Signs j (or_introl eq_refl)). nra.
Qed.

(* Weak duality. *)
Lemma caps_sound signed x : (forall j, In j signed -> 0 <= x j) ->
  forall rows, (forall r, In r rows -> holds r x) ->
  forall multipliers t room, caps signed rows multipliers t room = true -> total t x <= room.
Proof.
  intro Signs.
  assert (Last : forall t room, Qle_bool 0 room && empty (fold_left drop signed t) = true -> total t x <= room).
  { intros t room [Room%Qle_bool_iff Empty%(total_empty _ x)]%andb_true_iff.
    pose proof (total_drop signed x Signs t). lra. }
  intro rs. induction rs as [|[terms s bound] rs IH]; intros Rows multipliers t room; [apply Last|].
  destruct multipliers as [|y later]; [apply Last|]. cbn [caps].
  specialize (IH (fun r H => Rows r (or_intror H)) later). specialize (Rows _ (or_introl eq_refl)).
  destruct (Qeq_bool y 0); [apply IH|].
  destruct (match s with Equal => true | _ => _ end) eqn:Sign; [|discriminate].
  intros H%IH. rewrite total_spread, plus_is in H.
  destruct s; cbn [holds] in Rows; [apply compares_is in Sign|rewrite Rows in H|apply compares_is in Sign]; nra.
Qed.

Lemma reaches_sound p sign b values : reaches p sign b values = true ->
  exists x, feasible p x /\ b <= sign * objective p x.
Proof.
  intros [Fits%fits_feasible H%Qle_bool_iff]%andb_true_iff. rewrite quick_sum_is in H. eauto.
Qed.

Lemma limits_sound p sign b multipliers : limits p sign b multipliers = true ->
  forall x, feasible p x -> sign * objective p x <= b.
Proof.
  intros H x [Signs Rows]. apply (caps_sound _ x Signs _ Rows) in H.
  rewrite total_spread in H. cbn [total] in H. unfold objective. lra.
Qed.

Theorem at_least p lower proof : Checker.at_least p lower proof = true -> value_at_least p lower.
Proof.
  unfold Checker.at_least, value_at_least. destruct (maximize p).
  - intros (x & F & H)%reaches_sound. exists x. split; [exact F|lra].
  - intros H x F. apply limits_sound with (x := x) in H; [lra|exact F].
Qed.

Theorem at_most p upper proof : Checker.at_most p upper proof = true -> value_at_most p upper.
Proof.
  unfold Checker.at_most, value_at_most. destruct (maximize p).
  - intros H x F. apply limits_sound with (x := x) in H; [lra|exact F].
  - intros (x & F & H)%reaches_sound. exists x. split; [exact F|lra].
Qed.

Theorem contradicts p multipliers : Checker.contradicts p multipliers = true -> infeasible p.
Proof. intros H x [Signs Rows]. apply (caps_sound _ x Signs _ Rows) in H. cbn [total] in H. lra. Qed.

Lemma sum_along terms x t r : sum terms (fun j => x j + t * r j) == sum terms x + t * sum terms r.
Proof. induction terms as [|[c j] later IH]; cbn [sum]; rewrite ?IH; ring. Qed.

Lemma feasible_along p x t r : feasible p x -> fits p 0 r = true -> 0 <= t -> feasible p (fun j => x j + t * r j).
Proof.
  intros [Signs Rows] [RaySigns RayRows]%fits_sound T. split.
  - intros j H. specialize (Signs j H). specialize (RaySigns j H). nra.
  - intros [terms s bound] H. specialize (Rows _ H). apply RayRows in H.
    destruct s; cbn [holds] in *; rewrite sum_along; [nra|rewrite H; lra|nra].
Qed.

Lemma far_enough gain b : 0 < gain -> exists t, 0 <= t /\ b <= t * gain.
Proof.
  intro G. destruct (Qlt_le_dec b 0); [exists 0; lra|].
  assert (b / gain * gain == b) by (field; lra). exists (b / gain). nra.
Qed.

Theorem escapes p start ray : Checker.escapes p start ray = true -> unbounded p.
Proof.
  unfold Checker.escapes. rewrite 2 andb_true_iff, negb_true_iff. intros [[Start%fits_feasible Ray] Gain] b.
  rewrite <- not_true_iff_false, compares_is in Gain. unfold value_at_least, value_at_most, objective.
  set (x := point_of start) in *. set (r := point_of ray) in *. pose proof (quick_sum_is (costs p) r).
  destruct (maximize p).
  - destruct (far_enough (sum (costs p) r) (b - sum (costs p) x - constant p)) as (t & T & Far); [lra|].
    exists (fun j => x j + t * r j). split; [now apply feasible_along|]. rewrite sum_along. lra.
  - destruct (far_enough (- sum (costs p) r) (sum (costs p) x + constant p - b)) as (t & T & Far); [lra|].
    exists (fun j => x j + t * r j). split; [now apply feasible_along|]. rewrite sum_along. lra.
Qed.

(* Has Coq's kernel run the checker. *)
Ltac by_computation := first [ abstract (vm_cast_no_check (eq_refl true)) | fail 1 "the checker refuses the proof" ].

End Sound.
