package table

import (
	"math"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
)

// Sketch is a stated strategy in floating point, scaled to a total chance of 1.
type Sketch struct {
	stated *game.Strategy
	points []float64
	total  float64
}

// SketchOf returns the sketch of a player's stated strategy, or nil if there is none that can be read.
func SketchOf(g *game.Game, s *game.Side) *Sketch {
	stated, err := g.Stated(s)
	if stated == nil || err != nil {
		return nil
	}
	k := &Sketch{stated: stated, total: 1}
	for _, p := range stated.Points {
		k.points = append(k.points, p.Float())
	}
	total := k.UpTo(math.Inf(1))
	for _, mass := range stated.Extras {
		total += mass.Float()
	}
	if k.total = total; !(total > 0 && total <= math.MaxFloat64) {
		return nil
	}
	return k
}

// Density returns the density at x, and 0 where it has none.
func (k *Sketch) Density(x float64) float64 {
	i, _ := slices.BinarySearch(k.points, x)
	density := k.stated.Densities[min(max(i-1, 0), len(k.points)-2)]
	if density == nil {
		return 0
	}
	at := arith.Span{}.OfFloat(x)
	if value := formula.Eval(density, at, at); value.Defined() {
		return value.Float() / k.total
	}
	return 0
}

// UpTo returns the chance of the points up to x, by the midpoint rule.
func (k *Sketch) UpTo(x float64) (sum float64) {
	for i, from := range k.points {
		if from <= x {
			sum += k.stated.Masses[i].Float() / k.total
		}
		if from < x && i+1 < len(k.points) && k.stated.Densities[i] != nil {
			steps := max(4, 400/len(k.points))
			width := (min(x, k.points[i+1]) - from) / float64(steps)
			for j := range steps {
				sum += width * k.Density(from+(float64(j)+0.5)*width)
			}
		}
	}
	return sum
}

// Extra returns the chance of a choice off the range.
func (k *Sketch) Extra(i int) float64 { return k.stated.Extras[i].Float() / k.total }
