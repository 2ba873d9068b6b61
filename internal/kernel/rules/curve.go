package rules

import (
	"context"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Curve is an algorithm's expected reward on one order, at every target >= 0.
type Curve[T arith.Number[T]] struct {
	// Rewards[k] holds for targets in (Ends[k-1], Ends[k]]. The first also holds
	// from zero, and the last, for which there is no end, for ever after.
	Ends    []exact
	Rewards []T
	Optimum T // the online optimum of the order
}

// At returns the reward at a target.
func (c *Curve[T]) At(target exact) T {
	k, _ := slices.BinarySearchFunc(c.Ends, target, exact.Cmp)
	return c.Rewards[k]
}

// Playable returns an error unless the class is one of the paper's algorithms
// and it is defined on the boxes.
func Playable(class boxes.Class, order []boxes.Box) error {
	if class != boxes.STA && class != boxes.TVA && class != boxes.TVD {
		return fault.Unknown("algorithm", string(class), []string{"sta", "tva", "tvd"})
	}
	for _, b := range order {
		if err := b.Err(); err != nil {
			return fault.Input(err)
		}
		if b.FreeMean().Sign() > 0 {
			return fault.Inputf("box %q is a free box in the limit, where %s is not defined: set delta, as in --set delta=1e-6", b.Name(), class)
		}
	}
	return nil
}

// stage is one box of an order, with the decisions made at it.
type stage[T arith.Number[T]] struct {
	exact    tree.Box[exact]
	box      tree.Box[T]
	accept   []exact // value i is accepted if the target is at most accept[i]
	trust    exact   // TVD goes on as TVA if the target is at most trust
	rest     *Maximum
	known    [][2]exact // arguments and results of back
	lastFor  []int      // the last piece of targets that accepts value i
	lastCalm int        // the last piece of targets at which TVD does not switch here
	switched *T         // the reward from here on if TVD switches here
}

// CurveOf returns the curve of an algorithm on an order.
func CurveOf[T arith.Number[T]](ctx context.Context, class boxes.Class, order []boxes.Box) (c *Curve[T], err error) {
	defer arith.Catch(&err)
	if err := Playable(class, order); err != nil {
		return nil, err
	}
	stages, err := stagesOf[T](ctx, class, shorten(order))
	if err != nil {
		return nil, err
	}
	var ends []exact
	for t := range stages {
		ends = append(append(ends, stages[t].accept...), stages[t].trust)
	}
	ends = Distinct(ends)
	piece := func(end exact) int {
		k, _ := slices.BinarySearchFunc(ends, end, exact.Cmp)
		return k
	}
	c = &Curve[T]{}
	for t := len(stages) - 1; t >= 0; t-- {
		s := &stages[t]
		c.Optimum = s.box.Worth(c.Optimum)
		for _, end := range s.accept {
			s.lastFor = append(s.lastFor, piece(end))
		}
		if s.lastCalm = len(ends); class == boxes.TVD {
			s.lastCalm = piece(s.trust)
		}
	}
	for k := range len(ends) + 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		switch reward := play(stages, k); {
		case k == 0:
			c.Rewards = []T{reward}
		case reward.Cmp(c.Rewards[len(c.Rewards)-1]) != 0:
			c.Ends, c.Rewards = append(c.Ends, ends[k-1]), append(c.Rewards, reward)
		}
	}
	return c, nil
}

// shorten keeps two boxes of each run of equal sure boxes. Whoever passes the
// first of a run meets the same target and the same maximum of the rest at
// every later one but the last.
func shorten(order []boxes.Box) []boxes.Box {
	same := func(a, b boxes.Box) bool {
		x, y := a.Outcomes(), b.Outcomes()
		return len(x) == 1 && len(y) == 1 && arith.Of[exact](x[0].Value).Cmp(arith.Of[exact](y[0].Value)) == 0
	}
	var short []boxes.Box
	for t, b := range order {
		if t < 2 || !same(b, order[t-1]) || !same(b, order[t-2]) {
			short = append(short, b)
		}
	}
	return short
}

func stagesOf[T arith.Number[T]](ctx context.Context, class boxes.Class, order []boxes.Box) ([]stage[T], error) {
	var maxima []*Maximum
	if class == boxes.TVD {
		maxima = Maxima(order)
	}
	stages := make([]stage[T], len(order))
	for t, b := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s := &stages[t]
		s.exact, s.box = tree.BoxOf[exact](b), tree.BoxOf[T](b)
		if class == boxes.TVD {
			s.rest, s.trust = maxima[t], back(stages[:t+1], maxima[t+1].Mean)
		}
		for _, o := range s.exact.Outcomes {
			switch {
			case class == boxes.STA:
				s.accept = append(s.accept, o.Value)
			case class == boxes.TVD && o.Value.Cmp(maxima[t+1].Mean) >= 0:
				s.accept = append(s.accept, s.trust) // past trust, the rule is not asked
			default:
				s.accept = append(s.accept, back(stages[:t+1], o.Value))
			}
		}
	}
	return stages, nil
}

// back returns the largest first target that has fallen to at most b after the
// given boxes. It rests on: g_t <= b exactly if g_(t-1) <= E[max(v_t, b)].
func back[T arith.Number[T]](stages []stage[T], b exact) exact {
	end := b
search:
	for t := len(stages) - 1; t >= 0; t-- {
		for _, known := range stages[t].known {
			if x, y := known[0].Rat(), end.Rat(); x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 {
				end = known[1]
				break search
			}
		}
		end = stages[t].exact.Worth(end)
	}
	last := &stages[len(stages)-1]
	last.known = append(last.known, [2]exact{b, end})
	return end
}

// play returns the reward for the targets of one piece.
func play[T arith.Number[T]](stages []stage[T], piece int) T {
	var r run[T]
	r.reach = arith.Int[T](1)
	for t := range stages {
		s := &stages[t]
		if piece > s.lastCalm {
			if s.switched == nil {
				reward := playThreshold(stages[t:], s.rest.Threshold())
				s.switched = &reward
			}
			return r.reward.Add(r.reach.Mul(*s.switched))
		}
		if refused, _ := slices.BinarySearch(s.lastFor, piece); !r.meet(&s.box, refused) {
			break
		}
	}
	return r.reward
}

func playThreshold[T arith.Number[T]](stages []stage[T], threshold exact) T {
	var r run[T]
	r.reach = arith.Int[T](1)
	for t := range stages {
		refused, _ := slices.BinarySearchFunc(stages[t].exact.Outcomes, threshold,
			func(o tree.Outcome[exact], threshold exact) int { return o.Value.Cmp(threshold) })
		if !r.meet(&stages[t].box, refused) {
			break
		}
	}
	return r.reward
}

// run is the expected reward so far and the probability of not having stopped.
type run[T arith.Number[T]] struct{ reward, reach T }

// meet refuses the given number of lowest values and accepts the others. It
// reports whether the run may go on.
func (r *run[T]) meet(b *tree.Box[T], refused int) bool {
	if refused == 0 {
		var zero T
		r.reward = r.reward.Add(r.reach.Mul(b.Worth(zero)))
		return false
	}
	o := &b.Outcomes[refused-1]
	r.reward, r.reach = r.reward.Add(r.reach.Mul(o.Beyond)), r.reach.Mul(o.UpTo)
	return true
}
