(* Random order. On average over all orders, no algorithm earns more than "best",
   which depends only on how many boxes of each kind are left. *)

Module Shuffle.
Import ListNotations Spec Optimum Prophet Totals.
Local Open Scope Q_scope.

(* What a box is worth to a player who expects "wait" from passing it. *)
Definition worth (b : box) (wait : Q) : Q := sum b (fun v => Qmax v wait).

Lemma worth_eq b x y : x == y -> worth b x == worth b y.
Proof. intro E. apply sum_eq. intro. now rewrite E. Qed.

Definition same_box (a b : box) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

(* The mean, over the n boxes that may come next, of the worth of each. *)
Fixpoint best (n : nat) (rest : list box) : Q :=
  match n with
  | O => 0
  | S m => total rest (fun b => worth b (best m (without same_box b rest))) / whole n
  end.

Lemma best_perm n : forall l m, Permutation l m -> best n l == best n m.
Proof.
  induction n as [|n IH]; intros l m P; cbn [best]; [reflexivity|].
  apply Qdiv_comp; [|reflexivity]. rewrite (total_perm _ _ _ P). apply total_eq. intros b B.
  apply worth_eq, IH, without_rest. rewrite P. now apply without_perm.
Qed.

(* All orders of n numbers: each of them first, and then all orders of the others. *)
Fixpoint orders (n : nat) (rest : list nat) : list (list nat) :=
  match n with
  | O => [[]]
  | S m => flat_map (fun i => map (cons i) (orders m (without Nat.eq_dec i rest))) rest
  end.

Lemma orders_complete n : forall rest order, length rest = n ->
  In order (orders n rest) <-> Permutation order rest.
Proof.
  induction n as [|n IH]; intros rest order L; cbn [orders].
  - destruct rest; [|easy]. split; [now intros [<-|[]]|]. intros ->%Permutation_sym%Permutation_nil. now left.
  - rewrite in_flat_map. split.
    + intros (i & I & (later & <- & H)%in_map_iff). apply IH in H; [|now apply without_length].
      rewrite H. symmetry. now apply without_perm.
    + intro P. destruct order as [|i later]; [apply Permutation_length in P; cbn in P; lia|].
      assert (I : In i rest) by (rewrite <- P; now left).
      exists i. split; [exact I|]. apply in_map, IH; [now apply without_length|].
      symmetry. now apply without_rest.
Qed.

Lemma differ_at_first (after : nat -> list (list nat)) firsts :
  NoDup firsts -> (forall i, In i firsts -> NoDup (after i)) ->
  NoDup (flat_map (fun i => map (cons i) (after i)) firsts).
Proof.
  induction 1 as [|i firsts New _ IH]; intro H; cbn; [constructor|].
  induction (H i (or_introl eq_refl)) as [|order others Fresh _ IH']; cbn; [auto with datatypes|].
  constructor; [|exact IH']. rewrite in_app_iff, in_map_iff, in_flat_map.
  intros [(o & [= ->] & O)|(j & J & (o & [= -> _] & _)%in_map_iff)]; contradiction.
Qed.

Lemma orders_differ n : forall rest, NoDup rest -> NoDup (orders n rest).
Proof.
  induction n as [|n IH]; intros rest N; cbn [orders]; [repeat constructor; easy|].
  apply differ_at_first; [exact N|]. intros i I. apply IH.
  rewrite (without_perm Nat.eq_dec _ _ I) in N. now inversion N.
Qed.

Fixpoint factorial (n : nat) : Q := match n with O => 1 | S m => whole n * factorial m end.

Lemma factorial_positive n : 0 < factorial n.
Proof. induction n as [|n IH]; cbn [factorial]; [|pose proof (whole_positive n)]; nra. Qed.

Lemma orders_count n : forall rest, length rest = n -> total (orders n rest) (fun _ => 1) == factorial n.
Proof.
  induction n as [|n IH]; intros rest L; [reflexivity|]. cbn [orders factorial].
  rewrite total_flat_map, <- L, <- total_const. apply total_eq. intros i I.
  rewrite total_map. now apply IH, without_length.
Qed.

Section Instance.
Variable boxes : list box.
Hypothesis distributions : forall b, In b boxes -> is_distribution b.
Let box_of (i : nat) : box := nth i boxes [].

(* By induction on the boxes left. Whatever an algorithm has seen, and whichever
   copy of a box comes next, the rest is again in a uniformly random order. *)
Lemma none_beats_best stop : is_algorithm stop -> forall n rest seen, length rest = n ->
  total (orders n rest) (reward boxes stop seen) <= factorial n * best n (map box_of rest).
Proof.
  intro A. induction n as [|n IH]; intros rest seen L; [cbn; lra|]. cbn [orders best factorial].
  set (through := total (map box_of rest) _). pose proof (whole_positive n).
  setoid_replace (whole (S n) * factorial n * (through / whole (S n))) with (factorial n * through) by (field; lra).
  unfold through. rewrite total_flat_map, total_map, <- total_scale. apply total_le. intros i I.
  pose proof (without_length Nat.eq_dec _ _ _ I L) as L'. set (later := without Nat.eq_dec i rest) in *.
  rewrite (worth_eq _ _ (best n (map box_of later))).
  2: apply best_perm, without_rest, (Permutation_map box_of (without_perm _ _ _ I)).
  set (wait := best n _). rewrite total_map. cbn [reward]. change expect with (@sum Q). rewrite total_sum.
  apply Qle_trans with (sum (box_of i) (fun v => factorial n * Qmax v wait + 0 * 0));
    [|rewrite sum_linear; unfold worth; lra].
  apply (sum_le _ _ _ _ (box_nonneg _ distributions i)). intros v _. rewrite total_affine, orders_count by exact L'.
  specialize (IH later (seen ++ [(i, v)]) L'). fold wait in IH. specialize (A (seen ++ [(i, v)])).
  pose proof (Q.le_max_l v wait). pose proof (Q.le_max_r v wait). pose proof (factorial_positive n).
  assert (factorial n * v <= factorial n * Qmax v wait /\ factorial n * wait <= factorial n * Qmax v wait) by nra.
  change (fun x => reward boxes stop ?s x) with (reward boxes stop s). nra.
Qed.

Lemma numbered : map box_of (seq 0 (length boxes)) = boxes.
Proof.
  unfold box_of. clear. induction boxes as [|b l IH]; [reflexivity|].
  cbn [length seq map]. now rewrite <- seq_shift, map_map; cbn; rewrite IH.
Qed.

Theorem best_bounds_average : exists all, all_orders boxes all /\
  forall stop, is_algorithm stop -> average (map (ALG boxes stop) all) <= best (length boxes) boxes.
Proof.
  set (n := length boxes). pose proof (seq_length n 0) as L. exists (orders n (seq 0 n)). split.
  - split; [apply orders_differ, seq_NoDup|]. intro. now apply orders_complete.
  - intros stop A. pose proof (orders_count _ _ L) as Count. rewrite total_const, Qmult_1_r in Count.
    rewrite average_total, Count. apply Qle_shift_div_r; [apply factorial_positive|].
    pose proof (none_beats_best stop A _ _ [] L) as H. unfold n in H. now rewrite numbered, Qmult_comm in H.
Qed.

End Instance.
End Shuffle.
