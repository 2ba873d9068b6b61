package interval

import (
	"math/big"
	"sync"
)

// guardBits are carried beyond the precision inside a series.
const guardBits = 64

// rising encloses an increasing function, given its enclosure at a point.
func (x Interval) rising(at func(point Interval) Interval) Interval {
	if !x.defined() {
		return x
	}
	end := func(f *big.Float) Interval {
		wide := down(x.prec() + guardBits).Set(f)
		return at(Interval{wide, wide})
	}
	low := end(x.lo)
	high := low
	if x.lo.Cmp(x.hi) != 0 {
		high = end(x.hi)
	}
	return both(low, high, func(uint) (lo, hi *big.Float) { return down(x.prec()).Set(low.lo), up(x.prec()).Set(high.hi) })
}

// Sqrt encloses the square root. It is undefined if x reaches below zero.
func (x Interval) Sqrt() Interval {
	return x.rising(func(a Interval) Interval {
		if a.lo.Sign() < 0 {
			return Interval{}
		}
		// big.Float's Sqrt ignores the rounding mode, so it only proposes: squaring decides.
		guess := new(big.Float).SetPrec(a.prec()).Sqrt(a.lo)
		slack := new(big.Float).SetMantExp(guess, guardBits/2-int(a.prec()))
		lo, hi := down(a.prec()).Sub(guess, slack), up(a.prec()).Add(guess, slack)
		if up(a.prec()).Mul(lo, lo).Cmp(a.lo) > 0 || down(a.prec()).Mul(hi, hi).Cmp(a.lo) < 0 {
			return Interval{}
		}
		return Interval{lo, hi}
	})
}

// Exp encloses e^x. It is undefined past about a million in size.
func (x Interval) Exp() Interval {
	return x.rising(func(a Interval) Interval {
		const maxSize, smallness = 20, 8 // in bits
		size := a.lo.MantExp(nil)
		if size > maxSize {
			return Interval{}
		}
		halvings, negative := max(0, size+smallness), a.Sign() < 0
		if negative {
			a = a.Neg()
		}
		power := powerSeries(a.Mul(a.Frac(1, 1<<halvings)), func(k int64) (int64, int64) { return 1, k })
		for range halvings {
			power = power.Mul(power)
		}
		if negative {
			return a.Frac(1, 1).Quo(power)
		}
		return power
	})
}

// powerSeries encloses 1 + c_1 u + c_2 u^2 + ... for u in [0, 1/4], where c_k/c_(k-1) is a ratio in (0, 1].
//
// It counts in whole units of 2^-precision. No number is negative, so rounding every step down gives a
// lower bound, and up an upper one. Each term is under half the last, so a term bounds all that follow it.
func powerSeries(u Interval, ratio func(k int64) (num, den int64)) Interval {
	if !u.defined() || u.hi.Sign() == 0 {
		return u.Frac(1, 1)
	}
	bits := u.prec()
	sum := func(u *big.Float, roundUp int64) *big.Float {
		const negligible = 3 // bits
		unit := big.NewInt(roundUp)
		factor, _ := new(big.Float).SetMantExp(u, int(bits)).Int(nil)
		factor.Add(factor, unit)
		term := new(big.Int).Lsh(big.NewInt(1), bits)
		total, product, small, rest := new(big.Int).Set(term), new(big.Int), new(big.Int), new(big.Int)
		for k := int64(1); term.BitLen() > negligible; k++ {
			num, den := ratio(k)
			product.Mul(term, factor).Mul(product, small.SetInt64(num)).Rsh(product, bits)
			term.QuoRem(product, small.SetInt64(den), rest)
			total.Add(total, term.Add(term, unit))
		}
		exact := new(big.Float).SetInt(total.Add(total, term.Mul(term, unit)))
		return exact.SetMantExp(exact, -int(bits))
	}
	return Interval{down(bits).Set(sum(u.lo, 0)), up(bits).Set(sum(u.hi, 1))}
}

// Log encloses the natural logarithm. It is undefined unless x is positive.
func (x Interval) Log() Interval {
	return x.rising(func(a Interval) Interval {
		if a.Sign() <= 0 {
			return Interval{}
		}
		// a = m 2^e with m in [3/4, 3/2).
		m := new(big.Float)
		e := a.lo.MantExp(m)
		if m.Cmp(big.NewFloat(0.75)) < 0 {
			m.SetMantExp(m, 1)
			e--
		}
		log := logNearOne(Interval{m, m})
		if e != 0 {
			log = log.Add(ln2(a.prec()).Mul(a.Frac(int64(e), 1)))
		}
		return log
	})
}

var knownLn2 sync.Map // by precision

func ln2(bits uint) Interval {
	ln, known := knownLn2.Load(bits)
	if !known {
		ln, _ = knownLn2.LoadOrStore(bits, logNearOne(Rat(big.NewRat(2, 1), bits)))
	}
	return ln.(Interval)
}

// logNearOne encloses ln m = 2z (1 + z^2/3 + z^4/5 + ...), z = (m-1)/(m+1), for a single m in [1/2, 2].
func logNearOne(m Interval) Interval {
	one := m.Frac(1, 1)
	z := m.Sub(one).Quo(m.Add(one)) // m - 1 is exact, so all of z has one sign
	return z.Add(z).Mul(powerSeries(z.Mul(z), func(k int64) (int64, int64) { return 2*k - 1, 2*k + 1 }))
}

// Pi encloses pi = 16 atan(1/5) - 4 atan(1/239), which is Machin's formula.
func Pi(bits uint) Interval {
	one := Rat(big.NewRat(1, 1), bits+guardBits)
	// atan z = z - z^3/3 + z^5/5 - ... alternates and its terms shrink, so a power of z bounds all the terms after its own.
	atan := func(z Interval) Interval {
		factor, sum := z.Mul(z).Neg(), z.Frac(0, 1)
		for power, k := z, int64(1); ; power, k = power.Mul(factor), k+2 {
			if sum = sum.Add(power.Quo(z.Frac(k, 1))); power.negligible() {
				return sum.Add(power.Hull(power.Neg()))
			}
		}
	}
	pi := atan(one.Frac(1, 5)).Mul(one.Frac(16, 1)).Sub(atan(one.Frac(1, 239)).Mul(one.Frac(4, 1)))
	return Interval{down(max(bits, 8)).Set(pi.lo), up(max(bits, 8)).Set(pi.hi)}
}

// negligible reports whether a series may stop at the term x. It decides only
// how narrow the sum is, since the remainder is always added.
func (x Interval) negligible() bool {
	small := func(f *big.Float) bool { return f.Sign() == 0 || f.MantExp(nil) < -int(x.prec()) }
	return !x.defined() || small(x.lo) && small(x.hi)
}
