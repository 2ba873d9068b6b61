(* What every checker answers, and how an export has Coq run one. *)

Module Verdict.
Import ListNotations Spec.
Local Open Scope Q_scope.

Inductive flaw := NoDistribution | WrongScale | NoOrder | WrongWeights | BoundTooLow.
Inductive result (A : Type) := Accepted (x : A) | Refused (why : flaw).
Arguments Accepted {A}.
Arguments Refused {A}.

Notation "'do' x <- a ; b" := (match a with Accepted x => b | Refused why => Refused why end)
  (at level 200, x name, a at level 100, b at level 200).
Notation "'need' test 'or' why ; b" := (if test then b else Refused why)
  (at level 200, test at level 100, why at level 0, b at level 200).

Definition distribution (b : box) : bool :=
  forallb (fun '(v, p) => Qle_bool 0 v && Qle_bool 0 p) b &&
  Qeq_bool (fold_right (fun vp s => Qred (snd vp + s)) 0 b) 1.

Lemma distribution_sound b : distribution b = true -> is_distribution b.
Proof.
  unfold distribution. rewrite andb_true_iff, forallb_forall, Qeq_bool_iff. intros [Signs Total]. split.
  - intros v p H. apply Signs in H. now rewrite andb_true_iff, !Qle_bool_iff in H.
  - etransitivity; [|exact Total]. clear. induction b as [|[v p] b IH]; cbn [expect fold_right snd]; [reflexivity|].
    rewrite Qred_correct, IH. ring.
Qed.

Lemma not_le a b : negb (Qle_bool a b) = true -> b < a.
Proof. intro H. apply Qnot_le_lt. rewrite <- Qle_bool_iff. now destruct Qle_bool. Qed.

(* Follows a computation that ended in Accepted through its first test. *)
Ltac passed H E :=
  match type of H with match ?test with _ => _ end = _ => destruct test eqn:E; [|discriminate H] end.

(* Has Coq's kernel run the checker, once. Only if that fails is it run again, to name the flaw. *)
Ltac by_computation :=
  first [ abstract (vm_cast_no_check (eq_refl (Accepted tt)))
        | vm_compute; lazymatch goal with |- Refused ?why = _ => fail 1 "the checker refuses:" why end ].

End Verdict.
