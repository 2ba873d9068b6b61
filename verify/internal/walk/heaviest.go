package walk

import (
	"cmp"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/adversary"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Heaviest returns up to k of the adversary's likeliest orders of an instance, likeliest first.
func Heaviest(c *verify.Certificate, k int) (paths []adversary.Path) {
	switch p := &c.Proposal; c.Game.Kind() {
	case lp.TargetGame:
		shares := Shares(p.Weights)
		for _, j := range Largest(shares, k) {
			paths = append(paths, adversary.Path{Lanes: p.Orders[j], Chance: shares[j]})
		}
	case lp.OrderGame:
		paths = adversary.New(p.Moves, p.Weights.At).Heaviest(k)
		for i := range paths {
			paths[i].Lanes = Complete(c.Game.Instance, paths[i].Lanes)
		}
	case lp.FormulaGame, lp.DirectGame, lp.LinearProgram: // no adversary mixes orders
	}
	return paths
}

// Complete returns the order that starts with a prefix after which the rest is forced.
func Complete(in *instances.Instance, prefix []int) []int {
	for _, order := range in.Listed() {
		if slices.Equal(order[:len(prefix)], prefix) {
			return order
		}
	}
	shown := make([]int, len(in.Lanes()))
	for _, l := range prefix {
		shown[l]++
	}
	order := slices.Clip(prefix)
	for l, lane := range in.Lanes() {
		order = append(order, slices.Repeat([]int{l}, len(lane)-shown[l])...)
	}
	return order
}

// Shares returns weights scaled to sum to 1.
func Shares(weights lp.Vector) []float64 {
	shares, total := make([]float64, weights.Len()), 0.0
	for i := range shares {
		shares[i] = weights.At(i)
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// Largest returns the places of up to k shares, the largest first.
func Largest(shares []float64, k int) []int {
	ranks := make([]int, len(shares))
	for i := range ranks {
		ranks[i] = i
	}
	slices.SortStableFunc(ranks, func(i, j int) int { return cmp.Compare(shares[j], shares[i]) })
	return ranks[:min(k, len(ranks))]
}

// IsAtom reports whether point k of a grid has a chance that no density explains: one far above
// those around it. One neighbour is let off, since an atom between two points is shared by both.
func IsAtom(points int, chance func(k int) float64, k int) bool {
	const coarse, visible, around, far = 12, 1e-3, 4, 4
	mass := chance(k)
	if mass < visible || points <= coarse {
		return mass >= visible
	}
	near := 0
	for i := max(k-around, 0); i <= min(k+around, points-1); i++ {
		if i != k && chance(i)*far > mass {
			near++
		}
	}
	return near <= 1
}
