package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

var exact = solver.Embedded{Exact: true}

func bounds(t *testing.T, g lp.Game, s solver.Solver) verify.Bounds {
	t.Helper()
	r, err := prove.Game(t.Context(), g, s)
	if err != nil {
		t.Fatalf("%s with %T: %v", g.Label, s, err)
	}
	return r.Bounds
}

// agree checks that both bounds are there, in order, and within 1e-9 of a value.
func agree(t *testing.T, g lp.Game, s solver.Solver, want *big.Rat) {
	t.Helper()
	b := bounds(t, g, s)
	if b.Lower == nil || !testkit.Near(b.Lower, want, "1e-9") || !testkit.Near(b.Upper, want, "1e-9") || !testkit.Near(b.Lower, b.Upper, "1e-9") {
		t.Errorf("%s with %T: got %v, want %s", g.Label, s, b, want.FloatString(12))
	}
}

// optimum returns the exact value, and checks that floating point encloses it.
func optimum(t *testing.T, g lp.Game) *big.Rat {
	t.Helper()
	value, b := bounds(t, g, exact).Value(), bounds(t, g, nil)
	if value == nil || b.Lower.Cmp(value) > 0 || b.Upper.Cmp(value) < 0 || !testkit.Near(b.Lower, b.Upper, "1e-9") {
		t.Fatalf("%s: the exact value is %v, and floating point gives %v", g.Label, value, b)
	}
	return value
}

func TestReferenceValues(t *testing.T) {
	for name, s := range map[string]solver.Solver{"embedded": nil, "clp": solver.Clp{}, "gonum": solver.Gonum{}} {
		t.Run(name, func(t *testing.T) {
			if name == "clp" {
				testkit.Need(t, solver.Clp{}.Err())
			}
			for _, r := range testkit.References() {
				if !strings.Contains(r.Parameters, "=") {
					continue
				}
				g := testkit.Game(r.What + " " + r.Parameters)
				switch {
				case r.What == "split-ladder" && g.Instance.Size() > 40:
					if s == nil && !testkit.Near(bounds(t, g, s).Upper, r.Value, "1e-9") {
						t.Errorf("%s is not %v", g.Label, r.Value)
					}
				case name != "gonum" || !strings.Contains(r.Parameters, "n=1000") && r.What != "split-ladder" && r.What+r.Parameters != "laddern=100":
					agree(t, g, s, r.Value)
				}
			}
		})
	}
}

func TestExactValues(t *testing.T) {
	for spec, want := range map[string]string{"ladder n=1 top=3/2": "6/7", "ladder n=2 top=3/2": "16/19", "ladder-lp n=3 top=4": "8/9", "tva-lp n=10": "2/3"} {
		if got := optimum(t, testkit.Game(spec)).RatString(); got != want {
			t.Errorf("%s is %s, want %s", spec, got, want)
		}
	}
}

// The recurrences must find the right stretch for any parameters, which shows as a gap of exactly zero.
func TestStaircaseIsOptimalEverywhere(t *testing.T) {
	r := testkit.Random(6)
	for trial := range 300 {
		n := 1 + r.IntN(12)
		g := testkit.Game([]string{
			fmt.Sprintf("ladder-lp n=%d top=%d/8", n, 9+r.IntN(50)), fmt.Sprintf("free-reward-lp n=%d c=%d/100", n, 51+r.IntN(49)),
			fmt.Sprint("tva-lp n=", n), fmt.Sprint("tvd-lp n=", n),
		}[trial%4])
		if value := optimum(t, g); trial < 60 {
			agree(t, g, solver.Gonum{}, value)
		}
	}
}

func randomGames(seed, count, most int) (games []lp.Game) {
	r := testkit.Random(seed)
	for i := range count {
		games = append(games, lp.Game{Label: fmt.Sprintf("instance %d of seed %d", i, seed), Instance: testkit.Instance(r, most)})
	}
	return games
}

func TestRandomInstancesAgreeWithClp(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	below := 0
	for _, g := range randomGames(7, 400, 5) {
		value := optimum(t, g)
		agree(t, g, solver.Clp{}, value)
		if value.Cmp(big.NewRat(1, 1)) < 0 {
			below++
		}
	}
	if below < 100 {
		t.Errorf("only %d of 400 instances have a ratio below 1", below)
	}
}

