(* The prophet's reward from below, in fixed point.

   Go down the values of all boxes. Given that a box holds none of its higher
   values, it holds the value v with some chance h, its hazard. So a box is a chain
   of trials, and its value is that of the first success. Mix the chains of all
   boxes in any way: the first success is still some box's value, and so at most
   the maximum. If they are mixed by falling value, it is the maximum.

   A trial turns the reward x of the later ones into h v + (1 - h) x. Only the product
   h v is rounded, so a huge prize with a tiny chance needs no special care, and n
   copies of a trial take about log n steps. *)

Module Maximum.
Import ListNotations Spec Optimum Prophet Uint63 Fixed Worth.
Local Open Scope Q_scope.

(* A trial is a value with its hazard. *)
Definition trial : Type := Q * Q.
Definition chain : Type := list (trial * positive).

(* Puts the trials of a box before "lower", which are those of its lower values, of the chance "below". *)
Fixpoint trials (b : box) (below : Q) (lower : list trial) : list trial :=
  match b with
  | [] => lower
  | (v, p) :: higher => let up_to := Qred (below + p) in trials higher up_to ((v, p / up_to) :: lower)
  end.

Fixpoint merge (a : chain) : chain -> chain :=
  fix with_a b :=
    match a, b with
    | [], _ => b
    | _, [] => a
    | s :: a', t :: b' => if Qle_bool (fst (fst t)) (fst (fst s)) then s :: merge a' b else t :: with_a b'
    end.

(* A merge sort, of at most the given depth. *)
Fixpoint chain_of (depth : nat) (counted : list (box * positive)) : chain :=
  match depth, counted with
  | O, _ | _, [] => []
  | _, [(b, n)] => map (fun t => (t, n)) (trials b 0 [])
  | S d, _ => let half := Nat.div2 (length counted) in
              merge (chain_of d (firstn half counted)) (chain_of d (skipn half counted))
  end.

(* Applies the map from x to g + q x, n times. *)
Fixpoint again (g q : int) (n : positive) (x : int) : int :=
  match n with
  | xH => g + times q x
  | xO m => again (g + times q g) (times q q) m x
  | xI m => g + times q (again (g + times q g) (times q q) m x)
  end%uint63.

