// Package course follows an order-unaware algorithm through the orders of an instance, exactly.
//
// The algorithm sees only its state, the box and the set of later boxes. So what it does is a graph,
// with a node for each position and state. Every order is a path through the positions, and each edge
// is asked of the algorithm once, however many orders share it.
package course

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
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

// ErrSize is the cause of the error for a graph that outgrows its memory.
var ErrSize = fmt.Errorf("the algorithm's states take more than the limit of %d GB", maxBytes>>30)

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

// weigh gives each move that may happen its chance.
func weigh(moves []Move, use func(Move, exact)) error {
	weight := func(m Move) exact { return arith.Of[exact](cmp.Or(m.Weight, one.Rat())) }
	var total exact
	for _, m := range moves {
		if weight(m).Sign() < 0 {
			return fmt.Errorf("the weight %s is negative", number.Brief(m.Weight))
		}
		total = total.Add(weight(m))
	}
	if total.Sign() == 0 {
		return errors.New("the algorithm has no move of a weight above 0")
	}
	for _, m := range moves {
		if weight(m).Sign() > 0 {
			use(m, weight(m).Quo(total))
		}
	}
	return nil
}

// gather adds up the shares of each state.
func gather(shares []share) ([]share, error) {
	slices.SortFunc(shares, func(a, b share) int { return a.node.id - b.node.id })
	gathered := shares[:0]
	for _, s := range shares {
		if last := len(gathered) - 1; last >= 0 && gathered[last].node == s.node {
			gathered[last].chance = gathered[last].chance.Add(s.chance)
		} else {
			gathered = append(gathered, s)
		}
	}
	if len(gathered) > maxStates {
		return nil, fault.Inputf("the algorithm may be in more than the limit of %d different states at one box; "+
			"equal states are merged, so keep in the state only what later steps need", maxStates)
	}
	return gathered, nil
}

// ask has the algorithm decide on the next box of a lane.
func (g *Graph) ask(p *position, n *node, lane int, later []instances.Box) (*edge, error) {
	moves, err := g.algorithm.Step(g.ctx, n.state, g.lanes[lane][p.shown[lane]], later)
	if err != nil {
		return nil, err
	}
	e, b := &edge{}, g.box(p, lane)
	err = weigh(moves, func(m Move, chance exact) {
		gain, pass := meet(b, m.Threshold)
		e.gain, e.thresholds = e.gain.Add(chance.Mul(gain)), append(e.thresholds, m.Threshold)
		if pass.Sign() > 0 && len(later) > 0 {
			to := g.node(g.after(p, lane), m.State)
			to.from, to.lane, e.passes = n, lane, append(e.passes, share{to, chance.Mul(pass)})
		}
	})
	if err != nil {
		return nil, err
	}
	g.bytes += perEntry * len(moves)
	e.passes, err = gather(e.passes)
	return e, err
}

// meet returns the expected value that a threshold takes from a box, and the chance that it takes none.
// A prize in the limit is above every threshold, and too rare to count in that chance.
func meet(b *tree.Box[exact], threshold *big.Rat) (gain, pass exact) {
	refused := len(b.Outcomes)
	if threshold != nil {
		refused, _ = slices.BinarySearchFunc(b.Outcomes, threshold, func(o tree.Outcome[exact], t *big.Rat) int { return o.Value.Rat().Cmp(t) })
	}
	if refused == 0 {
		return b.Worth(exact{}), pass
	}
	return b.Free.Add(b.Outcomes[refused-1].Beyond), b.Outcomes[refused-1].UpTo
}

// advance shows a crowd the next box of a lane. It returns the expected value that is taken, and who goes on.
func (g *Graph) advance(c crowd, lane int) (gain exact, next crowd, err error) {
	next.at = g.after(c.at, lane)
	var later []instances.Box
	for _, s := range c.shares {
		e := s.node.edges[lane]
		if e == nil {
			if later == nil {
				later = g.left(next.at)
			}
			if e, err = g.ask(c.at, s.node, lane, later); err != nil {
				return gain, next, err
			}
			s.node.edges[lane] = e
		}
		gain = gain.Add(s.chance.Mul(e.gain))
		for _, pass := range e.passes {
			next.shares = append(next.shares, share{pass.node, s.chance.Mul(pass.chance)})
		}
		if len(next.shares) > 2*maxStates {
			next.shares, err = gather(next.shares)
		}
		if err = cmp.Or(err, g.check()); err != nil {
			return gain, next, err
		}
	}
	next.shares, err = gather(next.shares)
	return gain, next, err
}

func (g *Graph) check() error {
	if g.bytes > maxBytes {
		return ErrSize
	}
	return g.ctx.Err()
}

// reach returns the chance that the algorithm has taken nothing.
func (c crowd) reach() (sum exact) {
	for _, s := range c.shares {
		sum = sum.Add(s.chance)
	}
	return sum
}

// scaled returns the crowd with every chance multiplied.
func (c crowd) scaled(by exact) crowd {
	c.shares = slices.Clone(c.shares)
	for i := range c.shares {
		c.shares[i].chance = c.shares[i].chance.Mul(by)
	}
	return c
}
