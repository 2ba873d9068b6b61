// Package kernel is, with the packages below it, all the code between the bytes
// of a certificate and the bound that is printed. It imports only the standard
// library, runs no solver and has no tolerance.
//
// A certificate holds a game and any mixed strategies for its two players. The
// checker finds what each strategy guarantees against every reply, in exact or
// outward-rounded arithmetic. Poor strategies give a wide enclosure of the
// game's value, never a false one.
//
// Read it in this order: this file, kind.go, check.go, and the file of your kind of game.
// The page docs/trust.md is a guide.
package kernel

import (
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/linear"
)

// Certificate is a game and a proposal for it.
type Certificate struct {
	Game     Game
	Proposal Proposal
	Exact    bool   // check in rationals, not in float64 intervals
	Claimed  Bounds // what the check must confirm; nil claims nothing
}

// Proposal is both players' strategies, as docs/certificates.md describes them. Nothing in it is trusted.
type Proposal struct {
	Weights  arith.Vector // the adversary's
	Strategy arith.Vector // the algorithm's
	Moves    []Move       // sorted by From
	Orders   [][]int
	Targets  []*big.Rat
	Linear   linear.Solution // the whole proof for a linear program
}

// Move is a choice of the adversary: at node From it shows the next box of a
// lane, and goes to node Next. It starts at node 0.
type Move struct{ From, Lane, Next int32 }

// Bounds encloses the value of a game. Lower is nil if it is not
// established. So is Upper, but only in a game with one stated strategy, or a linear program.
type Bounds struct{ Lower, Upper *big.Rat }

// Value returns the game's value if the bounds meet, and otherwise nil.
func (b Bounds) Value() *big.Rat {
	if b.Lower == nil || b.Upper == nil || b.Lower.Cmp(b.Upper) != 0 {
		return nil
	}
	return b.Upper
}
