package walk

import (
	"cmp"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Box is a box as a picture shows it: its prize apart from its ordinary values.
type Box struct {
	Name string
	// Prize is the free mean, and the part of the mean that comes from values far above the optimum.
	Prize float64
	// Mean, Low and High are those of the other values above 0, given that one of them comes.
	Mean, Low, High float64
	Sure            bool // it has one value but for the prize

	tree.Box[approx.Float]
}

// lanesOf converts the boxes of an instance. Copies in a row share one Box.
func lanesOf(in *instances.Instance) [][]*Box {
	const far = 10 // times the optimum, so that the chance of a prize is at most 1/5
	lanes, optimum := make([][]*Box, len(in.Lanes())), 0.0
	for l, lane := range in.Lanes() {
		for i, b := range lane {
			if i > 0 && b.Name() == lane[i-1].Name() {
				lanes[l] = append(lanes[l], lanes[l][i-1])
			} else {
				lanes[l] = append(lanes[l], &Box{Name: b.Name(), Box: tree.BoxOf[approx.Float](b)})
			}
			optimum = lanes[l][i].worth(optimum) // of one order; all are within a factor of two
		}
	}
	for _, lane := range lanes {
		for _, b := range slices.Compact(slices.Clone(lane)) {
			b.describe(far * optimum)
		}
	}
	return lanes
}

func (b *Box) describe(leastPrize float64) {
	var mass, sum float64
	ordinary := 0
	b.Prize = float64(b.Free)
	for _, o := range b.Outcomes {
		v, p := float64(o.Value), float64(o.Prob)
		if v >= leastPrize {
			b.Prize += p * v
		} else if ordinary++; v > 0 {
			mass, sum, b.Low, b.High = mass+p, sum+p*v, cmp.Or(b.Low, v), v
		}
	}
	b.Sure = ordinary == 1
	if mass > 0 {
		b.Mean = sum / mass
	}
}

// worth returns what the box is worth to a player who expects so much from waiting.
func (b *Box) worth(waiting float64) float64 { return float64(b.Worth(approx.Float(waiting))) }

// above returns the chance that a player takes the box, who expects so much from waiting. At a tie it waits.
func (b *Box) above(waiting float64) (chance float64) {
	const tie = 1e-9
	for _, o := range b.Outcomes {
		if float64(o.Value) > waiting*(1+tie) {
			chance += float64(o.Prob)
		}
	}
	return chance
}
