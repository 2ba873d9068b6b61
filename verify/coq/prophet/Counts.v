(* Shuffle.best from above, in fixed point. A table has an entry for each way to say
   how many copies of each kind of box are left, and each entry is a mean of the
   worths of the entries with one box fewer. *)

Module Counts.
Import ListNotations Spec Prophet Totals Uint63 Fixed Shuffle Worth.
Local Open Scope uint63_scope.

(* A table for no kinds is one entry. A table for more kinds is a list of rows, for
   0, 1, 2, ... copies of the first, and each row is a table for the others. *)
Inductive table := Entry (x : int) | Rows (first : table) (later : table).

Definition unknown : table := Entry max_int.
Definition entry (t : table) : int := match t with Entry x => x | _ => max_int end.
Definition first_row (t : table) : table := match t with Rows first _ => first | _ => unknown end.
Definition later_rows (t : table) : table := match t with Rows _ later => later | _ => unknown end.

Fixpoint row (j : nat) (t : table) : table := match j with O => first_row t | S i => row i (later_rows t) end.

(* A kind that may come next, how many copies of it are left, and the table with one fewer. *)
Record move := Move { next : kind; copies_left : int; after : table }.

Definition follow (f : table -> table) : list move -> list move := map (fun '(Move k c t) => Move k c (f t)).

(* x c / n from above, where c <= n < 2^31. Dividing first keeps the products in range. *)
Definition share (c n x : int) : int :=
  if x =? max_int then max_int else add_up (c * (x / n) + c * (x mod n) / n) 1.

Fixpoint boxes_left (moves : list move) : int :=
  match moves with [] => 0 | Move _ c _ :: others => c + boxes_left others end.

Fixpoint mean (n : int) (moves : list move) : int :=
  match moves with
  | [] => 0
  | Move k c t :: others => add_up (share c n (worth_up k (entry t))) (mean n others)
  end.

(* "more" rows, from that for c copies of k on. "fill" finds a row from its moves. *)
Fixpoint rows (fill : list move -> table) (k : kind) (more : nat) (c : int) (moves : list move) (before : table) : table :=
  match more with
  | O => unknown
  | S m => let t := fill (Move k c before :: follow first_row moves) in
           Rows t (rows fill k m (c + 1) (follow later_rows moves) t)
  end.

(* The table for some kinds. The moves are those of the other kinds, whose counts are fixed in it. *)
Fixpoint fill (kinds : list (kind * positive)) (moves : list move) : table :=
  match kinds with
  | [] => Entry (mean (boxes_left moves) moves)
  | (k, n) :: others =>
      let t := fill others (follow first_row moves) in
      Rows t (rows (fill others) k (Pos.to_nat n) 1 (follow later_rows moves) t)
  end.

Fixpoint all_left (kinds : list (kind * positive)) (t : table) : int :=
  match kinds with [] => entry t | (_, n) :: others => all_left others (row (Pos.to_nat n) t) end.

(* Only one row of the first kind is held at a time, so that should be the kind with the most copies. *)
Definition best_up (kinds : list (kind * positive)) : int :=
  match kinds with
  | [] => 0
  | (k, n) :: others =>
      all_left others (snd (Pos.iter (fun '(c, t) => (c + 1, fill others [Move k c t])) (1, fill others []) n))
  end.

Local Open Scope Q_scope.

Definition few (n : nat) : Prop := (Z.of_nat n < 2147483648)%Z.
Definition of_nat (n : nat) : int := of_Z (Z.of_nat n).

Lemma of_nat_S n : (of_nat n + 1)%uint63 = of_nat (S n).
Proof.
  apply to_Z_inj. unfold of_nat. rewrite add_spec, !of_Z_spec, Zdiv.Zplus_mod_idemp_l, to_Z_1. f_equal. lia.
Qed.

Lemma of_nat_few n : few n -> to_Z (of_nat n) = Z.of_nat n.
Proof. unfold few, of_nat. intro. rewrite of_Z_spec. apply Z.mod_small. change wB with 9223372036854775808%Z. lia. Qed.

Lemma share_whole c n x : (to_Z c <= to_Z n)%Z -> (0 < to_Z n < 2147483648)%Z ->
  (to_Z x * to_Z c < (to_Z (c * (x / n) + c * (x mod n) / n) + 1) * to_Z n)%Z.
Proof.
  intros C N. rewrite add_spec, div_spec, !mul_spec, div_spec, mod_spec.
  pose proof (to_Z_bounded x) as X. pose proof (to_Z_bounded c) as [C0 _]. change wB with 9223372036854775808%Z in *.
  revert C N X C0. generalize (to_Z c) (to_Z n) (to_Z x). clear. intros c n x C N X C0.
  pose proof (Z.div_mod x n ltac:(lia)) as D. pose proof (Z.mod_pos_bound x n ltac:(lia)) as R.
  revert D R. generalize (x / n)%Z (x mod n)%Z. intros q r D R. assert (0 <= q)%Z by nia.
  rewrite (Z.mod_small (c * q)), (Z.mod_small (c * r)) by nia.
  pose proof (Z.div_mod (c * r) n ltac:(lia)) as D'. pose proof (Z.mod_pos_bound (c * r) n ltac:(lia)) as R'.
  revert D' R'. generalize (c * r / n)%Z ((c * r) mod n)%Z. intros s t D' R'.
  assert (0 <= s <= r)%Z by nia. rewrite Z.mod_small; nia.
Qed.

Lemma share_above c n x a size : to_Z n = Z.of_nat (S size) -> few (S size) -> (c <= S size)%nat ->
  above x a -> above (share (of_nat c) n x) (whole c / whole (S size) * a).
Proof.
  intros N Few C X. unfold share. destruct (x =? max_int)%uint63 eqn:E; [now left|].
  destruct X as [->|X]; [easy|]. assert (Ec : to_Z (of_nat c) = Z.of_nat c) by (apply of_nat_few; unfold few in *; lia).
  assert (H := share_whole (of_nat c) n x ltac:(lia) ltac:(unfold few in *; lia)). set (y := (_ + _)%uint63) in *.
  apply above_le with (real y + real 1); [apply add_above; right; lra|]. rewrite Ec, N in H.
  assert (real x * whole c <= (real y + real 1) * whole (S size)).
  { revert H. unfold whole. generalize y (Z.of_nat c) (Z.of_nat (S size)). clear. intros.
    unfold inject_Z. integers. rewrite to_Z_1. lia. }
  assert (0 <= whole c) by (unfold whole, Qle; cbn; lia). pose proof (whole_positive size).
  setoid_replace (whole c / whole (S size) * a) with (whole c * a / whole (S size)) by (field; lra).
  apply Qle_shift_div_r; nra.
Qed.

Section Scale.
Variable scale : Q.

Definition holds (rest : list box) (x : int) : Prop :=
  few (length rest) -> above x (scale * best (length rest) rest).

(* Each entry of the table bounds "best" for its own boxes together with "rest". *)
Fixpoint valid (kinds : list (kind * positive)) (rest : list box) (t : table) : Prop :=
  match kinds with
  | [] => holds rest (entry t)
  | (k, _) :: others => forall j, valid others (repeat (law k) j ++ rest) (row j t)
  end.

Lemma holds_perm l m x : Permutation l m -> holds l x -> holds m x.
Proof.
  intros P H. unfold holds in *. rewrite <- (Permutation_length P). intro F.
  apply (above_le _ _ _ (H F)). rewrite (best_perm _ _ _ P). lra.
Qed.

Lemma valid_perm kinds : forall l m t, Permutation l m -> valid kinds l t -> valid kinds m t.
Proof. induction kinds as [|[k n] others IH]; cbn; eauto using holds_perm, Permutation_app_head. Qed.

Lemma valid_unknown kinds : forall rest, valid kinds rest unknown.
Proof.
  induction kinds as [|[k n] others IH]; intro rest; [now left|]. intro j.
  replace (row j unknown) with unknown by now induction j. apply IH.
Qed.

(* "feeds kinds rest moves shown": each move leads from the boxes "rest" to a valid
   table, and the moves show the boxes "shown" between them. *)
Inductive feeds (kinds : list (kind * positive)) (rest : list box) : list move -> list box -> Prop :=
  | no_move : feeds kinds rest [] []
  | one_more k c t fewer moves shown :
      fits scale k -> Permutation rest (law k :: fewer) -> valid kinds fewer t -> feeds kinds rest moves shown ->
      feeds kinds rest (Move k (of_nat c) t :: moves) (repeat (law k) c ++ shown).

Lemma feeds_first k n others rest moves shown :
  feeds ((k, n) :: others) rest moves shown -> feeds others rest (follow first_row moves) shown.
Proof. induction 1 as [|? ? ? ? ? ? ? ? V]; econstructor; eauto. apply (V O). Qed.

Lemma feeds_later k n others rest moves shown : feeds ((k, n) :: others) rest moves shown ->
  feeds ((k, n) :: others) (law k :: rest) (follow later_rows moves) shown.
Proof.
  induction 1 as [|? ? ? ? ? ? ? P V]; [constructor|]. apply one_more with (law k :: fewer); auto.
  - rewrite P. apply perm_swap.
  - intro j. apply (valid_perm _ _ _ _ (Permutation_middle _ _ _)), (V (S j)).
Qed.

Lemma boxes_left_shown kinds rest moves shown :
  feeds kinds rest moves shown -> few (length shown) -> to_Z (boxes_left moves) = Z.of_nat (length shown).
Proof.
  induction 1 as [|k c t fewer moves shown _ _ _ _ IH]; [easy|]. rewrite app_length, repeat_length. intro F.
  cbn [boxes_left]. rewrite add_spec, IH, of_nat_few, Z.mod_small; change wB with 9223372036854775808%Z; unfold few in *; lia.
Qed.

Lemma mean_above rest moves shown n size : length rest = S size -> to_Z n = Z.of_nat (S size) -> few (S size) ->
  feeds [] rest moves shown -> (length shown <= S size)%nat ->
  above (mean n moves) (scale * (total shown (fun b => worth b (best size (without same_box b rest))) / whole (S size))).
Proof.
  intros L N F. induction 1 as [|k c t fewer moves shown Fits P V _ IH].
  { right. cbn [mean]. rewrite real_0. unfold Qdiv. change (total [] _) with 0. lra. }
  rewrite app_length, repeat_length. intro Short.
  assert (size = length fewer) as -> by (apply Permutation_length in P; cbn in P; congruence).
  assert (This := share_above c _ _ _ _ N F ltac:(lia) (Fits _ _ (V ltac:(unfold few in *; lia)))).
  apply (above_le _ _ _ (add_above _ _ _ _ This (IH ltac:(lia)))).
  rewrite total_app, total_repeat, (worth_eq _ _ _ (best_perm _ _ _ (without_rest _ _ _ _ P))). unfold Qdiv. lra.
Qed.

Definition all_fit (kinds : list (kind * positive)) : Prop := Forall (fun kn => fits scale (fst kn)) kinds.

Lemma fill_valid kinds : all_fit kinds -> forall rest moves, feeds kinds rest moves rest -> valid kinds rest (fill kinds moves).
Proof.
  induction 1 as [|[k n] others Fits _ IH]; intros rest moves Feeds.
  - intro F. cbn [fill entry]. pose proof (boxes_left_shown _ _ _ _ Feeds F) as N. destruct (length rest) as [|size] eqn:L.
    + right. destruct (real_range (mean (boxes_left moves) moves)). cbn [best]. lra.
    + apply mean_above; auto. lia.
  - assert (Later : forall more c moves before j,
      feeds ((k, n) :: others) (repeat (law k) (S c) ++ rest) moves rest -> valid others (repeat (law k) c ++ rest) before ->
      valid others (repeat (law k) (j + S c) ++ rest) (row j (rows (fill others) k more (of_nat (S c)) moves before))).
    { clear moves Feeds. induction more as [|more IHm]; intros c moves before j Feeds Before.
      { apply (valid_perm _ _ _ _ (Permutation_refl _)). rewrite repeat_app, <- app_assoc. apply (valid_unknown ((k, n) :: others)). }
      assert (Row := IH _ _ (one_more _ _ k (S c) _ _ _ _ Fits (Permutation_refl _) Before (feeds_first _ _ _ _ _ _ Feeds))).
      destruct j as [|j]; [exact Row|]. cbn [rows row later_rows]. rewrite of_nat_S, Nat.add_succ_comm.
      apply IHm; [exact (feeds_later _ _ _ _ _ _ Feeds)|exact Row]. }
    assert (Row := IH _ _ (feeds_first _ _ _ _ _ _ Feeds)). intros [|j]; [exact Row|].
    rewrite <- Nat.add_1_r at 1. exact (Later _ O _ _ j (feeds_later _ _ _ _ _ _ Feeds) Row).
Qed.

Lemma all_left_holds kinds : forall rest t, valid kinds rest t -> holds (rest ++ map law (copies kinds)) (all_left kinds t).
Proof.
  induction kinds as [|[k n] others IH]; intros rest t V; [now rewrite app_nil_r|].
  refine (holds_perm _ _ _ _ (IH _ _ (V (Pos.to_nat n)))). cbn [copies flat_map].
  now rewrite map_app, map_copies_of, app_assoc, (Permutation_app_comm rest).
Qed.

Theorem best_up_holds kinds : all_fit kinds -> holds (map law (copies kinds)) (best_up kinds).
Proof.
  intros [|[k n] others Fits All]; [right; cbn [copies flat_map map length best best_up]; rewrite real_0; lra|].
  cbn [best_up copies flat_map]. rewrite map_app, map_copies_of. apply all_left_holds. rewrite Pos2Nat.inj_iter.
  set (state := nat_rect _ _ _). 
  enough (H : forall c, fst (state c) = of_nat (S c) /\ valid others (repeat (law k) c) (snd (state c))) by apply H.
  induction c as [|c [C V]]; [split; [reflexivity|apply (fill_valid _ All), no_move]|].
  cbn [state nat_rect]. fold state. destruct (state c) as [i t]. cbn [fst snd] in *. subst i. split; [apply of_nat_S|].
  apply (fill_valid _ All). rewrite <- (app_nil_r (repeat _ _)) at 2. eapply one_more; eauto using no_move. reflexivity.
Qed.

End Scale.
End Counts.
