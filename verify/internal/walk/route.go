package walk

import (
	"cmp"
	"context"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/lp"
)

// Route is the best algorithm along one order, in a problem that one backward pass settles.
type Route struct {
	Lanes   []int
	Waiting []float64 // what it expects if it passes each box, and so what it asks of that box
}

// Routes returns the worst order or the best, or under a random arrival some orders in which
// each lane comes evenly, but the shortest early, in the middle or late. It returns none if the instance is too large.
func Routes(ctx context.Context, g lp.Game) ([]Route, error) {
	const mostPositions = 1 << 24
	in, arrival := (*boxes.Instance)(g.Instance), cmp.Or(g.Arrival, boxes.Adversary)
	// The order that is sought has the least worth, times this.
	sign, known := map[boxes.Arrival]approx.Float{boxes.Adversary: 1, boxes.Random: 0, boxes.Chosen: -1}[arrival]
	if !known {
		return nil, kernel.ErrKind
	}
	if in.Listed() != nil {
		lanes := backward.Convert[approx.Float](in)
		order := slices.MinFunc(in.Listed(), func(a, b []int) int {
			return cmp.Compare(sign*backward.Optimum(lanes, a), sign*backward.Optimum(lanes, b))
		})
		return []Route{{Lanes: order}}, nil
	}
	if backward.Count(in) > mostPositions {
		return nil, nil
	}
	p, err := backward.New[approx.Float](in)
	if err != nil {
		return nil, err
	}
	rule, err := backward.Worth[approx.Float](arrival)
	if err != nil {
		return nil, err
	}
	worths, err := backward.Pass(ctx, p, true, rule)
	if err != nil {
		return nil, err
	}
	// follow shows, each time, the box with the least rank.
	follow := func(rank func(lane, shown, position int) approx.Float) (c Route) {
		shown, position := make([]int, len(p.Lanes)), 0
		for range in.Size() {
			next := -1
			for l, lane := range p.Lanes {
				if shown[l] < len(lane) && (next < 0 || rank(l, shown[l], position) < rank(next, shown[next], position)) {
					next = l
				}
			}
			shown[next]++
			position += p.Strides[next]
			c.Lanes, c.Waiting = append(c.Lanes, next), append(c.Waiting, float64(worths[position]))
		}
		return c
	}
	if sign != 0 {
		return []Route{follow(func(l, shown, position int) approx.Float {
			return sign * p.Lanes[l][shown].Worth(worths[position+p.Strides[l]])
		})}, nil
	}
	shortest := slices.MinFunc(p.Lanes, func(a, b []*tree.Box[approx.Float]) int { return len(a) - len(b) })
	var routes []Route
	for _, delay := range []approx.Float{0.2, 0.5, 0.8} {
		routes = append(routes, follow(func(l, shown, _ int) approx.Float {
			if p.Lanes[l][0] == shortest[0] {
				return (approx.Float(shown) + delay) / approx.Float(len(shortest))
			}
			return (approx.Float(shown) + 0.5) / approx.Float(len(p.Lanes[l]))
		}))
	}
	return slices.CompactFunc(routes, func(a, b Route) bool { return slices.Equal(a.Lanes, b.Lanes) }), nil
}
