package plot

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/testdata/testkit"
)

func TestZoomKeepsWhatIsPlayed(t *testing.T) {
	r := testkit.Random(2)
	for range 300 {
		const n = 1000
		from := r.IntN(n)
		to := from + r.IntN(min(n-from, 300))
		s := &strategy{grid: mix{func(i int) float64 { return float64(n - 1 - i) }, make([]float64, n)}}
		for i := range n {
			if s.grid.chances[i] = 1e-12; from <= i && i <= to {
				s.grid.chances[i] = 1 / float64(to-from+1)
			}
		}
		part := s.zoom()
		sums := running(part.size(), part.at)
		if total := sums[len(sums)-1].Y; math.Abs(total-1) > 1e-6 || part.size() > (to-from+1)*5/4+24 {
			t.Fatalf("of the points %d to %d, it keeps %d with the chance %v", from, to, part.size(), total)
		}
		if atoms, _ := part.split(); (len(atoms) > 0) != (to-from < 2) {
			t.Fatalf("the points %d to %d have the atoms %v", from, to, atoms)
		}
	}
}

// Whatever the user's range and its direction, the stated density of posted prices adds up to its distribution function.
func TestStatedStrategiesFollowTheAxis(t *testing.T) {
	g := (*game.Program)(testkit.Game("posted-price.yaml n=10").Program).Game()
	const atom = 1 / (1 + math.Ln10) // at the lower end of the game's own range
	for _, axis := range []game.Axis{{Lo: 1, Hi: 10}, {Lo: 100, Hi: 1000}, {Lo: 3, Hi: -3}} {
		g.Spec.Axes = &[2]game.Axis{axis, axis}
		s := &strategy{}
		s.state(g, g.Algorithm, "")
		lo, hi := min(axis.Lo, axis.Hi), max(axis.Lo, axis.Hi)
		middle, want := (lo+hi)/2, 0.0
		if lo == axis.Lo {
			want = atom
		}
		if got, whole := s.stated.upTo(middle), s.stated.upTo(hi); math.Abs(got-want-quad.Fixed(s.stated.density, lo, middle, 30, nil, 0)) > 1e-3 || math.Abs(whole-1) > 1e-3 {
			t.Errorf("%v: the chance is %v up to the middle, and %v in all", axis, got, whole)
		}
	}
}

func TestLabelsOfTicksNeverTouch(t *testing.T) {
	p := newPanel("", "", "")
	p.X.Min, p.X.Max = 1e6, 1e6+1e-3
	const length = 150
	end, labels := vg.Length(math.Inf(-1)), 0
	for _, tick := range []plot.Tick(spaced(p.X, length)) {
		if centre, half := length*vg.Length(p.X.Norm(tick.Value)), p.X.Tick.Label.Width(tick.Label)/2; tick.Label != "" {
			if centre-half < end {
				t.Errorf("%s overprints its neighbour", tick.Label)
			}
			end, labels = centre+half, labels+1
		}
	}
	if labels < 2 {
		t.Errorf("%d labels", labels)
	}
}

func TestClippedNamesKeepBothEnds(t *testing.T) {
	got := clip("α"+strings.Repeat("W", 2000)+"[7]", font(9), 100)
	if !strings.HasPrefix(got, "αW") || !strings.HasSuffix(got, "W[7]") || font(9).Width(got) > 100 {
		t.Error(got)
	}
}
