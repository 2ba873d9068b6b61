// Package verify reads, checks and writes certificates. It is the face of the
// checker that hardness-check runs, which has no solver and no tolerance.
//
// A certificate holds a game and any mixed strategies for its two players. The
// checker finds what each strategy guarantees against every reply, in exact or
// outward-rounded arithmetic. Poor strategies give a wide enclosure of the
// game's value, never a false one.
package verify

import (
	"context"
	"io"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/report"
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
//
// It is struct{ Lower, Upper *big.Rat }, and its method Value returns the game's value if the two meet, and otherwise nil.
type Bounds = kernel.Bounds

// Read reads a certificate, gzipped or not. It proves nothing: call Check.
func Read(r io.Reader) (*Certificate, error) {
	c, err := kernel.Read(r)
	if err != nil {
		return nil, err
	}
	return public(c), nil
}

// Check returns the bounds that the certificate proves. It returns an error that
// names the place if the certificate is malformed or claims more. A linear program
// that is proved infeasible or unbounded has neither bound.
func Check(ctx context.Context, c *Certificate) (Bounds, error) {
	return kernel.Check(ctx, c.plain())
}

// Summary is bounds as the commands print them, with their JSON keys. Its fields Upper, Lower and Gap
// are text that is rounded outward, or nil; Statement says what is proved; and Text() lays it all out.
type Summary = report.Result

// Summary words the bounds that Check returned for the certificate.
func (c *Certificate) Summary(b Bounds) Summary {
	s := report.New(c.plain(), b)
	s.Target = c.Game.Label
	return s
}

// Decimals returns how many decimals the certificate's bounds are printed with.
func (c *Certificate) Decimals() int { return plain(c.Game).Decimals() }

func (c *Certificate) plain() *kernel.Certificate {
	return &kernel.Certificate{Game: plain(c.Game), Proposal: c.Proposal, Exact: c.Exact, Claimed: c.Claimed}
}

// Statement says in words what bounds that Check returned for a game prove. It
// describes the game from its data, not from its label.
func Statement(g lp.Game, b Bounds) string { return kernel.Statement(plain(g), linear.Valued, b) }

// plain returns a game as the kernel's.
func plain(g lp.Game) kernel.Game {
	return kernel.NewGame(g.Label, (*game.Program)(g.Program), (*boxes.Instance)(g.Instance), (*linear.Program)(g.Linear),
		kernel.Rules{Class: g.Class, Benchmark: g.Benchmark, Arrival: g.Arrival})
}

// public returns the kernel's certificate as this package's. The usual benchmark and arrival stay empty.
func public(c *kernel.Certificate) *Certificate {
	g := lp.Game{Label: c.Game.Label, Program: (*lp.Program)(c.Game.Program), Instance: (*instances.Instance)(c.Game.Instance), Linear: (*lp.Model)(c.Game.Linear), Class: c.Game.Class}
	if c.Game.Kind == lp.DirectGame {
		g.Benchmark, g.Arrival = c.Game.Benchmark, c.Game.Arrival
	}
	return &Certificate{g, c.Proposal, c.Exact, c.Claimed}
}
