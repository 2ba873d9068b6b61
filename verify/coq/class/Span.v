(* Interval arithmetic for numbers from 0 up. A span holds half of its number
   between two fixed-point numbers, so that a chance of 1 is well within range.
   From 2 on, a number is only known to be large. *)

Module Span.
Import Uint63 Fixed.

Record span := Span { low : int; high : int }.

Definition point (x : int) : span := Span x x.
Definition zero : span := point 0.
Definition around (r : Q) : span := let x := of_Q ((1 # 2) * r) in Span x (add_up x 1).

Local Open Scope uint63_scope.

Definition plus (a b : span) : span := Span (low a + low b) (add_up (high a) (high b)).
Definition greater (a b : span) : span := Span (larger (low a) (low b)) (larger (high a) (high b)).
Definition product (a b : span) : span :=
  let x := times (low a) (low b) in
  let y := if high a =? max_int then max_int else times_up (high a) (high b) in
  Span (x + x) (add_up y y).

(* The span a, for a number that is known to be at most that of b. *)
Definition at_most (a b : span) : span := if high a <? high b then a else Span (low a) (high b).

(* Whether the number of a is certainly less than that of b. *)
Definition before (a b : span) : bool := high a <? low b.

Local Open Scope Q_scope.

Definition within (s : span) (r : Q) : Prop :=
  0 <= r /\ real (low s) <= (1 # 2) * r /\ above (high s) ((1 # 2) * r).

Global Instance within_proper s : Proper (Qeq ==> iff) (within s).
Proof. intros a b E. unfold within, above. now rewrite E. Qed.

Lemma within_eq s a b : within s a -> a == b -> within s b.
Proof. now intros W <-. Qed.

Lemma within_nonneg s r : within s r -> 0 <= r.
Proof. now intros []. Qed.

Lemma within_low s r : within s r -> 2 * real (low s) <= r.
Proof. intros (_ & ? & _). lra. Qed.

Lemma within_point x : within (point x) (2 * real x).
Proof. destruct (real_range x). repeat split; cbn [point low high]; [| |right]; lra. Qed.

Lemma within_zero r : r == 0 -> within zero r.
Proof. intros ->. now apply (within_eq _ _ _ (within_point 0)). Qed.

Lemma of_Q_large r : 1 < r -> of_Q r = max_int.
Proof.
  intro L. unfold of_Q. rewrite Z.min_r; [reflexivity|].
  apply (Qfloor_resp_le (9223372036854775807 # 1)). lra.
Qed.

Lemma within_around r : 0 <= r -> within (around r) r.
Proof.
  intro R. split; [exact R|]. cbn [around low high]. destruct (Qlt_le_dec 1 ((1 # 2) * r)) as [L|L].
  - rewrite (of_Q_large _ L). split; [destruct (real_range max_int); lra|now left].
  - assert (N : near (of_Q ((1 # 2) * r)) ((1 # 2) * r)) by (apply of_Q_near; lra).
    split; [apply N|now apply near_above].
Qed.

Lemma within_plus s t a b : within s a -> within t b -> within (plus s t) (a + b).
Proof.
  intros (A & A1 & A2) (B & B1 & B2). split; [lra|]. cbn [plus low high]. split.
  - pose proof (add_below _ _ _ _ A1 B1). lra.
  - apply (above_le _ _ _ (add_above _ _ _ _ A2 B2)). lra.
Qed.

Lemma within_greater s t a b c : within s a -> within t b ->
  (a <= b /\ c == b) \/ (b <= a /\ c == a) -> within (greater s t) c.
Proof.
  intros (A & A1 & A2) (B & B1 & B2) C. split; [lra|]. split; [apply larger_below; lra|].
  destruct C; [apply (above_le _ _ _ (larger_above _ _ _ _ 0 A2 B2 ltac:(lra)))
              |apply (above_le _ _ _ (larger_above _ _ _ _ 1 A2 B2 ltac:(lra)))]; lra.
Qed.

Lemma within_product s t a b : within s a -> within t b -> within (product s t) (a * b).
Proof.
  intros (A & A1 & A2) (B & B1 & B2). split; [nra|]. cbn [product low high]. split.
  - pose proof (times_below _ _ _ _ A1 B1) as X. pose proof (add_below _ _ _ _ X X). lra.
  - destruct (high s =? max_int)%uint63 eqn:E; [now left|]. destruct A2 as [A2|A2]; [now rewrite A2 in E|].
    assert (N : near (high s) (real (high s))) by (destruct (real_range 1); split; lra).
    pose proof (times_above _ _ _ _ N B2) as Y. apply (above_le _ _ _ (add_above _ _ _ _ Y Y)). nra.
Qed.

Lemma within_at_most s t a b : within s a -> within t b -> a <= b -> within (at_most s t) a.
Proof.
  intros S (_ & _ & B) L. unfold at_most. destruct (high s <? high t)%uint63; [exact S|].
  repeat split; try apply S. apply (above_le _ _ _ B). lra.
Qed.

Lemma before_less s t a b : within s a -> within t b -> before s t = true -> a < b.
Proof.
  unfold before. intros (_ & _ & [A|A]) (_ & B & _) L; [exfalso; clear B; lia|].
  enough (real (high s) < real (low t)) by lra. clear A B. unfold Qlt. integers. lia.
Qed.

(* Later proofs need only the lemmas above, and would be slow if they looked inside. *)
Global Opaque within around plus greater product at_most before.

End Span.
