package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/lp"
)

// The frontier method solves the program of an instance with no simplex.
//
// Each mix of orders below a state gives a point: the best reply's expected
// reward from there on, and the expected optimum of the whole order. The
// adversary wants a low reward and a high optimum, so a state needs only the
// rising, concave frontier of its points. The value is the least reward over
// optimum at the start.

// point is a corner of a frontier, with the way to reach it.
type point[T approx.Point[T]] struct {
	reward, opt T
	blend
	move uint16 // which of the state's moves
}

// blend is a mix on a child's frontier: its corner from, or, if there is a
// value, the place between that corner and the next where the reward is that value.
type blend struct {
	from  int32
	value uint16 // 1 + the index among the outcomes of the move's box, or 0
}

// newGraph returns the graph of an instance, with no plan yet.
func newGraph[T approx.Point[T]](in *instances.Instance, e Embedded) (*graph[T], error) {
	t, err := tree.New((*boxes.Instance)(in))
	if err != nil {
		return nil, err
	}
	if len(in.Lanes()) > math.MaxUint16 {
		return nil, fault.Inputf("too large: %d lanes, and the limit is %d for --solver auto. With all orders or listed ones, "+
			"each name of a box is a lane: give equal boxes one name, or keep the boxes in a few lanes with merge", len(in.Lanes()), math.MaxUint16)
	}
	// Whatever the memory, states must fit their 32-bit numbers.
	e.Memory = min(e.Memory, math.MaxInt32/2*bytesPerState)
	return &graph[T]{tree: t, values: tree.ValuesOf[T](t), options: e}, nil
}

func solveFrontier[T approx.Point[T]](ctx context.Context, in *instances.Instance, e Embedded) (*lp.Proposal, error) {
	g, err := newGraph[T](in, e)
	if err != nil {
		return nil, err
	}
	if in.Listed() != nil {
		return g.solve(ctx)
	}
	var p *lp.Proposal
	if err = g.foresee(ctx); err == nil {
		p, err = g.solve(ctx)
	}
	if len(g.states) > 500_000 { // so that the check reuses the memory of the states
		runtime.GC()
	}
	if errors.Is(err, ErrMemory) {
		err = fmt.Errorf("%w, or look at fewer orders with --solver search", err)
	}
	return p, err
}

// solve proposes the best strategies on all orders.
func (g *graph[T]) solve(ctx context.Context) (p *lp.Proposal, err error) {
	// Two lanes have about twice as many positions as boxes, or more. Growing to that would leave much garbage.
	room := 2*g.tree.Instance.Size() + 1
	g.plan = plan[T]{make([]int32, 0, room), make([]step, 0, room), make([]tree.Range[T], 0, room)}
	if err := g.survey(ctx, g.tree.Moves, 1); err != nil {
		return nil, err
	}
	if err := g.explore(ctx, approx.AppendKey[T], g.forecast); err != nil {
		return nil, err
	}
	g.plan.optima = nil
	if err := g.frontiers(ctx); err != nil {
		return nil, err
	}
	corner, ratio := g.lowest()
	p = g.adversary(corner)
	if !g.options.NoPolicy {
		p.Strategy, err = g.policy(ctx, ratio)
	}
	return p, err
}

// lowest returns the corner of the first frontier that has the least ratio.
func (g *graph[T]) lowest() (corner int, ratio T) {
	for i, p := range g.states[0].frontier {
		if r := p.reward.Quo(p.opt); i == 0 || r.Cmp(ratio) < 0 {
			corner, ratio = i, r
		}
	}
	return corner, ratio
}

// frontiers finds every state's frontier from those of its children.
func (g *graph[T]) frontiers(ctx context.Context) error {
	var joined, spare, passed, store []point[T]
	points := 0
	for id := len(g.states) - 1; id >= 0; id-- {
		if err := progress.Tick(ctx, "finding the frontiers", len(g.states)-id, len(g.states)); err != nil {
			return err
		}
		s := &g.states[id]
		steps := g.plan.from(s.position)
		if len(steps) == 0 {
			continue
		}
		joined = joined[:0]
		for i, step := range steps {
			e := &g.edges[s.edges+i]
			passed = passBack(passed[:0], g.states[e.child].frontier, &g.values.Boxes[step.box], e, uint16(i))
			joined, spare = join(spare[:0], joined, passed), joined
		}
		// Frontiers are stored in blocks, which spares the allocator millions of small slices.
		if len(joined) > cap(store)-len(store) {
			store = make([]point[T], 0, max(len(joined), min(points, 1<<16)))
		}
		store = append(store, joined...)
		s.frontier = store[len(store)-len(joined):]
		points += len(joined)
		states := float64(len(g.states))
		if err := g.afford(states*bytesPerState/4+float64(len(g.edges))*bytesPerEdge+float64(points)*bytesPerPoint, states); err != nil {
			return err
		}
	}
	return nil
}

// passBack appends what a frontier becomes with a box put before it. The box
// maps rewards by a function that bends at its values, so those become corners.
func passBack[T approx.Point[T]](into, frontier []point[T], box *tree.Box[T], e *edge[T], move uint16) []point[T] {
	v := 0
	for i := range frontier {
		here := &frontier[i]
		for v < len(box.Outcomes) && box.Outcomes[v].Value.Cmp(here.reward) <= 0 {
			v++
		}
		if v > 0 || i == len(frontier)-1 { // below the lowest value, only the last point counts
			into = append(into, point[T]{box.Worth(here.reward), e.base.Add(e.scale.Mul(here.opt)), blend{from: int32(i)}, move})
		}
		for ; i+1 < len(frontier) && v < len(box.Outcomes) && box.Outcomes[v].Value.Cmp(frontier[i+1].reward) < 0; v++ {
			value := box.Outcomes[v].Value
			opt := here.opt.Add(portion(frontier, i, value).Mul(frontier[i+1].opt.Sub(here.opt)))
			into = append(into, point[T]{box.Worth(value), e.base.Add(e.scale.Mul(opt)), blend{int32(i), uint16(v + 1)}, move})
		}
	}
	return into
}

