package prove

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/hardness/hardness/instances"
)

// explore spends the budget.
func (t *tuner) explore(ctx context.Context) {
	dim, random := len(t.Ranges), rand.New(rand.NewPCG(t.Seed, 0))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	group.Go(func() error { t.try(ctx, t.start); return nil })
	for i := 1; i < min(t.Budget/8, 50*dim) && ctx.Err() == nil; i++ {
		x := make([]float64, dim)
		for k := range x {
			x[k] = random.Float64()
		}
		group.Go(func() error { t.objective(ctx, x); return nil })
	}
	_ = group.Wait() // no task fails

	population := 6 + 2*dim
	const firstWidth = 0.15
	var covariance mat.Cholesky
	covariance.Factorize(mat.NewDiagDense(dim, slices.Repeat([]float64{firstWidth * firstWidth}, dim)))
	evolution := &optimize.CmaEsChol{InitCholesky: &covariance, Population: population, StopLogDet: math.NaN(), Src: rand.NewPCG(t.Seed, 1)}
	t.minimize(ctx, evolution, (t.Budget-t.calls)*3/4/population*population)
	t.minimize(ctx, &optimize.NelderMead{SimplexSize: 0.01}, t.Budget-t.calls)
}

// minimize runs a method from the best point. The objective keeps the best, so
// neither the method's own result nor its failure matters.
func (t *tuner) minimize(ctx context.Context, method optimize.Method, evaluations int) {
	if evaluations <= 0 || ctx.Err() != nil {
		return
	}
	from := t.start.x
	if t.best.args != nil {
		from = t.best.x
	}
	settings := &optimize.Settings{Converger: optimize.NeverTerminate{}, Concurrent: runtime.GOMAXPROCS(0), FuncEvaluations: evaluations}
	var started atomic.Int64
	problem := optimize.Problem{
		Func: func(x []float64) float64 {
			// gonum may start on a further generation before it stops. Which of those
			// points it reaches is a matter of timing, so none may count.
			if started.Add(1) > int64(evaluations) {
				return invalid
			}
			return t.objective(ctx, x)
		},
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	_, _ = optimize.Minimize(problem, slices.Clone(from), settings, method)
}

// shorten returns the simplest fractions near the best point that lose next to
// nothing against it, and nothing against the start.
func (t *tuner) shorten(ctx context.Context) instances.Args {
	const loss = 1e-8
	atStart := t.score(ctx, t.start.args) // known, unless the search was stopped
	if atStart <= t.best.score {
		return t.start.args
	}
	for _, share := range []float64{1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7} {
		if args := t.argsAt(t.best.x, share); t.score(ctx, args) <= min(t.best.score+loss*unit(t.best.score), atStart) {
			return args
		}
	}
	return t.best.args
}
