package prove_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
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
	if err == nil && way != "stated" {
		return verify.Check(ctx, c)
	}
	return r.Bounds, err
}

func holds(b verify.Bounds, value *big.Rat, slip, width string) bool {
	allowed := number.Must(slip)
	return (b.Lower == nil || new(big.Rat).Sub(b.Lower, value).Cmp(allowed) <= 0 && testkit.Near(b.Lower, value, width)) &&
		(b.Upper == nil || new(big.Rat).Sub(value, b.Upper).Cmp(allowed) <= 0 && testkit.Near(b.Upper, value, width))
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
		if !holds(b, ref.Value, "1e-27", "1e-27") || b.Upper == nil || (b.Lower == nil) != (ref.What == "ladder.yaml") {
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

// The second route is Clp on the full matrix, which Go code fills.
func TestRandomGamesAgreeWithClp(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for seed := range 150 {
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
	for seed := range 60 {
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

const (
	ski     = "range: [0, 1]; cost: x + 1 if x <= y else y; opt: y; "
	skiBoth = "algorithm: [{from: 0, to: 1, density: exp(x)}]; adversary: [{from: 0, to: 1, density: exp(-y)}, {at: 1, mass: 1/e}]"
	price   = "range: [1, 2]; reward: x if x <= y else 0; opt: y; "
	even    = "algorithm: [{from: 0, to: 1, density: 1}]; adversary: [{from: 0, to: 1, density: 1}]"
)

// Each case has what its stated strategies guarantee, worked out by hand.
func TestStatedGuarantees(t *testing.T) {
	for _, c := range []struct{ text, lower, upper string }{
		{ski + "algorithm: [{from: 0, to: 1, density: 1}]", "", "2"},
		{ski + "algorithm: [{at: 1, mass: 1}]; adversary: [{at: 1, mass: 5}]", "1", "2"},
		{"range: [0.1, 1.1]; cost: x + 0.9 if x <= y else y - 0.1; opt: y - 0.1; algorithm: [{from: 0.1, to: 1.1, density: 1e-40*exp(x)}]", "", "e/(e - 1)"},
		{"let: {c: sqrt(2)}; range: [-c, c]; cost: 2*c + (c - x) if x >= y else c - y; opt: c - y; algorithm: [{from: -c, to: c, density: exp(-x/(2*c))}]", "", "e/(e - 1)"},
		{price + "algorithm: [{at: 1, mass: 1}, {at: 1.5, mass: 1}]", "1/3", ""}, // just below the atom
		{price + "algorithm: [{at: 1, mass: 1}, {from: 1, to: 1.5, density: 1/x}, {from: 1.5, to: 2, density: 1/x}]", "1/(1 + ln(2))", ""},
		{price + "algorithm: [{at: 1, mass: 1 - 1e-20}, {from: 1, to: 2, density: 1/x}]", "(1 - 1e-20)/(1 - 1e-20 + ln(2))", ""},
		{"range: [0, 1]; reward: 1 - (x - y)^2; opt: 1; " + even, "2/3", "11/12"},
		{"range: [0, 1]; reward: abs(x - y); opt: 1; " + even, "1/4", "1/2"},
		{"range: [0, 1]; reward: 1 + x - y^2.5; opt: 1; adversary: [{from: 0, to: 1, density: 1}]", "", "12/7"},
		{"range: [0, 1]; reward: x if y < 0.3 else 1 - x; opt: 1; " + even, "1/2", "0.7"},
		{"range: [0, 1]; reward: 3 if y < 1/e else 1; opt: 3 if y < 1/e else 1; " + even, "1", "1"},
		{"range: [0, 1]; reward: 1/(1 + x + y); opt: 1; algorithm: [{at: 0, mass: 1}, {at: 1, mass: 1}]; adversary: [{at: 1, mass: 1}]", "5/12", "1/2"},
		{"range: [0, 1]; reward: x; opt: 1; algorithm: [{from: 0, to: 1, density: x^2 - x + 1/4}, {from: 1/e, to: 1, density: x - 1/e}]", "(1/24 + (1 - 1/e)^2*(2 + 1/e)/6)/(1/12 + (1 - 1/e)^2/2)", ""},
		{"range: [0, 1]; reward: x; opt: 1; also: [{name: a, reward: 1 - x, opt: 2}, {name: b, player: algorithm, reward: 1 + y, against: {a: 3}}]; " +
			"algorithm: [{at: b, mass: 1}, {at: 1, mass: 1}]; adversary: [{at: a, mass: 1}, {at: 0.5, mass: 1}]", "3/4", "3/2"},
		// Spikes of width 1e-9, in a payoff, in opt and in a density.
		{"range: [0, 1]; reward: 1 - max(0, 1 - abs(y - 0.3)/1e-9)/2 + (1 if abs(x - 0.7) < 1e-9 else 0); opt: 1; " + even, "1/2 + 2e-9", "2 - 1e-9/2"},
		{"range: [0, 1]; reward: 1; opt: 1 + exp(-((y - 0.123)/1e-9)^2); algorithm: [{at: 0, mass: 1}]", "1/2", ""},
		{"range: [0, 1]; reward: x; opt: 1; algorithm: [{from: 0, to: 1, density: '1 + 1e9*max(0, 1 - abs(x - 0.1)/1e-9)'}]", "0.3", ""},
	} {
		b, err := bounds(t.Context(), testkit.Must(gameOf(c.text, 10)), "stated", nil)
		for i, want := range []string{c.lower, c.upper} {
			got := []*big.Rat{b.Lower, b.Upper}[i]
			if want == "" && got == nil && err == nil {
				continue
			}
			lo, hi := paper.Constant(testkit.Must(paper.Game("tva-lp")), cmp.Or(want, "0")).Bounds()
			if got == nil || !testkit.Near(got, lo, "1e-26") || i == 0 && got.Cmp(hi) > 0 || i == 1 && got.Cmp(lo) < 0 {
				t.Errorf("%s: got %s, %v; want %s", c.text, show(b), err, want)
			}
		}
	}
}

func TestASpikeDoesNotSlipBetweenTheGridsPoints(t *testing.T) {
	for _, spike := range []string{"max(0, 1 - abs(y - 0.30103)/1e-9)", "(1 if abs(y - 0.30103) < 1e-9 else 0)", "exp(-((y - 0.30103)/1e-9)^2)", "1/(1 + ((y - 0.30103)*1e9)^2 + 0*x)"} {
		g := testkit.Must(gameOf("range: [0, 1]; opt: 1; reward: 1 - "+spike+"/2", 20))
		grid, whole := testkit.Must(bounds(t.Context(), g, "grid", nil)), testkit.Must(bounds(t.Context(), g, "continuous", nil))
		if !holds(grid, big.NewRat(1, 1), "1e-9", "1e-9") || !holds(verify.Bounds{Lower: whole.Lower}, big.NewRat(1, 2), "0", "1e-3") {
			t.Errorf("%s: the grid has %s, and the continuous game %s", spike, show(grid), show(whole))
		}
	}
}

func TestBadGamesAreExplained(t *testing.T) {
	for _, c := range []struct{ way, text, want string }{
		{"grid", "range: [0, 1]; opt: 1; reward: 2x", `g.yaml:3: reward: in "2x": "x", at character 2: an operator is missing`},
		{"grid", "range: [0, 1]; opt: x; reward: 1", `g.yaml:2: opt: in "x": this formula cannot depend on x`},
		{"grid", "range: [0, min(1, 2)]; opt: 1; reward: 1", `g.yaml:1: YAML ends the formula "min(1" at its comma, inside square or curly brackets; put it in quotes, as in "min(1, 2)"`},
		{"grid", ski + "algorithm: [{from: 0, to: 1, density: max(x, 1)}]", `g.yaml:4: YAML ends the formula "max(x"`},
		{"grid", "range: [1, 1]; opt: 1; reward: 1", "must rise"},
		{"grid", "range: [0, 1]; reward: 1", "opt is missing"},
		{"grid", "range: [0, 1]; opt: 1; reward: 1; cost: 1", "not both"},
		{"grid", "range: [0, 1]; opt: 1; rewrd: 1", `did you mean "reward"`},
		{"grid", "params: {n: 1}; range: [0, 1]; opt: 1; reward: 1", "n is the steps"},
		{"grid", "let: {a: b, b: 1}; range: [0, 1]; opt: 1; reward: 1", `let a: in "b": unknown name`},
		{"grid", "let: {e: 3}; range: [0, 1]; opt: 1; reward: 1", "is taken"},
		{"grid", "let:;   r: root(t^2 - 2, t, -2, 2); range: [0, 1]; opt: 1; reward: 1", "g.yaml:2: let r: in \"root(t^2 - 2, t, -2, 2)\": its root is not unique"},
		{"grid", "range: [0, 1]; opt: y - 0.5; reward: 1", "opt is negative at y = 0"},
		{"grid", "range: [0, 1]; opt: abs(y - 0.123) - 1e-9; reward: 1", "opt is negative at y = "},
		{"grid", "range: [0, 1]; opt: 0; reward: 1", "opt is 0 on the whole grid"},
		{"grid", "range: [0, 1]; opt: y; cost: 1", "no ratio is finite"},
		{"grid", "range: [0, 1]; opt: 1; reward: 1 + 1/(x - 0.33)", `"1/(x - 0.33)", at character 5: division by zero at x = 0.33`},
		{"grid", "range: [0, 1]; opt: 1; reward: 1/(y - 1/e)", "division by zero at y = ~0.367879"},
		{"grid", "range: [0, 1]; opt: 1; reward: ln(x + y - 0.5)", "the logarithm of zero or of a negative number at x = "},
		{"grid", "range: [0, 1]; opt: 1; reward: exp(1000*x)", "too large"},
		{"grid", ski + "also: [{name: a, cost: x, opt: 1}, {name: b, player: algorithm, cost: y}]", `against must give the payoff against the adversary's choice "a"`},
		{"grid", ski + "also: [{name: a, cost: y, opt: 1}]", "cannot depend on y"},
		{"continuous", "range: [0, 2]; cost: x + 1 if x < y else y; opt: min(y, 1)", "no bound is reached for the algorithm's strategy against replies near y = 0"},
		{"stated", ski + "algorithm: [{at: 0, mass: 1e-30}, {from: 0, to: 1, density: exp(x)}]", "no bound is reached for the algorithm's strategy against y = 0"},
		{"stated", ski + "algorithm: [{from: 0, to: 1, density: x - 0.5}]", `g.yaml:4: density: in "x - 0.5": the density is negative at x = `},
		{"stated", ski + "algorithm: [{from: 0, to: 1, density: -x*(1 - x)}, {at: 1, mass: 1}]", "the density is negative"},
		{"stated", ski + "algorithm: [{from: 0, to: 1, density: abs(x - 0.3) - 1e-9}]", "the density is negative at x = ~0."},
		{"stated", ski + "algorithm: [{from: 0, to: 1, density: 1/x}]", "division by zero at x = "},
		{"stated", ski + "algorithm: [{from: 0, to: 1, density: 1/(x - 0.3)^2}]", "division by zero at x = "},
		{"stated", ski + "algorithm: [{from: 0, to: 1, density: y}]", "cannot depend on y"},
		{"stated", ski + "algorithm: [{from: 0, to: 2, density: 1}]", "outside the range"},
		{"stated", ski + "algorithm: [{from: 1, to: 0.5, density: 1}]", "must rise"},
		{"stated", ski + "algorithm: [{from: 0, to: ln(e), density: 1}]", "write them alike"},
		{"stated", ski + "algorithm: [{at: 1, mass: -1}]", "the mass is negative"},
		{"stated", ski + "algorithm: [{at: 1}]", "mass is missing"},
		{"stated", ski + "adversary: [{at: 0, mass: 1}]", "no weight is positive, or only where opt is 0"},
		{"stated", "range: [0, 1]; reward: 1/(1 + x + y); opt: 1; " + even, "splits into at most"},
	} {
		g, err := gameOf(c.text, 10)
		if err == nil {
			_, err = bounds(t.Context(), g, c.way, nil)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) || fault.IsInput(err) == errors.Is(err, game.ErrNoBound) {
			t.Errorf("%s: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestAGamesCertificateCannotClaimMore(t *testing.T) {
	g := testkit.Must(gameOf(ski+skiBoth, 50))
	for _, program := range []*lp.Program{g.Program, g.Program.Continuous(), testkit.Must(g.Program.Stated(12))} {
		g.Program = program
		c := *testkit.Must(prove.Game(t.Context(), g, nil)).Certificate
		var file bytes.Buffer
		if err := c.Write(&file); err != nil {
			t.Fatal(err)
		}
		step := number.Must("2e-12")
		for _, edit := range [][2]string{
			{number.Text(c.Claimed.Upper), number.Text(new(big.Rat).Sub(c.Claimed.Upper, step))}, {number.Text(c.Claimed.Lower), number.Text(new(big.Rat).Add(c.Claimed.Lower, step))},
			{"x + 1 if", "x + 1.000001 if"}, {`"version": 2`, `"version": 1`}, {`"opt":`, `"reward":"1","opt":`}, {`"replies": "`, `"replies": "all `}, {`"range":["0",`, `"range":[`},
		} {
			changed, err := verify.Read(strings.NewReader(strings.Replace(file.String(), edit[0], edit[1], 1)))
			if err == nil {
				_, err = verify.Check(t.Context(), changed)
			}
			if err == nil {
				t.Errorf("accepted with %s in place of %s", edit[1], edit[0])
			}
		}
	}
}