Definition chain_down (scale : Q) : chain -> int :=
  fold_right (fun '((v, h), n) => again (of_Q (h * (scale * v))) (of_Q (1 - h)) n) 0%uint63.

Definition prophet_down (scale : Q) (counted : list (box * positive)) : int :=
  chain_down scale (chain_of (length counted) counted).

(* For the proof: the expectation of f at the larger of "best" and the first
   success of some trials, and at the larger of "best" and the values of some boxes. *)

Fixpoint first (ts : list trial) (f : Q -> Q) (best : Q) : Q :=
  match ts with [] => f best | (v, h) :: later => h * f (Qmax v best) + (1 - h) * first later f best end.

Fixpoint highest (boxes : list box) (f : Q -> Q) (best : Q) : Q :=
  match boxes with [] => f best | b :: others => sum b (fun v => highest others f (Qmax v best)) end.

Definition monotone (f : Q -> Q) : Prop := forall x y, x <= y -> f x <= f y.
Definition proper : list trial -> Prop := Forall (fun t => 0 <= fst t /\ 0 <= snd t <= 1).

Definition under (ts : list trial) (boxes : list box) : Prop :=
  proper ts /\ forall f best, monotone f -> first ts f best <= highest boxes f best.

Lemma first_le ts f g : proper ts -> (forall x, f x <= g x) -> forall best, first ts f best <= first ts g best.
Proof.
  intros P H best. induction P as [|[v h] ts [_ Chance] _ IH]; cbn in *; [apply H|]. specialize (H (Qmax v best)). nra.
Qed.

Lemma first_monotone ts f : proper ts -> monotone f -> monotone (first ts f).
Proof.
  intros P M x y L. induction P as [|[v h] ts [_ Chance] _ IH]; cbn in *; [now apply M|].
  pose proof (M _ _ (Q.max_le_compat_l _ _ v L)). nra.
Qed.

Lemma first_gains ts f best : proper ts -> monotone f -> f best <= first ts f best.
Proof.
  intros P M. induction P as [|[v h] ts [_ Chance] _ IH]; cbn in *; [lra|]. pose proof (M _ _ (Q.le_max_r v best)). nra.
Qed.

Lemma first_linear ts a f b g best :
  first ts (fun x => a * f x + b * g x) best == a * first ts f best + b * first ts g best.
Proof. induction ts as [|[v h] ts IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma highest_app a b f : forall best, highest (a ++ b) f best == highest a (highest b f) best.
Proof. induction a; intro; cbn; [reflexivity|]. now apply sum_eq. Qed.

Lemma highest_prophet boxes : forall best, highest boxes (fun x => x) best == expect_max boxes best.
Proof. induction boxes; intro; cbn; [reflexivity|]. now apply sum_eq. Qed.

Definition distributions (boxes : list box) : Prop := forall b, In b boxes -> is_distribution b.

Lemma highest_le boxes f g : distributions boxes -> (forall x, f x <= g x) ->
  forall best, highest boxes f best <= highest boxes g best.
Proof.
  intros D H. induction boxes as [|b others IH]; intro; cbn; [apply H|].
  apply (sum_le _ _ _ _ (box_nonneg _ D 0)). intros. apply IH. intro. auto with datatypes.
Qed.

(* "mixes a b c": the list c is made of a and b, each in its own order. *)
Inductive mixes : list trial -> list trial -> list trial -> Prop :=
  | both_end : mixes [] [] []
  | from_left t a b c : mixes a b c -> mixes (t :: a) b (t :: c)
  | from_right t a b c : mixes a b c -> mixes a (t :: b) (t :: c).

Lemma mixes_left ts a b c : mixes a b c -> mixes (ts ++ a) b (ts ++ c).
Proof. induction ts; cbn; auto using mixes. Qed.

Lemma mixes_right ts a b c : mixes a b c -> mixes a (ts ++ b) (ts ++ c).
Proof. induction ts; cbn; auto using mixes. Qed.

Lemma mixes_first a b c : mixes a b c -> proper a -> proper b ->
  proper c /\ forall f best, monotone f -> first c f best <= first a (first b f) best.
Proof.
  induction 1 as [|[v h] a b c _ IH|[v h] a b c _ IH]; intros A B; [split; [exact A|intros; apply Qle_refl]|..].
  - apply Forall_cons_iff in A as [T A]. destruct (IH A B) as [C Less]. split; [now constructor|].
    intros f best M. specialize (Less f best M). pose proof (first_gains b f (Qmax v best) B M). cbn in *. nra.
  - apply Forall_cons_iff in B as [T B]. destruct (IH A B) as [C Less]. split; [now constructor|].
    intros f best M. specialize (Less f best M).
    pose proof (first_gains a (fun x => f (Qmax v x)) best A (fun x y L => M _ _ (Q.max_le_compat_l _ _ v L))).
    cbn [first]. rewrite (first_linear a h (fun x => f (Qmax v x)) (1 - h) (first b f)). cbn in *. nra.
Qed.

Lemma under_mix a b c xs ys : mixes a b c -> distributions xs -> under a xs -> under b ys -> under c (xs ++ ys).
Proof.
  intros Mix D [A UA] [B UB]. destruct (mixes_first _ _ _ Mix A B) as [C Less]. split; [exact C|].
  intros f best M. rewrite highest_app. apply (Qle_trans _ _ _ (Less f best M)).
  apply (Qle_trans _ _ _ (UA _ best (first_monotone _ _ B M))). apply highest_le; auto.
Qed.

Lemma merge_mixes a : forall b, mixes (copies a) (copies b) (copies (merge a b)).
Proof.
  induction a as [|[s m] a IHa]; induction b as [|[t n] b IHb]; [constructor|..].
  - apply mixes_right. now destruct b.
  - apply mixes_left. specialize (IHa []). now destruct a.
  - cbn [merge]. destruct Qle_bool; [apply mixes_left, IHa|apply mixes_right, IHb].
Qed.

Lemma trials_sum b : weighs (Qle 0) b -> forall below lower, 0 <= below -> proper lower ->
  proper (trials b below lower) /\ forall f best,
    (below + sum b (fun _ => 1)) * first (trials b below lower) f best ==
    below * first lower f best + sum b (fun v => f (Qmax v best)).
Proof.
  induction 1 as [|[v p] b [V P] _ IH]; intros below lower B L; cbn [trials sum]; [split; [exact L|intros; ring]|].
  cbn in V, P. pose proof (Qred_correct (below + p)) as Up. set (up_to := Qred _) in *.
  assert (H : up_to * (p / up_to) == p /\ 0 <= p / up_to <= 1).
  { destruct (Qeq_dec up_to 0) as [Z|Z]; [assert (E : p == 0) by lra; rewrite E; unfold Qdiv; lra|].
    pose proof (Qmult_div_r p _ Z). assert (0 < up_to) by lra. nra. }
  destruct H as [Product Chance], (IH up_to ((v, p / up_to) :: lower)) as [All Sum]; [lra|now constructor|].
  split; [exact All|]. intros f best. specialize (Sum f best). cbn [first] in Sum. nra.
Qed.

Lemma under_copies b n : is_distribution b -> under (flat_map (fun t => repeat t n) (trials b 0 [])) (repeat b n).
Proof.
  intro D. assert (Ds : distributions [b]) by now intros ? [<-|[]].
  assert (One : under (trials b 0 []) [b]).
  { destruct (trials_sum b (box_nonneg _ Ds 0) 0 []) as [P Sum]; [lra|constructor|]. split; [exact P|].
    intros f best _. specialize (Sum f best). rewrite (proj2 D) in Sum. cbn [highest]. lra. }
  induction n as [|n IH].
  - replace (flat_map _ _) with (@nil trial) by now induction (trials b 0 []) as [|? ? E] in |- *. split; [constructor|intros; apply Qle_refl].
  - refine (under_mix _ _ _ [b] _ _ Ds One IH). clear.
    induction (trials b 0 []); cbn; auto using mixes, mixes_right.
Qed.

Lemma under_nothing boxes : distributions boxes -> under [] boxes.
Proof.
  intro D. split; [constructor|]. intros f best M. revert best. induction boxes as [|b others IH]; intro; [apply Qle_refl|].
  apply Qle_trans with (sum b (fun _ => f best)); [rewrite sum_const, (proj2 (D b (or_introl eq_refl))); cbn; lra|].
  apply (sum_le _ _ _ _ (box_nonneg _ D 0)). intros v _.
  apply (Qle_trans _ _ _ (M _ _ (Q.le_max_r v best))), IH. intro. auto with datatypes.
Qed.

Lemma chain_under depth : forall counted, distributions (copies counted) ->
  under (copies (chain_of depth counted)) (copies counted).
Proof.
  induction depth as [|d IH]; intros [|[b n] [|next others]] D; try now apply under_nothing.
  - cbn. rewrite app_nil_r. unfold copies. rewrite flat_map_concat_map, map_map, <- flat_map_concat_map.
    apply under_copies, D, Totals.in_copies. exists n. now left.
  - cbn [chain_of]. set (all := (b, n) :: _) in *. set (half := Nat.div2 _).
    assert (E : copies all = copies (firstn half all) ++ copies (skipn half all))
      by (unfold copies; now rewrite <- flat_map_app, firstn_skipn).
    rewrite E in *. eapply under_mix; [apply merge_mixes| |apply IH|apply IH]; intro; auto with datatypes.
Qed.

Lemma again_below n : forall g q x a b c, real g <= a -> real q <= b -> real x <= c ->
  real (again g q n x) <= Nat.iter (Pos.to_nat n) (fun y => a + b * y) c.
Proof.
  assert (Twice : forall m a b c,
    Nat.iter (2 * m) (fun y => a + b * y) c == Nat.iter m (fun y => a + b * a + b * b * y) c).
  { intros m a b c. induction m as [|m IH]; [reflexivity|]. replace (2 * S m)%nat with (S (S (2 * m))) by lia.
    unfold Nat.iter in *. cbn [nat_rect]. rewrite IH. ring. }
  induction n as [n IH|n IH|]; intros g q x a b c G B X; cbn [again].
  - rewrite Pos2Nat.inj_xI. apply add_below, times_below; auto.
    change (real (again (g + times q g) (times q q) n x) <= Nat.iter (2 * Pos.to_nat n) (fun y => a + b * y) c).
    rewrite Twice. auto using add_below, times_below.
  - rewrite Pos2Nat.inj_xO, Twice. auto using add_below, times_below.
  - now apply add_below, times_below.
Qed.

Lemma chain_down_below scale c : 0 < scale -> proper (copies c) ->
  real (chain_down scale c) <= scale * first (copies c) (fun x => x) 0.
Proof.
  intro S. induction c as [|[[v h] n] c IH]; [intros _; cbn [copies flat_map first]; now rewrite Qmult_0_r|].
  intros [T P]%Forall_app. assert (0 <= v /\ 0 <= h <= 1) as [V H].
  { destruct (Pos2Nat.is_succ n) as [m E]. rewrite E in T. now inversion T. }
  eapply Qle_trans; [apply again_below; [apply of_Q_below, Qmult_le_0_compat; nra|apply of_Q_below; lra|exact (IH P)]|].
  clear T. cbn [copies flat_map]. fold (copies c). unfold Nat.iter.
  induction (Pos.to_nat n) as [|m IHm]; cbn [nat_rect repeat app first]; [lra|]. rewrite Q.max_l by exact V. nra.
Qed.

Theorem prophet_down_below scale counted : 0 < scale -> distributions (copies counted) ->
  real (prophet_down scale counted) <= scale * prophet (copies counted).
Proof.
  intros S D. destruct (chain_under (length counted) _ D) as [P Less]. apply (Qle_trans _ _ _ (chain_down_below _ _ S P)).
  apply Qmult_le_l; [exact S|]. unfold prophet. rewrite <- highest_prophet. now apply Less.
Qed.

End Maximum.
