(* The formulas in Rules give the paper's min and argmax. *)

Module RuleFacts.
Import ListNotations Spec Rules Expect.
Local Open Scope Q_scope.

(* The least and the greatest of z and the members of a list. *)
Lemma least_le z l x : In x (z :: l) -> fold_right Qmin z l <= x.
Proof.
  induction l as [|y l IH]; cbn in *; [intros [<-|[]]; lra|].
  pose proof (Q.le_min_l y (fold_right Qmin z l)). pose proof (Q.le_min_r y (fold_right Qmin z l)).
  intros [E|[<-|I]]; [lapply IH; auto| |lapply IH; auto]; lra.
Qed.

Lemma least_in z l : In (fold_right Qmin z l) (z :: l).
Proof.
  induction l as [|y l IH]; cbn [fold_right]; [now left|].
  unfold Qmin at 1, GenericMinMax.gmin. destruct Qcompare; cbn in *; tauto.
Qed.

Lemma greatest_ge z l x : In x (z :: l) -> x <= fold_right Qmax z l.
Proof.
  induction l as [|y l IH]; cbn in *; [intros [<-|[]]; lra|].
  intros [E|[<-|I]]; [lapply IH; auto| |lapply IH; auto]; cases; lra.
Qed.

Lemma greatest_in z l : In (fold_right Qmax z l) (z :: l).
Proof.
  induction l as [|y l IH]; cbn [fold_right]; [now left|].
  unfold Qmax at 1, GenericMinMax.gmax. destruct Qcompare; cbn in *; tauto.
Qed.

(* The nearest member of a list at or below x, and at or above x, if there is one. *)
Lemma nearest_below l x : (forall v, In v l -> x < v) \/
  exists c, In c l /\ c <= x /\ forall v, In v l -> v <= c \/ x < v.
Proof.
  induction l as [|y l [IH|(c & I & C & IH)]]; [now left| |].
  - destruct (Qlt_le_dec x y); [left|right; exists y; repeat split; cbn; auto];
      intros v [<-|J]; auto; lra.
  - right. assert ((y <= c \/ x < y) \/ c < y <= x) as [Y|Y] by lra;
      [exists c|exists y]; repeat split; cbn; auto; try lra; intros v [<-|J%IH]; lra.
Qed.

Lemma nearest_above l x : (forall v, In v l -> v < x) \/
  exists c, In c l /\ x <= c /\ forall v, In v l -> c <= v \/ v < x.
Proof.
  destruct (nearest_below (map Qopp l) (- x)) as [H|(c' & (c & <- & I)%in_map_iff & C & H)];
    [left|right; exists c; repeat split; auto; try lra];
    intros v J%(in_map Qopp)%H; lra.
Qed.

(* E[max(v, x)]: what the box is worth to one who gets x by passing it. *)
Definition worth (b : box) (x : Q) : Q := expect b (fun v => Qmax v x).

Section Target.
Variable b : box.
Hypothesis D : is_distribution b.

Lemma worth_mono x y : x <= y -> worth b x <= worth b y.
Proof. intro. apply (expect_le b D). intros. cases; lra. Qed.

Lemma worth_ge x : x <= worth b x.
Proof. apply (expect_ge_const b D). intros. cases; lra. Qed.

Lemma worth_zero : worth b 0 == expect b (fun v => v).
Proof. apply (expect_eq_support b D). intros v V%(support_nonneg b D). cases; lra. Qed.

(* The line of the value c reaches g at "crossing b g c". *)
Let line (c x : Q) : Q := expect b (fun v => at_least v c * x + below v c * v).

Lemma crossing_le g c x : In c (support b) -> crossing b g c <= x <-> g <= line c x.
Proof.
  intro I. assert (P : 0 < expect b (fun v => at_least v c)).
  { apply (expect_positive b D _ c); [intro|exact I|]; cases; lra. }
  unfold line. rewrite expect_plus, expect_times, <- (Qmult_le_l _ _ _ P).
  unfold crossing. rewrite Qmult_div_r; lra.
Qed.

Lemma next_target_reaches g : g <= worth b (next_target b g).
Proof.
  unfold next_target. test g (expect b (fun v => v)); [now rewrite worth_zero|].
  set (x := fold_right _ _ _). apply Qle_trans with (worth b x); [|apply worth_mono; rewrite Qred_correct; lra].
  destruct (least_in g (map (crossing b g) (support b))) as [E|(c & E & I)%in_map_iff]; fold x in E.
  - rewrite <- E. apply worth_ge.
  - apply Qle_trans with (line c x); [apply crossing_le; [exact I|rewrite E; lra]|].
    apply (expect_le b D). intros. cases; lra.
Qed.

Lemma next_target_nonneg g : 0 <= next_target b g.
Proof.
  pose proof (next_target_reaches g) as R. apply Qnot_lt_le. intro N.
  pose proof (worth_mono _ _ (Qlt_le_weak _ _ N)) as M. rewrite worth_zero in M.
  revert N. unfold next_target. test g (expect b (fun v => v)); lra.
Qed.

Lemma next_target_least g x : 0 <= x -> g <= worth b x -> next_target b g <= x.
Proof.
  intros X G. unfold next_target. test g (expect b (fun v => v)); [exact X|]. rewrite Qred_correct.
  destruct (nearest_below (support b) x) as [Above|(c & I & C & Near)].
  - enough (worth b x == expect b (fun v => v)) by lra.
    apply (expect_eq_support b D). intros v V%Above. cases; lra.
  - apply Qle_trans with (crossing b g c); [apply least_le; right; now apply in_map|].
    apply crossing_le, (Qle_trans _ _ _ G), (expect_le_support b D); [exact I|].
    intros v V%Near. cases; lra.
Qed.

Theorem next_target_le g x : 0 <= x -> next_target b g <= x <-> g <= worth b x.
Proof.
  intro X. split; [|now apply next_target_least].
  intro L. exact (Qle_trans _ _ _ (next_target_reaches g) (worth_mono _ _ L)).
Qed.

Lemma next_target_falls g : 0 <= g -> next_target b g <= g.
Proof. intro. now apply next_target_least, worth_ge. Qed.

End Target.

(* The score rises up to each value of the maximum, and is 0 beyond the last. *)
Lemma score_rises m tau : is_distribution m ->
  (score m tau == 0 /\ forall v, In v (support m) -> v < tau) \/
  exists c, In c (support m) /\ tau <= c /\ score m tau <= score m c /\ (score m c <= score m tau -> c <= tau).
Proof.
  intro D. unfold score. destruct (nearest_above (support m) tau) as [Beyond|(c & I & C & Near)].
  - left. split; [|exact Beyond].
    rewrite (expect_eq_support m D (at_least tau) (fun _ => 0)),
      (expect_eq_support m D (fun v => Qmax _ _) (fun _ => 0)), (expect_const m D);
      [ring|intros v V%Beyond; cases; lra..].
  - right. exists c. split; [exact I|]. split; [exact C|]. rewrite !(chance_below m D).
    rewrite (expect_eq_support m D (at_least tau) (at_least c)),
      (expect_eq_support m D (fun v => Qmax (v - tau) 0) (fun v => Qmax (v - c) 0 + at_least c v * (c - tau))),
      expect_plus, expect_times by (intros v V%Near; cases; lra).
    assert (P : 0 < expect m (at_least c)) by (apply (expect_positive m D _ c); [intro|exact I|]; cases; lra).
    pose proof (Qmult_lt_0_compat _ _ P P). split; nra.
Qed.

Lemma score_nonneg m tau : is_distribution m -> 0 <= tau -> 0 <= score m tau.
Proof.
  intros D T. unfold score. rewrite (chance_below m D). pose proof (chance_range m D tau).
  assert (0 <= expect m (fun v => Qmax (v - tau) 0)) by (apply (expect_ge_const m D); intros; cases; lra). nra.
Qed.

Lemma score_respects m : respects (score m).
Proof.
  intros x y E. unfold score.
  rewrite (expect_eq m (at_least x) (at_least y)), (expect_eq m (below x) (below y)),
    (expect_eq m (fun v => Qmax (v - x) 0) (fun v => Qmax (v - y) 0)) by (intro; now rewrite E).
  now rewrite E.
Qed.

Section Threshold.
Variable boxes : list box.
Hypothesis D : distributions boxes.
Let m := maximum boxes.
Let M : is_distribution m := maximum_distribution boxes D.

Lemma best_of_support : exists best, In best (support m) /\ best_threshold boxes == best /\
  forall c, In c (support m) -> score m c <= score m best /\ (score m best <= score m c -> best <= c).
Proof.
  unfold best_threshold. fold m. set (top := fold_right Qmax _ _). set (winners := filter _ _).
  assert (Top : forall c, In c (support m) -> score m c <= top) by (intros; apply greatest_ge; right; now apply in_map).
  assert (Win : forall c, In c winners <-> In c (support m) /\ top <= score m c).
  { intro. unfold winners. now rewrite filter_In, Qle_bool_iff. }
  assert (exists c, In c winners) as [w W].
  { destruct (greatest_in 0 (map (score m) (support m))) as [E|(c & E & I)%in_map_iff]; fold top in E.
    - exists (hd 0 (support m)). apply Win. rewrite <- E.
      assert (In (hd 0 (support m)) (support m)) by (generalize (support_inhabited m M); destruct (support m); cbn; tauto).
      eauto using score_nonneg, support_nonneg.
    - exists c. apply Win. rewrite E. split; [exact I|lra]. }
  assert (B : In (fold_right Qmin (hd 0 winners) winners) winners).
  { destruct (least_in (hd 0 winners) winners) as [<-|I]; [|exact I]. destruct winners; [easy|now left]. }
  apply Win in B as [I B]. eexists. split; [exact I|]. split; [apply Qred_correct|].
  intros c C. split; [specialize (Top c C); lra|]. intro. apply least_le. right. apply Win. split; [exact C|lra].
Qed.

(* No rational tau has a better score, and no smaller one has as good a score. *)
Theorem best_threshold_argmax tau :
  score m tau <= score m (best_threshold boxes) /\
  (score m (best_threshold boxes) <= score m tau -> best_threshold boxes <= tau).
Proof.
  destruct best_of_support as (best & I & E & Best). rewrite (score_respects m _ _ E), E.
  destruct (score_rises m tau M) as [[Z Beyond]|(c & C%Best & Rise)]; [|lra].
  pose proof (score_nonneg m best M (support_nonneg m M _ I)). specialize (Beyond _ I). lra.
Qed.

End Threshold.

Lemma score_perm boxes others tau : Permutation boxes others ->
  score (maximum boxes) tau == score (maximum others) tau.
Proof. intro P. unfold score. rewrite !(maximum_perm _ _ P); [reflexivity|intros x y E; now rewrite E..]. Qed.

Lemma best_threshold_perm boxes others : distributions boxes -> Permutation boxes others ->
  best_threshold boxes = best_threshold others.
Proof.
  intros D P. assert (D' : distributions others) by (intros b I; apply D; now rewrite P).
  pose proof (best_threshold_argmax boxes D (best_threshold others)) as A.
  pose proof (best_threshold_argmax others D' (best_threshold boxes)) as B.
  rewrite !(score_perm _ _ _ P) in A. assert (E : best_threshold boxes == best_threshold others) by lra.
  apply Qred_complete. etransitivity; [symmetry; apply Qred_correct|]. etransitivity; [exact E|apply Qred_correct].
Qed.

End RuleFacts.