// plainProgram is the program of an instance, written with none of the code that
// the solvers and the checker share: whole orders, and no running sums.
func plainProgram(in *instances.Instance) *lp.Model {
	m := &lp.Model{Maximize: true, Columns: []lp.Column{{Cost: big.NewRat(1, 1)}}}
	first := map[string]int{}
	for order := range in.Orders() {
		boxes := testkit.Must(in.Boxes(order))
		var stopped []lp.Term
		reward := []lp.Term{{Column: 0, Coef: new(big.Rat).Neg(testkit.Must(online.Optimum(boxes)).Reward)}}
		for depth, b := range boxes {
			key := fmt.Sprint(order[:depth+1])
			if first[key] == 0 {
				first[key] = len(m.Columns)
				for range b.Outcomes() {
					take := lp.Term{Column: len(m.Columns), Coef: big.NewRat(1, 1)}
					m.Columns = append(m.Columns, lp.Column{})
					m.Rows = append(m.Rows, lp.Row{Terms: append(slices.Clone(stopped), take), Sense: lp.AtMost, Bound: big.NewRat(1, 1)})
				}
			}
			for i, o := range b.Outcomes() {
				stopped = append(stopped, lp.Term{Column: first[key] + i, Coef: o.Prob})
				reward = append(reward, lp.Term{Column: first[key] + i, Coef: new(big.Rat).Mul(o.Prob, o.Value)})
			}
		}
		m.Rows = append(m.Rows, lp.Row{Terms: reward, Sense: lp.AtLeast})
	}
	return m
}

func TestAgainstAnIndependentProgram(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	games := randomGames(8, 150, 4)
	for _, spec := range []string{"split-ladder n=4 pieces=2 piece=1/5 delta=1/20", "free-reward n=5 c=3/5 delta=1/20 class=any"} {
		games = append(games, testkit.Game(spec))
	}
	for _, g := range games {
		agree(t, g, nil, new(big.Rat).SetFloat64(testkit.Must(solver.Clp{}.Optimize(t.Context(), plainProgram(g.Instance)))[0]))
	}
}

func TestGonumOnSmallInstances(t *testing.T) {
	for _, g := range randomGames(9, 60, 3) {
		agree(t, g, solver.Gonum{}, optimum(t, g))
	}
}

// Listing the orders gives every prefix its own position, so that no states merge.
func TestMergedGraphPlainTreeAndClpAgree(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for _, spec := range []string{
		"split-ladder n=6 top=1.5 bottom=0.9 pieces=3 piece=0.1", "split-ladder n=4 pieces=4 piece=1/4",
		"split-ladder n=5 pieces=2 piece=0.2 delta=1e-6", "gamble-ladder n=3 pieces=1 piece=0.2 gambles=2",
	} {
		merged := testkit.Game(spec)
		plain := lp.Game{Label: spec + " as a tree", Instance: testkit.Must(merged.Instance.Only(slices.Collect(merged.Instance.Orders())...))}
		value := optimum(t, merged)
		if got := optimum(t, plain); got.Cmp(value) != 0 {
			t.Errorf("%s: merged %v, plain %v", spec, value, got)
		}
		agree(t, merged, solver.Clp{}, value)
	}
}

func TestScalingAndReorderingChangeNothing(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	r := testkit.Random(10)
	for range 40 {
		boxes := sample.Boxes(r, 4)
		for _, class := range []instances.Class{instances.Any, instances.TVD} {
			want := optimum(t, lp.Game{Instance: testkit.Must(instances.AllOrders(boxes...)), Class: class})
			for _, factor := range testkit.Rats("1e-9 1 1e9") {
				var scaled []instances.Box
				for _, i := range r.Perm(len(boxes)) {
					var values, probs []*big.Rat
					for _, o := range boxes[i].Outcomes() {
						values, probs = append(values, new(big.Rat).Mul(o.Value, factor)), append(probs, o.Prob)
					}
					scaled = append(scaled, instances.Finite(boxes[i].Name(), values, probs))
				}
				g := lp.Game{Instance: testkit.Must(instances.AllOrders(scaled...)), Class: class}
				if got := optimum(t, g); got.Cmp(want) != 0 {
					t.Errorf("scaled by %v: got %v, want %v", factor, got, want)
				}
				agree(t, g, solver.Clp{}, want)
			}
		}
	}
}

func TestRarePrize(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for _, s := range []solver.Solver{nil, solver.Clp{}, solver.Gonum{}} {
		agree(t, testkit.Game("ladder n=2 top=3/2 delta=1e-12"), s, big.NewRat(16, 19))
	}
}

