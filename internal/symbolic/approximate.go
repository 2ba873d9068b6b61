package symbolic

import (
	"math"
	"math/big"
)

// Float returns a float64 near x, or NaN if x is undefined.
func Float(x number) float64 {
	lo, hi := x.Bounds()
	if lo == nil {
		return math.NaN()
	}
	f, _ := lo.Quo(lo.Add(lo, hi), big.NewRat(2, 1)).Float64()
	return f
}

// Approximate returns p in floating point, held constant outside its range. It proves nothing.
func (p Piecewise) Approximate() func(x float64) float64 {
	from, coefs, end := make([]float64, len(p)), make([][]float64, len(p)), Float(p[len(p)-1].To)
	for i, piece := range p {
		from[i] = Float(piece.From)
		for _, t := range piece.terms {
			coefs[i] = append(coefs[i], Float(t.coef))
		}
	}
	return func(x float64) (sum float64) {
		i := len(p) - 1
		for x = min(max(x, from[0]), end); x < from[i]; {
			i--
		}
		t := x - float64(p[i].shift)/2
		for k, u := range p[i].terms {
			value := coefs[i][k] * math.Pow(t, float64(u.power))
			switch u.factor {
			case exponential:
				value *= math.Exp(t)
			case logarithm:
				value *= math.Log(t)
			}
			sum += value
		}
		return sum
	}
}
