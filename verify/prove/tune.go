package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify/play"
)

// Range is the values, ends included, that Tune may give a parameter.
type Range struct {
	Name   string
	Lo, Hi *big.Rat
}

// Search says where and for how long Tune looks.
type Search struct {
	Ranges []Range
	Seed   uint64
	Budget int           // the points to try; 0 means 200 for each range
	Time   time.Duration // if positive, the search also ends after this long
	// Highest asks for the highest lower bound, and not the lowest upper bound. It is for a game of
	// formulas, a linear program, or a job with an Algorithm.
	Highest bool
	// Stop, when closed, ends the search early. The best point is still certified.
	Stop <-chan struct{}
}

// Tuned is the best point that Tune found.
type Tuned struct {
	Args    instances.Args // the values of the ranges' parameters
	Result  *Result        // the proof for exactly those values; nil if the job has an Algorithm
	Played  *play.Result   // how that fares at those values
	Tried   int            // different points
	Skipped int            // those of them that were invalid or too large
	// Failures says why points were skipped, the commonest cause first.
	Failures []Failure
}

// Tune minimises the upper bound of a job over some of its parameters, rounds
// the best point to short fractions, and proves the bound at that point. Unless
// it is stopped early, the same seed gives the same result. If the defaults lie
// in the ranges, the result is no worse than theirs.
//
// It samples the ranges, runs CMA-ES from the best sample, and ends with Nelder-Mead.
func Tune(ctx context.Context, job Job, search Search) (*Tuned, error) {
	t, err := newTuner(job, search)
	if err != nil {
		return nil, err
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	if search.Time > 0 {
		defer time.AfterFunc(search.Time, stop).Stop()
	}
	go func() {
		select {
		case <-search.Stop:
			stop()
		case <-searching.Done():
		}
	}()
	t.explore(searching)
	tuned := &Tuned{Tried: len(t.known), Skipped: len(t.failed), Failures: byCause(t.failed)}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case t.best.args == nil && tuned.Skipped > 0:
		return nil, fmt.Errorf("none of the %d points tried gave a bound; %w", tuned.Tried, tuned.Failures[0].Err)
	case t.best.args == nil:
		return nil, fmt.Errorf("the search ended before any point was solved: %w", context.Canceled)
	}
	tuned.Args = t.shorten(ctx)
	if job.Algorithm != nil {
		if tuned.Played, err = job.play(ctx, tuned.Args); err != nil {
			return nil, err
		}
		return tuned, nil
	}
	g, err := job.Game(tuned.Args)
	if err != nil {
		return nil, err
	}
	if tuned.Result, err = Game(ctx, g, job.Solver); err != nil {
		return nil, err
	}
	return tuned, nil
}

// invalid scores a point that gives no bound.
var invalid = math.Inf(1)

// tuner searches the unit cube, which stands for the ranges.
type tuner struct {
	Search
	pool  *pool
	axes  []axis
	start candidate // the defaults, or what is nearest to them in the ranges

	lock   sync.Mutex
	known  map[string]func() float64
	failed map[string]error // by the point
	best   candidate
	calls  int
}

type candidate struct {
	x     []float64
	args  instances.Args
	score float64
}

