(* The checker of the module Sweep is sound: whatever it accepts meets the statement in Targets. *)

Module SweepSound.
Import ListNotations Uint63 Spec Rules Expect RuleFacts Stages Fixed Verdict Mixes.
Import Span Exact Outcomes Steps Unseen UnseenSound Sweep.
Local Open Scope Q_scope.

(* Unfolding these on unknown data takes exponential time, and no proof needs it. *)
Local Strategy 100 [read Packed.unpack guess].

Definition rule (c : class) : list box -> Q -> algorithm :=
  match c with STA => fun _ => Rules.STA | TVA => Rules.TVA | TVD => Rules.TVD end.

Definition earns (c : class) : list box -> Q -> Q := match c with STA => sta | TVA => tva | TVD => tvd end.

Lemma rule_earns c boxes g order : distributions boxes -> is_order boxes order ->
  ALG boxes (rule c boxes g) order == earns c (arrange boxes order) g.
Proof. destruct c; intros; [apply STA_stages|apply TVA_stages|now apply TVD_stages]. Qed.

Lemma rule_is_algorithm c boxes g : is_algorithm (rule c boxes g).
Proof. destruct c; [apply STA_is_algorithm|apply TVA_is_algorithm|apply TVD_is_algorithm]. Qed.

Lemma expect_less b f c : is_distribution b -> (forall v, 0 <= v -> f v < c) -> expect b f < c.
Proof.
  intros B L. pose proof (support_inhabited b B). pose proof (support_nonneg b B) as N.
  assert (exists v, In v (support b)) as [v I] by (destruct (support b); [easy|cbn; eauto]).
  assert (P : 0 < expect b (fun v => Qmax (c - f v) 0)).
  { apply (expect_positive b B _ v); [intro|exact I|specialize (L v (N v I))]; cases; lra. }
  rewrite (expect_eq_support b B _ (fun v => c - f v)), expect_minus, (expect_const b B) in P; [lra|].
  intros w W%N%L. cases; lra.
Qed.

Section Tree.
Variables (scale : Q) (box_at : positive -> item).
Hypothesis S : 0 < scale.
Hypothesis items : forall k, sound_item scale (box_at k).

(* The paths of a tree, as lists of boxes, and the expectation of f over a random one. *)

Fixpoint path (t : tree) (bs : list box) : Prop :=
  match t with
  | Done => bs = []
  | Show k t => exists later, bs = source (box_at k) :: later /\ path t later
  | Either _ a b => path a bs \/ path b bs
  end.

Fixpoint over (t : tree) (f : list box -> Q) : Q :=
  match t with
  | Done => f []
  | Show k t => over t (fun later => f (source (box_at k) :: later))
  | Either w a b => real w * over a f + (1 - real w) * over b f
  end.

Lemma over_eq t : forall f g, (forall bs, path t bs -> f bs == g bs) -> over t f == over t g.
Proof.
  induction t as [|k t IH|w a IHa b IHb]; cbn [path over]; intros f g H; [auto|apply IH; eauto|].
  now rewrite (IHa f g), (IHb f g) by auto.
Qed.

Lemma over_const t c : over t (fun _ => c) == c.
Proof. induction t as [|k t IH|w a IHa b IHb]; cbn [over]; lra || (rewrite IHa, IHb; ring). Qed.

Lemma over_linear t c : forall f g, over t (fun bs => c * f bs + g bs) == c * over t f + over t g.
Proof. induction t as [|k t IH|w a IHa b IHb]; intros; cbn [over]; [|rewrite IH|rewrite IHa, IHb]; ring. Qed.

Lemma over_expect t b f : over t (fun bs => expect b (fun v => f v bs)) == expect b (fun v => over t (f v)).
Proof. induction b as [|[v p] b IH]; cbn [expect]; [apply over_const|now rewrite over_linear, IH]. Qed.

Lemma over_stage t b x f : over t (fun bs => stage b x (f bs)) == stage b x (over t f).
Proof.
  unfold stage. rewrite over_expect. apply expect_eq. intro v.
  rewrite (over_eq t _ (fun bs => below x v * f bs + at_least x v * v)), over_linear, over_const by (intros; ring). ring.
Qed.

