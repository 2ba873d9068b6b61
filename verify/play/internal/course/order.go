package course

import (
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// stage is a beginning of an order: its last lane, what was earned on it, and who goes on.
type stage struct {
	lane   int
	earned exact
	crowd
}

// Order returns the expected reward on an order, and the online optimum. As far as it begins like the last one, it costs nothing.
func (g *Graph) Order(order []int) (reward, optimum *big.Rat, err error) {
	defer arith.Catch(&err)
	if g.path == nil || g.bytes > maxBytes/16 {
		first, err := g.start()
		if err != nil {
			return nil, nil, &Failure{Err: err}
		}
		g.path = []stage{{crowd: first}}
	}
	for t, lane := range order {
		if t+1 < len(g.path) && g.path[t+1].lane == lane {
			continue
		}
		gain, next, err := g.advance(g.path[t].crowd, lane)
		if err != nil {
			return nil, nil, &Failure{order[:t+1], err}
		}
		g.path = append(g.path[:t+1], stage{lane, g.path[t].earned.Add(gain), next})
	}
	var best exact
	for t, lane := range slices.Backward(order) {
		best = g.box(g.path[t].at, lane).Worth(best)
	}
	return new(big.Rat).Set(g.path[len(order)].earned.Rat()), new(big.Rat).Set(best.Rat()), nil
}

// At tells of box t of the order that was played last: the chance that the algorithm comes to it,
// the expected value that it takes there, and the states that it may be in.
func (g *Graph) At(t int) (reach, gain *big.Rat, states []State) {
	for _, s := range g.path[t].shares {
		states = append(states, s.node.state)
	}
	return new(big.Rat).Set(g.path[t].reach().Rat()), new(big.Rat).Sub(g.path[t+1].earned.Rat(), g.path[t].earned.Rat()), states
}

// Thresholds returns those that the algorithm may use at box t of the order that was played last.
func (g *Graph) Thresholds(t int) (thresholds []*big.Rat) {
	for _, s := range g.path[t].shares {
		thresholds = append(thresholds, s.node.edges[g.path[t+1].lane].thresholds...)
	}
	return thresholds
}

// Random returns the expected reward when every merge of the lanes is as likely as any other.
func (g *Graph) Random() (reward *big.Rat, err error) {
	defer arith.Catch(&err)
	first, err := g.start()
	if err != nil {
		return nil, &Failure{Err: err}
	}
	var earned exact
	layer, size := []crowd{first}, len(g.byName)
	for t := range size {
		var next []crowd
		place := map[*position]int{}
		for _, c := range layer {
			if err := progress.Report(g.ctx, "playing in random order", t, size); err != nil {
				return nil, err
			}
			for lane, shown := range c.at.shown {
				left := len(g.lanes[lane]) - shown
				if left == 0 {
					continue
				}
				gain, on, err := g.advance(c.scaled(arith.Of[exact](big.NewRat(int64(left), int64(size-t)))), lane)
				if i, met := place[on.at]; err == nil && met {
					next[i].shares, err = gather(append(next[i].shares, on.shares...))
				} else if len(on.shares) > 0 {
					place[on.at], next = len(next), append(next, on)
				}
				if err != nil {
					return nil, &Failure{append(wayTo(c), lane), err}
				}
				earned = earned.Add(gain)
			}
		}
		layer = next
	}
	return new(big.Rat).Set(earned.Rat()), nil
}

// wayTo returns the beginning of an order on which the algorithm may come to the state in which a crowd failed.
// The states are asked in turn, so that is the first of those with the fewest edges.
func wayTo(c crowd) (order []int) {
	fewest := slices.MinFunc(c.shares, func(a, b share) int { return len(a.node.edges) - len(b.node.edges) })
	for n := fewest.node; n.from != nil; n = n.from {
		order = append(order, n.lane)
	}
	slices.Reverse(order)
	return order
}
