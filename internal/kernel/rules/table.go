package rules

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// Limits on an instance whose orders are taken one by one.
const (
	maxOrders = 50_000
	maxVisits = 30_000_000 // orders times boxes
	maxEnds   = 5_000_000  // of all curves together
)

// The orders are played in at most so many batches, each on one core.
const batches = 16

// Table is an algorithm's reward on every order of an instance, at every target.
type Table[T arith.Number[T]] struct {
	Orders [][]int
	Curves []*Curve[T] // by order
	// Targets holds every end of every curve, and one number above them all. So
	// any target earns, on all orders at once, what one of these does.
	Targets []exact
	// Places[j][k] is where Curves[j].Ends[k] stands in Targets.
	Places [][]int
}

// Orders lists the orders of an instance, if they are few enough to take one by one.
func Orders(in *boxes.Instance) ([][]int, error) {
	if in.Count() > maxOrders || in.Count()*float64(in.Size()) > maxVisits {
		return nil, fault.Inputf("too large to take order by order: %s; the limits are %d orders and %d orders times boxes",
			in, maxOrders, maxVisits)
	}
	return slices.Collect(in.Orders()), nil
}

// TableOf returns the table of an algorithm on an instance.
func TableOf[T arith.Number[T]](ctx context.Context, class boxes.Class, in *boxes.Instance) (*Table[T], error) {
	if err := Playable(class, slices.Concat(in.Lanes()...)); err != nil {
		return nil, err
	}
	orders, err := Orders(in)
	if err != nil {
		return nil, err
	}
	t := &Table[T]{Orders: orders, Curves: make([]*Curve[T], len(orders))}
	var total atomic.Int64
	batch := 1 + len(orders)/batches // neighbouring orders often begin alike, and then share work
	err = progress.Each(ctx, "playing the orders", (len(orders)+batch-1)/batch, func(i int) error {
		var known Rests
		for j := i * batch; j < min((i+1)*batch, len(orders)); j++ {
			order, err := in.Boxes(orders[j])
			if err != nil {
				return err
			}
			if t.Curves[j], err = CurveOn[T](ctx, boxes.Classes[class], order, &known); err != nil {
				return err
			}
			if total.Add(int64(len(t.Curves[j].Ends))) > maxEnds {
				return fault.Inputf("too large: %s have more than the limit of %d breakpoints", in, maxEnds)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	ends := []exact{{}}
	for _, c := range t.Curves {
		ends = append(ends, c.Ends...)
	}
	var places []int
	t.Targets, places = rank(ends)
	places = places[1:]
	for _, c := range t.Curves {
		t.Places, places = append(t.Places, places[:len(c.Ends)]), places[len(c.Ends):]
	}
	t.Targets = append(t.Targets, t.Targets[len(t.Targets)-1].Add(one))
	return t, nil
}

// Row returns the reward on order j at each of the Targets.
func (t *Table[T]) Row(j int) []T {
	c := t.Curves[j]
	row := make([]T, 0, len(t.Targets))
	for k, last := range t.Places[j] {
		for len(row) <= last {
			row = append(row, c.Rewards[k])
		}
	}
	for len(row) < len(t.Targets) {
		row = append(row, c.Rewards[len(c.Ends)])
	}
	return row
}

// rank returns the numbers in rising order, each once, and where each of xs stands among them.
func rank(xs []exact) (distinct []exact, places []int) {
	// Rounding to nearest never swaps two numbers, so only its ties need the slow comparison.
	near, sorted := make([]float64, len(xs)), make([]int, len(xs))
	for i, x := range xs {
		near[i], sorted[i] = number.Float(x.Rat()), i
	}
	compare := func(i, j int) int {
		if c := cmp.Compare(near[i], near[j]); c != 0 {
			return c
		}
		return xs[i].Cmp(xs[j])
	}
	slices.SortFunc(sorted, compare)
	places = make([]int, len(xs))
	for k, i := range sorted {
		if k == 0 || compare(sorted[k-1], i) != 0 {
			distinct = append(distinct, xs[i])
		}
		places[i] = len(distinct) - 1
	}
	return distinct, places
}
