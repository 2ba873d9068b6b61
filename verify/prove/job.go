package prove

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"sync"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/share"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/play"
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
	// Algorithm, unless it is nil, is played in place of solving, and its parameters join the target's.
	// The bounds are then on the ratio of that one algorithm, and have no certificate.
	Algorithm *play.Family
}

// params returns the parameters of the target and of the algorithm.
func (j Job) params() (instances.Params, error) {
	own := j.Target.Family.Params
	if j.Algorithm == nil {
		return own, nil
	}
	if kind := j.Target.Kind(); kind == lp.FormulaGame || kind == lp.LinearProgram {
		return nil, fault.Inputf("%s has no boxes to play on; an algorithm needs an instance, such as ladder or free-reward", j.Target.Family.Name)
	}
	for _, p := range j.Algorithm.Params {
		if _, err := own.Find(p.Name); err == nil {
			return nil, fault.Inputf("%s and %s both have a parameter %s; rename the algorithm's", j.Target.Family.Name, j.Algorithm.Name, p.Name)
		}
	}
	return slices.Concat(own, j.Algorithm.Params), nil
}

// Match builds the job's algorithm and the game that it plays, with some more parameters set.
func (j Job) Match(more instances.Args) (g lp.Game, a play.Algorithm, err error) {
	if j.Algorithm == nil {
		return g, nil, fault.Inputf("the job has no algorithm")
	}
	if err := j.check(more); err != nil {
		return g, nil, err
	}
	set, own := j.with(more), instances.Args{}
	for _, p := range j.Algorithm.Params {
		own[p.Name] = cmp.Or(set[p.Name], p.Default)
		delete(set, p.Name)
	}
	if a, err = j.Algorithm.Algorithm(own); err != nil {
		return g, nil, err
	}
	// To one algorithm a benchmark is only a divisor, so the rules on what can be solved do not apply.
	f := j.Target.Family
	j.Target.Family.Class, j.Target.Family.Benchmark, j.Target.Family.Arrival = "", "", ""
	g, err = j.Target.Game(set)
	g.Benchmark, g.Arrival = cmp.Or(j.Benchmark, f.Benchmark, instances.Online), cmp.Or(j.Arrival, f.Arrival, instances.Adversary)
	return g, a, err
}

// play plays the job's algorithm.
func (j Job) play(ctx context.Context, more instances.Args) (*play.Result, error) {
	g, a, err := j.Match(more)
	if err != nil {
		return nil, err
	}
	return play.Run(ctx, a, g.Instance, play.Options{Benchmark: g.Benchmark, Arrival: g.Arrival})
}

// finding is the bounds at one point, and why a side is missing, if one is.
type finding struct {
	verify.Bounds
	whyNot string
}

func (j Job) find(ctx context.Context, more instances.Args, s solver.Solver) (finding, error) {
	if j.Algorithm != nil {
		r, err := j.play(ctx, more)
		if err != nil {
			return finding{}, err
		}
		return finding{Bounds: r.Ratio}, nil
	}
	g, err := j.Game(more)
	if err != nil {
		return finding{}, err
	}
	r, err := Game(ctx, g, s)
	switch {
	case err != nil:
		return finding{}, err
	case r.Bounds.Lower == nil || r.Bounds.Upper == nil:
		return finding{r.Bounds, r.Summary().WhyNot}, nil
	}
	return finding{Bounds: r.Bounds}, nil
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
func (j Job) check(more instances.Args) error {
	params, err := j.params()
	switch {
	case err != nil:
	case j.Target.Kind() == lp.FormulaGame:
		_, err = j.Game(more)
	default:
		_, err = params.Fill(j.with(more))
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

func (p *pool) bounds(ctx context.Context, args instances.Args) (finding, error) {
	try := func(ctx context.Context, lock sync.Locker, s solver.Solver) (finding, error) {
		lock.Lock()
		defer lock.Unlock()
		if err := ctx.Err(); err != nil {
			return finding{}, err
		}
		return p.job.find(ctx, args, s)
	}
	b, err := try(share.With(ctx, runtime.GOMAXPROCS(0)), p.lock.RLocker(), p.share)
	if errors.Is(err, solver.ErrMemory) || errors.Is(err, share.ErrExceeded) {
		return try(ctx, &p.lock, p.whole)
	}
	return b, err
}
