package solver

import (
	"context"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/targets"
	"github.com/hardness/hardness/lp"
)

// solveTargets solves the game of STA, TVA or TVD. Often few orders and targets
// matter, so it solves the game on some, adds each side's best replies, and
// repeats until neither side has a better one.
func solveTargets[T approx.Point[T]](ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	table, err := rules.TableOf[T](ctx, g.Class, (*boxes.Instance)(g.Instance))
	if err != nil {
		return nil, err
	}
	game := &partialGame[T]{table: table, peaks: peaksOf(table)}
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
		targets := replies(game.rows, weights, value, 1, game.targets)
		orders := replies(game.columns, chances, value, -1, game.orders)
		if len(targets)+len(orders) == 0 {
			return game.proposal(weights, chances), nil
		}
		for _, k := range targets {
			game.addTarget(k)
		}
		for _, j := range orders {
			game.addOrder(j)
		}
	}
}

// peaksOf returns the places in the table of the targets that are worth playing:
// since the peak before, some reward has risen, and right after it one falls.
// Any other target earns no more than one of these, on every order.
func peaksOf[T approx.Point[T]](table *rules.Table[T]) (peaks []int) {
	rises, falls := make([]bool, len(table.Targets)), make([]bool, len(table.Targets))
	for j, c := range table.Curves {
		for k, place := range table.Places[j] {
			if c.Rewards[k+1].Cmp(c.Rewards[k]) > 0 {
				rises[place] = true
			} else {
				falls[place] = true
			}
		}
	}
	falls[len(falls)-1] = true
	risen := true
	for place := range falls {
		if risen && falls[place] {
			peaks, risen = append(peaks, place), false
		}
		risen = risen || rises[place]
	}
	return peaks
}

// partialGame is some orders and targets of a table. Its entries are rewards over optima.
type partialGame[T approx.Point[T]] struct {
	table           *rules.Table[T]
	peaks           []int
	orders, targets []int // a target is an index of peaks
	rows            [][]T // for each of the orders, at every peak
	columns         [][]T // for each of the targets, on every order
}

func (g *partialGame[T]) ratio(j, k int) T {
	c := g.table.Curves[j]
	piece, _ := slices.BinarySearch(g.table.Places[j], g.peaks[k])
	return c.Rewards[piece].Quo(c.Optimum)
}

func (g *partialGame[T]) addOrder(j int) {
	row := make([]T, len(g.peaks))
	for k := range row {
		row[k] = g.ratio(j, k)
	}
	g.orders, g.rows = append(g.orders, j), append(g.rows, row)
}

func (g *partialGame[T]) addTarget(k int) {
	column := make([]T, len(g.table.Curves))
	for j := range column {
		column[j] = g.ratio(j, k)
	}
	g.targets, g.columns = append(g.targets, k), append(g.columns, column)
}

// replies returns new places at which a weighted sum of vectors is above (sign 1)
// or below (sign -1) the value, the best first. It returns more of them the
// more are known, so that a game in which all matter takes few rounds.
func replies[T approx.Point[T]](vectors [][]T, weights []T, value T, sign int, known []int) (better []int) {
	const growth = 4 // one new reply for so many known ones
	var zero T
	sum := make([]T, len(vectors[0]))
	for v, vector := range vectors {
		if weights[v].Cmp(zero) > 0 {
			for i, x := range vector {
				sum[i] = sum[i].Add(weights[v].Mul(x))
			}
		}
	}
	for _, i := range known {
		sum[i] = value
	}
	bar := value.Add(approx.Noise[T]().Mul(arith.Int[T](sign)))
	for i := range sum {
		if sum[i].Cmp(bar) == sign {
			better = append(better, i)
		}
	}
	slices.SortStableFunc(better, func(i, j int) int { return sign * sum[j].Cmp(sum[i]) })
	return better[:min(len(better), 1+len(known)/growth)]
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
			p.Targets, targetWeights = append(p.Targets, targets.Short(g.table, g.peaks[k])), append(targetWeights, chance)
		}
	}
	p.Weights, p.Strategy = vectorOf(orderWeights), vectorOf(targetWeights)
	return p
}