func newTuner(job Job, search Search) (*tuner, error) {
	if len(search.Ranges) == 0 || search.Budget < 0 {
		return nil, fault.Inputf("tune needs a parameter to vary, as in --vary top=1.2:2, and a positive budget")
	}
	params, err := job.params()
	if err != nil {
		return nil, err
	}
	if kind := job.Target.Kind(); search.Highest && job.Algorithm == nil && kind != lp.FormulaGame && kind != lp.LinearProgram {
		return nil, fault.Inputf("--highest is for a game of formulas, a linear program or an --algorithm; the hardest boxes have the lowest upper bound")
	}
	if e, embedded := job.Solver.(solver.Embedded); embedded || job.Solver == nil {
		e.Exact, e.NoPolicy = false, true
		job.Solver = e
	}
	search.Budget = cmp.Or(search.Budget, 200*len(search.Ranges))
	t := &tuner{Search: search, pool: newPool(job), known: map[string]func() float64{}, failed: map[string]error{}}
	t.start.args = instances.Args{}
	for i, r := range t.Ranges {
		p, err := params.Find(r.Name)
		switch {
		case err != nil:
			return nil, err
		case job.Set[r.Name] != nil || slices.ContainsFunc(t.Ranges[:i], func(o Range) bool { return o.Name == r.Name }):
			return nil, fault.Inputf("%s is set or varied twice", r.Name)
		case r.Lo == nil || r.Hi == nil || r.Lo.Cmp(r.Hi) >= 0:
			return nil, fault.Inputf("the range of %s must run from a lower number to a higher one", r.Name)
		case p.Integer:
			if r.Lo, r.Hi = number.Ceil(r.Lo, 0), number.Floor(r.Hi, 0); r.Lo.Cmp(r.Hi) > 0 {
				return nil, fault.Inputf("the range of %s holds no whole number", r.Name)
			}
		}
		a := newAxis(r, p)
		t.axes, t.start.x, t.start.args[r.Name] = append(t.axes, a), append(t.start.x, a.place(a.start)), a.start
	}
	return t, nil
}

// argsAt returns the simplest values within a share of each range from x.
func (t *tuner) argsAt(x []float64, share float64) instances.Args {
	args := instances.Args{}
	for i, a := range t.axes {
		args[a.Name] = a.simplest(x[i], share)
	}
	return args
}

// score returns what is to be minimised at a point, solving each point once.
func (t *tuner) score(ctx context.Context, args instances.Args) float64 {
	var words []string
	for _, a := range t.axes {
		words = append(words, a.Name+"="+number.Text(args[a.Name]))
	}
	key := strings.Join(words, " ")
	t.lock.Lock()
	if t.known[key] == nil {
		t.known[key] = sync.OnceValue(func() float64 {
			b, err := t.pool.bounds(progress.With(ctx, nil), args)
			bound := b.Upper
			if t.Highest {
				bound = b.Lower
			}
			if err == nil && bound == nil {
				err = errors.New("the solver proposed no strategy for the bound that is tuned")
			}
			if err == nil {
				return t.signed(number.Float(bound))
			}
			t.lock.Lock()
			defer t.lock.Unlock()
			if ctx.Err() != nil {
				delete(t.known, key)
			} else {
				t.failed[key] = err
			}
			return invalid
		})
	}
	score := t.known[key]
	t.lock.Unlock()
	return score()
}

// signed turns a bound into its score, and back.
func (t *tuner) signed(x float64) float64 {
	if t.Highest {
		return -x
	}
	return x
}

// objective scores the nearest point of the cube, and adds a penalty for leaving it.
func (t *tuner) objective(ctx context.Context, x []float64) float64 {
	const finest, penalty = 1e-10, 0.1
	inside, outside := make([]float64, len(x)), 0.0
	for i, u := range x {
		inside[i] = min(max(u, 0), 1)
		outside += (u - inside[i]) * (u - inside[i])
	}
	if math.IsNaN(outside) {
		return invalid
	}
	score := t.try(ctx, candidate{x: inside, args: t.argsAt(inside, finest)})
	return score + penalty*outside*unit(score)
}

// unit is what a difference of scores is measured in: 1, or the size of a larger score.
func unit(score float64) float64 { return min(max(1, math.Abs(score)), math.MaxFloat64) }

// try scores a candidate, and keeps the best.
func (t *tuner) try(ctx context.Context, c candidate) float64 {
	c.score = t.score(ctx, c.args)
	t.lock.Lock()
	defer t.lock.Unlock()
	// The order of parallel solves must not decide a tie.
	if c.score < invalid && (t.best.args == nil || cmp.Or(cmp.Compare(c.score, t.best.score), slices.Compare(c.x, t.best.x)) < 0) {
		t.best = c
	}
	t.calls++
	if t.best.args != nil {
		_ = progress.Report(ctx, fmt.Sprintf("tuning, best %.7f", t.signed(t.best.score)), t.calls, t.Budget) // the callers watch ctx
	}
	return c.score
}
