package formula

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
)

// within reports whether an enclosure holds all of a narrower one.
func within(inner, outer Real) bool {
	return inner.Defined() && outer.Defined() && !inner.Less(outer) && !outer.High().Less(inner.High())
}

// Where a base reaches below zero, its absolute value counts.
func TestIntervalsThatTouchZero(t *testing.T) {
	for text, total := range map[string]string{
		"xlnx(x)": "xlnx(abs(x))", "sqrt(x)": "sqrt(abs(x))", "x^0.3": "abs(x)^0.3", "x^(y + 2)": "x^3", "x^(3 + e - exp(1))": "x^3",
		"x^2": "x*x", "x^3": "x*x*x", "abs(x)": "max(x, -x)",
	} {
		e, want := must(t, text), must(t, total)
		for _, ends := range [][2]float64{{0, 0.125}, {0, 0.3}, {0, 0.5}, {0, 3}, {-0.5, 0}, {-2, 0.25}, {-0.125, 2}} {
			all := realOf(ends[0]).Hull(realOf(ends[1]))
			got, quick := Eval(e, all, realOf(1)), Eval(e, From[arith.Span](all), arith.Span{}.OfFloat(1))
			for i := range 33 {
				at := realOf(ends[0] + (ends[1]-ends[0])*float64(i)/32)
				if value := Eval(want, at, at); !meet(got, value) || quick.Defined() && !meet(ToReal(quick), value) {
					t.Fatalf("%s on %v misses its value at %v", text, ends, at)
				}
			}
		}
	}
}

func TestQuotientsThatVanishAtTheAnchor(t *testing.T) {
	for _, text := range []string{"(1 - exp(-x))/x", "x/(exp(x) - 1)", "(exp(x) - 1 - x)/x^2", "x^3/ln(1 + x)", "(x^2/(exp(x) - 1))/x", "(x + x^2)/x"} {
		e := must(t, text)
		for order := 1; order <= 5; order++ {
			cell := Cell[Real]{Anchor: realOf(0), Width: realOf(0.25), Order: order}
			if order%2 == 0 {
				cell.Remember()
			}
			p, rough := cell.Poly(e, 0, Real{})
			for _, at := range []float64{1, 0.5, 0x1p-10} {
				if rough || !meet(p.At(realOf(at)), Eval(e, realOf(at/4), Real{})) {
					t.Errorf("%s at order %d misses its value at t = %v", text, order, at)
				}
			}
		}
	}
	for _, text := range []string{"x/x^2", "(1 + x)/x", "x/(x - x)", "x^5/x^5"} {
		if p, _ := (&Cell[Real]{Anchor: realOf(0), Width: realOf(0.25), Order: 3}).Poly(must(t, text), 0, Real{}); p.Defined() {
			t.Errorf("%s has the polynomial %v", text, p)
		}
	}
}

func TestAPolynomialOnAPart(t *testing.T) {
	p := Poly[Real]{realOf(1), realOf(-2), realOf(3), realOf(5)}
	if got, want := p.On(realOf(0.75), realOf(-0.5)).At(realOf(0.25)), p.At(realOf(0.625)); !within(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestColumnsAreEval(t *testing.T) {
	r, c := rand.New(rand.NewPCG(9, 10)), Columns{}
	at := []arith.Span{arith.Int[arith.Span](0), arith.Int[arith.Span](1), arith.Int[arith.Span](3)}
	for range 300 {
		text, _ := random(r, r.IntN(4))
		e, err := read(text)
		if err != nil {
			continue
		}
		out := make([]arith.Span, 1+r.IntN(3))
		c.Eval(e, at[:len(out)], out)
		for i, got := range out {
			if want := Eval(e, at[i], at[i]); got != want && (got.Defined() || want.Defined()) {
				t.Errorf("%s at %v: got %v, want %v", text, at[i], got, want)
			}
		}
	}
}

func TestACauseIsNamedOnlyIfItIsSure(t *testing.T) {
	around := realOf(-1e-9).Hull(realOf(2e-9))
	for text, want := range map[string]string{
		"1/x": "division by zero at x = 0", "1/(x - 1e-9/e)": "division by zero at x = ~", "1/(x*x + 1e-30)": "cannot tell the divisor from 0",
		"(1 - exp(-x))/x if x > 0 else 1": "cannot tell the divisor from 0", "1/(1 if x > 0 else -1)": "cannot tell the divisor from 0",
		"ln(x)": "the logarithm of zero", "ln(x) if x > 0 else 0": "cannot tell that the logarithm's", "x^-2 if x > 0 else 0": "cannot tell the base",
	} {
		if err := must(t, text).Why(around, Real{}); !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestWhatIsUndefinedStaysSo(t *testing.T) {
	for _, text := range []string{"1 if 1/x > 0 else 2", "0*ln(x)", "ln(x)^0", "min(1, 1/x)", "1/x - 1/x", "xlnx(1/x)", "x^(1/x)", "exp(-1/x)"} {
		e, around := must(t, text), realOf(-1).Hull(realOf(1))
		p, _ := (&Cell[Real]{Anchor: realOf(-1), Width: realOf(2), Order: 2}).Poly(e, 0, Real{})
		if p.Defined() || Eval(e, realOf(0), Real{}).Defined() || Eval(e, around, Real{}).Defined() || Eval(e, arith.Span{}, arith.Span{}).Defined() {
			t.Errorf("%s has an enclosure at 0", text)
		}
	}
}
