package play

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/verify/play/internal/course"
	"github.com/hardness/hardness/verify/play/internal/hunt"
)

// Search says where and for how long Worst looks.
type Search struct {
	Boxes, Values int // the most boxes, and the most values of one; 0 means 4 and 2
	Benchmark     instances.Benchmark
	Arrival       instances.Arrival
	Seed          uint64
	Budget        int             // the instances to try; 0 means 50,000, or no limit if there is a Time
	Time          time.Duration   // if positive, the search also ends after this long, and simplifying after a quarter of that, or 2 s
	Until         *big.Rat        // if not nil, it ends once it has a ratio of at most this
	Stop          <-chan struct{} // when closed, it ends. The best instance is still simplified and played
}

// Found is the hardest instance that a search found.
type Found struct {
	// Instance has real prizes and no free boxes. Its orders are all orders. Of more than six boxes
	// under the adversary's arrival, they are only the bad one.
	Instance *instances.Instance
	// Outcome is that of its worst order, with the steps, or the mean under random arrival.
	Outcome Outcome
	Prophet *big.Rat
	// Before is an upper bound on the ratio of the instance before it was simplified, which costs at most 1e-4.
	Before *big.Rat
	Tried  int
}

// Limits on a search.
const (
	maxBoxes, maxRandomBoxes, maxValues = 26, 6, 20
	allOrdersUpTo                       = 6 // boxes
)

// Worst searches for the instance and the order on which an algorithm has its lowest ratio, on all
// cores. It simplifies the best one, and plays it as Run does. Unless it is stopped by Time or Stop,
// the same seed gives the same result. A search can miss harder instances, so it gives no lower bound.
//
// If the algorithm fails on an instance, the search ends with that error.
func Worst(ctx context.Context, a Algorithm, s Search) (*Found, error) {
	options, err := Options{Benchmark: s.Benchmark, Arrival: s.Arrival}.settled()
	plan := hunt.Plan{Boxes: cmp.Or(s.Boxes, 4), Values: cmp.Or(s.Values, 2), Seed: s.Seed, Budget: s.Budget, Until: math.Inf(-1)}
	switch {
	case err != nil:
		return nil, err
	case plan.Boxes < 1 || plan.Boxes > maxBoxes || plan.Values < 1 || plan.Values > maxValues || s.Budget < 0:
		return nil, fault.Inputf("a search takes 1 to %d boxes of 1 to %d values, and a positive budget", maxBoxes, maxValues)
	case options.shuffling && plan.Boxes > maxRandomBoxes:
		return nil, fault.Inputf("under random arrival a search takes at most %d boxes", maxRandomBoxes)
	case s.Budget == 0 && s.Time <= 0:
		plan.Budget = 50_000
	}
	if s.Until != nil {
		plan.Until = number.Float(s.Until) - 1e-12 // so that rounding cannot end the search early
	}
	end := time.Now().Add(s.Time)
	plan.Ended = func() bool {
		select {
		case <-s.Stop:
			return true
		default:
			return s.Time > 0 && time.Now().After(end)
		}
	}
	j, quiet := judge{a, options}, notice.With(progress.With(ctx, nil), nil)
	best, tried, err := hunt.Search(ctx, plan, func(order []instances.Box) (hunt.Verdict, error) { return j.score(quiet, order) })
	if err != nil {
		return nil, j.smallFailure(quiet, best, err)
	}
	_ = progress.Report(ctx, "simplifying", 0, 0) // the judge watches ctx
	before, err := j.found(quiet, best)
	if err != nil {
		return nil, err
	}
	if before.Outcome.Order != nil {
		best, _ = before.Instance.Boxes(before.Outcome.Order) // it was just played
	}
	const loss = 0.999e-4
	ratio := number.Float(before.Outcome.Ratio.Upper)
	allowed := ratio + loss
	if ratio <= plan.Until {
		allowed = min(allowed, plan.Until)
	}
	end = time.Now().Add(max(s.Time/4, 2*time.Second))
	best = hunt.Simplify(best, func(order []instances.Box) bool {
		if err != nil || s.Time > 0 && time.Now().After(end) {
			return false
		}
		v, failed := j.score(quiet, order)
		err = j.smallFailure(quiet, order, failed)
		return err == nil && v.Ratio <= allowed
	})
	found := before
	if err == nil {
		found, err = j.found(ctx, best)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	} else if err != nil {
		found = before
	}
	found.Before, found.Tried = before.Outcome.Ratio.Upper, tried
	return found, nil
}

