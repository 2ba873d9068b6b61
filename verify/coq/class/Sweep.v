(* The checker for STA, TVA and TVD. The adversary is a tree whose paths are
   orders. One pass, from the leaves to the root, finds the expected reward
   against a random path as a step function of the target: of all targets at
   once, with every decision exact. Each step must be below the bound times the
   path's expected optimum. The data names no target and no step. *)

Module Sweep.
Import ListNotations Spec Uint63 Fixed Verdict Packed Mixes Span Exact Outcomes Steps Unseen.

(* "Show k t" shows the box with the key k, and goes on with t.
   "Either w a b" goes on with a by the chance w / 2^63, and else with b. *)
Inductive tree := Done | Show (key : positive) (next : tree) | Either (w : int) (a b : tree).

Local Open Scope uint63_scope.

(* Reading the data. Nothing is proved about it, since any tree will do. The
   numbers are commands to a stack of trees:
   - 0 adds the tree Done;
   - 1, w joins the last two trees by Either;
   - n + 1, i, d - 1 puts before the last tree the n boxes i, i + d, i + 2 d, ... *)
Fixpoint run (count : nat) (key stride : positive) (t : tree) : tree :=
  match count with O => t | S c => Show key (run c (key + stride)%positive stride t) end.

Fixpoint read (input : list int) (stack : list tree) : tree :=
  match input with
  | [] => hd Done stack
  | command :: input =>
      if command =? 0 then read input (Done :: stack)
      else match command =? 1, input, stack with
           | true, w :: input, b :: a :: stack => read input (Either w a b :: stack)
           | false, i :: d :: input, t :: stack =>
               read input (run (Packed.to_nat (command - 1)) (to_positive i) (to_positive d) t :: stack)
           | _, _, _ => Done
           end
  end.

(* The set of the boxes on a path, if it is the same for all and has no box twice. *)
Fixpoint shown (t : tree) : result Boxes.t :=
  match t with
  | Done => Accepted Boxes.empty
  | Show k t => do set <- shown t; need negb (Boxes.mem k set) or NoOrder; Accepted (Boxes.add k set)
  | Either _ a b => do set <- shown a; do other <- shown b; need Boxes.equal set other or NoOrder; Accepted set
  end.

(* Most targets never reach a given box, since they have stopped before. To save
   work, a pass is told a "bottom" below which it may be wrong. This guesses one for the
   targets after a box: the least x at which a line Pr[v <= c] x + E[v; v > c] nears "bottom". *)
Fixpoint guess (os : list outcome) (passed bottom : int) : int :=
  match os with
  | [] => max_int
  | o :: higher =>
      let passed := add_up passed (high (chance o)) in
      let taken := add_up (high (total gain higher)) 4096 in
      let room := if taken <? bottom then bottom - taken else 0 in
      let x := if room >> 1 <? passed then fst (diveucl_21 (room >> 1) 0 passed) else max_int in
      let y := guess higher passed bottom in
      if x <? y then x else y
  end.

Definition bottom_after (falls : bool) (b : item) (bottom : int) : int :=
  let x := guess (outcomes b) 0 bottom in
  let lowest := if falls then if before (worth_span b (point x)) (point bottom) then x else 0 else bottom in
  larger lowest (low (size (least b))).

Definition prune (bottom : int) : steps -> steps := drop (fun e => before (size e) (point bottom)).

Local Open Scope Q_scope.

Definition average (w : int) : span -> span -> span :=
  let p := around (real w) in
  let q := around (1 - real w) in
  fun a b => plus (product p a) (product q b).

Section Pass.
Variable scale : Q.
Variable box_at : positive -> item.

(* The chance and the optimum of each path. *)
Fixpoint optima (t : tree) : list (span * span) :=
  match t with
  | Done => [(around 1, zero)]
  | Show k t => let b := box_at k in map (fun '(p, opt) => (p, worth_span b opt)) (optima t)
  | Either w a b =>
      let thin c := map (fun '(p, opt) => (product c p, opt)) in
      thin (around (real w)) (optima a) ++ thin (around (1 - real w)) (optima b)
  end.

Definition mean_optimum (t : tree) : span := fold_right (fun '(p, opt) => plus (product p opt)) zero (optima t).

(* TVA, whose target falls, or else STA. *)
Fixpoint plain (falls : bool) (bottom : int) (t : tree) : steps :=
  match t with
  | Done => Always zero
  | Show k t =>
      let b := box_at k in
      prune bottom (meet (if falls then worth_of b else fun e => e) (fun _ => false) b
                         (plain falls (bottom_after falls b bottom) t))
  | Either w a b => combine (average w) (plain falls bottom a) (plain falls bottom b)
  end.

(* The reward of one threshold. *)
Fixpoint settle (tau : number) (t : tree) : span :=
  match t with
  | Done => zero
  | Show k t =>
      let os := outcomes (box_at k) in
      plus (total gain (those (le tau) os))
           match those (fun v => lt v tau) os with
           | [] => zero
           | passed => product (total chance passed) (settle tau t)
           end
  | Either w a b => average w (settle tau a) (settle tau b)
  end.

(* TVD, for the targets up to the expected maximum of the tree's boxes. No other
   can have come so far without a switch. *)
Fixpoint detecting (bottom : int) (t : tree) : unseen * steps :=
  match t with
  | Done => (none, Always zero)
  | Show k next =>
      let b := box_at k in
      let (later, after) := detecting (bottom_after true b bottom) next in
      let all := also b later in
      (all, if before (size (ceiling all)) (point bottom) then Always zero else
            let calm := meet (worth_of b) (le (ceiling later)) b after in
            prune bottom (if harmless b later then calm
                          else until (worth_of b (mean later)) (settle (threshold scale all) t) calm))
  | Either w a b =>
      let (all, f) := detecting bottom a in
      (all, combine (average w) f (snd (detecting bottom b)))
  end.

Inductive class := STA | TVA | TVD.

Definition rewards (c : class) (t : tree) : steps :=
  match c with
  | STA => plain false 0 t
  | TVA => plain true 0 t
  | TVD => let (all, f) := detecting 0 t in until (mean all) (settle (threshold scale all) t) f
  end.

End Pass.

Fixpoint tabulate (scale : Q) (first : positive) (boxes : list box) : Table.t item :=
  match boxes with
  | [] => Table.empty _
  | b :: later => Table.add first (item_of scale b) (tabulate scale (Pos.succ first) later)
  end.

Definition check (c : class) (boxes : list box) (bound scale : Q) (parts : list (PArray.array int)) : result unit :=
  need forallb distribution boxes && forallb rising boxes or NoDistribution;
  need negb (Qle_bool scale 0) or WrongScale;
  let t := read (flat_map unpack parts) [] in
  do set <- shown t;
  need Boxes.equal set (range 1 (length boxes)) or NoOrder;
  let table := tabulate scale 1 boxes in
  let unknown := item_of scale [(0, 1)] in
  let box_at k := lookup unknown k table in
  let limit := product (around bound) (mean_optimum box_at t) in
  need Qle_bool 0 bound && every (fun r => before r limit) (rewards scale box_at c t) or BoundTooLow;
  Accepted tt.

End Sweep.
