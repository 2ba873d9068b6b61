package lp_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

// onGrid returns the value of a game file, whose lines are separated by semicolons.
func onGrid(t *testing.T, text string, n int64) *big.Rat {
	t.Helper()
	target := testkit.Must(lp.ReadGame("g.yaml", strings.NewReader(strings.ReplaceAll(text, "; ", "\n"))))
	return testkit.Must(prove.Game(t.Context(), testkit.Must(target.Game(instances.Args{"n": big.NewRat(n, 1)})), nil)).Bounds.Upper
}

// The second route writes the map of the ranges into the formulas by hand, on the range from 0 to 1.
func TestEachPlayerKeepsToARangeOfItsOwn(t *testing.T) {
	r := testkit.Random(1)
	for range 100 {
		a, b, c, d := r.IntN(3), 1+r.IntN(3), 1+r.IntN(3), 1+r.IntN(3)
		line := fmt.Sprintf("(%d + (V - %d)*%d/%d)", a, c, b, d) // the diagonal
		if k := r.IntN(4); k == 0 {
			line = "V"
		} else if k == 1 { // the other diagonal
			line = fmt.Sprintf("(%d - (V - %d)*%d/%d)", a+b, c, b, d)
		}
		payoff := []string{"P if P <= L else 1/2", "P + 1 if 0 > -L + P else V", "min(P, L) + 1/(P + 1)", "3 + abs(2*L - 2*P)", "max(L, P)/(1 + P^2)", "P + 1 if 3 > V and P < L else 1"}[r.IntN(6)]
		game := "reward: " + strings.ReplaceAll(payoff, "L", line) + "; opt: V + 1"
		names := [][2]string{{"p", "v"}, {"y", "x"}, {"x", "y"}}[r.IntN(3)]
		own := fmt.Sprintf("range: {V: [%d, %d], P: [%d, %d]}; %s", c, c+d, a, a+b, game)
		own = strings.NewReplacer("P", names[0], "V", names[1]).Replace(own)
		byHand := strings.NewReplacer("P", fmt.Sprintf("(%d + %d*x)", a, b), "V", fmt.Sprintf("(%d + %d*y)", c, d)).Replace("range: [0, 1]; " + game)
		if got, want := onGrid(t, own, 6), onGrid(t, byHand, 6); !testkit.Near(got, want, "1e-9") {
			t.Errorf("%s has the value %s, want %s", own, got.FloatString(9), want.FloatString(9))
		}
	}
}

// A grid this fine is refused unless the payoff splits.
func TestAJumpOnTheDiagonalIsFoundAmongIrrationalNumbers(t *testing.T) {
	got := onGrid(t, "let: {k: sqrt(2)}; range: {p: [1, 10], v: [k, 10*k]}; reward: p if k*p <= v else 0; opt: v/k", 6000)
	if want := onGrid(t, "range: [1, 10]; reward: x if x <= y else 0; opt: y", 6000); !testkit.Near(got, want, "1e-9") {
		t.Errorf("%s, want %s", got.FloatString(12), want.FloatString(12))
	}
}
