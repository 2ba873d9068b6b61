package solver

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Sizes in bytes, with room for the garbage collector, for the memory limit.
const (
	bytesPerState = 320 // a quarter of it without its frontier
	bytesPerEdge  = 40
	bytesPerHinge = 40
	bytesPerPoint = 30
)

// state is a position together with the hinges of a prefix function. The past
// matters only through these and the function's base, which adds the same to
// every optimum. So prefixes that agree in the first two share a state.
type state[T arith.Point[T]] struct {
	position int32
	edges    int // where its edges start in graph.edges, one for each step
	frontier []point[T]
}

// edge is a step from a state.
type edge[T arith.Point[T]] struct {
	child int32
	base  T // what the step adds to the base, which no state holds
}

// graph is the states of a plan. Children come after their parents, and state 0 is the start.
type graph[T arith.Point[T]] struct {
	tree    *tree.Tree
	values  *tree.Values[T]
	plan    plan[T]
	states  []state[T]
	edges   []edge[T]
	options Embedded
}

// afford returns an error if the given bytes are past the limit.
func (g *graph[T]) afford(bytes, states float64) error {
	err := g.options.afford(bytes, func() string { return fmt.Sprintf("%s, with %.2g states or more,", g.tree.Instance, states) })
	if err != nil {
		return fmt.Errorf("%w, or look at fewer orders with --solver search", err)
	}
	return nil
}

// level is the states after some number of boxes.
type level[T arith.Point[T]] struct {
	prefixes []tree.Prefix[T]
	hinges   []tree.Hinge[T] // storage for the prefixes
}

// explore finds the states, level by level. Each forced state gets its frontier of one point.
func (g *graph[T]) explore(ctx context.Context, count census) error {
	g.states = append(make([]state[T], 0, len(g.plan.optima)), state[T]{})
	g.edges = make([]edge[T], 0, len(g.plan.steps))
	now, next := level[T]{prefixes: []tree.Prefix[T]{tree.Start[T]()}}, level[T]{}
	one, ids := arith.Int[T](1), map[string]int32{}
	var key []byte
	var last int32 // the highest position so far
	var scratch tree.Prefix[T]
	for id := 0; len(now.prefixes) > 0; now, next = next, (level[T]{now.prefixes[:0], now.hinges[:0]}) {
		clear(ids)
		before := last
		for _, prefix := range now.prefixes {
			position := g.states[id].position
			g.states[id].edges = len(g.edges)
			steps := g.plan.from(position)
			if len(steps) == 0 {
				tail := g.plan.optima[position].Most
				g.states[id].frontier = []point[T]{{reward: tail, opt: prefix.At(tail)}}
			}
			for _, s := range steps {
				scratch = tree.Prefix[T]{Hinges: scratch.Hinges[:0]}
				scratch.Add(one, prefix, &g.values.Boxes[s.box])
				scratch.Restrict(g.plan.optima[s.next])
				key = binary.LittleEndian.AppendUint32(key[:0], uint32(s.next))
				for _, h := range scratch.Hinges {
					key = h.Mass.AppendKey(h.At.AppendKey(key))
				}
				child, known := ids[string(key)]
				if !known {
					child = int32(len(g.states))
					ids[string(key)], g.states = child, append(g.states, state[T]{position: s.next})
					next.hinges = append(next.hinges, scratch.Hinges...)
					next.prefixes = append(next.prefixes, tree.Prefix[T]{Hinges: next.hinges[len(next.hinges)-len(scratch.Hinges):]})
					last = max(last, s.next)
				}
				g.edges = append(g.edges, edge[T]{child, scratch.Base})
			}
			id++
			states := float64(len(g.states))
			if err := g.afford(states*bytesPerState+float64(len(g.edges))*bytesPerEdge+float64(len(now.hinges)+len(next.hinges))*bytesPerHinge, states); err != nil {
				return err
			}
			if err := progress.Tick(ctx, "finding the states", id, 0); err != nil {
				return err
			}
		}
		if last > before {
			if err := count(len(next.prefixes), int(last-before)); err != nil {
				return err
			}
		}
	}
	return nil
}
