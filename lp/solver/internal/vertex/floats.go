package vertex

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// Floats is "maximise Costs . x, with Rows . x + slacks = Bounds". The prices of its rows are the columns of the model's Dual.
type Floats struct {
	Rows          [][]Entry
	Costs, Bounds []float64
	Kinds         []Kind // of the columns, and then of the slacks
}

// Entry is Coef times a column.
type Entry struct {
	Column int
	Coef   float64
}

// Guess is where a simplex method ended. Any of it may be wrong.
type Guess struct {
	Outcome      linear.Outcome
	Basic        []bool    // the columns, and then the slacks
	Primal, Dual []float64 // for the columns, and for the rows
}

// Guide is a simplex method in floating point. It starts from a basis, or for nil wherever it likes.
// It is given only finite numbers of modest size.
type Guide func(ctx context.Context, f *Floats, basic []bool) (Guess, error)

// Round returns a valid model in floats, with no scaling.
func Round(m *lp.Model) *Floats {
	s := primalOf(m)
	return round(m, s, scales{of: make([]int, len(s.kinds))})
}

// scales are the powers of two by which the variables of Floats exceed the exact ones.
type scales struct {
	of           []int // for the program's variables; its partner's is the opposite
	primal, dual int   // for all of a side
}

func (c scales) at(s *side, k int) int {
	if s.dual {
		return c.dual - c.of[k]
	}
	return c.primal + c.of[k]
}

func round(m *lp.Model, s *side, c scales) *Floats {
	f := &Floats{Kinds: s.kinds}
	for j, column := range m.Columns {
		f.Costs = append(f.Costs, float64(better(m))*scaled(column.Cost, c.dual-c.of[j]))
	}
	for i, line := range s.lines {
		row, sign, power := make([]Entry, len(line)), float64(s.signs[s.first+i]), c.of[s.first+i]
		for n, t := range line {
			row[n] = Entry{t.Column, sign * scaled(t.Coef, power-c.of[t.Column])}
		}
		f.Rows, f.Bounds = append(f.Rows, row), append(f.Bounds, sign*scaled(s.bounds[i], c.primal+power))
	}
	return f
}

// scaled returns r times 2^power.
func scaled(r *big.Rat, power int) float64 {
	if r == nil {
		return 0
	}
	if num, den, ok := number.Small(r); ok {
		return math.Ldexp(num/den, power)
	}
	return number.Float(shifted(r, power))
}

// shifted returns r times 2^power.
func shifted(r *big.Rat, power int) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(r.Num(), uint(max(power, 0))), new(big.Int).Lsh(r.Denom(), uint(max(-power, 0))))
}

// exponent is within 1 of the binary logarithm of |r|, which must not be zero.
func exponent(r *big.Rat) int { return r.Num().BitLen() - r.Denom().BitLen() }

// span returns the least and the greatest exponent of the terms over their scales, or zeros.
func span(terms []linear.Term, scale func(k int) int) (least, most int) {
	least, most = math.MaxInt, math.MinInt
	for _, t := range terms {
		if t.Coef.Sign() != 0 {
			e := exponent(t.Coef) - scale(t.Column)
			least, most = min(least, e), max(most, e)
		}
	}
	if least > most {
		return 0, 0
	}
	return least, most
}

// balance scales the rows and the columns in turn: first so that the entries lie about 1, and at last so that the largest is near 1.
func balance(primal, dual *side) scales {
	const (
		widest  = 40 // an entry further below the largest has no say
		largest = 20 // the exponent of the largest bound and cost is from 0 to this
	)
	c := scales{of: make([]int, len(primal.kinds))}
	for pass := range 3 {
		for _, s := range []*side{primal, dual} {
			for i, line := range s.lines {
				least, most := span(line, func(k int) int { return c.at(s, k) })
				if pass < 2 {
					most -= min(most-least, widest) / 2
				}
				if c.of[s.first+i] = -most; s.dual {
					c.of[i] = most
				}
			}
		}
	}
	shift := func(s *side) int {
		var exponents []int
		for i, bound := range s.bounds {
			if bound.Sign() != 0 {
				exponents = append(exponents, exponent(bound)+c.at(s, s.first+i))
			}
		}
		if exponents == nil {
			return 0
		}
		most := slices.Max(exponents)
		return min(max(most, 0), largest) - most
	}
	c.primal, c.dual = shift(primal), shift(dual)
	return c
}
