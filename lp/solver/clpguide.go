package solver

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp/solver/internal/vertex"
)

// Clp's codes.
const (
	clpBasic   = 1 // the states of a variable; one that is free and not basic has 0
	clpAtUpper = 2
	clpAtLower = 3
	clpState   = 7 // the bits that hold the state

	clpPerturb = 50 // break ties from the start
)

const (
	usualTolerance = 1e-7 // Clp's own
	fineTolerance  = 1e-9
	fewPivots      = 1000 // Clp can cycle, so it gets a limit; any basis will do
)

// guide is a vertex.Guide.
func (lib *clpLibrary) guide(ctx context.Context, f *vertex.Floats, basic []bool) (g vertex.Guess, err error) {
	if err := progress.Report(ctx, "solving with Clp", 0, 0); err != nil {
		return g, err
	}
	if basic == nil {
		if basic, err = lib.roughBasis(ctx, f); err != nil {
			return g, err
		}
	}
	states := make([]uint8, len(basic))
	for k := range states {
		switch {
		case basic[k]:
			states[k] = clpBasic
		case k >= len(f.Costs):
			states[k] = clpAtUpper
		case f.Kinds[k] == vertex.Signed:
			states[k] = clpAtLower
		}
	}
	model := lib.load(f, rangesOf(f))
	defer lib.deleteModel(model)
	lib.setStates(model, &states[0])
	lib.tolerate(model, fineTolerance)
	lib.setMaximumIterations(model, int32(fewPivots+len(basic)))
	for _, method := range []func(uintptr, int32) int32{lib.dual, lib.primal} {
		lib.setPerturbation(model, clpPerturb)
		if err := lib.run(ctx, model, method); err != nil {
			return g, err
		}
		if g.Outcome = map[int32]linear.Outcome{1: linear.Infeasible, 2: linear.Unbounded}[lib.status(model)]; g.Outcome == linear.Infeasible {
			break
		}
	}
	g.Primal = slices.Clone(unsafe.Slice(lib.columnSolution(model), len(f.Costs)))
	g.Dual = slices.Clone(unsafe.Slice(lib.rowPrice(model), len(f.Rows)))
	for _, state := range unsafe.Slice(lib.states(model), len(f.Kinds)) {
		g.Basic = append(g.Basic, state&clpState == clpBasic)
	}
	return g, nil
}

// roughBasis solves a program from nothing, at the usual tolerance, which is quicker.
// It returns as soon as the context ends. Clp may then go on for a while, on a copy that nothing can stop.
func (lib *clpLibrary) roughBasis(ctx context.Context, f *vertex.Floats) ([]bool, error) {
	r := rangesOf(f)
	bounded, owners := r.fold(f)
	method, done := lib.dual, make(chan []uint8, 1)
	if isFlat(f) {
		method = lib.crash
	}
	go func() {
		model := lib.load(bounded, r)
		defer lib.deleteModel(model)
		lib.tolerate(model, usualTolerance)
		lib.setMaximumIterations(model, int32(min(math.MaxInt32, 100*(fewPivots+int64(len(f.Kinds))))))
		lib.setPerturbation(model, clpPerturb)
		if lib.run(ctx, model, method) == nil {
			done <- slices.Clone(unsafe.Slice(lib.states(model), len(f.Kinds)))
		}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case states := <-done:
		basic := make([]bool, len(states))
		for k, state := range states {
			basic[k] = state&clpState == clpBasic
		}
		for j, owner := range owners {
			row := owner.lower
			if states[j]&clpState == clpAtUpper || row == 0 && r.lower[j] != 0 {
				row = owner.upper
			}
			if !basic[j] && row > 0 {
				basic[j], basic[row] = true, false
			}
		}
		return basic, nil
	}
}

// owner names the rows that bound a column, by their places among the variables, or 0.
type owner struct{ lower, upper int }

// fold turns each row of one term into a bound on its column, which costs Clp no pivot.
// It returns the program in which those rows are empty.
func (r ranges) fold(f *vertex.Floats) (*vertex.Floats, []owner) {
	rest, owners := *f, make([]owner, len(f.Costs))
	rest.Rows = slices.Clone(f.Rows)
	for i, row := range f.Rows {
		if len(row) != 1 {
			continue
		}
		j, k, at := row[0].Column, len(f.Costs)+i, f.Bounds[i]/row[0].Coef
		if !(math.Abs(at) <= largestEntry && r.lower[j] <= at && at <= r.upper[j]) {
			continue
		}
		if f.Kinds[k] == vertex.Fixed || row[0].Coef < 0 {
			r.lower[j], owners[j].lower = at, k
		}
		if f.Kinds[k] == vertex.Fixed || row[0].Coef > 0 {
			r.upper[j], owners[j].upper = at, k
		}
		rest.Rows[i], r.lower[k], r.upper[k] = nil, -math.MaxFloat64, math.MaxFloat64
	}
	return &rest, owners
}

// isFlat reports whether a program is large and its costs have one size. The dual method then
// meets ties everywhere, and Clp's own command starts as crash does.
func isFlat(f *vertex.Floats) bool {
	const manyColumns, manyRows = 5000, 200
	costs := slices.DeleteFunc(slices.Clone(f.Costs), func(c float64) bool { return c == 0 })
	return len(f.Costs) > manyColumns && len(f.Rows) > manyRows && len(costs) > 0 &&
		!slices.ContainsFunc(costs, func(c float64) bool { return math.Abs(c) != math.Abs(costs[0]) })
}

// crash is the primal method, from the point that a penalty method finds: Clp's "idiot crash".
func (lib *clpLibrary) crash(model uintptr, _ int32) int32 {
	const (
		primal, off         = 1, 1
		start, idiot, turns = 1, 2, 18
		interrupts          = 2 // if they are on, Clp takes over Ctrl-C
	)
	options := lib.newOptions()
	defer lib.deleteOptions(options)
	lib.setMethod(options, primal, -1)
	lib.setPresolve(options, off, -1)
	lib.setOption(options, start, idiot, turns)
	lib.setOption(options, interrupts, off, -1)
	return lib.solveWithOptions(model, options)
}
