(* Facts about lists: their sums, lists written with counts, and lists without one member. *)

Module Totals.
Import ListNotations Optimum Prophet.
Local Open Scope Q_scope.

Definition total {A} (l : list A) (f : A -> Q) : Q := fold_right Qplus 0 (map f l).

(* A whole number as a rational. *)
Definition whole (n : nat) : Q := inject_Z (Z.of_nat n).

Lemma whole_S n : whole (S n) == whole n + 1.
Proof. unfold whole, Qeq. cbn -[Z.of_nat]. lia. Qed.

Lemma whole_positive n : 0 < whole (S n).
Proof. reflexivity. Qed.

Lemma total_cons {A} (x : A) l f : total (x :: l) f = f x + total l f.
Proof. reflexivity. Qed.

Lemma total_map {A B} (g : A -> B) l f : total (map g l) f = total l (fun x => f (g x)).
Proof. unfold total. now rewrite map_map. Qed.

Lemma total_le {A} (l : list A) f g : (forall x, In x l -> f x <= g x) -> total l f <= total l g.
Proof.
  induction l as [|x l IH]; intro H; [apply Qle_refl|].
  apply Qplus_le_compat; auto with datatypes.
Qed.

Lemma total_eq {A} (l : list A) f g : (forall x, In x l -> f x == g x) -> total l f == total l g.
Proof. intro H. apply Qle_antisym; apply total_le; intros x X; rewrite (H x X); lra. Qed.

Lemma total_const {A} (l : list A) c : total l (fun _ => c) == whole (length l) * c.
Proof.
  induction l as [|x l IH]; [reflexivity|]. cbn [length]. rewrite total_cons, IH, whole_S. ring.
Qed.

Lemma total_affine {A} (l : list A) a b f :
  total l (fun x => a + b * f x) == a * total l (fun _ => 1) + b * total l f.
Proof. induction l as [|x l IH]; [cbn|rewrite !total_cons, IH]; ring. Qed.

Lemma total_scale {A} (l : list A) b f : total l (fun x => b * f x) == b * total l f.
Proof. induction l as [|x l IH]; [cbn|rewrite !total_cons, IH]; ring. Qed.

Lemma total_app {A} (l m : list A) f : total (l ++ m) f == total l f + total m f.
Proof. unfold total. induction l as [|x l IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma total_repeat {A} (x : A) n f : total (repeat x n) f == whole n * f x.
Proof. induction n as [|n IH]; [reflexivity|]. cbn [repeat]. rewrite total_cons, IH, whole_S. ring. Qed.

Lemma total_flat_map {A B} (g : A -> list B) l f : total (flat_map g l) f == total l (fun x => total (g x) f).
Proof. induction l as [|x l IH]; [reflexivity|]. cbn [flat_map]. now rewrite total_app, IH. Qed.

Lemma total_perm {A} (l m : list A) f : Permutation l m -> total l f == total m f.
Proof. induction 1; rewrite ?total_cons; lra. Qed.

Lemma total_sum {A B} (l : list A) (d : list (B * Q)) f :
  total l (fun x => sum d (f x)) == sum d (fun y => total l (fun x => f x y)).
Proof.
  induction d as [|[y p] d IH]; cbn [sum]; [rewrite total_const; ring|].
  rewrite <- IH. clear. induction l as [|x l IH]; [cbn|rewrite !total_cons, IH]; ring.
Qed.

Lemma average_total {A} (l : list A) f : average (map f l) = total l f / whole (length l).
Proof. unfold average. now rewrite map_length. Qed.

Lemma map_copies_of {A B} (f : A -> B) x n : map f (repeat x n) = repeat (f x) n.
Proof. induction n; cbn; congruence. Qed.

Lemma in_copies {A} (x : A) counted : In x (copies counted) <-> exists n, In (x, n) counted.
Proof.
  unfold copies. rewrite in_flat_map. split; [intros ([y n] & H & ->%repeat_spec); eauto|].
  intros [n H]. exists (x, n). split; [exact H|]. destruct (Pos2Nat.is_succ n) as [m ->]. now left.
Qed.

Section Without.
Context {A : Type} (same : forall x y : A, {x = y} + {x <> y}).

(* The list l without its first x. *)
Fixpoint without (x : A) (l : list A) : list A :=
  match l with
  | [] => []
  | y :: others => if same x y then others else y :: without x others
  end.

Lemma without_perm x l : In x l -> Permutation l (x :: without x l).
Proof.
  induction l as [|y l IH]; intro H; [easy|]. cbn. destruct same as [->|]; [easy|].
  destruct H; [congruence|]. rewrite perm_swap. auto.
Qed.

Lemma without_rest x l rest : Permutation l (x :: rest) -> Permutation (without x l) rest.
Proof.
  intro P. apply Permutation_cons_inv with x. rewrite <- without_perm; [exact P|]. rewrite P. now left.
Qed.

Lemma without_length x l n : In x l -> length l = S n -> length (without x l) = n.
Proof. intros ->%without_perm%Permutation_length. cbn. lia. Qed.

End Without.
End Totals.
