(* From the recursions back to Spec: the lemmas for any boxes in any order, and the
   ratios that follow from them. *)

Module Guarantees.
Import ListNotations Spec Rules Expect RuleFacts Stages Lemmas.
Local Open Scope Q_scope.

Lemma least_target b g : is_distribution b ->
  let allowed x := 0 <= x /\ g <= worth b x in
  allowed (next_target b g) /\ forall x, allowed x -> next_target b g <= x.
Proof.
  intro B. split; [split; [now apply next_target_nonneg|now apply next_target_reaches]|].
  intros x []. now apply next_target_least.
Qed.

Lemma deterministic boxes g0 stop : In stop [STA g0; TVA boxes g0; TVD boxes g0] ->
  is_algorithm stop /\ forall seen, stop seen == 0 \/ stop seen == 1.
Proof. intros [<-|[<-|[<-|[]]]]; split; intro; unfold TVA, TVD, STA; cases; lra. Qed.

Lemma single_threshold boxes order tau : distributions boxes -> is_order boxes order ->
  score (maximum boxes) tau <= ALG boxes (STA tau) order.
Proof.
  intros D O. rewrite STA_stages, <- (score_perm _ _ _ (arrange_perm _ _ O)).
  now apply sta_ge_score, arrange_distributions.
Qed.

Section Order.
Variables (boxes : list box) (order : list nat) (opt : Q).
Hypothesis D : distributions boxes.
Hypothesis O : is_order boxes order.
Hypothesis Opt : is_OPT boxes order opt.

Let Coming := arrange_distributions boxes order D O.
Let Optimum := OPT_stages boxes order opt D Opt.
Let Prophet := expected_max_perm _ _ (arrange_perm boxes order O).

Lemma opt_range : 0 <= opt <= expected_max boxes.
Proof. rewrite Optimum, <- Prophet. auto using optimum_nonneg, optimum_le_prophet. Qed.

Lemma targeted g0 :
  (g0 <= opt -> g0 <= ALG boxes (TVA boxes g0) order) /\
  (opt < g0 -> expected_max boxes - g0 <= ALG boxes (TVA boxes g0) order).
Proof. rewrite TVA_stages, Optimum, <- Prophet. auto using tva_under, tva_over. Qed.

Lemma detecting g0 :
  (g0 <= opt -> g0 <= ALG boxes (TVD boxes g0) order) /\
  (opt < g0 -> expected_max boxes - g0 <= ALG boxes (TVD boxes g0) order) /\
  (opt < g0 -> g0 <= expected_max boxes -> (1 # 2) * g0 <= ALG boxes (TVD boxes g0) order).
Proof. rewrite (TVD_stages _ _ _ D O), Optimum, <- Prophet. auto 6 using tvd_under, tvd_over, tvd_half. Qed.

Lemma golden q : 0 <= q -> q * q + q <= 1 -> q * opt <= ALG boxes (TVA boxes (q * expected_max boxes)) order.
Proof.
  intros Q0 Q1. destruct (targeted (q * expected_max boxes)) as [Under Over]. pose proof opt_range.
  destruct (Qlt_le_dec opt (q * expected_max boxes)) as [G|G]; [rewrite <- (Over G)|rewrite <- (Under G)]; nra.
Qed.

End Order.

Lemma counterexample : ~ forall boxes order opt, distributions boxes -> is_order boxes order -> is_OPT boxes order opt ->
  forall g0, opt < g0 -> (1 # 2) * g0 <= ALG boxes (TVD boxes g0) order.
Proof.
  assert (D : distributions [[(1, 1)]]).
  { intros b [<-|[]]. split; [|reflexivity]. intros v p [E|[]]. injection E as <- <-. lra. }
  intro H. now apply (H _ [O] _ D (Permutation_refl _) (Optimum.backward_is_OPT _ D _) 3).
Qed.

(* With the first target x E[max], for x drawn from the shares, the rule has this ratio. *)
Definition guarantee (rule : list box -> Q -> algorithm) (ratio : Q) (shares : mixture) : Prop :=
  is_distribution shares /\
  forall boxes order opt, distributions boxes -> is_order boxes order -> is_OPT boxes order opt ->
    ratio * opt <= expect shares (fun x => ALG boxes (rule boxes (x * expected_max boxes)) order).

Lemma random_tva ratio shares : Cells.check Cells.tva_over ratio shares = true -> guarantee TVA ratio shares.
Proof.
  intro C. split; [apply (Cells.check_spec _ _ _ C)|]. intros boxes order opt D O Opt.
  pose proof (targeted boxes order opt D O Opt) as Lemma31. pose proof (opt_range boxes order opt D O Opt) as Range.
  apply (Cells.sound _ _ _ _ _ (fun g0 => ALG boxes (TVA boxes g0) order) C Range); [apply Lemma31|].
  intros x _ G%Lemma31. unfold Cells.tva_over. lra.
Qed.

(* No share is above 1, so the hypothesis that Lemma 4.1 lacks in the paper is met. *)
Lemma random_tvd ratio shares : Cells.check Cells.tvd_over ratio shares = true -> guarantee TVD ratio shares.
Proof.
  intro C. split; [apply (Cells.check_spec _ _ _ C)|]. intros boxes order opt D O Opt.
  pose proof (detecting boxes order opt D O Opt) as Lemma41. pose proof (opt_range boxes order opt D O Opt) as Range.
  apply (Cells.sound _ _ _ _ _ (fun g0 => ALG boxes (TVD boxes g0) order) C Range); [apply Lemma41|].
  intros x X G. destruct (Lemma41 (x * expected_max boxes)) as (_ & Over & Half).
  assert (x * expected_max boxes <= expected_max boxes) by nra.
  unfold Cells.tvd_over. destruct (Q.max_spec (1 - x) ((1 # 2) * x)) as [[_ ->]|[_ ->]]; lra.
Qed.

Lemma one_algorithm ratio : (exists shares, guarantee TVD ratio shares) ->
  forall boxes, distributions boxes -> exists stop, is_algorithm stop /\
    forall order opt, is_order boxes order -> is_OPT boxes order opt -> ratio * opt <= ALG boxes stop order.
Proof.
  intros (shares & S & Ratio) boxes D.
  destruct (Mixture.one_algorithm shares (fun x => TVD boxes (x * expected_max boxes)) S) as (stop & A & Same).
  - intro. apply TVD_is_algorithm.
  - exists stop. split; [exact A|]. intros order opt O Opt. rewrite Same. now apply Ratio.
Qed.

(* Leaves the run of Cells.check to Qed, so that it is made once. Qed fails unless it gives "true". *)
Ltac by_computation := vm_cast_no_check (eq_refl true).

End Guarantees.
