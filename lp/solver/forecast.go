package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// A hopeless instance should be refused before it has filled the memory. Its
// states are estimated from their density: the states for each position.

// forecast refuses a graph once the states to come are past the limit. It supposes that
// the density grows once more as it just did, and then stays. Too few states give no forecast.
func (g *graph[T]) forecast(now, next *level[T]) error {
	const enough = 50_000
	if len(g.states) < enough {
		return nil
	}
	left := len(g.plan.optima) - int(next.positions.end)
	all := float64(len(g.states)) + next.density()*next.density()/now.density()*float64(left)
	return g.afford(all*bytesPerState, all)
}

// foresee refuses all merges of too many lanes, without visiting their positions.
// With many lanes the density grows until the memory is full, far beyond any
// forecast. So it samples the density at a few positions from the middle on.
func (g *graph[T]) foresee(ctx context.Context) error {
	const manyLanes, samples, enough = 12, 4, 150_000
	lanes, positions := g.tree.Instance.Lanes(), 1.0
	for _, lane := range lanes {
		positions = min(positions*float64(len(lane)+1), 1e300)
	}
	if err := g.afford(positions*bytesPerState, positions); err != nil || len(lanes) < manyLanes {
		return err
	}
	states, explored, random := 0.0, 0, rand.New(rand.NewPCG(0, 0))
	for early := len(lanes) / 2; early <= len(lanes)*2/3 && explored < enough; early++ {
		var densities []float64
		for range samples {
			rank := random.Perm(len(lanes))
			density, cost, err := g.sample(ctx, func(lane int) bool { return rank[lane] < early }, enough/samples)
			if err != nil {
				return err
			}
			densities, explored = append(densities, density), explored+cost
		}
		// The share of the positions is that of the sets of so many lanes. One dense sample proves little.
		share := combin.GeneralizedBinomial(float64(len(lanes)), float64(early)) / math.Exp2(float64(len(lanes)))
		slices.Sort(densities)
		states += positions * share * densities[samples-2]
		if err := g.afford(states*(bytesPerState+float64(len(lanes)-early)*bytesPerEdge), states); err != nil {
			return err
		}
	}
	return nil
}

// sample returns the states of the position after just the early lanes, or the
// density short of it once the states on the way, which it also returns, are past a limit.
func (g *graph[T]) sample(ctx context.Context, early func(lane int) bool, limit int) (density float64, explored int, err error) {
	part, done := &graph[T]{tree: g.tree, values: g.values, options: g.options}, errors.New("done")
	err = part.survey(ctx, func(p tree.Pos, into []tree.Move) []tree.Move {
		moves := g.tree.Moves(p, into)
		if !slices.ContainsFunc(moves, func(m tree.Move) bool { return early(m.Lane) }) {
			return moves
		}
		return slices.DeleteFunc(moves, func(m tree.Move) bool { return !early(m.Lane) })
	}, 1)
	if err != nil {
		return 0, 0, err
	}
	err = part.explore(ctx, approx.AppendKey[T], func(_, next *level[T]) error {
		if density = next.density(); next.positions.end-next.positions.first == 1 || len(part.states) > limit {
			return done
		}
		return nil
	})
	if errors.Is(err, done) {
		err = nil
	}
	return density, len(part.states), err
}
