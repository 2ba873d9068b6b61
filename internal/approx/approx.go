// Package approx is the floating-point number of the solvers and the displays. It proves nothing.
package approx

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Float is a float64 with the methods of an arith.Number.
type Float float64

// Add returns x + y.
func (x Float) Add(y Float) Float { return x + y }

// Sub returns x - y.
func (x Float) Sub(y Float) Float { return x - y }

// Mul returns x * y. The conversion prevents fusing, so that every processor
// arrives at the same certificate.
func (x Float) Mul(y Float) Float { return Float(x * y) }

// Quo returns x / y.
func (x Float) Quo(y Float) Float { return x / y }

// Max returns the larger of x and y.
func (x Float) Max(y Float) Float { return max(x, y) }

// Min returns the smaller of x and y.
func (x Float) Min(y Float) Float { return min(x, y) }

// Cmp compares x and y.
func (x Float) Cmp(y Float) int {
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	}
	return 0
}

// AtMost reports whether x <= y.
func (x Float) AtMost(y Float) bool { return x <= y }

// OfRat returns the Float nearest to r.
func (Float) OfRat(r *big.Rat) Float { return Float(number.Float(r)) }

// OfFloat returns f.
func (Float) OfFloat(f float64) Float { return Float(f) }

// Point is a number that stands for a single value, so that a solver can branch on it.
type Point[T arith.Exact | Float] interface {
	arith.Exact | Float
	arith.Number[T]
}

// AppendKey appends bytes that are the same for values that a solver may treat as equal. A
// Float is rounded to about 12 digits, so that one sum taken in two orders nearly always gives one key.
func AppendKey[T Point[T]](x T, key []byte) []byte {
	const dropped = 12 // bits
	switch x := any(&x).(type) {
	case *Float:
		key = binary.LittleEndian.AppendUint64(key, (math.Float64bits(float64(*x))+1<<(dropped-1))>>dropped)
	case *arith.Exact:
		key = append(x.Rat().Num().Append(key, 16), '/')
		key = append(x.Rat().Denom().Append(key, 16), ' ')
	}
	return key
}

// Noise returns the size below which a difference between numbers near 1 means nothing: some hundred rounding errors.
func Noise[T Point[T]]() (noise T) {
	if _, rounds := any(noise).(Float); rounds {
		return noise.OfFloat(1e-13)
	}
	return noise
}
