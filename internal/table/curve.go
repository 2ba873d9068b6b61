package table

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
)

// Point is a stated strategy's ratio against one reply. Noise estimates how far
// rounding and quadrature have moved it: a smaller difference means nothing.
type Point struct{ At, Ratio, Noise float64 }

// Sums are taken in spans only so that their widths tell the noise.
type span = arith.Span

// Curve returns the ratio of a stated strategy against some hundred replies, rising: across the range,
// and at and beside each point of the strategy. It leaves out those where opt vanishes. It proves nothing.
func Curve(ctx context.Context, s *game.Side, st *game.Strategy) ([]Point, error) {
	stops := stopsOf(st)
	// sum returns, for each stop, the integral of a formula over the stops before it or after it; and the whole integral.
	sum := func(e *formula.Expr, after bool) (sums []span, total span) {
		sums = make([]span, len(stops))
		for i := 0; i < len(stops) && ctx.Err() == nil; i++ {
			k := i
			if after {
				k = len(stops) - 1 - i
			}
			at := stops[k]
			var between span
			if at.density != nil {
				between = integral(at.density.Positive().Times(e), at.at, stops[k+1].at)
			}
			if mass := weighed(at.mass, e, at.at, at.at); after {
				sums[k], total = total.Add(between), total.Add(between).Add(mass)
			} else {
				sums[k], total = total, total.Add(between).Add(mass)
			}
		}
		return sums, total
	}
	_, norm := sum(s.Norm, false)
	payoffs := make([]span, len(stops))
	for i, term := range slices.Concat(s.Below, s.Above) {
		sums, _ := sum(term.Own, i >= len(s.Below))
		for k, at := range stops {
			payoffs[k] = payoffs[k].Add(weighed(sums[k], term.Reply, at.at, at.at))
		}
	}
	for i, extra := range s.Extras {
		mass := formula.From[span](st.Extras[i])
		norm = norm.Add(weighed(mass, extra.Opt, span{}, span{}))
		for k, at := range stops {
			payoffs[k] = payoffs[k].Add(weighed(mass, extra.Payoff, at.at, at.at))
		}
	}
	var curve []Point
	for k, at := range stops {
		for own, other := range stops {
			if (own == k || !s.Splits) && !formula.IsZero(other.mass) {
				x, y := game.XY(s, other.at, at.at)
				payoffs[k] = payoffs[k].Add(weighed(other.mass, s.Payoff[1+cmp.Compare(own, k)], x, y))
			}
		}
		ratio := payoffs[k].Quo(norm.Mul(formula.Eval(s.Scale, at.at, at.at)))
		if noise := widthOf(ratio); noise <= 1e-4*max(1, math.Abs(ratio.Float())) {
			curve = append(curve, Point{at.at.Float(), ratio.Float(), noise})
		}
	}
	return curve, ctx.Err()
}

// stop is a reply, with the strategy's mass there and its density up to the next stop.
type stop struct {
	at, mass span
	density  *formula.Expr
}

func stopsOf(st *game.Strategy) (stops []stop) {
	const across, beside = 400, 1e-6
	whole := st.Points[len(st.Points)-1].Float() - st.Points[0].Float()
	for k, point := range st.Points {
		stops = append(stops, stop{at: formula.From[span](point), mass: formula.From[span](st.Masses[k])})
		if k == len(st.Densities) {
			break
		}
		stops[len(stops)-1].density = st.Densities[k]
		from, width := point.Float(), st.Points[k+1].Float()-point.Float()
		steps := math.Ceil(across * width / whole)
		for i := 0.0; i <= steps; i++ {
			if at := from + width*min(max(i/steps, beside), 1-beside); at > from && at < from+width {
				stops = append(stops, stop{at: span{}.OfFloat(at), density: st.Densities[k]})
			}
		}
	}
	return stops
}

// weighed returns a weight times a formula, which need not be defined where the weight is zero.
func weighed(weight span, e *formula.Expr, x, y span) span {
	if formula.IsZero(weight) {
		return weight
	}
	value := formula.Eval(e, x, y)
	if !value.Defined() { // a tie, or the root of a zero
		value = formula.From[span](formula.Eval(e, formula.ToReal(x), formula.ToReal(y)))
	}
	return weight.Mul(value)
}

func widthOf(s span) float64 { return s.High().Sub(s.Low()).Float() }

// integral uses Gauss's rule, and halves a stretch while that changes the result.
func integral(e *formula.Expr, from, to span) span {
	const order = 6
	var nodes, weights [order]float64
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	rule := func(a, b float64) (sum span) {
		for i, node := range nodes {
			at := span{}.OfFloat(a + (b-a)*node)
			sum = sum.Add(weighed(span{}.OfFloat((b-a)*weights[i]), e, at, at))
		}
		return sum
	}
	halvings := 200
	var refine func(a, b float64, whole span, small float64) span
	refine = func(a, b float64, whole span, small float64) span {
		mid := a + (b-a)/2
		left, right := rule(a, mid), rule(mid, b)
		both := left.Add(right)
		if halvings--; halvings > 0 && math.Abs(both.Float()-whole.Float()) > max(small, widthOf(both)) {
			return refine(a, mid, left, small).Add(refine(mid, b, right, small))
		}
		return both.Hull(whole)
	}
	whole := rule(from.Float(), to.Float())
	return refine(from.Float(), to.Float(), whole, 1e-15*math.Abs(whole.Float()))
}
