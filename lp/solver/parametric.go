package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp/solver/internal/vertex"
)

// The tolerances of guideWithTableau, whose program is scaled.
const (
	leastPivot = 1e-9
	leastFault = 1e-11 // a value that is less below zero counts as zero
)

// guideWithTableau is a vertex.Guide that needs no library: Dantzig's parametric self-dual simplex method.
// It adds a large multiple of random numbers to the bounds and the costs, under which the first basis is
// optimal, and lowers the multiple to zero. So it needs no first phase, and meets no ties.
func guideWithTableau(ctx context.Context, f *vertex.Floats, basic []bool) (g vertex.Guess, err error) {
	t := newTableau(f)
	t.tiny = leastPivot
	if err := t.adopt(ctx, basic); err != nil {
		return g, err
	}
	t.eliminate()
	if g.Outcome, err = t.descend(ctx); err != nil {
		return g, err
	}
	last := len(t.kinds)
	g.Basic, g.Primal, g.Dual = make([]bool, last), make([]float64, t.columns), t.cost[t.columns:last]
	for i, j := range t.basic {
		if g.Basic[j] = true; j < t.columns {
			g.Primal[j] = t.rows[i][last]
		}
	}
	return g, nil
}

// adopt brings the marked columns into the basis, as far as they are independent.
func (t *tableau) adopt(ctx context.Context, basic []bool) error {
	for j := 0; j < min(t.columns, len(basic)) && ctx.Err() == nil; j++ {
		if i := t.largest(len(t.rows), func(i int) float64 { return when(basic[j] && !basic[t.basic[i]], t.rows[i][j]) }); i >= 0 {
			t.exchange(i, j)
		}
	}
	return ctx.Err()
}

// descend pivots among the signed columns until the basis is optimal, or there seems to be no optimum.
func (t *tableau) descend(ctx context.Context) (linear.Outcome, error) {
	last, random := len(t.kinds), rand.New(rand.NewPCG(0, 0))
	// For each signed column, what is added to its value if it is basic, and to its cost if not.
	lifts, extras := make([]float64, len(t.rows)), make([]float64, last+1)
	for j := range last {
		extras[j] = 1 + random.Float64()
	}
	for i, j := range t.basic {
		lifts[i], extras[j] = extras[j], 0
	}
	values, line, column := make([]float64, len(t.rows)), make([]float64, last), make([]float64, len(t.rows))
	for pivots := range gonumPivots * last {
		if err := progress.Report(ctx, "pivoting", pivots, 0); err != nil {
			return linear.Valued, err
		}
		for i, row := range t.rows {
			values[i] = when(t.signed(t.basic[i]), row[last])
		}
		for j := range last {
			line[j] = when(t.signed(j), t.cost[j])
		}
		i, byRow := firstBelow(values, lifts)
		j, byColumn := firstBelow(line, extras)
		switch {
		case i < 0 && j < 0:
			return linear.Valued, nil
		case byRow > byColumn:
			for k := range last {
				line[k] = when(t.signed(k), -t.rows[i][k])
			}
			if j = blocking(line, t.cost, extras, byRow); j < 0 {
				return linear.Infeasible, nil
			}
		default:
			for k, row := range t.rows {
				column[k] = when(t.signed(t.basic[k]), row[j])
			}
			if i = blocking(column, values, lifts, byColumn); i < 0 {
				return linear.Unbounded, nil
			}
		}
		lift := lifts[i] / t.rows[i][j]
		for k, row := range t.rows {
			lifts[k] -= lift * row[j]
		}
		lifts[i] = lift
		t.exchange(i, j)
		floats.AddScaled(extras, -extras[j], t.rows[i])
	}
	return linear.Valued, nil
}

// firstBelow returns which of the values + multiple * lifts falls below zero first as the multiple falls, and at what multiple; or -1 and 0.
func firstBelow(values, lifts []float64) (first int, multiple float64) {
	first = -1
	for k, value := range values {
		if at := -value / max(lifts[k], leastPivot); value < -leastFault && at > multiple {
			first, multiple = k, at
		}
	}
	return first, multiple
}

// blocking returns which of the values + multiple * lifts reaches zero first if they fall at these rates, or -1.
// Of those that nearly tie it takes the fastest, as Harris does.
func blocking(rates, values, lifts []float64, multiple float64) int {
	limit, best := math.Inf(1), -1
	room := func(k int) float64 { return max(0, values[k]+multiple*lifts[k]) }
	for k, rate := range rates {
		if rate > leastPivot {
			limit = min(limit, (room(k)+leastFault)/rate)
		}
	}
	for k, rate := range rates {
		if rate > leastPivot && room(k)/rate <= limit && (best < 0 || rate > rates[best]) {
			best = k
		}
	}
	return best
}
