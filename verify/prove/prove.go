// Package prove solves a game and checks the answer, in one call. It also does
// so over many values of a target's parameters.
package prove

import (
	"context"
	"errors"
	"fmt"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify"
)

// Result is bounds from the checker, and the certificate that proves them.
type Result struct {
	Bounds      verify.Bounds
	Certificate *verify.Certificate
}

// Game proves bounds on the value of g. A nil solver means solver.Embedded.
//
// If the solver works in rationals so does the check, and the certificate claims
// the bounds in full. Otherwise it claims them rounded outward to 12 decimals.
func Game(ctx context.Context, g lp.Game, s solver.Solver) (*Result, error) {
	if s == nil {
		s = solver.Embedded{}
	}
	p, err := s.Solve(ctx, g)
	if err != nil {
		return nil, err
	}
	if p == nil {
		p = &lp.Proposal{}
	}
	c := &verify.Certificate{Game: g, Proposal: *p, Exact: p.Weights.Exact != nil}
	b, err := verify.Check(ctx, c)
	if err != nil {
		if fault.IsInput(err) && (g.Program != nil || g.Direct()) || errors.Is(err, game.ErrNoBound) {
			return nil, err
		}
		return nil, fmt.Errorf("no bound from the solver's answer: %w", err)
	}
	if c.Claimed = b; !c.Exact {
		decimals := kernel.NewGame("", (*game.Program)(g.Program), nil, kernel.Rules{}).Decimals()
		if b.Upper != nil {
			c.Claimed.Upper = number.Ceil(b.Upper, decimals)
		}
		if b.Lower != nil {
			c.Claimed.Lower = number.Floor(b.Lower, decimals)
		}
	}
	return &Result{b, c}, nil
}
