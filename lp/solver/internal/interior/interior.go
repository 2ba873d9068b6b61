// Package interior solves a game of formulas on its grid. It assumes nothing of
// the shape of the optimal strategies, and its steps take time linear in the grid.
package interior

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/table"
)

type float = approx.Float

// mixer is one player in the interior-point method. Both are written as the one
// who maximises the value, subject to
//
//	sign * payoff(mix) - value * Scale = slack >= 0,   Norm . mix = 1,   mix >= 0.
//
// At the optimum, each player's slack is zero wherever the other's mix is not.
type mixer struct {
	*table.Table[float]
	sign       float
	mix, slack []float
	value      float

	dMix, dSlack []float // the step
	dValue       float
	payoffs      []float // sign * payoff(mix)

	best      []float // the mix with the best guarantee so far
	guarantee float
}

// method is Mehrotra's interior-point method, with a predictor and a corrector.
type method struct {
	players [2]*mixer // the algorithm and the adversary
	idle    *table.Idle
	system  *newton
	// supports tells which choices have weight at the optimum, as far as the method has got.
	supports [2][]bool
}

// Solve returns the algorithm's optimal mix and the adversary's, up to rounding.
func Solve(ctx context.Context, p *game.Program) (algorithm, adversary []approx.Float, err error) {
	m, err := run(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	if p.Replies() == game.Continuous {
		mendEnds(p, m.players[0].best, m.players[0].guarantee)
	}
	return m.players[0].best, m.players[1].best, nil
}

func run(ctx context.Context, p *game.Program) (*method, error) {
	const maxSteps, patience = 200, 6
	t, err := table.Float(ctx, p)
	if err != nil {
		return nil, err
	}
	table.Condition(t)
	sign := float(1)
	if p.Game().Cost {
		sign = -1
	}
	m := &method{players: [2]*mixer{newMixer(t, sign), newMixer(t.Other(), -sign)}}
	if m.idle, err = table.NewIdle(m.players[1].Table, sign); err != nil {
		return nil, err
	}
	m.system = newNewton(m.players[0], m.players[1])
	var start [2][]float // each choice's weight over its slack
	for k, player := range m.players {
		start[k] = slices.Clone(player.mix)
		for i, slack := range m.players[1-k].slack {
			start[k][i] /= slack
		}
		m.supports[k] = make([]bool, len(player.mix))
	}
	narrowest, idle, floor := float(math.Inf(1)), 0, 1e-3*abs(m.players[1].value)
	for step := 0; step < maxSteps && idle < patience; step++ {
		if err := progress.Report(ctx, "solving", step, 0); err != nil {
			return nil, err
		}
		gap, open := m.keepBest(), m.complementarity(0, 0)
		size := max(floor, abs(m.players[0].value)+abs(m.players[1].value))
		if gap > narrowest*0.9 && open < gap/10 {
			idle++
		}
		if gap < narrowest || gap < 1e-13*size {
			for k, player := range m.players {
				for i, weight := range player.mix {
					m.supports[k][i] = weight > start[k][i]*m.players[1-k].slack[i]
				}
			}
		}
		if narrowest = min(narrowest, gap); gap <= 2e-15*size && open <= 1e-13*size || !m.step() {
			break
		}
	}
	m.clean()
	return m, nil
}

// newMixer starts from an even mix, with a value so low that every slack is positive.
func newMixer(t *table.Table[float], sign float) *mixer {
	own, replies := len(t.Norm), len(t.Scale)
	p := &mixer{
		Table: t, sign: sign, guarantee: float(math.Inf(-1)), mix: make([]float, own), dMix: make([]float, own),
		slack: make([]float, replies), dSlack: make([]float, replies), payoffs: make([]float, replies),
	}
	floor := slices.Max(t.Norm) / float(own)
	for i, norm := range t.Norm {
		p.mix[i] = 1 / (float(own) * cmp.Or(norm, floor))
	}
	p.play(p.mix)
	size := float(0) // of the ratios
	for j, scale := range t.Scale {
		if scale > 0 {
			size = max(size, abs(p.payoffs[j]/scale))
		}
	}
	size = cmp.Or(size, 1)
	p.value, floor = -2*size, slices.Max(t.Scale)/float(replies)
	for j, scale := range t.Scale {
		p.slack[j] = max(p.payoffs[j]-p.value*scale, size*cmp.Or(scale, floor))
	}
	return p
}

func abs(x float) float { return max(x, -x) }

// play sets the payoffs of a mix, and returns its guarantee.
func (p *mixer) play(mix []float) float {
	table.Times(p.Table, mix, p.payoffs)
	worst := float(math.Inf(1))
	for j, scale := range p.Scale {
		if p.payoffs[j] *= p.sign; scale > 0 {
			worst = min(worst, p.payoffs[j]/scale)
		} else if p.payoffs[j] < 0 {
			worst = float(math.Inf(-1))
		}
	}
	return worst / table.Dot(p.Norm, mix)
}

// offer keeps a mix of a player if its guarantee is at least the best so far, less an allowance. It may change the mix.
func (m *method) offer(k int, mix []float, allowance float) {
	[]func([]float){m.idle.Algorithm, m.idle.Adversary}[k](mix)
	p := m.players[k]
	if guarantee := p.play(mix); p.best == nil || guarantee >= p.guarantee-allowance {
		p.best, p.guarantee = append(p.best[:0], mix...), guarantee
	}
}

// keepBest offers the present mixes, and returns the gap between the best.
func (m *method) keepBest() float {
	for k, p := range m.players {
		copy(p.dMix, p.mix)
		m.offer(k, p.dMix, 0)
	}
	return -m.players[0].guarantee - m.players[1].guarantee
}

// clean takes the traces of weight off the other choices than the supports, if that costs next to nothing.
func (m *method) clean() {
	allowance := max(-m.players[0].guarantee-m.players[1].guarantee, 2e-15*abs(m.players[0].guarantee))
	for k, p := range m.players {
		for i, weight := range p.best {
			if p.dMix[i] = 0; m.supports[k][i] {
				p.dMix[i] = weight
			}
		}
		m.offer(k, p.dMix, allowance)
	}
}

// complementarity returns the sum of weight times slack, after steps of the given lengths.
func (m *method) complementarity(first, second float) (sum float) {
	lengths := [2]float{first, second}
	for k, p := range m.players {
		other := m.players[1-k]
		for i, weight := range p.mix {
			sum += (weight + lengths[k]*p.dMix[i]) * (other.slack[i] + lengths[1-k]*other.dSlack[i])
		}
	}
	return sum
}

// step moves both players. It reports false if rounding has ruined the direction.
func (m *method) step() bool {
	for _, p := range m.players {
		p.play(p.mix)
		clear(p.dMix)
		clear(p.dSlack)
	}
	if !m.system.factor() {
		return false
	}
	now, count := m.complementarity(0, 0), float(len(m.players[0].mix)+len(m.players[1].mix))
	m.system.direction(0)
	share := m.complementarity(m.players[0].room(), m.players[1].room()) / now
	m.system.direction(min(1, max(share*share*share, 1e-4)) * now / count)
	if after := float64(m.complementarity(1, 1)); math.IsNaN(after) || math.IsInf(after, 0) {
		return false
	}
	for _, p := range m.players {
		const nearBoundary = 0.99
		length := nearBoundary * p.room()
		for i := range p.mix {
			p.mix[i] += length * p.dMix[i]
		}
		for j := range p.slack {
			p.slack[j] += length * p.dSlack[j]
		}
		p.value += length * p.dValue
	}
	return true
}

// room returns the longest step, up to 1, that leaves the mix and the slack at least zero.
func (p *mixer) room() float {
	length := float(1)
	for _, pair := range [][2][]float{{p.mix, p.dMix}, {p.slack, p.dSlack}} {
		for i, x := range pair[0] {
			if d := pair[1][i]; x+length*d < 0 {
				length = -x / d
			}
		}
	}
	return length
}
