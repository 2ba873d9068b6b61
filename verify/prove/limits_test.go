package prove_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

// A release has proved games with this many overlapping parts, and this many atoms against a payoff that does not split.
func TestManyPartsStayWithinTheLimits(t *testing.T) {
	const n = 310
	nested, atoms := "range: [0, 1]\nreward: x\nopt: 1\nalgorithm:\n", "range: [0, 1]\nreward: x + max(x*y, 0)\nopt: 1\nalgorithm:\n"
	mass, moment := new(big.Rat), new(big.Rat)
	for i := range int64(n) {
		nested += fmt.Sprintf("  - {from: %d/%d, to: 1, density: 1}\n", i, n)
		atoms += fmt.Sprintf("  - {at: %d/%d, mass: 1}\n", i, n)
		mass.Add(mass, big.NewRat(n-i, n))
		moment.Add(moment, big.NewRat(n*n-i*i, 2*n*n))
	}
	for text, want := range map[string]*big.Rat{nested: moment.Quo(moment, mass), atoms: big.NewRat(n-1, 2*n)} {
		source := testkit.Must(prove.Read(t.Context(), "many.yaml", strings.NewReader(text)))
		g := testkit.Must(source.Target.Game(nil))
		g.Program = testkit.Must(g.Program.Stated(12))
		if got := testkit.Must(prove.Game(t.Context(), g, nil)).Bounds.Lower; !testkit.Near(got, want, "1e-12") {
			t.Errorf("%s, want %s", got.FloatString(14), want.FloatString(14))
		}
	}
}
