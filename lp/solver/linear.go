package solver

import (
	"cmp"
	"context"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/vertex"
)

// embeddedLinear solves a user's program with Clp if that is installed, and otherwise on a dense tableau.
func embeddedLinear(ctx context.Context, m *lp.Model, exact bool, memory int64) (linear.Solution, error) {
	missing := Clp{}.Err()
	switch {
	case missing == nil:
		return clpLinear(ctx, m, exact, memory)
	case len(m.Rows)+len(m.Columns) > gonumMaxSize:
		return linear.Solution{}, fault.Inputf("too large for the embedded solver: %d rows and %d columns, and the limit is %d together; %w",
			len(m.Rows), len(m.Columns), gonumMaxSize, missing)
	}
	return solveLinear(ctx, m, guideWithTableau, exact, memory)
}

func clpLinear(ctx context.Context, m *lp.Model, exact bool, memory int64) (linear.Solution, error) {
	lib, err := loadClp()
	if err != nil {
		return linear.Solution{}, err
	}
	return solveLinear(ctx, m, lib.guide, exact, memory)
}

func gonumLinear(ctx context.Context, m *lp.Model, exact bool, memory int64) (linear.Solution, error) {
	if err := fitsGonum(m); err != nil {
		return linear.Solution{}, err
	}
	return solveLinear(ctx, m, guideWithGonum, exact, memory)
}

// solveLinear proposes a proof about a program. A memory of 0 means DefaultMemory.
func solveLinear(ctx context.Context, m *lp.Model, guide vertex.Guide, exact bool, memory int64) (linear.Solution, error) {
	if err := m.Err(); err != nil {
		return linear.Solution{}, err
	}
	afford := func(bytes float64) error {
		return Embedded{Memory: cmp.Or(memory, DefaultMemory)}.afford(bytes, func() string { return "the equations of the program's basis" })
	}
	return vertex.Solver{Guide: guide, Exact: exact, Afford: afford}.Solve(ctx, m)
}
