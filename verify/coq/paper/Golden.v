(* No deterministic algorithm beats 0.619, on a ladder as in the paper's Section 5.1:
   sure boxes, the rungs, from near the golden ratio down to 1, and a rare prize
   that is worth 1.

   The rungs arrive from the top down. If the algorithm takes one, the prize comes
   next, and OPT is that 1 plus nearly the next rung. If it passes all but the last,
   the prize comes at the end: the algorithm earns at most 1, and OPT is the top rung.
   The steps can grow on the way down, so eleven rungs are enough. *)

Module Golden.
Import ListNotations Spec Optimum Expect.
Local Open Scope Q_scope.

Definition rungs : list Q := [1.616; 1.611; 1.603; 1.590; 1.569; 1.535; 1.480; 1.391; 1.248; 1.017; 1].
Definition prize : box := [(0, 999999 # 1000000); (1000000, 1 # 1000000)].

(* The prize is box 0, and the rungs are boxes 1 to 11. *)
Definition ladder : list box := prize :: map (fun v => [(v, 1)]) rungs.

Lemma ladder_distributions : distributions ladder.
Proof.
  intros b I. cbn in I. decompose sum I; subst b; (split; [|reflexivity]); cbn; intros v p J;
    decompose sum J; match goal with E : (_, _) = _ |- _ => injection E as <- <- end; lra.
Qed.

Definition loses (earned : Q) (order : list nat) : Prop :=
  0 < backward ladder order /\ earned <= (619 # 1000) * backward ladder order.

(* The adversary has an answer to each choice, once the rungs "passed" have been passed. *)
Fixpoint trapped (passed lower : list nat) : Prop :=
  match lower with
  | [] => False
  | [i] => loses (backward ladder [i; O]) (passed ++ [i; O])
  | i :: next =>
      (exists v, nth i ladder [] = [(v, 1)] /\ loses v (passed ++ i :: O :: next)) /\ trapped (passed ++ [i]) next
  end.

Lemma ladder_traps : trapped [] (seq 1 11).
Proof.
  cbn [trapped seq app]. repeat (split; [eexists; split; [reflexivity|now vm_compute]|]). now vm_compute.
Qed.

Section Algorithm.
Variable stop : algorithm.
Hypothesis Sure : forall seen, stop seen == 0 \/ stop seen == 1.

Lemma trap lower : forall passed seen, trapped passed lower ->
  exists coming, Permutation coming (O :: lower) /\ loses (reward ladder stop seen coming) (passed ++ coming).
Proof.
  induction lower as [|i [|j next] IH]; intros passed seen; [easy| |].
  - intros [Positive Loses]. exists [i; O]. split; [apply perm_swap|]. split; [exact Positive|].
    rewrite <- Loses. apply (none_beats_backward _ ladder_distributions). intro h. destruct (Sure h); lra.
  - intros [(v & Rung & Positive & Loses) Lower]. destruct (Sure (seen ++ [(i, v)])) as [Pass|Take].
    + destruct (IH _ (seen ++ [(i, v)]) Lower) as (coming & P & L). rewrite <- app_assoc in L.
      exists (i :: coming). split; [rewrite P; apply perm_swap|]. split; [apply L|].
      rewrite <- (proj2 L). cbn [reward]. rewrite Rung. cbn [expect]. rewrite Pass. lra.
    + exists (i :: O :: j :: next). split; [apply perm_swap|]. split; [exact Positive|].
      rewrite <- Loses. generalize (O :: j :: next). intro. cbn [reward]. rewrite Rung. cbn [expect]. rewrite Take. lra.
Qed.

Theorem tight : exists order opt,
  is_order ladder order /\ is_OPT ladder order opt /\ 0 < opt /\ ALG ladder stop order <= (619 # 1000) * opt.
Proof.
  destruct (trap _ [] [] ladder_traps) as (order & P & L). exists order, (backward ladder order).
  split; [exact P|]. split; [apply backward_is_OPT, ladder_distributions|exact L].
Qed.

End Algorithm.
End Golden.
