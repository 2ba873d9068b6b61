package prove

import (
	"math"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// axis lays the range of a parameter on [0, 1].
//
// Even steps through a range such as 1:1e12 would never try a small value. So a
// range that reaches far beyond its scale takes even steps in asinh(value/scale),
// which is like a logarithm but passes through zero.
type axis struct {
	Range
	integer bool
	start   *big.Rat // the value in the range that is nearest to the default
	scale   float64  // 0 for even steps
}

func newAxis(r Range, p instances.Param) axis {
	const far = 1000
	a := axis{Range: r, integer: p.Integer}
	if p.Default == nil {
		a.start = a.simplest(0.5, 0)
	} else {
		a.start = a.clamp(p.Default)
	}
	lo, hi := math.Abs(number.Float(r.Lo)), math.Abs(number.Float(r.Hi))
	scale := min(lo, hi)
	if r.Lo.Sign() != r.Hi.Sign() {
		scale = math.Abs(number.Float(a.start))
	}
	if reach := max(lo, hi) / scale; reach > far && !math.IsInf(reach, 0) {
		a.scale = scale
	}
	return a
}

func (a axis) clamp(v *big.Rat) *big.Rat {
	switch {
	case v.Cmp(a.Lo) < 0:
		v = a.Lo
	case v.Cmp(a.Hi) > 0:
		v = a.Hi
	}
	return new(big.Rat).Set(v)
}

func (a axis) warp(v *big.Rat) float64 { return math.Asinh(number.Float(v) / a.scale) }

// place returns where a value of the range lies on [0, 1].
func (a axis) place(v *big.Rat) float64 {
	switch {
	case a.Lo.Cmp(a.Hi) == 0:
		return 0.5
	case a.scale > 0:
		return (a.warp(v) - a.warp(a.Lo)) / (a.warp(a.Hi) - a.warp(a.Lo))
	}
	at := new(big.Rat).Sub(v, a.Lo)
	return number.Float(at.Quo(at, new(big.Rat).Sub(a.Hi, a.Lo)))
}

// value is the inverse of place.
func (a axis) value(u float64) *big.Rat {
	switch {
	case u <= 0:
		return a.clamp(a.Lo)
	case u >= 1:
		return a.clamp(a.Hi)
	case a.scale > 0:
		v := a.scale * math.Sinh((1-u)*a.warp(a.Lo)+u*a.warp(a.Hi))
		return a.clamp(new(big.Rat).SetFloat64(min(max(v, -math.MaxFloat64), math.MaxFloat64)))
	}
	v := new(big.Rat).SetFloat64(u)
	return v.Add(a.Lo, v.Mul(v, new(big.Rat).Sub(a.Hi, a.Lo)))
}

// simplest returns the simplest value within a share of the axis from u.
func (a axis) simplest(u, share float64) *big.Rat {
	if !a.integer {
		return number.Simplest(a.value(u-share), a.value(u+share))
	}
	v := a.value(u)
	return number.Floor(v.Add(v, big.NewRat(1, 2)), 0)
}
