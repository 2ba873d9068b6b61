// Package prove solves a game and checks the answer, in one call. It also does
// so over many values of a target's parameters.
package prove

import (
	"context"
	"errors"
	"fmt"
	"strings"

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
// A linear program that is proved infeasible or unbounded gives a *NoValue.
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
	linear := g.Kind() == lp.LinearProgram
	c := &verify.Certificate{Game: g, Proposal: *p, Exact: p.Weights.Exact != nil || linear}
	b, err := verify.Check(ctx, c)
	switch {
	case err != nil && (fault.IsInput(err) && checkerEvaluates[g.Kind()] || errors.Is(err, game.ErrNoBound)):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("no bound from the solver's answer: %w", err)
	case b == verify.Bounds{}:
		return nil, &NoValue{&Result{b, c}}
	}
	e, _ := s.(solver.Embedded)
	if c.Claimed = b; !c.Exact || linear && !e.Exact {
		if b.Upper != nil {
			c.Claimed.Upper = number.Ceil(b.Upper, c.Decimals())
		}
		if b.Lower != nil {
			c.Claimed.Lower = number.Floor(b.Lower, c.Decimals())
		}
	}
	return &Result{b, c}, nil
}

// checkerEvaluates tells the kinds in which the checker may be the first to meet a fault of the input.
var checkerEvaluates = map[lp.Kind]bool{lp.FormulaGame: true, lp.DirectGame: true, lp.LinearProgram: true, lp.OrderGame: false, lp.TargetGame: false}

// Summary words the result as the commands print it.
func (r *Result) Summary() verify.Summary {
	s := r.Certificate.Summary(r.Bounds)
	if r.Bounds.Lower == nil && r.Certificate.Game.Kind() == lp.OrderGame {
		s.WhyNot = "too many orders to play a policy on each"
	}
	return s
}

// NoValue is the error for a linear program that is proved infeasible or unbounded.
type NoValue struct {
	Result *Result // with the certificate of that, and no bounds
}

// Error names the rows in conflict, or the direction in which the objective gains for ever.
func (e *NoValue) Error() string {
	const most = 8
	m, proof := e.Result.Certificate.Game.Linear, e.Result.Certificate.Proposal.Linear
	var names []string
	for i, y := range proof.Dual {
		if y.Sign() != 0 {
			names = append(names, fmt.Sprintf("%.60q", m.Rows[i].Name))
		}
	}
	cause := "these rows conflict, given which variables are at least 0"
	for j, step := range proof.Ray {
		if cause = "the objective gains for ever in the direction"; step.Sign() != 0 {
			names = append(names, fmt.Sprintf("%.60s: %s", m.Columns[j].Name, number.Brief(step)))
		}
	}
	if len(names) > most {
		names = append(names[:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return fmt.Sprintf("the program is %s; %s: %s", proof.Outcome, cause, strings.Join(names, ", "))
}
