package verify

import (
	"context"

	"github.com/hardness/hardness/internal/arith"
	"github.com/hardness/hardness/internal/progress"
	"github.com/hardness/hardness/internal/stair"
	"github.com/hardness/hardness/lp"
)

// checkProgram evaluates a staircase, A(j,i) = Under_i if i <= j and Over_i + Late_j
// otherwise, by running sums.
func checkProgram[T arith.Rigorous[T]](ctx context.Context, program *lp.Program, p *lp.Proposal) (s sides[T], err error) {
	e, n := stair.EntriesOf[T](program.Shape()), program.Size()

	// The upper side: the best column against the weights w of the rows.
	total, err := mix[T]("adversary", &p.Weights, n)
	if err != nil {
		return s, err
	}
	var best, opt T
	var before, late T // the sums of w_j and of w_j Late_j over j < i
	for i := range n {
		if err := progress.Tick(ctx, "checking the upper bound", i, n); err != nil {
			return s, err
		}
		best = best.Max(e.Under.At(i).Mul(total.Sub(before)).Add(e.Over.At(i).Mul(before)).Add(late))
		w := at[T](&p.Weights, i)
		before, late, opt = before.Add(w), late.Add(w.Mul(e.Late.At(i))), opt.Add(w.Mul(e.Opt.At(i)))
	}
	s.upper = best.Quo(opt)
	if p.Strategy.Len() == 0 {
		return s, nil
	}

	// The lower side: the worst row against the weights q of the columns.
	if total, err = mix[T]("algorithm", &p.Strategy, n); err != nil {
		return s, err
	}
	var reward T   // the sum of q_i Under_i over i <= j, and of q_i Over_i over i > j
	after := total // the sum of q_i over i > j
	for i := range n {
		reward = reward.Add(at[T](&p.Strategy, i).Mul(e.Over.At(i)))
	}
	for j := range n {
		if err := progress.Tick(ctx, "checking the lower bound", j, n); err != nil {
			return s, err
		}
		q := at[T](&p.Strategy, j)
		reward, after = reward.Add(q.Mul(e.Under.At(j).Sub(e.Over.At(j)))), after.Sub(q)
		s.atMost(reward.Add(e.Late.At(j).Mul(after)).Quo(e.Opt.At(j)))
	}
	s.lower = s.lower.Quo(total)
	return s, nil
}
