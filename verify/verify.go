// Package verify reads, checks and writes certificates. It is the face of the
// checker that hardness-check runs, which has no solver and no tolerance.
//
// A certificate holds a game and any mixed strategies for its two players. The
// checker finds what each strategy guarantees against every reply, in exact or
// outward-rounded arithmetic. Poor strategies give a wide enclosure of the
// game's value, never a false one.
package verify

import (
	"cmp"
	"context"
	"io"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/face"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/lp"
)

// Certificate is a game and a proposal for it.
type Certificate struct {
	Game     lp.Game
	Proposal lp.Proposal
	Exact    bool   // check in rationals, not in float64 intervals
	Claimed  Bounds // what the check must confirm; nil claims nothing
}

// Bounds encloses the value of a game. Lower is nil if it is not established.
type Bounds struct{ Lower, Upper *big.Rat }

// Value returns the game's value if the bounds meet, and otherwise nil.
func (b Bounds) Value() *big.Rat { return kernel.Bounds(b).Value() }

// Read reads a certificate, gzipped or not. It proves nothing: call Check.
func Read(r io.Reader) (*Certificate, error) {
	c, err := kernel.Read(r)
	if err != nil {
		return nil, err
	}
	g, p := c.Game, c.Proposal
	return &Certificate{
		Game: lp.Game{
			Label: g.Label, Program: (*lp.Program)(g.Program), Instance: (*instances.Instance)(g.Instance),
			Class: instances.Class(cmp.Or(g.Class, boxes.Any)), Benchmark: instances.Benchmark(g.Benchmark), Arrival: instances.Arrival(g.Arrival),
		},
		Proposal: lp.Proposal{Weights: lp.Vector(p.Weights), Strategy: lp.Vector(p.Strategy), Moves: face.Moves[lp.Move](p.Moves), Orders: p.Orders, Targets: p.Targets},
		Exact:    c.Exact, Claimed: Bounds(c.Claimed),
	}, nil
}

// Check returns the bounds that the certificate proves. It returns an error that
// names the place if the certificate is malformed or claims more.
func Check(ctx context.Context, c *Certificate) (Bounds, error) {
	p := c.Proposal
	b, err := kernel.Check(ctx, &kernel.Certificate{
		Game:     plain(c.Game),
		Proposal: kernel.Proposal{Weights: arith.Vector(p.Weights), Strategy: arith.Vector(p.Strategy), Moves: face.Moves[kernel.Move](p.Moves), Orders: p.Orders, Targets: p.Targets},
		Exact:    c.Exact, Claimed: kernel.Bounds(c.Claimed),
	})
	return Bounds(b), err
}

// Statement says in words what bounds that Check returned for a game prove. It
// describes the game from its data, not from its label.
func Statement(g lp.Game, b Bounds) string { return kernel.Statement(plain(g), kernel.Bounds(b)) }

func plain(g lp.Game) kernel.Game {
	return kernel.Game{
		Label: g.Label, Program: (*game.Program)(g.Program), Instance: (*boxes.Instance)(g.Instance),
		Class: boxes.Class(g.Class), Benchmark: boxes.Benchmark(g.Benchmark), Arrival: boxes.Arrival(g.Arrival),
	}
}
