package evaluate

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
		for floor, player := range map[string]Player{
			"0.732": {Algorithm: instances.TVD}, "0.656": {Algorithm: instances.TVA}, "0.618": {Algorithm: instances.TVA, Golden: true},
		} {
			outcomes, _, err := Run(t.Context(), in, slices.Collect(in.Orders()), player)
			if err != nil || !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Worst }) {
				t.Fatalf("trial %d: no worst order: %v", trial, err)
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
	outcomes, prophet, err := Run(t.Context(), in, slices.Collect(in.Orders()), Player{Algorithm: instances.TVD})
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range outcomes {
		sum := 0.0
		for i := range points {
			x := c + (1-c)*(float64(i)+0.5)/points
			density := map[bool]float64{true: gamma / (2*x - 1), false: 2 * gamma / x}[x <= 2.0/3]
			play := testkit.Must(online.Run(instances.TVD, testkit.Must(in.Boxes(o.Order)), new(big.Rat).SetFloat64(x*number.Float(prophet))))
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
		outcomes, _, err := Run(t.Context(), in, [][]int{{0, 0}}, Player{Algorithm: instances.TVA, Golden: true})
		if err != nil || (outcomes[0].Reward.Upper.Cmp(v) == 0) != taken {
			t.Errorf("with %s: %v, %v", value, outcomes, err)
		}
	}
}
