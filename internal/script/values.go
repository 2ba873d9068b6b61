package script

import (
	"errors"
	"fmt"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/internal/kernel/number"
)

// MaxNumberBits limits a number in a script: about 6,000 digits.
const MaxNumberBits = 20_000

var one = big.NewRat(1, 1)

// Immutable is what the values that are added to Starlark have in common. A type
// that embeds it lacks only the methods String and Type.
type Immutable struct{}

// Freeze has nothing to do.
func (Immutable) Freeze() {}

// Truth is always true.
func (Immutable) Truth() starlark.Bool { return true }

// Hash refuses the value as the key of a dictionary.
func (Immutable) Hash() (uint32, error) { return 0, errors.New("this value cannot be a key") }

// fraction is an exact number. A whole number is always a starlark.Int instead,
// so == needs no help.
type fraction struct {
	Immutable
	r *big.Rat
}

func (f fraction) String() string        { return f.r.RatString() }
func (fraction) Type() string            { return "fraction" }
func (f fraction) Hash() (uint32, error) { return starlark.String(f.String()).Hash() }

func (f fraction) Cmp(y starlark.Value, _ int) (int, error) { return f.r.Cmp(y.(fraction).r), nil }

func (f fraction) Unary(op syntax.Token) (starlark.Value, error) {
	switch op {
	case syntax.MINUS:
		return Number(new(big.Rat).Neg(f.r)), nil
	case syntax.PLUS:
		return f, nil
	}
	return nil, fmt.Errorf("a fraction has no operator %s", op)
}

// Number returns the value that stands for r in a script. Nobody may change r afterwards.
func Number(r *big.Rat) starlark.Value {
	if r.IsInt() {
		return starlark.MakeBigInt(r.Num())
	}
	return fraction{r: r}
}

// Rat returns the value of a number, which the caller must not change, and nil for anything else.
func Rat(v starlark.Value) *big.Rat {
	switch v := v.(type) {
	case starlark.Int:
		if n, small := v.Int64(); small {
			return new(big.Rat).SetInt64(n)
		}
		return new(big.Rat).SetInt(v.BigInt())
	case fraction:
		return v.r
	}
	return nil
}

// NumberArg unpacks an argument that must be a number.
type NumberArg struct{ *big.Rat }

// Unpack implements starlark.Unpacker.
func (a *NumberArg) Unpack(v starlark.Value) error {
	if a.Rat = Rat(v); a.Rat == nil {
		return fmt.Errorf("got %s, want a number", v.Type())
	}
	return nil
}

// NumberOf is Rat, with an error for what is no number.
func NumberOf(v starlark.Value) (*big.Rat, error) {
	var r NumberArg
	err := r.Unpack(v)
	return r.Rat, err
}

// arithmetic applies an operator to two numbers.
func arithmetic(op syntax.Token, x, y *big.Rat) (starlark.Value, error) {
	z := new(big.Rat)
	switch op {
	case syntax.PLUS:
		z.Add(x, y)
	case syntax.MINUS:
		z.Sub(x, y)
	case syntax.STAR:
		z.Mul(x, y)
	case syntax.SLASH, syntax.SLASHSLASH, syntax.PERCENT:
		if y.Sign() == 0 {
			return nil, errors.New("division by zero")
		}
		if z.Quo(x, y); op != syntax.SLASH {
			z = number.Floor(z, 0)
		}
		if op == syntax.PERCENT {
			z.Sub(x, z.Mul(z, y))
		}
	default:
		v, err := starlark.Binary(op, Number(x), Number(y))
		if err != nil {
			return nil, err
		}
		z = Rat(v)
	}
	return Limited(z)
}

// Limited returns the value of a number that is not too long.
func Limited(z *big.Rat) (starlark.Value, error) {
	if max(z.Num().BitLen(), z.Denom().BitLen()) > MaxNumberBits {
		return nil, errLongNumber
	}
	return Number(z), nil
}

var errLongNumber = fmt.Errorf("a number grew past the limit of %d bits", MaxNumberBits)
