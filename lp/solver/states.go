package solver

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/internal/share"
)

// Sizes in bytes, with room for the garbage collector, for the memory limit.
const (
	bytesPerState = 300 // a quarter of it without its frontier
	bytesPerEdge  = 50
	bytesPerHinge = 40
	bytesPerPoint = 30
)

// state is a position together with a prefix function: the past matters only through
// these. Adding to the function, or scaling it, does the same to every optimum and changes
// no choice. So a state's function has no base and a mass of 1, and more prefixes share it.
type state[T approx.Point[T]] struct {
	position int32
	edges    int // where its edges start in graph.edges, one for each step
	frontier []point[T]
}

// edge is a step from a state. An optimum x of its child is base + scale*x to the state.
type edge[T approx.Point[T]] struct {
	child       int32
	base, scale T
}

// normalize gives a prefix function's hinges a total mass of 1, and returns what it was.
func normalize[T approx.Point[T]](hinges []tree.Hinge[T]) (mass T) {
	for _, h := range hinges {
		mass = mass.Add(h.Mass)
	}
	for i := range hinges {
		hinges[i].Mass = hinges[i].Mass.Quo(mass)
	}
	return mass
}

// graph is the states of a plan. Children come after their parents, and state 0 is the start.
type graph[T approx.Point[T]] struct {
	tree    *tree.Tree
	values  *tree.Values[T]
	plan    plan[T]
	states  []state[T]
	edges   []edge[T]
	options Embedded
	others  int // the solves that have an equal share of the memory
}

// afford returns an error if the given bytes are past the limit.
func (g *graph[T]) afford(bytes, states float64) error {
	err := g.options.afford(bytes, func() string { return fmt.Sprintf("%s, with %.2g states or more,", g.tree.Instance, states) })
	if err == nil && bytes*float64(1+g.others) > float64(g.options.Memory) {
		return share.ErrExceeded
	}
	return err
}

// level is the states after some number of boxes.
type level[T approx.Point[T]] struct {
	first     int // where its states start in graph.states
	positions struct{ first, end int32 }
	prefixes  []tree.Prefix[T]
	hinges    []tree.Hinge[T] // storage for the prefixes
}

// density returns the states for each position.
func (l *level[T]) density() float64 {
	return float64(len(l.prefixes)) / float64(l.positions.end-l.positions.first)
}

// review is shown each new level, and the one before it. An error ends the exploring.
type review[T approx.Point[T]] func(now, next *level[T]) error

// explore finds the states, level by level. Each forced state gets its frontier of one point.
func (g *graph[T]) explore(ctx context.Context, appendKey func(T, []byte) []byte, see review[T]) error {
	g.states = append(slices.Grow(g.states[:0], len(g.plan.optima)), state[T]{})
	g.edges = slices.Grow(g.edges[:0], len(g.plan.steps))
	now, next := &level[T]{prefixes: []tree.Prefix[T]{tree.Start[T]()}}, &level[T]{}
	now.positions.end = 1
	one, ids := arith.Int[T](1), map[string]int32{}
	var key []byte
	var scratch tree.Prefix[T]
	for ; ; now, next = next, now {
		clear(ids)
		*next = level[T]{first: len(g.states), prefixes: next.prefixes[:0], hinges: next.hinges[:0]}
		next.positions.first = now.positions.end
		for i, prefix := range now.prefixes {
			id := now.first + i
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
				scale := normalize(scratch.Hinges)
				key = binary.LittleEndian.AppendUint32(key[:0], uint32(s.next))
				for _, h := range scratch.Hinges {
					key = appendKey(h.Mass, appendKey(h.At, key))
				}
				child, known := ids[string(key)]
				if !known {
					child = int32(len(g.states))
					ids[string(key)], g.states = child, append(g.states, state[T]{position: s.next})
					next.hinges = append(next.hinges, scratch.Hinges...)
					next.prefixes = append(next.prefixes, tree.Prefix[T]{Hinges: next.hinges[len(next.hinges)-len(scratch.Hinges):]})
					next.positions.end = max(next.positions.end, s.next+1)
				}
				g.edges = append(g.edges, edge[T]{child, scratch.Base, scale})
			}
			states := float64(len(g.states))
			if err := g.afford(states*bytesPerState+float64(len(g.edges))*bytesPerEdge+float64(len(now.hinges)+len(next.hinges))*bytesPerHinge, states); err != nil {
				return err
			}
			if err := progress.Tick(ctx, "finding the states", id+1, 0); err != nil {
				return err
			}
		}
		if len(next.prefixes) == 0 {
			return nil
		}
		if err := see(now, next); err != nil {
			return err
		}
	}
}
