package script

import (
	"cmp"
	"fmt"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/internal/kernel/number"
)

func decimal(c Call) (starlark.Value, error) {
	var text string
	if err := c.Unpack("text", &text); err != nil {
		return nil, err
	}
	r, err := number.Parse(text)
	if err != nil {
		return nil, err
	}
	return Number(r), nil
}

func unary(f func(*big.Rat) *big.Rat) Function {
	return func(c Call) (starlark.Value, error) {
		var x NumberArg
		if err := c.Unpack("x", &x); err != nil {
			return nil, err
		}
		return Number(f(x.Rat)), nil
	}
}

func integer(c Call) (starlark.Value, error) {
	if len(c.Args) == 1 {
		if f, ok := c.Args[0].(fraction); ok {
			return starlark.MakeBigInt(new(big.Int).Quo(f.r.Num(), f.r.Denom())), nil
		}
	}
	return starlark.Call(c.Thread.Thread, starlark.Universe[c.Name], c.Args, c.Kwargs)
}

func sum(c Call) (starlark.Value, error) {
	var list starlark.Iterable
	start := NumberArg{new(big.Rat)}
	if err := c.Unpack("numbers", &list, "start?", &start); err != nil {
		return nil, err
	}
	total := Number(start.Rat)
	for v := range starlark.Elements(list) {
		term, err := NumberOf(v)
		if err = cmp.Or(err, c.Thread.Charge(0)); err != nil {
			return nil, err
		}
		if total, err = arithmetic(syntax.PLUS, Rat(total), term); err != nil {
			return nil, err
		}
	}
	return total, nil
}

func round(c Call) (starlark.Value, error) {
	const most = 6000 // decimals that a number of MaxNumberBits can have
	var x NumberArg
	var decimals int
	if err := c.Unpack("x", &x, "ndigits??", &decimals); err != nil {
		return nil, err
	}
	if decimals < -most || decimals > most {
		return nil, fmt.Errorf("round: ndigits must be from -%d to %[1]d", most)
	}
	return Limited(nearest(x.Rat, decimals))
}

// nearest rounds to a multiple of 10^-decimals, and a tie to the even one, as Python does.
func nearest(x *big.Rat, decimals int) *big.Rat {
	scale := powerOfTen(decimals)
	shifted := new(big.Rat).Mul(x, scale)
	shifted.Add(shifted, big.NewRat(1, 2))
	whole := number.Floor(shifted, 0)
	if shifted.IsInt() && whole.Num().Bit(0) == 1 {
		whole.Sub(whole, one)
	}
	return whole.Quo(whole, scale)
}

// significant rounds to so many significant digits.
func significant(x *big.Rat, digits int) *big.Rat {
	if x.Sign() == 0 {
		return x
	}
	size := new(big.Rat).Abs(x)
	// The least e with |x| < 10^e, sought from below: 0.30103 is log10(2) within 1e-8.
	e := int(int64(x.Num().BitLen()-x.Denom().BitLen())*30103/100000) - 2
	for size.Cmp(powerOfTen(e)) >= 0 {
		e++
	}
	return nearest(x, digits-e)
}

func powerOfTen(k int) *big.Rat { return wholePower(big.NewRat(10, 1), big.NewInt(int64(k))) }

// wholePower returns x^k, where x is not zero if k is negative.
func wholePower(x *big.Rat, k *big.Int) *big.Rat {
	times := new(big.Int).Abs(k)
	top, bottom := new(big.Int).Exp(x.Num(), times, nil), new(big.Int).Exp(x.Denom(), times, nil)
	if k.Sign() < 0 {
		top, bottom = bottom, top
	}
	return new(big.Rat).SetFrac(top, bottom)
}
