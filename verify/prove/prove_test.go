package prove_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

func job(name string, set instances.Args) prove.Job {
	return prove.Job{Target: testkit.Must(lp.Find(name)), Set: set}
}

func between(name, lo, hi string) prove.Range {
	return prove.Range{Name: name, Lo: number.Must(lo), Hi: number.Must(hi)}
}

func sweep(t *testing.T, j prove.Job, values string) (rows []prove.Row, err error) {
	t.Helper()
	err = prove.Sweep(t.Context(), j, "n", testkit.Rats(values), func(r prove.Row) error { rows = append(rows, r); return nil })
	return rows, err
}

func TestSweepSeesFirstOrderConvergence(t *testing.T) {
	for _, name := range []string{"ladder-lp", "free-reward-lp", "tva-lp", "tvd-lp", "ladder"} {
		last := testkit.Must(sweep(t, job(name, nil), "300 1000 10000"))[2]
		if !(math.Abs(last.Order-1) < 0.02 && math.Abs(last.Estimate-last.Limit) < math.Abs(last.Distance)/10) {
			t.Errorf("%s: %+v", name, last)
		}
	}
	// With another top the paper's limit does not apply.
	last := testkit.Must(sweep(t, job("ladder", instances.Args{"top": big.NewRat(3, 2)}), "100 200 400"))[2]
	if !math.IsNaN(last.Limit) || !math.IsNaN(last.Distance) || !(math.Abs(last.Order-1) < 0.02) {
		t.Errorf("%+v", last)
	}
}

func TestSweepKeepsOrderAndTheRowsBeforeAnError(t *testing.T) {
	rows, err := sweep(t, job("ladder", nil), "20000 1 2 0 3")
	testkit.WantError(t, err, "at n=0")
	if len(rows) != 3 || rows[0].Value.RatString() != "20000" || rows[2].Value.RatString() != "2" {
		t.Errorf("got %v", rows)
	}
}

func TestSweepRunsALargeRowAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	j := job("tva-lp", nil)
	j.Solver = solver.Embedded{Memory: 20_000}
	if rows, err := sweep(t, j, "1000 10 1000 2000"); len(rows) != 3 || !errors.Is(err, solver.ErrMemory) {
		t.Errorf("%d rows and %v", len(rows), err)
	}
}

func TestTuneFindsThePapersConstants(t *testing.T) {
	for name, c := range map[string]struct {
		r    prove.Range
		want string
	}{"ladder-lp": {between("top", "1.2", "2"), "1.618034"}, "free-reward-lp": {between("c", "0.51", "0.66"), "0.583"}} {
		// The search starts from the default, which is the answer. So take that away.
		j := job(name, instances.Args{"n": big.NewRat(2000, 1)})
		j.Target.Family.Params[1].Default = c.r.Lo
		tuned := testkit.Must(prove.Tune(t.Context(), j, prove.Search{Ranges: []prove.Range{c.r}}))
		got := tuned.Args[c.r.Name]
		if !testkit.Near(got, number.Must(c.want), "0.002") || got.Denom().BitLen() > 14 || tuned.Result.Certificate.Game.Program.Args()[c.r.Name].Cmp(got) != 0 {
			t.Errorf("%s: %s is %v", name, c.r.Name, got)
		}
	}
}

func TestTuneRepeatsWithIntegersAndInvalidPoints(t *testing.T) {
	search := prove.Search{Ranges: []prove.Range{between("pieces", "0", "4.5"), between("piece", "0.05", "0.9"), between("top", "1.2", "1.8")}, Seed: 3, Budget: 200}
	j := job("split-ladder", instances.Args{"n": big.NewRat(8, 1)})
	first := testkit.Must(prove.Tune(t.Context(), j, search))
	if !first.Args["pieces"].IsInt() || first.Skipped == 0 || first.Tried > 200 || first.Result.Bounds.Upper.Cmp(number.Must("0.84")) > 0 {
		t.Errorf("%+v", first)
	}
	for _, cores := range []int{1, 8} {
		before := runtime.GOMAXPROCS(cores)
		again := testkit.Must(prove.Tune(t.Context(), j, search))
		if runtime.GOMAXPROCS(before); fmt.Sprint(again.Args, again.Tried) != fmt.Sprint(first.Args, first.Tried) {
			t.Errorf("on %d cores: %v, want %v", cores, again.Args, first.Args)
		}
	}
}

func TestTuneStopsWithTheBestSoFar(t *testing.T) {
	j, stop := job("ladder", instances.Args{"n": big.NewRat(5, 1)}), make(chan struct{})
	var builds atomic.Int64
	build := j.Target.Family.Build
	j.Target.Family.Build = func(args instances.Args) (*instances.Instance, error) {
		if builds.Add(1) == 200 {
			close(stop)
		}
		return build(args)
	}
	search := prove.Search{Ranges: []prove.Range{between("top", "1.2", "2"), between("delta", "0", "1/2")}, Budget: 1e9, Stop: stop}
	if tuned := testkit.Must(prove.Tune(t.Context(), j, search)); tuned.Result.Bounds.Upper.Cmp(number.Must("0.85")) > 0 {
		t.Errorf("%+v", tuned)
	}
}

func TestBadSearches(t *testing.T) {
	for cause, ranges := range map[string][]prove.Range{
		"needs a parameter": nil, `unknown parameter "x"`: {between("x", "1", "2")}, "lower number to a higher": {between("top", "2", "1")},
		"no whole number": {between("n", "1.2", "1.8")}, "twice": {between("top", "1", "2"), between("top", "1", "2")}, "top must be above 1": {between("top", "0", "1")},
	} {
		_, err := prove.Tune(t.Context(), job("ladder", nil), prove.Search{Ranges: ranges, Budget: 30})
		testkit.WantError(t, err, cause)
	}
}

func Example() {
	rungs := []instances.Box{instances.Sure("high", big.NewRat(3, 2)), instances.Sure("low", big.NewRat(1, 1))}
	in, err := instances.Merges(rungs, []instances.Box{instances.Free("prize", big.NewRat(1, 1))})
	if err != nil {
		panic(err)
	}
	result, err := prove.Game(context.Background(), lp.Game{Instance: in}, solver.Embedded{Exact: true})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Bounds.Value())
	// Output: 6/7
}
