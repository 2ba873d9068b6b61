package load

import (
	"errors"
	"fmt"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// maxNumberBits limits a number in a script: about 6,000 digits.
const maxNumberBits = 20_000

// immutable is what the values that this package adds to Starlark have in common.
type immutable struct{}

func (immutable) Freeze()               {}
func (immutable) Truth() starlark.Bool  { return true }
func (immutable) Hash() (uint32, error) { return 0, errors.New("this value cannot be a key") }

type boxValue struct {
	immutable
	instances.Box
}

func (b boxValue) String() string { return "box " + b.Name() }
func (boxValue) Type() string     { return "box" }

// CompareSameType makes boxes equal by name.
func (b boxValue) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	return starlark.Compare(op, starlark.String(b.Name()), starlark.String(y.(boxValue).Name()))
}

type instanceValue struct {
	immutable
	*instances.Instance
}

func (instanceValue) Type() string { return "instance" }

// fraction is an exact number. A whole number is always a starlark.Int instead,
// so == needs no help.
type fraction struct {
	immutable
	r *big.Rat
}

func (f fraction) String() string        { return f.r.RatString() }
func (fraction) Type() string            { return "fraction" }
func (f fraction) Hash() (uint32, error) { return starlark.String(f.String()).Hash() }

func (f fraction) Cmp(y starlark.Value, _ int) (int, error) { return f.r.Cmp(y.(fraction).r), nil }

func (f fraction) Unary(op syntax.Token) (starlark.Value, error) {
	switch op {
	case syntax.MINUS:
		return exactValue(new(big.Rat).Neg(f.r)), nil
	case syntax.PLUS:
		return f, nil
	}
	return nil, fmt.Errorf("a fraction has no operator %s", op)
}

func exactValue(r *big.Rat) starlark.Value {
	if r.IsInt() {
		return starlark.MakeBigInt(r.Num())
	}
	return fraction{r: r}
}

// ratOf returns the value of a number, and nil for anything else.
func ratOf(v starlark.Value) *big.Rat {
	switch v := v.(type) {
	case starlark.Int:
		return new(big.Rat).SetInt(v.BigInt())
	case fraction:
		return v.r
	}
	return nil
}

// ratArg unpacks an argument that must be a number.
type ratArg struct{ *big.Rat }

func (a *ratArg) Unpack(v starlark.Value) error {
	if a.Rat = ratOf(v); a.Rat == nil {
		return fmt.Errorf("got %s, want a number", v.Type())
	}
	return nil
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
		v, err := starlark.Binary(op, exactValue(x), exactValue(y))
		if err != nil {
			return nil, err
		}
		z = ratOf(v)
	}
	return limited(z)
}

// limited returns the value of a number that is not too long.
func limited(z *big.Rat) (starlark.Value, error) {
	if max(z.Num().BitLen(), z.Denom().BitLen()) > maxNumberBits {
		return nil, errLongNumber
	}
	return exactValue(z), nil
}

var errLongNumber = fmt.Errorf("a number grew past the limit of %d bits", maxNumberBits)
