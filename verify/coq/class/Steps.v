(* An expected reward as a function of the target.

   Each decision of STA, TVA and TVD has the form "target <= some number". So the
   reward is a step function: it is constant from one such number, exclusive, to
   the next, inclusive. *)

Module Steps.
Import ListNotations Spec Rules Expect RuleFacts Stages Span Exact Outcomes.
Local Open Scope Q_scope.

Inductive steps := Always (reward : span) | Upto (edge : number) (reward : span) (beyond : steps).

Fixpoint every (test : span -> bool) (f : steps) : bool :=
  match f with Always r => test r | Upto _ r f => test r && every test f end.

(* Leaves out the first steps, as long as their edges pass the test. *)
Fixpoint drop (test : number -> bool) (f : steps) : steps :=
  match f with Upto e _ rest => if test e then drop test rest else f | Always _ => f end.

(* The function f up to the edge, and "other" beyond it. *)
Fixpoint until (edge : number) (other : span) (f : steps) : steps :=
  match f with
  | Upto e r rest => if lt e edge then Upto e r (until edge other rest) else Upto edge r (Always other)
  | Always r => Upto edge r (Always other)
  end.

Fixpoint change (op : span -> span) (f : steps) : steps :=
  match f with Always r => Always (op r) | Upto e r f => Upto e (op r) (change op f) end.

(* The function g |-> op (f g) (h g). Of two equal edges it keeps that of h, which
   is the side with fewer orders, and so most often with the shorter recipe. *)
