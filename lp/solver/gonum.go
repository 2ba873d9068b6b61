package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
)

const (
	gonumTolerance = 1e-10 // on reduced costs; with zero the method hangs
	gonumMaxSize   = 3000  // rows plus columns
)

// Gonum is the dense simplex method of gonum, for small sizes. That method
// cannot be cancelled: when the context ends, it is left to finish in the background.
type Gonum struct{}

// Solve solves the game's formulation and, separately, its dual.
func (s Gonum) Solve(ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	return general(ctx, g, func(ctx context.Context, m *lp.Model) (primal, dual []float64, err error) {
		if primal, err = s.Optimize(ctx, m); err == nil {
			dual, err = s.Optimize(ctx, m.Dual())
		}
		return primal, dual, err
	})
}

// Optimize returns optimal values for the columns of a model.
func (Gonum) Optimize(ctx context.Context, m *lp.Model) ([]float64, error) {
	if err := checkModel(m); err != nil {
		return nil, err
	}
	if len(m.Rows)+len(m.Columns) > gonumMaxSize {
		return nil, fault.Inputf("too large for gonum's dense simplex: %d rows and %d columns, and the limit is %d together; use --solver auto or clp",
			len(m.Rows), len(m.Columns), gonumMaxSize)
	}
	if err := progress.Report(ctx, "solving with gonum", 0, 0); err != nil {
		return nil, err
	}
	var x []float64
	done := make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- fmt.Errorf("%v", r)
			}
		}()
		var err error
		x, err = standardForm(m).solve()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("no optimum from gonum's simplex: %w", err)
		}
		return x[:len(m.Columns)], nil
	}
}

// dense is "minimise cost . x, with rows . x = their last entry". Its columns are
// at least zero, but for those that have a definition.
type dense struct {
	cost        []float64
	rows        [][]float64
	definitions []definition
}

// definition is a row that was used to eliminate a free column.
type definition struct {
	column int
	row    []float64
}

// standardForm adds slacks and eliminates the free columns. Splitting those into
// two signed parts instead makes the bases nearly singular.
func standardForm(m *lp.Model) *dense {
	width := len(m.Columns) + len(m.Rows) + 1
	d := &dense{cost: make([]float64, width)}
	for i, row := range m.Rows {
		line := make([]float64, width)
		for _, t := range row.Terms {
			line[t.Column] = float(t.Coef)
		}
		line[len(m.Columns)+i], line[width-1] = -float64(row.Sense), float(row.Bound)
		d.rows = append(d.rows, line)
	}
	for j, c := range m.Columns {
		if d.cost[j] = float(c.Cost); m.Maximize {
			d.cost[j] = -d.cost[j]
		}
	}
	// Equations come first, so that eliminating uses them up and each row left has a slack.
	equations := 0
	for i, row := range m.Rows {
		if row.Sense == lp.Equal {
			d.rows[i], d.rows[equations] = d.rows[equations], d.rows[i]
			equations++
		}
	}
	for j, c := range m.Columns {
		if c.Free && (d.eliminate(j, equations) || d.eliminate(j, len(d.rows))) {
			equations = max(0, equations-1)
		}
	}
	return d
}

// eliminate removes a column by the best of the first rows, if one of them holds it.
func (d *dense) eliminate(column, first int) bool {
	best, largest := -1, tinyEntry
	for i, row := range d.rows[:first] {
		if size := math.Abs(row[column]); size > largest {
			best, largest = i, size
		}
	}
	if best < 0 {
		return false
	}
	used := d.rows[best]
	floats.Scale(1/used[column], used)
	d.rows, d.definitions = slices.Delete(d.rows, best, best+1), append(d.definitions, definition{column, used})
	for _, row := range append([][]float64{d.cost}, d.rows...) {
		if factor := row[column]; factor != 0 {
			floats.AddScaled(row, -factor, used)
			row[column] = 0
		}
	}
	return true
}

func (d *dense) solve() ([]float64, error) {
	last := len(d.cost) - 1
	var live []int
	var cost, bounds []float64
	for j, c := range d.cost[:last] {
		if slices.ContainsFunc(d.rows, func(row []float64) bool { return row[j] != 0 }) {
			live, cost = append(live, j), append(cost, c)
		} else if c < -gonumTolerance {
			return nil, errors.New("the model is unbounded")
		}
	}
	x := make([]float64, last)
	if len(d.rows) > 0 {
		a := mat.NewDense(len(d.rows), len(live), nil)
		for i, row := range d.rows {
			bounds = append(bounds, row[last])
			for k, j := range live {
				a.Set(i, k, row[j])
			}
		}
		_, values, err := simplex.Simplex(cost, a, bounds, gonumTolerance, nil)
		if err != nil {
			return nil, err
		}
		for k, j := range live {
			x[j] = values[k]
		}
	}
	for _, def := range slices.Backward(d.definitions) {
		x[def.column] = def.row[last] - floats.Dot(def.row[:last], x)
	}
	return x, nil
}
