package solver_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
)

// awkwardGame returns up to four boxes with rare prizes, near ties, or values of very different sizes.
func awkwardGame(seed uint64) lp.Game {
	r := rand.New(rand.NewPCG(seed, 1))
	scaled := func(least, most int) *big.Rat {
		return number.Must(fmt.Sprintf("%de%d", 1+r.IntN(9), least+r.IntN(most-least+1)))
	}
	one := big.NewRat(1, 1)
	var boxes []instances.Box
	for i := range 3 + r.IntN(2) {
		name, near := fmt.Sprint("b", i), big.NewRat(10+r.Int64N(10), 10)
		switch kind := r.IntN(3); {
		case seed%3 == 0:
			a, b := 1+r.Int64N(10), 1+r.Int64N(10)
			boxes = append(boxes, instances.Finite(name, []*big.Rat{scaled(-13, 18), scaled(-13, 18), scaled(-13, 3)},
				[]*big.Rat{big.NewRat(a, a+b+1), big.NewRat(b, a+b+1), big.NewRat(1, a+b+1)}))
		case kind == 0:
			boxes = append(boxes, instances.Sure(name, near))
		case kind == 1 && seed%3 == 1:
			boxes = append(boxes, instances.Sure(name, near.Add(one, scaled(-12, -2))))
		default:
			p := scaled(-2-int(seed%13), -2)
			boxes = append(boxes, instances.Finite(name, []*big.Rat{big.NewRat(r.Int64N(2), 2), near.Quo(near, p)}, []*big.Rat{new(big.Rat).Sub(one, p), p}))
		}
	}
	return lp.Game{Label: fmt.Sprint("awkward instance ", seed), Instance: testkit.Must(instances.AllOrders(boxes...))}
}

func TestGonumOnAwkwardInstances(t *testing.T) {
	for seed := range uint64(30) {
		g := awkwardGame(seed)
		agree(t, g, solver.Gonum{}, optimum(t, g))
	}
}

func TestGonumWhereBasesTurnSingularOrCycle(t *testing.T) {
	for want, boxes := range map[string]string{
		"0.907025415844": "{value: 1.7}, {value: 1.3}, {values: {0: 0.9999, 9000: 0.0001}}, {values: {0: 0.999, 1200: 0.001}}",
		"1":              "{values: {0.08: 1/3, 3e6: 1/3, 6e18: 1/3}}, {values: {1e-13: 5/6, 8e-7: 1/12, 0.02: 1/12}}, {value: 8e-13}, {values: {9e-10: 10/11, 500: 1/11}}",
	} {
		f := testkit.Must(load.Read(t.Context(), "a.yaml", strings.NewReader("boxes: ["+boxes+"]")))
		agree(t, lp.Game{Label: boxes, Instance: testkit.Must(f.Instance(nil))}, solver.Gonum{}, number.Must(want))
	}
}

func TestGonumOnALongLadder(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI to run it")
	}
	g := testkit.Game("ladder-lp n=200")
	agree(t, g, solver.Gonum{}, bounds(t, g, nil).Upper)
}

func TestGonumGivesUpWithAWayOut(t *testing.T) {
	one := big.NewRat(1, 1)
	for cause, m := range map[string]*lp.Model{
		"infeasible": {Columns: []lp.Column{{}}, Rows: []lp.Row{{Terms: []lp.Term{{Coef: one}}, Sense: lp.AtMost, Bound: big.NewRat(-1, 1)}}},
		"unbounded":  {Maximize: true, Columns: []lp.Column{{Cost: one}}, Rows: []lp.Row{{Terms: []lp.Term{{Coef: one}}, Sense: lp.AtLeast, Bound: one}}},
	} {
		_, err := solver.Gonum{}.Optimize(t.Context(), m)
		testkit.WantError(t, err, cause, "--solver auto")
	}
}
