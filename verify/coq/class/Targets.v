(* THE STATEMENT about one of the paper's algorithms. With Spec and Rules before
   it, this is all that must be read.

   A "rule" makes an algorithm from the boxes and a first target. Rules.TVA and
   Rules.TVD are rules, and so is "fun boxes => Rules.STA", whose target is its
   threshold. Where two thresholds have the best score, Rules.TVD switches to the
   smaller. The paper leaves that open, and the bound is for this choice. *)

Module Targets.
Import Spec Rules.
Local Open Scope Q_scope.

(* The boxes are distributions, and however the rule draws its first target, its
   order-competitive ratio on them is at most the bound: some order has
   ALG / OPT <= bound. The targets and their chances may be made for the boxes.
   They are any finite distribution on the rationals from 0 up. *)
Definition ratio_at_most (rule : list box -> Q -> algorithm) (boxes : list box) (bound : Q) : Prop :=
  (forall b, In b boxes -> is_distribution b) /\
  forall targets : mixture, is_distribution targets ->
    exists order opt,
      is_order boxes order /\ is_OPT boxes order opt /\
      0 < opt /\ mixed_ALG rule boxes targets order <= bound * opt.

End Targets.
