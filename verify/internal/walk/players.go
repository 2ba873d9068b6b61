package walk

import (
	"context"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Course is what a player does along an order, box by box.
type Course struct {
	Stops []float64 // the chance that it stops there
	// Thresholds is what it asks of the box. For the class any, that is what the best reply to the
	// adversary expects from waiting; for the others, the threshold of the median target.
	Thresholds []float64
}

// Optimum returns the course of the best player who knows the order.
func (o *Order) Optimum() Course {
	thresholds := waiting(o.Boxes)[1:]
	return Course{stops(o.accepts(thresholds)), thresholds}
}

// waiting returns the optimum of the boxes from each place on, and after the last.
func waiting(boxes []*Box) []float64 {
	worths := make([]float64, len(boxes)+1)
	for t, b := range slices.Backward(boxes) {
		worths[t] = b.worth(worths[t+1])
	}
	return worths
}

func (o *Order) accepts(thresholds []float64) []float64 {
	accepts := make([]float64, len(o.Boxes))
	for t, b := range o.Boxes {
		accepts[t] = b.above(thresholds[t])
	}
	return accepts
}

// stops turns the chance of taking each box, once it is reached, into the chance of stopping there.
func stops(accepts []float64) []float64 {
	stops, reach := make([]float64, len(accepts)), 1.0
	for t, accept := range accepts {
		stops[t] = reach * min(accept, 1)
		reach -= stops[t]
	}
	return stops
}

// Algorithm returns the course of the certificate's algorithm. If it has none, that is the
// best reply to the adversary for the class any, and an empty course for the others.
func (r *Sample) Algorithm(ctx context.Context, o *Order) (Course, error) {
	if r.graph == nil { // the certificate lists its orders and targets
		return r.targeted(ctx, o)
	}
	if r.rewards == nil {
		r.rewards = r.bestReply()
	}
	thresholds := waiting(o.Boxes)[1:]
	for t, node := range o.nodes {
		thresholds[t] = r.rewards[node]
	}
	accepts := o.accepts(thresholds)
	err := r.policy(ctx, o, accepts)
	return Course{stops(accepts), thresholds}, err
}

func (r *Sample) bestReply() []float64 {
	in := r.certificate.Game.Instance
	tails := make([][]float64, len(r.lanes))
	for l, lane := range r.lanes {
		tails[l] = waiting(lane)
	}
	worth := func(lane, place int, waiting float64) float64 { return r.lanes[lane][place].worth(waiting) }
	return r.graph.Rewards(len(r.lanes), worth, func(path, shown []int) (tail float64) {
		if in.Listed() != nil {
			return waiting(r.boxes(Complete(in, path))[len(path):])[0]
		}
		for l, place := range shown { // only one lane has boxes left
			tail += tails[l][place]
		}
		return tail
	})
}

// policy puts the certificate's chances of taking the boxes of an order into accepts, if it has a policy.
func (r *Sample) policy(ctx context.Context, o *Order, accepts []float64) error {
	c := r.certificate
	if c.Proposal.Strategy.Len() == 0 {
		return nil
	}
	t, err := tree.New((*boxes.Instance)(c.Game.Instance))
	if err != nil {
		return err
	}
	// A prefix's state is its length if the order starts so, and otherwise -1.
	step := func(depth int, m tree.Move, edge int) int {
		if depth < 0 || m.Lane != o.Lanes[depth] {
			return -1
		}
		accepts[depth] = c.Proposal.Strategy.At(edge)
		return depth + 1
	}
	return tree.Walk(ctx, t, 0, step, func(int, tree.Pos) {})
}

// targeted plays evenly spread quantiles of the certificate's targets.
func (r *Sample) targeted(ctx context.Context, o *Order) (course Course, err error) {
	const fewest, most, mostBoxes = 20, 200, 2_000_000
	g, p := r.certificate.Game, &r.certificate.Proposal
	order, err := g.Instance.Boxes(o.Lanes)
	if err != nil || len(p.Targets) == 0 {
		return course, err
	}
	ranks, chances, shares := make([]int, len(p.Targets)), make([]float64, len(p.Targets)), Shares(p.Strategy)
	for k := range ranks {
		ranks[k] = k
	}
	slices.SortFunc(ranks, func(i, j int) int { return p.Targets[i].Cmp(p.Targets[j]) })
	for k, rank := range ranks {
		chances[k] = shares[rank]
	}
	course.Stops = make([]float64, len(order))
	played := 0.0
	for k, share := range spread(chances, min(max(mostBoxes/len(order), fewest), most)) {
		if err := progress.Report(ctx, "drawing", k, len(ranks)); err != nil {
			return course, err
		}
		play, err := online.Run(g.Class, order, p.Targets[ranks[k]])
		if err != nil {
			return course, err
		}
		for t, step := range play.Steps {
			if step.Reach.Sign() == 0 {
				break
			}
			stop := 0.0
			for _, outcome := range order[t].Outcomes() {
				if outcome.Value.Cmp(step.Threshold) >= 0 {
					stop += number.Float(outcome.Prob)
				}
			}
			course.Stops[t] += share * number.Float(step.Reach) * stop
		}
		if played += share; played >= 0.5 && course.Thresholds == nil {
			for _, step := range play.Steps {
				course.Thresholds = append(course.Thresholds, number.Float(step.Threshold))
			}
		}
	}
	return course, nil
}

// Along returns an order, and the course of a player who expects so much from waiting there. Without that, the player knows the order.
func Along(in *instances.Instance, c Route) (*Order, Course) {
	o := &Order{Boxes: (&Sample{lanes: lanesOf(in)}).boxes(c.Lanes), Lanes: c.Lanes}
	if c.Waiting == nil {
		return o, o.Optimum()
	}
	return o, Course{stops(o.accepts(c.Waiting)), c.Waiting}
}
