package game_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/testdata/testkit"
)

// A game with all that a game can have. On the range from 0 to n, its payoffs are whole numbers.
func wholeGame(n int, dense, cost bool, last int64) (s game.Spec, payoff func(i, j int64) int64, opt func(j int64) int64) {
	size, formula := int64(n), "x*y + 7 if x < y else 3*x - y + 900 if x > y else 500"
	if dense {
		formula = "(" + formula + ") + abs(x - 2*y)"
	}
	of := func(f string) game.Payoff {
		if cost {
			return game.Payoff{Cost: text(f)}
		}
		return game.Payoff{Reward: text(f)}
	}
	s = game.Spec{Payoff: of(formula), Also: []game.Choice{
		{Name: "a", Payoff: of("2*x + 1")},
		{Name: "b", Player: "algorithm", Payoff: of("y + 50"), Against: []game.Named{{Name: "a", Value: text("11")}}},
	}}
	s.Range, s.Opt, s.Also[0].Opt = spec("range 0 "+big.NewInt(size).String()).Range, text("y + 2"), text(big.NewInt(last).String())
	return s, func(i, j int64) int64 {
			var kink int64
			if dense {
				kink = max(i-2*j, 2*j-i)
			}
			switch {
			case i > size && j > size:
				return 11
			case i > size:
				return j + 50
			case j > size:
				return 2*i + 1
			case i < j:
				return i*j + 7 + kink
			case i > j:
				return 3*i - j + 900 + kink
			}
			return 500 + kink
		}, func(j int64) int64 {
			if j > size {
				return last
			}
			return j + 2
		}
}

// The second route is the whole matrix, in whole numbers. The sizes lie around the ends of blocks.
func TestMixesAgreeWithTheMatrix(t *testing.T) {
	for seed, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 30, 31, 32, 33, 510, 511, 512, 513, 1023, 1024, 1100, 1101} {
		r := testkit.Random(seed)
		cost := seed%2 == 1
		s, payoff, opt := wholeGame(n, n < 100 && seed%4 > 1, cost, 1+r.Int64N(3)*r.Int64N(4))
		weights := arith.Vector{Float: make([]float64, n+2)}
		for i := range weights.Float {
			weights.Float[i] = float64(r.IntN(4) * r.IntN(9))
		}
		weights.Float[r.IntN(n+1)] += 100
		p := testkit.Must(game.NewProgram(s, game.Grid, n))
		for _, side := range []*game.Side{p.Game().Algorithm, p.Game().Adversary} {
			var ratios []*big.Rat
			for reply := range int64(n + 2) {
				var g, h int64
				for own, w := range weights.Float {
					i, j := game.XY(side, int64(own), reply)
					g, h = g+int64(w)*payoff(i, j), h+int64(w)*opt(j)
				}
				ratios = append(ratios, big.NewRat(g, h))
			}
			upper, want := cost == (side == p.Game().Algorithm), slices.MinFunc(ratios, (*big.Rat).Cmp)
			if upper {
				want = slices.MaxFunc(ratios, (*big.Rat).Cmp)
			}
			for effort, distance := range map[game.Effort]string{game.Usual: "1e-10", game.Exact: "0", game.Thorough: "1e-10"} {
				got, err := p.Guarantee(t.Context(), side, &weights, effort)
				bound, _ := got.Bound.Bounds()
				if err != nil || bound.Cmp(want) == map[bool]int{true: -1, false: 1}[upper] || !testkit.Near(bound, want, distance) {
					t.Errorf("n=%d, %s, effort %d: got %v, %v; want %v", n, side.Player, effort, bound, err, want)
				}
			}
		}
	}
}

