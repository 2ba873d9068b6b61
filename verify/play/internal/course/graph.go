// Package course follows an order-unaware algorithm through the orders of an instance, exactly.
//
// The algorithm sees only its state, the box and the set of later boxes. So what it does is a graph,
// with a node for each position and state. Every order is a path through the positions, and each edge
// is asked of the algorithm once, however many orders share it.
package course

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/tree"
)

type exact = arith.Exact

var one = arith.Int[exact](1)

// State is described in package play.
type State interface{ String() string }

// Move is described in package play.
type Move struct {
	Weight, Threshold *big.Rat
	State             State
}

// Algorithm is described in package play.
type Algorithm interface {
	Start(ctx context.Context, boxes []instances.Box) ([]Move, error)
	Step(ctx context.Context, state State, box instances.Box, later []instances.Box) ([]Move, error)
}

// Limits on a graph. Its bytes are estimated.
const (
	maxStates = 100_000 // that one order may be in at one box
	maxBytes  = 1 << 30
	perEntry  = 400 // the bytes of a node or an edge, besides its state and its numbers
)

// The errors for a graph that outgrows its limits.
var (
	ErrSize   = fmt.Errorf("the algorithm's states take more than the limit of %d GB", maxBytes>>30)
	ErrStates = fmt.Errorf("the algorithm may be in more than the limit of %d different states at one box; "+
		"equal states are merged, so keep in the state only what later steps need", maxStates)
)

// Failure is an error of the algorithm, and where it was met.
type Failure struct {
	Order []int // the lanes of the boxes up to the one at which it failed
	Err   error
}

func (f *Failure) Error() string { return f.Err.Error() }
func (f *Failure) Unwrap() error { return f.Err }

// Graph is as much of an algorithm's graph as was needed so far. It is for one goroutine.
type Graph struct {
	ctx       context.Context
	algorithm Algorithm
	lanes     [][]instances.Box
	byName    []slot
	converted map[instances.Box]*tree.Box[exact]

	positions    map[string]*position
	nodes, bytes int
	path         []stage // of the order that was played last
}

type slot struct{ lane, index int }

// position is how many boxes each lane has shown.
type position struct {
	id    int
	shown []int
	next  map[int]*position // by lane
	nodes map[string]*node  // by state
}

type node struct {
	id    int
	state State
	edges map[int]*edge // by lane
	from  *node         // one from which it is reached, and by which lane
	lane  int
}

// edge is what the algorithm does with one box in one state.
type edge struct {
	gain       exact      // the expected value that it takes
	passes     []share    // the chance that it goes on in each state, if not zero
	thresholds []*big.Rat // those that it may use
}

type share struct {
	node   *node
	chance exact
}

// crowd is the chance that the algorithm comes to a position in each state, having taken nothing.
type crowd struct {
	at     *position
	shares []share
}

// New returns the graph of an algorithm on an instance.
func New(ctx context.Context, a Algorithm, in *instances.Instance) *Graph {
	g := &Graph{ctx: ctx, algorithm: a, lanes: in.Lanes(), converted: map[instances.Box]*tree.Box[exact]{}}
	for l, lane := range g.lanes {
		for i := range lane {
			g.byName = append(g.byName, slot{l, i})
		}
	}
	slices.SortFunc(g.byName, func(a, b slot) int {
		return strings.Compare(g.lanes[a.lane][a.index].Name(), g.lanes[b.lane][b.index].Name())
	})
	return g
}

// start forgets the graph, and returns the first crowd.
func (g *Graph) start() (crowd, error) {
	g.positions, g.nodes, g.bytes = map[string]*position{}, 0, 0
	c := crowd{at: g.position(make([]int, len(g.lanes)))}
	moves, err := g.algorithm.Start(g.ctx, g.left(c.at))
	if err == nil {
		err = weigh(moves, func(m Move, chance exact) { c.shares = append(c.shares, share{g.node(c.at, m.State), chance}) })
	}
	if err != nil {
		return c, err
	}
	c.shares, err = gather(c.shares)
	return c, err
}

func (g *Graph) position(shown []int) *position {
	var key []byte
	for _, count := range shown {
		key = binary.AppendUvarint(key, uint64(count))
	}
	p := g.positions[string(key)]
	if p == nil {
		p = &position{id: len(g.positions), shown: shown, next: map[int]*position{}, nodes: map[string]*node{}}
		g.positions[string(key)] = p
		g.bytes += perEntry + 9*len(shown)
	}
	return p
}

func (g *Graph) after(p *position, lane int) *position {
	if p.next[lane] == nil {
		shown := slices.Clone(p.shown)
		shown[lane]++
		p.next[lane] = g.position(shown)
	}
	return p.next[lane]
}

// left returns the boxes that are still to come, by name.
func (g *Graph) left(p *position) []instances.Box {
	boxes := make([]instances.Box, 0, len(g.byName))
	for _, s := range g.byName {
		if s.index >= p.shown[s.lane] {
			boxes = append(boxes, g.lanes[s.lane][s.index])
		}
	}
	return boxes
}

// box returns the next box of a lane.
func (g *Graph) box(p *position, lane int) *tree.Box[exact] {
	b := g.lanes[lane][p.shown[lane]]
	if g.converted[b] == nil {
		g.converted[b] = new(tree.BoxOf[exact](b))
	}
	return g.converted[b]
}

func (g *Graph) node(p *position, state State) *node {
	key := ""
	if state != nil {
		key = "=" + state.String()
	}
	if p.nodes[key] == nil {
		p.nodes[key] = &node{id: g.nodes, state: state, edges: map[int]*edge{}}
		g.nodes, g.bytes = g.nodes+1, g.bytes+perEntry+3*len(key)
	}
	return p.nodes[key]
}
