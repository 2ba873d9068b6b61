(* The checker. The adversary is a graph whose paths are orders, and it draws
   each move by its weight. One pass, from the last box to the first, finds for
   each node:

   - the boxes still to come, which must be the same along every path;
   - from above, the best reward of an algorithm that also sees the node;
   - from below, the expected optimum of the rest of the order.

   For the last, the paths from a node are put in groups. A group has a chance m
   and a total t, the sum of chance times optimum. Showing a box first makes the
   total at least E[max(v m, t)]: that is what a player gets who knows only the
   group. So any grouping is sound, and the data supplies one that loses nothing. *)

Module Checker.
Import ListNotations Spec Uint63 Fixed Verdict Packed Mixes.
Local Open Scope uint63_scope.

(* A move shows a box, counted from 1, and goes on to the node in the slot "next".
   "into" says which group of this node each group of that one joins; where
   it runs out, they join the first. *)
Record move := Move { shown : positive; weight : int; next : positive; into : list nat }.

(* Nodes come after those that they lead to. A slot may be used again, and one
   that was never used is the end of the order. *)
Record node := Node { slot : positive; moves : list move }.

(* Reading the numbers of the module Packed. Nothing is proved about it, since any nodes will do. *)

Fixpoint take (count : nat) (input : list int) : list nat * list int :=
  match count, input with
  | S c, x :: input => let (xs, input) := take c input in (to_nat x :: xs, input)
  | _, _ => ([], input)
  end.

(* Nodes are numbered in turn, and node k has the slot k mod ring. A move is:
   - 4 times its box, plus 2 if it has an "into", plus 1 if its node has more moves;
   - twice the distance of its next node from that of the move before, plus 1 if it lies below;
   - if it has one, the length and the numbers of its "into";
   - if there are more moves, its weight. The last move has the share that is left. *)
Fixpoint read_nodes (fuel : list int) (ring here next share : int) (moves : list move) (input : list int) : list node :=
  match fuel, input with
  | _ :: fuel, head :: step :: input =>
      let next := if step land 1 =? 0 then next + step >> 1 else next - step >> 1 in
      let (into, input) := if head land 2 =? 0 then ([], input) else take (to_nat (hd 0 input)) (tl input) in
      let w := if head land 1 =? 0 then share else hd 0 input in
      let moves := Move (to_positive (head >> 2)) w (to_positive (next mod ring)) into :: moves in
      if head land 1 =? 0
      then Node (to_positive (here mod ring)) moves :: read_nodes fuel ring (here + 1) next certain [] input
      else read_nodes fuel ring here next (share - w) moves (tl input)
  | _, _ => []
  end.

Definition read (part : PArray.array int) : list node :=
  match unpack part with
  | ring :: first :: input => read_nodes input ring first 0 certain [] input
  | _ => []
  end.

(* Boxes in fixed point: for each value v of probability p, the pair (scale p v, p).
   So a huge prize with a tiny chance needs no special care. *)

Definition fixed_box (scale : Q) (b : box) : list (int * int) :=
  map (fun '(v, p) => (of_Q (scale * p * v), of_Q p)) b.

Fixpoint tabulate (scale : Q) (first : positive) (boxes : list box) : Table.t (list (int * int)) :=
  match boxes with
  | [] => Table.empty _
  | b :: later => Table.add first (fixed_box scale b) (tabulate scale (Pos.succ first) later)
  end.

(* E[max(v, wait)], from above. *)
Fixpoint worth_up (b : list (int * int)) (wait : int) : int :=
  match b with
  | [] => 0
  | (gain, p) :: others => add_up (larger (add_up gain 1) (times_up p wait)) (worth_up others wait)
  end.

(* E[max(v mass, total)], from below. *)
Fixpoint worth_down (b : list (int * int)) (mass total : int) : int :=
  match b with
  | [] => 0
  | (gain, p) :: others => larger (times gain mass) (times p total) + worth_down others mass total
  end.

Definition group : Type := int * int.

Fixpoint join (k : nat) (g : group) (groups : list group) : list group :=
  let first := hd (0, 0) groups in
  match k with
  | O => (fst g + fst first, snd g + snd first) :: tl groups
  | S k => first :: join k g (tl groups)
  end.

(* Adds to "groups" those of the next node, reached with the chance c through the box b. *)
Fixpoint pour (c : int) (b : list (int * int)) (from : list group) (into : list nat) (groups : list group) :=
  match from with
  | [] => groups
  | (mass, total) :: others =>
      join (hd O into) (times c mass, times c (worth_down b mass total)) (pour c b others (tl into) groups)
  end.

Record state := State { coming : Boxes.t; reply : int; groups : list group }.

Definition finished : state := State Boxes.empty 0 [(max_int, 0)].

Section Pass.
Variable fixed : Table.t (list (int * int)).

(* The state that some moves give, whose weights must add up to "share". *)
Fixpoint gather (table : Table.t state) (moves : list move) (share : int) : result state :=
  match moves with
  | [] => Refused WrongWeights
  | Move shown w next into :: others =>
      let after := lookup finished next table in
      let here := Boxes.add shown (coming after) in
      need negb (Boxes.mem shown (coming after)) or NoOrder;
      need (0 <? w) && (w <=? share) or WrongWeights;
      do s <- match others with
              | [] => need w =? share or WrongWeights; Accepted (State here 0 [])
              | _ => do s <- gather table others (share - w);
                     need Boxes.equal here (coming s) or NoOrder; Accepted s
              end;
      let b := lookup [] shown fixed in
      let c := of_weight w in
      Accepted (State here (add_up (times_up c (worth_up b (reply after))) (reply s))
                      (pour c b (groups after) into (groups s)))
  end.

Fixpoint run (table : Table.t state) (nodes : list node) : result (Table.t state) :=
  match nodes with
  | [] => Accepted table
  | Node slot moves :: later => do s <- gather table moves certain; run (Table.add slot s table) later
  end.

Fixpoint run_parts (table : Table.t state) (parts : list (PArray.array int)) : result (Table.t state) :=
  match parts with
  | [] => Accepted table
  | part :: later => do table <- run table (read part); run_parts table later
  end.

End Pass.

Local Open Scope Q_scope.

Definition in_range (scale : Q) (b : box) : bool :=
  forallb (fun '(v, p) => Qle_bool p 1 && Qle_bool (scale * p * v) 1) b.

Definition check (boxes : list box) (bound scale : Q) (parts : list (PArray.array int)) (start : positive) : result unit :=
  need forallb distribution boxes or NoDistribution;
  need negb (Qle_bool scale 0) && forallb (in_range scale) boxes or WrongScale;
  do table <- run_parts (tabulate scale 1 boxes) (Table.empty _) parts;
  let s := lookup finished start table in
  let opt := fold_right (fun g t => snd g + t)%uint63 0%uint63 (groups s) in
  need Boxes.equal (coming s) (range 1 (length boxes)) or NoOrder;
  need negb (reply s =? max_int)%uint63 or WrongScale;
  need negb (Qle_bool (bound * real opt) (real (reply s))) or BoundTooLow;
  Accepted tt.

End Checker.
