package vertex

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/lifting"
)

// Sizes in the scaled program.
const (
	noise        = 1e-13 // a smaller value is taken as zero
	widestMargin = 1e-9
	roomy        = 1e-7 // a larger value may move to repair an equation
)

// widestGap is how far apart the sides may be, relative to a value above 1. It leaves room to round them outward.
const widestGap = 0.99e-7

// inside returns short feasible points of both sides that nearly agree, or nil. It tightens the inequalities
// of both by a margin, has the guide solve that program, rounds, and repairs only the equations.
//
// Inequalities that together force an equation leave no room for a margin. So only those get
// one that rounding can break: a row of zeros is exact as it is.
func (w *work) inside(ctx context.Context, m *lp.Model, guess Guess) (x, y []*big.Rat, err error) {
	const attempts = 4
	w.limits.Bits = 2 * linear.MaxBits
	f := &Floats{Rows: w.floats.Rows, Kinds: w.floats.Kinds, Costs: slices.Clone(w.floats.Costs), Bounds: slices.Clone(w.floats.Bounds)}
	margin, tightened := w.margin(m, guess), make([]bool, len(f.Kinds))
	x, y = w.rounded(w.primal, guess.Primal), w.rounded(w.dual, guess.Dual)
	for range attempts {
		w.primal.tighten(x, f.Bounds, -margin, tightened)
		w.dual.tighten(y, f.Costs, margin, tightened)
		if guess, err = w.Guide(ctx, f, guess.Basic); err != nil || guess.Outcome != linear.Valued {
			return nil, nil, err
		}
		if x, err = w.repaired(ctx, w.primal, guess.Primal); err == nil {
			y, err = w.repaired(ctx, w.dual, guess.Dual)
		}
		if errors.Is(err, lifting.ErrLong) {
			break
		} else if err != nil {
			return nil, nil, err
		}
		if w.optimal(x, y) && near(m, x, y) {
			return x, y, nil
		}
	}
	return nil, nil, nil
}

// margin returns one that costs a tenth of the gap at most: each inequality costs its margin times its partner.
func (w *work) margin(m *lp.Model, guess Guess) float64 {
	power := w.scales.primal + w.scales.dual
	value, partners := float64(better(m))*scaled(m.Constant, power), noise
	for j, x := range guess.Primal {
		value += w.floats.Costs[j] * x
	}
	for _, z := range slices.Concat(guess.Primal, guess.Dual) {
		partners += math.Abs(z)
	}
	if margin := widestGap / 10 * max(math.Abs(value), math.Ldexp(1, power)) / partners; margin < widestMargin {
		return margin
	}
	return widestMargin
}

// tighten adds the margin to the bound of each inequality that z breaks or has a part in, once.
func (s *side) tighten(z []*big.Rat, bounds []float64, margin float64, done []bool) {
	for i, line := range s.lines {
		k := s.first + i
		if s.kinds[k] == Signed && !done[k] && (z[k].Sign() < 0 || slices.ContainsFunc(line, func(t linear.Term) bool { return z[t.Column].Sign() != 0 })) {
			bounds[i], done[k] = bounds[i]+margin, true
		}
	}
}

// offset is the number of a side's first variable that is no slack.
func (s *side) offset() int {
	if s.dual {
		return len(s.lines)
	}
	return 0
}

// rounded returns the guide's values for a side as decimals, with slacks of zero.
func (w *work) rounded(s *side, values []float64) []*big.Rat {
	z := s.origin()
	for n, value := range values {
		k := s.offset() + n
		if plain := math.Ldexp(value, -w.scales.at(s, k)); math.Abs(plain) <= math.MaxFloat64 && (value > noise || value < -noise && s.kinds[k] == Free) {
			z[k] = number.Must(strconv.FormatFloat(plain, 'e', 15, 64))
		}
	}
	return z
}

// repaired returns the rounded values, moved so that the side's equations hold, with their slacks.
func (w *work) repaired(ctx context.Context, s *side, values []float64) ([]*big.Rat, error) {
	z, marks := w.rounded(s, values), make([]bool, len(s.kinds))
	for k, kind := range s.kinds {
		if s.isSlack(k) {
			marks[k] = (kind != Fixed) != s.dual
		} else {
			marks[k] = (kind == Free || values[k-s.offset()] > roomy) != s.dual
		}
	}
	return z, s.complete(ctx, z, false, marks, w.limits)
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
