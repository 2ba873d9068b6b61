package rules

import (
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// stage is one box of an order: exact for the decisions, and in T for the rewards.
type stage[T arith.Number[T]] struct {
	exact tree.Box[exact]
	box   tree.Box[T]
	rest  *Maximum // for TVD: of this box and the later ones
	later exact    // for TVD: the expected maximum of the later ones
}

// run is the expected reward so far and the probability of not having stopped.
type run[T arith.Number[T]] struct{ reward, reach T }

// then returns the whole reward, if going on from here earns rest.
func (r run[T]) then(rest T) T { return r.reward.Add(r.reach.Mul(rest)) }

// pass refuses the values up to o, and accepts those beyond.
func (r run[T]) pass(o *tree.Outcome[T]) run[T] { return run[T]{r.then(o.Beyond), r.reach.Mul(o.UpTo)} }

// stop accepts every value of the box, and returns the whole reward.
func (r run[T]) stop(b *tree.Box[T]) T {
	var zero T
	return r.then(b.Worth(zero))
}

// piece is a range of targets that have made the same decisions so far, and may go on.
//
// Where TVA refuses the values up to o, its target obeys
//
//	g_(t-1) = E[max(v, g_t)] = o.Beyond + o.UpTo g_t,
//
// which is the step of a run. So the exact run gives g_0 = first.then(g_t).
type piece[T arith.Number[T]] struct {
	from, to exact // the present target lies in (from, to]
	first    run[exact]
	earned   run[T]
}

// result is the reward of the first targets up to end, from the result before it.
type result[T arith.Number[T]] struct {
	end    exact
	reward T
}

// sweep plays all targets at once. A lower first target is lower at every box,
// so the lowest are the first to stop and the highest the first to switch.
type sweep[T arith.Number[T]] struct {
	stages   []stage[T]
	falls    bool        // whether the target falls; STA's does not
	stopped  []result[T] // rising
	live     []piece[T]  // rising, with no gaps
	switched []result[T] // falling
	last     settled[T]
}

// settled is the reward of a threshold from some stage on. The threshold
// accepts nothing before the stage first, so it earns the same from any up to there.
type settled[T arith.Number[T]] struct {
	threshold exact
	first     int
	reward    T
}

// newSweep starts with one piece, from below zero to beyond the largest value.
// All targets beyond that value decide alike.
func newSweep[T arith.Number[T]](falls bool, stages []stage[T], largest exact) *sweep[T] {
	return &sweep[T]{stages: stages, falls: falls, last: settled[T]{first: -1}, live: []piece[T]{{
		from: arith.Int[exact](-1), to: largest.Add(one), first: run[exact]{reach: one}, earned: run[T]{reach: arith.Int[T](1)},
	}}}
}

// detect switches the targets of TVD that stage t leaves above the expected maximum of the later boxes.
func (s *sweep[T]) detect(t int) {
	b := &s.stages[t]
	calm := b.exact.Worth(b.later) // g_t <= later exactly if g_(t-1) <= calm
	if s.live[len(s.live)-1].to.Cmp(calm) <= 0 {
		return
	}
	if threshold := b.rest.Threshold(); t > s.last.first || threshold.Cmp(s.last.threshold) != 0 {
		s.last = settle(s.stages, t, threshold)
	}
	for len(s.live) > 0 {
		p := &s.live[len(s.live)-1]
		s.switched = append(s.switched, result[T]{p.first.then(p.to), p.earned.then(s.last.reward)})
		if p.from.Cmp(calm) < 0 {
			p.to = calm
			return
		}
		if s.live = s.live[:len(s.live)-1]; p.from.Cmp(calm) == 0 {
			return
		}
	}
}

// meet shows a box to the pieces, and cuts them where they decide differently.
// Targets above its values refuse them all, and stay as they are.
func (s *sweep[T]) meet(b *stage[T]) {
	var passed []piece[T]
	for refused, o := range b.exact.Outcomes {
		accepts := o.Value // the highest target that accepts o
		if s.falls {
			accepts = o.Beyond.Add(o.UpTo.Mul(o.Value)) // g_t <= o.Value exactly if g_(t-1) <= E[max(v, o.Value)]
		}
		for len(s.live) > 0 && s.live[0].from.Cmp(accepts) < 0 {
			p := s.live[0]
			if p.to.Cmp(accepts) > 0 {
				p.to, s.live[0].from = accepts, accepts
			} else {
				s.live = s.live[1:]
			}
			if refused == 0 {
				s.stopped = append(s.stopped, result[T]{p.first.then(p.to), p.earned.stop(&b.box)})
				continue
			}
			p.earned = p.earned.pass(&b.box.Outcomes[refused-1])
			if last := &b.exact.Outcomes[refused-1]; s.falls {
				p.first = p.first.pass(last)
				p.from, p.to = p.from.Sub(last.Beyond).Quo(last.UpTo), p.to.Sub(last.Beyond).Quo(last.UpTo)
			}
			passed = append(passed, p)
		}
	}
	s.live = slices.Insert(s.live, 0, passed...)
}

// results returns the rewards by rising target, once no boxes are left.
func (s *sweep[T]) results() []result[T] {
	results := slices.Clone(s.stopped)
	for _, p := range s.live {
		results = append(results, result[T]{p.first.then(p.to), p.earned.reward})
	}
	for _, r := range slices.Backward(s.switched) {
		results = append(results, r)
	}
	return results
}

// settle accepts the first value that is at least the threshold, from the stage t on.
func settle[T arith.Number[T]](stages []stage[T], t int, threshold exact) settled[T] {
	r, first := run[T]{reach: arith.Int[T](1)}, len(stages)
	for ; t < len(stages); t++ {
		b := &stages[t]
		refused, _ := slices.BinarySearchFunc(b.exact.Outcomes, threshold,
			func(o tree.Outcome[exact], threshold exact) int { return o.Value.Cmp(threshold) })
		if refused == len(b.exact.Outcomes) {
			continue
		}
		if first = min(first, t); refused == 0 {
			return settled[T]{threshold, first, r.stop(&b.box)}
		}
		r = r.pass(&b.box.Outcomes[refused-1])
	}
	return settled[T]{threshold, first, r.reward}
}
