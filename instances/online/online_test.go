package online_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/testdata/testkit"
)

var worked = []instances.Box{
	instances.Finite("a", testkit.Rats("0 6"), testkit.Rats("1/2 1/2")),
	instances.Sure("b", big.NewRat(3, 1)),
	instances.Sure("c", big.NewRat(2, 1)),
	instances.Finite("d", testkit.Rats("0 8"), testkit.Rats("3/4 1/4")),
}

func TestWorkedExample(t *testing.T) {
	got := []string{testkit.Must(online.Optimum(worked)).Reward.RatString(), testkit.Must(online.Prophet(worked)).RatString()}
	for _, target := range testkit.Rats("5 3") {
		for _, algorithm := range []instances.Class{instances.STA, instances.TVA, instances.TVD} {
			got = append(got, testkit.Must(online.Run(algorithm, worked, target)).Reward.RatString())
		}
	}
	if want := []string{"9/2", "43/8", "4", "4", "9/2", "9/2", "3", "3"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFreeBoxes(t *testing.T) {
	order := []instances.Box{instances.Free("prize", big.NewRat(1, 1)), worked[1]}
	_, err := online.Run(instances.TVA, order, big.NewRat(1, 1))
	testkit.WantError(t, err, "set delta")
	if opt, prophet := testkit.Must(online.Optimum(order)).Reward, testkit.Must(online.Prophet(order)); opt.RatString() != "4" || prophet.RatString() != "4" {
		t.Errorf("the limits are %v and %v, want 4", opt, prophet)
	}
}

func TestThresholdTieGoesToTheSmallest(t *testing.T) {
	// The thresholds 1 and 4/3 both score 1.
	order := []instances.Box{instances.Sure("a", big.NewRat(1, 1)), instances.Finite("b", testkit.Rats("0 4/3"), testkit.Rats("1/4 3/4"))}
	if step := testkit.Must(online.Run(instances.TVD, order, big.NewRat(9, 1))).Steps[0]; !step.Switched || step.Threshold.RatString() != "1" {
		t.Errorf("got %+v", step)
	}
}

// plain is the paper's definitions once more, in floating point and by brute force.
type plain [][][2]float64 // boxes of values and probabilities

func (p plain) expect(f func(maximum float64) float64, highest float64) (sum float64) {
	if len(p) == 0 {
		return f(highest)
	}
	for _, o := range p[0] {
		sum += o[1] * p[1:].expect(f, max(highest, o[0]))
	}
	return sum
}

func (p plain) thresholds(algorithm instances.Class, g float64) (thresholds []float64) {
	for t := range p {
		if algorithm != instances.STA {
			lo, hi := -1e-12, g
			for range 60 {
				if x := (lo + hi) / 2; p[t:t+1].expect(func(v float64) float64 { return max(v, x) }, 0) >= g-1e-13 {
					hi = x
				} else {
					lo = x
				}
			}
			g = hi
		}
		if algorithm == instances.TVD && g > p[t+1:].expect(func(m float64) float64 { return m }, 0) {
			return append(thresholds, slices.Repeat([]float64{p[t:].tau()}, len(p)-t)...)
		}
		thresholds = append(thresholds, g)
	}
	return thresholds
}

func (p plain) tau() (best float64) {
	bestScore := -1.0
	for tau := 0.0; tau < 20; tau += 1.0 / 12 { // every value is a multiple of 1/12
		reached := p.expect(func(m float64) float64 { return map[bool]float64{true: 1}[m >= tau-1e-9] }, 0)
		score := reached*tau + (1-reached)*p.expect(func(m float64) float64 { return max(0, m-tau) }, 0)
		if score > bestScore+1e-9 {
			best, bestScore = tau-1e-9, score
		}
	}
	return best
}

func (p plain) draw(r *rand.Rand, thresholds []float64) float64 {
	for t, box := range p {
		u, i := r.Float64(), 0
		for ; i < len(box)-1 && u >= box[i][1]; i++ {
			u -= box[i][1]
		}
		if box[i][0] >= thresholds[t] {
			return box[i][0]
		}
	}
	return 0
}

func TestMonteCarloAgrees(t *testing.T) {
	const draws = 20_000
	r, switched := testkit.Random(3), 0
	for trial := range 120 {
		boxes := sample.Boxes(r, 4)
		p := make(plain, len(boxes))
		for i, b := range boxes {
			for _, o := range b.Outcomes() {
				p[i] = append(p[i], [2]float64{number.Float(o.Value), number.Float(o.Prob)})
			}
		}
		algorithm := []instances.Class{instances.STA, instances.TVA, instances.TVD}[trial%3]
		target := big.NewRat(1+r.Int64N(4*10007), 10007) // off every breakpoint
		play := testkit.Must(online.Run(algorithm, boxes, target))
		if play.Steps[len(boxes)-1].Switched {
			switched++
		}
		thresholds := p.thresholds(algorithm, number.Float(target))
		var sum, squares float64
		for range draws {
			v := p.draw(r, thresholds)
			sum, squares = sum+v, squares+v*v
		}
		mean := sum / draws
		if allowed := 5*math.Sqrt(max(0, squares/draws-mean*mean)/draws) + 1e-9; math.Abs(mean-number.Float(play.Reward)) > allowed {
			t.Errorf("trial %d: %s at %v earns %v, but %v when played", trial, algorithm, target, play.Reward, mean)
		}
	}
	if switched < 5 {
		t.Errorf("TVD switched in only %d trials", switched)
	}
}

func Example() {
	order := []instances.Box{instances.Sure("sure", big.NewRat(3, 1)), worked[3]}
	for _, algorithm := range []instances.Class{instances.TVA, instances.TVD} {
		play, err := online.Run(algorithm, order, big.NewRat(4, 1))
		if err != nil {
			panic(err)
		}
		fmt.Println(algorithm, play.Reward.RatString())
	}
	// Output:
	// tva 2
	// tvd 3
}
