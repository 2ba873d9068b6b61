package solver

import (
	"context"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/interior"
)

// solveProgram solves a game of formulas on its grid.
func solveProgram[T approx.Point[T]](ctx context.Context, g lp.Game, e Embedded) (*lp.Proposal, error) {
	p, shape := (*game.Program)(g.Program), g.Program.Shape()
	if p.Replies() == game.Stated {
		return &lp.Proposal{}, nil
	}
	if e.Exact && p.Replies() == game.Continuous {
		return nil, fault.Inputf("exact arithmetic is for a game on a grid; leave out --exact or --continuous")
	}
	s, size := p.Game().Algorithm, float64(g.Program.Size())
	var numbers float64 // held for each step
	switch extras := len(s.Extras) + len(s.Replies); {
	case shape != nil:
		numbers = 2
	case s.Splits:
		numbers = float64(40 + 4*(len(s.Below)+len(s.Above)) + 6*extras)
	default:
		numbers = 18 * size
	}
	if err := e.afford(8*numbers*size, func() string { return g.Label }); err != nil {
		return nil, err
	}
	switch {
	case shape != nil:
		return solveStaircase[T](ctx, shape)
	case e.Exact:
		algorithm, adversary, err := interior.SolveExactly(ctx, p)
		return &lp.Proposal{Strategy: vectorOf(algorithm), Weights: vectorOf(adversary)}, err
	}
	algorithm, adversary, err := interior.Solve(ctx, p)
	return &lp.Proposal{Strategy: vectorOf(algorithm), Weights: vectorOf(adversary)}, err
}
