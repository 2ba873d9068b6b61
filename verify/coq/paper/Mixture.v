(* To draw one of several algorithms at the start is itself an algorithm in the
   sense of Spec, where each chance is drawn afresh: stop with the chance that the
   drawn algorithm does, given that it has not stopped before. *)

Module Mixture.
Import ListNotations Spec Expect.
Local Open Scope Q_scope.

(* The chance of passing every box of a history, which is given last box first. *)
Fixpoint passes (stop : algorithm) (backwards : history) : Q :=
  match backwards with
  | [] => 1
  | _ :: before => passes stop before * (1 - stop (rev backwards))
  end.

Lemma passes_nonneg stop backwards : is_algorithm stop -> 0 <= passes stop backwards.
Proof.
  intro A. induction backwards as [|x before IH]; cbn [passes]; [lra|].
  specialize (A (rev (x :: before))). nra.
Qed.

Section Draw.
Variable draw : list (Q * Q).
Variable rule : Q -> algorithm.
Hypothesis D : is_distribution draw.
Hypothesis A : forall x, is_algorithm (rule x).

(* The chance of reaching the box after "seen", and of reaching it and taking it. *)
Definition reach (seen : history) : Q := expect draw (fun x => passes (rule x) (rev seen)).
Definition take (seen now : history) : Q := expect draw (fun x => passes (rule x) (rev seen) * rule x now).

(* In Coq x / 0 is 0, so this is 0 on a history that is never reached. *)
Definition mixed : algorithm := fun now => take (removelast now) now / reach (removelast now).

Lemma mixed_spec now : 0 <= mixed now <= 1 /\ reach (removelast now) * mixed now == take (removelast now) now.
Proof.
  unfold mixed. set (seen := removelast now).
  assert (R : 0 <= take seen now <= reach seen).
  { split; [apply (expect_ge_const _ D)|apply (expect_le _ D)]; intros x _;
      pose proof (passes_nonneg _ (rev seen) (A x)); pose proof (A x now); nra. }
  destruct (Qeq_dec (reach seen) 0) as [Z|N].
  - setoid_replace (take seen now) with 0 by lra. unfold Qdiv. lra.
  - pose proof (Qmult_div_r (take seen now) _ N). assert (0 < reach seen) by lra. nra.
Qed.

Lemma mixed_reward boxes coming : forall seen, reach seen * reward boxes mixed seen coming ==
  expect draw (fun x => passes (rule x) (rev seen) * reward boxes (rule x) seen coming).
Proof.
  induction coming as [|i later IH]; intro seen; cbn [reward]; [now rewrite expect_times|].
  assert (Inside : forall b f c, c * expect b f == expect b (fun v => c * f v)).
  { intros. rewrite Qmult_comm, <- expect_times. apply expect_eq. intro. ring. }
  rewrite (expect_eq draw _ _ (fun x => Inside _ _ _)), expect_swap, Inside. apply expect_eq. intro v.
  destruct (mixed_spec (seen ++ [(i, v)])) as [_ Take]. rewrite removelast_last in Take.
  set (now := seen ++ [(i, v)]) in *.
  assert (Pass : forall x, passes (rule x) (rev now) == passes (rule x) (rev seen) * (1 - rule x now)).
  { intro. unfold now. rewrite rev_unit. cbn [passes rev]. now rewrite rev_involutive. }
  assert (Reach : reach now == reach seen - take seen now).
  { unfold reach, take. rewrite <- expect_minus. apply expect_eq. intro. rewrite Pass. ring. }
  transitivity (take seen now * v + reach now * reward boxes mixed now later); [rewrite Reach, <- Take; ring|].
  rewrite IH. unfold take. rewrite <- expect_times, <- expect_plus. apply expect_eq. intro. rewrite Pass. ring.
Qed.

Theorem one_algorithm : exists stop, is_algorithm stop /\
  forall boxes order, ALG boxes stop order == expect draw (fun x => ALG boxes (rule x) order).
Proof.
  exists mixed. split; [intro; apply mixed_spec|]. intros boxes order.
  pose proof (mixed_reward boxes order []) as E. unfold reach in E. cbn [rev passes] in E.
  rewrite (proj2 D), Qmult_1_l in E. unfold ALG. rewrite E. apply expect_eq. intro. ring.
Qed.

End Draw.
End Mixture.
