package vertex

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/lifting"
)

// Sizes in the scaled program.
const (
	noise        = 1e-12 // a smaller value is taken as zero
	widestMargin = -50   // an exponent
	roomy        = -30   // a value with a larger exponent may move to repair an equation
)

// widestGap is how far apart the sides may be, relative to a value above 1. It leaves room to round them outward.
const widestGap = 0.99e-7

// estimate is a short point of one side, on its way to being feasible.
type estimate struct {
	*side
	z         []*big.Rat // with slacks of zero
	margin    int        // an exponent, in the scaled program
	tightened []bool
	zoom      int
	shown     []float64 // z as the guide last saw it
}

// inside returns short feasible points of both sides that nearly agree, or nil. It tightens the inequalities
// of both by a margin, refines the guide's solution towards that program, and repairs only the equations.
func (w *work) inside(ctx context.Context, m *lp.Model, guess Guess) (x, y []*big.Rat, err error) {
	const attempts = 5
	w.limits.Bits = 2 * linear.MaxBits
	p, d := w.estimate(w.primal, guess.Primal, guess.Dual), w.estimate(w.dual, guess.Dual, guess.Primal)
	for range attempts {
		if err = cmp.Or(w.show(ctx, p), w.show(ctx, d)); err != nil {
			break
		}
		if guess, err = w.Guide(ctx, w.floats.through(p.shown, d.shown), guess.Basic); err != nil || guess.Outcome != linear.Valued {
			break
		}
		w.move(p, guess.Primal)
		w.move(d, guess.Dual)
		if x, err = w.repaired(ctx, p); err != nil {
			break
		}
		if y, err = w.repaired(ctx, d); err != nil {
			break
		}
		if w.optimal(x, y) && near(m, x, y) {
			return x, y, nil
		}
	}
	if errors.Is(err, lifting.ErrLong) {
		err = nil
	}
	return nil, nil, err
}

// estimate starts from the guide's values. Each inequality costs its margin times its
// partner, so the margin is small enough to cost under 2^-30 in all.
func (w *work) estimate(s *side, values, partners []float64) *estimate {
	total := 1.0
	for _, partner := range partners {
		total += math.Abs(partner)
	}
	_, size := math.Frexp(total)
	e := &estimate{side: s, z: s.origin(), tightened: make([]bool, len(s.kinds)), shown: make([]float64, len(s.kinds))}
	e.margin = min(widestMargin, w.scales.primal+w.scales.dual-size-30)
	w.move(e, values)
	return e
}

// show magnifies the point, less the margins. Inequalities that together force an equation leave no
// room for a margin. So only those get one that are broken or that rounding can break: a row of zeros is exact.
func (w *work) show(ctx context.Context, e *estimate) error {
	z := slices.Clone(e.z)
	if err := e.complete(ctx, z, false, e.marks(e.isSlack), w.limits); err != nil {
		return err
	}
	for i, line := range e.lines {
		k, used := e.first+i, slices.ContainsFunc(line, func(t linear.Term) bool { return z[t.Column].Sign() != 0 })
		if e.tightened[k] = e.kinds[k] == Signed && (e.tightened[k] || used || z[k].Sign() < 0); e.tightened[k] {
			z[k] = new(big.Rat).Sub(z[k], shifted(big.NewRat(1, 1), e.margin-w.scales.at(e.side, k)))
		}
	}
	e.shown = w.magnify(e.side, z, &e.zoom)
	return nil
}

// move takes the point from where it was shown to the guide's values.
func (w *work) move(e *estimate, values []float64) {
	for n, value := range values {
		k := n
		if e.dual {
			k += len(e.lines)
		}
		if step := value - e.shown[k]; e.kinds[k] == Signed && value <= noise && e.shown[k] < far {
			e.z[k] = zero
		} else if math.Abs(step) > noise && !math.IsInf(step, 0) {
			e.z[k] = new(big.Rat).Add(e.z[k], shifted(new(big.Rat).SetFloat64(step), -w.scales.at(e.side, k)-e.zoom))
		}
	}
}

// repaired returns the point with its slacks, moved so that the side's equations hold.
func (w *work) repaired(ctx context.Context, e *estimate) ([]*big.Rat, error) {
	z := slices.Clone(e.z)
	return z, e.complete(ctx, z, false, e.marks(func(k int) bool {
		if e.isSlack(k) {
			return e.kinds[k] != Fixed
		}
		return e.kinds[k] == Free || z[k].Sign() > 0 && exponent(z[k])+w.scales.at(e.side, k) > roomy
	}), w.limits)
}

// marks returns those that make the chosen variables basic on this side.
func (s *side) marks(chosen func(k int) bool) []bool {
	marks := make([]bool, len(s.kinds))
	for k := range marks {
		marks[k] = chosen(k) != s.dual
	}
	return marks
}

// near reports whether the two sides' objectives are within widestGap.
func near(m *lp.Model, x, y []*big.Rat) bool {
	value, gap := new(big.Rat), 0.0
	if m.Constant != nil {
		value.Set(m.Constant)
	}
	for k := range x {
		product := new(big.Rat).Mul(x[k], y[k])
		if gap += number.Float(product); k < len(m.Columns) && m.Columns[k].Cost != nil {
			value.Add(value, product.Mul(x[k], m.Columns[k].Cost))
		}
	}
	return gap <= widestGap*max(1, min(math.Abs(number.Float(value)), math.MaxFloat64))
}
