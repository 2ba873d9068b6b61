package kernel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/format"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
)

// checkLinear is always exact. It gives no bounds for a program that it proves infeasible or unbounded.
func checkLinear(ctx context.Context, c *Certificate) (b Bounds, err error) {
	b.Lower, b.Upper, err = linear.Check(ctx, c.Game.Linear, c.Proposal.Linear)
	return b, err
}

func linearStatement(p *linear.Program, outcome linear.Outcome, lower, upper string) string {
	goal, has := "a minimum", " has no finite value"
	if p.Maximize {
		goal = "a maximum"
	}
	switch {
	case lower+upper != "":
		if has = hasValue(lower, upper); p.Maximize && lower == "" || !p.Maximize && upper == "" {
			has += ", if it has a feasible point"
		}
	case outcome == linear.Infeasible:
		has = " is infeasible: no point meets all its rows"
	case outcome == linear.Unbounded:
		has = " is unbounded: it has feasible points with an objective past any limit"
	}
	return fmt.Sprintf("This linear program (%s; variables: %d, rows: %d)%s. That is a fact about the program; any step from it to algorithms is its author's.",
		goal, len(p.Columns), len(p.Rows), has)
}

// fractions reads numbers, and keeps the first error. Equal texts share one number.
type fractions struct {
	known map[string]*big.Rat
	err   error
}

func (f *fractions) read(text string) *big.Rat {
	r := f.known[text]
	if r == nil && f.err == nil {
		if r, f.err = number.Parse(text); len(f.known) < 1<<16 {
			f.known[text] = r
		}
	}
	return r
}

func readLinear(d *format.Linear) (*linear.Program, error) {
	maximize, known := map[string]bool{"maximize": true, "minimize": false}[d.Goal]
	if !known {
		return nil, errors.New(`goal: it is neither "maximize" nor "minimize"`)
	}
	f := fractions{known: map[string]*big.Rat{}}
	p := &linear.Program{Maximize: maximize, Constant: f.read(d.Constant)}
	if f.err != nil {
		return nil, fmt.Errorf("constant: %w", f.err)
	}
	for j, c := range d.Columns {
		if p.Columns = append(p.Columns, linear.Column{Name: c.Name, Cost: f.read(c.Cost), Free: c.Free}); f.err != nil {
			return nil, fmt.Errorf("column %d: %w", j, f.err)
		}
	}
	for i, r := range d.Rows {
		sense, known := map[string]linear.Sense{"<=": linear.AtMost, "=": linear.Equal, ">=": linear.AtLeast}[r.Sense]
		if !known || len(r.Columns) != len(r.Coefs) {
			return nil, fmt.Errorf(`row %d: it needs a sense of "<=", "=" or ">=", and as many coefs as columns`, i)
		}
		row := linear.Row{Name: r.Name, Terms: make([]linear.Term, len(r.Coefs)), Sense: sense, Bound: f.read(r.Bound)}
		for k, coef := range r.Coefs {
			row.Terms[k] = linear.Term{Column: r.Columns[k], Coef: f.read(coef)}
		}
		if p.Rows = append(p.Rows, row); f.err != nil {
			return nil, fmt.Errorf("row %d: %w", i, f.err)
		}
	}
	return p, nil
}

func readProof(d *format.Proof) (linear.Solution, error) {
	primal, primalErr := parseVector(d.Primal, true)
	dual, dualErr := parseVector(d.Dual, true)
	ray, rayErr := parseVector(d.Ray, true)
	return linear.Solution{Outcome: linear.Outcome(d.Outcome), Primal: primal.Exact, Dual: dual.Exact, Ray: ray.Exact}, cmp.Or(primalErr, dualErr, rayErr)
}
