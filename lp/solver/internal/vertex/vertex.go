// Package vertex turns what a floating-point simplex method finds into a proof.
//
// From that method it takes a basis, and solves the basis's equations exactly. If the vertex is not
// quite optimal, it magnifies the fault and asks again, and in the end it pivots in rationals.
// So the answer does not rest on the floating-point method, which only saves time.
package vertex

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/lifting"
)

// Solver finds proofs about linear programs.
type Solver struct {
	Guide  Guide
	Exact  bool                      // find the optimum itself, however long; otherwise the sides may be 1e-7 apart
	Afford func(bytes float64) error // refuses too much memory
}

// Solve proposes a proof of a valid model's value, or that it is infeasible or unbounded.
func (s Solver) Solve(ctx context.Context, m *lp.Model) (linear.Solution, error) {
	solution, err := s.solve(ctx, m, true)
	if errors.Is(err, lifting.ErrLong) {
		err = fault.Inputf("too large for exact arithmetic: the solution's fractions grow past the limit of %d bits", linear.MaxBits)
	}
	return solution, err
}

// work is a program on its way to a proof.
type work struct {
	Solver
	primal, dual *side
	scales       scales
	floats       *Floats
	basic        []bool
	limits       lifting.Limits
}

// With heed, solve looks for a ray at once if the guide finds no optimum.
func (s Solver) solve(ctx context.Context, m *lp.Model, heed bool) (linear.Solution, error) {
	w := &work{Solver: s, primal: primalOf(m), limits: lifting.Limits{Afford: s.Afford}}
	w.dual = dualOf(m, w.primal)
	w.scales = balance(w.primal, w.dual)
	w.floats = round(m, w.primal, w.scales)
	guess, err := s.Guide(ctx, w.floats, nil)
	if err != nil {
		return linear.Solution{}, err
	}
	if heed && guess.Outcome != linear.Valued {
		if solution, err := s.refute(ctx, m, guess.Outcome); err != nil || solution.Outcome != linear.Valued {
			return solution, err
		}
	}
	w.basic = slices.Clone(guess.Basic)
	if !s.Exact && guess.Outcome == linear.Valued {
		// The vertex is the better answer, as long as it is quick to find and short to write.
		const fewRounds, shortest, longest, allBits = 3, 1 << 9, 1 << 13, 1 << 25
		w.limits.Bits = min(longest, max(shortest, allBits/min(len(m.Columns), len(m.Rows)+1)))
		x, y, err := w.refine(ctx, fewRounds)
		if errors.Is(err, lifting.ErrLong) || err == nil && !w.optimal(x, y) {
			x, y, err = w.inside(ctx, m, guess)
		}
		if err != nil || x != nil {
			return w.solution(x, y), err
		}
	}
	const manyRounds = 200
	w.limits.Bits = 2 * linear.MaxBits
	x, y, err := w.refine(ctx, manyRounds)
	if err != nil || w.optimal(x, y) {
		return w.solution(x, y), err
	}
	return w.finish(ctx, x, y)
}

func (w *work) optimal(x, y []*big.Rat) bool { return w.primal.feasible(x) && w.dual.feasible(y) }

func (w *work) solution(x, y []*big.Rat) linear.Solution {
	if x == nil {
		return linear.Solution{}
	}
	return linear.Solution{Primal: x[:w.primal.first], Dual: y[w.primal.first:]}
}

// values returns a side's variables at the present basis.
func (w *work) values(ctx context.Context, s *side) ([]*big.Rat, error) {
	z := s.origin()
	return z, s.complete(ctx, z, false, w.basic, w.limits)
}

