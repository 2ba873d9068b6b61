package prove_test

import (
	"bytes"
	"cmp"
	"errors"
	"math/big"
	"strings"
	"testing"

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

func TestAwkwardGames(t *testing.T) {
	for text, want := range map[string]string{
		"range: [0, 1]; opt: 1; reward: 1": "1", "range: [0, 1]; opt: 1; reward: abs(x - y)": "1/2", "range: [0, 1]; opt: y; reward: min(x, y)*(1 - x)": "1/4",
		"range: [1000, 1001]; opt: 1; reward: (x - y)^2 + abs(x - y)": "3/4", "range: [0, 1]; opt: 1e-30; cost: 1e-30*(x - y)^2": "1/4", "range: [-1, 1]; opt: 1; reward: x - y": "0",
	} {
		grid := testkit.Must(bounds(t.Context(), testkit.Must(gameOf(text, 2000)), "grid", nil))
		exact, err := bounds(t.Context(), testkit.Must(gameOf(text, 60)), "grid", solver.Embedded{Exact: true})
		if !holds(grid, number.Must(want), "0", "1e-8") || err != nil || !holds(exact, number.Must(want), "0", "0") {
			t.Errorf("%s: %s, and exactly %s, %v", text, show(grid), show(exact), err)
		}
	}
	// On the grid, buying at once costs nothing in the shortest season. Just beside that, it has no finite ratio.
	b, err := bounds(t.Context(), testkit.Must(gameOf("range: [0, 2]; cost: x + 1 if x < y else y; opt: min(y, 1)", 1000)), "continuous", nil)
	if err != nil || !holds(b, number.Must("1.5819767"), "0", "1e-2") {
		t.Errorf("got %s, %v", show(b), err)
	}
}

func TestASpikeDoesNotSlipBetweenTheGridsPoints(t *testing.T) {
	for _, spike := range []string{"max(0, 1 - abs(y - 0.30103)/1e-9)", "(1 if abs(y - 0.30103) < 1e-9 else 0)", "exp(-((y - 0.30103)/1e-9)^2)", "1/(1 + ((y - 0.30103)*1e9)^2 + 0*x)"} {
		g := testkit.Must(gameOf("range: [0, 1]; opt: 1; reward: 1 - "+spike+"/2", 20))
		grid, whole := testkit.Must(bounds(t.Context(), g, "grid", nil)), testkit.Must(bounds(t.Context(), g, "continuous", nil))
		if !holds(grid, big.NewRat(1, 1), "1e-9", "1e-9") || !atMost(whole.Lower, big.NewRat(1, 2), "0", "1e-3") {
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
		{"grid", "let: {a: b}; range: [0, 1]; opt: 1; reward: 1", `let a: in "b": unknown name`},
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
		{"continuous", "range: [0, 1]; cost: sqrt(y); opt: y", "no bound is reached for the algorithm's strategy against replies near y = 0"},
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
			if !strings.Contains(file.String(), edit[0]) {
				t.Fatalf("the certificate has no %s", edit[0])
			}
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

func TestAJumpOffTheDiagonal(t *testing.T) {
	const slope = "range: [1, 10]; reward: x if x <= y/2 + 1/2 else 0; opt: y"
	// An earlier release gave [0.132150064164, 0.370777029195] at n = 6, where it looked at each jump more closely.
	g := testkit.Must(gameOf(slope, 6))
	g.Program = g.Program.Continuous()
	c := testkit.Must(prove.Game(t.Context(), g, nil)).Certificate
	c.Claimed = verify.Bounds{Lower: number.Must("0.132150064164"), Upper: number.Must("0.370777029195")}
	if _, err := verify.Check(t.Context(), c); err != nil {
		t.Error(err)
	}
	c.Claimed.Upper = number.Must("0.37")
	_, err := verify.Check(t.Context(), c)
	testkit.WantError(t, err, "it claims 0.37")
	if b, err := bounds(t.Context(), testkit.Must(gameOf(slope, 200)), "continuous", nil); err != nil || !holds(b, number.Must("0.225"), "0", "0.01") {
		t.Errorf("got %s, %v", show(b), err)
	}
}

func TestAStatementSaysWhatItTookARootToBe(t *testing.T) {
	for reward, spoken := range map[string]bool{"sqrt(e - exp(1) - 1e-200) + x": true, "sqrt(1 - x^2)": false} {
		g := testkit.Must(gameOf("range: [0, 1]; opt: 1; reward: "+reward, 4))
		if got := verify.Statement(g, testkit.Must(bounds(t.Context(), g, "grid", nil))); strings.Contains(got, "its absolute value is taken") != spoken {
			t.Errorf("%s: %s", reward, got)
		}
	}
}
