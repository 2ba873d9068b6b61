package solver

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"
	"unsafe"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
)

// What Clp is given. It aborts the process on huge numbers, and its own scaling
// goes wrong on tiny ones, so formulations come scaled and its scaling is off.
const (
	clpTolerance = 1e-11 // primal and dual; the default is 1e-7
	largestEntry = 1e9   // a larger number in a model is refused
	tinyEntry    = 1e-14 // a smaller one is left out
)

// Clp is the sparse simplex solver of COIN-OR, loaded from the system's library when first used.
type Clp struct{}

// Err returns nil if the library can be loaded, and otherwise says what to install.
func (Clp) Err() error {
	_, err := loadClp()
	return err
}

// Solve solves the game's formulation by the dual simplex method.
func (c Clp) Solve(ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	if err := c.Err(); err != nil {
		return nil, err
	}
	return general(ctx, g, solveWithClp)
}

// Optimize returns optimal values for the columns of a model.
func (Clp) Optimize(ctx context.Context, m *lp.Model) ([]float64, error) {
	primal, _, err := solveWithClp(ctx, m)
	return primal, err
}

func solveWithClp(ctx context.Context, m *lp.Model) (primal, dual []float64, err error) {
	lib, err := loadClp()
	if err != nil {
		return nil, nil, err
	}
	if err := checkModel(m); err != nil {
		return nil, nil, err
	}
	if err := progress.Report(ctx, "solving with Clp", 0, 0); err != nil {
		return nil, nil, err
	}
	model := lib.newModel()
	defer lib.deleteModel(model)
	lib.setLogLevel(model, 0)
	lib.load(model, m)
	lib.scaling(model, 0)
	lib.setPrimalTolerance(model, clpTolerance)
	lib.setDualTolerance(model, clpTolerance)

	// Clp_dual leaves the handler of Ctrl-C alone, which Clp_initialSolve does not.
	// The primal method then clears away what the dual one's perturbation left.
	for _, method := range []func(uintptr, int32) int32{lib.dual, lib.primal} {
		if err := lib.run(ctx, model, method); err != nil {
			return nil, nil, err
		}
	}
	if status, second := lib.status(model), lib.secondaryStatus(model); status != 0 || second >= 2 && second <= 4 {
		words := map[int32]string{1: "infeasible", 2: "unbounded", 3: "stopped at a limit"}
		return nil, nil, fmt.Errorf("no optimum from Clp: status %d.%d %s", status, second, words[status])
	}
	primal = slices.Clone(unsafe.Slice(lib.columnSolution(model), len(m.Columns)))
	dual = slices.Clone(unsafe.Slice(lib.rowPrice(model), len(m.Rows)))
	for i, row := range m.Rows {
		// A price is d(objective)/d(bound); Model.Dual negates the rows that make it negative.
		if m.Maximize && row.Sense == lp.AtLeast || !m.Maximize && row.Sense == lp.AtMost {
			dual[i] = -dual[i]
		}
	}
	return primal, dual, nil
}

// run calls a method, and stops it by its time limit when the context ends.
func (lib *clpLibrary) run(ctx context.Context, model uintptr, method func(uintptr, int32) int32) error {
	done := make(chan struct{})
	go func() {
		defer close(done)
		method(model, 0)
	}()
	select {
	case <-done:
		return nil
	case <-ctx.Done():
	}
	for {
		lib.setMaximumSeconds(model, 0)
		select {
		case <-done:
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// load passes a model by columns.
func (lib *clpLibrary) load(model uintptr, m *lp.Model) {
	type entry struct {
		row  int32
		coef float64
	}
	entries := make([][]entry, len(m.Columns))
	var rowLower, rowUpper []float64
	for i, row := range m.Rows {
		lower, upper := float(row.Bound), float(row.Bound)
		switch row.Sense {
		case lp.AtMost:
			lower = -math.MaxFloat64
		case lp.AtLeast:
			upper = math.MaxFloat64
		}
		rowLower, rowUpper = append(rowLower, lower), append(rowUpper, upper)
		for _, t := range row.Terms {
			if coef := float(t.Coef); math.Abs(coef) >= tinyEntry {
				entries[t.Column] = append(entries[t.Column], entry{int32(i), coef})
			}
		}
	}
	starts := []int32{0}
	var rows []int32
	var coefs, lower, upper, costs []float64
	for j, c := range m.Columns {
		for _, e := range entries[j] {
			rows, coefs = append(rows, e.row), append(coefs, e.coef)
		}
		starts, lower, upper, costs = append(starts, int32(len(rows))), append(lower, 0), append(upper, math.MaxFloat64), append(costs, float(c.Cost))
		if c.Free {
			lower[j] = -math.MaxFloat64
		}
	}
	rows, coefs, rowLower, rowUpper = append(rows, 0), append(coefs, 0), append(rowLower, 0), append(rowUpper, 0) // never empty
	lib.loadProblem(model, int32(len(m.Columns)), int32(len(m.Rows)), &starts[0], &rows[0], &coefs[0],
		&lower[0], &upper[0], &costs[0], &rowLower[0], &rowUpper[0])
	if m.Maximize {
		lib.setDirection(model, -1)
	}
}

// checkModel refuses what a floating-point solver cannot take.
func checkModel(m *lp.Model) error {
	if err := m.Err(); err != nil {
		return err
	}
	largest := 0.0
	for _, c := range m.Columns {
		largest = max(largest, math.Abs(float(c.Cost)))
	}
	for _, row := range m.Rows {
		largest = max(largest, math.Abs(float(row.Bound)))
		for _, t := range row.Terms {
			largest = max(largest, math.Abs(float(t.Coef)))
		}
	}
	if largest > largestEntry {
		return fmt.Errorf("the model holds the number %.3g, and a general solver takes none above %.0g", largest, largestEntry)
	}
	return nil
}

func float(r *big.Rat) float64 {
	if r == nil {
		return 0
	}
	return number.Float(r)
}
