package replay

import (
	"cmp"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Box is a box as a picture shows it: its prize apart from its ordinary values.
type Box struct {
	// Prize is the free mean, and the part of the mean that comes from values far above the optimum.
	Prize float64
	// Mean, Low and High are those of the other values above 0, given that one of them comes.
	Mean, Low, High float64
	Sure            bool // it has one value but for the prize

	free          float64
	values, probs []float64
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
				lanes[l] = append(lanes[l], boxOf(b))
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

func boxOf(b instances.Box) *Box {
	box := &Box{free: number.Float(b.FreeMean())}
	for _, o := range b.Outcomes() {
		box.values, box.probs = append(box.values, number.Float(o.Value)), append(box.probs, number.Float(o.Prob))
	}
	return box
}

func (b *Box) describe(leastPrize float64) {
	ordinary, _ := slices.BinarySearch(b.values, leastPrize)
	b.Prize, b.Sure = b.free, ordinary == 1
	var mass, sum float64
	for i, v := range b.values {
		if i >= ordinary {
			b.Prize += b.probs[i] * v
		} else if v > 0 {
			mass, sum, b.Low, b.High = mass+b.probs[i], sum+b.probs[i]*v, cmp.Or(b.Low, v), v
		}
	}
	if mass > 0 {
		b.Mean = sum / mass
	}
}

// worth returns what the box is worth to a player who expects so much from waiting.
func (b *Box) worth(waiting float64) float64 {
	worth := b.free
	for i, v := range b.values {
		worth += b.probs[i] * max(v, waiting)
	}
	return worth
}

// above returns the chance that a player takes the box, who expects so much from waiting. At a tie it waits.
func (b *Box) above(waiting float64) (chance float64) {
	const tie = 1e-9
	for i, v := range b.values {
		if v > waiting*(1+tie) {
			chance += b.probs[i]
		}
	}
	return chance
}
