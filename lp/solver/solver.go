// Package solver proposes strategies for ratio games. Nothing that it returns
// is trusted: package verify decides what a proposal proves.
package solver

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/lp"
)

// Solver proposes strategies for a game. It stops soon after its context ends.
type Solver interface {
	Solve(context.Context, lp.Game) (*lp.Proposal, error)
}

// DefaultMemory is the bytes that Embedded may use, unless told otherwise.
const DefaultMemory = 4 << 30

// Embedded is the default solver. It uses each game's structure: a recurrence for the
// paper's programs, an interior-point method for other games of formulas, frontiers for an
// instance against all algorithms, and a growing matrix game for STA, TVA and TVD.
// For a linear program it starts from Clp, if that is installed.
type Embedded struct {
	Exact    bool  // compute in rationals, to find the optimum itself
	Memory   int64 // the bytes that a program or the frontiers may take; 0 means DefaultMemory
	NoPolicy bool  // leave out the policy for an instance, and with it the lower bound
}

// Solve proposes optimal strategies, up to rounding.
func (e Embedded) Solve(ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	if err := g.Err(); err != nil {
		return nil, err
	}
	e.Memory = cmp.Or(e.Memory, DefaultMemory)
	if e.Exact {
		return embedded[arith.Exact](ctx, g, e)
	}
	return embedded[approx.Float](ctx, g, e)
}

// ErrMemory is wrapped by the error that Embedded returns for a game past its Memory.
var ErrMemory = errors.New("too large")

// afford returns an error if what takes so many bytes in float64 is past the limit.
func (e Embedded) afford(bytes float64, what func() string) error {
	const exactFactor, gigabyte = 8, 1 << 30 // rationals of modest length, against float64
	if e.Exact {
		bytes *= exactFactor
	}
	if bytes <= float64(e.Memory) {
		return nil
	}
	return fault.Inputf("%w: %s would take about %.3g GB, and the limit is %.3g GB; raise it with --memory",
		ErrMemory, what(), bytes/gigabyte, float64(e.Memory)/gigabyte)
}

func embedded[T approx.Point[T]](ctx context.Context, g lp.Game, e Embedded) (p *lp.Proposal, err error) {
	defer arith.Catch(&err)
	switch g.Kind() {
	case lp.FormulaGame:
		return solveProgram[T](ctx, g, e)
	case lp.OrderGame:
		return solveFrontier[T](ctx, g.Instance, e)
	case lp.TargetGame:
		return solveTargets[T](ctx, g)
	case lp.DirectGame:
		return &lp.Proposal{Weights: vector[T](0)}, nil
	case lp.LinearProgram:
		proof, err := embeddedLinear(ctx, g.Linear, e.Exact, e.Memory)
		return &lp.Proposal{Linear: proof}, err
	}
	return nil, kernel.ErrKind
}

// vector returns n zeros, of the kind that holds a T.
func vector[T approx.Point[T]](n int) lp.Vector {
	var zero T
	if _, exact := any(zero).(arith.Exact); !exact {
		return lp.Vector{Float: make([]float64, n)}
	}
	v, shared := lp.Vector{Exact: make([]*big.Rat, n)}, new(big.Rat)
	for i := range v.Exact {
		v.Exact[i] = shared
	}
	return v
}

// set stores x, or zero if rounding has made x negative.
func set[T approx.Point[T]](v *lp.Vector, i int, x T) {
	switch x := any(x).(type) {
	case approx.Float:
		v.Float[i] = max(0, float64(x))
	case arith.Exact:
		v.Exact[i] = new(big.Rat).Set(x.Rat())
	}
}

func vectorOf[T approx.Point[T]](xs []T) lp.Vector {
	v := vector[T](len(xs))
	for i, x := range xs {
		set(&v, i, x)
	}
	return v
}

// linearSolver proposes a proof about a user's program.
type linearSolver func(ctx context.Context, m *lp.Model, exact bool, memory int64) (linear.Solution, error)

// general solves a linear program as it is, and a game through its formulation.
func general(ctx context.Context, g lp.Game, prove linearSolver, solve func(context.Context, *lp.Model) (primal, dual []float64, err error)) (*lp.Proposal, error) {
	if g.Kind() == lp.LinearProgram {
		proof, err := prove(ctx, g.Linear, false, 0)
		return &lp.Proposal{Linear: proof}, err
	}
	f, err := lp.Formulate(ctx, g)
	if err != nil {
		return nil, err
	}
	primal, dual, err := solve(ctx, f.Model)
	if err != nil {
		return nil, err
	}
	return f.Propose(primal, dual)
}
