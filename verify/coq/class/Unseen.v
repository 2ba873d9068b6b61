(* What TVD needs to know of the boxes not yet seen: the expectation of their
   maximum, and the best threshold for them. *)

Module Unseen.
Import ListNotations Spec Rules Expect RuleFacts Span Exact Outcomes.
Local Open Scope Q_scope.

(* The distribution of the larger of two values: either the second is at least
   the first, or it is less. "leading" gives the outcomes of one side, each with
   the chance that the other side is behind it. *)
Definition leading (behind : number -> number -> bool) (os others : list outcome) : list outcome :=
  flat_map (fun o =>
    match those (fun w => behind w (level o)) others with
    | [] => []
    | lower => let p := total chance lower in [Outcome (level o) (product (chance o) p) (product (gain o) p)]
    end) os.

Fixpoint insert (o : outcome) (os : list outcome) : list outcome :=
  match os with
  | [] => [o]
  | p :: others =>
      match compare (level o) (level p) with
      | Eq => Outcome (level p) (plus (chance o) (chance p)) (plus (gain o) (gain p)) :: others
      | _ => p :: insert o others
      end
  end.

Definition larger_of (a b : list outcome) : list outcome := fold_right insert (leading le b a) (leading lt a b).

(* Coq computes a "cofix" only when it is needed, and then once. *)
CoInductive delayed := Delayed (os : list outcome).
Definition delay (f : unit -> list outcome) : delayed := cofix d := Delayed (f tt).
Definition force (d : delayed) : list outcome := let (os) := d in os.

(* Some boxes, and their maximum, which lies from "floor" to "ceiling". *)
Record unseen := Unseen { members : list item; floor : number; ceiling : number; largest : delayed }.

Definition none : unseen :=
  Unseen [] nothing nothing (Delayed [Outcome nothing (around 1) zero]).

Definition also (b : item) (u : unseen) : unseen :=
  Unseen (b :: members u) (max (least b) (floor u)) (max (top b) (ceiling u))
         (delay (fun _ => larger_of (outcomes b) (force (largest u)))).

(* Fewer boxes with the same maximum, for exact arithmetic. *)
Definition thin (bottom : number) (bs : list item) : list box :=
  fold_right (fun b rest => if le (top b) bottom then rest else source b :: rest) [[(value bottom, 1)]] bs.

(* The expected maximum again. Its chances are whole numbers over one denominator,
   so that no long fraction is reduced. *)
Definition denominator (b : box) : positive :=
  fold_right (fun vp d => Z.to_pos (Z.lcm (Zpos (Qden (snd vp))) (Zpos d))) 1%positive b.
Definition whole (b : box) : box := let d := Zpos (denominator b) # 1 in map (fun '(v, p) => (v, Qred (p * d))) b.
Definition exact_mean (bs : list box) : Q :=
  expect (maximum (map whole bs)) (fun v => v) * (1 # fold_right Pos.mul 1%positive (map denominator bs)).

Definition mean (u : unseen) : number :=
  Number (Call (fun _ => exact_mean (thin (floor u) (members u)))) (total gain (force (largest u))).

(* With P = Pr[max >= tau] and G = E[max; max >= tau], the score of tau is
   P (P tau) + Pr[max < tau] G. Since P tau <= G, this is precise for a huge tau too. *)
Definition score_span (m : list outcome) (tau : number) : span :=
  let upper := those (le tau) m in
  let p := total chance upper in
  let g := total gain upper in
  plus (product p (at_most (product p (size tau)) g)) (product (total chance (those (fun v => lt v tau) m)) g).

(* The spans most often leave one value that can have the best score. *)
Definition threshold (scale : Q) (u : unseen) : number :=
  let m := force (largest u) in
  let scored := map (fun o => (level o, score_span m (level o))) m in
  match filter (fun a => negb (existsb (fun b => before (snd a) (snd b)) scored)) scored with
  | [(tau, _)] => tau
  | _ => given scale (best_threshold (thin (floor u) (members u)))
  end.

(* If each value of b is sure to be the maximum or sure not to be, then
   E[max(v, E[max of the later])] is the expected maximum of all. So whoever has
   not switched before b does not switch at b, and there is nothing to compute. *)
Definition harmless (b : item) (later : unseen) : bool :=
  forallb (fun o => le (level o) (floor later) || le (ceiling later) (level o)) (outcomes b).

End Unseen.
