// Package kernel is, with the packages below it, all the code between the bytes
// of a certificate and the bound that is printed. It imports only the standard
// library, runs no solver and has no tolerance.
//
// A certificate holds a game and any mixed strategies for its two players. The
// checker finds what each strategy guarantees against every reply, in exact or
// outward-rounded arithmetic. Poor strategies give a wide enclosure of the
// game's value, never a false one.
//
// Read it in this order: this file, check.go, and the file of your kind of game.
// The page docs/trust.md is a guide.
package kernel

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Certificate is a game and a proposal for it.
type Certificate struct {
	Game     Game
	Proposal Proposal
	Exact    bool   // check in rationals, not in float64 intervals
	Claimed  Bounds // what the check must confirm; nil claims nothing
}

// Game is a ratio game. It has either a Program, which is a game of formulas, or an Instance.
type Game struct {
	Label     string // what a person calls it; it proves nothing
	Program   *game.Program
	Instance  *boxes.Instance
	Class     boxes.Class     // the algorithms that play the Instance; "" means Any
	Benchmark boxes.Benchmark // "" means Online
	Arrival   boxes.Arrival   // "" means Adversary
}

// Direct reports whether the game is about the prophet or a random order. One
// backward pass then finds both sides, and the instance is the whole certificate.
func (g Game) Direct() bool {
	return cmp.Or(g.Benchmark, boxes.Online) != boxes.Online || cmp.Or(g.Arrival, boxes.Adversary) != boxes.Adversary
}

// Err returns what is wrong with the game, or nil.
func (g Game) Err() error {
	classes := []string{"any", "sta", "tva", "tvd"}
	switch {
	case (g.Program == nil) == (g.Instance == nil):
		return fault.Inputf("a game needs either a program or an instance")
	case g.Program != nil && g.Program.Game() == nil, g.Instance != nil && g.Instance.Size() == 0:
		return fault.Inputf("the game is empty")
	case g.Class != "" && !slices.Contains(classes, string(g.Class)):
		return fault.Unknown("class", string(g.Class), classes)
	case g.Program != nil && boxes.Targeted(g.Class):
		return fault.Inputf("%s is a game of formulas with no boxes, so it has no class %s; choose any, or a family of instances",
			cmp.Or(g.Program.Name(), "this"), g.Class)
	case g.Direct():
		return g.directErr()
	}
	return nil
}

func (g Game) directErr() error {
	benchmarks, arrivals := []string{"online", "prophet"}, []string{"adversary", "random", "chosen"}
	switch {
	case g.Benchmark != "" && !slices.Contains(benchmarks, string(g.Benchmark)):
		return fault.Unknown("benchmark", string(g.Benchmark), benchmarks)
	case g.Arrival != "" && !slices.Contains(arrivals, string(g.Arrival)):
		return fault.Unknown("arrival", string(g.Arrival), arrivals)
	case g.Program != nil:
		return fault.Inputf("a game of formulas has no boxes, so it has no benchmark or arrival; its opt says what it is compared with")
	case boxes.Targeted(g.Class):
		return fault.Inputf("the class %s is bounded only against the online optimum and the adversary; choose --class any, or see one target with eval", g.Class)
	case g.Arrival == boxes.Chosen && g.Benchmark != boxes.Prophet:
		return fault.Inputf("an algorithm that chooses the order knows it, so against the online optimum its ratio is always 1; choose --benchmark prophet")
	case g.Arrival == boxes.Random && !g.Instance.HasAllOrders():
		return fault.Inputf("a random order needs all orders, and this instance (%s) allows only some; list no orders, and put only copies of one box in a lane", g.Instance)
	}
	return nil
}

// Players returns the player whose strategy gives the upper bound, and the other.
func (g Game) Players() (upper, lower string) {
	if g.Program != nil && g.Program.Game().Cost {
		return "algorithm", "adversary"
	}
	return "adversary", "algorithm"
}

// Decimals returns how many decimals the game's bounds are printed with.
func (g Game) Decimals() int {
	if g.Program != nil && g.Program.Replies() == game.Stated {
		return g.Program.Size()
	}
	return number.Decimals
}

// Proposal is both players' strategies, as docs/certificates.md describes them. Nothing in it is trusted.
type Proposal struct {
	Weights  arith.Vector // the adversary's
	Strategy arith.Vector // the algorithm's
	Moves    []Move       // sorted by From
	Orders   [][]int
	Targets  []*big.Rat
}

// Move is a choice of the adversary: at node From it shows the next box of a
// lane, and goes to node Next. It starts at node 0.
type Move struct{ From, Lane, Next int32 }

// Bounds encloses the value of a game. Lower is nil if it is not
// established. So is Upper, but only in a game with one stated strategy.
type Bounds struct{ Lower, Upper *big.Rat }

// Value returns the game's value if the bounds meet, and otherwise nil.
func (b Bounds) Value() *big.Rat {
	if b.Lower == nil || b.Upper == nil || b.Lower.Cmp(b.Upper) != 0 {
		return nil
	}
	return b.Upper
}
