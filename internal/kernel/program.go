package kernel

import (
	"cmp"
	"context"
	"sync"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/stair"
)

// checkProgram evaluates a staircase, A(j,i) = Under_i if i <= j and Over_i + Late_j
// otherwise, by running sums. The two sides share nothing, and run at once.
func checkProgram[T arith.Rigorous[T]](ctx context.Context, program *stair.Program, p *Proposal) (s sides[T], err error) {
	e, n := stair.EntriesOf[T](program.Shape()), program.Shape().Size()
	var lowerErr error
	var group sync.WaitGroup
	if s.hasLower = p.Strategy.Len() > 0; s.hasLower {
		quiet := progress.With(ctx, nil) // the other side reports for both
		group.Go(func() { s.lower, lowerErr = worstRow(quiet, e, n, &p.Strategy) })
	}
	s.upper, err = bestColumn(ctx, e, n, &p.Weights)
	group.Wait()
	return s, cmp.Or(err, lowerErr)
}

// bestColumn returns max_i (w A)_i / (w . Opt).
func bestColumn[T arith.Rigorous[T]](ctx context.Context, e *stair.Entries[T], n int, weights *arith.Vector) (best T, err error) {
	defer arith.Catch(&err)
	total, err := arith.Mix[T]("adversary", weights, n)
	if err != nil {
		return best, err
	}
	var before, late, opt T // the sums of w_j, w_j Late_j and w_j Opt_j over j < i
	for i := range n {
		if err := progress.Tick(ctx, "checking", i, n); err != nil {
			return best, err
		}
		best = best.Max(e.Under.At(i).Mul(total.Sub(before)).Add(e.Over.At(i).Mul(before)).Add(late))
		w := arith.At[T](weights, i)
		before, late, opt = before.Add(w), late.Add(w.Mul(e.Late.At(i))), opt.Add(w.Mul(e.Opt.At(i)))
	}
	return best.Quo(opt), nil
}

// worstRow returns min_j (A p)_j / Opt_j, where p is the weights q over their total.
func worstRow[T arith.Rigorous[T]](ctx context.Context, e *stair.Entries[T], n int, weights *arith.Vector) (worst T, err error) {
	defer arith.Catch(&err)
	total, err := arith.Mix[T]("algorithm", weights, n)
	if err != nil {
		return worst, err
	}
	var reward T   // the sum of q_i Under_i over i <= j, and of q_i Over_i over i > j
	after := total // the sum of q_i over i > j
	for i := range n {
		if err := progress.Tick(ctx, "checking", i, n); err != nil {
			return worst, err
		}
		reward = reward.Add(arith.At[T](weights, i).Mul(e.Over.At(i)))
	}
	var rows sides[T]
	for j := range n {
		if err := progress.Tick(ctx, "checking", j, n); err != nil {
			return worst, err
		}
		q := arith.At[T](weights, j)
		reward, after = reward.Add(q.Mul(e.Under.At(j).Sub(e.Over.At(j)))), after.Sub(q)
		rows.atMost(reward.Add(e.Late.At(j).Mul(after)).Quo(e.Opt.At(j)))
	}
	return rows.lower.Quo(total), nil
}
