(* The adversary's random order, and the tables and sets in which a checker keeps
   boxes. In those, box number i has the key i + 1. *)

From Coq Require MSetPositive FMapPositive.

Module Mixes.
Import ListNotations Spec Optimum.
Module Boxes := MSetPositive.PositiveSet.
Module Table := FMapPositive.PositiveMap.
Local Open Scope Q_scope.

Definition lookup {A} (default : A) (key : positive) (table : Table.t A) : A :=
  match Table.find key table with Some x => x | None => default end.

Lemma lookup_add {A} (default : A) k j x table :
  lookup default k (Table.add j x table) = if Pos.eq_dec k j then x else lookup default k table.
Proof. unfold lookup. destruct Pos.eq_dec as [->|]; now rewrite ?Table.gss, ?Table.gso. Qed.

Lemma lookup_empty {A} (default : A) k : lookup default k (Table.empty A) = default.
Proof. unfold lookup. now rewrite Table.gempty. Qed.

Fixpoint range (first : positive) (count : nat) : Boxes.t :=
  match count with O => Boxes.empty | S c => Boxes.add first (range (Pos.succ first) c) end.

(* A mix is some orders with their chances. *)
Definition mix : Type := list (list nat * Q).

Definition extend (c : Q) (i : nat) (m : mix) : mix := map (fun '(order, w) => (i :: order, c * w)) m.

Lemma sum_extend c i m f : sum (extend c i m) f == c * sum m (fun order => f (i :: order)).
Proof. induction m as [|[order w] m IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma weighs_extend (P R : list nat -> Prop) c i m :
  0 <= c -> (forall order, P order -> R (i :: order)) -> weighs P m -> weighs R (extend c i m).
Proof. intros C H. induction 1 as [|[order w] m []]; constructor; auto. cbn in *. split; [auto|nra]. Qed.

(* The order has each box of the set once. *)
Definition arranges (set : Boxes.t) (order : list nat) : Prop :=
  NoDup order /\ forall i, In i order <-> Boxes.In (Pos.of_succ_nat i) set.

Lemma arranges_add i set order : Boxes.mem (Pos.of_succ_nat i) set = false ->
  arranges set order -> arranges (Boxes.add (Pos.of_succ_nat i) set) (i :: order).
Proof.
  intros New [N H]. split.
  - constructor; [|exact N]. rewrite H. unfold Boxes.In. congruence.
  - intro j. rewrite Boxes.add_spec, <- H. cbn. intuition (subst; auto). left. lia.
Qed.

Lemma in_range_iff count : forall first k,
  Boxes.In k (range first count) <-> (Pos.to_nat first <= Pos.to_nat k < Pos.to_nat first + count)%nat.
Proof.
  induction count as [|c IH]; intros first k; cbn [range].
  - split; [intro H; destruct (Boxes.empty_spec H)|lia].
  - rewrite Boxes.add_spec, IH. lia.
Qed.

Lemma arranges_all set boxes order :
  Boxes.Equal set (range 1 (length boxes)) -> arranges set order -> is_order boxes order.
Proof.
  intros All [N I]. apply (NoDup_Permutation N (seq_NoDup _ _)).
  intro i. rewrite I, (All _), in_range_iff, in_seq. clear. lia.
Qed.

(* What holds on average holds for some order. *)
Lemma some_below (P : list nat -> Prop) (m : mix) f g :
  weighs P m -> sum m f < sum m g -> exists order, P order /\ f order < g order.
Proof.
  induction 1 as [|[order w] m [] _ IH]; cbn in *; intro Less; [lra|].
  destruct (Qlt_le_dec (f order) (g order)); [now exists order|]. apply IH. nra.
Qed.

End Mixes.
