(* Orders of boxes that are written with counts. The boxes stand in lanes, and each
   step of an order takes some equal boxes from the front of one lane. Whatever the
   steps are, if they empty the lanes they show each box once. *)

Module Lanes.
Import ListNotations Prophet.

(* The lane, counted from 1, and how many boxes. *)
Definition step : Type := positive * positive.

Section Arrange.
Context {A : Type}.
Let lane : Type := list (A * positive).

Fixpoint take (l n : positive) (lanes : list lane) : option (A * list lane) :=
  match lanes, l with
  | [], _ | [] :: _, xH => None
  | ((b, m) :: later) :: others, xH =>
      match Pos.compare n m with
      | Lt => Some (b, ((b, (m - n)%positive) :: later) :: others)
      | Eq => Some (b, later :: others)
      | Gt => None
      end
  | front :: others, _ => option_map (fun '(b, others) => (b, front :: others)) (take (Pos.pred l) n others)
  end.

Fixpoint arrange (steps : list step) (lanes : list lane) : option lane :=
  match steps with
  | [] => match concat lanes with [] => Some [] | _ => None end
  | (l, n) :: later =>
      match take l n lanes with
      | Some (b, lanes) => option_map (cons (b, n)) (arrange later lanes)
      | None => None
      end
  end.

Lemma take_perm n lanes : forall l b rest, take l n lanes = Some (b, rest) ->
  Permutation (copies (concat lanes)) (repeat b (Pos.to_nat n) ++ copies (concat rest)).
Proof.
  induction lanes as [|front others IH]; intros l b rest H; [easy|].
  assert (Skip : option_map (fun '(b, others) => (b, front :: others)) (take (Pos.pred l) n others) = Some (b, rest) ->
    Permutation (copies (concat (front :: others))) (repeat b (Pos.to_nat n) ++ copies (concat rest))).
  { destruct take as [[a fewer]|] eqn:E in |- *; [|easy]. intros [= -> <-]. apply IH in E. unfold copies in *.
    cbn [concat]. rewrite !flat_map_app, E. apply Permutation_app_swap_app. }
  destruct front as [|[a m] later], l; auto; [easy|]. cbn in H.
  destruct (Pos.compare_spec n m) as [->|Less|]; inversion H; [reflexivity|].
  cbn. rewrite app_assoc, <- repeat_app. now replace (_ + _)%nat with (Pos.to_nat m) by lia.
Qed.

Theorem arrange_perm steps : forall lanes order, arrange steps lanes = Some order ->
  Permutation (copies (concat lanes)) (copies order).
Proof.
  induction steps as [|[l n] later IH]; intros lanes order H; cbn in H.
  - destruct (concat lanes); now inversion H.
  - destruct take as [[b rest]|] eqn:T; [|easy]. destruct arrange eqn:R; inversion H.
    rewrite (take_perm _ _ _ _ _ T). apply Permutation_app_head, IH, R.
Qed.

End Arrange.
End Lanes.
