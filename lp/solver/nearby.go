package solver

import (
	"maps"
	"math"
	"slices"

	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/lp"
)

// mark stands for a position: the sum, over the boxes that have come, of a random
// number for the box's lane. So the mark after one box more or less is one sum away.
// Two positions with one mark would only make a search look at other orders.
type mark uint64

// region is a set of positions. Those of an adversary come with the chance that it is there.
type region map[mark]float64

// widened adds the positions that have one box more, or one less, from one of some lanes.
// On their paths that box comes earlier or later than it does now, by any distance.
func (r region) widened(marks []mark, lanes []int) region {
	wide := make(region, len(r)*(1+2*len(lanes)))
	for at := range r {
		for _, l := range lanes {
			wide[at+marks[l]], wide[at-marks[l]] = 0, 0
		}
	}
	maps.Copy(wide, r)
	return wide
}

// habits is what an adversary does, by position alone.
type habits struct {
	visits    region
	moves     map[[2]mark]float64 // the chance of going from one position to another
	occasions map[occasion]bool   // on which it makes a good share of its holds
}

func habitsOf(p *lp.Proposal, lanes []mark, holds map[[2]mark]occasion) habits {
	const goodShare = 0.04
	h := habits{region{0: 1}, map[[2]mark]float64{}, map[occasion]bool{}}
	marks, chances := make([]mark, len(p.Moves)+1), make([]float64, len(p.Moves)+1)
	chances[0] = 1
	byOccasion, byHeld := map[occasion]float64{}, map[int]float64{}
	for i, m := range p.Moves {
		from, chance := marks[m.From], float64(chances[m.From]*p.Weights.Float[i])
		to := from + lanes[m.Lane]
		marks[m.Next] = to
		chances[m.Next] += chance
		h.visits[to] += chance
		h.moves[[2]mark{from, to}] += chance
		if o, held := holds[[2]mark{from, to}]; held {
			byOccasion[o] += chance
			byHeld[o.held] += chance
		}
	}
	for o, chance := range byOccasion {
		h.occasions[o] = chance > goodShare*byHeld[o.held]
	}
	return h
}

// scope appends the lanes to look at from a position, given as its mark and the boxes taken from each lane.
type scope func(into []int, at mark, taken []int) []int

// holding looks at the merges of the queues, and wherever the adversary comes now, at its habits and at some holds.
func (s *search) holding(stride int, try func(hold) bool) scope {
	return func(into []int, at mark, taken []int) []int {
		into = s.queues.next(into, taken, stride)
		if _, usual := s.habits.visits[at]; !usual {
			return into
		}
		if h, ok := s.queues.hold(taken); ok && try != nil && try(h) {
			into = append(into, h.shown)
		}
		for l, lane := range s.lanes {
			if s.habits.moves[[2]mark{at, at + lane}] > 0 && !s.spent(taken, l) && !slices.Contains(into, l) {
				into = append(into, l)
			}
		}
		return into
	}
}

// within looks at the moves that stay in a region, and where there are none, at the merges of the queues.
func (s *search) within(r region) scope {
	return func(into []int, at mark, taken []int) []int {
		for l, lane := range s.lanes {
			if _, inside := r[at+lane]; inside && !s.spent(taken, l) {
				into = append(into, l)
			}
		}
		if len(into) == 0 {
			return s.queues.next(into, taken, 1)
		}
		return into
	}
}

func (s *search) spent(taken []int, lane int) bool {
	return taken[lane] == len(s.tree.Instance.Lanes()[lane])
}

// hints is what a search knows of its plan.
type hints struct {
	visited region               // the positions
	weights []float64            // how much each matters, by its number
	chances []float64            // of each step, given its position
	holds   map[[2]mark]occasion // the steps that are holds
	partial bool                 // whether it lacks some order of the instance
}

// menu returns the moves in a scope, and fills in the hints as survey calls it.
func (s *search) menu(look scope, h *hints) menu {
	const stray = 0.02 // the chance supposed for leaving the habits, or coming back to them
	var lanes []int
	taken := make([]int, len(s.lanes))
	return func(p tree.Pos, moves []tree.Move) []tree.Move {
		at, open := mark(0), 0
		for l, lane := range s.lanes {
			taken[l] = s.tree.Taken(p, l)
			if at += mark(taken[l]) * lane; !s.spent(taken, l) {
				open++
			}
		}
		// Rare positions are many, and together matter as much as the common ones.
		here := s.habits.visits[at]
		h.visited[at], h.weights = 0, append(h.weights, stray+math.Sqrt(math.Sqrt(here)))
		if s.tree.Forced(p) {
			return moves
		}
		if here > 0 {
			if hold, ok := s.queues.hold(taken); ok {
				h.holds[[2]mark{at, at + s.lanes[hold.shown]}] = hold.occasion
			}
		}
		lanes = look(lanes[:0], at, taken)
		h.partial = h.partial || len(lanes) < open
		for _, l := range lanes {
			to, chance := at+s.lanes[l], 1.0
			if here > 0 {
				chance = max(s.habits.moves[[2]mark{at, to}]/here, stray*stray)
			} else if s.habits.visits[to] > 0 {
				chance = stray
			}
			m, _ := s.tree.Step(p, l)
			moves, h.chances = append(moves, m), append(h.chances, chance)
		}
		return moves
	}
}
