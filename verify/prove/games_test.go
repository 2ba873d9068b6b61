package prove_test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

func gameOf(text string, n int) (lp.Game, error) {
	target, err := lp.ReadGame("g.yaml", strings.NewReader(strings.ReplaceAll(text, "; ", "\n")))
	if err != nil {
		return lp.Game{}, err
	}
	return target.Game(instances.Args{"n": big.NewRat(int64(n), 1)})
}

// bounds proves a game in one of the three ways, and checks its certificate again from its bytes.
func bounds(ctx context.Context, g lp.Game, way string, s solver.Solver) (b verify.Bounds, err error) {
	switch way {
	case "continuous":
		g.Program = g.Program.Continuous()
	case "stated":
		g.Program = testkit.Must(g.Program.Stated(25))
	}
	r, err := prove.Game(ctx, g, s)
	if err != nil {
		return b, err
	}
	var file bytes.Buffer
	if err := r.Certificate.Write(&file); err != nil {
		return b, err
	}
	c, err := verify.Read(&file)
	if err != nil {
		return b, err
	}
	return verify.Check(ctx, c)
}

// holds reports whether both bounds are there, each within a width of the value, and past it by at most a slip.
func holds(b verify.Bounds, value *big.Rat, slip, width string) bool {
	return atMost(b.Lower, value, slip, width) && atMost(value, b.Upper, slip, width)
}

func atMost(a, b *big.Rat, slip, width string) bool {
	return a != nil && b != nil && new(big.Rat).Sub(a, b).Cmp(number.Must(slip)) <= 0 && testkit.Near(a, b, width)
}

func show(b verify.Bounds) string {
	text := func(r *big.Rat) string { return cmp.Or(r, big.NewRat(-999, 1)).FloatString(30) }
	return text(b.Lower) + " to " + text(b.Upper)
}

func TestTheExamplesInAllThreeWays(t *testing.T) {
	seen := 0
	for _, ref := range testkit.References() {
		if ref.Parameters != "continuous" {
			continue
		}
		seen++
		for _, n := range []int{7, 200, 5000} {
			b := testkit.Must(bounds(t.Context(), testkit.Game(fmt.Sprint(ref.What, " n=", n)), "continuous", nil))
			if !holds(b, ref.Value, "0", fmt.Sprint("5/", n)) {
				t.Errorf("%s, continuous at n=%d: %s", ref.What, n, show(b))
			}
		}
		b := testkit.Must(bounds(t.Context(), testkit.Game(ref.What), "stated", nil))
		if ref.What == "ladder.yaml" && b.Lower == nil { // it states only the adversary's strategy
			b.Lower = ref.Value
		}
		if !holds(b, ref.Value, "1e-27", "1e-27") {
			t.Errorf("%s, stated: %s", ref.What, show(b))
		}
	}
	if seen != 5 {
		t.Errorf("%d examples", seen)
	}
}

func TestThePapersFilesAreItsPrograms(t *testing.T) {
	for _, name := range []string{"ladder-lp", "free-reward-lp", "tva-lp", "tvd-lp"} {
		program, file := testkit.Game(name+" n=300"), testkit.Must(gameOf(strings.ReplaceAll(string(paper.File(name)), "; ", ";"), 300))
		a, b := (*game.Program)(program.Program).Game().Spec, (*game.Program)(file.Program).Game().Spec
		if a.Constants, b.Constants = nil, nil; a.String() != b.String() {
			t.Errorf("the program is %s\nand the file %s", a, b)
		}
		// Each has its own solver, and the file has the irrational constants.
		want := testkit.Must(bounds(t.Context(), program, "grid", nil))
		if got := testkit.Must(bounds(t.Context(), file, "grid", nil)); !holds(got, want.Upper, "1e-8", "1e-8") {
			t.Errorf("%s: %s and %s", name, show(got), show(want))
		}
		limit, _ := paper.Constant(testkit.Must(paper.Game(name)), "gamma").Bounds()
		if got := testkit.Must(bounds(t.Context(), program, "continuous", nil)); !holds(got, limit, "0", "1e-2") {
			t.Errorf("%s, continuous: %s", name, show(got))
		}
	}
}