func TestClassesAreNoBetterThanAny(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for _, g := range randomGames(11, 100, 4) {
		best := optimum(t, g)
		for class, floor := range map[instances.Class]string{instances.Any: "0.732", instances.STA: "1/2", instances.TVA: "0.656", instances.TVD: "0.732"} {
			g.Class = class
			value := optimum(t, g)
			if value.Cmp(best) > 0 || value.Cmp(number.Must(floor)) < 0 {
				t.Errorf("%s: %s has %v, and any has %v", g.Label, class, value, best)
			}
			agree(t, g, solver.Clp{}, value)
		}
	}
}

func distinctBoxes(n int64) lp.Game {
	var boxes []instances.Box
	for i := range n {
		odds := 2 + i*i
		boxes = append(boxes, instances.Finite(fmt.Sprint("b", i),
			[]*big.Rat{big.NewRat(n-i, 2*n+1), big.NewRat(odds*(7+i), 19)}, []*big.Rat{big.NewRat(odds-1, odds), big.NewRat(1, odds)}))
	}
	return lp.Game{Instance: testkit.Must(instances.AllOrders(boxes...))}
}

func TestEightDistinctBoxes(t *testing.T) {
	if b := bounds(t, distinctBoxes(8), nil); b.Lower == nil || !testkit.Near(b.Lower, b.Upper, "1e-9") || b.Upper.Cmp(big.NewRat(1, 1)) >= 0 {
		t.Error(b)
	}
}

func TestTooLargeIsRefusedEarly(t *testing.T) {
	for _, n := range []int64{18, 23, 30, 2000} {
		reports := 0
		ctx := progress.With(t.Context(), func(string, int, int) { reports++ })
		_, err := solver.Embedded{}.Solve(ctx, distinctBoxes(n))
		testkit.WantError(t, err, fmt.Sprint(n, " boxes"), "limit is 4 GB", "--memory", "--solver search")
		if !errors.Is(err, solver.ErrMemory) || reports > 10_000 {
			t.Errorf("%d boxes: %v, after %d reports of progress", n, err, reports)
		}
	}
	_, err := solver.Gonum{}.Solve(t.Context(), testkit.Game("ladder-lp n=2000"))
	testkit.WantError(t, err, "too large for gonum")
}

func TestEverySolverStopsWithItsContext(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for spec, s := range map[string]solver.Solver{
		"ladder-lp n=1e5": solver.Embedded{}, "split-ladder": solver.Embedded{}, "free-reward": solver.Embedded{},
		"ladder-lp n=30000": solver.Clp{}, "ladder-lp n=60": solver.Gonum{}, "held-gamble": solver.Search{},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		listen := func(string, int, int) { cancel() }
		if s == (solver.Clp{}) { // let it get under way; it needs minutes
			listen = func(string, int, int) { time.AfterFunc(500*time.Millisecond, cancel) }
		}
		_, err := s.Solve(progress.With(ctx, listen), testkit.Game(spec))
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s with %T: %v", spec, s, err)
		}
	}
}

func TestModelsThatWouldAbortClpAreRefused(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	one := big.NewRat(1, 1)
	for cause, m := range map[string]*lp.Model{
		"takes none above": {Columns: []lp.Column{{Cost: number.Must("1e30")}}, Rows: []lp.Row{{}}},
		"out of range":     {Columns: []lp.Column{{}}, Rows: []lp.Row{{Terms: []lp.Term{{Column: 3, Coef: one}}}}},
		"infeasible":       {Columns: []lp.Column{{}}, Rows: []lp.Row{{Terms: []lp.Term{{Coef: one}}, Bound: big.NewRat(-1, 1)}}},
	} {
		_, err := solver.Clp{}.Optimize(t.Context(), m)
		testkit.WantError(t, err, cause)
	}
}

func Example() {
	target, _ := lp.Find("ladder")
	game, _ := target.Game(instances.Args{"n": big.NewRat(1, 1), "top": big.NewRat(3, 2)})
	proposal, _ := solver.Embedded{Exact: true}.Solve(context.Background(), game)
	fmt.Println(proposal.Moves, proposal.Weights.Exact)
	// Output: [{0 0 1} {1 0 2} {1 1 3}] [1/1 1/2 1/2]
}

func BenchmarkEmbedded(b *testing.B) {
	for _, spec := range []string{"ladder-lp n=1e5", "tvd-lp n=1e5", "ladder n=1e4", "split-ladder"} {
		b.Run(spec, func(b *testing.B) {
			g := testkit.Game(spec)
			for b.Loop() {
				testkit.Must(solver.Embedded{}.Solve(b.Context(), g))
			}
		})
	}
}
