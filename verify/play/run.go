package play

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/play/internal/course"
)

// Options says how an algorithm is played.
type Options struct {
	Benchmark instances.Benchmark // "" means Online
	Arrival   instances.Arrival   // Adversary or Random; "" means Adversary
	Order     []int               // if not nil, the one order to play
	Trace     bool                // keep the steps of each order
}

// Result is how an algorithm fares on an instance. All its bounds meet, unless the paper's random target is played.
type Result struct {
	// Ratio is the lowest over the orders, or under random arrival that of the expected reward to the expected benchmark.
	Ratio   verify.Bounds
	Prophet *big.Rat
	// Outcomes has one for each order. If the orders are too many to take one by one, it has
	// only a worst one. Under random arrival it has only their mean, with no Order.
	Outcomes []Outcome
}

// Outcome is what an algorithm earns on one order.
type Outcome struct {
	Order         []int
	Reward, Ratio verify.Bounds
	Optimum       *big.Rat // the online optimum; nil under random arrival against the prophet
	Benchmark     *big.Rat // that, or the prophet
	Worst         bool     // its ratio may be the lowest
	// With Trace: what the algorithm and the online optimum do at each box.
	Steps, Optimal []Step
}

// Lowest returns up to k outcomes, by rising ratio.
func (r *Result) Lowest(k int) []Outcome {
	sorted := slices.SortedStableFunc(slices.Values(r.Outcomes), func(a, b Outcome) int { return a.Ratio.Lower.Cmp(b.Ratio.Lower) })
	return sorted[:min(k, len(sorted))]
}

// Run plays an algorithm on an instance. If ctx ends when some orders are played, their result
// comes with the error; its Ratio then has no lower end.
func Run(ctx context.Context, a Algorithm, in *instances.Instance, o Options) (*Result, error) {
	m, err := newMatch(a, in, o)
	if err != nil {
		return nil, err
	}
	r, err := m.run(ctx)
	return r, m.explain(ctx, err)
}

// match is an algorithm on an instance.
type match struct {
	problem
	algorithm Algorithm
	paper     *Paper // if it is one of those
	in        *instances.Instance
	prophet   *big.Rat
}

// problem is options that can be played.
type problem struct {
	Options
	online    bool // whether the benchmark is the online optimum, and not the prophet
	shuffling bool // whether the order is random, and not the adversary's
}

// settled fills in the defaults, and refuses what cannot be played.
func (o Options) settled() (problem, error) {
	p := problem{Options: o}
	switch cmp.Or(o.Benchmark, instances.Online) {
	case instances.Online:
		p.online = true
	case instances.Prophet:
	default:
		return p, fault.Unknown("benchmark", string(o.Benchmark), []string{"online", "prophet"})
	}
	switch cmp.Or(o.Arrival, instances.Adversary) {
	case instances.Adversary:
	case instances.Random:
		if p.shuffling = true; o.Order != nil || o.Trace {
			return p, fault.Inputf("--order and --trace follow single orders, so they do not go with --arrival random")
		}
	case instances.Chosen:
		return p, fault.Inputf("an algorithm that is played cannot choose the order, so there is no --arrival chosen; solve gives the best ratio under that arrival")
	default:
		return p, fault.Unknown("arrival", string(o.Arrival), []string{"adversary", "random"})
	}
	return p, nil
}

func newMatch(a Algorithm, in *instances.Instance, o Options) (m *match, err error) {
	if a == nil || in == nil {
		return nil, fault.Inputf("playing needs an algorithm and an instance")
	}
	m = &match{algorithm: a, in: in}
	if m.problem, err = o.settled(); err != nil {
		return nil, err
	}
	switch p := a.(type) {
	case Paper:
		m.paper = &p
	case *Paper:
		m.paper = p
	}
	all := slices.Concat(in.Lanes()...)
	if m.paper != nil {
		if err := m.paper.check(all); err != nil {
			return nil, err
		}
	}
	prophet, err := course.ExpectedMax(all, arith.Exact{}, func(arith.Exact) error { return nil })
	m.prophet = new(big.Rat).Set(prophet.Rat())
	return m, err
}

func (m *match) plain() *boxes.Instance { return (*boxes.Instance)(m.in) }

func (m *match) knowsTheOrder() bool { return m.paper != nil && m.paper.Class == Optimum }

func (m *match) run(ctx context.Context) (*Result, error) {
	if m.shuffling {
		return m.random(ctx)
	}
	if m.Order != nil {
		if _, err := m.in.Boxes(m.Order); err != nil {
			return nil, fault.Input(err)
		}
		return m.each(ctx, [][]int{m.Order})
	}
	orders, tooMany := rules.Orders(m.plain())
	switch {
	case tooMany == nil:
		return m.each(ctx, orders)
	case m.in.Listed() != nil:
		return m.each(ctx, m.in.Listed())
	case m.knowsTheOrder():
		return nil, fmt.Errorf("%w; pick one with --order", tooMany)
	}
	worst, err := course.New(ctx, m.algorithm, m.in).Worst(m.online)
	if errors.Is(err, course.ErrSize) {
		return nil, fault.Inputf("too large to find the worst order of %s: %w; pick one with --order", m.in, err)
	} else if err != nil {
		return nil, err
	}
	r, err := m.each(ctx, [][]int{worst})
	if err == nil && m.paper != nil {
		// The walk may have misjudged two orders by the slack each, and the optimum is at least half of the prophet.
		slack := m.paper.slack(m.in)
		r.Ratio.Lower = slack.Sub(r.Ratio.Lower, slack.Mul(slack, big.NewRat(4, 1)))
	}
	return r, err
}

