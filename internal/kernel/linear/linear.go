// Package linear checks what a point, multipliers or a ray prove about a linear
// program. It rests on weak duality alone, and all its arithmetic is exact.
package linear

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// Program is a sparse linear program. A nil cost, bound or constant is zero, and
// numbers may be shared, so nobody changes one in place.
type Program struct {
	Name     string
	Notes    []string // lines of explanation, for an export's comments
	Maximize bool
	Columns  []Column
	Rows     []Row
	Constant *big.Rat // added to the objective
}

// Column is a variable. It is at least zero unless it is Free.
type Column struct {
	Name string
	Cost *big.Rat
	Free bool
}

// Row is the constraint "sum of Terms, Sense, Bound". It names a column at most once.
type Row struct {
	Name  string
	Terms []Term
	Sense Sense
	Bound *big.Rat
}

// Term is Coef times a column.
type Term struct {
	Column int
	Coef   *big.Rat
}

// Sense is the relation of a row: the sign that its left side less its right may have, besides zero.
type Sense int

// The senses.
const (
	AtMost  Sense = -1
	Equal   Sense = 0
	AtLeast Sense = 1
)

// Outcome is what a Solution sets out to prove.
type Outcome string

// The outcomes, and the parts of a Solution that each takes.
const (
	Valued     Outcome = ""           // Primal, Dual or both: bounds on the value
	Infeasible Outcome = "infeasible" // Dual: rows that add up to a contradiction
	Unbounded  Outcome = "unbounded"  // Primal and Ray: a half-line that is feasible and gains
)

// Solution is a proof. Primal and Ray have a number for each column. Dual has a
// multiplier for each row, which is at least zero unless the row is an equation.
type Solution struct {
	Outcome           Outcome
	Primal, Dual, Ray []*big.Rat
}

// The limits on a program and its solution.
const (
	MaxSize  = 10_000_000    // rows, and columns
	MaxTerms = 100_000_000   // in all the rows
	MaxBits  = arith.MaxBits // in a numerator, a denominator, or the common denominator of a list or a sum
)

var errLong = fault.Inputf("too large: a number, or a common denominator, is past the limit of %d bits", MaxBits)

func long(r *big.Rat) bool { return r != nil && max(r.Num().BitLen(), r.Denom().BitLen()) > MaxBits }

// Err returns what is wrong with the program, or nil.
func (p *Program) Err() error {
	terms, lastRow, tooLong := 0, make([]int, len(p.Columns)), long(p.Constant)
	for _, c := range p.Columns {
		tooLong = tooLong || long(c.Cost)
	}
	for i, row := range p.Rows {
		if row.Sense < AtMost || row.Sense > AtLeast {
			return fault.Inputf("row %q has no valid sense", row.Name)
		}
		for _, t := range row.Terms {
			if t.Column < 0 || t.Column >= len(p.Columns) || t.Coef == nil || lastRow[t.Column] == i+1 {
				return fault.Inputf("row %q: the term for column %d is out of range, repeated or has no number", row.Name, t.Column)
			}
			lastRow[t.Column], tooLong = i+1, tooLong || long(t.Coef)
		}
		terms, tooLong = terms+len(row.Terms), tooLong || long(row.Bound)
	}
	switch {
	case len(p.Columns) == 0:
		return fault.Inputf("the program has no variable")
	case max(len(p.Rows), len(p.Columns)) > MaxSize || terms > MaxTerms:
		return fault.Inputf("too large: %d rows, %d columns and %d terms; the limits are %d, %[4]d and %d", len(p.Rows), len(p.Columns), terms, MaxSize, MaxTerms)
	case tooLong:
		return errLong
	}
	return nil
}

