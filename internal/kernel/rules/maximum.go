// Package rules finds what the paper's algorithms earn as a function of their
// one parameter, which it calls the target (for STA, the threshold).
//
// Every decision of theirs has the form "target <= b" for a number b that the
// order fixes. So the reward is constant from each such breakpoint, exclusive,
// to the next, inclusive. One sweep through the order plays all targets, and
// finds the breakpoints as it goes. Decisions and breakpoints are always exact.
package rules

import (
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
)

type exact = arith.Exact

var one = arith.Int[exact](1)

// Maximum is the distribution of the largest value in some boxes, prizes in
// the limit aside. It is for one goroutine.
type Maximum struct {
	Mean   exact
	values []exact // rising, each of positive probability
	upTo   []exact // P(maximum <= values[i])
	excess []exact // E[(maximum - values[i])^+]
	best   *exact  // the threshold, once it is known
}

// NoBoxes returns the maximum of no boxes, which is zero.
func NoBoxes() *Maximum {
	return &Maximum{values: []exact{{}}, upTo: []exact{one}, excess: []exact{{}}}
}

// Rests finds the maxima of the boxes to come, for several orders of the same boxes, one after another.
// As far as an order begins like the last one, the same boxes are left, so it keeps their maxima.
type Rests struct {
	order  []boxes.Box
	maxima []*Maximum
}

// Of returns, for t = 0..len(order), the maximum of order[t:].
func (r *Rests) Of(order []boxes.Box) []*Maximum {
	maxima, kept := make([]*Maximum, len(order)+1), 0
	for ; kept < len(r.order) && order[kept] == r.order[kept]; kept++ {
		maxima[kept] = r.maxima[kept]
	}
	maxima[len(order)] = NoBoxes()
	for t := len(order) - 1; t >= kept; t-- {
		maxima[t] = maxima[t+1].With(order[t])
	}
	r.order, r.maxima = order, maxima
	return maxima
}

// With returns the maximum with one box more.
func (m *Maximum) With(b boxes.Box) *Maximum {
	outcomes := b.Outcomes()
	if arith.Of[exact](outcomes[len(outcomes)-1].Value).Cmp(m.values[0]) <= 0 {
		return m
	}
	out := &Maximum{}
	var old, added exact // the two distribution functions, at the value reached
	for i, j := 0, 0; i < len(m.values) || j < len(outcomes); {
		var value exact
		if j == len(outcomes) || i < len(m.values) && m.values[i].Rat().Cmp(outcomes[j].Value) <= 0 {
			value, old = m.values[i], m.upTo[i]
			i++
		} else {
			value = arith.Of[exact](outcomes[j].Value)
		}
		if j < len(outcomes) && value.Rat().Cmp(outcomes[j].Value) == 0 {
			added = added.Add(arith.Of[exact](outcomes[j].Prob))
			j++
		}
		if upTo := old.Mul(added); upTo.Sign() > 0 {
			out.values, out.upTo = append(out.values, value), append(out.upTo, upTo)
		}
	}
	out.excess = make([]exact, len(out.values))
	for i := len(out.values) - 2; i >= 0; i-- {
		out.excess[i] = out.excess[i+1].Add(one.Sub(out.upTo[i]).Mul(out.values[i+1].Sub(out.values[i])))
	}
	out.Mean = out.values[0].Add(out.excess[0])
	return out
}

// Threshold returns the paper's tau_t: the smallest value in the support that maximises
//
//	P(max >= tau) tau + P(max < tau) E[(max - tau)^+].
//
// Between two values of the support the expression rises, so no other tau does better.
func (m *Maximum) Threshold() arith.Exact {
	if m.best != nil {
		return *m.best
	}
	best, bestScore := m.values[0], m.values[0]
	for i := 1; i < len(m.values); i++ {
		tau, below := m.values[i], m.upTo[i-1]
		if score := tau.Add(below.Mul(m.excess[i].Sub(tau))); score.Cmp(bestScore) > 0 {
			best, bestScore = tau, score
		}
	}
	m.best = &best
	return best
}
