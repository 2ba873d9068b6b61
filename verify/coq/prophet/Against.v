(* The checkers for bounds against the prophet, and that whatever they accept meets
   the specification. Each bounds the best reward from above, and the prophet's from below.

   Against the adversary, the data is the worst order: the prophet earns the same on
   every order, and no algorithm beats OPT on this one. In random order the data
   only says in which sequence Counts takes the kinds of box. *)

Module Against.
Import ListNotations Spec Optimum Prophet Totals Uint63 Fixed Verdict Shuffle Worth Lanes.
Local Open Scope Q_scope.

Definition prepared (scale : Q) : list (box * positive) -> list (kind * positive) :=
  map (fun '(b, n) => (prepare scale b, n)).

(* Backward induction on one order, from above. *)
Definition opt_up : list (kind * positive) -> int := fold_right (fun '(k, n) wait => Pos.iter (worth_up k) wait n) 0%uint63.

Definition size {A} : list (A * positive) -> Z := fold_right (fun '(_, n) sum => Z.pos n + sum)%Z 0%Z.

Definition check (reward_up : list (kind * positive) -> int)
    (lanes : list (list (box * positive))) (steps : list step) (scale bound : Q) : result unit :=
  let counted := concat lanes in
  need forallb (fun '(b, _) => distribution b && rising b) counted or NoDistribution;
  need negb (Qle_bool scale 0) && (size counted <? 2147483648)%Z or WrongScale;
  do order <- match arrange steps (map (prepared scale) lanes) with Some order => Accepted order | None => Refused NoOrder end;
  let reward := reward_up order in
  need negb (reward =? max_int)%uint63 or WrongScale;
  need negb (Qle_bool (bound * real (Maximum.prophet_down scale counted)) (real reward)) or BoundTooLow;
  Accepted tt.

Lemma size_length {A} (counted : list (A * positive)) : size counted = Z.of_nat (length (copies counted)).
Proof.
  induction counted as [|[b n] others IH]; [reflexivity|]. cbn [size fold_right copies flat_map].
  rewrite app_length, repeat_length. fold (size others) (copies others). lia.
Qed.

Lemma law_prepared scale counted : map law (copies (prepared scale counted)) = copies counted.
Proof.
  induction counted as [|[b n] others IH]; [reflexivity|]. cbn [prepared map copies flat_map].
  rewrite map_app, map_copies_of. f_equal. exact IH.
Qed.

(* What both checkers establish. *)
Lemma accepted reward_up lanes steps scale bound : check reward_up lanes steps scale bound = Accepted tt ->
  let boxes := copies (concat lanes) in
  (forall b, In b boxes -> is_distribution b) /\ 0 < prophet boxes /\ Counts.few (length boxes) /\
  exists order, Permutation boxes (map law (copies order)) /\ Counts.all_fit scale order /\
    forall reward, above (reward_up order) (scale * reward) -> reward <= bound * prophet boxes.
Proof.
  unfold check. intro H. passed H Boxes. passed H Range.
  destruct arrange as [order|] eqn:Order; [|discriminate H]. passed H Finite. passed H Less.
  set (boxes := copies (concat lanes)).
  apply andb_true_iff in Range as [Scale%not_le Few%Z.ltb_lt]. rewrite size_length in Few. apply not_le in Less.
  assert (Good : forall b, In b boxes -> is_distribution b /\ rising b = true).
  { intros b [n B]%in_copies. rewrite forallb_forall in Boxes. apply Boxes, andb_true_iff in B as [?%distribution_sound]. auto. }
  assert (D : forall b, In b boxes -> is_distribution b) by apply Good.
  pose proof (Maximum.prophet_down_below _ _ Scale D) as Down. fold boxes in Down. set (down := Maximum.prophet_down _ _) in *.
  destruct (real_range down), (real_range (reward_up order)).
  assert (0 < bound) by nra. assert (0 < real down) by nra.
  split; [exact D|]. split; [nra|]. split; [exact Few|]. exists order.
  apply arrange_perm in Order. unfold prepared in Order. rewrite <- concat_map in Order. split; [|split].
  - rewrite <- Order. fold (prepared scale). now rewrite law_prepared.
  - apply Forall_forall. intros [k n] K. assert (K' : In k (copies order)) by (apply in_copies; eauto).
    rewrite <- Order in K'. apply in_copies in K' as (m & ([b l] & [= <- <-] & B)%in_map_iff).
    apply (prepare_fits _ Scale); apply Good, in_copies; eauto.
  - intros reward [Infinite|Up]; [now rewrite Infinite in Finite|].
    assert (bound * real down <= bound * (scale * prophet boxes)) by now apply Qmult_le_l.
    apply (Qmult_le_l _ _ _ Scale). lra.
Qed.

Lemma opt_up_above scale order : Counts.all_fit scale order ->
  above (opt_up order) (scale * fold_right worth 0 (map law (copies order))).
Proof.
  induction 1 as [|[k n] later Fits _ IH]; [right; cbn [opt_up copies flat_map map fold_right]; rewrite real_0; lra|].
  cbn [opt_up fold_right copies flat_map]. rewrite Pos2Nat.inj_iter.
  induction (Pos.to_nat n) as [|m IHm]; [exact IH|exact (Fits _ _ IHm)].
Qed.

Theorem adversary_sound lanes steps scale bound :
  check opt_up lanes steps scale bound = Accepted tt -> adversary_at_most (copies (concat lanes)) bound.
Proof.
  intros (D & Positive & _ & shown & P & Fit & Less)%accepted. set (boxes := copies (concat lanes)) in *.
  split; [exact D|]. split; [exact Positive|].
  rewrite <- (numbered boxes) in P. apply Permutation_sym, Permutation_map_inv in P as (order & E & P).
  exists order. split; [exact (Permutation_sym P)|]. intros stop A.
  apply (Qle_trans _ _ _ (none_beats_backward _ D _ order A [])), Less.
  replace (backward boxes order) with (fold_right worth 0 (map law (copies shown))); [now apply opt_up_above|].
  rewrite E. clear. induction order as [|i later IH]; cbn; [|rewrite IH]; reflexivity.
Qed.

Theorem random_sound lanes steps scale bound :
  check Counts.best_up lanes steps scale bound = Accepted tt -> random_at_most (copies (concat lanes)) bound.
Proof.
  intros (D & Positive & Few & kinds & P & Fit & Less)%accepted. split; [exact D|]. split; [exact Positive|].
  destruct (best_bounds_average _ D) as (orders & All & Best). exists orders. split; [exact All|]. intros stop A.
  apply (Qle_trans _ _ _ (Best stop A)), Less.
  exact (Counts.holds_perm _ _ _ _ (Permutation_sym P) (Counts.best_up_holds _ _ Fit) Few).
Qed.

End Against.
