package solver

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/tree"
)

type (
	rough  = approx.Float
	prefix = tree.Prefix[rough]
)

// roughKey keeps about seven digits, so that real prizes of a tiny chance split no states.
func roughKey(x rough, key []byte) []byte {
	const dropped = 29 // bits
	return binary.LittleEndian.AppendUint64(key, (math.Float64bits(float64(x))+1<<(dropped-1))>>dropped)
}

// thinner keeps a graph within a number of states. Each level keeps those that the
// adversary is likeliest to visit. The edges to any other go to a similar state of the
// same position, with a base so low that no optimum is overrated.
type thinner struct {
	*graph[rough]
	hints   *hints
	room    int       // the states that the levels to come may have
	likely  []float64 // for each state of the latest level
	thinned bool      // whether any state has been dropped
}

func (t *thinner) review(now, next *level[rough]) error {
	t.weigh(now, next)
	// A level may take a little more than its share, since many leave some of theirs.
	positions, ahead := int(next.positions.end-next.positions.first), len(t.plan.optima)-int(next.positions.first)
	quota := positions + max(0, t.room-ahead)*min(ahead, positions*5/4)/ahead
	if len(next.prefixes) > quota {
		t.thinned = true
		t.redirect(now, next, t.choose(next, quota))
	}
	t.room -= len(next.prefixes)
	return nil
}

// weigh shares out the weight of each position among its states, by what their
// parents send them. It also takes a tiny toll on unusual steps, so that ties go to the habits.
func (t *thinner) weigh(now, next *level[rough]) {
	toll := t.plan.optima[0].Most.Mul(1e-8)
	likely, totals := make([]float64, len(next.prefixes)), make([]float64, next.positions.end-next.positions.first)
	for i, s := range t.states[now.first:next.first] {
		for j, step := range t.plan.from(s.position) {
			e, chance := &t.edges[s.edges+j], t.hints.chances[int(t.plan.first[s.position])+j]
			sent := float64(t.likely[i]*chance) + 1e-200
			likely[int(e.child)-next.first] += sent
			totals[step.next-next.positions.first] += sent
			e.base -= toll.Mul(rough(1 - chance))
		}
	}
	for i, s := range t.states[next.first:] {
		likely[i] = likely[i] / totals[s.position-next.positions.first] * t.hints.weights[s.position]
	}
	t.likely = likely
}

// choose marks the likeliest state of each position, and then the likeliest of all, up to the quota.
func (t *thinner) choose(l *level[rough], quota int) (kept []bool) {
	kept, best := make([]bool, len(l.prefixes)), slices.Repeat([]int{-1}, int(l.positions.end-l.positions.first))
	for i, s := range t.states[l.first:] {
		if b := &best[s.position-l.positions.first]; *b < 0 || t.likely[i] > t.likely[*b] {
			*b = i
		}
	}
	ranked := slices.Clone(t.likely)
	for _, i := range best {
		ranked[i] = math.Inf(1)
	}
	bar := slices.Sorted(slices.Values(ranked))[len(ranked)-quota-1]
	for i := range kept {
		kept[i] = ranked[i] > bar
	}
	return kept
}

// redirect removes the states that are not kept.
func (t *thinner) redirect(now, next *level[rough], kept []bool) {
	type entry struct {
		rise rough // of the prefix function over the position's optima: like functions have like rises
		old  int
	}
	states, byRise := t.states[next.first:], func(a, b entry) int { return cmp.Or(a.rise.Cmp(b.rise), a.old-b.old) }
	entryOf := func(i int) entry {
		r := t.plan.optima[states[i].position]
		return entry{next.prefixes[i].At(r.Most) - next.prefixes[i].At(r.Least), i}
	}
	peers := make([][]entry, next.positions.end-next.positions.first)
	to, count := make([]edge[rough], len(kept)), 0
	for i, s := range states {
		if kept[i] {
			peers[s.position-next.positions.first] = append(peers[s.position-next.positions.first], entryOf(i))
			to[i].child = int32(next.first + count)
			count++
		}
	}
	for _, p := range peers {
		slices.SortFunc(p, byRise)
	}
	for i, s := range states {
		if kept[i] {
			continue
		}
		const tries = 2 // on either side
		p, least := peers[s.position-next.positions.first], rough(math.Inf(1))
		at, _ := slices.BinarySearchFunc(p, entryOf(i), byRise)
		for _, peer := range p[max(0, at-tries):min(len(p), at+tries)] {
			if low, high := difference(next.prefixes[i], next.prefixes[peer.old], t.plan.optima[s.position]); high-low < least {
				least, to[i] = high-low, edge[rough]{child: to[peer.old].child, base: low}
			}
		}
	}
	for i := t.states[now.first].edges; i < len(t.edges); i++ {
		e := &t.edges[i]
		peer := to[int(e.child)-next.first]
		e.child, e.base = peer.child, e.base+e.scale.Mul(peer.base)
	}
	t.states = t.states[:next.first+len(keep(states, kept))]
	next.prefixes, t.likely = keep(next.prefixes, kept), keep(t.likely, kept)
}

// keep moves the marked entries to the front, and returns them.
func keep[E state[rough] | prefix | float64](list []E, marked []bool) []E {
	front := list[:0]
	for i, e := range list {
		if marked[i] {
			front = append(front, e)
		}
	}
	return front
}

// difference returns the least and the most of a - b on a range to which both are restricted.
func difference(a, b prefix, r tree.Range[rough]) (low, high rough) {
	s, gap, slope := r.Least, a.At(r.Least)-b.At(r.Least), rough(0)
	low, high = gap, gap
	for x, y := a.Hinges, b.Hinges; s < r.Most; {
		h := tree.Hinge[rough]{At: r.Most}
		switch {
		case len(x) > 0 && (len(y) == 0 || x[0].At < y[0].At):
			h, x = x[0], x[1:]
		case len(y) > 0:
			h, y = tree.Hinge[rough]{At: y[0].At, Mass: -y[0].Mass}, y[1:]
		}
		if h.At > s {
			s, gap = h.At, gap+slope.Mul(h.At-s)
			low, high = min(low, gap), max(high, gap)
		}
		slope += h.Mass
	}
	return low, high
}
