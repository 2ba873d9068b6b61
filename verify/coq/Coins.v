(* The specification gives an algorithm a rational chance of stopping at each
   history, drawn afresh. This module proves that nothing is lost by that: the
   bound also holds for algorithms that keep their coins, with real chances.

   It is no part of an export, since it rests on Coq's axioms for the real numbers.
   Compile it after Spec.v and Optimum.v, in one file. R is the real numbers, and
   "Q2R x" is the rational x as one of them. *)

From Coq Require Import Reals Qreals Lra.

Module Coins.
Import ListNotations Spec.
Local Open Scope R_scope.

(* However an algorithm uses its coins, it has for each history a chance of
   passing all the boxes in it. That chance begins at 1, and can only fall. *)
Definition is_passing (pass : history -> R) : Prop :=
  pass [] = 1 /\ forall seen next, 0 <= pass (seen ++ [next]) <= pass seen.

(* Spec.expect, for a real function. *)
Fixpoint mean (b : box) (f : Q -> R) : R :=
  match b with
  | [] => 0
  | (v, p) :: others => Q2R p * f v + mean others f
  end.

(* The expected reward from the boxes to come. The algorithm takes the present
   box with the chance by which "pass" falls there. *)
Fixpoint earns (boxes : list box) (pass : history -> R) (seen : history) (coming : list nat) : R :=
  match coming with
  | [] => 0
  | i :: later =>
      mean (nth i boxes []) (fun v =>
        let now := seen ++ [(i, v)] in
        (pass seen - pass now) * Q2R v + earns boxes pass now later)
  end.

(* The algorithm earns at least ratio * OPT on every order. *)
Definition guarantees (boxes : list box) (pass : history -> R) (ratio : R) : Prop :=
  forall order opt, is_order boxes order -> is_OPT boxes order opt ->
    ratio * Q2R opt <= earns boxes pass [] order.

(* A test of these definitions: each algorithm of the specification is one of
   these, with the same reward. *)
Fixpoint passes (stop : algorithm) (latest_first : history) : R :=
  match latest_first with
  | [] => 1
  | _ :: earlier => passes stop earlier * (1 - Q2R (stop (rev latest_first)))
  end.

Theorem includes stop : is_algorithm stop ->
  exists pass, is_passing pass /\ forall boxes order, earns boxes pass [] order = Q2R (ALG boxes stop order).
Proof.
  intro A. set (pass := fun seen => passes stop (rev seen)). exists pass.
  assert (Range : forall seen, 0 <= Q2R (stop seen) <= 1).
  { intro. rewrite <- RMicromega.Q2R_0, <- RMicromega.Q2R_1. split; apply Qle_Rle, A. }
  assert (Step : forall seen next, pass (seen ++ [next]) = pass seen * (1 - Q2R (stop (seen ++ [next])))).
  { intros. unfold pass. rewrite rev_unit. cbn. now rewrite rev_involutive. }
  split; [split; [reflexivity|]|intros boxes order].
  - assert (Sign : forall seen, 0 <= pass seen).
    { induction seen as [|x seen] using rev_ind; [cbn; lra|]. rewrite Step. specialize (Range (seen ++ [x])). nra. }
    intros seen next. rewrite Step. specialize (Range (seen ++ [next])). specialize (Sign seen). nra.
  - enough (H : forall seen, earns boxes pass seen order = pass seen * Q2R (reward boxes stop seen order))
      by (rewrite H; apply Rmult_1_l).
    induction order as [|i later IH]; intro seen; cbn [earns reward]; [rewrite RMicromega.Q2R_0; ring|].
    induction (nth i boxes []) as [|[v p] b Others]; cbn [mean expect]; [rewrite RMicromega.Q2R_0; ring|].
    rewrite Others, IH, Step, Q2R_plus, Q2R_mult, Q2R_plus, !Q2R_mult, Q2R_minus, RMicromega.Q2R_1. ring.
Qed.

(* The rest proves the last theorem. Round each chance of stopping to a multiple
   of 1/n, so that both it and the chance of going on keep the share 1 - 1/n of
   what they were. Then k boxes keep (1 - 1/n)^k of the reward, and n may grow. *)

Lemma nonneg x : (0 <= x)%Q -> 0 <= Q2R x.
Proof. rewrite <- RMicromega.Q2R_0. apply Qle_Rle. Qed.

Lemma mean_le b c d f g : Optimum.weighs (Qle 0) b ->
  (forall v, 0 <= Q2R v -> c * f v <= d * Q2R (g v)) -> c * mean b f <= d * Q2R (expect b g).
Proof.
  intros W H. induction W as [|[v p] b [V%nonneg P%nonneg] _ IH]; cbn [mean expect fst snd] in *.
  - rewrite RMicromega.Q2R_0. lra.
  - rewrite Q2R_plus, Q2R_mult. specialize (H v V). nra.
Qed.

Section Rounding.
Variables (pass : history -> R) (n : positive).
Hypothesis passing : is_passing pass.

Definition keep : R := 1 - / IZR (Zpos n).

Lemma keep_range : 0 <= keep <= 1.
Proof.
  assert (1 <= IZR (Zpos n)) by (apply IZR_le; now destruct n).
  pose proof (Rinv_r (IZR (Zpos n)) ltac:(lra)). unfold keep. nra.
Qed.

Lemma keep_power k : 0 <= keep ^ k <= 1 /\ 1 - INR k * (1 - keep) <= keep ^ k.
Proof. pose proof keep_range. induction k; [|rewrite S_INR]; cbn [pow]; [cbn; lra|nra]. Qed.

