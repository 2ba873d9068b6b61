// Package hunt searches for boxes, and an order of them, with a low ratio. It knows nothing of
// the algorithm but a judge's verdicts, and proves nothing.
//
// A ratio jumps wherever a value crosses a threshold, so the search anneals, in rounds of several
// chains. Some chains start afresh, and the others from the best that earlier ones found.
package hunt

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// Plan is the limits of a search.
type Plan struct {
	Boxes, Values int
	Seed          uint64
	Budget        int     // of verdicts; 0 sets no limit
	Until         float64 // the ratio that is low enough
	Ended         func() bool
}

// Verdict is how an algorithm fares on some boxes.
type Verdict struct {
	Ratio      float64
	Thresholds func(t int) []*big.Rat // those that it has for box t; may be nil
}

// Judge plays boxes in the order given. It is called from several goroutines.
type Judge func(order []instances.Box) (Verdict, error)

const (
	stepsPerBox = 250 // of a chain
	elite       = 8   // drafts that are kept
	// A chain starts from what the chains up to so many before it found. So that many can run at
	// once, and what each one does depends neither on the cores nor on their timing.
	lag = 64
)

// find is the best of a chain, or the boxes on which the judge failed.
type find struct {
	draft draft
	ratio float64
	tried int
	err   error
}

type search struct {
	Plan
	judge Judge
	over  atomic.Bool
}

// Search returns the best boxes that it finds, in their order, and how many it tried.
// With the judge's error it returns the boxes that caused it.
func Search(ctx context.Context, plan Plan, judge Judge) (best []instances.Box, tried int, err error) {
	s := &search{Plan: plan, judge: judge}
	length := stepsPerBox * max(plan.Boxes, 2)
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	var running []chan find
	defer func() {
		s.over.Store(true)
		for _, chain := range running {
			<-chain
		}
	}()
	var kept []find
	for started, done := 0, 0; ; done++ {
		// The first chains have little to wait for, so the lag grows with their number.
		for ; started-done < min(4+done/4, lag) && (plan.Budget == 0 || started*length < plan.Budget) && (started == 0 || !plan.Ended()); started++ {
			number, from, steps, result := started, slices.Clone(kept), length, make(chan find, 1)
			if plan.Budget > 0 {
				steps = min(steps, plan.Budget-started*length)
			}
			running = append(running, result)
			cores <- struct{}{}
			go func() {
				result <- s.chain(number, from, steps)
				<-cores
			}()
		}
		if len(running) == 0 {
			return kept[0].draft.exact(), tried, nil
		}
		f := <-running[0]
		if running, tried = running[1:], tried+f.tried; f.err != nil {
			return f.draft.exact(), tried, f.err
		}
		if kept = keep(kept, f); kept[0].ratio <= plan.Until {
			return kept[0].draft.exact(), tried, nil
		}
		if err := progress.Report(ctx, fmt.Sprintf("searching, lowest %.6f", kept[0].ratio), tried, plan.Budget); err != nil {
			return nil, tried, err
		}
	}
}

// keep adds a find to the best ones. Of two with nearly one ratio, which are likely to be one instance, it keeps the lower.
func keep(kept []find, f find) []find {
	const alike = 1e-3
	kept = append(kept, f)
	slices.SortStableFunc(kept, func(a, b find) int { return cmp.Compare(a.ratio, b.ratio) })
	distinct := kept[:1]
	for _, f := range kept[1:] {
		if len(distinct) < elite && f.ratio > distinct[len(distinct)-1].ratio+alike {
			distinct = append(distinct, f)
		}
	}
	return distinct
}

// chain anneals from a fresh draft, or from one that was kept.
func (s *search) chain(number int, kept []find, steps int) (best find) {
	m := mover{rand.New(rand.NewPCG(s.Seed, uint64(number))), s.Boxes, s.Values}
	best.ratio = math.Inf(1)
	try := func(d draft) Verdict {
		v, err := s.judge(d.exact())
		if best.tried++; err != nil || v.Ratio < best.ratio {
			best.draft, best.ratio, best.err = d, v.Ratio, err
		}
		return v
	}
	going := func() bool {
		return best.err == nil && best.tried < steps && best.ratio > s.Until && !s.over.Load() && !s.Ended()
	}
	var now draft
	hot := 0.02
	switch {
	case len(kept) == 0 || number%2 == 0:
		now = m.draft()
	case number%4 == 1:
		now, hot = kept[0].draft, m.between(1e-5, 3e-3)
	default:
		now, hot = kept[m.IntN(len(kept))].draft, m.between(1e-3, 2e-2)
	}
	verdict := try(now)
	for going() {
		heat := hot * math.Pow(0.01, float64(best.tried)/float64(steps))
		step := m.between(heat, min(1, 1000*heat))
		next := m.nudge(now, step)
		if m.IntN(4) == 0 {
			next = m.jump(now)
		}
		v := try(next)
		if v.Thresholds != nil && going() && m.IntN(3) == 0 {
			if snapped := m.snap(next, v, heat); snapped != nil {
				if w := try(snapped); w.Ratio < v.Ratio {
					next, v = snapped, w
				}
			}
		}
		if v.Ratio <= verdict.Ratio+heat*m.ExpFloat64() {
			now, verdict = next, v
		}
	}
	return best
}