// randomGame draws a game on [1, 2], as a file and as Go. Kinks and jumps give its strategies holes and atoms.
func randomGame(r *rand.Rand, rational bool) (text string, payoff func(x, y float64) float64, opt func(y float64) float64, cost bool) {
	type part struct {
		text string
		f    func(x, y float64) float64
	}
	parts := []part{
		{"1", func(_, _ float64) float64 { return 1 }}, {"x", func(x, _ float64) float64 { return x }}, {"y", func(_, y float64) float64 { return y }},
		{"x/y", func(x, y float64) float64 { return x / y }}, {"(x - y)^2", func(x, y float64) float64 { return (x - y) * (x - y) }},
		{"abs(x - 1.5)", func(x, _ float64) float64 { return math.Abs(x - 1.5) }}, {"(-y*abs(y - 1.3))", func(_, y float64) float64 { return -y * math.Abs(y-1.3) }},
		{"(x if y < 1.4001 else 0)", func(x, y float64) float64 { return map[bool]float64{true: x}[y < 1.4001] }},
		{"1/(x + y)", func(x, y float64) float64 { return 1 / (x + y) }},
		{"exp(x - y)", func(x, y float64) float64 { return math.Exp(x - y) }}, {"sqrt(x)*ln(y)", func(x, y float64) float64 { return math.Sqrt(x) * math.Log(y) }},
	}
	if rational {
		parts = parts[:len(parts)-2]
	}
	side := func() part {
		a, b, c, d := parts[r.IntN(len(parts))], parts[r.IntN(len(parts))], float64(1+r.IntN(8))/4, float64(r.IntN(8))/4
		return part{fmt.Sprintf("%v*%s + %v*%s", c, a.text, d, b.text), func(x, y float64) float64 { return c*a.f(x, y) + d*b.f(x, y) }}
	}
	below, above, strict, slope, cost := side(), side(), r.IntN(2) == 0, float64(r.IntN(3)), r.IntN(2) == 0
	text = fmt.Sprintf("range: [1, 2]; opt: 1 + %v*y; %s: %s if x %s y else %s", slope,
		map[bool]string{true: "cost", false: "reward"}[cost], below.text, map[bool]string{true: "<", false: "<="}[strict], above.text)
	return text, func(x, y float64) float64 {
		if x < y || x == y && !strict {
			return below.f(x, y)
		}
		return above.f(x, y)
	}, func(y float64) float64 { return 1 + slope*y }, cost
}

// seeds returns how many random cases to try: more in CI.
func seeds(usual, inCI int) int {
	if os.Getenv("CI") != "" {
		return inCI
	}
	return usual
}

// The second route is Clp on the full matrix, which Go code fills.
func TestRandomGamesAgreeWithClp(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for seed := range seeds(30, 150) {
		r := testkit.Random(seed)
		text, payoff, opt, cost := randomGame(r, seed%2 == 0)
		n := 1 + r.IntN(40)
		m := &lp.Model{Maximize: !cost, Columns: []lp.Column{{Cost: big.NewRat(1, 1), Free: true}}, Rows: []lp.Row{{Sense: lp.Equal, Bound: big.NewRat(1, 1)}}}
		for j := range n + 1 {
			y := 1 + float64(j)/float64(n)
			row := lp.Row{Sense: map[bool]lp.Sense{true: lp.AtMost, false: lp.AtLeast}[cost], Terms: []lp.Term{{Coef: new(big.Rat).SetFloat64(-opt(y))}}}
			for i := range n + 1 {
				row.Terms = append(row.Terms, lp.Term{Column: 1 + i, Coef: new(big.Rat).SetFloat64(payoff(1+float64(i)/float64(n), y))})
			}
			m.Columns, m.Rows = append(m.Columns, lp.Column{}), append(m.Rows, row)
			m.Rows[0].Terms = append(m.Rows[0].Terms, lp.Term{Column: 1 + j, Coef: big.NewRat(1, 1)})
		}
		want := new(big.Rat).SetFloat64(testkit.Must(solver.Clp{}.Optimize(t.Context(), m))[0])
		solvers := []solver.Solver{solver.Embedded{}, solver.Clp{}}
		if seed%2 == 0 {
			solvers = append(solvers, solver.Embedded{Exact: true})
		}
		if seed%10 == 0 {
			solvers = append(solvers, solver.Gonum{})
		}
		for i, s := range solvers {
			b, err := bounds(t.Context(), testkit.Must(gameOf(text, n)), "grid", s)
			if err != nil || !holds(b, want, "1e-6", "1e-6") || s == (solver.Embedded{Exact: true}) && b.Value() == nil {
				t.Errorf("seed %d, solver %d, n=%d, %s: %s, %v; want %s", seed, i, n, text, show(b), err, want.FloatString(12))
			}
		}
	}
}

// Whatever a grid's strategies are said to guarantee, they do against sampled replies, also next to their points.
func TestContinuousBoundsHoldBetweenThePoints(t *testing.T) {
	for seed := range seeds(20, 60) {
		r := testkit.Random(1000 + seed)
		text, payoff, opt, cost := randomGame(r, false)
		n := 1 << r.IntN(6)
		g := testkit.Must(gameOf(text, n))
		g.Program = g.Program.Continuous()
		result := testkit.Must(prove.Game(t.Context(), g, nil))
		p, w := result.Certificate.Proposal.Strategy.Float, result.Certificate.Proposal.Weights.Float
		var ours, theirs []float64
		for k := range 3 * (40*n + 1) {
			at := min(2, max(1, 1+float64(k/3)/float64(40*n)+float64(k%3-1)*1e-11))
			var gain, total, reply, norm float64
			for i := range n + 1 {
				point := 1 + float64(i)/float64(n)
				gain, total, reply, norm = gain+p[i]*payoff(point, at), total+p[i], reply+w[i]*payoff(at, point), norm+w[i]*opt(point)
			}
			ours, theirs = append(ours, gain/total/opt(at)), append(theirs, reply/norm)
		}
		if cost {
			ours, theirs = theirs, ours
		}
		below, above := slices.Min(ours)-number.Float(result.Bounds.Lower), number.Float(result.Bounds.Upper)-slices.Max(theirs)
		if min(below, above) < -1e-12 || max(below, above) > 0.2/float64(n) {
			t.Errorf("seed %d, n=%d, %s: the bounds are %g and %g outside the samples", seed, n, text, below, above)
		}
	}
}
