package vertex

import (
	"context"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// finish is the simplex method in rationals, from the present basis, whose values are x and y. It is
// slow, but it ends on every program. The dual method makes the point feasible, under
// costs that are shifted to suit the basis; the primal method then makes it optimal.
func (w *work) finish(ctx context.Context, x, y []*big.Rat) (linear.Solution, error) {
	if !w.primal.feasible(x) {
		for k, value := range y {
			if w.dual.kinds[k] == Fixed {
				y[k] = zero
			} else if w.dual.breaks(k, value) {
				y[k] = new(big.Rat).Neg(value)
			}
		}
		var ray []*big.Rat
		var err error
		if x, ray, err = w.improve(ctx, w.dual, w.primal, y); ray != nil {
			return linear.Solution{Outcome: linear.Infeasible, Dual: ray[w.primal.first:]}, nil
		} else if err != nil {
			return linear.Solution{}, err
		}
	}
	y, ray, err := w.improve(ctx, w.primal, w.dual, x)
	if ray != nil {
		return linear.Solution{Outcome: linear.Unbounded, Primal: x[:w.primal.first], Ray: ray[:w.primal.first]}, nil
	} else if err != nil {
		return linear.Solution{}, err
	}
	return w.solution(x, y), nil
}

// improve moves z, which is feasible on side s, from vertex to vertex. It returns the other
// side's values once those are feasible, or else a ray of s that gains.
func (w *work) improve(ctx context.Context, s, other *side, z []*big.Rat) (prices, ray []*big.Rat, err error) {
	const patience = 20 // the pivots without a gain, after which Bland's rule prevents a cycle
	for pivots, stalled := 0, 0; ; pivots++ {
		if err := progress.Report(ctx, "pivoting exactly", pivots, 0); err != nil {
			return nil, nil, err
		}
		if prices, err = w.values(ctx, other); err != nil {
			return nil, nil, err
		}
		enter, _ := w.worst(other, prices, stalled > patience)
		if enter < 0 {
			return prices, nil, nil
		}
		ray = s.origin()
		ray[enter] = big.NewRat(int64(-prices[enter].Sign()), 1)
		if err := s.complete(ctx, ray, true, w.basic, w.limits); err != nil {
			return nil, nil, err
		}
		leave, length := -1, zero
		for k, move := range ray {
			if s.breaks(k, move) {
				if room := new(big.Rat).Quo(z[k], move); leave < 0 || room.Cmp(length) > 0 {
					leave, length = k, room
				}
			}
		}
		if leave < 0 {
			return nil, ray, nil
		}
		w.basic[enter], w.basic[leave] = w.basic[leave], w.basic[enter]
		if stalled++; length.Sign() == 0 {
			continue
		}
		stalled = 0
		for k, move := range ray {
			if move.Sign() != 0 {
				back := new(big.Rat).Mul(length, move)
				z[k] = back.Sub(z[k], back)
			}
		}
	}
}

// worst returns the variable that breaks its kind by most, or the first that does, or -1; and the exponent of its scaled value.
func (w *work) worst(s *side, z []*big.Rat, first bool) (variable, size int) {
	variable = -1
	for k, value := range z {
		if s.breaks(k, value) {
			if e := exponent(value) + w.scales.at(s, k); variable < 0 || e > size && !first {
				variable, size = k, e
			}
		}
	}
	return variable, size
}
