(* The specification is neither always true nor always false. On these three
   boxes it holds for the bounds from 9/10 up, and for no others. The proof uses
   the definitions directly, without the checker. *)

Module Example.
Import ListNotations Spec Optimum.
Local Open Scope Q_scope.

Definition three : list box := [ [(3 # 2, 1)]; [(1, 1)]; [(0, 3 # 4); (4, 1 # 4)] ].

Lemma distributions b : In b three -> is_distribution b.
Proof.
  intros [<-|[<-|[<-|[]]]]; (split; [|reflexivity]); cbn; intros v p H;
    decompose sum H; match goal with E : (_, _) = _ |- _ => injection E as <- <- end; lra.
Qed.

(* If box 0 comes first, an algorithm cannot know which of the others is next. *)
Lemma upper bound : 9 # 10 <= bound -> ratio_at_most three bound.
Proof.
  intro B. split; [exact distributions|]. intros stop A.
  pose proof (fun coming => none_beats_backward three distributions stop coming A [(O, 3 # 2)]) as Later.
  pose proof (A [(O, 3 # 2)]) as First.
  assert (E : forall coming, ALG three stop (O :: coming) ==
    stop [(O, 3 # 2)] * (3 # 2) + (1 - stop [(O, 3 # 2)]) * reward three stop [(O, 3 # 2)] coming)
    by (intro; cbn; ring).
  destruct (Qlt_le_dec (stop [(O, 3 # 2)]) (7 # 10)).
  - exists [0; 1; 2]%nat, (backward three [0; 1; 2]%nat).
    split; [apply Permutation_refl|]. split; [apply backward_is_OPT, distributions|].
    specialize (Later [1; 2]%nat). rewrite E.
    setoid_replace (backward three [1; 2]%nat) with 1 in Later by reflexivity.
    setoid_replace (backward three [0; 1; 2]%nat) with (3 # 2) by reflexivity. nra.
  - exists [0; 2; 1]%nat, (backward three [0; 2; 1]%nat).
    split; [apply perm_skip, perm_swap|]. split; [apply backward_is_OPT, distributions|].
    specialize (Later [2; 1]%nat). rewrite E.
    setoid_replace (backward three [2; 1]%nat) with (7 # 4) in Later by reflexivity.
    setoid_replace (backward three [0; 2; 1]%nat) with (7 # 4) by reflexivity. nra.
Qed.

Definition hedge : algorithm := fun seen =>
  match map fst seen with
  | [0]%nat => 7 # 10
  | [1]%nat | [2; 1]%nat => 0
  | _ => if Qle_bool (snd (last seen (O, 0))) 0 then 0 else 1
  end.

Lemma lower bound : ratio_at_most three bound -> 9 # 10 <= bound.
Proof.
  intros [_ H]. destruct (H hedge) as (order & opt & Order & Opt & Positive & Loses).
  { intro. unfold hedge. repeat match goal with |- context [match ?x with _ => _ end] => destruct x end; lra. }
  apply (OPT_is_backward _ distributions) in Opt.
  enough ((9 # 10) * backward three order <= ALG three hedge order) by nra.
  pose proof (Permutation_length Order) as Length.
  destruct order as [|i [|j [|k [|]]]]; try discriminate Length.
  pose proof (fun x => Permutation_in x (Permutation_sym Order)) as Has. cbn in Has.
  destruct (Has 0%nat) as [?|[?|[?|[]]]], (Has 1%nat) as [?|[?|[?|[]]]], (Has 2%nat) as [?|[?|[?|[]]]];
    auto; subst; try discriminate; now apply Qle_bool_iff.
Qed.

Theorem exact_ratio bound : ratio_at_most three bound <-> 9 # 10 <= bound.
Proof. split; [apply lower|apply upper]. Qed.

End Example.
