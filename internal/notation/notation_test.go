package notation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
)

var xy = []string{"x", "y"}

func read(t *testing.T, text string, names ...string) *Expr {
	t.Helper()
	e, _, err := Parse(formula.Source{Text: text}, append(names, xy...))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// randomNumber draws a formula as a person might write it, with its value at x = 2, y = 3 by Go's own operators.
func randomNumber(r *rand.Rand, depth int) (string, float64) {
	if depth == 0 {
		k := r.IntN(5)
		return []string{"x", "y", "1", "2", "0.5"}[k], []float64{2, 3, 1, 2, 0.5}[k]
	}
	a, u := randomNumber(r, r.IntN(depth))
	b, v := randomNumber(r, r.IntN(depth))
	switch r.IntN(8) {
	case 0:
		return "(" + a + " + " + b + ")", u + v
	case 1:
		return "(" + a + " - " + b + ")", u - v
	case 2:
		return "(" + a + "*" + b + ")", u * v
	case 3:
		return "(" + a + "/(-4))", u / -4
	case 4:
		return "(-" + a + "**2)", -u * u
	case 5:
		return "MAX(" + a + ", " + b + ")", max(u, v)
	}
	condition, holds := randomCondition(r, depth-1)
	if !holds {
		u = v
	}
	return "(" + a + " If " + condition + " otherwise " + b + ")", u
}

func randomCondition(r *rand.Rand, depth int) (string, bool) {
	if depth == 0 || r.IntN(4) == 0 {
		a, u := randomNumber(r, depth)
		b, v := randomNumber(r, 0)
		k := r.IntN(7)
		return a + []string{" < ", " <= ", " > ", " >= ", " == ", " != ", " <= y >= "}[k] + b, []bool{u < v, u <= v, u > v, u >= v, u == v, u != v, u <= 3 && 3 >= v}[k]
	}
	a, p := randomCondition(r, depth-1)
	b, q := randomCondition(r, depth-1)
	k := r.IntN(4)
	return []string{"(" + a + " and " + b + ")", "(" + a + " || " + b + ")", "not " + a, "(" + a + " or x < y and " + b + ")"}[k], []bool{p && q, p || q, !p, p || q}[k]
}

func TestTheKernelReadsWhatWasMeant(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		text, want := randomNumber(r, 4)
		if len(text) > 200 { // written out, it might be too long
			continue
		}
		out := read(t, text).String()
		e, err := formula.NewScope(64).Read(formula.Source{Text: out}, formula.X|formula.Y)
		if err != nil {
			t.Fatal(text, err)
		}
		if got := formula.Eval(e, arith.Span{}.OfFloat(2), arith.Span{}.OfFloat(3)).Float(); got != want {
			t.Fatalf("%s is written %s, which is %v, want %v", text, out, got, want)
		}
	}
}

func TestPlainTextIsWhatTheKernelReads(t *testing.T) {
	for text, want := range map[string]bool{
		"x**2 + e if (x) <= y else -ln(pi)": true, "root(t - 1, t, 0, 2)": true, "1 if x < y else 2 if y < 1 else 3": true,
		"1 if (x < y) else 0": false, "1 IF x < y else 0": false, "Exp(x)": false, "phi": false, "π": false, "1 if not x < y else 0": false, "1 if 0 < x < y else 0": false,
	} {
		_, plain, err := Parse(formula.Source{Text: text}, xy)
		_, refusal := formula.NewScope(64).Read(formula.Source{Text: text}, formula.X|formula.Y)
		if err != nil || plain != want || (refusal == nil) != want {
			t.Errorf("%s: plain is %v, with %v, and the kernel says %v", text, plain, err, refusal)
		}
	}
	// A file may have given our words a meaning of its own.
	if got := read(t, "not + and*phi - IF", "not", "and", "phi", "IF").String(); got != "not + and*phi - IF" {
		t.Error(got)
	}
}

func TestMessagesNameTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		"(x >= y)*x": "a condition is no number", "x < y": "a condition is no number", "e^{x}": "round brackets", "2*[x]": "round brackets", "|x|": "abs(x)",
		"2x": "operator is missing", "1 if x else 0": "expected one of <", "1 if x < y and 1 else 0": "expected one of <", "1 if x < y": `expected "else"`,
		`\frac{1}{2}`: "no LaTeX", "sin(x)": "no function", "exp x": `expected "("`, "min(x)": "two arguments", "z": `unknown name "z"`, "x < y ? 1 : 0": "no number",
		"root(t, t)": "two ends", strings.Repeat("(", 300) + "x": "nested deeper",
		"1 if " + strings.Repeat("(x < 1 or y < 1) and ", 40) + "x < y else 0":      "past the limit",
		strings.Repeat("(1 if 0 < ", 40) + "x" + strings.Repeat(" < 1 else 0)", 40): "past the limit",
	} {
		if _, _, err := Parse(formula.Source{Text: text}, xy); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.40s: %v, want %q", text, err, cause)
		}
	}
}

func TestLimitsKeepTheValueAndReachZero(t *testing.T) {
	least := func(e *Expr) int {
		if e.Uses("x") {
			return 0
		}
		return 1
	}
	const x, y = 0.3, 0.7
	for text, want := range map[string]float64{
		"-x*ln(x)": -x * math.Log(x), "log(x)*y*x/2": math.Log(x) * y * x / 2, "x*ln(1/x)": x * math.Log(1/x), "x*ln(y/x)": x * math.Log(y/x),
		"x^2*ln(2*x)": x * x * math.Log(2*x), "sqrt(x)*ln(x)": math.Sqrt(x) * math.Log(x), "(x + x)*ln(2*x)": 2 * x * math.Log(2*x), "x*y*ln(x*y)": x * y * math.Log(x*y), "x^3*ln(x)": x * x * x * math.Log(x), "x/(y/ln(x))": x / y * math.Log(x),
	} {
		out := Algebra{}.Limits(read(t, text), least).String()
		e, err := formula.NewScope(64).Read(formula.Source{Text: out}, formula.X|formula.Y)
		if err != nil {
			t.Fatal(err)
		}
		at := func(x float64) float64 {
			return formula.Eval(e, arith.Span{}.OfFloat(x), arith.Span{}.OfFloat(y)).Float()
		}
		if !(math.Abs(at(x)-want) < 1e-14 && math.Abs(at(0)) < 1e-300) {
			t.Errorf("%s is written %s: %v and %v, want %v and 0", text, out, at(x), at(0), want)
		}
	}
	for _, text := range []string{"ln(x)/x", "y*ln(x)", "y*ln(y)", "x/ln(x)"} {
		if got := fmt.Sprint(Algebra{}.Limits(read(t, text), least)); got != text {
			t.Errorf("%s became %s", text, got)
		}
	}
}
