package solver_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
)

// anyBoxes draws sure boxes, long shots and boxes of three values.
func anyBoxes(r *rand.Rand, count int) []instances.Box {
	for {
		if boxes := sample.Boxes(r, count); len(boxes) == count {
			return boxes
		}
	}
}

// hardBoxes draws two free boxes, three gambles, and rungs for the rest.
func hardBoxes(r *rand.Rand, count int) (boxes []instances.Box) {
	for i := range count {
		name, value, share := fmt.Sprint("box", i), big.NewRat(70+r.Int64N(81), 100), 20+r.Int64N(61)
		switch {
		case i < 2:
			boxes = append(boxes, instances.Free(name, big.NewRat(share, 100)))
		case i < 5:
			boxes = append(boxes, instances.Finite(name, []*big.Rat{new(big.Rat), value}, []*big.Rat{big.NewRat(100-share, 100), big.NewRat(share, 100)}))
		default:
			boxes = append(boxes, instances.Sure(name, value))
		}
	}
	return boxes
}

// drawn returns all orders of the boxes of each of the seeds 0 to 19.
func drawn(draw func(*rand.Rand, int) []instances.Box, count int) (games []lp.Game) {
	for seed := range 20 {
		games = append(games, lp.Game{Label: fmt.Sprint("seed ", seed), Instance: testkit.Must(instances.AllOrders(draw(testkit.Random(seed), count)...))})
	}
	return games
}

// TestSearchComesClose logs the table in docs/search.md.
func TestSearchComesClose(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI=true")
	}
	sets := map[string][]lp.Game{"any boxes": drawn(anyBoxes, 12), "hard boxes": drawn(hardBoxes, 14)}
	for _, spec := range []string{"ladder n=1000", "split-ladder", "gamble-ladder", "held-gamble"} {
		sets[spec] = []lp.Game{testkit.Game(spec)}
	}
	for name, games := range sets {
		t.Run(name, func(t *testing.T) {
			searches := []solver.Search{{Stop: stopped()}, {Memory: 4 << 20}, {}}
			excesses, refused := make([][]float64, len(searches)), 0
			for _, g := range games {
				// The checker's rounding is far below 1e-9.
				value := bounds(t, g, solver.Embedded{NoPolicy: true}).Upper
				value.Sub(value, big.NewRat(1, 1e9))
				if _, err := (solver.Embedded{Memory: searches[1].Memory, NoPolicy: true}).Solve(t.Context(), g); err != nil {
					refused++
				}
				for i, s := range searches {
					excesses[i] = append(excesses[i], excess(t, g, s, value))
				}
			}
			t.Logf("of %d, the embedded solver refuses %d in 4MB", len(games), refused)
			for i, column := range []string{"first adversary", "4MB", "default"} {
				slices.Sort(excesses[i])
				near, _ := slices.BinarySearch(excesses[i], 1e-6)
				t.Logf("%s: %d within 1e-6, worst %.1e", column, near, slices.Max(excesses[i]))
			}
			if little, full := slices.Max(excesses[1]), slices.Max(excesses[2]); little > 2e-2 || full > 1e-6 {
				t.Errorf("the bound is up to %g above the value in 4MB, and %g by default", little, full)
			}
		})
	}
}
