// Package adversary answers questions about the graph of an accepted
// certificate, in floating point. It serves display and export, and proves nothing.
package adversary

import (
	"container/heap"
	"math/rand/v2"
	"slices"

	"github.com/hardness/hardness/internal/kernel"
)

// Graph holds each node's moves, with weights that sum to 1. Moves lead to higher nodes.
type Graph struct {
	first []int32 // node u has moves[first[u]:first[u+1]]
	moves []move
}

type move struct {
	lane, next int32
	chance     float64
}

// New builds a graph from a proposal's moves, which must be sorted by From, and their weights.
func New(moves []kernel.Move, weight func(i int) float64) *Graph {
	g := &Graph{moves: make([]move, len(moves))}
	var last int32
	for i, m := range moves {
		for int32(len(g.first)) <= m.From {
			g.first = append(g.first, int32(i))
		}
		g.moves[i], last = move{m.Lane, m.Next, weight(i)}, max(last, m.Next)
	}
	for int32(len(g.first)) <= last+1 {
		g.first = append(g.first, int32(len(moves)))
	}
	for u := range last + 1 {
		moves, total := g.from(u), 0.0
		for _, m := range moves {
			total += m.chance
		}
		for i := range moves {
			moves[i].chance /= total
		}
	}
	return g
}

func (g *Graph) from(node int32) []move { return g.moves[g.first[node]:g.first[node+1]] }

// Crowd is where the adversary may be after some prefix.
type Crowd []member

type member struct {
	node int32
	mass float64 // the chance of the prefix and the node together
}

// Start is the crowd of the empty prefix.
func Start() Crowd { return Crowd{{0, 1}} }

// Mass returns the chance of the crowd's prefix.
func (c Crowd) Mass() (mass float64) {
	for _, m := range c {
		mass += m.mass
	}
	return mass
}

// Follow returns the crowd after one more box from a lane.
func (g *Graph) Follow(c Crowd, lane int) Crowd {
	var next Crowd
	for _, at := range c {
		for _, m := range g.from(at.node) {
			if int(m.lane) != lane {
				continue
			}
			if i := slices.IndexFunc(next, func(n member) bool { return n.node == m.next }); i >= 0 {
				next[i].mass += at.mass * m.chance
			} else {
				next = append(next, member{m.next, at.mass * m.chance})
			}
		}
	}
	return next
}

// Draw returns the path at a quantile of all paths, and the node after each of its moves.
// Evenly spread quantiles make a fairer sample than independent draws. A long path
// uses up the quantile's digits, so r supplies new ones.
func (g *Graph) Draw(quantile float64, r *rand.Rand) (lanes []int, nodes []int32) {
	const blur = 1e-12
	for moves := g.from(0); len(moves) > 0; {
		i := 0
		for ; i < len(moves)-1 && quantile >= moves[i].chance; i++ {
			quantile -= moves[i].chance
		}
		quantile = (1-blur)*min(quantile/moves[i].chance, 1) + blur*r.Float64()
		lanes, nodes = append(lanes, int(moves[i].lane)), append(nodes, moves[i].next)
		moves = g.from(moves[i].next)
	}
	return lanes, nodes
}

// Rewards returns, for each node, what the best reply to the graph expects from there on.
//
// It calls worth for the box at a place in a lane, with what waiting is worth, and tail
// for each node with no moves, with one path to it and the boxes shown from each lane.
func (g *Graph) Rewards(lanes int, worth func(lane, place int, waiting float64) float64, tail func(path, shown []int) float64) []float64 {
	rewards, done := make([]float64, len(g.first)-1), make([]bool, len(g.first)-1)
	path, shown := []int{}, make([]int, lanes)
	// The walk is depth first, and stack holds the node and the next move at each depth.
	type visit struct{ node, move int32 }
	for stack := []visit{{}}; len(stack) > 0; {
		at := &stack[len(stack)-1]
		moves := g.from(at.node)
		if int(at.move) < len(moves) {
			m := moves[at.move]
			if done[m.next] {
				rewards[at.node] += m.chance * worth(int(m.lane), shown[m.lane], rewards[m.next])
				at.move++
			} else {
				stack, path = append(stack, visit{node: m.next}), append(path, int(m.lane))
				shown[m.lane]++
			}
			continue
		}
		if len(moves) == 0 {
			rewards[at.node] = tail(path, shown)
		}
		if done[at.node], stack = true, stack[:len(stack)-1]; len(path) > 0 {
			shown[path[len(path)-1]]--
			path = path[:len(path)-1]
		}
	}
	return rewards
}

// Path is an order up to where the rest is forced, and its chance.
type Path struct {
	Lanes  []int
	Chance float64
}

// Heaviest returns the k likeliest paths, likeliest first. It may return fewer
// if very many are nearly as likely.
func (g *Graph) Heaviest(k int) []Path {
	ceiling := g.ceilings()
	type link struct{ before, lane int32 }
	links := []link{{}}
	queue := &candidates{{Start(), 0, ceiling[0]}}
	var paths []Path
	for budget := 4*len(g.moves) + 100_000; queue.Len() > 0 && len(paths) < k && budget > 0; budget-- {
		c := heap.Pop(queue).(candidate)
		var lanes []int
		for _, at := range c.crowd {
			for _, m := range g.from(at.node) {
				lanes = append(lanes, int(m.lane))
			}
		}
		if len(lanes) == 0 {
			for l := c.link; l > 0; l = links[l].before {
				lanes = append(lanes, int(links[l].lane))
			}
			slices.Reverse(lanes)
			paths, budget = append(paths, Path{lanes, c.crowd.Mass()}), budget+4*len(lanes)
			continue
		}
		slices.Sort(lanes)
		for _, lane := range slices.Compact(lanes) {
			next := candidate{crowd: g.Follow(c.crowd, lane), link: int32(len(links))}
			for _, at := range next.crowd {
				next.ceiling += at.mass * ceiling[at.node]
			}
			if next.ceiling > 0 {
				links = append(links, link{c.link, int32(lane)})
				heap.Push(queue, next)
			}
		}
	}
	return paths
}

// ceilings bounds, for each node, the chance of any one sequence of lanes from it.
func (g *Graph) ceilings() []float64 {
	ceiling := make([]float64, len(g.first)-1)
	for u := len(ceiling) - 1; u >= 0; u-- {
		moves := g.from(int32(u))
		if len(moves) == 0 {
			ceiling[u] = 1
		}
		for _, m := range moves {
			sum := 0.0
			for _, other := range moves {
				if other.lane == m.lane {
					sum += other.chance * ceiling[other.next]
				}
			}
			ceiling[u] = max(ceiling[u], sum)
		}
	}
	return ceiling
}

// candidate is a prefix, with a ceiling on the chance of any path through it.
type candidate struct {
	crowd   Crowd
	link    int32
	ceiling float64
}

type candidates []candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i].ceiling > c[j].ceiling }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
