package solver

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Sizes in bytes, with room for the garbage collector, for the memory limit.
const (
	bytesPerState = 400 // a quarter of it without its frontier
	bytesPerHinge = 40
	bytesPerPoint = 30
)

// state is a position together with a prefix function. The past matters only
// through these, so prefixes that agree in both share a state.
type state[T arith.Point[T]] struct {
	pos      tree.Pos
	children int // where its children start in graph.children, one for each move
	frontier []point[T]
}

// graph is the states of an instance. Children come after their parents, and state 0 is the start.
type graph[T arith.Point[T]] struct {
	tree     *tree.Tree
	values   *tree.Values[T]
	states   []state[T]
	children []int32
	options  Embedded
}

// afford returns an error if the given bytes are past the limit.
func (g *graph[T]) afford(bytes, states float64) error {
	return g.options.afford(bytes, func() string { return fmt.Sprintf("%s, with %.2g states or more,", g.tree.Instance, states) })
}

// reach is the range of the optimum of the boxes that can follow a position.
type reach[T arith.Point[T]] struct{ least, most T }

func (g *graph[T]) reaches(ctx context.Context) ([]reach[T], error) {
	reaches := make([]reach[T], g.tree.Positions)
	var moves []tree.Move
	for p := g.tree.Positions - 1; p >= 0; p-- {
		if err := progress.Tick(ctx, "finding the states", int(p), 0); err != nil {
			return nil, err
		}
		if moves = g.tree.Moves(p, moves[:0]); len(moves) == 0 {
			reaches[p] = reach[T]{g.values.Tail(p), g.values.Tail(p)}
		}
		for i, m := range moves {
			box := &g.values.Boxes[m.Box]
			r := reach[T]{box.Worth(reaches[m.Next].least), box.Worth(reaches[m.Next].most)}
			if i > 0 {
				r = reach[T]{r.least.Min(reaches[p].least), r.most.Max(reaches[p].most)}
			}
			reaches[p] = r
		}
	}
	return reaches, nil
}

// restrict rewrites a prefix function so that two that agree on a range look the same.
func restrict[T arith.Point[T]](p *tree.Prefix[T], r reach[T]) {
	kept := p.Hinges[:0]
	for _, h := range p.Hinges {
		if h.At.Cmp(r.most) >= 0 {
			p.Base = p.Base.Add(h.Mass.Mul(h.At))
		} else {
			kept = append(kept, tree.Hinge[T]{At: h.At.Max(r.least), Mass: h.Mass})
		}
	}
	p.Hinges = kept
	p.Tidy()
}

// level is the states after some number of boxes.
type level[T arith.Point[T]] struct {
	prefixes []tree.Prefix[T]
	hinges   []tree.Hinge[T] // storage for the prefixes
}

// explore finds the states, level by level. Each forced state gets its frontier of one point.
func (g *graph[T]) explore(ctx context.Context) error {
	reaches, err := g.reaches(ctx)
	if err != nil {
		return err
	}
	g.states = append(make([]state[T], 0, g.tree.Positions), state[T]{})
	now, next := level[T]{prefixes: []tree.Prefix[T]{tree.Start[T]()}}, level[T]{}
	one, ids, growth := arith.Int[T](1), map[string]int32{}, forecast{seen: make([]bool, g.tree.Positions)}
	var moves []tree.Move
	var key []byte
	var scratch tree.Prefix[T]
	for id := 0; len(now.prefixes) > 0; now, next = next, (level[T]{now.prefixes[:0], now.hinges[:0]}) {
		clear(ids)
		for _, prefix := range now.prefixes {
			pos := g.states[id].pos
			g.states[id].children = len(g.children)
			if moves = g.tree.Moves(pos, moves[:0]); len(moves) == 0 {
				tail := g.values.Tail(pos)
				g.states[id].frontier = []point[T]{{reward: tail, opt: prefix.At(tail)}}
			}
			for _, m := range moves {
				scratch = tree.Prefix[T]{Hinges: scratch.Hinges[:0]}
				scratch.Add(one, prefix, &g.values.Boxes[m.Box])
				restrict(&scratch, reaches[m.Next])
				key = scratch.Base.AppendKey(binary.LittleEndian.AppendUint64(key[:0], uint64(m.Next)))
				for _, h := range scratch.Hinges {
					key = h.Mass.AppendKey(h.At.AppendKey(key))
				}
				child, known := ids[string(key)]
				if !known {
					child = int32(len(g.states))
					ids[string(key)], g.states = child, append(g.states, state[T]{pos: m.Next})
					next.hinges = append(next.hinges, scratch.Hinges...)
					next.prefixes = append(next.prefixes, tree.Prefix[T]{Base: scratch.Base, Hinges: next.hinges[len(next.hinges)-len(scratch.Hinges):]})
					growth.see(m.Next)
				}
				g.children = append(g.children, child)
			}
			id++
			states := float64(len(g.states))
			if err := g.afford(states*bytesPerState+float64(len(now.hinges)+len(next.hinges))*bytesPerHinge, states); err != nil {
				return err
			}
			if err := progress.Tick(ctx, "finding the states", id, 0); err != nil {
				return err
			}
		}
		states := float64(len(g.states)) + growth.ahead(len(next.prefixes), len(g.states))
		if err := g.afford(states*bytesPerState, states); err != nil {
			return err
		}
	}
	return nil
}

// forecast estimates the states to come, so that a hopeless instance is refused early.
type forecast struct {
	seen       []bool
	total, new int     // positions seen in all, and in this level
	density    float64 // states per position in the level before
}

func (f *forecast) see(p tree.Pos) {
	if !f.seen[p] {
		f.seen[p] = true
		f.total++
		f.new++
	}
}

// ahead ends a level. It supposes that the states per position grow once more
// as they just did, and then stay. Too few states to judge by give no forecast.
func (f *forecast) ahead(inLevel, inAll int) float64 {
	const enough = 50_000
	before := math.Max(1, f.density)
	f.density, f.new = float64(inLevel)/float64(max(1, f.new)), 0
	if inAll < enough {
		return 0
	}
	return f.density * f.density / before * float64(len(f.seen)-f.total-1)
}
