// Package paper holds the certificates and densities as the paper states them.
// It takes their equations on trust and proves nothing: package claims does.
package paper

import (
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/symbolic"
)

type number = interval.Interval

// One returns 1 at a precision, from which the other constants take theirs.
func One(bits uint) interval.Interval { return interval.Rat(big.NewRat(1, 1), bits) }

// Phi encloses the golden ratio.
func Phi(one interval.Interval) interval.Interval {
	return one.Frac(5, 1).Sqrt().Add(one).Mul(one.Frac(1, 2))
}

// General is the dual solution of Section 5.1, and the bound of Theorem 5.1.
type General struct {
	Mu, Gamma number
	Lambda    symbolic.Density // on [1, phi]
}

// NewGeneral returns the stated solution.
func NewGeneral(one number) General {
	e, root5, two, three := one.Exp(), one.Frac(5, 1).Sqrt(), one.Frac(2, 1), one.Frac(3, 1)
	scale := root5.Sub(one).Quo(three.Mul(e).Sub(root5.Mul(e)).Add(two.Mul(Phi(one).Exp())))
	top := two.Mul(root5.Quo(two).Exp())
	return General{
		Mu:     scale.Mul(e),
		Gamma:  top.Quo(three.Mul(e.Sqrt()).Add(top).Sub(one.Frac(5, 1).Mul(e).Sqrt())),
		Lambda: symbolic.Density{Pieces: []symbolic.Func{symbolic.Exp(scale)}},
	}
}

// Detection is the dual solution of Section 5.2.
type Detection struct {
	C, A, B, Mu number
	Lambda      symbolic.Density // on [2c-1, c]
}

// DetectionRoots encloses the solutions in [0.501, 0.999] of
// c = -1 + 1/(2(1-c)) + (1-c) ln((1-c)/(2c-1)). The paper means the first.
func DetectionRoots(one interval.Interval) ([]interval.Interval, error) {
	half := one.Frac(1, 2)
	f := func(c number) number {
		d := one.Sub(c)
		return half.Quo(d).Add(d.Mul(d.Quo(c.Sub(d)).Log())).Sub(one).Sub(c)
	}
	slope := func(c number) number {
		d := one.Sub(c)
		return half.Quo(d.Mul(d)).Sub(d.Quo(c.Sub(d)).Log()).Sub(one.Quo(c.Sub(d))).Sub(one)
	}
	return roots(f, slope, one, 2)
}

// NewDetection returns the stated solution for a value of c.
func NewDetection(c number) Detection {
	one := c.Frac(1, 1)
	d, low := one.Sub(c), c.Add(c).Sub(one)
	mass := func(f symbolic.Func, from, to number) number {
		integral := f.Integral()
		return integral.At(to).Sub(integral.At(from))
	}
	// The system is a m1 + b m2 = b and a n1 + b n2 = 1.
	first, second, optimum := symbolic.Power(one, -2), symbolic.Power(one.Quo(d), 0), symbolic.Line{Base: d, Slope: one}
	m1, m2 := mass(first, low, d), mass(second, d, c)
	n1, n2 := mass(first.Times(optimum), low, d), mass(second.Times(optimum), d, c)
	aOverB := one.Sub(m2).Quo(m1)
	b := one.Quo(aOverB.Mul(n1).Add(n2))
	a := aOverB.Mul(b)
	return Detection{C: c, A: a, B: b, Mu: c.Mul(a.Mul(m1).Add(b.Mul(m2))), Lambda: DetectionLambda(c, a, b)}
}

// DetectionLambda returns a/x^2 up to 1-c, and b/(1-c) from there.
func DetectionLambda(c, a, b number) symbolic.Density {
	d := c.Frac(1, 1).Sub(c)
	return symbolic.Density{Pieces: []symbolic.Func{symbolic.Power(a, -2), symbolic.Power(b.Quo(d), 0)}, Breaks: []number{d}}
}

// Targets is a density of targets, as a share of the prophet, and the ratio that it is said to reach.
type Targets struct {
	C, Gamma number
	Rho      symbolic.Density // on [1/2, 1]
}

// NewTargets returns the density of Theorem 3.2, or with detection that of Theorem 4.1.
//
// Their equations, ln(1/(2c-1)) - 2c = 2 and 1/(6c-3) = e^(2c), both read
// ln(2c-1) + 2c + k = 0, where k is 2 or ln 3.
func NewTargets(one number, detection bool) (Targets, error) {
	two := one.Frac(2, 1)
	k, factor := two, one
	if detection {
		k, factor = one.Frac(3, 1).Log(), one.Frac(16, 27)
	}
	odd := func(c number) number { return two.Mul(c).Sub(one) }
	found, err := roots(
		func(c number) number { return odd(c).Log().Add(two.Mul(c)).Add(k) },
		func(c number) number { return two.Quo(odd(c)).Add(two) }, one, 1)
	if err != nil {
		return Targets{}, err
	}
	c := found[0]
	gamma := two.Neg().Quo(factor.Mul(odd(c)).Log())
	return Targets{c, gamma, Rho(c, gamma, detection)}, nil
}

// Rho returns 0 up to c, then gamma/(2x-1), and with detection 2 gamma/x from 2/3.
func Rho(c, gamma number, detection bool) symbolic.Density {
	rho := symbolic.Density{Pieces: []symbolic.Func{{}, symbolic.Pole(gamma)}, Breaks: []number{c}}
	if detection {
		rho.Pieces, rho.Breaks = append(rho.Pieces, symbolic.Power(gamma.Add(gamma), -1)), append(rho.Breaks, c.Frac(2, 3))
	}
	return rho
}

func roots(f, slope func(number) number, one number, want int) ([]number, error) {
	found, err := interval.Roots(f, slope, one.Frac(501, 1000).Hull(one.Frac(999, 1000)))
	if err == nil && len(found) != want {
		err = fmt.Errorf("the equation for c has %d roots, not %d", len(found), want)
	}
	return found, err
}
