package plot

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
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
	points := running(len(series), func(i int) plotter.XY { return plotter.XY{X: float64(i), Y: series[i]} })
	for _, want := range []plotter.XY{{X: 1, Y: 0}, {X: 1, Y: 0.5}, {X: 777, Y: 0.5}, {X: 777, Y: 0.75}, {X: 99_999, Y: 0.75}, {X: 99_999, Y: 1}} {
		if !slices.Contains(points, want) {
			t.Errorf("%v is missing", want)
		}
	}
	if len(points) > 2*maxPoints {
		t.Errorf("%d points", len(points))
	}
}

// The mix has the density 0.1 on [-3, -1] and [2, 5], an atom inside the first part, and one in the hole that two points share.
func TestAtomsAndHolesAreFoundAnywhere(t *testing.T) {
	for _, n := range []int{200, 1000, 100_000} {
		step := 10 / float64(n)
		m := mix{point: func(i int) float64 { return 7 - float64(i)*step }, chances: make([]float64, n+1)}
		for i := range m.chances {
			if x := m.point(i); x < -1 || 2 < x && x < 5 {
				m.chances[i] = 0.1 * step
			}
		}
		m.chances[n*9/10], m.chances[n*6/10], m.chances[n*6/10+1] = 0.2, 0.25, 0.05
		atoms, density := m.split()
		near := func(x, y float64) bool { return math.Abs(x-y) < 0.01 }
		if len(atoms) != 2 || !near(atoms[0].X, -2) || !near(atoms[0].Y, 0.2) || !near(atoms[0].before, 0.1) || !near(atoms[1].X, 1) || !near(atoms[1].Y, 0.3) {
			t.Errorf("n=%d: the atoms are %v", n, atoms)
		}
		for _, p := range density {
			if (p.X < -1.1 || 2.1 < p.X && p.X < 4.9) && !near(p.Y, 0.1) || (-0.9 < p.X && p.X < 1.9 || p.X > 5.1) && p.Y != 0 {
				t.Fatalf("n=%d: the density passes through %v", n, p)
			}
		}
	}
}

func TestHeadingsAreReadable(t *testing.T) {
	if got := readable("ladder n=100000000 top=165580141/102334155 c=2/3 delta=1e-9"); got != "ladder n=100000000 top≈1.61803 c=2/3 delta=1e-9" {
		t.Error(got)
	}
	lines := wrap(strings.Repeat("gambles=3 ", 25), font(12))
	if strings.Count(strings.Join(lines, " "), "gambles=3") != 25 || slices.ContainsFunc(lines, func(l string) bool { return font(12).Width(l) > textWidth }) {
		t.Errorf("%q", lines)
	}
}

func TestSweepWithNoBoundsSaysSo(t *testing.T) {
	for _, rows := range [][]prove.Row{nil, {{Value: testkit.Rats("1")[0]}}} {
		if svg := written(Sweep("", "n", rows), "a.svg").String(); !strings.Contains(svg, ">No row has an upper bound<") {
			t.Error(svg)
		}
	}
}
