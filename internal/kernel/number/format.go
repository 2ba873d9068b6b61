package number

import (
	"math/big"
	"strconv"
	"strings"
)

// Decimals is how many decimals a bound is printed with.
const Decimals = 12

// Floor returns the largest multiple of 10^-decimals that is at most r.
func Floor(r *big.Rat, decimals int) *big.Rat {
	scale := pow10(decimals)
	n := new(big.Int).Mul(r.Num(), scale)
	return new(big.Rat).SetFrac(n.Div(n, r.Denom()), scale) // Div rounds down for a positive divisor.
}

// Ceil returns the smallest multiple of 10^-decimals that is at least r.
func Ceil(r *big.Rat, decimals int) *big.Rat {
	f := Floor(new(big.Rat).Neg(r), decimals)
	return f.Neg(f)
}

// Down prints a lower bound, rounded so that it stays one.
func Down(r *big.Rat, decimals int) string { return Floor(r, decimals).FloatString(decimals) }

// Up prints an upper bound, rounded so that it stays one.
func Up(r *big.Rat, decimals int) string { return Ceil(r, decimals).FloatString(decimals) }

// Enclosure prints [lower, upper], rounded outward.
func Enclosure(lower, upper *big.Rat, decimals int) string {
	return "[" + Down(lower, decimals) + ", " + Up(upper, decimals) + "]"
}

// Size prints a gap or a residual with two digits, rounded up, as in 3.1e-15.
func Size(r *big.Rat) string {
	if r.Sign() <= 0 {
		return "0"
	}
	decimals := max(0, (r.Denom().BitLen()-r.Num().BitLen())*3/10-1)
	for Floor(r, decimals).Cmp(new(big.Rat).SetFrac(big.NewInt(10), pow10(decimals))) < 0 {
		decimals++
	}
	if decimals == 0 {
		return Up(r, 0)
	}
	return new(big.Float).SetPrec(64).SetRat(Ceil(r, decimals)).Text('e', 1)
}

// Text prints r exactly: as a decimal where that is finite and about as short,
// and otherwise as a fraction.
func Text(r *big.Rat) string {
	fraction := r.RatString()
	if decimals, finite := r.FloatPrec(); finite {
		decimal := r.FloatString(decimals)
		if digits, small := strings.CutPrefix(decimal, "0.0000"); small && decimals <= MaxExponent {
			if digits = strings.TrimLeft(digits, "0"); len(digits) == 1 {
				return digits + "e-" + strconv.Itoa(decimals)
			}
		}
		if len(decimal) <= len(fraction) {
			return decimal
		}
	}
	return fraction
}

// Brief prints r for a person: exactly if that is short, and otherwise to nine
// digits behind a tilde.
func Brief(r *big.Rat) string {
	const longest = 13
	if r.Num().BitLen()+r.Denom().BitLen() < 128 {
		if text := Text(r); len(text) <= longest {
			return text
		}
	}
	return "~" + strings.Replace(new(big.Float).SetPrec(64).SetRat(r).Text('g', 9), "e+", "e", 1)
}

// Float returns the float64 nearest to r.
func Float(r *big.Rat) float64 {
	if num, den, ok := Small(r); ok {
		return num / den
	}
	f, _ := r.Float64()
	return f
}

// Small returns the parts of r if float64 holds both exactly.
func Small(r *big.Rat) (num, den float64, ok bool) {
	const mantissaBits = 53
	switch {
	case r.Num().BitLen() > mantissaBits:
		return 0, 0, false
	case r.IsInt():
		return float64(r.Num().Int64()), 1, true
	}
	return float64(r.Num().Int64()), float64(r.Denom().Int64()), r.Denom().BitLen() <= mantissaBits
}

// Simplest returns the fraction of smallest denominator in [lo, hi].
func Simplest(lo, hi *big.Rat) *big.Rat {
	if lo.Sign() <= 0 && hi.Sign() >= 0 {
		return new(big.Rat)
	}
	if whole := Ceil(lo, 0); whole.Cmp(hi) <= 0 {
		return whole
	}
	// Both ends share their whole part: go one step down the continued fraction.
	whole := Floor(lo, 0)
	a, b := new(big.Rat).Sub(hi, whole), new(big.Rat).Sub(lo, whole)
	rest := Simplest(a.Inv(a), b.Inv(b))
	return rest.Add(whole, rest.Inv(rest))
}