(* What holds on average holds for some path. *)
Lemma over_less t : forall f g, over t f < over t g -> exists bs, path t bs /\ f bs < g bs.
Proof.
  induction t as [|k t IH|w a IHa b IHb]; cbn [path over]; intros f g L; [eauto|destruct (IH _ _ L) as (? & ? & ?); eauto|].
  destruct (Qlt_le_dec (over a f) (over a g)) as [(? & ? & ?)%IHa|]; [eauto|].
  destruct (Qlt_le_dec (over b f) (over b g)) as [(? & ? & ?)%IHb|]; [eauto|]. destruct (real_range w). nra.
Qed.

Definition box_number (i : nat) : box := source (box_at (Pos.of_succ_nat i)).

Lemma shown_sound t : forall set, shown t = Accepted set ->
  forall bs, path t bs -> exists order, arranges set order /\ bs = map box_number order.
Proof.
  induction t as [|k t IH|w a IHa b IHb]; cbn [shown path]; intros set H bs.
  - injection H as <-. intros ->. exists []. repeat split; [constructor|easy..].
  - passed H Rest. passed H New. injection H as <-. intros (later & -> & (order & A & ->)%(IH _ eq_refl)).
    assert (exists i, k = Pos.of_succ_nat i) as [i ->] by (exists (Nat.pred (Pos.to_nat k)); clear; lia).
    exists (i :: order). split; [now apply arranges_add; [apply negb_true_iff|]|reflexivity].
  - passed H A. passed H B. passed H Same. injection H as <-. apply Boxes.equal_spec in Same.
    intros [P|(order & [N I] & ->)%(IHb _ eq_refl)]; [now apply IHa|].
    exists order. split; [split; [exact N|]|reflexivity]. intro. now rewrite I, (Same _).
Qed.

(* All paths have the same boxes. *)
Definition uniform (t : tree) : Prop := forall a b, path t a -> path t b -> Permutation a b.

Lemma shown_uniform t set : shown t = Accepted set -> uniform t.
Proof.
  intros H a b (x & [X I] & ->)%(shown_sound _ _ H) (y & [Y J] & ->)%(shown_sound _ _ H).
  apply Permutation_map, NoDup_Permutation; auto. intro. now rewrite I, J.
Qed.

Lemma path_distributions t : forall bs, path t bs -> distributions bs.
Proof.
  induction t as [|k t IH|w a IHa b IHb]; cbn [path]; intro bs; [now intros ->| |intros []; auto].
  intros (later & -> & D%IH) b [<-|I]; [apply items|auto].
Qed.

Lemma chances w : within (around (real w)) (real w) /\ within (around (1 - real w)) (1 - real w).
Proof. destruct (real_range w). split; apply within_around; lra. Qed.

Lemma average_sound w s t a b : within s (scale * a) -> within t (scale * b) ->
  within (average w s t) (scale * (real w * a + (1 - real w) * b)).
Proof.
  intros A B. destruct (chances w) as [P Q].
  apply (within_eq _ _ _ (within_plus _ _ _ _ (within_product _ _ _ _ P A) (within_product _ _ _ _ Q B))). ring.
Qed.

(* The expected optimum. *)

Definition lists (l : list (span * span)) (d : box) : Prop :=
  Forall2 (fun a b => within (fst a) (snd b) /\ within (snd a) (scale * fst b)) l d.

Lemma lists_map l d (change : span * span -> span * span) (h : Q -> Q) c : lists l d ->
  (forall s t v p, within s p -> within t (scale * v) -> lists [change (s, t)] [(h v, c * p)]) ->
  exists e, lists (map change l) e /\ forall f, expect e f == c * expect d (fun v => f (h v)).
Proof.
  intros L H. induction L as [|[s t] [v p] l d [P V] _ (e & E & F)]; [exists []; split; [constructor|intro; cbn; ring]|].
  exists ((h v, c * p) :: e). split; [exact (Forall2_app (H _ _ _ _ P V) E)|]. intro f. cbn [expect]. rewrite F. ring.
Qed.

