(* Long lists of whole numbers, packed so that Coq reads them fast. Nothing is
   proved about this: a checker tests whatever comes out.

   A word is nine digits of seven bits, the lowest first. A number is written in
   base 64, and each of its digits but the last has 64 added. *)

From Coq Require PArray.

Module Packed.
Import ListNotations Uint63.
Local Open Scope uint63_scope.

Fixpoint digits (count : nat) (word : int) (later : list int) : list int :=
  match count with O => later | S c => word land 127 :: digits c (word >> 7) later end.

Fixpoint numbers (digits : list int) (high : int) : list int :=
  match digits with
  | [] => []
  | d :: later => let x := high << 6 + d land 63 in if d <? 64 then x :: numbers later 0 else numbers later x
  end.

Fixpoint bits (fuel : nat) (x : int) : positive :=
  match fuel with
  | O => xH
  | S f => if x <? 2 then xH else if x land 1 =? 0 then xO (bits f (x >> 1)) else xI (bits f (x >> 1))
  end.

(* The positive number x + 1, and the natural number x. *)
Definition to_positive (x : int) : positive := bits size (x + 1).
Definition to_nat (x : int) : nat := Nat.pred (Pos.to_nat (to_positive x)).

Fixpoint all_digits (part : PArray.array int) (count : nat) (i : int) : list int :=
  match count with O => [] | S c => digits 9 (PArray.get part i) (all_digits part c (i + 1)) end.

Definition unpack (part : PArray.array int) : list int :=
  numbers (all_digits part (to_nat (PArray.length part)) 0) 0.

End Packed.