// judge plays an algorithm on the boxes that a search proposes.
type judge struct {
	algorithm Algorithm
	options   problem
}

// inOrder returns the instance of some boxes with a lane for each, by name, and the order in which they are given.
func inOrder(arriving []instances.Box) (in *instances.Instance, order []int, err error) {
	sorted := slices.SortedFunc(slices.Values(arriving), func(a, b instances.Box) int { return cmp.Compare(a.Name(), b.Name()) })
	for _, b := range arriving {
		order = append(order, slices.Index(sorted, b))
	}
	in, err = instances.AllOrders(sorted...)
	return in, order, err
}

// score returns the ratio on one order, or under random arrival. It is infinite for boxes that make no instance.
func (j judge) score(ctx context.Context, arriving []instances.Box) (v hunt.Verdict, err error) {
	in, order, invalid := inOrder(arriving)
	if invalid != nil {
		return hunt.Verdict{Ratio: math.Inf(1)}, ctx.Err()
	}
	m, err := newMatch(j.algorithm, in, j.options.Options)
	if err != nil {
		return v, err
	}
	var o Outcome
	switch {
	case m.shuffling:
		r, err := m.random(ctx)
		if err != nil {
			return v, m.explain(ctx, err)
		}
		o = r.Outcomes[0]
	case m.knowsTheOrder():
		if o, err = m.one(ctx, nil, order); err != nil {
			return v, err
		}
	case m.paper != nil && m.paper.Random():
		prophet := number.Float(m.prophet)
		reward, benchmark, err := m.paper.estimate(ctx, arriving, prophet)
		if !m.online {
			benchmark = prophet
		}
		return hunt.Verdict{Ratio: reward / benchmark}, err
	default:
		graph := course.New(ctx, j.algorithm, in)
		if o.Reward.Upper, o.Optimum, err = graph.Order(order); err != nil {
			return v, m.explain(ctx, err)
		}
		o.Reward.Lower = o.Reward.Upper
		o, v.Thresholds = m.rated(o), graph.Thresholds
	}
	v.Ratio = number.Float(o.Ratio.Upper)
	return v, ctx.Err()
}

// found plays the instance of some boxes as Run does, and traces its worst order.
func (j judge) found(ctx context.Context, arriving []instances.Box) (*Found, error) {
	in, order, err := inOrder(arriving)
	if err == nil && len(order) > allOrdersUpTo && !j.options.shuffling {
		in, err = in.Only(order)
	}
	if err != nil {
		return nil, err
	}
	r, err := Run(ctx, j.algorithm, in, j.options.Options)
	if err == nil && !j.options.shuffling {
		j.options.Order, j.options.Trace = r.Lowest(1)[0].Order, true
		r, err = Run(ctx, j.algorithm, in, j.options.Options)
	}
	if err != nil {
		return nil, err
	}
	return &Found{Instance: in, Outcome: r.Outcomes[0], Prophet: r.Prophet}, nil
}

// smallFailure returns the algorithm's failure on the simplest boxes that a second's work finds.
func (j judge) smallFailure(ctx context.Context, arriving []instances.Box, err error) error {
	if _, failed := errors.AsType[*course.Failure](err); !failed {
		return err
	}
	ctx, stop := context.WithTimeout(ctx, time.Second)
	defer stop()
	hunt.Simplify(arriving, func(order []instances.Box) bool {
		_, again := j.score(ctx, order)
		_, failed := errors.AsType[*course.Failure](again)
		if failed {
			err = again
		}
		return failed
	})
	return err
}
