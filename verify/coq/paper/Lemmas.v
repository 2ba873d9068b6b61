(* The proofs of Lemmas 2.1, 3.1 and 4.1, on the recursions of the module Stages.
   Each is an induction on the boxes still to come. *)

Module Lemmas.
Import ListNotations Spec Rules Expect RuleFacts Stages.
Local Open Scope Q_scope.

(* Induction on a list of distributions. *)
Lemma stages_ind (P : list box -> Prop) : P [] ->
  (forall b later, is_distribution b -> distributions later -> distributions (b :: later) -> P later -> P (b :: later)) ->
  forall coming, distributions coming -> P coming.
Proof.
  intros Nil Cons. induction coming as [|b later IH]; intro D; [exact Nil|].
  destruct (distributions_cons _ _ D). auto.
Qed.

Ltac by_stages := refine (stages_ind _ _ _); [|intros b later B D All IH].

(* No rule beats OPT, and OPT does not beat the prophet. *)

Lemma stage_le_worth b tau rest x : is_distribution b -> rest <= x -> stage b tau rest <= worth b x.
Proof. intros B R. apply (expect_le b B). intros. cases; lra. Qed.

Lemma optimum_nonneg : forall coming, distributions coming -> 0 <= optimum coming.
Proof. by_stages; cbn [optimum]; [lra|]. now rewrite <- (worth_ge b B). Qed.

Lemma sta_le_optimum tau : forall coming, distributions coming -> sta coming tau <= optimum coming.
Proof. by_stages; [cbn; lra|now apply stage_le_worth]. Qed.

Lemma tva_le_optimum : forall coming, distributions coming -> forall g, tva coming g <= optimum coming.
Proof. by_stages; intro g; [cbn; lra|now apply stage_le_worth]. Qed.

Lemma tvd_le_optimum : forall coming, distributions coming -> forall g, tvd coming g <= optimum coming.
Proof.
  by_stages; intro g; [cbn; lra|]. cbn [tvd].
  destruct Qle_bool; [now apply stage_le_worth|now apply sta_le_optimum].
Qed.

Lemma optimum_le_prophet : forall coming, distributions coming -> optimum coming <= expected_max coming.
Proof.
  by_stages; [easy|]. pose proof (maximum_distribution _ D) as M.
  rewrite expected_max_cons. apply (expect_le b B). intros v _. apply Q.max_lub.
  - apply (expect_ge_const _ M). intros. apply Q.le_max_l.
  - rewrite IH, expected_max_eq. apply (expect_le _ M). intros. apply Q.le_max_r.
Qed.

(* LEMMA 2.1. *)

Definition excess (b : box) (tau : Q) : Q := expect b (fun v => Qmax (v - tau) 0).

Lemma excess_nonneg b tau : is_distribution b -> 0 <= excess b tau.
Proof. intro B. apply (expect_ge_const b B). intros. apply Q.le_max_r. Qed.