// each plays orders one by one. Neighbours often begin alike, so each core takes a stretch of them.
func (m *match) each(ctx context.Context, orders [][]int) (*Result, error) {
	const stage = "playing the orders"
	r := &Result{Prophet: m.prophet, Outcomes: make([]Outcome, len(orders))}
	var done atomic.Int64
	stretch := func(from, to int) error {
		var graph *course.Graph
		if from < to && (m.paper == nil || m.Trace) {
			graph = course.New(ctx, m.algorithm, m.in)
		}
		for j := from; j < to; j++ {
			o, err := m.one(ctx, graph, orders[j])
			if err != nil {
				return err
			}
			r.Outcomes[j] = o
			if err := progress.Report(ctx, stage, int(done.Add(1)), len(orders)); err != nil {
				return err
			}
		}
		return nil
	}
	_ = progress.Report(ctx, stage, 0, len(orders)) // playing watches ctx
	// States that explode should do so on one core, and not on all at once.
	err := stretch(0, 1)
	if rest, cores := len(orders)-1, runtime.GOMAXPROCS(0); err == nil {
		err = progress.Each(progress.With(ctx, nil), stage, cores, func(i int) error { return stretch(1+i*rest/cores, 1+(i+1)*rest/cores) })
	}
	r.Outcomes = slices.DeleteFunc(r.Outcomes, func(o Outcome) bool { return o.Order == nil })
	if err != nil && (ctx.Err() == nil || len(r.Outcomes) == 0) {
		return nil, err
	}
	r.Ratio = r.Outcomes[0].Ratio
	for _, o := range r.Outcomes {
		if o.Ratio.Lower.Cmp(r.Ratio.Lower) < 0 {
			r.Ratio.Lower = o.Ratio.Lower
		}
		if o.Ratio.Upper.Cmp(r.Ratio.Upper) < 0 {
			r.Ratio.Upper = o.Ratio.Upper
		}
	}
	for j, o := range r.Outcomes {
		r.Outcomes[j].Worst = o.Ratio.Lower.Cmp(r.Ratio.Upper) <= 0
	}
	if err != nil {
		r.Ratio.Lower = nil
	}
	return r, err
}

func (m *match) one(ctx context.Context, graph *course.Graph, order []int) (o Outcome, err error) {
	defer arith.Catch(&err)
	o.Order = slices.Clone(order)
	arriving, err := m.in.Boxes(order)
	if err != nil {
		return o, err
	}
	if m.paper == nil || m.Trace && m.paper.Random() {
		if o.Reward.Upper, o.Optimum, err = graph.Order(order); err != nil {
			return o, err
		}
		if o.Reward.Lower = o.Reward.Upper; m.Trace {
			o.Steps = stepsOf(graph, len(order), m.paper == nil)
		}
	}
	if m.paper != nil {
		var steps []online.Step
		if o.Reward, steps, err = m.paper.along(ctx, arriving, m.prophet); err != nil {
			return o, err
		}
		if m.Trace && steps != nil {
			o.Steps = stepsFrom(arriving, steps)
		}
	}
	if o.Optimum == nil || m.Trace {
		best, err := online.Optimum(arriving)
		if err != nil {
			return o, err
		}
		if o.Optimum = best.Reward; m.Trace {
			o.Optimal = stepsFrom(arriving, best.Steps)
		}
	}
	return m.rated(o), nil
}

// rated returns an outcome with its benchmark and its ratio.
func (m *match) rated(o Outcome) Outcome {
	if o.Benchmark = m.prophet; m.online {
		o.Benchmark = o.Optimum
	}
	o.Ratio = verify.Bounds{Lower: new(big.Rat).Quo(o.Reward.Lower, o.Benchmark), Upper: new(big.Rat).Quo(o.Reward.Upper, o.Benchmark)}
	return o
}

func (m *match) random(ctx context.Context) (_ *Result, err error) {
	defer arith.Catch(&err)
	if !m.plain().HasAllOrders() {
		return nil, fault.Inputf("random arrival needs an instance whose boxes may come in any order, and this has %s", m.in)
	}
	o, slack := Outcome{Worst: true}, new(big.Rat)
	if m.online || m.knowsTheOrder() {
		mean, err := backward.MeanOptimum[arith.Exact](ctx, m.plain())
		if err != nil {
			return nil, err
		}
		o.Optimum = mean.Rat()
	}
	reward := o.Optimum
	if !m.knowsTheOrder() {
		if reward, err = course.New(ctx, m.algorithm, m.in).Random(); err != nil {
			return nil, err
		}
	}
	if m.paper != nil {
		slack.Mul(m.paper.slack(m.in), m.prophet)
	}
	o.Reward = verify.Bounds{Lower: new(big.Rat).Sub(reward, slack), Upper: new(big.Rat).Add(reward, slack)}
	o = m.rated(o)
	return &Result{o.Ratio, m.prophet, []Outcome{o}}, nil
}
