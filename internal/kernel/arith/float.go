package arith

import (
	"encoding/binary"
	"math"
	"math/big"
)

// Float is a float64 with the methods of a Number. It proves nothing.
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
func (Float) OfRat(r *big.Rat) Float {
	if num, den, ok := smallRat(r); ok {
		return Float(num / den)
	}
	f, _ := r.Float64()
	return Float(f)
}

// OfFloat returns f.
func (Float) OfFloat(f float64) Float { return Float(f) }

// AppendKey appends x rounded to about 12 digits, so that one sum taken in two
// orders nearly always gives one key.
func (x Float) AppendKey(key []byte) []byte {
	const dropped = 12 // bits
	return binary.LittleEndian.AppendUint64(key, (math.Float64bits(float64(x))+1<<(dropped-1))>>dropped)
}

// Noise is some hundred rounding errors.
func (Float) Noise() Float { return 1e-13 }
