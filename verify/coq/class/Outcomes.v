(* Boxes as the checker holds them. An outcome has its value v, its chance p, and
   its gain p v. So a huge prize with a tiny chance needs no special care. *)

Module Outcomes.
Import ListNotations Spec Rules Expect RuleFacts Stages Span Exact.
Local Open Scope Q_scope.

Record outcome := Outcome { level : number; chance : span; gain : span }.

Definition total (part : outcome -> span) (os : list outcome) : span :=
  fold_right (fun o => plus (part o)) zero os.

Definition those (test : number -> bool) : list outcome -> list outcome := filter (fun o => test (level o)).

(* A box with its outcomes by rising value, and its greatest and least value. *)
Record item := Item { source : box; outcomes : list outcome; top : number }.
Definition least (b : item) : number := match outcomes b with o :: _ => level o | [] => nothing end.

Definition item_of (scale : Q) (b : box) : item :=
  let os := map (fun '(v, p) => Outcome (given scale v) (around p) (around (scale * (p * v)))) b in
  Item b os (fold_right max nothing (map level os)).

Fixpoint rising (b : box) : bool :=
  match b with
  | (v, _) :: ((w, _) :: _) as others => Qle_bool v w && rising others
  | _ => true
  end.

(* E[max(v, x)], as a span and as a number. *)
Definition worth_span (b : item) (x : span) : span :=
  total (fun o => greater (gain o) (product (chance o) x)) (outcomes b).
Definition worth_of (b : item) (x : number) : number :=
  if le (top b) x then x else Number (Worth (source b) (how x)) (worth_span b (size x)).

Lemma rising_cons b : forall v p, rising ((v, p) :: b) = true ->
  rising b = true /\ forall w q, In (w, q) ((v, p) :: b) -> v <= w.
Proof.
  induction b as [|[u r] b IH]; intros v p R.
  - split; [reflexivity|]. intros w q [[= <- _]|[]]. lra.
  - apply andb_true_iff in R as [L%Qle_bool_iff R]. split; [exact R|].
    intros w q [[= <- _]|I%(IH u r R)]; lra.
Qed.

Lemma expect_eq_in (b : box) f g : (forall v p, In (v, p) b -> f v == g v) -> expect b f == expect b g.
Proof.
  induction b as [|[v p] b IH]; intro H; cbn [expect]; [reflexivity|].
  rewrite (H v p), IH; [reflexivity|intros w q I; apply (H w q)|]; cbn; auto.
Qed.

(* "models scale os b": the outcomes os enclose those of the box b. *)
Inductive models (scale : Q) : list outcome -> box -> Prop :=
| no_outcomes : models scale [] []
| one_more o p os b :
    valid scale (level o) -> within (chance o) p -> within (gain o) (scale * (p * value (level o))) ->
    models scale os b -> models scale (o :: os) ((value (level o), p) :: b).

Record sound_item (scale : Q) (b : item) : Prop := {
  is_box : is_distribution (source b);
  is_rising : rising (source b) = true;
  is_model : models scale (outcomes b) (source b);
  valid_top : valid scale (top b);
  below_top : forall v p, In (v, p) (source b) -> v <= value (top b) }.

(* The test passes just the values at which f is 1 and not 0. *)
Definition indicates (scale : Q) (test : number -> bool) (f : Q -> Q) : Prop :=
  forall x, valid scale x -> f (value x) == if test x then 1 else 0.

Section Scale.
Context {scale : Q} (S : 0 < scale).

Lemma item_of_sound b : is_distribution b -> rising b = true -> sound_item scale (item_of scale b).
Proof.
  intros D R. enough (H : let i := item_of scale b in models scale (outcomes i) b /\ valid scale (top i) /\
    forall v p, In (v, p) b -> v <= value (top i)) by (constructor; try apply H; assumption).
  destruct D as [N _]. clear R. induction b as [|[v p] b IH].
  - split; [constructor|]. split; [apply valid_nothing|easy].
  - destruct IH as (M & T & Below); [intros; apply N; now right|]. destruct (N v p) as [V P]; [now left|].
    pose proof (valid_given S v V) as G. destruct (max_exact S _ _ G T) as (T' & L1 & L2 & _).
    split; [|split; [exact T'|]].
    + apply (one_more scale (Outcome (given scale v) _ _)); [exact G| | |exact M]; apply within_around; [exact P|].
      repeat apply Qmult_le_0_compat; [lra|exact P|exact V].
    + intros w q [[= <- _]|I%Below]; [exact L1|exact (Qle_trans _ _ _ I L2)].
Qed.

Lemma models_nonneg os b : models scale os b -> nonneg b.
Proof.
  induction 1 as [|o p os b V P%within_nonneg _ _ IH]; [easy|].
  intros w q [[= <- <-]|I]; [auto using (valid_nonneg S)|auto].
Qed.

Lemma models_in os b v p : models scale os b -> In (v, p) b -> exists o, In o os /\ value (level o) = v.
Proof. induction 1 as [|o q os b _ _ _ _ IH]; [easy|]. intros [[= <- _]|(u & ? & ?)%IH]; cbn; eauto. Qed.

Lemma models_valid os b o : models scale os b -> In o os -> valid scale (level o).
Proof. induction 1; [easy|]. intros [<-|]; auto. Qed.

Lemma above_least b : sound_item scale b ->
  valid scale (least b) /\ forall v p, In (v, p) (source b) -> value (least b) <= v.
Proof.
  intros [_ R M _ _]. unfold least. destruct M; [split; [apply valid_nothing|easy]|].
  split; [assumption|apply (rising_cons _ _ _ R)].
Qed.

Lemma indicates_at_least x : valid scale x -> indicates scale (le x) (at_least (value x)).
Proof. intros X y Y. now rewrite (le_exact S). Qed.

Lemma indicates_at_most x : valid scale x -> indicates scale (fun v => le v x) (fun v => at_least v (value x)).
Proof. intros X y Y. now rewrite (le_exact S). Qed.

Lemma indicates_below x : valid scale x -> indicates scale (fun v => lt v x) (below (value x)).
Proof. intros X y Y. unfold lt. rewrite (le_exact S) by assumption. now cases. Qed.

(* The totals of some outcomes enclose Pr[test v] and E[v; test v]. *)
Lemma totals os b test f : models scale os b -> indicates scale test f ->
  within (total chance (those test os)) (expect b f) /\
  within (total gain (those test os)) (scale * expect b (fun v => f v * v)) /\
  (those test os = [] -> expect b f == 0).
Proof.
  intros M F. induction M as [|o p os b V P G _ (IP & IG & IE)]; cbn [those filter expect].
  - repeat apply conj; try apply within_zero; intros; lra.
  - specialize (F _ V). destruct (test (level o)); (split; [|split]); try discriminate; rewrite F.
    + apply (within_eq _ _ _ (within_plus _ _ _ _ P IP)). ring.
    + apply (within_eq _ _ _ (within_plus _ _ _ _ G IG)). ring.
    + apply (within_eq _ _ _ IP). ring.
    + apply (within_eq _ _ _ IG). ring.
    + intros ->%IE. ring.
Qed.

Lemma total_gain os b : models scale os b -> within (total gain os) (scale * expect b (fun v => v)).
Proof.
  induction 1 as [|o p os b _ _ G _ IH]; cbn [expect]; [apply within_zero; ring|].
  apply (within_eq _ _ _ (within_plus _ _ _ _ G IH)). ring.
Qed.

Lemma worth_span_sound b s x : sound_item scale b -> within s (scale * x) ->
  within (worth_span b s) (scale * worth (source b) x).
Proof.
  intros [_ _ M _ _] X. unfold worth_span, worth.
  induction M as [|o p os c _ P G _ IH]; cbn [expect]; [apply within_zero; ring|].
  rewrite Qmult_plus_distr_r. refine (within_plus _ _ _ _ _ IH).
  apply (within_greater _ _ _ _ _ G (within_product _ _ _ _ P X)).
  assert (0 <= scale * p) by (apply within_nonneg in P; nra).
  destruct (Q.max_spec (value (level o)) x) as [[? ->]|[? ->]]; [left|right]; split; nra.
Qed.

Lemma worth_beyond b x : is_distribution b -> (forall v p, In (v, p) b -> v <= x) -> worth b x == x.
Proof. intros D H. rewrite <- (expect_const b D x) at 2. apply expect_eq_in. intros v p I%H. cases; lra. Qed.

Lemma worth_of_sound b x : sound_item scale b -> valid scale x ->
  valid scale (worth_of b x) /\ value (worth_of b x) == worth (source b) (value x).
Proof.
  intros B X. unfold worth_of. rewrite (le_exact S _ _ (valid_top _ _ B) X). cases.
  - split; [exact X|]. symmetry. apply worth_beyond; [apply B|]. intros v p I%(below_top _ _ B). lra.
  - split; [|apply worth_once_eq]. apply (within_eq _ _ _ (worth_span_sound _ _ _ B X)).
    symmetry. apply Qmult_comp; [reflexivity|apply worth_once_eq].
Qed.

End Scale.

End Outcomes.