// In each game the worst reply lies strictly between two points of the grid.
func TestRepliesBetweenThePoints(t *testing.T) {
	for _, c := range []struct {
		fields, value string
		weights       []float64
	}{
		{"range 0 1; reward 1 + (y - 0.3)^2; opt 2", "1/2", []float64{1, 2, 0}},
		{"range 0 1; cost 1 - (y - 0.8)^2; opt 2", "1/2", []float64{1, 2, 0}},
		{"range 0 1; reward y if x < y else 2; opt 1", "1/2", []float64{0, 1, 0}},
		{"range 0 1; reward 1 - y if x > y else 2; opt 1", "1/2", []float64{0, 1, 0}},
		{"range 0 1; reward x + abs(y - 0.3); opt 1", "2/3", []float64{0, 2, 1}},
		{"range 0 1; cost x - abs(y - 0.7); opt 1", "2/3", []float64{0, 2, 1}},
		{"range 0 1; reward y + y^2 if y > 0 else 5; opt y", "1", []float64{1, 1}},
		{"range 0 1; reward 1 + sqrt(y) if y > 0 else 5; opt 1", "1", []float64{1, 1}},
		{"range 0 1; reward 1 - 1/(1 + ((y - 0.3)*1e6)^2 + 0*x)/2; opt 1", "1/2", []float64{1, 1}},
		// These do not split.
		{"range 0 1; reward 1 + abs(y - x/3 - 0.6); opt 1", "1", []float64{0, 1, 0}},
		{"range 0 1; cost 1 - abs(y - x/3 - 0.1); opt 1", "1", []float64{0, 1, 0}},
		{"range 0 1; reward 1 + y if y > x/3 + 0.1 else 3; opt 1", "1 + 0.8/3", []float64{0, 1, 0}},
		{"range 0 1; reward y/(1 + x + y) if x < y else 2; opt 1", "1/4", []float64{0, 1, 0}},
		{"range 0 1; reward (1 - y)/(1 + x + y) if x > y else 2; opt 1", "1/4", []float64{0, 1, 0}},
		{"range 0 1; reward 9*(y - 0.9)^2 + (9*abs(y - 0.6) if x + y/9 < 0.4 else 0); opt 1", "0.3 - 1/36", []float64{1, 0, 8}},
	} {
		for effort, distance := range map[game.Effort]string{game.Usual: "0.02", game.Exact: "0.02", game.Thorough: "0.003"} {
			wantBound(t, c.fields, c.value, distance)(onGrid(t.Context(), spec(c.fields), game.Continuous, effort, c.weights...))
		}
	}
}

// Every gap has jumps. With equal weights on 1 + 9i/200, the worst reply is just below y = 1.09, where only x = 1 sells.
func TestAJumpOffTheDiagonal(t *testing.T) {
	weights := slices.Repeat([]float64{1}, 201)
	wantBound(t, "slope", "1/201/1.09", "1e-4")(onGrid(t.Context(), spec("range 1 10; reward x if x <= y/2 + 1/2 else 0; opt y"), game.Continuous, game.Usual, weights...))
}

func TestMixesRefused(t *testing.T) {
	for fields, want := range map[string]string{
		"range 0 1; reward -1; opt y":                  "no bound is reached",
		"range 0 1; reward -y; opt y^2":                "no bound is reached",
		"range 0 1; reward 1; opt y - 0.2":             "opt is negative",
		"range 0 1; reward 1; opt abs(y - 0.3) - 1e-3": "opt is negative",
		"range 0 1; reward 1/x; opt 1":                 "division by zero at x = 0",
		"range 0 1; reward 1/(y - 0.3); opt 1":         "division by zero at y = 0.3",
		"range 0 1; reward 1/(y + x/9 - 0.3); opt 1":   "division by zero",
	} {
		_, _, err := onGrid(t.Context(), spec(fields), game.Continuous, game.Usual, 1, 1, 1)
		testkit.WantError(t, err, want)
	}
	_, _, err := onGrid(t.Context(), spec("range 0 1; reward exp(x); opt 1"), game.Grid, game.Exact, 1, 1)
	testkit.WantError(t, err, "exact arithmetic needs fractions")
	p := testkit.Must(game.NewProgram(spec(mean+"x at 0 1"), game.Grid, 2))
	_, err = p.Guarantee(t.Context(), p.Game().Algorithm, &arith.Vector{Float: []float64{1, 1, 1, 1}}, game.Usual)
	testkit.WantError(t, err, "4 weights for 3 choices")
}