// portion returns how much of corner i+1, mixed with corner i, gives the reward.
func portion[T approx.Point[T]](frontier []point[T], i int, reward T) T {
	return reward.Sub(frontier[i].reward).Quo(frontier[i+1].reward.Sub(frontier[i].reward))
}

// join appends the frontier of the points of a and b, each sorted by reward.
func join[T approx.Point[T]](hull, a, b []point[T]) []point[T] {
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].reward.Cmp(a[0].reward) < 0 {
			a, b = b, a
		}
		p := &a[0]
		a = a[1:]
		if len(hull) > 0 && p.opt.Cmp(hull[len(hull)-1].opt) <= 0 {
			continue
		}
		for len(hull) > 0 && hidden(hull, p) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, *p)
	}
	return hull
}

// hidden reports whether p, which has a higher optimum, makes the hull's last corner needless.
func hidden[T approx.Point[T]](hull []point[T], p *point[T]) bool {
	last := &hull[len(hull)-1]
	if p.reward.Cmp(last.reward) <= 0 {
		return true
	}
	if len(hull) == 1 {
		return false
	}
	before := &hull[len(hull)-2]
	return last.opt.Sub(before.opt).Mul(p.reward.Sub(last.reward)).Cmp(p.opt.Sub(last.opt).Mul(last.reward.Sub(before.reward))) <= 0
}

// adversary follows a corner of the first frontier back to the orders that it mixes.
func (g *graph[T]) adversary(corner int) *lp.Proposal {
	type node struct {
		state, box int32 // the box matters only if the blend has a value
		blend
	}
	room := 2 * g.tree.Instance.Size()
	p, weights := &lp.Proposal{Moves: make([]lp.Move, 0, room)}, make([]T, 0, room)
	var next []node
	ids, one := map[node]int32{}, arith.Int[T](1)
	id, count := int32(0), int32(1)
	for level := []node{{blend: blend{from: int32(corner)}}}; len(level) > 0; level, next = next, level[:0] {
		clear(ids)
		for _, n := range level {
			s := &g.states[n.state]
			steps := g.plan.from(s.position)
			follow := func(corner point[T], weight T) {
				m := steps[corner.move]
				to := node{state: g.edges[s.edges+int(corner.move)].child, blend: corner.blend}
				if to.value > 0 {
					to.box = m.box
				}
				if _, known := ids[to]; !known {
					ids[to], next = count, append(next, to)
					count++
				}
				p.Moves, weights = append(p.Moves, lp.Move{From: id, Lane: m.lane, Next: ids[to]}), append(weights, weight)
			}
			switch {
			case len(steps) == 0:
			case n.value == 0:
				follow(s.frontier[n.from], one)
			default:
				w := portion(s.frontier, int(n.from), g.values.Boxes[n.box].Outcomes[n.value-1].Value)
				follow(s.frontier[n.from], one.Sub(w))
				follow(s.frontier[n.from+1], w)
			}
			id++
		}
	}
	p.Weights = vectorOf(weights)
	return p
}

// policy returns a policy that reaches the ratio on every order, or none if the orders are too many to walk.
//
// It keeps gain + reach*reward >= ratio*opt true on the whole frontier of the
// state that it is in. For that it accepts a value v just so far that the chance
// of going on falls to ratio times the frontier's slope at v.
func (g *graph[T]) policy(ctx context.Context, ratio T) (lp.Vector, error) {
	const maxEdges, edgesPerBox = 1_000_000, 4
	limit := max(maxEdges, edgesPerBox*g.tree.Instance.Size())
	edges := g.tree.Edges(limit)
	if edges > limit {
		return lp.Vector{}, nil
	}
	type visit struct {
		state int32
		reach T
		scale T // of the optima of the state
	}
	var zero T
	one, chances := arith.Int[T](1), vector[T](edges)
	play := func(from visit, m tree.Move, edge int) visit {
		s := &g.states[from.state]
		e := g.edges[s.edges+slices.IndexFunc(g.plan.from(s.position), func(s step) bool { return int(s.lane) == m.Lane })]
		frontier, scale := g.states[e.child].frontier, from.scale.Mul(e.scale)
		var accept T
		i := 0
		for _, o := range g.values.Boxes[m.Box].Outcomes {
			for i < len(frontier) && frontier[i].reward.Cmp(o.Value) <= 0 {
				i++
			}
			switch {
			case i == 0: // waiting is better against every adversary
			case i == len(frontier) || from.reach.Cmp(zero) <= 0:
				accept = accept.Add(o.Prob)
			default:
				slope := frontier[i].opt.Sub(frontier[i-1].opt).Quo(frontier[i].reward.Sub(frontier[i-1].reward))
				accept = accept.Add(o.UpTo.Sub(ratio.Mul(scale).Mul(slope).Quo(from.reach)).Max(zero).Min(o.Prob))
			}
		}
		accept = accept.Min(one)
		set(&chances, edge, accept)
		return visit{e.child, from.reach.Mul(one.Sub(accept)), scale}
	}
	return chances, tree.Walk(ctx, g.tree, visit{reach: one, scale: one}, play, func(visit, tree.Pos) {})
}
