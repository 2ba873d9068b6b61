package formula

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/interval"
)

func read(text string) (*Expr, error) {
	return NewScope(200).Read(Source{Text: text, Place: "here"}, X|Y)
}

func must(t *testing.T, text string) *Expr {
	t.Helper()
	e, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func realOf(f float64) Real { return interval.NewReal(new(big.Rat).SetFloat64(f), 200) }

// meet reports whether two enclosures may be of the same number.
func meet(a, b Real) bool {
	lo, hi := a.Sub(b).Signs()
	return a.Defined() && b.Defined() && lo <= 0 && hi >= 0
}

func TestExactValues(t *testing.T) {
	for text, want := range map[string]string{
		"1 - 2 - 3": "-4", "12/3/2": "2", "-2^2": "-4", "2^3^2": "512", "2**-1": "1/2", "(-2)^3": "-8", "0^0": "1", "+-+1": "-1", "2*-3": "-6",
		"0.1 + 0.2": "3/10", "1e-3*1E3": "1", ".5 + 5.": "11/2", "sqrt(9/4)": "3/2", "exp(0) + ln(1)": "1", "abs(-3)": "3", "0^1.5": "0",
		"min(3, 1, 2) + max(1, 5, 2)": "6", "1 if 0.1 + 0.2 <= 0.3 else 0": "1", "1 if 1 < 1 else 2 if 1 >= 1 else 3": "2", "1 + 1 if 1 > 2 else 5 + 1": "6",
		"1/0 if 1 < 0 else 7": "7", "e - e": "0", "pi - pi": "0", "xlnx(0) + xlnx(1)": "0", "1 if sqrt(2) >= sqrt(2) else 0": "1", "root(t^2 - 4, t, 0, 5)": "2", "root(3*x - 1, x, 0, 1)": "1/3",
	} {
		if got := must(t, text).Value().Rat(); got == nil || got.RatString() != want {
			t.Errorf("%s is %v, want %s", text, got, want)
		}
	}
}

func TestIrrationalValues(t *testing.T) {
	for text, want := range map[string]float64{
		"e": math.E, "pi": math.Pi, "xlnx(2)": 2 * math.Ln2, "log(10)": math.Ln10, "2^0.5": math.Sqrt2, "2^e": math.Pow(2, math.E), "root(t*exp(t) - 1, t, 0, 1)": 0.5671432904097838, "exp(-1e9)": 0,
	} {
		if got := must(t, text).Value(); math.Abs(got.Float()-want) > 1e-15 || got.High().Sub(got.Low()).Float() > 1e-55 {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"2x": `here: in "2x": "x", at character 2: an operator is missing`, "2(x + 1)": "an operator is missing", "x (y)": "this is no function",
		"1 + z": `"z", at character 5: unknown name`, "sin(x)": `"sin", at character 1: this is no function`, "exp": `expected "(" after exp`,
		"": "at the end: expected a number", "x +": "at the end", "(x": `expected ")"`, "x)": `")", at character 2`, "0,5": "write decimals with a point",
		"x if x else y": "expected one of <", "x if x == y else y": "expected one of <", "x if x < y": `expected "else"`, "x if 0 < x < 1 else y": "one comparison",
		"x < y": "one comparison", "min(x)": "two arguments or more", "exp(x, y)": "one argument", "x % 2": `"%"`, "1e999": "past the limit",
		"1/(1 - 1)": "division by zero", "3 + ln(-1)": `"ln(-1)", at character 5: the logarithm`, "sqrt(-1)": "square root of a negative", "(-8)^(1/3)": "fractional power",
		"0^-1": "negative power of zero", "exp(1e9)": "too large", "9^9^9": "too large", "\xff": "not UTF-8",
		"root(t^2 + 1, t, -1, 1)": "no root", "root(t^2 - 2, t, -2, 2)": "not unique", "root(t^2, t, -1, 1)": "must be simple", "root(1/t, t, -1, 1)": "must be simple",
		"root(1 if t < 0.3 else -1, t, 0, 1)": "must be simple", "root(t - x, t, 0, 1)": "cannot depend on x", "root(t, 1, 0, 1)": "name of its variable", "root(t, t, 1, 0)": "must rise",
		strings.Repeat("(", 300) + "1" + strings.Repeat(")", 300): "deeper than the limit", strings.Repeat("x+", 300) + "x": "deeper than the limit",
		strings.Repeat("1 if 1<2 else ", 300) + "1": "deeper than the limit", strings.Repeat(" ", MaxLength+1): "the limit is",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
}

// random draws a formula, and the same function in floating point.
func random(r *rand.Rand, depth int) (string, func(x, y float64) float64) {
	type f = func(x, y float64) float64
	if depth == 0 {
		c := float64(r.IntN(40)) / 8
		k := r.IntN(3)
		return []string{"x", "y", fmt.Sprint(c)}[k], func(x, y float64) float64 { return []float64{x, y, c}[k] }
	}
	s, a := random(r, depth-1)
	u, b := random(r, r.IntN(depth))
	pick := func(holds bool, a, b float64) float64 { return map[bool]float64{true: a, false: b}[holds] }
	choices := []struct {
		text string
		f    f
	}{
		{"(%s + %s)", func(x, y float64) float64 { return a(x, y) + b(x, y) }},
		{"(%s - %s)", func(x, y float64) float64 { return a(x, y) - b(x, y) }},
		{"(%s * %s)", func(x, y float64) float64 { return a(x, y) * b(x, y) }},
		{"(%s / %s)", func(x, y float64) float64 { return a(x, y) / b(x, y) }},
		{"(%s^%s)", func(x, y float64) float64 { return math.Pow(a(x, y), b(x, y)) }},
		{"(%s^3 + %s^-2)", func(x, y float64) float64 { return math.Pow(a(x, y), 3) + math.Pow(b(x, y), -2) }},
		{"exp(%s - %s)", func(x, y float64) float64 { return math.Exp(a(x, y) - b(x, y)) }},
		{"ln(%s * %s)", func(x, y float64) float64 { return math.Log(a(x, y) * b(x, y)) }},
		{"sqrt(%s / %s)", func(x, y float64) float64 { return math.Sqrt(a(x, y) / b(x, y)) }},
		{"xlnx(%s * %s)", func(x, y float64) float64 { return a(x, y) * b(x, y) * math.Log(cmp.Or(a(x, y)*b(x, y), 1)) }},
		{"abs(%s - %s)", func(x, y float64) float64 { return math.Abs(a(x, y) - b(x, y)) }},
		{"min(%s, %s)", func(x, y float64) float64 { return min(a(x, y), b(x, y)) }},
		{"max(%s, %s)", func(x, y float64) float64 { return max(a(x, y), b(x, y)) }},
		{"(%s if 2*y >= 2*x else %s)", func(x, y float64) float64 { return pick(y >= x, a(x, y), b(x, y)) }},
		{"(%s if y < 1.25 else %s)", func(x, y float64) float64 { return pick(y < 1.25, a(x, y), b(x, y)) }},
		{"(%s if x*x > 2 else %s)", func(x, y float64) float64 { return pick(x*x > 2, a(x, y), b(x, y)) }},
	}
	c := choices[r.IntN(len(choices))]
	return fmt.Sprintf(c.text, s, u), c.f
}

// Four routes to one value must agree: plain floating point, both kinds of enclosure, and the sum of products.
func TestRoutesAgree(t *testing.T) {
	r, compared, split := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 1500 {
		text, f := random(r, 1+r.IntN(3))
		e, err := read(text)
		x, y := 0.25+float64(r.IntN(9))/4, 0.25+float64(r.IntN(9))/4
		if err != nil || !Eval(e, realOf(x), realOf(y)).Defined() {
			continue
		}
		want := Eval(e, realOf(x), realOf(y))
		if compared++; math.Abs(f(x, y)-want.Float()) > 1e-6*(1+math.Abs(want.Float())) {
			t.Errorf("%s at %v, %v is %v, but %v in floating point", text, x, y, want, f(x, y))
		}
		if quick := Eval(e, arith.Span{}.OfFloat(x), arith.Span{}.OfFloat(y)); quick.Defined() && !meet(ToReal(quick), want) {
			t.Errorf("%s at %v, %v: the span %v misses %v", text, x, y, quick, want)
		}
		sign, _ := realOf(x - y).Signs()
		side := e.Side(sign)
		terms, sum := side.Split(), Real{}
		for _, term := range terms {
			if sum = sum.Add(Eval(term.X, realOf(x), realOf(x)).Mul(Eval(term.Y, realOf(y), realOf(y)))); term.X.Vars()&Y != 0 || term.Y.Vars()&X != 0 {
				t.Errorf("%s: a factor has the other variable", text)
			}
		}
		if terms != nil && sum.Defined() && e.Vars() == X|Y {
			split++
		}
		if !meet(Eval(side, realOf(x), realOf(y)), want) || terms != nil && sum.Defined() && !meet(sum, want) {
			t.Errorf("%s at %v, %v: its side or its products miss %v", text, x, y, want)
		}
	}
	if compared < 1000 || split < 200 {
		t.Errorf("only %d formulas were compared, and %d split", compared, split)
	}
}

func TestShortSplits(t *testing.T) {
	for text, want := range map[string]int{
		"x": 1, "y - x": 2, "(x - y)^4": 5, "exp(2*(x - y) + 1)": 1, "x/y + x": 1, "2^(x + y)": 1, "sqrt(x*y)": 1, "ln(x/y)": 2, "abs(x - y)": 2,
		"min(x, y)/y": 1, "x*y if y < 0.5 else x": 1, "1/(x + y)": 0, "x^y": 0, "1 if x < y/2 else 0": 0, "(x + y)^1000000": 0,
	} {
		if got := len(must(t, text).Side(-1).Split()); got != want {
			t.Errorf("%s has %d products, want %d", text, got, want)
		}
	}
}

func TestPolynomialsHoldTheFunction(t *testing.T) {
	r, smooth := rand.New(rand.NewPCG(3, 4)), 0
	for range 600 {
		text, _ := random(r, 1+r.IntN(3))
		e, err := read(text)
		if err != nil {
			continue
		}
		anchor, width, x := 1+float64(r.IntN(5))/4, math.Ldexp(float64(2*r.IntN(2)-1), -1-r.IntN(8)), realOf(0.5+r.Float64())
		order := 1 + r.IntN(6)
		p, rough := (&Cell[Real]{Anchor: realOf(anchor), Width: realOf(width), Order: order}).Poly(e, X, x)
		q, _ := (&Cell[arith.Span]{Anchor: From[arith.Span](realOf(anchor)), Width: From[arith.Span](realOf(width)), Order: order}).Poly(e, X, From[arith.Span](x))
		if !p.Defined() {
			continue
		}
		if !rough {
			smooth++
		}
		left, right := p.Halves()
		for _, at := range []float64{1, 0.75, 0.5, 0.125, 0x1p-30} {
			want, half := Eval(e, x, realOf(anchor+at*width)), left.At(realOf(2*at))
			if at > 0.5 {
				half = right.At(realOf(2*at - 1))
			}
			if !want.Defined() && rough { // a base changes its sign on the cell
				continue
			}
			if !meet(p.At(realOf(at)), want) || !meet(p.Range(), want) || !meet(half, want) || q.Defined() && !meet(ToReal(q.At(q[0].OfFloat(at))), want) {
				t.Errorf("%s on the cell %v, %v misses its value at t = %v", text, anchor, width, at)
			}
		}
	}
	if smooth < 300 {
		t.Errorf("only %d polynomials were smooth", smooth)
	}
}

func TestIntegral(t *testing.T) {
	p, _ := (&Cell[Real]{Anchor: realOf(1), Width: realOf(0.25), Order: 40}).Poly(must(t, "1/x"), 0, Real{})
	got := p.Integral().End().Mul(realOf(0.25))
	if !meet(got, realOf(1.25).Log()) || got.High().Sub(got.Low()).Float() > 1e-24 {
		t.Errorf("got %v", got.Interval())
	}
}

func TestSpanFunctionsAreTight(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for i := range 1500 {
		x := math.Exp(r.NormFloat64() * float64(1+i%20))
		for _, text := range []string{"exp(x)", "exp(-x)", "ln(x)", "sqrt(x)"}[i%4:][:1] {
			e := must(t, text)
			got, want := Eval(e, arith.Span{}.OfFloat(x), arith.Span{}), Eval(e, realOf(x), Real{})
			if x < 690 && got.High().Sub(got.Low()).Float() > 1e-12*math.Abs(want.Float())+1e-15 || got.Defined() && !meet(ToReal(got), want) || !got.Defined() && x < 690 {
				t.Errorf("%s at %v: got %v, want %v", text, x, got, want)
			}
		}
	}
}

func FuzzFormula(f *testing.F) {
	for _, text := range []string{"x + 1 if x <= y else y", "root((t - 1)*exp(t) - 9, t, 1, 10)", "max(0, 1 - abs(y - .3)/1e-9)**2", "-x^-y/ln(e)", "((", "é≤1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, err := read(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "here: ") {
				t.Errorf("the error has no place: %v", err)
			}
			return
		}
		x, y := realOf(0.5), realOf(1.5)
		want := Eval(e, x, y)
		if !want.Defined() {
			_ = e.Why(x, y)
			return
		}
		var sum Real
		terms := e.Side(-1).Split()
		for _, term := range terms {
			sum = sum.Add(Eval(term.X.Times(term.Y), x, y))
		}
		if terms != nil && sum.Defined() && !meet(sum, want) {
			t.Errorf("the products give %v, not %v", sum, want)
		}
	})
}
