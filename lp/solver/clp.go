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
	"github.com/hardness/hardness/lp/solver/internal/vertex"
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
	return general(ctx, g, clpLinear, solveWithClp)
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
	f := vertex.Round(m)
	model := lib.load(f, rangesOf(f))
	defer lib.deleteModel(model)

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
	return slices.Clone(unsafe.Slice(lib.columnSolution(model), len(m.Columns))), slices.Clone(unsafe.Slice(lib.rowPrice(model), len(m.Rows))), nil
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

// ranges holds the least and the most of each column, and then of each row's sum.
type ranges struct{ lower, upper []float64 }

func rangesOf(f *vertex.Floats) ranges {
	n := len(f.Costs)
	r := ranges{make([]float64, len(f.Kinds)+1), slices.Concat(slices.Repeat([]float64{math.MaxFloat64}, n), f.Bounds, []float64{0})}
	for k, kind := range f.Kinds {
		if kind == vertex.Fixed {
			r.lower[k] = r.upper[k]
		} else if kind == vertex.Free || k >= n {
			r.lower[k] = -math.MaxFloat64
		}
	}
	return r
}

// load returns a new model, which the caller must delete.
func (lib *clpLibrary) load(f *vertex.Floats, r ranges) uintptr {
	// Clp takes the entries by columns. Every list has a spare place, so that none is empty.
	n, m := len(f.Costs), len(f.Rows)
	starts := make([]int32, n+2)
	each := func(do func(i int, e vertex.Entry)) {
		for i, row := range f.Rows {
			for _, e := range row {
				if math.Abs(e.Coef) >= tinyEntry {
					do(i, e)
				}
			}
		}
	}
	each(func(_ int, e vertex.Entry) { starts[e.Column+2]++ })
	for j := range n {
		starts[j+2] += starts[j+1]
	}
	rows, coefs := make([]int32, starts[n+1]+1), make([]float64, starts[n+1]+1)
	each(func(i int, e vertex.Entry) {
		next := &starts[e.Column+1]
		rows[*next], coefs[*next] = int32(i), e.Coef
		*next++
	})
	model := lib.newModel()
	lib.setLogLevel(model, 0)
	lib.loadProblem(model, int32(n), int32(m), &starts[0], &rows[0], &coefs[0], &r.lower[0], &r.upper[0], &f.Costs[0], &r.lower[n], &r.upper[n])
	lib.setDirection(model, -1)
	lib.scaling(model, 0)
	lib.tolerate(model, clpTolerance)
	return model
}

func (lib *clpLibrary) tolerate(model uintptr, tolerance float64) {
	lib.setPrimalTolerance(model, tolerance)
	lib.setDualTolerance(model, tolerance)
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
