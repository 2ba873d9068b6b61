package arith

import (
	"cmp"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/number"
)

// Span is an interval with float64 ends, rounded outward.
//
// Each operation rounds to nearest, finds the sign of its rounding error
// exactly, and moves an end by one place only if the error points outward. So
// an exact result stays exact. An undefined result is NaN, which every
// operation passes on and Bounds refuses.
type Span struct{ lo, hi float64 }

// Below tiny, the error of a product or quotient may itself underflow.
const tiny = 0x1p-900

// down returns a float64 at most r + e, where r is a result rounded to nearest
// and e has the sign of its error. If e is negative, r must not be zero.
//
// That sign is as good as random, so a branch on it would be slow. Instead its
// bit moves r: one less in the bits is one place down for a positive r, and one
// more for a negative r. Adding 0 clears the sign of -0, and e - e turns an
// overflow into NaN.
func down(r, e float64) float64 {
	bits := int64(math.Float64bits(r))
	return math.Float64frombits(uint64(bits+(int64(math.Float64bits(e+0))>>63)*(bits>>63|1))) + (e - e)
}

// outward rounds two results as down does, in the commonest case: neither is negative, and neither overflows.
func outward(lo, loError, hi, hiError float64) Span {
	return Span{
		math.Float64frombits(math.Float64bits(lo) - math.Float64bits(loError+0)>>63),
		math.Float64frombits(math.Float64bits(hi) + math.Float64bits(0-hiError)>>63),
	}
}

// sumError returns a + b - r exactly, where r is a + b rounded: Knuth's two-sum.
func sumError(a, b, r float64) float64 {
	c := r - a
	return (a - (r - c)) + (b - c)
}

// positiveSumError is sumError for a, b >= 0, in fewer steps: Dekker's two-sum. The
// larger summand is between r/2 and r, so taking it from r is exact.
func positiveSumError(a, b, r float64) float64 {
	if a < b {
		return a - (r - b)
	}
	return b - (r - a)
}

// mulDown rounds a * b down. The conversion keeps the compiler from fusing.
func mulDown(a, b float64) float64 {
	r := float64(a * b)
	if math.Abs(r) < tiny && a != 0 && b != 0 {
		return math.Nextafter(r, math.Inf(-1))
	}
	return down(r, math.FMA(a, b, -r))
}

// quoDown rounds a / b down, for b > 0.
func quoDown(a, b float64) float64 {
	r := a / b
	if a != 0 && (math.Abs(a) < tiny || math.Abs(r) < tiny) {
		return math.Nextafter(r, math.Inf(-1))
	}
	return down(r, math.FMA(-r, b, a))
}

// Add encloses x + y.
func (x Span) Add(y Span) Span {
	lo, hi := x.lo+y.lo, x.hi+y.hi
	if x.lo >= 0 && y.lo >= 0 && hi < math.MaxFloat64 {
		return outward(lo, positiveSumError(x.lo, y.lo, lo), hi, positiveSumError(x.hi, y.hi, hi))
	}
	return Span{down(lo, sumError(x.lo, y.lo, lo)), -down(-hi, -sumError(x.hi, y.hi, hi))}
}

// Sub encloses x - y.
func (x Span) Sub(y Span) Span { return x.Add(Span{-y.hi, -y.lo}) }

// Mul encloses x * y.
func (x Span) Mul(y Span) Span {
	switch lo, hi := float64(x.lo*y.lo), float64(x.hi*y.hi); {
	case x.lo > 0 && lo >= tiny && hi < math.MaxFloat64:
		return outward(lo, math.FMA(x.lo, y.lo, -lo), hi, math.FMA(x.hi, y.hi, -hi))
	case x.lo >= 0 && y.lo >= 0:
		return Span{mulDown(x.lo, y.lo), -mulDown(-x.hi, y.hi)}
	case x.hi <= 0 && y.lo >= 0:
		return Span{mulDown(x.lo, y.hi), -mulDown(-x.hi, y.lo)}
	}
	return Span{
		min(mulDown(x.lo, y.lo), mulDown(x.lo, y.hi), mulDown(x.hi, y.lo), mulDown(x.hi, y.hi)),
		-min(mulDown(-x.lo, y.lo), mulDown(-x.lo, y.hi), mulDown(-x.hi, y.lo), mulDown(-x.hi, y.hi)),
	}
}

// Quo encloses x / y. It is undefined if y holds zero.
func (x Span) Quo(y Span) Span {
	switch {
	case y.hi < 0:
		return x.Neg().Quo(y.Neg())
	case !(y.lo > 0):
		return Span{math.NaN(), math.NaN()}
	case x.lo >= 0:
		return Span{quoDown(x.lo, y.hi), -quoDown(-x.hi, y.lo)}
	}
	return Span{quoDown(x.lo, y.lo), -min(quoDown(-x.hi, y.lo), quoDown(-x.hi, y.hi))}
}

// Max encloses the larger of x and y.
func (x Span) Max(y Span) Span { return Span{max(x.lo, y.lo), max(x.hi, y.hi)} }

// Min encloses the smaller of x and y.
func (x Span) Min(y Span) Span { return Span{min(x.lo, y.lo), min(x.hi, y.hi)} }

// Cmp orders spans by their ends.
func (x Span) Cmp(y Span) int { return cmp.Or(cmp.Compare(x.lo, y.lo), cmp.Compare(x.hi, y.hi)) }

// AtMost reports whether every number in x is at most every number in y.
func (x Span) AtMost(y Span) bool { return x.hi <= y.lo }

// OfFloat returns the span that holds just f.
func (Span) OfFloat(f float64) Span { return Span{f, f} }

// OfRat encloses r.
func (x Span) OfRat(r *big.Rat) Span {
	if num, den, ok := number.Small(r); ok {
		return x.OfFloat(num).Quo(x.OfFloat(den))
	}
	f, exact := r.Float64()
	if exact {
		return Span{f, f}
	}
	return Span{math.Nextafter(f, math.Inf(-1)), math.Nextafter(f, math.Inf(1))}
}

// Bounds returns the ends, or nils unless both are finite.
func (x Span) Bounds() (lo, hi *big.Rat) {
	lo, hi = new(big.Rat).SetFloat64(x.lo), new(big.Rat).SetFloat64(x.hi)
	if lo == nil || hi == nil {
		return nil, nil
	}
	return lo, hi
}
