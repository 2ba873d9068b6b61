(* The checker is sound: whatever it accepts meets the specification. *)

Module Sound.
Import ListNotations Spec Optimum Uint63 Fixed Verdict Mixes Checker.
Local Open Scope Q_scope.

(* Unfolding these on unknown data takes exponential time, and no proof needs it. *)
Local Strategy 100 [read run].

Lemma lookup_tabulate scale boxes : forall first k i, (Pos.to_nat k = Pos.to_nat first + i)%nat ->
  lookup [] k (tabulate scale first boxes) = fixed_box scale (nth i boxes []).
Proof.
  induction boxes as [|b later IH]; intros first k i H; cbn [tabulate].
  - rewrite lookup_empty. now destruct i.
  - rewrite lookup_add. destruct Pos.eq_dec, i; try lia; [reflexivity|]. apply IH. lia.
Qed.

Section Instance.
Variables (boxes : list box) (scale : Q).
Hypothesis distributions : forall b, In b boxes -> is_distribution b.
Hypothesis scale_positive : 0 < scale.
Hypothesis ranges : forallb (in_range scale) boxes = true.

Definition rounds (b : box) : Prop :=
  Forall (fun '(v, p) => 0 <= v /\ 0 <= p /\ near (of_Q (scale * p * v)) (scale * p * v) /\ near (of_Q p) p) b.

Lemma box_rounds i : rounds (nth i boxes []).
Proof.
  destruct (nth_in_or_default i boxes []) as [B| ->]; [|constructor].
  apply Forall_forall. intros [v p] H. destruct (proj1 (distributions _ B) v p H).
  pose proof (proj1 (forallb_forall _ _) (proj1 (forallb_forall _ _) ranges _ B) _ H) as R.
  cbn in R. rewrite andb_true_iff, !Qle_bool_iff in R. assert (0 <= scale * p) by nra.
  do 2 (split; [assumption|]). split; apply of_Q_near; nra.
Qed.

(* The best reply. *)

Lemma worth_up_sound b wait mass (stop later : Q -> Q) :
  rounds b -> mass <= 1 -> (forall v, 0 <= stop v <= 1) -> (forall v, above wait (scale * later v)) ->
  above (worth_up (fixed_box scale b) wait) (scale * sum b (fun v => stop v * v * mass + (1 - stop v) * later v)).
Proof.
  intros R Mass Stop Later. induction R as [|[v p] b (V & P & Gain & Prob) _ IH]; cbn [fixed_box map worth_up sum].
  - right. rewrite real_0. lra.
  - eapply above_le.
    + apply add_above; [|exact IH].
      apply (larger_above _ _ _ _ (stop v) (near_above _ _ Gain) (times_above _ _ _ _ Prob (Later v)) (Stop v)).
    + assert (0 <= stop v * (scale * p * v)) by (repeat apply Qmult_le_0_compat; try lra; apply Stop). nra.
Qed.

Definition replies (x : int) (m : mix) : Prop :=
  forall stop seen, is_algorithm stop -> above x (scale * sum m (reward boxes stop seen)).

Lemma replies_extend c p i x m : near c p -> sum m (fun _ => 1) <= 1 -> replies x m ->
  replies (times_up c (worth_up (fixed_box scale (nth i boxes [])) x)) (extend p i m).
Proof.
  intros C Mass Later stop seen A. set (now v := seen ++ [(i, v)]).
  pose proof (worth_up_sound _ x _ (fun v => stop (now v)) (fun v => sum m (reward boxes stop (now v)))
    (box_rounds i) Mass (fun v => A (now v)) (fun v => Later stop (now v) A)) as Worth.
  apply (above_le _ _ _ (times_above _ _ _ _ C Worth)). cbn beta.
  rewrite sum_extend. cbn [reward]. change expect with (@sum Q). rewrite sum_swap.
  erewrite (sum_eq (nth i boxes [])); [apply Qle_lteq; right; rewrite !Qmult_assoc, (Qmult_comm p); reflexivity|].
  intro v. cbn beta. rewrite <- sum_linear. apply sum_eq. intro. unfold now. ring.
Qed.

(* The expected optimum. *)

Definition fits (g : group) (m : mix) : Prop :=
  weighs (fun _ => True) m /\ real (fst g) <= sum m (fun _ => 1) /\ real (snd g) <= scale * sum m (backward boxes).

Lemma worth_down_sound b mass total m : rounds b -> fits (mass, total) m ->
  real (worth_down (fixed_box scale b) mass total) <= scale * sum b (fun v => sum m (fun order => Qmax v (backward boxes order))).
Proof.
  intros R (W & Mass & Total). induction R as [|[v p] b (V & P & [Gain _] & [Prob _]) _ IH]; cbn [fixed_box map worth_down sum].
  - rewrite real_0. lra.
  - rewrite Qmult_plus_distr_r. apply add_below; [|exact IH]. assert (0 <= scale * p) by nra.
    pose proof (sum_le _ m _ _ W (fun order _ => Q.le_max_l v (backward boxes order))) as Take.
    pose proof (sum_le _ m (backward boxes) _ W (fun order _ => Q.le_max_r v (backward boxes order))) as Wait.
    rewrite sum_const in Take. apply larger_below.
    + apply (Qle_trans _ _ _ (times_below _ _ _ _ Gain Mass)). nra.
    + apply (Qle_trans _ _ _ (times_below _ _ _ _ Prob Total)). nra.
Qed.

Lemma fits_extend c p i mass total m : real c <= p -> fits (mass, total) m ->
  fits (times c mass, times c (worth_down (fixed_box scale (nth i boxes [])) mass total)) (extend p i m).
Proof.
  intros C F. pose proof (worth_down_sound _ _ _ _ (box_rounds i) F) as Total. destruct F as (W & Mass & _).
  split; [destruct (real_range c); apply (weighs_extend (fun _ => True)); auto; lra|].
  rewrite !sum_extend. split; [now apply times_below|].
  apply (Qle_trans _ _ _ (times_below _ _ _ _ C Total)). cbn [backward]. rewrite sum_swap. lra.
Qed.

Lemma fits_nothing : fits (0, 0)%uint63 [].
Proof. split; [constructor|]. cbn [fst snd sum]. rewrite real_0. lra. Qed.

Lemma fits_add g h m n : fits g m -> fits h n -> fits (fst g + fst h, snd g + snd h)%uint63 (m ++ n).
Proof.
  intros (? & ? & ?) (? & ? & ?). split; [now apply Forall_app|].
  rewrite !sum_app, Qmult_plus_distr_r. split; now apply add_below.
Qed.

(* The groups share out the orders of a mix. *)
Fixpoint covers (groups : list group) (m : mix) : Prop :=
  match groups with
  | [] => m = []
  | g :: others => exists n rest, Permutation m (n ++ rest) /\ fits g n /\ covers others rest
  end.

Lemma covers_padded groups m : covers groups m -> covers (hd (0, 0)%uint63 groups :: tl groups) m.
Proof. destruct groups; [|auto]. intros ->. exists [], []. auto using fits_nothing. now split; [|split; [apply fits_nothing|]]. Qed.

Lemma covers_perm groups m n : Permutation n m -> covers groups m -> covers groups n.
Proof.
  destruct groups; cbn; intro P.
  - intros ->. now apply Permutation_nil.
  - intros (a & rest & ? & ?). exists a, rest. now rewrite P.
Qed.

Lemma covers_join g n k : fits g n -> forall groups m, covers groups m -> covers (join k g groups) (n ++ m).
Proof.
  intro G. induction k as [|k IH]; intros groups m C; destruct (covers_padded _ _ C) as (a & rest & P & F & Rest).
  - exists (n ++ a), rest. split; [now rewrite P, app_assoc|]. auto using fits_add.
  - exists a, (n ++ rest). split; [rewrite P; apply Permutation_app_swap_app|]. auto.
Qed.

Lemma covers_pour c p i groups m : real c <= p -> covers groups m -> forall from into n, covers from n ->
  covers (pour c (fixed_box scale (nth i boxes [])) from into groups) (extend p i n ++ m).
Proof.
  intros C G. induction from as [|[mass total] from IH]; intros into n; [now intros ->|].
  intros (a & rest & P & F & Rest). cbn [pour].
  apply covers_perm with (extend p i a ++ extend p i rest ++ m).
  - unfold extend. now rewrite P, map_app, app_assoc.
  - apply covers_join; auto using fits_extend.
Qed.

Lemma covers_total groups : forall m, covers groups m ->
  real (fold_right (fun g t => snd g + t)%uint63 0%uint63 groups) <= scale * sum m (backward boxes).
Proof.
  induction groups as [|g others IH]; intro m; cbn [covers fold_right].
  - intros ->. rewrite real_0. cbn. lra.
  - intros (n & rest & P & (_ & _ & F) & Rest).
    rewrite (sum_perm _ _ _ P), sum_app, Qmult_plus_distr_r. apply add_below; auto.
Qed.

(* The invariant: a state describes some mix of orders of its boxes. *)
Definition describes (share : Q) (s : state) : Prop := exists m : mix,
  weighs (arranges (coming s)) m /\ sum m (fun _ => 1) <= share /\ replies (reply s) m /\ covers (groups s) m.

Definition valid (table : Table.t state) : Prop := forall k, describes 1 (lookup finished k table).

Lemma describes_nothing set share : 0 <= share -> describes share (State set 0 []).
Proof. exists []. repeat split; [constructor|assumption|]. right. cbn [reply sum]. rewrite real_0. lra. Qed.

Lemma valid_empty : valid (Table.empty _).
Proof.
  intro k. rewrite lookup_empty. exists [([], 1)]. split; [|split; [easy|split]].
  - repeat constructor; easy.
  - right. cbn [finished reply sum reward]. rewrite real_0. lra.
  - exists [([], 1)], []. repeat split; try easy; [now repeat constructor|].
    cbn [snd sum backward]. rewrite real_0. lra.
Qed.

Let fixed := tabulate scale 1 boxes.

Lemma gather_sound table : valid table -> forall moves share s, (to_Z share <= to_Z certain)%Z ->
  gather fixed table moves share = Accepted s -> describes (chance share) s.
Proof.
  intros V ms. induction ms as [|[k w next into] others IH]; intros share s Share H; [discriminate|].
  cbn [gather] in H. destruct (V next) as (n & Orders & Mass & Reply & Groups).
  set (after := lookup finished next table) in *. set (here := Boxes.add k (coming after)) in *.
  passed H New. passed H Weight. passed H Others. injection H as <-. rename x into t.
  assert (W : (0 < to_Z w <= to_Z share)%Z) by (clear - Weight; lia).
  assert (T : Boxes.Equal here (coming t) /\ describes (chance (share - w)) t).
  { destruct others.
    - passed Others Last. injection Others as <-. split; [now intro|]. apply describes_nothing. integers. clear. lia.
    - passed Others Rest. passed Others Same. injection Others as <-.
      split; [now apply Boxes.equal_spec|]. apply IH; [clear - W Share; lia|exact Rest]. }
  destruct T as (Same & m & Orders' & Mass' & Reply' & Groups').
  assert (C : near (of_weight w) (chance w)) by (apply of_weight_near; clear - W Share; lia).
  assert (0 <= chance w) by (destruct C, (real_range (of_weight w)); lra).
  set (i := Nat.pred (Pos.to_nat k)). assert (K : k = Pos.of_succ_nat i) by (clear; lia). clearbody i.
  unfold fixed. rewrite (lookup_tabulate _ _ _ k i) by (clear - K; lia).
  exists (extend (chance w) i n ++ m). cbn [coming reply groups]. repeat split.
  - apply Forall_app. split.
    + apply (weighs_extend (arranges (coming after))); auto. subst here k. intro. now apply arranges_add, negb_true_iff.
    + revert Orders'. apply Forall_impl. intros a [[N I] ?]. split; [split|]; auto. intro. now rewrite I, (Same _).
  - rewrite sum_app, sum_extend, (chance_split w share) by apply W. nra.
  - intros stop seen A. eapply above_le.
    + apply add_above; [apply (replies_extend _ _ i _ _ C Mass Reply stop seen A)|apply (Reply' stop seen A)].
    + rewrite sum_app. lra.
  - apply covers_pour; auto. apply C.
Qed.

Lemma run_sound nodes : forall table final, valid table -> run fixed table nodes = Accepted final -> valid final.
Proof.
  induction nodes as [|[slot moves] later IH]; intros table final V H; cbn [run] in H; [now injection H as <-|].
  passed H G. revert H. apply IH. intro k. rewrite lookup_add. destruct Pos.eq_dec; [|apply V].
  destruct (gather_sound _ V _ _ _ (Z.le_refl _) G) as (m & H). exists m.
  now setoid_replace (chance certain) with 1 in H by reflexivity.
Qed.

Lemma run_parts_sound parts : forall table final, valid table -> run_parts fixed table parts = Accepted final -> valid final.
Proof.
  induction parts as [|part later IH]; intros table final V H; cbn [run_parts] in H; [now injection H as <-|].
  passed H R. eauto using run_sound.
Qed.

End Instance.

Theorem sound boxes bound scale parts start :
  check boxes bound scale parts start = Accepted tt -> ratio_at_most boxes bound.
Proof.
  unfold check. intro H. passed H Dist. passed H Scale. passed H Run. passed H All. passed H Finite. passed H Less.
  apply andb_true_iff in Scale as [Scale%not_le Ranges]. apply not_le in Less. apply Boxes.equal_spec in All.
  assert (D : forall b, In b boxes -> is_distribution b).
  { intros b B. apply distribution_sound. revert b B. now apply forallb_forall. }
  split; [exact D|]. intros stop A.
  apply (run_parts_sound _ _ D Scale Ranges _ _ _ (valid_empty _ _)) in Run.
  destruct (Run start) as (m & Orders & _ & Reply & Opt%covers_total).
  destruct (Reply stop [] A) as [Infinite|Alg]; [now rewrite Infinite in Finite|].
  set (s := lookup finished start x) in *. set (opt := fold_right _ _ _) in *.
  assert (0 < bound) by (destruct (real_range opt), (real_range (reply s)); nra).
  destruct (some_below _ m (reward boxes stop []) (fun order => bound * backward boxes order) Orders) as (order & Arranged & Loses).
  { rewrite (sum_eq m (fun order => bound * _) (fun order => bound * backward boxes order + 0 * 0)), sum_linear by (intro; ring).
    apply (Qmult_lt_l _ _ _ Scale). nra. }
  exists order, (backward boxes order). split; [|split; [now apply backward_is_OPT|]].
  - exact (arranges_all _ _ _ All Arranged).
  - pose proof (reward_nonneg _ D stop order A []). unfold ALG. nra.
Qed.

End Sound.
