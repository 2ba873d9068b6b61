package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
)

// maxTerms limits the nonzeros of a formulation.
const maxTerms = 4_000_000

// Formulation is a game as a linear program: maximise the ratio, which is
// column 0, subject to one row "reward >= ratio * OPT" for each order, and to
// rows that define the rewards. With costs, it minimises, and those rows point the other way.
type Formulation struct {
	Model *Model

	rounded   bool  // whether the model has float64 in place of irrational numbers
	orderRows []int // the row of each order
	// owner gives, for each column but the ratio, a row that defines or caps it.
	// That row's other columns come earlier, or have the same owner.
	owner   []int
	propose func(primal, weights []float64) *Proposal
	weigh   func(*Proposal) []float64 // a weight for each order row
}

// Formulate writes a game as a linear program with a number of nonzeros linear
// in its grid, its tree of orders, or its table of rewards.
func Formulate(ctx context.Context, g Game) (f *Formulation, err error) {
	defer arith.Catch(&err)
	if err := g.Err(); err != nil {
		return nil, err
	}
	f = &Formulation{Model: &Model{Name: g.Label, Maximize: true}}
	f.Model.Columns, f.owner = []Column{{Name: "ratio", Cost: plusOne}}, []int{-1}
	switch g.Kind() {
	case FormulaGame:
		err = f.grid(ctx, g.Program)
	case OrderGame:
		err = f.derived(ctx, g.Instance)
	case TargetGame:
		err = f.targets(ctx, g)
	case DirectGame:
		err = fault.Inputf("against the prophet or in random order, one backward pass gives the value, and there is no linear program to solve or export; " +
			"use solve with --solver auto, and --cert for a proof")
	case LinearProgram:
		err = fault.Inputf("a linear program is no ratio game: use its own Model")
	default:
		err = kernel.ErrKind
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// Propose reads a proposal off values for the columns of the model and of its Dual.
// It takes a negative or undefined weight as zero.
func (f *Formulation) Propose(primal, dual []float64) (*Proposal, error) {
	if len(primal) != len(f.Model.Columns) || len(dual) != len(f.Model.Rows) {
		return nil, fmt.Errorf("the solver gave %d and %d values for %d columns and %d rows",
			len(primal), len(dual), len(f.Model.Columns), len(f.Model.Rows))
	}
	weights := make([]float64, len(f.orderRows))
	for j, row := range f.orderRows {
		weights[j] = dual[row]
	}
	return f.propose(positive(primal), positive(weights)), nil
}

// Multipliers extends the weights of a proposal that the checker has accepted to
// an exactly feasible point of the model's Dual.
func (f *Formulation) Multipliers(p *Proposal) ([]*big.Rat, error) {
	if f.rounded {
		return nil, fault.Inputf("a proof for VIPR needs a game whose numbers on the grid are all fractions")
	}
	if !f.Model.Maximize {
		return nil, fault.Inputf("a proof for VIPR is written for a reward, and this game has a cost; export it with --exact to an .lp file, and export that to VIPR")
	}
	weights, dual, set := f.weigh(p), f.Model.Dual(), map[int]bool{}
	y := make([]*big.Rat, len(dual.Columns))
	for i := range y {
		y[i] = new(big.Rat)
	}
	for j, row := range f.orderRows {
		y[row].SetFloat64(weights[j])
	}
	activity := func(row Row) *big.Rat {
		sum := new(big.Rat)
		for _, t := range row.Terms {
			sum.Add(sum, new(big.Rat).Mul(t.Coef, y[t.Column]))
		}
		return sum
	}
	// From the last column back, raise or set its owner's multiplier until its dual row holds.
	for c := len(dual.Rows) - 1; c > 0; c-- {
		row, sum := dual.Rows[c], activity(dual.Rows[c])
		for _, t := range row.Terms {
			if t.Column == f.owner[c] && (row.Sense == Equal || sum.Sign() < 0 || dual.Columns[t.Column].Free && !set[t.Column]) {
				set[t.Column] = true
				y[t.Column].Sub(y[t.Column], sum.Quo(sum, t.Coef))
			}
		}
	}
	// Those rows have no constant term, so scaling keeps them while it meets the ratio's row.
	scale := activity(dual.Rows[0])
	if scale.Sign() <= 0 {
		return nil, errors.New("the proposal gives no order any weight")
	}
	for _, v := range y {
		v.Quo(v, scale)
	}
	return y, nil
}

var plusOne, minusOne = rat(1), rat(-1)

// expression is a sum of terms and a constant.
type expression struct {
	terms    []Term
	constant *big.Rat
}

// The column numbers that stand for the constants 0 and 1.
const (
	nothing = -1
	unit    = -2
)

// add adds coef times a column. An expression may have one constant.
func (e *expression) add(coef *big.Rat, column int) {
	switch {
	case coef.Sign() == 0 || column == nothing:
	case column == unit:
		e.constant = coef
	default:
		e.terms = append(e.terms, Term{Column: column, Coef: coef})
	}
}

func (f *Formulation) column(name string, free bool, owner int) int {
	f.Model.Columns, f.owner = append(f.Model.Columns, Column{Name: name, Free: free}), append(f.owner, owner)
	return len(f.owner) - 1
}

// row adds the constraint "e, sense, 0".
func (f *Formulation) row(name string, e expression, sense Sense) {
	row := Row{Name: name, Terms: e.terms, Sense: sense}
	if e.constant != nil {
		row.Bound = neg(e.constant)
	}
	f.Model.Rows = append(f.Model.Rows, row)
}

// define returns a column that equals e.
func (f *Formulation) define(name string, e expression) int {
	if len(e.terms) == 0 && e.constant == nil {
		return nothing
	}
	c := f.column(name, true, len(f.Model.Rows))
	e.add(minusOne, c)
	f.row("def_"+name, e, Equal)
	return c
}

// mix adds n columns that sum to at most 1, and returns the first.
func (f *Formulation) mix(n int) int {
	first := len(f.owner)
	total := expression{constant: minusOne}
	for i := range n {
		total.add(plusOne, f.column(fmt.Sprint("p", i), false, len(f.Model.Rows)))
	}
	f.row("total", total, AtMost)
	return first
}

// order adds the row "reward >= ratio * optimum", or "cost <= ratio * optimum".
func (f *Formulation) order(reward expression, optimum *big.Rat) {
	reward.add(neg(optimum), 0)
	f.orderRows = append(f.orderRows, len(f.Model.Rows))
	f.row(fmt.Sprint("order", len(f.orderRows)-1), reward, f.Model.unusual())
}

func neg(r *big.Rat) *big.Rat { return new(big.Rat).Neg(r) }

func positive(xs []float64) []float64 {
	out := make([]float64, len(xs))
	for i, x := range xs {
		if x > 0 {
			out[i] = x
		}
	}
	return out
}

func tooManyTerms(what string) error {
	return fault.Inputf("too large for a general solver or an export: the program of %s has more than the limit of %d nonzeros", what, maxTerms)
}

// powerOfTen returns the power of ten that takes a positive number to between 1 and 10.
func powerOfTen(largest arith.Exact) arith.Exact {
	scale, ten := arith.Int[arith.Exact](1), arith.Int[arith.Exact](10)
	for largest.Mul(scale).Cmp(ten) >= 0 {
		scale = scale.Quo(ten)
	}
	for largest.Mul(scale).Rat().Cmp(plusOne) < 0 {
		scale = scale.Mul(ten)
	}
	return scale
}

// scaleFor returns the powerOfTen for all values. Multiplying them by it changes
// no ratio, and keeps a solver's absolute tolerances meaningful.
func (f *Formulation) scaleFor(largest arith.Exact) arith.Exact {
	scale := powerOfTen(largest)
	if scale.Rat().Cmp(plusOne) != 0 {
		f.Model.Notes = append(f.Model.Notes, "All values are multiplied by "+scale.Rat().RatString()+", which changes no ratio.")
	}
	return scale
}
