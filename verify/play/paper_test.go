package play

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/testdata/testkit"
)

func TestThePapersTargetsKeepTheirGuarantees(t *testing.T) {
	r := testkit.Random(5)
	for trial := range 60 {
		in := testkit.Instance(r, 4)
		for floor, player := range map[string]Paper{
			"0.732": {Class: instances.TVD}, "0.656": {Class: instances.TVA}, "0.618": {Class: instances.TVA, Golden: true},
		} {
			outcomes := testkit.Must(Run(t.Context(), player, in, Options{})).Outcomes
			if !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Worst }) {
				t.Fatalf("trial %d: no worst order", trial)
			}
			for _, o := range outcomes {
				if o.Ratio.Lower.Cmp(number.Must(floor)) < 0 || !testkit.Near(o.Ratio.Lower, o.Ratio.Upper, "1e-20") {
					t.Fatalf("trial %d: %+v has the ratio %v", trial, player, o.Ratio)
				}
			}
		}
	}
}

// A second route: play at many targets, weighted by the density of Theorem 4.1.
func TestRandomTargetAgreesWithQuadrature(t *testing.T) {
	const c, gamma, points = 0.5549337696015236, 0.7321373214194675, 2000
	in := testkit.Game("ladder n=3 delta=1/10").Instance
	r := testkit.Must(Run(t.Context(), Paper{Class: instances.TVD}, in, Options{}))
	for _, o := range r.Outcomes {
		sum := 0.0
		for i := range points {
			x := c + (1-c)*(float64(i)+0.5)/points
			density := map[bool]float64{true: gamma / (2*x - 1), false: 2 * gamma / x}[x <= 2.0/3]
			play := testkit.Must(online.Run(instances.TVD, testkit.Must(in.Boxes(o.Order)), new(big.Rat).SetFloat64(x*number.Float(r.Prophet))))
			sum += number.Float(play.Reward) * density * (1 - c) / points
		}
		if math.Abs(sum-number.Float(o.Reward.Lower)) > 2e-3 {
			t.Errorf("order %v: %v, but %v by quadrature", o.Order, number.Float(o.Reward.Lower), sum)
		}
	}
}

func TestGoldenTargetDecidesANearTie(t *testing.T) {
	// The prophet is 1, and the sure value is within 1e-40 of 1/phi = 0.6180339887498948482045868343656381177203091...
	for value, taken := range map[string]bool{"0.6180339887498948482045868343656381177203": false, "0.6180339887498948482045868343656381177204": true} {
		v := number.Must(value)
		prize := new(big.Rat).Sub(big.NewRat(10, 1), new(big.Rat).Mul(v, big.NewRat(9, 1)))
		in := testkit.Must(instances.Merges([]instances.Box{
			instances.Sure("a", v), instances.Finite("b", []*big.Rat{new(big.Rat), prize}, testkit.Rats("9/10 1/10")),
		}))
		golden := Paper{Class: instances.TVA, Golden: true}
		for _, a := range []Algorithm{golden, stepwise{golden}} {
			if o := testkit.Must(Run(t.Context(), a, in, Options{})).Outcomes[0]; (o.Reward.Upper.Cmp(v) == 0) != taken {
				t.Errorf("%T with %s: %v", a, value, o)
			}
		}
	}
}

// stepwise hides that an algorithm is the paper's, so that it is played by Start and Step.
type stepwise struct{ Algorithm }

func TestStepsAgreeWithTheDefinitions(t *testing.T) {
	r := testkit.Random(6)
	for trial := range 40 {
		in, target := testkit.Instance(r, 4), big.NewRat(r.Int64N(60), 12) // often on a breakpoint
		class := []instances.Class{instances.STA, instances.TVA, instances.TVD, instances.TVD}[trial%4]
		for _, p := range []Paper{{Class: class, Target: target}, {Class: class, Golden: true}, {Class: class}} {
			if class == instances.STA && p.Random() {
				continue
			}
			want, got := testkit.Must(Run(t.Context(), p, in, Options{})), testkit.Must(Run(t.Context(), stepwise{p}, in, Options{}))
			slack := new(big.Rat).Mul(p.slack(in), want.Prophet)
			for j, o := range want.Outcomes {
				reward := got.Outcomes[j].Reward.Upper
				if new(big.Rat).Add(reward, slack).Cmp(o.Reward.Lower) < 0 || new(big.Rat).Sub(reward, slack).Cmp(o.Reward.Upper) > 0 {
					t.Fatalf("trial %d: %+v earns %v, but %v by steps", trial, p, o.Reward, reward)
				}
			}
		}
	}
}

func TestExampleScriptsAreThePapersAlgorithms(t *testing.T) {
	r := testkit.Random(7)
	for _, class := range []instances.Class{instances.TVA, instances.TVD} {
		for trial := range 100 {
			in := testkit.Instance(r, 4)
			prophet, target := testkit.Must(online.Prophet(slices.Concat(in.Lanes()...))), big.NewRat(r.Int64N(60), 12)
			script := example(t, string(class), instances.Args{"share": new(big.Rat).Quo(target, prophet)})
			got := testkit.Must(Run(t.Context(), script, in, Options{}))
			for j, o := range testkit.Must(Run(t.Context(), Paper{Class: class, Target: target}, in, Options{})).Outcomes {
				if reward := got.Outcomes[j].Reward.Upper; reward.Cmp(o.Reward.Upper) != 0 || got.Outcomes[j].Optimum.Cmp(o.Optimum) != 0 {
					t.Fatalf("trial %d: %s earns %v, and its script %v", trial, class, o.Reward.Upper, reward)
				}
			}
		}
	}
}
