package script

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

// The significant digits of a result that is not a fraction. It is found by
// interval arithmetic, so every machine gets the same.
const (
	defaultDigits = 30
	maxDigits     = 1000
)

// unpackDigits is unpack for a function with the keyword digits. It returns 0 if that is not given.
func (c Call) unpackDigits(pairs ...any) (digits int, err error) {
	if i := slices.IndexFunc(c.Kwargs, func(pair starlark.Tuple) bool { return pair[0] == starlark.String("digits") }); i >= 0 {
		if digits, err = starlark.AsInt32(c.Kwargs[i][1]); err != nil || digits < 1 || digits > maxDigits {
			return 0, fmt.Errorf("%s: digits must be a whole number from 1 to %d", c.Name, maxDigits)
		}
		c.Kwargs = slices.Delete(slices.Clone(c.Kwargs), i, i+1)
	}
	return digits, c.Unpack(pairs...)
}

func sqrt(c Call) (starlark.Value, error) {
	var x NumberArg
	digits, err := c.unpackDigits("x", &x)
	if err != nil {
		return nil, err
	}
	if x.Sign() < 0 {
		return nil, fmt.Errorf("sqrt: %s is negative", number.Brief(x.Rat))
	}
	return power(x.Rat, big.NewRat(1, 2), digits)
}

func pow(c Call) (starlark.Value, error) {
	var x, k NumberArg
	digits, err := c.unpackDigits("x", &x, "k", &k)
	switch {
	case err != nil:
		return nil, err
	case x.Sign() < 0 && !k.IsInt():
		return nil, fmt.Errorf("pow: %s is negative, so the exponent must be a whole number", number.Brief(x.Rat))
	case x.Sign() == 0 && k.Sign() < 0:
		return nil, errors.New("division by zero")
	}
	return power(x.Rat, k.Rat, digits)
}

// power returns x^k: exactly if that is a fraction and no digits are asked for.
func power(x, k *big.Rat, digits int) (starlark.Value, error) {
	if base := exactRoot(x, k.Denom()); base != nil {
		bits := big.NewInt(int64(max(base.Num().BitLen(), base.Denom().BitLen()) - 1))
		if bits.Mul(bits, k.Num()).CmpAbs(big.NewInt(MaxNumberBits)) <= 0 {
			exact := wholePower(base, k.Num())
			if digits > 0 {
				return Limited(significant(exact, digits))
			}
			if v, err := Limited(exact); err == nil {
				return v, nil
			}
		}
		if digits == 0 && k.IsInt() {
			return nil, fmt.Errorf("%w; pow(x, k, digits = %d) rounds a power", errLongNumber, defaultDigits)
		}
	}
	return rounded(digits, func(bits uint) (interval.Interval, error) {
		size := interval.Rat(new(big.Rat).Abs(x), bits)
		if k.Cmp(big.NewRat(1, 2)) == 0 {
			return size.Sqrt(), nil
		}
		size, err := exponential(size.Log().Mul(interval.Rat(k, bits)))
		if x.Sign() < 0 && k.Num().Bit(0) == 1 {
			size = size.Neg()
		}
		return size, err
	})
}

// exactRoot returns the fraction whose nth power is x, or nil. Unless n is 1, x is at least zero.
func exactRoot(x *big.Rat, n *big.Int) *big.Rat {
	unit := one.Num()
	root := func(a *big.Int) *big.Int {
		if n.Cmp(unit) == 0 || a.BitLen() <= 1 {
			return a
		}
		if n.Cmp(big.NewInt(int64(a.BitLen()))) >= 0 {
			return nil // the root lies between 1 and 2
		}
		// Newton's method falls to the root's floor from any start above it.
		less := new(big.Int).Sub(n, unit)
		for r := new(big.Int).Lsh(unit, uint(a.BitLen()/int(n.Int64())+1)); ; {
			next := new(big.Int).Exp(r, less, nil)
			next.Quo(a, next).Add(next, new(big.Int).Mul(r, less)).Quo(next, n)
			switch {
			case next.Cmp(r) < 0:
				r = next
			case next.Exp(r, n, nil).Cmp(a) == 0:
				return r
			default:
				return nil
			}
		}
	}
	if top, bottom := root(x.Num()), root(x.Denom()); top != nil && bottom != nil {
		return new(big.Rat).SetFrac(top, bottom)
	}
	return nil
}

func exp(c Call) (starlark.Value, error) {
	var x NumberArg
	digits, err := c.unpackDigits("x", &x)
	if err != nil {
		return nil, err
	}
	return rounded(digits, func(bits uint) (interval.Interval, error) { return exponential(interval.Rat(x.Rat, bits)) })
}

// exponential encloses e^t. It is undefined while t is too wide to tell whether a script can hold that.
func exponential(t interval.Interval) (interval.Interval, error) {
	// e^MaxNumberBits is far past 2^MaxNumberBits.
	above, below := t.Sub(t.Frac(MaxNumberBits, 1)).Sign(), t.Add(t.Frac(MaxNumberBits, 1)).Sign()
	switch {
	case above > 0 || below < 0:
		return interval.Interval{}, errLongNumber
	case above == 0 || below == 0:
		return interval.Interval{}, nil
	}
	return t.Exp(), nil
}

func log(c Call) (starlark.Value, error) {
	var x, base NumberArg
	digits, err := c.unpackDigits("x", &x, "base?", &base)
	switch {
	case err != nil:
		return nil, err
	case x.Sign() <= 0:
		return nil, fmt.Errorf("log: %s is not positive", number.Brief(x.Rat))
	case base.Rat != nil && (base.Sign() <= 0 || base.Cmp(one) == 0):
		return nil, errors.New("log: the base must be positive, and not 1")
	}
	return rounded(digits, func(bits uint) (interval.Interval, error) {
		y := interval.Rat(x.Rat, bits).Log()
		if base.Rat != nil {
			y = y.Quo(interval.Rat(base.Rat, bits).Log())
		}
		return y, nil
	})
}

// rounded returns the number of so many significant digits that is nearest to a
// real one. It doubles the precision until both ends of an enclosure round alike.
func rounded(digits int, enclose func(bits uint) (interval.Interval, error)) (starlark.Value, error) {
	digits = cmp.Or(digits, defaultDigits)
	for bits := uint(4*digits + 32); bits < 4*MaxNumberBits; bits *= 2 {
		enclosure, err := enclose(bits)
		if err != nil {
			return nil, err
		}
		lo, hi := enclosure.Bounds()
		if lo == nil {
			continue
		}
		if r := significant(lo, digits); r.Cmp(significant(hi, digits)) == 0 {
			return Limited(r)
		}
		// No precision parts a tie, as in log(8, 4, digits = 1). Ends that agree far past the digits show one.
		if r := significant(lo, 3*digits+30); r.Cmp(significant(hi, 3*digits+30)) == 0 {
			return Limited(significant(r, digits))
		}
	}
	return nil, errLongNumber
}
