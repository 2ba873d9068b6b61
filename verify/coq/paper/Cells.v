(* The paper's inequality for a random target, for a finite mixture in place of
   its density. The first target is x E[max], and the "share" x is drawn from a
   list of pairs (x, probability). With y = OPT / E[max], a share x <= y earns
   x E[max], and any other earns over(x) E[max]. The inequality says that the
   mixture earns at least ratio * y E[max], whatever y is.

   The left side is constant on each cell between two neighbouring shares. So one
   test for each cell is enough, at its upper end, and a running sum gives them all. *)

Module Cells.
Import ListNotations Spec Rules Expect.
Local Open Scope Q_scope.

(* Spec.expect, in lowest terms at each step, so that the numbers stay short. *)
Definition total (shares : mixture) (f : Q -> Q) : Q :=
  fold_right (fun '(x, p) sum => Qred (p * f x + sum)) 0 shares.

Lemma total_eq shares f : total shares f == expect shares f.
Proof.
  induction shares as [|[x p] l IH]; [reflexivity|].
  change (Qred (p * f x + total l f) == p * f x + expect l f). now rewrite Qred_correct, IH.
Qed.

Section Check.
Variable over : Q -> Q.
Variable ratio : Q.

(* "earned" is the left side for a y just below the first of the shares. *)
Fixpoint cells (earned : Q) (shares : mixture) : bool :=
  match shares with
  | [] => Qle_bool ratio earned
  | (x, p) :: higher => Qle_bool (ratio * x) earned && cells (Qred (earned + p * (x - over x))) higher
  end.

Definition sane (xp : Q * Q) : bool :=
  let (x, p) := xp in Qle_bool 0 p && Qle_bool 0 x && Qle_bool x 1 && Qle_bool (over x) x.

Definition check (shares : mixture) : bool :=
  Qle_bool 0 ratio && forallb sane shares && Qeq_bool (total shares (fun _ => 1)) 1 && cells (total shares over) shares.

Lemma sane_spec x p : sane (x, p) = true -> 0 <= p /\ 0 <= x <= 1 /\ over x <= x.
Proof. unfold sane. rewrite !Bool.andb_true_iff, !Qle_bool_iff. tauto. Qed.

Section Order.
Variables opt prophet : Q.
Hypothesis Range : 0 <= opt <= prophet.

(* What the share x earns beyond over(x) E[max]. *)
Let bonus (x : Q) : Q := at_least (x * prophet) opt * (x - over x) * prophet.

Lemma bonus_nonneg shares : forallb sane shares = true -> 0 <= expect shares bonus.
Proof.
  induction shares as [|[x p] l IH]; cbn [forallb expect]; [lra|]. intros [S%sane_spec L%IH]%andb_prop.
  assert (0 <= bonus x) by (unfold bonus; cases; nra). nra.
Qed.

Lemma cells_sound shares : 0 <= ratio -> forallb sane shares = true ->
  forall earned, cells earned shares = true -> ratio * opt <= earned * prophet + expect shares bonus.
Proof.
  intro R. induction shares as [|[x p] l IH]; intros S earned; cbn [cells].
  - intros C%Qle_bool_iff. cbn. nra.
  - intros [C%Qle_bool_iff Higher]%andb_prop. destruct (Qlt_le_dec opt (x * prophet)) as [Y|Y].
    + pose proof (bonus_nonneg _ S). nra.
    + apply andb_prop in S as [_ S]. rewrite (IH S _ Higher), Qred_correct. cbn [expect].
      unfold bonus at 2. cases; lra.
Qed.

End Order.

Lemma check_spec shares : check shares = true ->
  is_distribution shares /\ 0 <= ratio /\ forallb sane shares = true /\ cells (total shares over) shares = true.
Proof.
  intros [[[R%Qle_bool_iff S]%andb_prop One%Qeq_bool_eq]%andb_prop C]%andb_prop.
  split; [split|auto]; [|now rewrite <- total_eq].
  rewrite forallb_forall in S. intros x p I%S%sane_spec. tauto.
Qed.

(* "earns g0" is a rule's reward on one order, and the two hypotheses on it are its lemma. *)
Theorem sound shares opt prophet (earns : Q -> Q) : check shares = true -> 0 <= opt <= prophet ->
  (forall g0, g0 <= opt -> g0 <= earns g0) ->
  (forall x, x <= 1 -> opt < x * prophet -> over x * prophet <= earns (x * prophet)) ->
  ratio * opt <= expect shares (fun x => earns (x * prophet)).
Proof.
  intros (D & R & S & C)%check_spec Range Under Over.
  rewrite (cells_sound opt prophet Range shares R S _ C), total_eq, <- expect_times, <- expect_plus.
  apply (expect_le_chances _ _ _ (proj1 D)). rewrite forallb_forall in S. intros x p I%S%sane_spec _.
  specialize (Under (x * prophet)). specialize (Over x). cases; lra.
Qed.

End Check.

(* The shares k/n, (k+1)/n, ..., with the chances w/whole. *)
Fixpoint on_grid (k : Z) (n whole : positive) (weights : list Z) : mixture :=
  match weights with [] => [] | w :: higher => (k # n, w # whole) :: on_grid (k + 1) n whole higher end.

(* What an overestimate earns, by Lemma 3.1 and by Lemma 4.1. *)
Definition tva_over (x : Q) : Q := 1 - x.
Definition tvd_over (x : Q) : Q := Qmax (1 - x) ((1 # 2) * x).

End Cells.
