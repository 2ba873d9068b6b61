package prove

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Row is one line of a sweep. Only its Bounds are proved; the rest are
// floating-point observations, and NaN where there is none.
type Row struct {
	Value  *big.Rat // of the swept parameter
	Bounds verify.Bounds

	Limit    float64 // the paper's, if it gives one
	Distance float64 // of the value from that limit
	Order    float64 // p, if the error falls like n^-p
	Estimate float64 // the limit, extrapolated from this row and the two before
}

// Sweep proves bounds at each value of one parameter, on all cores. It gives
// each row to emit as soon as it and those before it are ready. It stops at the
// first error, which may be emit's.
func Sweep(ctx context.Context, job Job, name string, values []*big.Rat, emit func(Row) error) error {
	for _, v := range values {
		if err := job.check(instances.Args{name: v}); err != nil {
			return err
		}
	}
	type outcome struct {
		bounds verify.Bounds
		err    error
	}
	outcomes, todo := make([]chan outcome, len(values)), make(chan int, len(values))
	for i := range values {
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
				bounds, err := pool.bounds(running, instances.Args{name: values[i]})
				outcomes[i] <- outcome{bounds, err}
			}
		})
	}

	limit := math.NaN()
	fixed := instances.Args{}
	for _, p := range job.Target.Family.Params {
		fixed[p.Name] = cmp.Or(job.Set[p.Name], p.Default, new(big.Rat))
	}
	if l := paper.Limit(job.Target.Family.Name, fixed, job.Class); l != nil && name == "n" && !(lp.Game{Benchmark: job.Benchmark, Arrival: job.Arrival}).Direct() {
		limit = paper.Constant(l, "gamma").Float()
	}
	var rows []Row
	for i, v := range values {
		_ = progress.Report(ctx, "sweeping", i, len(values)) // a finished row is emitted even after the end
		o := <-outcomes[i]
		if o.err != nil {
			return fmt.Errorf("at %s=%s: %w", name, number.Brief(v), o.err)
		}
		rows = append(rows, Row{v, o.bounds, limit, middle(o.bounds) - limit, math.NaN(), math.NaN()})
		if name == "n" {
			converge(rows)
		}
		if err := emit(rows[i]); err != nil {
			return err
		}
	}
	return nil
}

func middle(b verify.Bounds) float64 {
	if b.Lower == nil {
		return number.Float(b.Upper)
	}
	return (number.Float(b.Lower) + number.Float(b.Upper)) / 2
}

func width(b verify.Bounds) float64 { return 2 * (number.Float(b.Upper) - middle(b)) }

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
