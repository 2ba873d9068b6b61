(* On one order, the reward of each of the paper's algorithms is the recursion
   that the paper's proofs use: STA_t, TVA_t, TVD_t and OPT_t. Here "coming" is the
   list of the boxes from stage t on, and g is the target g_(t-1). *)

Module Stages.
Import ListNotations Spec Rules Expect RuleFacts.
Local Open Scope Q_scope.

(* Take the value if it is at least tau, and else go on and earn "rest". *)
Definition stage (b : box) (tau rest : Q) : Q :=
  expect b (fun v => at_least tau v * v + below tau v * rest).

Fixpoint sta (coming : list box) (tau : Q) : Q :=
  match coming with [] => 0 | b :: later => stage b tau (sta later tau) end.

Fixpoint tva (coming : list box) (g : Q) : Q :=
  match coming with
  | [] => 0
  | b :: later => let g' := next_target b g in stage b g' (tva later g')
  end.

Fixpoint tvd (coming : list box) (g : Q) : Q :=
  match coming with
  | [] => 0
  | b :: later =>
      let g' := next_target b g in
      if Qle_bool g' (expected_max later) then stage b g' (tvd later g')
      else sta coming (best_threshold coming)
  end.

Fixpoint optimum (coming : list box) : Q :=
  match coming with [] => 0 | b :: later => worth b (optimum later) end.

(* The boxes in the order of their arrival. *)
Definition arrange (boxes : list box) (order : list nat) : list box := map (fun i => nth i boxes []) order.

Lemma arrange_perm boxes order : is_order boxes order -> Permutation (arrange boxes order) boxes.
Proof.
  intro O. unfold arrange. rewrite (Permutation_map _ O). clear O.
  induction boxes as [|b boxes IH]; cbn; constructor. now rewrite <- seq_shift, map_map.
Qed.

Lemma arrange_distributions boxes order :
  distributions boxes -> is_order boxes order -> distributions (arrange boxes order).
Proof. intros D O b I. apply D. now rewrite <- (arrange_perm _ _ O). Qed.

Theorem OPT_stages boxes order opt :
  distributions boxes -> is_OPT boxes order opt -> opt == optimum (arrange boxes order).
Proof.
  intros D ->%(Optimum.OPT_is_backward boxes D). induction order as [|i later IH]; [reflexivity|].
  apply expect_eq. intro. now rewrite IH.
Qed.

Lemma STA_is_algorithm tau : is_algorithm (STA tau).
Proof. intro. unfold STA. cases; lra. Qed.

Lemma TVA_is_algorithm boxes g : is_algorithm (TVA boxes g).
Proof. intro. apply STA_is_algorithm. Qed.

Lemma TVD_is_algorithm boxes g : is_algorithm (TVD boxes g).
Proof. intro. apply STA_is_algorithm. Qed.

Lemma reward_stage boxes stop seen i later tau rest :
  (forall v, stop (seen ++ [(i, v)]) = STA tau (seen ++ [(i, v)])) ->
  (forall v, reward boxes stop (seen ++ [(i, v)]) later == rest) ->
  reward boxes stop seen (i :: later) == stage (nth i boxes []) tau rest.
Proof. intros S R. apply expect_eq. intro v. cbv zeta. rewrite S, R. unfold STA. now rewrite last_last. Qed.

Theorem STA_stages boxes tau order : ALG boxes (STA tau) order == sta (arrange boxes order) tau.
Proof.
  unfold ALG. generalize (@nil (nat * Q)).
  induction order as [|i later IH]; intro seen; [reflexivity|]. now apply reward_stage.
Qed.

Theorem TVA_stages boxes g0 order : ALG boxes (TVA boxes g0) order == tva (arrange boxes order) g0.
Proof.
  enough (H : forall seen, reward boxes (TVA boxes g0) seen order ==
    tva (arrange boxes order) (fold_left (fun g i => next_target (nth i boxes []) g) (map fst seen) g0)) by apply H.
  induction order as [|i later IH]; intro seen; [reflexivity|].
  apply reward_stage; intro v; [unfold TVA|rewrite IH]; now rewrite map_app, fold_left_app.
Qed.

Definition tvd_from (coming : list box) (m : mode) : Q :=
  match m with Target g => tvd coming g | Threshold tau => sta coming tau end.

Lemma tvd_from_cons b later m :
  tvd_from (b :: later) m = stage b (level (next_mode b later m)) (tvd_from later (next_mode b later m)).
Proof. destruct m; cbn [tvd_from tvd next_mode]; [destruct Qle_bool|]; reflexivity. Qed.

(* TVD's decisions depend on which boxes are unseen, and not on their order. *)
Lemma next_mode_perm b later others m : distributions (b :: later) -> Permutation later others ->
  next_mode b later m = next_mode b others m.
Proof.
  intros D P. unfold next_mode.
  now rewrite (expected_max_perm _ _ P), (best_threshold_perm _ _ D (perm_skip b P)).
Qed.

Lemma strike_perm i later unseen : NoDup (i :: later) -> Permutation (i :: later) unseen ->
  Permutation later (remove Nat.eq_dec i unseen).
Proof.
  intros N P. assert (I : In i unseen) by (rewrite <- P; now left).
  apply in_split in I as (l & r & ->). apply Permutation_cons_app_inv in P.
  rewrite remove_app, remove_cons, <- remove_app, notin_remove; [exact P|].
  rewrite <- P. now inversion N.
Qed.

Theorem TVD_stages boxes g0 order : distributions boxes -> is_order boxes order ->
  ALG boxes (TVD boxes g0) order == tvd (arrange boxes order) g0.
Proof.
  intros D O.
  enough (H : forall seen unseen m, distributions (arrange boxes order) -> NoDup order -> Permutation order unseen ->
    (forall next, mode_after boxes (seq 0 (length boxes)) (map fst seen ++ next) (Target g0) = mode_after boxes unseen next m) ->
    reward boxes (TVD boxes g0) seen order == tvd_from (arrange boxes order) m).
  { apply (H [] (seq 0 (length boxes)) (Target g0)); auto using arrange_distributions.
    apply (Permutation_NoDup (Permutation_sym O)), seq_NoDup. }
  clear D O. induction order as [|i later IH]; intros seen unseen m D N P Mode; [now destruct m|].
  apply (strike_perm _ _ _ N) in P. cbn [arrange map] in *.
  rewrite tvd_from_cons, (next_mode_perm _ _ _ m D (Permutation_map _ P)). apply reward_stage; intro v.
  - unfold TVD. now rewrite map_app, Mode.
  - apply (IH _ (remove Nat.eq_dec i unseen)); [apply (distributions_cons _ _ D)|now inversion N|exact P|].
    intro next. now rewrite map_app, <- app_assoc, Mode.
Qed.

End Stages.
