(* Neither statement of the module Prophet is always true or always false. Take a sure 1,
   and a 4 of the chance 1/4. The prophet earns 7/4. The best algorithm earns 1 if the sure
   box comes first, and 7/4 if it comes last. The proofs use no checker. *)

Module TwoBoxes.
Import ListNotations Spec Optimum Prophet Totals.
Local Open Scope Q_scope.

Definition two : list box := [ [(1, 1)]; [(0, 3 # 4); (4, 1 # 4)] ].
Definition both : list (list nat) := [[0; 1]; [1; 0]]%nat.

Lemma distributions b : In b two -> is_distribution b.
Proof.
  intros [<-|[<-|[]]]; (split; [|reflexivity]); cbn; intros v p H;
    decompose sum H; match goal with E : (_, _) = _ |- _ => injection E as <- <- end; lra.
Qed.

Lemma prophet_two : prophet two == 7 # 4.
Proof. reflexivity. Qed.

Lemma both_orders : all_orders two both.
Proof.
  split; [repeat constructor; cbn; intuition discriminate|]. intro order. split.
  - intros [<-|[<-|[]]]; [apply Permutation_refl|apply perm_swap].
  - intros [->| ->]%Permutation_sym%Permutation_length_2_inv; cbn; auto.
Qed.

Lemma at_most stop : is_algorithm stop -> ALG two stop [0; 1]%nat <= 1 /\ ALG two stop [1; 0]%nat <= 7 # 4.
Proof. split; (eapply Qle_trans; [now apply (none_beats_backward _ distributions)|easy]). Qed.

(* Take the first value that is not 0. *)
Definition greedy : algorithm := fun seen => if Qle_bool (snd (last seen (O, 0))) 0 then 0 else 1.

Lemma greedy_earns : is_algorithm greedy /\ ALG two greedy [0; 1]%nat == 1 /\ ALG two greedy [1; 0]%nat == 7 # 4.
Proof. split; [|easy]. intro. unfold greedy. destruct Qle_bool; lra. Qed.

Theorem adversary_ratio bound : adversary_at_most two bound <-> 4 # 7 <= bound.
Proof.
  pose proof prophet_two as Max. split.
  - intros (_ & _ & order & Order & H). destruct greedy_earns as (A & First & Last). specialize (H _ A).
    apply both_orders in Order as [<-|[<-|[]]]; nra.
  - intro B. split; [exact distributions|]. split; [easy|].
    exists [0; 1]%nat. split; [apply Permutation_refl|]. intros stop A%at_most. nra.
Qed.

Lemma average_both orders f : all_orders two orders -> average (map f orders) == (f [0; 1]%nat + f [1; 0]%nat) * (1 # 2).
Proof.
  intros [N All]. destruct both_orders as [N' All'].
  assert (P : Permutation orders both) by (apply (NoDup_Permutation N N'); intro; now rewrite All, All').
  rewrite average_total, (total_perm _ _ _ P), (Permutation_length P). unfold total, whole. cbn. field.
Qed.

Theorem random_ratio bound : random_at_most two bound <-> 11 # 14 <= bound.
Proof.
  pose proof prophet_two as Max. split.
  - intros (_ & _ & orders & All & H). destruct greedy_earns as (A & First & Last).
    specialize (H _ A). rewrite (average_both _ _ All) in H. nra.
  - intro B. split; [exact distributions|]. split; [easy|]. exists both. split; [exact both_orders|].
    intros stop A%at_most. rewrite (average_both _ _ both_orders). nra.
Qed.

End TwoBoxes.
