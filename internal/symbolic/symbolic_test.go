package symbolic

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/hardness/hardness/internal/kernel/interval"
)

var one = interval.Rat(big.NewRat(1, 1), 128)

func TestIntegralsAgreeWithQuadrature(t *testing.T) {
	line := Line{one.Frac(-3, 7), one.Frac(5, 3)}
	l := func(x float64) float64 { return -3.0/7 + 5.0/3*x }
	for i, c := range []struct {
		f    Func
		want func(float64) float64
	}{
		{Exp(one).Times(line).Times(line), func(x float64) float64 { return math.Exp(x) * l(x) * l(x) }},
		{Pole(one).Times(line).PlusLine(line), func(x float64) float64 { return l(x)/(2*x-1) + l(x) }},
		{Power(one, -2).Times(line).Plus(Power(one, 3)), func(x float64) float64 { return l(x)/(x*x) + x*x*x }},
	} {
		upTo, total := Piecewise{{one, one.Frac(3, 2), c.f}, {one.Frac(3, 2), one.Frac(2, 1), c.f}}.Running()
		for x, got := range map[float64]float64{
			2: Float(total), 1.75: Float(upTo.At(one.Frac(7, 4))), 1.25: upTo.Approximate()(1.25), 1: Float(upTo.At(one.Frac(1, 4))),
		} {
			if want := quad.Fixed(c.want, 1, x, 40, nil, 0); !(math.Abs(got-want) < 1e-12) {
				t.Errorf("case %d up to %v: got %v, want %v", i, x, got, want)
			}
		}
		if got := Float(c.f.Integral().derivative().At(one.Frac(5, 4))); !(math.Abs(got-c.want(1.25)) < 1e-12) {
			t.Errorf("case %d: the integral's derivative is %v", i, got)
		}
	}
}

func TestAtMost(t *testing.T) {
	// 1e-12 - (x - 1.3)^2 is positive only within 1e-6 of 1.3.
	shifted := Line{one.Frac(-13, 10), one}
	peak := Power(one.Neg(), 0).Times(shifted).Times(shifted).Plus(Power(one.Frac(1, 1e12), 0))
	domain := one.Hull(one.Frac(2, 1))
	if e := peak.AtMost(new(big.Rat), domain); e.Bound != nil || math.Abs(Float(e.Place)-1.3) > 1e-5 {
		t.Errorf("a narrow peak gave %v", e)
	}
	if e := peak.AtMost(big.NewRat(1, 1e9), domain); e.Bound == nil || e.Bound.Cmp(big.NewRat(1, 1e12)) < 0 {
		t.Errorf("a goal above the peak gave %v", e)
	}
	for name, f := range map[string]Func{
		"a pole":               Pole(one.Neg()),
		"an undefined term":    Power(number{}, 0).Plus(Power(one.Neg(), 1)),
		"different shifts":     Pole(one).Plus(Exp(one)),
		"no integral in class": Power(one, -1).Integral().Integral(),
	} {
		if e := f.AtMost(big.NewRat(1000, 1), one.Frac(1, 10).Hull(one)); e.Bound != nil {
			t.Errorf("%s was bounded by %v", name, e.Bound)
		}
	}
}
