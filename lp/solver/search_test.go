package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
)

// excess returns how far a search's bound is above the value, and fails the test if it is below.
func excess(t *testing.T, g lp.Game, s solver.Search, value *big.Rat) float64 {
	t.Helper()
	b := bounds(t, g, s)
	if b.Upper.Cmp(value) < 0 {
		t.Fatalf("%s: a search gives %v, and the value is %s", g.Label, b, value.FloatString(12))
	}
	return number.Float(new(big.Rat).Sub(b.Upper, value))
}

// stopped is a Stop that leaves a search only its first adversary.
func stopped() <-chan struct{} {
	stop := make(chan struct{})
	close(stop)
	return stop
}

func TestSearchFindsTheValueOfSmallInstances(t *testing.T) {
	listed, below := 0, 0
	for _, g := range randomGames(11, 300, 6) {
		value := optimum(t, g)
		if over := excess(t, g, solver.Search{}, value); over > 1e-7 {
			t.Errorf("%s: the bound is %g above the value", g.Label, over)
		}
		// A list is solved whole, whatever the limit.
		if over := excess(t, g, solver.Search{Stop: stopped()}, value); g.Instance.Listed() != nil {
			if listed++; over > 1e-9 {
				t.Errorf("%s: the bound for its listed orders is %g above the value", g.Label, over)
			}
		}
		if value.Cmp(big.NewRat(1, 1)) < 0 {
			below++
		}
	}
	if listed < 30 || below < 100 {
		t.Errorf("of 300 instances, only %d list their orders, and %d have a ratio below 1", listed, below)
	}
}

func TestSearchNeedsNoLanes(t *testing.T) {
	ladder := testkit.Game("split-ladder n=18")
	boxes := slices.Concat(ladder.Instance.Lanes()...)
	for i := range 10 { // with names of their own, the pieces share no lane
		boxes[19+i] = instances.Free(fmt.Sprint("piece", i), big.NewRat(1, 20))
	}
	testkit.Random(1).Shuffle(len(boxes), func(i, j int) { boxes[i], boxes[j] = boxes[j], boxes[i] })
	shuffled := lp.Game{Instance: testkit.Must(instances.AllOrders(boxes...))}
	got, want := bounds(t, shuffled, solver.Search{Stop: stopped()}).Upper, bounds(t, ladder, nil).Upper
	if len(shuffled.Instance.Lanes()) != 30 || !testkit.Near(got, want, "1e-9") {
		t.Errorf("%d boxes give %s, and their ladder %s", len(boxes), got.FloatString(9), want.FloatString(9))
	}
}

// heldGambles is small enough to solve, and its best adversary is no merge of two queues.
const heldGambles = "held-gamble n=6 pieces=3 piece=0.25"

func TestSearchHoldsBoxesBack(t *testing.T) {
	g := testkit.Game(heldGambles)
	value := bounds(t, g, solver.Embedded{NoPolicy: true}).Upper
	value.Sub(value, number.Must("1e-9"))
	if first, last := excess(t, g, solver.Search{Stop: stopped()}, value), excess(t, g, solver.Search{}, value); first < 1e-3 || last > 1e-6 {
		t.Errorf("the first adversary is %g above the value, and the last %g", first, last)
	}
}

func TestSearchInLittleMemoryGivesABoundOrRefuses(t *testing.T) {
	refused, above := 0, 0
	for _, g := range randomGames(12, 60, 7) {
		value := optimum(t, g)
		for memory := int64(1); memory < 1<<20; memory *= 4 {
			s := solver.Search{Memory: memory}
			if _, err := s.Solve(t.Context(), g); errors.Is(err, solver.ErrMemory) {
				refused++
			} else if excess(t, g, s, value) > 1e-7 {
				above++
			}
		}
	}
	if refused == 0 || above == 0 {
		t.Errorf("%d searches were refused, and %d fell short of the value", refused, above)
	}
}

// Progress comes at the same points of every run, so these stops need no clock.
func TestAStoppedSearchKeepsItsBestBound(t *testing.T) {
	g := testkit.Game("held-gamble")
	first := bounds(t, g, solver.Search{Stop: stopped()}).Upper
	if timed := bounds(t, g, solver.Search{Time: time.Nanosecond}).Upper; timed.Cmp(first) != 0 {
		t.Errorf("no time gives %v, and an early stop %v", timed, first)
	}
	stop, named := make(chan struct{}), "1"
	ctx := progress.With(t.Context(), func(stage string, _, _ int) {
		var bound string
		if _, err := fmt.Sscanf(stage, "searching below %s", &bound); err == nil && named == "1" && number.Must(bound).Cmp(first) < 0 {
			named = bound
			close(stop)
		}
	})
	p := testkit.Must(solver.Search{Time: time.Hour, Stop: stop}.Solve(ctx, g))
	if kept := bounds(t, g, proposed{p}).Upper; kept.Cmp(number.Must(named)) > 0 || kept.Cmp(first) >= 0 {
		t.Errorf("the search started at %s, named %s, and kept %s", first.FloatString(6), named, kept.FloatString(6))
	}
}

// proposed is a solver that has its answer already.
type proposed struct{ proposal *lp.Proposal }

func (p proposed) Solve(context.Context, lp.Game) (*lp.Proposal, error) { return p.proposal, nil }

func TestSearchProposesTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var proposals []*lp.Proposal
	for _, cores := range []int{1, 2, 8} {
		runtime.GOMAXPROCS(cores)
		// So little memory makes it thin its graphs, and draw lanes at random.
		proposals = append(proposals, testkit.Must(solver.Search{Memory: 4 << 20}.Solve(t.Context(), testkit.Game("held-gamble"))))
		if !reflect.DeepEqual(proposals[0], proposals[len(proposals)-1]) {
			t.Errorf("%d cores give another proposal than one", cores)
		}
	}
}

func TestSearchRefusesANegativeTime(t *testing.T) {
	_, err := solver.Search{Time: -time.Second}.Solve(t.Context(), testkit.Game("ladder"))
	testkit.WantError(t, err, "must not be negative")
}