(* The paper's "revenue" and "utility" of one box. *)
Lemma stage_split b tau rest :
  stage b tau rest == expect b (at_least tau) * tau + excess b tau + expect b (below tau) * rest.
Proof. unfold excess. rewrite <- !expect_times, <- !expect_plus. apply expect_eq. intro. cases; lra. Qed.

Lemma below_maximum b later tau :
  expect (maximum (b :: later)) (below tau) == expect b (below tau) * expect (maximum later) (below tau).
Proof.
  rewrite maximum_cons, <- expect_times by (intros x y E; now rewrite E). apply expect_eq. intro v.
  rewrite Qmult_comm, <- expect_times. apply expect_eq. intro w.
  destruct (Q.max_spec v w) as [[L ->]|[L ->]]; cases; lra.
Qed.

Lemma excess_maximum b later tau : is_distribution b -> distributions later ->
  excess (maximum (b :: later)) tau <= excess b tau + excess (maximum later) tau.
Proof.
  intros B M%maximum_distribution. rewrite <- (expect_const b B (excess (maximum later) tau)).
  unfold excess. rewrite maximum_cons, <- expect_plus by (intros x y E; now rewrite E).
  apply (expect_le b B). intros v _. rewrite <- (expect_const _ M (Qmax (v - tau) 0)), <- expect_plus.
  apply (expect_le _ M). intros w _. destruct (Q.max_spec v w) as [[_ ->]|[_ ->]]; cases; lra.
Qed.

(* Whoever earns the later boxes' score after passing a box, earns the score of
   them all by using the threshold on that box. This one step serves all three lemmas. *)
Lemma score_step b later tau rest : distributions (b :: later) ->
  score (maximum later) tau <= rest -> score (maximum (b :: later)) tau <= stage b tau rest.
Proof.
  intros All. destruct (distributions_cons _ _ All) as [B D].
  pose proof (maximum_distribution _ D) as M. pose proof (maximum_distribution _ All) as M'.
  assert (Flip : forall c, is_distribution c -> expect c (at_least tau) == 1 - expect c (below tau))
    by (intros c C; rewrite (chance_below c C); ring).
  pose proof (chance_range b B tau) as P. pose proof (chance_range _ M tau) as R. revert P R.
  pose proof (excess_maximum b later tau B D) as Sum. pose proof (excess_nonneg b tau B) as Own.
  unfold score. rewrite stage_split, !Flip, below_maximum by assumption.
  fold (excess (maximum later) tau) (excess (maximum (b :: later)) tau).
  set (p := expect b (below tau)). set (q := expect (maximum later) (below tau)). intros P R Rest.
  assert (0 <= p * q <= 1) by nra.
  assert (p * q * excess (maximum (b :: later)) tau <= excess b tau + p * q * excess (maximum later) tau) by nra.
  nra.
Qed.

Lemma score_nil tau : score (maximum []) tau <= 0.
Proof. unfold score. rewrite !maximum_nil. cases; lra. Qed.

Theorem sta_ge_score tau : forall coming, distributions coming -> score (maximum coming) tau <= sta coming tau.
Proof. by_stages; [apply score_nil|now apply score_step]. Qed.

(* The score is an average of tau and of something at least E[max] - tau. *)
Lemma score_ge coming tau x : distributions coming ->
  x <= tau -> x <= expected_max coming - tau -> x <= score (maximum coming) tau.
Proof.
  intros M%maximum_distribution T E. unfold score. rewrite (chance_below _ M).
  assert (x <= expect (maximum coming) (fun v => Qmax (v - tau) 0)).
  { rewrite E, expected_max_eq. rewrite <- (expect_const _ M tau) at 1. rewrite <- expect_minus.
    apply (expect_le _ M). intros. apply Q.le_max_l. }
  pose proof (chance_range _ M tau). nra.
Qed.

(* TVD's single threshold earns the score of every threshold, so half of E[max]. *)
Lemma conservative coming tau : distributions coming ->
  score (maximum coming) tau <= sta coming (best_threshold coming).
Proof. intro D. rewrite <- (sta_ge_score _ _ D). now apply best_threshold_argmax. Qed.

Lemma conservative_half coming : distributions coming ->
  (1 # 2) * expected_max coming <= sta coming (best_threshold coming).
Proof. intro D. rewrite <- (conservative _ ((1 # 2) * expected_max coming) D). apply score_ge; [exact D|lra..]. Qed.

(* The prophet inequality, which the paper quotes. *)
Theorem prophet_inequality coming : distributions coming -> (1 # 2) * expected_max coming <= optimum coming.
Proof. intro D. rewrite (conservative_half _ D). now apply sta_le_optimum. Qed.

(* Claim 3.1: an underestimate stays one, and so does a strict overestimate. *)
Lemma estimate b later g : is_distribution b -> distributions later ->
  next_target b g <= optimum later <-> g <= optimum (b :: later).
Proof. intros B D. now apply next_target_le, optimum_nonneg. Qed.

(* LEMMAS 3.1 AND 4.1, for an underestimate. *)

Lemma under_step b g rest : is_distribution b -> next_target b g <= rest -> g <= stage b (next_target b g) rest.
Proof. intros B R. apply (Qle_trans _ _ _ (next_target_reaches b B g)), (expect_le b B). intros. cases; lra. Qed.

Theorem tva_under : forall coming, distributions coming -> forall g, g <= optimum coming -> g <= tva coming g.
Proof. by_stages; intros g G; [exact G|]. now apply under_step, IH, estimate. Qed.

Theorem tvd_under : forall coming, distributions coming -> forall g, g <= optimum coming -> g <= tvd coming g.
Proof.
  by_stages; intros g G; [exact G|]. apply (estimate b later g B D) in G. cbn [tvd].
  pose proof (optimum_le_prophet _ D). test (next_target b g) (expected_max later); [|lra].
  now apply under_step, IH.
Qed.

(* LEMMAS 3.1 AND 4.1, for an overestimate. The target stays between OPT_(t+1) and
   g0, where a lower threshold is better. So both rules earn the score of g0. *)

Lemma over_step b later g g0 (rest : Q -> Q) : distributions (b :: later) -> optimum (b :: later) < g <= g0 ->
  (forall g', rest g' <= optimum later) ->
  (forall g', optimum later < g' <= g0 -> score (maximum later) g0 <= rest g') ->
  score (maximum (b :: later)) g0 <= stage b (next_target b g) (rest (next_target b g)).
Proof.
  intros All G Upper Lower. destruct (distributions_cons _ _ All) as [B D].
  assert (G' : optimum later < next_target b g <= g0).
  { pose proof (estimate b later g B D). pose proof (optimum_nonneg _ All). pose proof (next_target_falls b B g). lra. }
  rewrite (score_step b later g0 _ All (Lower _ G')). specialize (Upper (next_target b g)).
  apply (expect_le b B). intros. cases; lra.
Qed.

Lemma tva_ge_score g0 : forall coming, distributions coming ->
  forall g, optimum coming < g <= g0 -> score (maximum coming) g0 <= tva coming g.
Proof. by_stages; intros g G; [apply score_nil|]. apply (over_step b later g g0 (tva later)); auto using tva_le_optimum. Qed.

Lemma tvd_ge_score g0 : forall coming, distributions coming ->
  forall g, optimum coming < g <= g0 -> score (maximum coming) g0 <= tvd coming g.
Proof.
  by_stages; intros g G; [apply score_nil|]. cbn [tvd]. destruct Qle_bool; [|now apply conservative].
  apply (over_step b later g g0 (tvd later)); auto using tvd_le_optimum.
Qed.

Lemma over_score coming g : distributions coming -> optimum coming < g ->
  expected_max coming - g <= score (maximum coming) g.
Proof. intros D G. pose proof (prophet_inequality _ D). apply score_ge; [exact D|lra..]. Qed.

Theorem tva_over coming g : distributions coming -> optimum coming < g -> expected_max coming - g <= tva coming g.
Proof. intros D G. rewrite (over_score _ _ D G). apply tva_ge_score; [exact D|lra]. Qed.

Theorem tvd_over coming g : distributions coming -> optimum coming < g -> expected_max coming - g <= tvd coming g.
Proof. intros D G. rewrite (over_score _ _ D G). apply tvd_ge_score; [exact D|lra]. Qed.

(* The bound g0/2 of Lemma 4.1. The paper's Claim 4.1 uses g_(s-1) <= E[max_(i>=s) v_i]
   at the stage s of the switch. For s > 1 that is the test that stage s-1 passed.
   For s = 1 it must be assumed. *)
Theorem tvd_half : forall coming, distributions coming ->
  forall g, g <= expected_max coming -> (1 # 2) * g <= tvd coming g.
Proof.
  by_stages; intros g G; [change (g <= 0) in G; cbn; lra|]. cbn [tvd].
  test (next_target b g) (expected_max later); [|rewrite <- (conservative_half _ All); lra].
  assert (Rest : (1 # 2) * next_target b g <= tvd later (next_target b g)) by now apply IH.
  apply Qle_trans with (worth b (next_target b g) * (1 # 2)); [pose proof (next_target_reaches b B g); lra|].
  unfold worth. rewrite <- expect_times. apply (expect_le b B). intros. cases; lra.
Qed.

End Lemmas.
