package play

import (
	"math/big"
	"runtime"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/testdata/testkit"
)

func written(f *Found) string {
	var text strings.Builder
	testkit.Must(0, load.WriteYAML(&text, f.Instance))
	return text.String()
}

func TestTheSearchFindsKnownRatios(t *testing.T) {
	for _, c := range []struct {
		algorithm    Algorithm
		search       Search
		least, until string // what the algorithm is known to achieve, and what must be found
	}{
		{example(t, "half-mean", nil), Search{}, "0.5", "0.505"},
		{example(t, "beat-the-prophet", nil), Search{}, "0", "0.33838"},
		{example(t, "beat-the-prophet", instances.Args{"share": big.NewRat(3, 4)}), Search{}, "0", "0.43778"},
		{Paper{Class: instances.TVA, Golden: true}, Search{}, "0.618", "0.6185"},
		{Paper{Class: instances.TVD}, Search{}, "0.732", "0.85"},
		{Paper{Class: Optimum}, Search{Benchmark: instances.Prophet}, "0.5", "0.501"},
		{example(t, "half-mean", nil), Search{Benchmark: instances.Prophet, Arrival: instances.Random, Boxes: 3}, "0.5", "0.7"},
	} {
		c.search.Seed, c.search.Until = 1, number.Must(c.until)
		f := testkit.Must(Worst(t.Context(), c.algorithm, c.search))
		ratio := f.Outcome.Ratio.Upper
		if ratio.Cmp(c.search.Until) > 0 || ratio.Cmp(number.Must(c.least)) < 0 || new(big.Rat).Sub(ratio, f.Before).Cmp(number.Must("1e-4")) > 0 {
			t.Errorf("want %s to %s, got %v, and %v before, on\n%s", c.least, c.until, number.Float(ratio), number.Float(f.Before), written(f))
		}
		in := testkit.Must(testkit.Must(load.Read(t.Context(), "found.yaml", strings.NewReader(written(f)))).Instance(nil))
		if again := testkit.Must(Run(t.Context(), c.algorithm, in, Options{Benchmark: c.search.Benchmark, Arrival: c.search.Arrival})); again.Ratio.Upper.Cmp(ratio) != 0 {
			t.Errorf("the ratio is %v, but %v on the file", ratio, again.Ratio.Upper)
		}
	}
}

func TestASeedFixesTheSearchOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	search := func(cores int, seed uint64) (string, int) {
		runtime.GOMAXPROCS(cores)
		f := testkit.Must(Worst(t.Context(), example(t, "beat-the-prophet", nil), Search{Boxes: 3, Seed: seed, Budget: 4000}))
		return written(f) + f.Before.String(), f.Tried
	}
	one, tried := search(1, 1)
	if several, _ := search(5, 1); one != several || tried != 4000 {
		t.Errorf("after %d tries, one core finds\n%s\nand five\n%s", tried, one, several)
	}
	if other, _ := search(2, 2); other == one {
		t.Error("the seed changes nothing")
	}
}

func TestAFailureEndsTheSearch(t *testing.T) {
	_, err := Worst(t.Context(), source(t, "def step(s, box, later):\n  return 1 / expected_max(later), s"), Search{})
	testkit.WantError(t, err, "rule.star:2: division by zero", "an order that begins a,", "boxes: [{name: a, value: 1}]")
}

func TestAStoppedSearchStillAnswers(t *testing.T) {
	stop := make(chan struct{})
	close(stop)
	if f, err := Worst(t.Context(), example(t, "half-mean", nil), Search{Stop: stop}); err != nil || f.Tried != 1 {
		t.Errorf("got %v, %v", f, err)
	}
}
