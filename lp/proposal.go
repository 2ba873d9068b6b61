package lp

import (
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/arith"
)

// Proposal is a solver's answer to a game. Nothing in it is trusted.
//
//	game           Weights, one for each     Strategy, one for each
//	program        row                       column: its weight
//	class any      of the Moves              move of the order tree: the chance of accepting
//	other classes  of the Orders             of the Targets: its weight
//
// Only the proportions of weights matter. Without a Strategy there is no lower bound.
// The page docs/certificates.md says what each part means.
//
// Its fields are Weights and Strategy Vector, Moves []Move, sorted by From, Orders [][]int and Targets []*big.Rat.
// For a linear program it has only Linear, with the fields Primal, Dual and Ray []*big.Rat, and Outcome:
// "" for bounds on the value, "infeasible" or "unbounded".
type Proposal = kernel.Proposal

// Move is a choice of the adversary, struct{ From, Lane, Next int32 }: at node From
// it shows the next box of a lane, and goes to node Next. It starts at node 0.
type Move = kernel.Move

// Vector is a list of numbers: those in its field Exact []*big.Rat if there are any, and otherwise
// those in Float []float64. Len() is its length, and At(i) the float64 nearest to number i.
type Vector = arith.Vector
