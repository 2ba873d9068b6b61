package interior

import (
	"context"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// entry is a multiple of an unknown.
type entry struct {
	unknown int
	coef    exact
}

// none is an unknown that is zero.
const none = -1

// equations is a system "sum of entries = 0" in echelon form: each equation gives one unknown from earlier ones.
type equations struct {
	ctx     context.Context
	guesses []exact   // the value of each unknown that no equation gives
	pivots  [][]entry // for each unknown, nil or the sum that it equals
	work    []exact
}

func (e *equations) unknown(guess exact) int {
	e.guesses, e.pivots, e.work = append(e.guesses, guess), append(e.pivots, nil), append(e.work, exact{})
	return len(e.guesses) - 1
}

// define returns a new unknown that equals a sum.
func (e *equations) define(sum ...entry) int {
	sum = slices.DeleteFunc(sum, func(t entry) bool { return t.unknown == none })
	u := e.unknown(evaluate(sum, e.guesses))
	e.pivots[u] = sum
	return u
}

func evaluate(sum []entry, x []exact) (total exact) {
	for _, t := range sum {
		total = total.Add(t.coef.Mul(x[t.unknown]))
	}
	return total
}

// add eliminates the last unknowns of an equation until it reaches one that is still free.
func (e *equations) add(row ...entry) {
	spread := func(sum []entry, by exact) {
		for _, t := range sum {
			if t.unknown != none {
				e.work[t.unknown] = e.work[t.unknown].Add(t.coef.Mul(by))
			}
		}
	}
	spread(row, arith.Int[exact](1))
	pivot, divisor := none, exact{}
	for u := len(e.work) - 1; u >= 0 && e.ctx.Err() == nil; u-- {
		coef := e.work[u]
		switch e.work[u] = (exact{}); {
		case coef.Sign() == 0:
		case pivot != none:
			e.pivots[pivot] = append(e.pivots[pivot], entry{u, coef.Quo(divisor)})
		case e.pivots[u] != nil:
			spread(e.pivots[u], coef)
		default:
			pivot, divisor, e.pivots[u] = u, minus(coef), []entry{}
		}
	}
}

func (e *equations) solve() ([]exact, error) {
	x := slices.Clone(e.guesses)
	for u, sum := range e.pivots {
		if err := progress.Report(e.ctx, "solving exactly", u, len(x)); err != nil {
			return nil, err
		}
		if sum != nil {
			x[u] = evaluate(sum, x)
		}
	}
	return x, nil
}
