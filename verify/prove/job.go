package prove

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"runtime"
	"sync"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/share"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify"
)

// Job is a target to solve at many values of its parameters.
type Job struct {
	Target lp.Target
	Set    instances.Args  // the parameters that stay fixed
	Class  instances.Class // "" means the target's own
	Solver solver.Solver   // nil means solver.Embedded; parallel solves share its Memory, or that of a solver.Search
	// Benchmark and Arrival, unless they are "", replace the target's own.
	Benchmark instances.Benchmark
	Arrival   instances.Arrival
	// Continuous asks for bounds on the continuous game of a program, from its strategies on the grid.
	Continuous bool
}

func (j Job) with(more instances.Args) instances.Args {
	args := instances.Args{}
	maps.Copy(args, j.Set)
	maps.Copy(args, more)
	return args
}

// Game builds the job's game, with some more parameters set.
func (j Job) Game(more instances.Args) (lp.Game, error) {
	g, err := j.Target.Game(j.with(more))
	switch {
	case err != nil:
		return g, err
	case j.Continuous && g.Kind() != lp.FormulaGame:
		return g, fault.Inputf("%s is not in formulas, and only a game of formulas has a continuous form; leave out --continuous", j.Target.Family.Name)
	case j.Continuous:
		g.Program, g.Label = g.Program.Continuous(), g.Label+" continuous"
	}
	g.Class, g.Benchmark, g.Arrival = cmp.Or(j.Class, g.Class), cmp.Or(j.Benchmark, g.Benchmark), cmp.Or(j.Arrival, g.Arrival)
	return g, g.Err()
}

// check finds what is wrong with some parameters, as far as that costs nothing.
func (j Job) check(more instances.Args) (err error) {
	if j.Target.Kind() == lp.FormulaGame {
		_, err = j.Game(more)
	} else {
		_, err = j.Target.Family.Params.Fill(j.with(more))
	}
	return fault.Input(err)
}

// pool runs solves side by side, each within its share of the memory. One that
// needs more waits until it can run alone.
type pool struct {
	job          Job
	whole, share solver.Solver
	lock         sync.RWMutex
}

func newPool(job Job) *pool {
	p := &pool{job: job, whole: job.Solver, share: job.Solver}
	if e, embedded := job.Solver.(solver.Embedded); embedded || job.Solver == nil {
		p.whole = e
		if e.Memory == 0 {
			e.Memory = solver.DefaultMemory
		}
		e.Memory = max(1, e.Memory/int64(runtime.GOMAXPROCS(0)))
		p.share = e
	}
	return p
}

func (p *pool) bounds(ctx context.Context, args instances.Args) (verify.Bounds, error) {
	try := func(ctx context.Context, lock sync.Locker, s solver.Solver) (verify.Bounds, error) {
		lock.Lock()
		defer lock.Unlock()
		if err := ctx.Err(); err != nil {
			return verify.Bounds{}, err
		}
		g, err := p.job.Game(args)
		if err != nil {
			return verify.Bounds{}, err
		}
		r, err := Game(ctx, g, s)
		if err != nil {
			return verify.Bounds{}, err
		}
		return r.Bounds, nil
	}
	b, err := try(share.With(ctx, runtime.GOMAXPROCS(0)), p.lock.RLocker(), p.share)
	if errors.Is(err, solver.ErrMemory) || errors.Is(err, share.ErrExceeded) {
		return try(ctx, &p.lock, p.whole)
	}
	return b, err
}
