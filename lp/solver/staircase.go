package solver

import (
	"context"
	"math/big"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/stair"
	"github.com/hardness/hardness/lp"
)

// solveStaircase solves one of the paper's programs in O(n). At the optimum, neighbouring
// rows earn the same ratio and neighbouring columns the same reward on one
// stretch of the grid, so each weight follows from those beside it.
func solveStaircase[T approx.Point[T]](ctx context.Context, shape *stair.Shape) (*lp.Proposal, error) {
	p := &lp.Proposal{Weights: vector[T](shape.Size()), Strategy: vector[T](shape.Size())}
	solve := risingStairs[T]
	if shape.Last != nil {
		solve = fallingStairs[T]
	}
	if err := solve(ctx, stair.EntriesOf[T](shape), shape.Size(), p); err != nil {
		return nil, err
	}
	return p, nil
}

// risingStairs solves the programs over targets, in which Under = Opt rises and
// Late is zero. The stretch runs from some k to the end.
func risingStairs[T approx.Point[T]](ctx context.Context, e *stair.Entries[T], n int, p *lp.Proposal) error {
	// Scale the columns' weights so that the ratio is 1. Rows k-1 and k are both
	// tight if column k has the weight full. Going down, stop at the first k where
	// row k is tight with less than that: row k-1 then holds with room to spare.
	var above T // the sum of weight times Over, over the columns after k
	k := n - 1
	for ; ; k-- {
		if err := progress.Tick(ctx, "solving", n-k, 2*n); err != nil {
			return err
		}
		under, over := e.Under.At(k), e.Over.At(k)
		weight := e.Opt.At(k).Sub(above).Quo(under)
		if k == 0 || weight.Mul(under.Sub(over)).Cmp(e.Opt.Rise()) <= 0 {
			set(&p.Strategy, k, weight)
			break
		}
		full := e.Opt.Rise().Quo(under.Sub(over))
		set(&p.Strategy, k, full)
		above = above.Add(full.Mul(over))
	}

	// With all weight on rows from k on, column k earns Under_k. Column i earns
	// the same if the rows from i on have the weight share.
	value := e.Under.At(k)
	var after T
	for i := n - 1; i > k; i-- {
		if err := progress.Tick(ctx, "solving", 2*n-i, 2*n); err != nil {
			return err
		}
		over := e.Over.At(i)
		share := value.Sub(over).Quo(e.Under.At(i).Sub(over))
		set(&p.Weights, i, share.Sub(after))
		after = share
	}
	set(&p.Weights, k, arith.Int[T](1).Sub(after))
	return nil
}

// fallingStairs solves the ladder's program, in which Under falls, Late = Opt,
// Over is zero, and the last row is the order pi. The stretch runs from the top
// for as long as a row's optimum is above that of pi, and pi closes it.
func fallingStairs[T approx.Point[T]](ctx context.Context, e *stair.Entries[T], n int, p *lp.Proposal) error {
	// Give column i the reward of column 0 by choosing the weight of row i-1.
	lastOpt := e.Opt.At(n - 1)
	total := wholeScale(arith.Int[T](1), n, func(j int) T { return e.Late.At(j).Sub(e.Under.At(j + 1)) }, e, lastOpt)
	value, left := e.Under.At(0).Mul(total), total // left is the weight not yet given out
	var late T                                     // the sum of weight times Late so far
	end := 0
	for ; end < n-1; end++ {
		under, rowLate := e.Under.At(end+1), e.Late.At(end)
		if rowLate.AtMost(lastOpt) {
			break
		}
		if err := progress.Tick(ctx, "solving", end, 2*n); err != nil {
			return err
		}
		weight := value.Sub(under.Mul(left)).Sub(late).Quo(rowLate.Sub(under))
		set(&p.Weights, end, weight)
		left, late = left.Sub(weight), late.Add(weight.Mul(rowLate))
	}
	set(&p.Weights, n-1, left)

	// Make row j tight by choosing the chance of column j; the rest goes to the closing column.
	ratio := value.Quo(late.Add(left.Mul(lastOpt)))
	left = wholeScale(ratio, n, func(j int) T { return e.Late.At(j).Sub(e.Under.At(j)) }, e, lastOpt)
	ratio = ratio.Mul(left)
	var gain T
	for j := range end {
		if err := progress.Tick(ctx, "solving", n+j, 2*n); err != nil {
			return err
		}
		under, rowLate := e.Under.At(j), e.Late.At(j)
		chance := gain.Add(left.Sub(ratio).Mul(rowLate)).Quo(rowLate.Sub(under))
		set(&p.Strategy, j, chance)
		left, gain = left.Sub(chance), gain.Add(chance.Mul(under))
	}
	set(&p.Strategy, end, left)
	return nil
}

// wholeScale returns the total weight for fallingStairs: 1 in floating point, and in
// fractions a number that the ratio's denominator and the divisor of each step go into.
// The weights then have short denominators, which makes every sum of them cheap.
func wholeScale[T approx.Point[T]](ratio T, n int, divisor func(j int) T, e *stair.Entries[T], lastOpt T) T {
	scale := arith.Int[T](1)
	part := func(x T, of func(*big.Rat) *big.Int) T {
		return arith.Of[T](new(big.Rat).SetInt(of(any(x).(arith.Exact).Rat())))
	}
	if _, exact := any(ratio).(arith.Exact); !exact {
		return scale
	}
	scale = part(ratio, (*big.Rat).Denom)
	for j := 0; j < n-1 && e.Opt.At(j).Cmp(lastOpt) > 0; j++ {
		scale = scale.Mul(part(divisor(j), (*big.Rat).Num))
	}
	return scale
}
