package plot

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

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
