package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Row is one line of a sweep. Only its Bounds are rigorous; the floats are
// observations, and NaN where there is none.
type Row struct {
	Value  *big.Rat // of the swept parameter
	Bounds verify.Bounds

	Limit    float64 // the paper's, if it gives one
	Distance float64 // of the value from that limit
	Order    float64 // p, if the error falls like n^-p
	Estimate float64 // the limit, extrapolated from this row and the two before

	Outer  *big.Rat // in a Grid, the value of the outer parameter
	WhyNot string   // why a bound is nil. Both are, for a linear program that is infeasible or unbounded
}

// Axis is a parameter, and the values that it takes.
type Axis struct {
	Name   string
	Values []*big.Rat
}

// Sweep proves bounds at each value of one parameter, on all cores. It gives
// each row to emit as soon as it and those before it are ready. It stops at the
// first error, which may be emit's.
func Sweep(ctx context.Context, job Job, name string, values []*big.Rat, emit func(Row) error) error {
	return Grid(ctx, job, Axis{}, Axis{name, values}, emit)
}

// Grid is a Sweep of the inner parameter at each value of the outer one. An outer axis with no name is left out.
func Grid(ctx context.Context, job Job, outer, inner Axis, emit func(Row) error) error {
	switch outer.Name {
	case "":
		outer.Values = []*big.Rat{nil}
	case inner.Name:
		return fault.Inputf("%s is varied twice", inner.Name)
	}
	var points []instances.Args
	for _, u := range outer.Values {
		for _, v := range inner.Values {
			point := instances.Args{inner.Name: v}
			if outer.Name != "" {
				point[outer.Name] = u
			}
			if err := job.check(point); err != nil {
				return err
			}
			points = append(points, point)
		}
	}
	type outcome struct {
		finding
		err error
	}
	outcomes, todo := make([]chan outcome, len(points)), make(chan int, len(points))
	for i := range points {
		outcomes[i] = make(chan outcome, 1)
		todo <- i
	}
	close(todo)
	running, stop := context.WithCancel(progress.With(ctx, nil))
	var workers sync.WaitGroup
	defer workers.Wait()
	defer stop()
	pool := newPool(job)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := range todo {
				found, err := pool.bounds(running, points[i])
				if none, proved := errors.AsType[*NoValue](err); proved {
					found.whyNot, err = none.Result.Summary().WhyNot, nil
				}
				outcomes[i] <- outcome{found, err}
			}
		})
	}

	var rows []Row // since the outer parameter last changed
	limit := math.NaN()
	for i, point := range points {
		_ = progress.Report(ctx, "sweeping", i, len(points)) // a finished row is emitted even after the end
		o, v, u := <-outcomes[i], point[inner.Name], point[outer.Name]
		if o.err != nil && u != nil {
			return fmt.Errorf("at %s=%s %s=%s: %w", outer.Name, number.Brief(u), inner.Name, number.Brief(v), o.err)
		} else if o.err != nil {
			return fmt.Errorf("at %s=%s: %w", inner.Name, number.Brief(v), o.err)
		}
		if inner.Name == "n" && i%len(inner.Values) == 0 {
			limit = job.limit(point)
		}
		rows = append(rows[:i%len(inner.Values)], Row{v, o.Bounds, limit, middle(o.Bounds) - limit, math.NaN(), math.NaN(), u, o.whyNot})
		if inner.Name == "n" {
			converge(rows)
		}
		if err := emit(rows[len(rows)-1]); err != nil {
			return err
		}
	}
	return nil
}

// limit returns the paper's limit of the value as n grows, or NaN.
func (j Job) limit(more instances.Args) float64 {
	set, fixed := j.with(more), instances.Args{}
	delete(set, "n")
	for _, p := range j.Target.Family.Params {
		fixed[p.Name] = cmp.Or(set[p.Name], p.Default, new(big.Rat))
	}
	l := paper.Limit(j.Target.Family.Name, fixed, j.Class)
	if l == nil || j.Algorithm != nil || (lp.Game{Benchmark: j.Benchmark, Arrival: j.Arrival}).Direct() {
		return math.NaN()
	}
	return paper.Constant(l, "gamma").Float()
}

func middle(b verify.Bounds) float64 {
	if b == (verify.Bounds{}) {
		return math.NaN()
	}
	return (number.Float(cmp.Or(b.Lower, b.Upper)) + number.Float(cmp.Or(b.Upper, b.Lower))) / 2
}

func width(b verify.Bounds) float64 {
	if b.Upper == nil {
		return 0
	}
	return 2 * (number.Float(b.Upper) - middle(b))
}

// converge fills in the last row's order and estimate, supposing that the value is limit + C n^-p.
func converge(rows []Row) {
	var n, v [3]float64
	count := min(3, len(rows))
	for i, r := range rows[len(rows)-count:] {
		n[3-count+i], v[3-count+i] = number.Float(r.Value), middle(r.Bounds)
	}
	last := &rows[len(rows)-1]
	if count < 2 || n[1] <= 0 || n[1] >= n[2] {
		return
	}
	// Bounds that stay further apart than they move say nothing of the value's course.
	if gap := width(last.Bounds); gap > math.Abs(v[1]-v[2]) && gap > 0.9*width(rows[len(rows)-2].Bounds) {
		return
	}
	if ratio := (v[1] - last.Limit) / (v[2] - last.Limit); ratio > 0 && !math.IsInf(ratio, 0) {
		last.Order = math.Log(ratio) / math.Log(n[2]/n[1])
	}
	if count < 3 || n[0] <= 0 || n[0] >= n[1] {
		return
	}
	// The ratio of successive differences rises with p, so halving finds the p that was seen.
	ratioAt := func(p float64) float64 { return (math.Pow(n[1]/n[0], p) - 1) / (1 - math.Pow(n[1]/n[2], p)) }
	lo, hi, seen := 0.05, 8.0, (v[0]-v[1])/(v[1]-v[2])
	if !(ratioAt(lo) < seen && seen < ratioAt(hi)) {
		return
	}
	for range 60 {
		if mid := (lo + hi) / 2; ratioAt(mid) < seen {
			lo = mid
		} else {
			hi = mid
		}
	}
	last.Estimate = v[2] + (v[2]-v[1])/(math.Pow(n[2]/n[1], lo)-1)
	if math.IsNaN(last.Order) {
		last.Order = lo
	}
}