Definition round (before after : R) : Q :=
  if Rlt_dec 0 before then up ((IZR (Zpos n) - 1) * (1 - after / before)) # n else 0%Q.

Lemma round_keeps a b : 0 <= b <= a -> let s := Q2R (round a b) in
  0 <= s <= 1 /\ keep * (a - b) <= a * s /\ keep * b <= a * (1 - s).
Proof.
  intro H. pose proof keep_range as K. unfold round. destruct Rlt_dec as [A|A]; cbv zeta.
  2: rewrite RMicromega.Q2R_0; nra.
  unfold Q2R. cbn [Qnum Qden]. set (x := b / a). assert (B : b = a * x) by (unfold x; field; lra).
  assert (0 <= x <= 1) by nra.
  assert (N : 0 < IZR (Zpos n)) by now apply IZR_lt.
  destruct (archimed ((IZR (Zpos n) - 1) * (1 - x))) as [Above Below]. set (u := IZR (up _)) in *.
  assert (S : keep * (1 - x) <= u * / IZR (Zpos n) <= 1 - keep * x).
  { unfold keep. split; apply (Rmult_le_reg_r _ _ _ N); field_simplify; lra. }
  set (s := u * _) in *. rewrite B. repeat split; nra.
Qed.

Definition rounded : algorithm := fun seen => round (pass (removelast seen)) (pass seen).

Lemma rounded_is_algorithm : is_algorithm rounded.
Proof.
  intro seen. destruct passing as [Start Falls].
  assert (H : 0 <= pass seen <= pass (removelast seen)).
  { destruct seen using rev_ind; [cbn; lra|rewrite removelast_last; apply Falls]. }
  split; apply Rle_Qle; rewrite ?RMicromega.Q2R_0, ?RMicromega.Q2R_1; apply (round_keeps _ _ H).
Qed.

Lemma rounded_earns boxes coming : (forall b, In b boxes -> is_distribution b) -> forall seen,
  keep ^ length coming * earns boxes pass seen coming <= pass seen * Q2R (reward boxes rounded seen coming).
Proof.
  intro D. induction coming as [|i later IH]; intro seen; cbn [earns reward length pow].
  { rewrite RMicromega.Q2R_0. lra. }
  apply mean_le; [now apply Optimum.box_nonneg|]. intros v V.
  pose proof (proj2 passing seen (i, v)) as Falls. destruct (round_keeps _ _ Falls) as (_ & Stops & Goes).
  rewrite Q2R_plus, !Q2R_mult, Q2R_minus, RMicromega.Q2R_1.
  unfold rounded at 1 2. rewrite removelast_last. set (now := seen ++ _) in *.
  pose proof (nonneg _ (Optimum.reward_nonneg _ D _ later rounded_is_algorithm now)) as Later.
  pose proof keep_range as K. destruct (keep_power (length later)) as [[_ Power] _].
  apply (Rmult_le_compat_r _ _ _ V) in Stops. apply (Rmult_le_compat_r _ _ _ Later) in Goes.
  pose proof (Rmult_le_compat_l _ _ _ (proj1 K) (IH now)).
  apply (Rmult_le_compat_l (keep * (pass seen - pass now) * Q2R v)) in Power; [lra|].
  apply Rmult_le_pos; [nra|exact V].
Qed.

End Rounding.

Theorem no_better boxes bound pass ratio :
  ratio_at_most boxes bound -> is_passing pass -> guarantees boxes pass ratio -> ratio <= Q2R bound.
Proof.
  intros [D Hard] P G. apply Rnot_lt_le. intro Better. set (k := INR (length boxes)).
  assert (exists n, k * ratio < IZR (Zpos n) * (ratio - Q2R bound)) as [n Fine].
  { set (x := k * ratio / (ratio - Q2R bound)). exists (Z.to_pos (up x)).
    assert (IZR (up x) <= IZR (Zpos (Z.to_pos (up x)))) by (apply IZR_le; now destruct (up x); [| apply Z.le_refl |]).
    replace (k * ratio) with (x * (ratio - Q2R bound)) by (unfold x; field; lra). destruct (archimed x). nra. }
  pose proof (rounded_is_algorithm pass n P) as A.
  destruct (Hard _ A) as (order & opt & Order & Opt & Positive%Qlt_Rlt & Loses%Qle_Rle).
  rewrite RMicromega.Q2R_0 in Positive. rewrite Q2R_mult in Loses. unfold ALG in Loses.
  pose proof (nonneg _ (Optimum.reward_nonneg _ D _ order A [])). assert (0 <= Q2R bound) by nra.
  pose proof (rounded_earns pass n P boxes order D []) as Earns.
  rewrite (proj1 P), (Permutation_length Order), seq_length in Earns.
  destruct (keep_power n (length boxes)) as [[Power _] Near]. fold k in Near.
  pose proof (Rmult_le_compat_l _ _ _ Power (G order opt Order Opt)).
  assert (keep n ^ length boxes * ratio <= Q2R bound) by (apply (Rmult_le_reg_r _ _ _ Positive); lra).
  assert (N : 0 < IZR (Zpos n)) by now apply IZR_lt.
  assert (k * (1 - keep n) * ratio < ratio - Q2R bound); [|nra].
  unfold keep. apply (Rmult_lt_reg_r _ _ _ N). field_simplify; lra.
Qed.

End Coins.
