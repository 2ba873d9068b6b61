(* THE THEOREMS of "Setting Targets is All You Need: Improved Order Competitive Ratio
   for Online Selection". Their statements use the modules Spec and Rules, at the
   start of the file, and nothing else. So those two and this last part are all
   that must be read. Each proof here only points to one in the modules between.

   "forall x, P" and "exists x, P" bind a variable, "\/" is "or", and "~" is "not".
   "A -> B -> C" says that A and B together imply C. *)

Section Theorems.
Import ListNotations Spec Rules.
Local Open Scope Q_scope.

(* THE FORMULAS IN Rules MEAN WHAT THE PAPER SAYS. *)

(* "maximum" is the distribution of the largest of independent values: to draw
   from it is to draw from the first box and from the maximum of the others, and
   keep the larger. The condition on f says that it is the same at 1/2 and 2/4. *)
Theorem maximum_is_max : forall b later f, (forall x y, x == y -> f x == f y) ->
  expect (maximum []) f == f 0 /\
  expect (maximum (b :: later)) f == expect b (fun v => expect (maximum later) (fun w => f (Qmax v w))).
Proof. intros b later f R. exact (conj (Expect.maximum_nil f) (Expect.maximum_cons b later f R)). Qed.

(* The next target is the least x >= 0 with E[max(v, x)] >= g. *)
Theorem next_target_is_min : forall b g, is_distribution b ->
  let allowed x := 0 <= x /\ g <= expect b (fun v => Qmax v x) in
  allowed (next_target b g) /\ forall x, allowed x -> next_target b g <= x.
Proof. exact Guarantees.least_target. Qed.