// refine returns both sides' values at a basis that is optimal, or is the guide's last in so many rounds.
//
// A round is one of the iterative refinement of Gleixner, Steffy and Wolter. It gives the guide new bounds
// and costs, under which the basis has the same values, but magnified until the worst fault is near 1.
func (w *work) refine(ctx context.Context, rounds int) (x, y []*big.Rat, err error) {
	var zoom [2]int
	for seen := [][]bool{}; ; {
		if err := progress.Report(ctx, "solving exactly", len(seen), 0); err != nil {
			return nil, nil, err
		}
		if x, err = w.values(ctx, w.primal); err != nil {
			return nil, nil, err
		}
		if y, err = w.values(ctx, w.dual); err != nil {
			return nil, nil, err
		}
		if seen = append(seen, w.basic); w.optimal(x, y) || len(seen) > rounds {
			return x, y, nil
		}
		f := w.floats.through(w.magnify(w.primal, x, &zoom[0]), w.magnify(w.dual, y, &zoom[1]))
		guess, err := w.Guide(ctx, f, w.basic)
		if err != nil || slices.ContainsFunc(seen, func(b []bool) bool { return slices.Equal(b, guess.Basic) }) {
			return x, y, err
		}
		if w.basic = guess.Basic; guess.Outcome != linear.Valued {
			rounds = 0
		}
	}
}

// far is the largest value that a guide is shown.
const far = 1e4

// magnify returns z times 2^zoom, which it first sets if z has a fault. A value far from its bound is
// brought nearer, and one that has no bound becomes zero, for the sake of the others' digits.
func (w *work) magnify(s *side, z []*big.Rat, zoom *int) []float64 {
	if k, size := w.worst(s, z, false); k >= 0 {
		*zoom = -size
	}
	values := make([]float64, len(z))
	for k, value := range z {
		if s.kinds[k] != Free && value.Sign() != 0 {
			values[k] = min(far, scaled(value, w.scales.at(s, k)+*zoom))
		}
	}
	return values
}

// through returns the program with the bounds and the costs under which x and y satisfy the two sides' equations.
func (f *Floats) through(x, y []float64) *Floats {
	n := len(f.Costs)
	g := &Floats{Rows: f.Rows, Kinds: f.Kinds, Bounds: x[n:], Costs: make([]float64, n)}
	for j := range n {
		g.Costs[j] = -y[j]
	}
	for i, row := range f.Rows {
		for _, e := range row {
			g.Bounds[i] += e.Coef * x[e.Column]
			g.Costs[e.Column] += e.Coef * y[n+i]
		}
	}
	return g
}

// refute proves that the model is infeasible or unbounded, or returns nothing if the suspicion is wrong.
func (s Solver) refute(ctx context.Context, m *lp.Model, suspicion linear.Outcome) (linear.Solution, error) {
	s.Exact = true
	if suspicion == linear.Infeasible {
		ray, err := s.ray(ctx, m.Dual())
		if ray == nil {
			return linear.Solution{}, err
		}
		return linear.Solution{Outcome: linear.Infeasible, Dual: ray}, nil
	}
	ray, err := s.ray(ctx, m)
	if ray == nil {
		return linear.Solution{}, err
	}
	aimless := &lp.Model{Maximize: m.Maximize, Rows: m.Rows}
	for _, c := range m.Columns {
		aimless.Columns = append(aimless.Columns, lp.Column{Free: c.Free})
	}
	point, err := s.solve(ctx, aimless, false)
	if err != nil || point.Outcome == linear.Infeasible {
		return point, err
	}
	return linear.Solution{Outcome: linear.Unbounded, Primal: point.Primal, Ray: ray}, nil
}

// ray returns the ray of least sum among those that gain 1, or nil. It is a vertex, so none of
// its inequalities' multipliers can be spared, if m is the dual of an infeasible program.
func (s Solver) ray(ctx context.Context, m *lp.Model) ([]*big.Rat, error) {
	if len(m.Columns) == 0 {
		return nil, nil
	}
	cone, gain, one := &lp.Model{}, lp.Row{Bound: big.NewRat(int64(better(m)), 1)}, big.NewRat(1, 1)
	for j, c := range m.Columns {
		if c.Cost != nil && c.Cost.Sign() != 0 {
			gain.Terms = append(gain.Terms, lp.Term{Column: j, Coef: c.Cost})
		}
		if c.Cost = one; c.Free {
			c.Cost = nil
		}
		cone.Columns = append(cone.Columns, c)
	}
	for _, row := range m.Rows {
		cone.Rows = append(cone.Rows, lp.Row{Terms: row.Terms, Sense: row.Sense})
	}
	cone.Rows = append(cone.Rows, gain)
	solution, err := s.solve(ctx, cone, false)
	return solution.Primal, err
}