// Check returns the bounds that s proves on the value of p; a side that s leaves out is nil.
// For the other outcomes both are nil, and no error means that the outcome is proved.
func Check(ctx context.Context, p *Program, s Solution) (lower, upper *big.Rat, err error) {
	if err := p.Err(); err != nil {
		return nil, nil, err
	}
	var gain *big.Rat
	switch {
	case s.Outcome == Valued && len(s.Ray) == 0 && len(s.Primal)+len(s.Dual) > 0:
		var reached, limit *big.Rat
		if len(s.Primal) > 0 {
			reached, err = p.primal(ctx, "the point", s.Primal, 1)
		}
		if err == nil && (len(s.Dual) > 0 || len(p.Rows) == 0) {
			limit, err = p.dual(ctx, s.Dual, 1)
		}
		if err != nil {
			return nil, nil, err
		} else if p.Maximize {
			return reached, limit, nil
		}
		return limit, reached, nil
	case s.Outcome == Infeasible && len(s.Primal)+len(s.Ray) == 0:
		// The objective 0 would be worse than 0 at every feasible point.
		if gain, err = p.dual(ctx, s.Dual, 0); err == nil && gain.Sign() != -p.better() {
			err = fmt.Errorf("the rows add up to no contradiction: their right sides give %s", number.Brief(gain))
		}
		return nil, nil, err
	case s.Outcome == Unbounded && len(s.Dual) == 0:
		if _, err = p.primal(ctx, "the point", s.Primal, 1); err != nil {
			return nil, nil, err
		}
		if gain, err = p.primal(ctx, "the ray", s.Ray, 0); err == nil && gain.Sign() != p.better() {
			err = fmt.Errorf("the ray gains nothing: it changes the objective by %s", number.Brief(gain))
		}
		return nil, nil, err
	}
	return nil, nil, errors.New("the proof's parts do not fit its outcome")
}

// better is the sign of a gain in the objective.
func (p *Program) better() int {
	if p.Maximize {
		return 1
	}
	return -1
}

// primal confirms that x is feasible, and returns its objective. The right sides
// and the constant count times one, or for a ray times zero.
func (p *Program) primal(ctx context.Context, what string, values []*big.Rat, times int64) (*big.Rat, error) {
	x, unit, err := Whole(what, values, len(p.Columns))
	if err != nil {
		return nil, err
	}
	one := new(big.Int).Mul(unit, big.NewInt(times))
	var objective Sum
	objective.Add(p.Constant, one)
	for j, c := range p.Columns {
		if objective.Add(c.Cost, &x[j]); !c.Free && x[j].Sign() < 0 {
			return nil, fmt.Errorf("%s is negative at column %.80q: %s", what, c.Name, number.Brief(values[j]))
		}
	}
	one.Neg(one)
	for i, row := range p.Rows {
		var excess Sum
		for _, t := range row.Terms {
			excess.Add(t.Coef, &x[t.Column])
		}
		if excess.Add(row.Bound, one); !excess.is(row.Sense) {
			return nil, excess.refuse(unit, "%s breaks row %d, %.80q: its left side less its right is", what, i+1, row.Name)
		}
		if err := progress.Tick(ctx, "checking the rows", i, len(p.Rows)); err != nil {
			return nil, err
		}
	}
	return objective.Over(unit)
}

// dual returns a limit on the objective. For a maximum, it turns each inequality into
// "at most", adds up the rows times their multipliers, and confirms that the sum's
// coefficients are at least the costs, and equal to them at free columns. Then
// objective <= left sides <= right sides at every feasible point. A minimum is the mirror image.
// The costs and the constant count times one, or for a ray times zero.
func (p *Program) dual(ctx context.Context, values []*big.Rat, times int64) (*big.Rat, error) {
	y, unit, err := Whole("the multipliers", values, len(p.Rows))
	if err != nil {
		return nil, err
	}
	one, excess := new(big.Int).Mul(unit, big.NewInt(times)), make([]Sum, len(p.Columns))
	var limit Sum
	limit.Add(p.Constant, one)
	for i, row := range p.Rows {
		if row.Sense != Equal && y[i].Sign() < 0 {
			return nil, fmt.Errorf("the multiplier of row %d, %.80q, is negative: %s", i+1, row.Name, number.Brief(values[i]))
		}
		if int(row.Sense) == p.better() {
			y[i].Neg(&y[i])
		}
		for _, t := range row.Terms {
			excess[t.Column].Add(t.Coef, &y[i])
		}
		limit.Add(row.Bound, &y[i])
		if err := progress.Tick(ctx, "checking the multipliers", i, len(p.Rows)); err != nil {
			return nil, err
		}
	}
	one.Neg(one)
	for j, c := range p.Columns {
		if excess[j].Add(c.Cost, one); !excess[j].is(Sense(p.better())) || c.Free && !excess[j].is(Equal) {
			return nil, excess[j].refuse(unit, "the multipliers fail at column %.80q: the rows' sum less the cost is", c.Name)
		}
	}
	return limit.Over(unit)
}
