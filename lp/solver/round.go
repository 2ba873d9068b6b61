package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
)

// A search goes in rounds. Each is the frontier method on a plan that has the
// orders of the best adversary so far, and some orders near those.

// bytesPerSearched is the size of a state with its edges.
const bytesPerSearched = bytesPerState + 3*bytesPerEdge

// errSpent ends a search by a count of states, which unlike a clock is the same on every machine.
var errSpent = errors.New("the search has done its work")

// search is the best adversary so far, and the graph in which a round looks for a better one.
type search struct {
	*graph[rough]
	queues       *queues
	random       *rand.Rand
	lanes        []mark
	effort, most int   // the states that a round starts with, and that the memory allows
	density      int   // the states for each position that a round is likely to need
	work         int64 // the states that all the rounds to come may have

	best   *lp.Proposal
	bound  float64
	habits habits
	solved bool // whether a round has had every state of the instance
}

func newSearch(g *graph[rough]) *search {
	s := &search{graph: g, queues: queuesOf(g.tree, g.values), random: rand.New(rand.NewPCG(0, 0)), density: dense, work: math.MaxInt64, bound: math.Inf(1)}
	s.effort, s.most = firstEffort, max(1, int(g.options.Memory/bytesPerSearched))
	for range g.tree.Instance.Lanes() {
		s.lanes = append(s.lanes, mark(s.random.Uint64()))
	}
	return s
}

// round looks for a better adversary in a scope of at most so many positions. If
// the graph has to be thinned, it gives it more room for as long as that gains.
func (s *search) round(ctx context.Context, look scope, positions int) error {
	h, err := s.lay(ctx, look, min(positions, s.most/sparse))
	if err != nil {
		return err
	}
	before := math.Inf(1)
	for room := max(s.effort, s.density*len(h.weights)); ; room *= 4 {
		bound, thinned, err := s.attempt(ctx, h, min(room, s.most))
		if err != nil || !thinned || room >= s.most || s.work <= 0 || before-bound < 10*worthwhile {
			return err
		}
		before = bound
	}
}

// lay makes the plan of a scope. Its error wraps ErrMemory if that has more than so many positions.
func (s *search) lay(ctx context.Context, look scope, positions int) (*hints, error) {
	if s.work <= 0 {
		return nil, errSpent
	}
	h := &hints{visited: region{}, holds: map[[2]mark]occasion{}}
	return h, s.survey(s.narrated(ctx), s.menu(look, h), max(1, float64(s.options.Memory)/bytesPerState/float64(positions)))
}

// attempt solves the plan within so many states, and keeps the adversary if it is the best so far.
func (s *search) attempt(ctx context.Context, h *hints, room int) (bound float64, thinned bool, err error) {
	ctx = s.narrated(ctx)
	t := &thinner{graph: s.graph, hints: h, room: room, likely: []float64{1}}
	if clear(s.states); cap(s.states) < room { // growing by steps would take thrice the memory
		s.states = make([]state[rough], 0, room+room/8)
		s.edges = make([]edge[rough], 0, cap(s.states)*min(3, 1+len(s.plan.steps)/len(s.plan.optima)))
	}
	err = s.explore(ctx, roughKey, t.review)
	if s.work -= int64(len(s.states)); err != nil {
		return 0, false, err
	}
	if err := s.frontiers(ctx); err != nil {
		return 0, false, err
	}
	corner, _ := s.lowest()
	p := s.adversary(corner)
	// A thinned graph only estimates its ratio, so the checker is asked.
	b, err := kernel.Check(ctx, &kernel.Certificate{
		Game:     kernel.NewGame("", nil, s.tree.Instance, nil, kernel.Rules{}),
		Proposal: kernel.Proposal{Moves: p.Moves, Weights: p.Weights},
	})
	if err != nil {
		return 0, false, err
	}
	if bound = number.Float(b.Upper); bound < s.bound {
		s.best, s.bound, s.habits = p, bound, habitsOf(p, s.lanes, h.holds)
	}
	if !t.thinned {
		s.solved, s.density = !h.partial, max(dense, 3*len(s.states)/len(h.weights))
	}
	return bound, t.thinned, nil
}

// narrated returns a context whose progress names the bound so far.
func (s *search) narrated(ctx context.Context) context.Context {
	stage := fmt.Sprintf("searching below %.6f", min(1, math.Ceil(s.bound*1e6)/1e6))
	return progress.With(ctx, func(string, int, int) { _ = progress.Report(ctx, stage, 0, 0) })
}
