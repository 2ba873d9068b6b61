package course

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// weigh gives each move that may happen its chance.
func weigh(moves []Move, use func(Move, exact)) error {
	weight := func(m Move) exact { return arith.Of[exact](cmp.Or(m.Weight, one.Rat())) }
	var total exact
	for _, m := range moves {
		if weight(m).Sign() < 0 {
			return fmt.Errorf("the weight %s is negative", number.Brief(m.Weight))
		}
		total = total.Add(weight(m))
	}
	if total.Sign() == 0 {
		return errors.New("the algorithm has no move of a weight above 0")
	}
	for _, m := range moves {
		if weight(m).Sign() > 0 {
			use(m, weight(m).Quo(total))
		}
	}
	return nil
}

// gather adds up the shares of each state.
func gather(shares []share) ([]share, error) {
	slices.SortFunc(shares, func(a, b share) int { return a.node.id - b.node.id })
	gathered := shares[:0]
	for _, s := range shares {
		if last := len(gathered) - 1; last >= 0 && gathered[last].node == s.node {
			gathered[last].chance = gathered[last].chance.Add(s.chance)
		} else {
			gathered = append(gathered, s)
		}
	}
	if len(gathered) > maxStates {
		return nil, ErrStates
	}
	return gathered, nil
}

// ask has the algorithm decide on the next box of a lane.
func (g *Graph) ask(p *position, n *node, lane int, later []instances.Box) (*edge, error) {
	moves, err := g.algorithm.Step(g.ctx, n.state, g.lanes[lane][p.shown[lane]], later)
	if err != nil {
		return nil, err
	}
	e, b := &edge{}, g.box(p, lane)
	err = weigh(moves, func(m Move, chance exact) {
		gain, pass := meet(b, m.Threshold)
		e.gain, e.thresholds = e.gain.Add(chance.Mul(gain)), append(e.thresholds, m.Threshold)
		if pass.Sign() > 0 && len(later) > 0 {
			to := g.node(g.after(p, lane), m.State)
			to.from, to.lane, e.passes = n, lane, append(e.passes, share{to, chance.Mul(pass)})
		}
	})
	if err != nil {
		return nil, err
	}
	g.bytes += perEntry * len(moves)
	e.passes, err = gather(e.passes)
	return e, err
}

// meet returns the expected value that a threshold takes from a box, and the chance that it takes none.
// A prize in the limit is above every threshold, and too rare to count in that chance.
func meet(b *tree.Box[exact], threshold *big.Rat) (gain, pass exact) {
	refused := len(b.Outcomes)
	if threshold != nil {
		refused, _ = slices.BinarySearchFunc(b.Outcomes, threshold, func(o tree.Outcome[exact], t *big.Rat) int { return o.Value.Rat().Cmp(t) })
	}
	if refused == 0 {
		return b.Worth(exact{}), pass
	}
	return b.Free.Add(b.Outcomes[refused-1].Beyond), b.Outcomes[refused-1].UpTo
}

// advance shows a crowd the next box of a lane. It returns the expected value that is taken, and who goes on.
func (g *Graph) advance(c crowd, lane int) (gain exact, next crowd, err error) {
	next.at = g.after(c.at, lane)
	var later []instances.Box
	for _, s := range c.shares {
		e := s.node.edges[lane]
		if e == nil {
			if later == nil {
				later = g.left(next.at)
			}
			if e, err = g.ask(c.at, s.node, lane, later); err != nil {
				return gain, next, err
			}
			s.node.edges[lane] = e
		}
		gain = gain.Add(s.chance.Mul(e.gain))
		for _, pass := range e.passes {
			next.shares = append(next.shares, share{pass.node, s.chance.Mul(pass.chance)})
		}
		if len(next.shares) > 2*maxStates {
			next.shares, err = gather(next.shares)
		}
		if err = cmp.Or(err, g.check()); err != nil {
			return gain, next, err
		}
	}
	next.shares, err = gather(next.shares)
	return gain, next, err
}

func (g *Graph) check() error {
	if g.bytes > maxBytes {
		return ErrSize
	}
	return g.ctx.Err()
}

// reach returns the chance that the algorithm has taken nothing.
func (c crowd) reach() (sum exact) {
	for _, s := range c.shares {
		sum = sum.Add(s.chance)
	}
	return sum
}

// scaled returns the crowd with every chance multiplied.
func (c crowd) scaled(by exact) crowd {
	c.shares = slices.Clone(c.shares)
	for i := range c.shares {
		c.shares[i].chance = c.shares[i].chance.Mul(by)
	}
	return c
}