Fixpoint combine (op : span -> span -> span) (f : steps) : steps -> steps :=
  match f with
  | Always r => change (op r)
  | Upto e r f' => fix along h :=
      match h with
      | Always s => change (fun r => op r s) f
      | Upto d s h' =>
          match compare e d with
          | Lt => Upto e (op r s) (combine op f' h)
          | Eq => Upto d (op r s) (combine op f' h')
          | Gt => Upto d (op r s) (along h')
          end
      end
  end.

(* One stage of the paper's recursions. Let x be the target with which a box is
   met, and g the target before it. From the reward after the box, as a function
   of x, we find the reward from the box on, as a function of g. *)
Section Stage.
Variable lift : number -> number. (* x <= e exactly if g <= lift e *)
Variable final : number -> bool.  (* values that x is known not to exceed *)

Definition step (v : number) (reward : span) (beyond : steps) : steps :=
  if final v then Always reward else Upto (lift v) reward beyond.

(* For x above some of the values, whose chance is "passed", with "rest" still
   open. A target above all values stays as it is, and so does its reward. *)
Fixpoint climb (rest : list outcome) (passed : span) : steps -> steps :=
  match rest with
  | [] => fun after => after
  | o :: higher =>
      let taken := total gain rest in
      let earn r := plus taken (product passed r) in
      let next r after := step (level o) (earn r) (climb higher (plus passed (chance o)) after) in
      fix along after :=
        match after with
        | Always r => next r after
        | Upto e r beyond =>
            match compare e (level o) with
            | Lt => Upto (lift e) (earn r) (along beyond)
            | Eq => next r beyond
            | Gt => next r after
            end
        end
  end.

(* A target up to the least value takes the box for sure. *)
Definition meet (b : item) (after : steps) : steps :=
  match outcomes b with
  | [] => after
  | o :: higher =>
      step (level o) (total gain (outcomes b)) (climb higher (chance o) (drop (fun e => le e (level o)) after))
  end.

End Stage.

(* The span that f has at the target g. *)
Fixpoint height (f : steps) (g : Q) : span :=
  match f with Always s => s | Upto e s f => if Qle_bool g (value e) then s else height f g end.

Fixpoint edged (scale : Q) (f : steps) : Prop :=
  match f with Always _ => True | Upto e _ f => valid scale e /\ edged scale f end.

Lemma height_eq f g h : g == h -> height f g = height f h.
Proof. intro E. induction f as [|e s f IH]; cbn [height]; cases; auto; lra. Qed.

Lemma height_every test f g : every test f = true -> test (height f g) = true.
Proof. induction f; cbn [every height]; [auto|]. intros []%andb_true_iff. destruct Qle_bool; auto. Qed.

Section Scale.
Context {scale : Q} (S : 0 < scale).

Lemma drop_sound test f : edged scale f -> edged scale (drop test f) /\
  forall g, (forall e, valid scale e -> test e = true -> value e < g) -> height (drop test f) g = height f g.
Proof.
  induction f as [|e s f IH]; cbn [drop]; [auto|]. destruct (test e) eqn:E; [|auto].
  intros [V [F H]%IH]. split; [exact F|]. intros g T. specialize (T e V E) as L. cbn [height]. cases; [lra|auto].
Qed.

Lemma until_sound edge other f : valid scale edge -> edged scale f -> edged scale (until edge other f) /\
  forall g, height (until edge other f) g = if Qle_bool g (value edge) then height f g else other.
Proof.
  intro V. induction f as [s|e s f IH]; cbn [until]; [now cbn|].
  intros [E [F H]%IH]. unfold lt. rewrite (le_exact S _ _ V E).
  test (value edge) (value e); cbn [negb edged height]; (split; [auto|]); intro g; rewrite ?H; cases; auto; lra.
Qed.

Lemma change_sound op f : edged scale f -> edged scale (change op f) /\ forall g, height (change op f) g = op (height f g).
Proof.
  induction f as [s|e s f IH]; cbn [change edged height]; [auto|].
  intros [E [F H]%IH]. split; [auto|]. intro. now destruct Qle_bool.
Qed.

Lemma combine_sound op f : forall h, edged scale f -> edged scale h ->
  edged scale (combine op f h) /\ forall g, height (combine op f h) g = op (height f g) (height h g).
Proof.
  induction f as [r|e r f IH]; [intros h _; apply change_sound|].
  intros h F. induction h as [s|d s h IH']; [intros _; now apply (change_sound (fun r => op r s))|].
  intro H. pose proof F as [E F']. pose proof H as [D H']. cbn [combine] in *.
  destruct (compare_cases S e d E D); [destruct (IH _ F' H') as [V R]|destruct (IH _ F' H) as [V R]|destruct (IH' H') as [V R]];
    (split; [now split|]); intro g; cbn [height]; rewrite R; cbn [height]; cases; auto; lra.
Qed.

Variables (lift : number -> number) (final : number -> bool).
Hypothesis lift_valid : forall e, valid scale e -> valid scale (lift e).

Lemma step_edged v r f : valid scale v -> edged scale f -> edged scale (step lift final v r f).
Proof. unfold step. destruct final; cbn; auto. Qed.

Lemma climb_edged rest b : models scale rest b ->
  forall passed after, edged scale after -> edged scale (climb lift final rest passed after).
Proof.
  induction 1 as [|o p os b V _ _ _ IH]; [auto|]. intros passed after.
  induction after as [|e r f IH']; cbn [climb] in *; [auto using step_edged|].
  intro A. pose proof A as []. destruct compare; [|split|]; auto using step_edged.
Qed.

Lemma meet_edged b after : sound_item scale b -> edged scale after -> edged scale (meet lift final b after).
Proof.
  intros [_ _ M _ _] A. unfold meet. destruct M as [|o p os c V _ _ M]; [exact A|].
  now apply step_edged, (climb_edged _ _ M), drop_sound.
Qed.

(* The target g becomes x at the box, and the reward after the box is w. *)
Variables g x w : Q.
Hypothesis lifts : forall e, valid scale e -> x <= value e <-> g <= value (lift e).
Hypothesis finals : forall v, valid scale v -> final v = true -> x <= value v.

Lemma height_lifted e r f : valid scale e ->
  height (Upto (lift e) r f) g = if Qle_bool x (value e) then r else height f g.
Proof. intros L%lifts. cbn [height]. cases; auto; lra. Qed.

Lemma height_step v r f : valid scale v ->
  height (step lift final v r f) g = if Qle_bool x (value v) then r else height f g.
Proof.
  intro V. unfold step. destruct (final v) eqn:F; [|now apply height_lifted].
  apply (finals v V) in F. cases; [reflexivity|lra].
Qed.

Lemma stage_takes_all v p b : rising ((v, p) :: b) = true -> x <= v ->
  stage ((v, p) :: b) x w == expect ((v, p) :: b) (fun v => v).
Proof. intros [_ R]%rising_cons L. apply expect_eq_in. intros u q I%R. cases; lra. Qed.

Lemma stage_passes v p b : v < x -> stage ((v, p) :: b) x w == p * w + stage b x w.
Proof. intro L. unfold stage. cbn [expect]. apply Qplus_inj_r. cases; lra. Qed.

Lemma climb_sound rest b : models scale rest b -> rising b = true ->
  ((forall v p, In (v, p) b -> v < x) -> x == g) ->
  forall passed P, within passed P -> P + expect b (fun _ => 1) == 1 ->
  forall after, edged scale after -> within (height after x) (scale * w) ->
  within (height (climb lift final rest passed after) g) (scale * (P * w + stage b x w)).
Proof.
  induction 1 as [|o p os b V Chance Gain M IH]; intros R Stays passed P Passed Total.
  { intros after _ W. cbn in *. rewrite <- (height_eq _ x g) by now apply Stays.
    apply (within_eq _ _ _ W). setoid_replace P with 1 by lra. ring. }
  assert (Earn : forall r, x <= value (level o) -> within r (scale * w) ->
    within (plus (total gain (o :: os)) (product passed r)) (scale * (P * w + stage ((value (level o), p) :: b) x w))).
  { intros r L W. rewrite (stage_takes_all _ _ _ R L).
    apply (within_eq _ _ _ (within_plus _ _ _ _ (total_gain _ _ (one_more _ _ _ _ _ V Chance Gain M))
                                                (within_product _ _ _ _ Passed W))). ring. }
  assert (Next : forall after, value (level o) < x -> edged scale after -> within (height after x) (scale * w) ->
    within (height (climb lift final os (plus passed (chance o)) after) g) (scale * (P * w + stage ((value (level o), p) :: b) x w))).
  { intros after L A W. rewrite (stage_passes _ _ _ L), (Qplus_assoc (P * w)), <- Qmult_plus_distr_l.
    apply IH; auto using within_plus; [apply (rising_cons _ _ _ R)| |cbn [expect] in Total; lra].
    intro All. apply Stays. intros v q [[= <- _]|I]; eauto. }
  clear IH. induction after as [r|e r f IH]; cbn [climb] in *; intro A.
  - rewrite (height_step _ _ _ V). cases; auto.
  - pose proof A as [E F]. destruct (compare_cases S _ _ E V) as [L|L|L].
    + rewrite (height_step _ _ _ V). cbn [height]. cases; try lra; [now apply Earn|now apply Next].
    + rewrite (height_lifted _ _ _ E). cbn [height]. cases; [apply Earn; lra|exact (IH F)].
    + rewrite (height_step _ _ _ V). test x (value (level o)); [|now apply Next].
      cbn [height]. cases; [now apply Earn|lra].
Qed.

Theorem meet_sound b after : sound_item scale b -> edged scale after ->
  ((forall v p, In (v, p) (source b) -> v < x) -> x == g) ->
  (value (least b) < x -> within (height after x) (scale * w)) ->
  within (height (meet lift final b after) g) (scale * stage (source b) x w).
Proof.
  intros [[_ Total] R M _ _] A. pose proof (total_gain _ _ M) as All. unfold meet, least.
  destruct M as [|o p os c V Chance _ M]; [easy|]. intros Stays W.
  rewrite (height_step _ _ _ V). test x (value (level o)); [now rewrite stage_takes_all|].
  destruct (drop_sound (fun e => le e (level o)) _ A) as [A' Same].
  rewrite stage_passes by assumption. apply (climb_sound _ _ M); auto; [apply (rising_cons _ _ _ R)| | |].
  - intro Others. apply Stays. intros v q [[= <- _]|I]; eauto.
  - cbn [expect] in Total. lra.
  - rewrite Same; [auto|]. intros e E. rewrite (le_exact S _ _ E V), Qle_bool_iff. lra.
Qed.

End Scale.

End Steps.
