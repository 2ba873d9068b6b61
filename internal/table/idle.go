package table

import (
	"math"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/fault"
)

// Idle mends the strategies of a game in which opt vanishes for some choices of the adversary.
//
// A choice of the algorithm that loses anything against those must have a weight
// of exactly zero, which a solver in floating point misses. And the adversary's
// weight on them counts for nothing, so a solver may leave it at any size.
type Idle struct {
	adversary *Table[approx.Float]
	sign      approx.Float   // 1 for rewards, and -1 for costs
	loss      []approx.Float // of each choice of the algorithm against the idle choices together; nil if there is none
}

// NewIdle returns the mends for the adversary's table.
func NewIdle(adversary *Table[approx.Float], sign approx.Float) (*Idle, error) {
	idle, mix := &Idle{adversary: adversary, sign: sign}, make([]approx.Float, len(adversary.Norm))
	if slices.Max(adversary.Norm) == 0 {
		return nil, fault.Inputf("opt is 0 on the whole grid, so there is no ratio")
	}
	for j, opt := range adversary.Norm {
		if opt == 0 {
			mix[j] = -sign
		}
	}
	loss := make([]approx.Float, len(adversary.Scale))
	Times(adversary, mix, loss)
	switch least, most := slices.Min(loss), slices.Max(loss); {
	case least > 0:
		return nil, fault.Inputf("no ratio is finite: every choice of the algorithm costs something, or has a negative reward, where opt is 0")
	case least == 0 && most > 0:
		idle.loss = loss
	}
	return idle, nil
}

// Barred reports whether a choice of the algorithm must have no weight.
func (d *Idle) Barred(i int) bool { return d.loss != nil && d.loss[i] > 0 }

// Algorithm takes the weight off the barred choices.
func (d *Idle) Algorithm(mix []approx.Float) {
	for i := range d.loss {
		if d.Barred(i) {
			mix[i] = 0
		}
	}
}

// Adversary gives the idle choices little more weight than makes the barred choices no better than the others.
func (d *Idle) Adversary(mix []approx.Float) {
	if d.loss == nil {
		return
	}
	give := func(weight approx.Float) {
		for j, opt := range d.adversary.Norm {
			if opt == 0 {
				mix[j] = weight
			}
		}
	}
	give(0)
	payoffs := make([]approx.Float, len(d.loss))
	Times(d.adversary, mix, payoffs)
	best, need := approx.Float(math.Inf(-1)), approx.Float(0)
	for i, payoff := range payoffs {
		if !d.Barred(i) {
			best = max(best, d.sign*payoff)
		}
	}
	for i, payoff := range payoffs {
		if d.Barred(i) {
			need = max(need, (d.sign*payoff-best)/d.loss[i])
		}
	}
	give(need * 1.001)
}
