package solver

import (
	"context"
	"slices"

	"github.com/hardness/hardness/internal/face"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/lp"
)

// solveTargets solves the game of STA, TVA or TVD. Few orders and targets
// matter, so it solves the game on some, adds each side's best reply, and
// repeats until neither side has a better one.
func solveTargets[T arith.Point[T]](ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	table, err := rules.TableOf[T](ctx, face.Class(g.Class), (*boxes.Instance)(g.Instance))
	if err != nil {
		return nil, err
	}
	game := &partialGame[T]{table: table}
	game.addOrder(0)
	game.addTarget(0)
	for {
		if err := progress.Report(ctx, "solving the game of targets", len(game.orders)+len(game.targets), 0); err != nil {
			return nil, err
		}
		matrix := make([][]T, len(game.orders))
		for j, row := range game.rows {
			for _, k := range game.targets {
				matrix[j] = append(matrix[j], row[k])
			}
		}
		weights, chances, value, err := solveMatrix(ctx, matrix)
		if err != nil {
			return nil, err
		}
		k, best := game.bestTarget(weights)
		j, worst := game.worstOrder(chances)
		newTarget := best.Sub(value).Cmp(value.Noise()) > 0 && !slices.Contains(game.targets, k)
		newOrder := value.Sub(worst).Cmp(value.Noise()) > 0 && !slices.Contains(game.orders, j)
		if !newTarget && !newOrder {
			return game.proposal(weights, chances), nil
		}
		if newTarget {
			game.addTarget(k)
		}
		if newOrder {
			game.addOrder(j)
		}
	}
}

// partialGame is some orders and targets of a table. Its entries are rewards over optima.
type partialGame[T arith.Point[T]] struct {
	table           *rules.Table[T]
	orders, targets []int
	rows            [][]T // for each of the orders, at every target
	columns         [][]T // for each of the targets, on every order
}

func (g *partialGame[T]) addOrder(j int) {
	row := g.table.Row(j)
	for k := range row {
		row[k] = row[k].Quo(g.table.Curves[j].Optimum)
	}
	g.orders, g.rows = append(g.orders, j), append(g.rows, row)
}

func (g *partialGame[T]) addTarget(k int) {
	column := make([]T, len(g.table.Curves))
	for j, c := range g.table.Curves {
		column[j] = c.At(g.table.Targets[k]).Quo(c.Optimum)
	}
	g.targets, g.columns = append(g.targets, k), append(g.columns, column)
}

func (g *partialGame[T]) bestTarget(weights []T) (int, T) { return extreme(g.rows, weights, 1) }

func (g *partialGame[T]) worstOrder(chances []T) (int, T) { return extreme(g.columns, chances, -1) }

// extreme returns the largest (sign 1) or smallest (sign -1) entry of a weighted sum of vectors.
func extreme[T arith.Point[T]](vectors [][]T, weights []T, sign int) (int, T) {
	var zero T
	sum := make([]T, len(vectors[0]))
	for v, vector := range vectors {
		if weights[v].Cmp(zero) > 0 {
			for i, x := range vector {
				sum[i] = sum[i].Add(weights[v].Mul(x))
			}
		}
	}
	at := 0
	for i := range sum {
		if sum[i].Cmp(sum[at]) == sign {
			at = i
		}
	}
	return at, sum[at]
}

func (g *partialGame[T]) proposal(weights, chances []T) *lp.Proposal {
	var zero T
	var orderWeights, targetWeights []T
	p := &lp.Proposal{}
	for _, j := range slices.Sorted(slices.Values(g.orders)) {
		if w := weights[slices.Index(g.orders, j)]; w.Cmp(zero) > 0 {
			// A weight on a ratio is a weight over the optimum on a reward.
			p.Orders, orderWeights = append(p.Orders, g.table.Orders[j]), append(orderWeights, w.Quo(g.table.Curves[j].Optimum))
		}
	}
	for _, k := range slices.Sorted(slices.Values(g.targets)) {
		if chance := chances[slices.Index(g.targets, k)]; chance.Cmp(zero) > 0 {
			p.Targets, targetWeights = append(p.Targets, g.table.Target(k)), append(targetWeights, chance)
		}
	}
	p.Weights, p.Strategy = vectorOf(orderWeights), vectorOf(targetWeights)
	return p
}
