(* The module Unseen computes the expected maximum and the threshold of Rules. *)

Module UnseenSound.
Import ListNotations Spec Rules Expect RuleFacts Span Exact Outcomes Unseen.
Local Open Scope Q_scope.

Ltac respectful := let E := fresh in intros ? ? E; now rewrite ?E.

(* Two lists of pairs that are the same distribution. *)
Notation alike a b := (forall f, respects f -> expect a f == expect b f).

Lemma alike_score a b tau : alike a b -> score a tau == score b tau.
Proof. intro A. unfold score. rewrite !A; [reflexivity|respectful..]. Qed.

Lemma alike_threshold a b : distributions a -> distributions b ->
  alike (maximum a) (maximum b) -> best_threshold a == best_threshold b.
Proof.
  intros A B Same. pose proof (best_threshold_argmax a A (best_threshold b)) as X.
  pose proof (best_threshold_argmax b B (best_threshold a)). rewrite !(alike_score _ _ _ Same) in X. lra.
Qed.

(* The distribution m has no chance outside the range from lo to hi. *)
Definition lies (m : box) (lo hi : Q) : Prop := forall f g, respects f -> respects g ->
  (forall w, lo <= w <= hi -> f w == g w) -> expect m f == expect m g.

Lemma whole_maximum bs : forall f, respects f ->
  expect (maximum (map whole bs)) f == expect (maximum bs) f * (Zpos (fold_right Pos.mul 1%positive (map denominator bs)) # 1).
Proof.
  induction bs as [|b bs IH]; intros f R; cbn [map fold_right]; [ring|].
  rewrite !maximum_cons, (expect_eq (whole b)), expect_times by first [exact R|intro; now apply IH, respects_max].
  change (Zpos (?a * ?b) # 1) with ((Zpos a # 1) * (Zpos b # 1)). rewrite Qmult_assoc. apply Qmult_comp; [|reflexivity].
  unfold whole. generalize (Zpos (denominator b) # 1). intro d.
  induction b as [|[v p] b IH']; cbn [map expect]; [|rewrite IH', Qred_correct]; ring.
Qed.

Lemma exact_mean_eq bs : exact_mean bs == expected_max bs.
Proof.
  unfold exact_mean. rewrite expected_max_eq, whole_maximum, <- Qmult_assoc by respectful.
  generalize (fold_right Pos.mul 1%positive (map denominator bs)). intro d.
  setoid_replace ((Zpos d # 1) * (1 # d)) with 1 by (unfold Qeq; cbn; lia). ring.
Qed.

(* Jensen's inequality. *)
Lemma worth_le_expected_max b later : is_distribution b -> distributions later ->
  worth b (expected_max later) <= expected_max (b :: later).
Proof.
  intros B M%maximum_distribution. rewrite expected_max_cons. apply (expect_le b B). intros v _. apply Q.max_lub.
  - apply (expect_ge_const _ M). intros. apply Q.le_max_l.
  - rewrite expected_max_eq. apply (expect_le _ M). intros. apply Q.le_max_r.
Qed.

Section Scale.
Context {scale : Q} (S : 0 < scale).

(* The outcomes are those of a list of pairs whose expectations are given by E. *)
Definition stands (os : list outcome) (E : (Q -> Q) -> Q) : Prop :=
  exists m, models scale os m /\ forall f, respects f -> expect m f == E f.

Lemma leading_sound behind (ind : Q -> Q -> Q) os a others b : models scale os a -> models scale others b ->
  (forall x, valid scale x -> indicates scale (fun w => behind w x) (ind (value x))) ->
  stands (leading behind os others) (fun f => expect a (fun v => expect b (ind v) * f v)).
Proof.
  intros A B Ind. induction A as [|o p os a V P G _ (m & M & E)]; [exists []; split; [constructor|reflexivity]|].
  destruct (totals _ _ _ _ B (Ind _ V)) as (T & _ & Empty). cbn [leading flat_map]. destruct those.
  - exists m. split; [exact M|]. intros f R. cbn [expect]. rewrite (E f R), Empty by reflexivity. ring.
  - exists ((value (level o), p * expect b (ind (value (level o)))) :: m). split.
    + apply (one_more scale (Outcome (level o) _ _)); [exact V|exact (within_product _ _ _ _ P T)| |exact M].
      apply (within_eq _ _ _ (within_product _ _ _ _ G T)). cbn [level]. ring.
    + intros f R. cbn [expect]. rewrite (E f R). ring.
Qed.

Lemma insert_sound o p os m : valid scale (level o) -> within (chance o) p ->
  within (gain o) (scale * (p * value (level o))) -> models scale os m ->
  stands (insert o os) (fun f => p * f (value (level o)) + expect m f).
Proof.
  intros V P G. induction 1 as [|u q os m V' P' G' M (n & N & E)]; cbn [insert].
  { exists [(value (level o), p)]. split; [constructor; auto using no_outcomes|reflexivity]. }
  destruct (compare_cases S _ _ V V') as [Same| |].
  2,3: exists ((value (level u), q) :: n); split; [now constructor|]; intros f R; cbn [expect]; rewrite (E f R); ring.
  exists ((value (level u), p + q) :: m). split.
  - apply (one_more scale (Outcome (level u) _ _)); [exact V'|exact (within_plus _ _ _ _ P P')| |exact M].
    apply (within_eq _ _ _ (within_plus _ _ _ _ G G')). cbn [level]. rewrite Same. ring.
  - intros f R. cbn [expect]. rewrite (R _ _ Same). ring.
Qed.

Lemma inserts_sound os a others b : models scale os a -> models scale others b ->
  stands (fold_right insert others os) (fun f => expect a f + expect b f).
Proof.
  intros A B. induction A as [|o p os a V P G _ (m & M & E)]; cbn [fold_right expect].
  - exists b. split; [exact B|]. intros. ring.
  - destruct (insert_sound _ _ _ _ V P G M) as (n & N & F). exists n. split; [exact N|].
    intros f R. rewrite (F f R), (E f R). ring.
Qed.

Lemma larger_of_sound os a others b : models scale os a -> models scale others b ->
  stands (larger_of os others) (fun f => expect a (fun v => expect b (fun w => f (Qmax v w)))).
Proof.
  intros A B. destruct (leading_sound lt below _ _ _ _ A B (indicates_below S)) as (m & M & E).
  destruct (leading_sound le (fun w v => at_least v w) _ _ _ _ B A (indicates_at_most S)) as (n & N & F).
  destruct (inserts_sound _ _ _ _ M N) as (both & Both & Sum). exists both. split; [exact Both|].
  intros f R. rewrite (Sum f R), (E f R), (F f R).
  rewrite (expect_eq b _ (fun w => expect a (fun v => at_least v w * f w))) by (intro; now rewrite expect_times).
  rewrite expect_swap, <- expect_plus. apply expect_eq. intro v.
  rewrite <- expect_times, <- expect_plus. apply expect_eq. intro w. unfold below, at_least.
  test v w; [rewrite (R (Qmax v w) w)|rewrite (R (Qmax v w) v)]; cases; lra.
Qed.

Definition boxes_of (u : unseen) : list box := map source (members u).

Record sound_unseen (u : unseen) : Prop := {
  sound_members : Forall (sound_item scale) (members u);
  valid_floor : valid scale (floor u);
  valid_ceiling : valid scale (ceiling u);
  in_range : lies (maximum (boxes_of u)) (value (floor u)) (value (ceiling u));
  sound_largest : stands (force (largest u)) (expect (maximum (boxes_of u))) }.

Lemma none_sound : sound_unseen none.
Proof.
  constructor; [constructor|apply valid_nothing..| |].
  - intros f g _ _ H. cbn in *. rewrite H; lra.
  - exists [(0, 1)]. split; [|reflexivity].
    apply (one_more scale (Outcome nothing _ _)); [apply valid_nothing|now apply within_around| |constructor].
    apply within_zero. cbn. ring.
Qed.

Lemma also_sound b u : sound_item scale b -> sound_unseen u -> sound_unseen (also b u).
Proof.
  intros B [Members Floor Ceiling Range (m & M & E)]. destruct (above_least _ B) as [Least Above].
  destruct (max_exact S _ _ Least Floor) as (Lo & _ & _ & LoIs).
  destruct (max_exact S _ _ (valid_top _ _ B) Ceiling) as (Hi & Hi1 & Hi2 & _).
  constructor; unfold boxes_of in *; cbn [also members floor ceiling largest map]; [now constructor|exact Lo|exact Hi| |].
  - intros f g F G H. rewrite !maximum_cons by assumption. apply expect_eq_in. intros v p I.
    apply Range; [now apply respects_max..|]. intros w W. apply H.
    specialize (Above v p I). apply (below_top _ _ B) in I. destruct LoIs as [-> | ->]; cases; lra.
  - destruct (larger_of_sound _ _ _ _ (is_model _ _ B) M) as (n & N & F). exists n. split; [exact N|].
    intros f R. rewrite (F f R), maximum_cons by exact R. apply expect_eq. intro. now apply E, respects_max.
Qed.

Lemma thin_sound bottom bs : valid scale bottom -> Forall (sound_item scale) bs ->
  distributions (thin bottom bs) /\ forall f, respects f ->
  expect (maximum (thin bottom bs)) f == expect (maximum (map source bs)) (fun w => f (Qmax (value bottom) w)).
Proof.
  intro V. induction 1 as [|b bs B _ [D E]]; cbn [thin fold_right map].
  - split; [|intros f R; rewrite maximum_cons by exact R; cbn [expect]; rewrite !maximum_nil; ring].
    intros b [<-|[]]. split; [|reflexivity]. intros v p [[= <- <-]|[]]. split; [now apply (valid_nonneg S)|lra].
  - fold (thin bottom bs). rewrite (le_exact S _ _ (valid_top _ _ B) V). test (value (top b)) (value bottom).
    + split; [exact D|]. intros f R. rewrite maximum_cons, <- (expect_const _ (is_box _ _ B) (expect _ f)) by now apply respects_max.
      apply expect_eq_in. intros v p I%(below_top _ _ B). rewrite (E f R). apply expect_eq. intro w.
      apply R. rewrite Q.max_assoc, (Q.max_l _ v); lra.
    + split; [intros c [<-|I]; [apply B|auto]|]. intros f R. rewrite !maximum_cons by auto using respects_max.
      apply expect_eq. intro v. rewrite E by now apply respects_max. apply expect_eq. intro w.
      apply R. now rewrite !Q.max_assoc, (Q.max_comm v).
Qed.

Lemma score_span_sound os m tau : models scale os m -> is_distribution m -> valid scale tau ->
  within (score_span os tau) (scale * score m (value tau)).
Proof.
  intros M D V. destruct (totals _ _ _ _ M (indicates_at_least S _ V)) as (P & G & _).
  destruct (totals _ _ _ _ M (indicates_below S _ V)) as (Below & _).
  assert (Excess : expect m (fun v => Qmax (v - value tau) 0) ==
    expect m (fun v => at_least (value tau) v * v) - expect m (at_least (value tau)) * value tau).
  { rewrite <- expect_times, <- expect_minus. apply expect_eq. intro. cases; lra. }
  assert (0 <= expect m (fun v => Qmax (v - value tau) 0)) by (apply (expect_ge_const m D); intros; cases; lra).
  pose proof (within_at_most _ _ _ _ (within_product _ _ _ _ P V) G ltac:(nra)) as Taken.
  apply (within_eq _ _ _ (within_plus _ _ _ _ (within_product _ _ _ _ P Taken) (within_product _ _ _ _ Below G))).
  unfold score. rewrite Excess, (chance_below m D). ring.
Qed.

Variable u : unseen.
Hypothesis U : sound_unseen u.

Lemma members_distributions : distributions (boxes_of u).
Proof. intros b (i & <- & I)%in_map_iff. apply (proj1 (Forall_forall _ _) (sound_members u U) i I). Qed.

Let M := maximum_distribution _ members_distributions.

Lemma thin_alike : distributions (thin (floor u) (members u)) /\
  alike (maximum (thin (floor u) (members u))) (maximum (boxes_of u)).
Proof.
  destruct (thin_sound _ _ (valid_floor u U) (sound_members u U)) as [D E]. split; [exact D|].
  intros f R. rewrite (E f R). apply (in_range u U); auto using respects_max. intros w W. apply R. cases; lra.
Qed.

Theorem mean_sound : valid scale (mean u) /\ value (mean u) == expected_max (boxes_of u).
Proof.
  assert (E : value (mean u) == expected_max (boxes_of u)).
  { unfold value. cbn [mean how follow]. rewrite exact_mean_eq, !expected_max_eq. apply thin_alike. respectful. }
  split; [|exact E]. destruct (sound_largest u U) as (m & Models & Same).
  apply (within_eq _ _ _ (total_gain _ _ Models)). rewrite E, expected_max_eq, Same; [reflexivity|respectful].
Qed.

Theorem threshold_sound : valid scale (threshold scale u) /\ value (threshold scale u) == best_threshold (boxes_of u).
Proof.
  destruct thin_alike as [D Thin]. unfold threshold.
  set (exactly := given scale _). set (scored := map _ (force _)). set (left := filter _ _).
  assert (Exactly : valid scale exactly /\ value exactly == best_threshold (boxes_of u)).
  { split; [apply (valid_given S)|exact (alike_threshold _ _ D members_distributions Thin)].
    destruct (best_of_support _ D) as (c & I & -> & _). exact (support_nonneg _ (maximum_distribution _ D) _ I). }
  enough (exists tau s, In (tau, s) left /\ valid scale tau /\ value tau == best_threshold (boxes_of u)) as (tau & s & I & H).
  { destruct left as [|[] []]; try exact Exactly. now destruct I as [[= -> _]|[]]. }
  destruct (sound_largest u U) as (m & Models & Same).
  assert (Dm : is_distribution m) by (split; [exact (models_nonneg S _ _ Models)|rewrite Same; [apply M|respectful]]).
  pose proof (best_threshold_argmax _ members_distributions) as Best.
  setoid_rewrite <- (fun tau => alike_score _ _ tau Same) in Best. set (best := best_threshold (boxes_of u)) in *.
  assert (exists c, In c (support m) /\ c == best) as (c & (p & I & _)%in_support & C).
  { destruct (score_rises m best Dm) as [[Zero Beyond]|(c & I & ?)]; [exfalso|exists c; specialize (Best c); split; [exact I|lra]].
    pose proof (support_inhabited m Dm). pose proof (support_nonneg m Dm) as N. destruct (support m) as [|c l]; [easy|].
    specialize (Best c). specialize (Beyond c (in_eq _ _)). pose proof (score_nonneg m c Dm (N c (in_eq _ _))). lra. }
  destruct (models_in _ _ _ _ Models I) as (o & O & <-). pose proof (models_valid _ _ _ Models O) as V.
  exists (level o), (score_span (force (largest u)) (level o)). split; [|now split]. apply filter_In. split; [apply in_map_iff; now exists o|].
  apply negb_true_iff, not_true_is_false. intros (rival & (r & <- & R%(models_valid _ _ _ Models))%in_map_iff & Less)%existsb_exists.
  apply (before_less _ _ _ _ (score_span_sound _ _ _ Models Dm V) (score_span_sound _ _ _ Models Dm R)) in Less.
  rewrite (score_respects m _ _ C) in Less. destruct (Best (value (level r))). nra.
Qed.

Lemma below_ceiling : expected_max (boxes_of u) <= value (ceiling u).
Proof.
  rewrite expected_max_eq, (in_range u U _ (fun w => Qmin w (value (ceiling u)))); [|respectful..|intros; now rewrite Q.min_l].
  apply (expect_le_const _ M). intros. apply Q.le_min_r.
Qed.

Theorem harmless_sound b : sound_item scale b -> harmless b u = true ->
  expected_max (source b :: boxes_of u) <= worth (source b) (expected_max (boxes_of u)).
Proof.
  intros [B _ Models _ _] H. rewrite expected_max_cons. apply (expect_le_support _ B). intros v (p & I & _)%in_support.
  destruct (models_in _ _ _ _ Models I) as (o & O & <-). pose proof (models_valid _ _ _ Models O) as V.
  apply (proj1 (forallb_forall _ _) H) in O.
  rewrite (le_exact S _ _ V (valid_floor u U)), (le_exact S _ _ (valid_ceiling u U) V) in O.
  apply orb_true_iff in O as [O|O]; apply Qle_bool_iff in O.
  - rewrite (in_range u U _ (fun w => w)), <- expected_max_eq; [apply Q.le_max_r|respectful..|intros; cases; lra].
  - rewrite (in_range u U _ (fun _ => value (level o))), (expect_const _ M); [apply Q.le_max_l|respectful..|intros; cases; lra].
Qed.

End Scale.
End UnseenSound.