Lemma optima_sound t : exists d, lists (optima box_at t) d /\ forall f, expect d f == over t (fun bs => f (optimum bs)).
Proof.
  induction t as [|k t (d & L & F)|w a (da & La & Fa) b (db & Lb & Fb)]; cbn [optima over optimum].
  - exists [(0, 1)]. split; [|intro; cbn; ring].
    constructor; [split; [now apply within_around|apply within_zero; cbn; ring]|constructor].
  - destruct (lists_map _ _ (fun '(p, opt) => (p, worth_span (box_at k) opt)) (worth (source (box_at k))) 1 L) as (e & E & G).
    + intros ? ? ? ? P V. constructor; [|constructor]. cbn [fst snd]. rewrite Qmult_1_l. split; [exact P|now apply (worth_span_sound S)].
    + exists e. split; [exact E|]. intro. rewrite G, F. ring.
  - assert (Thin : forall l d s c, lists l d -> within s c ->
      exists e, lists (map (fun '(p, opt) => (product s p, opt)) l) e /\ forall f, expect e f == c * expect d (fun v => f v)).
    { intros l d s c L C. apply (lists_map _ _ _ _ _ L). intros. constructor; [|constructor]. split; [now apply within_product|assumption]. }
    destruct (chances w) as [(ea & Ea & Ga)%(Thin _ _ _ _ La) (eb & Eb & Gb)%(Thin _ _ _ _ Lb)].
    exists (ea ++ eb). split; [now apply Forall2_app|]. intro. now rewrite expect_app, Ga, Gb, Fa, Fb.
Qed.

Lemma mean_optimum_sound t : within (mean_optimum box_at t) (scale * over t optimum).
Proof.
  destruct (optima_sound t) as (d & L & F). rewrite <- (F (fun v => v)). clear F. unfold mean_optimum.
  induction L as [|[s o] [v p] l d [P V] _ IH]; cbn [fold_right expect fst snd] in *; [apply within_zero; ring|].
  apply (within_eq _ _ _ (within_plus _ _ _ _ (within_product _ _ _ _ P V) IH)). ring.
Qed.

(* The targets for which a pass is right. *)

Definition from (bottom : int) (g : Q) : Prop := 2 * real bottom <= scale * g.

Lemma from_nonneg bottom g : from bottom g -> 0 <= g.
Proof. unfold from. destruct (real_range bottom). nra. Qed.

Lemma from_zero g : 0 <= g -> from 0%uint63 g.
Proof. unfold from. rewrite real_0. nra. Qed.

Lemma below_bottom s x bottom g : within s (scale * x) -> before s (point bottom) = true -> from bottom g -> x < g.
Proof. unfold from. intros X L%(before_less _ _ _ _ X (within_point bottom)) G. nra. Qed.

Lemma bottom_after_sound (falls : bool) b bottom g : sound_item scale b -> from bottom g ->
  let x := if falls then next_target (source b) g else g in
  value (least b) < x -> from (bottom_after falls b bottom) x.
Proof.
  intros B G x L. unfold bottom_after, larger. generalize (guess (outcomes b) 0 bottom). intro y.
  destruct (_ <? _)%uint63; [destruct (above_least _ B) as [V%within_low _]; unfold from; nra|].
  destruct falls; [|exact G]. destruct before eqn:Less; [|apply from_zero, next_target_nonneg, B].
  set (z := 2 * real y / scale). assert (Z : 2 * real y == scale * z) by (unfold z; field; lra).
  pose proof (worth_span_sound S b _ z B (within_eq _ _ _ (within_point y) Z)) as W.
  pose proof (below_bottom _ _ _ _ W Less G). destruct (real_range y).
  pose proof (next_target_le _ (is_box _ _ B) g z ltac:(nra)) as Next. fold x in Next.
  assert (z <= x) by lra. unfold from. nra.
Qed.

Lemma prune_sound bottom f : edged scale f ->
  edged scale (prune bottom f) /\ forall g, from bottom g -> height (prune bottom f) g = height f g.
Proof.
  intro F. destruct (drop_sound (fun e => before (size e) (point bottom)) f F) as [E H]. split; [exact E|].
  intros g G. apply H. intros e V L. exact (below_bottom _ _ _ _ V L G).
Qed.

(* A stage of TVA, or of TVD before it switches. *)
Lemma falling_sound b final after : sound_item scale b -> edged scale after ->
  edged scale (meet (worth_of b) final b after) /\ forall g w, 0 <= g -> let x := next_target (source b) g in
    (forall v, valid scale v -> final v = true -> x <= value v) ->
    (value (least b) < x -> within (height after x) (scale * w)) ->
    within (height (meet (worth_of b) final b after) g) (scale * stage (source b) x w).
Proof.
  intros B A. pose proof (fun e => worth_of_sound S b e B) as Worth. pose proof (is_box _ _ B) as D.
  split; [apply meet_edged; [apply Worth|exact B|exact A]|]. intros g w G x Final. apply (meet_sound S); [|exact Final|exact B|exact A|].
  - intros e E. rewrite (proj2 (Worth e E)). apply (next_target_le _ D), (valid_nonneg S _ E).
  - intro Beyond. apply Qle_antisym; [now apply next_target_falls|].
    rewrite <- (worth_beyond _ x D); [now apply next_target_reaches|]. intros v p I%Beyond. lra.
Qed.

Lemma plain_sound (falls : bool) t : forall bottom, edged scale (plain box_at falls bottom t) /\ forall g, from bottom g ->
  within (height (plain box_at falls bottom t) g) (scale * over t (fun bs => (if falls then tva else sta) bs g)).
Proof.
  induction t as [|k t IH|w a IHa b IHb]; intro bottom; cbn [plain over].
  - split; [exact I|]. intros. apply within_zero. destruct falls; cbn; ring.
  - destruct (IH (bottom_after falls (box_at k) bottom)) as [A After]. pose proof (items k) as B.
    set (f := meet _ _ _ _). assert (F : edged scale f).
    { destruct falls; [now apply falling_sound|now apply meet_edged]. }
    destruct (prune_sound bottom f F) as [P Same]. split; [exact P|]. intros g G. rewrite (Same g G).
    pose proof (fun L => After _ (bottom_after_sound falls _ _ _ B G L)) as W.
    destruct falls; cbn [tva sta]; rewrite over_stage.
    + apply falling_sound; [exact B|exact A|exact (from_nonneg _ _ G)|discriminate|exact W].
    + apply (meet_sound S); [reflexivity|discriminate|exact B|exact A|reflexivity|exact W].
  - destruct (IHa bottom) as [A Ha], (IHb bottom) as [B Hb], (combine_sound S (average w) _ _ A B) as [C H].
    split; [exact C|]. intros g G. rewrite H. apply average_sound; auto.
Qed.

Lemma settle_sound tau x t : valid scale tau -> value tau == x ->
  within (settle box_at tau t) (scale * over t (fun bs => sta bs x)).
Proof.
  intros V X. induction t as [|k t IH|w a IHa b IHb]; cbn [settle over sta]; [apply within_zero; ring| |now apply average_sound].
  pose proof (is_model _ _ (items k)) as M. destruct (totals _ _ _ _ M (indicates_at_least S _ V)) as (_ & Taken & _).
  destruct (totals _ _ _ _ M (indicates_below S _ V)) as (Passed & _ & Empty).
  rewrite over_stage. unfold stage. erewrite expect_eq by (intro; rewrite <- X at 1 2; reflexivity).
  rewrite expect_plus, expect_times, Qmult_plus_distr_r. apply (within_plus _ _ _ _ Taken). destruct (those (fun v => lt v tau)).
  - apply within_zero. rewrite Empty by reflexivity. ring.
  - apply (within_eq _ _ _ (within_product _ _ _ _ Passed IH)). ring.
Qed.

(* If TVD switches at the first box of each path, it earns what "settle" says. *)
Lemma switch_sound t u g : uniform t -> sound_unseen (scale := scale) u -> path t (boxes_of u) ->
  (forall b later, path t (b :: later) -> expected_max later < next_target b g) ->
  within (settle box_at (threshold scale u) t) (scale * over t (fun bs => tvd bs g)).
Proof.
  intros Uniform U P Switch. destruct (threshold_sound S u U) as [V T].
  rewrite (over_eq t _ (fun bs => sta bs (best_threshold (boxes_of u)))); [now apply settle_sound|].
  intros [|b later] Q; [reflexivity|]. rewrite <- (best_threshold_perm _ _ (path_distributions _ _ Q) (Uniform _ _ Q P)).
  apply Switch in Q. cbn [tvd]. cases; lra.
Qed.

Lemma detecting_sound t : uniform t -> forall bottom, let (u, f) := detecting scale box_at bottom t in
  sound_unseen (scale := scale) u /\ path t (boxes_of u) /\ edged scale f /\
  forall g, from bottom g -> g <= expected_max (boxes_of u) -> within (height f g) (scale * over t (fun bs => tvd bs g)).
Proof.
  induction t as [|k t IH|w a IHa b IHb]; intros Uniform bottom; cbn [detecting].
  - split; [exact none_sound|]. repeat apply conj; [reflexivity|exact I|]. intros. apply within_zero. cbn. ring.
  - assert (Later : uniform t).
    { intros x y X Y. apply (Permutation_cons_inv (a := source (box_at k))), Uniform; cbn [path]; eauto. }
    pose proof (items k) as B. set (b := box_at k) in *. specialize (IH Later (bottom_after true b bottom)).
    destruct detecting as [u after]. destruct IH as (U & P & A & After). pose proof (also_sound S b u B U) as All.
    assert (Path : path (Show k t) (boxes_of (also b u))) by (now exists (boxes_of u)).
    split; [exact All|]. split; [exact Path|]. destruct before eqn:Dead.
    { split; [exact I|]. intros g G. pose proof (below_bottom _ _ _ _ (valid_ceiling _ All) Dead G).
      pose proof (below_ceiling _ All). intro. exfalso. lra. }
    destruct (falling_sound b (le (ceiling u)) after B A) as [C Meet]. set (calm := meet _ _ _ _) in *.
    pose proof (fun g => next_target_le _ (is_box _ _ B) g _ (expected_max_nonneg _ (members_distributions u U))) as Next.
    assert (Calm : forall g, from bottom g -> g <= worth (source b) (expected_max (boxes_of u)) ->
      within (height calm g) (scale * over (Show k t) (fun bs => tvd bs g))).
    { intros g G L%Next. cbn [over]. fold b. set (x := next_target (source b) g) in *.
      rewrite (over_eq t _ (fun bs => stage (source b) x (tvd bs x))), over_stage.
      - apply Meet; [exact (from_nonneg _ _ G)| |intro; apply After; [now apply (bottom_after_sound true)|exact L]].
        intros v V. rewrite (le_exact S _ _ (valid_ceiling _ U) V), Qle_bool_iff. pose proof (below_ceiling _ U). fold x. lra.
      - intros bs Q. cbn [tvd]. fold x. rewrite (expected_max_perm _ _ (Later _ _ Q P)). cases; lra. }
    destruct harmless eqn:Harmless.
    + destruct (prune_sound bottom _ C) as [F Same]. split; [exact F|]. intros g G L. rewrite (Same g G).
      exact (Calm g G (Qle_trans _ _ _ L (harmless_sound S u U b B Harmless))).
    + destruct (mean_sound S u U) as [Mean Is]. destruct (worth_of_sound S b _ B Mean) as [Edge At].
      assert (At' : value (worth_of b (mean u)) == worth (source b) (expected_max (boxes_of u))).
      { rewrite At. apply expect_eq. intro. now rewrite Is. }
      destruct (until_sound S _ (settle box_at (threshold scale (also b u)) (Show k t)) _ Edge C) as [Until Height].
      destruct (prune_sound bottom _ Until) as [F Same]. split; [exact F|]. intros g G _. rewrite (Same g G), Height.
      test g (value (worth_of b (mean u))); [apply (Calm g G); lra|]. apply (switch_sound _ _ _ Uniform All Path).
      intros c later (bs & [= -> <-] & Q). rewrite (expected_max_perm _ _ (Later _ _ Q P)). specialize (Next g). fold b. lra.
  - specialize (IHa (fun x y X Y => Uniform x y (or_introl X) (or_introl Y)) bottom).
    specialize (IHb (fun x y X Y => Uniform x y (or_intror X) (or_intror Y)) bottom).
    destruct (detecting _ _ _ a) as [u f], (detecting _ _ _ b) as [v h], IHa as (U & P & F & Ha), IHb as (_ & Q & H & Hb).
    rewrite (expected_max_perm _ _ (Uniform _ _ (or_intror Q) (or_introl P))) in Hb.
    destruct (combine_sound S (average w) _ _ F H) as [C Height]. split; [exact U|]. split; [now left|]. split; [exact C|].
    intros g G L. cbn [snd]. rewrite Height. apply average_sound; auto.
Qed.

Theorem rewards_sound c t g : uniform t -> 0 <= g ->
  within (height (rewards scale box_at c t) g) (scale * over t (fun bs => earns c bs g)).
Proof.
  intros Uniform G%from_zero. destruct c; [now apply (plain_sound false)|now apply (plain_sound true)|].
  pose proof (detecting_sound t Uniform 0%uint63) as H. cbn [rewards earns]. destruct detecting as [u f], H as (U & P & F & H).
  destruct (mean_sound S u U) as [Mean Is]. rewrite (proj2 (until_sound S _ _ _ Mean F)).
  test g (value (mean u)); [apply (H g G); lra|]. apply (switch_sound _ _ _ Uniform U P). intros b later Q.
  destruct (distributions_cons _ _ (path_distributions _ _ Q)) as [B D]. pose proof (worth_le_expected_max _ _ B D) as Jensen.
  rewrite (expected_max_perm _ _ (Uniform _ _ Q P)) in Jensen.
  pose proof (next_target_le _ B g _ (expected_max_nonneg _ D)). lra.
Qed.

End Tree.

Lemma lookup_tabulate scale other boxes : forall first k i, (Pos.to_nat k = Pos.to_nat first + i)%nat ->
  lookup (item_of scale other) k (tabulate scale first boxes) = item_of scale (nth i boxes other).
Proof.
  induction boxes as [|b later IH]; intros first k i H; cbn [tabulate].
  - rewrite lookup_empty. now destruct i.
  - rewrite lookup_add. destruct Pos.eq_dec, i; try lia; [reflexivity|]. apply IH. lia.
Qed.

Theorem sound c boxes bound scale parts :
  check c boxes bound scale parts = Accepted tt -> Targets.ratio_at_most (rule c) boxes bound.
Proof.
  unfold check. generalize (read (flat_map Packed.unpack parts) []). intros t H.
  set (box_at := fun k => lookup _ k _) in H. passed H Dist. passed H Scale. passed H Shown. passed H All. passed H Less.
  apply andb_true_iff in Dist as [Dist Rising], Less as [Bound%Qle_bool_iff Less].
  rewrite forallb_forall in Dist, Rising. apply not_le in Scale. apply Boxes.equal_spec in All.
  assert (D : distributions boxes) by (intros b B; now apply distribution_sound, Dist).
  assert (Items : forall k, sound_item scale (box_at k)).
  { intro k. unfold box_at. rewrite (lookup_tabulate _ _ _ _ k (Nat.pred (Pos.to_nat k))) by (clear; lia).
    destruct (nth_in_or_default (Nat.pred (Pos.to_nat k)) boxes [(0, 1)]) as [I| ->]; apply (item_of_sound Scale); auto.
    now apply distribution_sound. }
  split; [exact D|]. intros targets T.
  (* Every target earns too little on average. So does their mixture, and so it does on some path. *)
  assert (Each : forall g, 0 <= g -> over box_at t (fun bs => earns c bs g) < bound * over box_at t optimum).
  { intros g G. apply (Qmult_lt_l _ _ _ Scale). apply (height_every _ _ g) in Less.
    apply (before_less _ _ _ _ (rewards_sound _ _ Scale Items c t g (shown_uniform _ _ _ Shown) G)
      (within_product _ _ _ _ (within_around _ Bound) (mean_optimum_sound _ _ Scale Items t))) in Less. lra. }
  destruct (over_less box_at t (fun bs => expect targets (fun g => earns c bs g)) (fun bs => bound * optimum bs + 0)) as (bs & P & Loses).
  { rewrite over_expect, over_linear, over_const, Qplus_0_r. now apply expect_less. }
  destruct (shown_sound _ _ _ Shown _ P) as (order & Order%(arranges_all _ _ _ All) & ->).
  replace (map (box_number box_at) order) with (arrange boxes order) in Loses.
  2: { apply map_ext_in. intros i [_ I]%(Permutation_in _ Order)%in_seq. unfold box_number, box_at.
       rewrite (lookup_tabulate _ _ _ _ _ i) by (clear; lia). now apply nth_indep. }
  pose proof (Optimum.backward_is_OPT _ D order) as OPT. exists order, (Optimum.backward boxes order).
  split; [exact Order|]. split; [exact OPT|]. rewrite (OPT_stages _ _ _ D OPT).
  rewrite <- (expect_eq targets _ _ (fun g => rule_earns c boxes g order D Order)) in Loses. unfold mixed_ALG.
  assert (0 <= expect targets (fun g => ALG boxes (rule c boxes g) order)).
  { apply (expect_ge_const _ T). intros. apply (Optimum.reward_nonneg _ D), rule_is_algorithm. }
  nra.
Qed.

End SweepSound.
