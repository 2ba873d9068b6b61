// Package symbolic integrates a small class of functions exactly, and bounds
// them over a whole interval.
//
// A constraint that holds with equality cannot be shown by evaluating its terms
// one by one. Here like terms are collected first, so that such a constraint
// has only coefficients near zero left.
package symbolic

import (
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/interval"
)

type number = interval.Interval

// factor is what a term has besides its coefficient and its power of t.
type factor int

const (
	plain factor = iota
	exponential
	logarithm
)

type term struct {
	coef   number
	power  int
	factor factor
}

// Func is a sum of terms c t^k, c t^k e^t and c t^k ln t, where t = x - shift.
// Each coefficient is an interval that contains the true one. The zero Func is zero.
type Func struct {
	shift int64 // in halves
	terms []term
}

// Line is Base + Slope * x.
type Line struct{ Base, Slope number }

// Power returns c x^k.
func Power(c number, k int) Func { return Func{terms: []term{{c, k, plain}}} }

// Exp returns c e^x.
func Exp(c number) Func { return Func{terms: []term{{c, 0, exponential}}} }

// Pole returns c / (2x - 1).
func Pole(c number) Func { return Func{1, []term{{c.Mul(c.Frac(1, 2)), -1, plain}}} }

func (f Func) with(terms ...term) Func {
	f.terms = slices.Clone(f.terms)
	for _, t := range terms {
		if i := slices.IndexFunc(f.terms, func(u term) bool { return u.power == t.power && u.factor == t.factor }); i >= 0 {
			f.terms[i].coef = f.terms[i].coef.Add(t.coef)
		} else {
			f.terms = append(f.terms, t)
		}
	}
	return f
}

// Plus returns f + g. It is undefined unless they have the same shift, as
// functions derived from one another do.
func (f Func) Plus(g Func) Func {
	if f.shift != g.shift {
		return Power(number{}, 0)
	}
	return f.with(g.terms...)
}

// PlusLine returns f + l.
func (f Func) PlusLine(l Line) Func {
	return f.Plus(Func{f.shift, []term{{l.Base.Frac(1, 1), 0, plain}}}.Times(l))
}

// Times returns f * l.
func (f Func) Times(l Line) Func {
	base := l.Base.Add(l.Slope.Mul(l.Slope.Frac(f.shift, 2)))
	out := Func{shift: f.shift}
	for _, t := range f.terms {
		out = out.with(term{t.coef.Mul(base), t.power, t.factor}, term{t.coef.Mul(l.Slope), t.power + 1, t.factor})
	}
	return out
}

// Integral returns an antiderivative. It is undefined if there is none in the class.
func (f Func) Integral() Func {
	out := Func{shift: f.shift}
	for _, t := range f.terms {
		switch {
		case t.factor == plain && t.power == -1:
			out = out.with(term{t.coef, 0, logarithm})
		case t.factor == plain:
			out = out.with(term{t.coef.Mul(t.coef.Frac(1, int64(t.power+1))), t.power + 1, plain})
		case t.factor == exponential && t.power >= 0:
			// By parts: t^k e^t integrates to t^k e^t, less k times the integral of t^(k-1) e^t.
			for ; t.power >= 0; t.power-- {
				out = out.with(t)
				t.coef = t.coef.Mul(t.coef.Frac(int64(-t.power), 1))
			}
		default:
			return Power(number{}, 0)
		}
	}
	return out
}

func (f Func) derivative() Func {
	out := Func{shift: f.shift}
	for _, t := range f.terms {
		if t.power != 0 {
			out = out.with(term{t.coef.Mul(t.coef.Frac(int64(t.power), 1)), t.power - 1, t.factor})
		}
		switch t.factor {
		case exponential:
			out = out.with(t)
		case logarithm:
			out = out.with(term{t.coef, t.power - 1, plain})
		}
	}
	return out
}

// At encloses f on all of x.
func (f Func) At(x interval.Interval) interval.Interval {
	sum, t := x.Frac(0, 1), x.Sub(x.Frac(f.shift, 2))
	factors := map[factor]number{plain: x.Frac(1, 1)}
	for _, u := range f.terms {
		if _, known := factors[u.factor]; !known {
			factors[u.factor] = map[factor]func() number{exponential: t.Exp, logarithm: t.Log}[u.factor]()
		}
		value := u.coef.Mul(factors[u.factor])
		for range u.power {
			value = value.Mul(t)
		}
		for range -u.power {
			value = value.Quo(t)
		}
		sum = sum.Add(value)
	}
	return sum
}

// Excess is the outcome of asking whether a function stays at most some goal.
type Excess struct {
	// Bound, if not nil, is at least zero, at most the goal, and at least the function everywhere.
	Bound *big.Rat
	// If Bound is nil, the function could not be held to the goal at Place, where it is Value.
	Place, Value number
}

// AtMost tries to prove f <= goal on all of x. It halves x until each part is
// settled by enclosing f on it, or, where f is monotone, at its higher end.
func (f Func) AtMost(goal *big.Rat, x number) Excess {
	const maxParts = 2000
	slope, bound := f.derivative(), new(big.Rat)
	settles := func(value number) bool {
		_, hi := value.Bounds()
		if hi == nil || hi.Cmp(goal) > 0 {
			return false
		}
		if hi.Cmp(bound) > 0 {
			bound = hi
		}
		return true
	}
	for todo, parts := []number{x}, 0; len(todo) > 0; todo, parts = todo[1:], parts+1 {
		whole := f.At(todo[0])
		if settles(whole) {
			continue
		}
		lo, mid, hi := todo[0].Ends()
		sign := slope.At(todo[0]).Sign()
		if defined, _ := whole.Bounds(); defined == nil {
			sign = 0 // a pole or an undefined coefficient, which the derivative may have lost
		}
		place := map[int]number{-1: lo, 0: mid, 1: hi}[sign]
		if value := f.At(place); !settles(value) || parts > maxParts {
			return Excess{Place: place, Value: value}
		}
		if sign == 0 {
			todo = append(todo, lo.Hull(mid), mid.Hull(hi))
		}
	}
	return Excess{Bound: bound}
}