(* TVD's threshold has the best score of all rational numbers, and is the least that has. *)
Theorem threshold_is_argmax : forall boxes, (forall b, In b boxes -> is_distribution b) ->
  forall tau, let best := best_threshold boxes in
  score (maximum boxes) tau <= score (maximum boxes) best /\
  (score (maximum boxes) best <= score (maximum boxes) tau -> best <= tau).
Proof. exact RuleFacts.best_threshold_argmax. Qed.

(* For a given first target, the rules toss no coins. So they are algorithms. *)
Theorem rules_are_deterministic : forall boxes g0 stop, In stop [STA g0; TVA boxes g0; TVD boxes g0] ->
  is_algorithm stop /\ forall seen, stop seen == 0 \/ stop seen == 1.
Proof. exact Guarantees.deterministic. Qed.

(* To draw x at the start, and then follow the algorithm "rule x", earns on every
   order what one algorithm in the sense of Spec does. *)
Theorem mixture_is_algorithm : forall (draw : mixture) (rule : Q -> algorithm),
  is_distribution draw -> (forall x, is_algorithm (rule x)) ->
  exists stop, is_algorithm stop /\
    forall boxes order, ALG boxes stop order == expect draw (fun x => ALG boxes (rule x) order).
Proof. exact Mixture.one_algorithm. Qed.

(* THE LEMMAS. *)

(* STA(tau) >= Pr[max >= tau] tau + Pr[max < tau] E[(max - tau)^+]. *)
Theorem lemma_2_1 : forall boxes order tau,
  (forall b, In b boxes -> is_distribution b) -> is_order boxes order ->
  let m := maximum boxes in
  expect m (at_least tau) * tau + expect m (below tau) * expect m (fun v => Qmax (v - tau) 0)
    <= ALG boxes (STA tau) order.
Proof. exact Guarantees.single_threshold. Qed.

(* TVA earns an underestimate g0 of OPT, and E[max] - g0 for an overestimate. *)
Theorem lemma_3_1 : forall boxes order opt,
  (forall b, In b boxes -> is_distribution b) -> is_order boxes order -> is_OPT boxes order opt ->
  forall g0,
    (g0 <= opt -> g0 <= ALG boxes (TVA boxes g0) order) /\
    (opt < g0 -> expected_max boxes - g0 <= ALG boxes (TVA boxes g0) order).
Proof. exact Guarantees.targeted. Qed.

(* So does TVD, and for an overestimate it also earns g0 / 2.
   THE PAPER LEAVES OUT THE HYPOTHESIS g0 <= E[max] OF THE LAST LINE. *)
Theorem lemma_4_1 : forall boxes order opt,
  (forall b, In b boxes -> is_distribution b) -> is_order boxes order -> is_OPT boxes order opt ->
  forall g0,
    (g0 <= opt -> g0 <= ALG boxes (TVD boxes g0) order) /\
    (opt < g0 -> expected_max boxes - g0 <= ALG boxes (TVD boxes g0) order) /\
    (opt < g0 -> g0 <= expected_max boxes -> (1 # 2) * g0 <= ALG boxes (TVD boxes g0) order).
Proof. exact Guarantees.detecting. Qed.

(* Without it the lemma is false: on one sure box of value 1, the target 3 earns 1. *)
Theorem lemma_4_1_needs_its_hypothesis : ~ forall boxes order opt,
  (forall b, In b boxes -> is_distribution b) -> is_order boxes order -> is_OPT boxes order opt ->
  forall g0, opt < g0 -> (1 # 2) * g0 <= ALG boxes (TVD boxes g0) order.
Proof. exact Guarantees.counterexample. Qed.

(* WHAT THE RULES GUARANTEE. *)

(* The paper has q = 1/phi = 0.618..., the positive root of q^2 + q = 1, which is
   no rational number. These q are all the rational numbers from 0 up to it. *)
Theorem theorem_3_1 : forall boxes order opt,
  (forall b, In b boxes -> is_distribution b) -> is_order boxes order -> is_OPT boxes order opt ->
  forall q, 0 <= q -> q * q + q <= 1 ->
    q * opt <= ALG boxes (TVA boxes (q * expected_max boxes)) order.
Proof. exact Guarantees.golden. Qed.

(* The first target is x E[max], for a random x. One distribution of x serves all
   boxes. It is finite, where the paper's has a density; the module Shares lists it. *)
Theorem theorem_3_2 : exists shares : mixture, is_distribution shares /\
  forall boxes order opt,
    (forall b, In b boxes -> is_distribution b) -> is_order boxes order -> is_OPT boxes order opt ->
    (656 # 1000) * opt <= expect shares (fun x => ALG boxes (TVA boxes (x * expected_max boxes)) order).
Proof. exists Shares.tva. apply Guarantees.random_tva. Guarantees.by_computation. Qed.

Theorem theorem_4_1 : exists shares : mixture, is_distribution shares /\
  forall boxes order opt,
    (forall b, In b boxes -> is_distribution b) -> is_order boxes order -> is_OPT boxes order opt ->
    (732 # 1000) * opt <= expect shares (fun x => ALG boxes (TVD boxes (x * expected_max boxes)) order).
Proof. exists Shares.tvd. apply Guarantees.random_tvd. Guarantees.by_computation. Qed.

End Theorems.

(* THE TWO STATEMENTS THAT NEED Spec ALONE. *)

(* On some boxes, no algorithm whose chances are all 0 or 1 has a ratio above 0.619. *)
Theorem golden_is_tight : exists boxes, (forall b, In b boxes -> Spec.is_distribution b) /\
  forall stop : Spec.algorithm, (forall seen, stop seen == 0 \/ stop seen == 1) ->
    exists order opt, Spec.is_order boxes order /\ Spec.is_OPT boxes order opt /\
      0 < opt /\ Spec.ALG boxes stop order <= (619 # 1000) * opt.
Proof. exists Golden.ladder. exact (conj Golden.ladder_distributions Golden.tight). Qed.

(* The paper's main result: on any boxes, some algorithm has a ratio of at least 0.732. *)
Theorem achievable :
  forall boxes, (forall b, In b boxes -> Spec.is_distribution b) ->
    exists stop, Spec.is_algorithm stop /\
      forall order opt, Spec.is_order boxes order -> Spec.is_OPT boxes order opt ->
        (732 # 1000) * opt <= Spec.ALG boxes stop order.
Proof. exact (Guarantees.one_algorithm _ theorem_4_1). Qed.
