package lp_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
)

// model builds a dense model. Each row ends with its bound.
func model(maximize bool, costs []float64, senses []lp.Sense, rows [][]float64) *lp.Model {
	m := &lp.Model{Maximize: maximize}
	for _, c := range costs {
		m.Columns = append(m.Columns, lp.Column{Cost: new(big.Rat).SetFloat64(c)})
	}
	for i, entries := range rows {
		row := lp.Row{Sense: senses[i], Bound: new(big.Rat).SetFloat64(entries[len(costs)])}
		for j, e := range entries[:len(costs)] {
			if e != 0 {
				row.Terms = append(row.Terms, lp.Term{Column: j, Coef: new(big.Rat).SetFloat64(e)})
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// canonical prints a model with every row turned to >=.
func canonical(m *lp.Model) string {
	text := fmt.Sprintln(m.Maximize, m.Columns)
	for _, row := range m.Rows {
		sign := big.NewRat(int64(row.Sense), 1)
		for _, t := range row.Terms {
			text += fmt.Sprintf("%v x%d ", new(big.Rat).Mul(sign, t.Coef), t.Column)
		}
		text += fmt.Sprintln(">=", new(big.Rat).Mul(sign, row.Bound))
	}
	return text
}

func value(m *lp.Model, x []float64) (sum float64) {
	for j, c := range m.Columns {
		if c.Cost != nil {
			sum += number.Float(c.Cost) * x[j]
		}
	}
	return sum
}

func when(condition bool, x float64) float64 {
	if condition {
		return x
	}
	return 0
}

// printedLadder returns both programs of Section 5.1 as the paper prints them.
// With capped, the primal has the row sum p <= 1, and the dual its variable nu.
func printedLadder(xs []float64, capped bool) (primal, dual *lp.Model) {
	top := xs[0]
	// Columns: Gamma, then p. The rows are pi, then each pi_x, with their constants moved right.
	rows, senses := [][]float64{{-top}}, []lp.Sense{lp.AtLeast}
	costs := []float64{1}
	for _, x := range xs {
		rows[0], costs = append(rows[0], x-1), append(costs, 0)
		row := []float64{-(x + 1)}
		for _, y := range xs {
			row = append(row, when(y >= x, y-(x+1)))
		}
		rows, senses = append(rows, append(row, -(x+1))), append(senses, lp.AtLeast)
	}
	rows[0] = append(rows[0], -1)

	// Columns: mu, then lambda.
	dualCosts, dualRows, dualSenses := []float64{1}, [][]float64{{top}}, []lp.Sense{lp.AtLeast}
	for _, x := range xs {
		dualCosts, dualRows[0] = append(dualCosts, x+1), append(dualRows[0], x+1)
		row := []float64{x - 1}
		for _, y := range xs {
			row = append(row, when(y <= x, x-y-1))
		}
		dualRows, dualSenses = append(dualRows, row), append(dualSenses, lp.AtMost)
	}
	if capped {
		total := []float64{0}
		for range len(xs) + 1 {
			total = append(total, 1)
		}
		rows, senses, dualCosts = append(rows, total), append(senses, lp.AtMost), append(dualCosts, 1)
	}
	for i := range dualRows {
		if capped {
			dualRows[i] = append(dualRows[i], when(i > 0, -1))
		}
		dualRows[i] = append(dualRows[i], when(i == 0, 1))
	}
	return model(true, costs, senses, rows), model(false, dualCosts, dualSenses, dualRows)
}

// printedFreeReward returns both programs of Section 5.2, with sums for the integrals.
func printedFreeReward(ys []float64) (primal, dual *lp.Model) {
	c := ys[0]
	reward := func(optimum, y float64) float64 { return when(y <= optimum, y) + when(y > optimum, max(1-c, y-(1-c))) }
	// Columns: Gamma, then rho; and lambda, then mu.
	costs, total, dualCosts := []float64{1}, []float64{0}, make([]float64, len(ys))
	var rows [][]float64
	var senses []lp.Sense
	dualRows, dualSenses := [][]float64{append(append([]float64{}, ys...), 0, 1)}, []lp.Sense{lp.AtLeast}
	for _, y := range ys {
		row, dualRow := []float64{-y}, []float64{}
		for _, z := range ys {
			row, dualRow = append(row, reward(y, z)), append(dualRow, reward(z, y))
		}
		costs, total, rows, senses = append(costs, 0), append(total, 1), append(rows, append(row, 0)), append(senses, lp.AtLeast)
		dualRows, dualSenses = append(dualRows, append(dualRow, -1, 0)), append(dualSenses, lp.AtMost)
	}
	return model(true, costs, append(senses, lp.AtMost), append(rows, append(total, 1))), model(false, append(dualCosts, 1), dualSenses, dualRows)
}

// The grids are dyadic, so that float64 holds them exactly.
var (
	rungs   = []float64{1.625, 1.46875, 1.3125, 1.15625, 1}
	targets = []float64{0.5625, 0.671875, 0.78125, 0.890625, 1}
)

func TestDualOfThePrintedPrimalIsThePrintedDual(t *testing.T) {
	for name, build := range map[string]func() (primal, dual *lp.Model){
		"5.1":              func() (primal, dual *lp.Model) { return printedLadder(rungs, false) },
		"5.1 with its cap": func() (primal, dual *lp.Model) { return printedLadder(rungs, true) },
		"5.2":              func() (primal, dual *lp.Model) { return printedFreeReward(targets) },
	} {
		primal, dual := build()
		if got, want := canonical(primal.Dual()), canonical(dual); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
		if got, want := canonical(primal.Dual().Dual()), canonical(primal); got != want {
			t.Errorf("%s: the dual of the dual is\n%s\nwant\n%s", name, got, want)
		}
	}
}

// The formulations use running sums. The optimum of their dual must still be an optimum of the printed one.
func TestGeneratedDualsSolveThePrintedDuals(t *testing.T) {
	_, ladder := printedLadder(rungs, false)
	_, freeReward := printedFreeReward(targets)
	for spec, printed := range map[string]*lp.Model{"ladder-lp n=4 top=1.625": ladder, "free-reward-lp n=4 c=0.5625": freeReward} {
		dual := testkit.Must(lp.Formulate(t.Context(), testkit.Game(spec))).Model.Dual()
		y, named := testkit.Must(solver.Gonum{}.Optimize(t.Context(), dual)), map[string]float64{}
		for j, c := range dual.Columns {
			named[c.Name] = y[j]
		}
		point := []float64{named["order0"], named["order1"], named["order2"], named["order3"], named["order4"], named["total"]}
		if printed == ladder {
			point = append([]float64{named["order5"]}, point[:5]...)
		}
		for i, row := range printed.Rows {
			sum := -number.Float(row.Bound)
			for _, term := range row.Terms {
				sum += number.Float(term.Coef) * point[term.Column]
			}
			if sum*float64(row.Sense) < -1e-12 {
				t.Errorf("%s: printed row %d is violated by %v", spec, i, sum)
			}
		}
		best := value(printed, testkit.Must(solver.Gonum{}.Optimize(t.Context(), printed)))
		if math.Abs(value(printed, point)-best) > 1e-12 || math.Abs(value(dual, y)-best) > 1e-12 {
			t.Errorf("%s: %v and %v, want %v", spec, value(printed, point), value(dual, y), best)
		}
	}
}

func TestTheOmittedRowBindsAboveTwo(t *testing.T) {
	for top, binds := range map[float64]bool{1.625: false, 2: false, 2.25: true, 4: true} {
		var xs []float64
		for i := range 17 {
			xs = append(xs, top-(top-1)*float64(i)/16)
		}
		_, loose := printedLadder(xs, false)
		_, capped := printedLadder(xs, true)
		gap := value(loose, testkit.Must(solver.Gonum{}.Optimize(t.Context(), loose))) - value(capped, testkit.Must(solver.Gonum{}.Optimize(t.Context(), capped)))
		if (gap > 1e-9) != binds {
			t.Errorf("at top = %v the row changes the value by %v", top, gap)
		}
	}
}

func TestBadGamesAndModels(t *testing.T) {
	testkit.WantError(t, lp.Game{}.Err(), "a game needs one body")
	testkit.WantError(t, lp.Game{Program: &lp.Program{}}.Err(), "empty")
	testkit.WantError(t, testkit.Game("tva-lp class=tvd").Err(), "no class tvd")
	for _, spec := range []string{"ladder-lp n=1e6", "split-ladder"} {
		_, err := lp.Formulate(t.Context(), testkit.Game(spec))
		testkit.WantError(t, err, "too large", "limit")
	}
	m := model(true, []float64{1}, []lp.Sense{lp.AtMost}, [][]float64{{1, 1}})
	m.Rows[0].Terms[0].Column = 7
	testkit.WantError(t, m.Err(), "out of range")
}

func Example() {
	target, _ := lp.Find("tva-lp")
	game, _ := target.Game(map[string]*big.Rat{"n": big.NewRat(10, 1)})
	f, _ := lp.Formulate(context.Background(), game)
	fmt.Println(game.Label, len(f.Model.Rows), len(f.Model.Dual().Columns))
	// Output: tva-lp n=10 31 31
}
