package plots

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/hardness/hardness/testdata/testkit"
)

func TestEveryLogAxisHasTwoLabels(t *testing.T) {
	r := testkit.Random(1)
	for range 2000 {
		lo := math.Pow(10, 24*r.Float64()-17)
		hi := lo * math.Pow(10, 0.01+10*math.Pow(r.Float64(), 3))
		labels := map[string]bool{}
		for _, tick := range (decades{}).Ticks(lo, hi) {
			if tick.Label != "" && lo <= tick.Value && tick.Value <= hi {
				labels[tick.Label] = true
			}
		}
		if len(labels) < 2 {
			t.Fatalf("[%g, %g] has the labels %v", lo, hi, labels)
		}
	}
}

func TestThinnedSumsKeepTheirJumps(t *testing.T) {
	series := make([]float64, 100_000)
	series[1], series[777], series[99_999] = 0.5, 0.25, 0.25
	points := running(series)
	for _, want := range []plotter.XY{{X: 0, Y: 0}, {X: 1, Y: 0.5}, {X: 776, Y: 0.5}, {X: 777, Y: 0.75}, {X: 99_998, Y: 0.75}, {X: 99_999, Y: 1}} {
		if !slices.Contains(points, want) {
			t.Errorf("%v is missing", want)
		}
	}
	if len(points) > 2*maxPoints {
		t.Errorf("%d points", len(points))
	}
}
