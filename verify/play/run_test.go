package play

import (
	"context"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/play/internal/course"
)

func source(t *testing.T, text string) Algorithm {
	t.Helper()
	return testkit.Must(testkit.Must(Read(t.Context(), "rule.star", strings.NewReader(text))).Algorithm(nil))
}

func example(t *testing.T, name string, set instances.Args) Algorithm {
	t.Helper()
	text := testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "examples", "algorithms", name+".star")))
	return testkit.Must(testkit.Must(Read(t.Context(), name, strings.NewReader(string(text)))).Algorithm(set))
}

// restless draws at every box, remembers how often it has passed everything, and uses every built-in.
const restless = `
def start(boxes):
    return mix([(1, 0), (2, mix([(1, 1), (3, 0)]))])

def step(count, box, later):
    return mix([(1, (None, count + 1)), (0, (0, "never")), (1/2 + chance_max_at_least(later, 2), (expected_max(later, 1) / (1 + count), count)), (1, (opt(later), 0))])
`

// brute is the expected reward by the definition: every move and every value, with nothing shared or merged.
func brute(ctx context.Context, a Algorithm, order []instances.Box) *big.Rat {
	byName := func(boxes []instances.Box) []instances.Box {
		return slices.SortedFunc(slices.Values(boxes), func(a, b instances.Box) int { return strings.Compare(a.Name(), b.Name()) })
	}
	mean := func(moves []Move, reward func(Move) *big.Rat) *big.Rat {
		sum, total := new(big.Rat), new(big.Rat)
		for _, m := range moves {
			if m.Weight == nil {
				m.Weight = big.NewRat(1, 1)
			}
			if m.Weight.Sign() > 0 {
				sum.Add(sum, new(big.Rat).Mul(m.Weight, reward(m)))
				total.Add(total, m.Weight)
			}
		}
		return sum.Quo(sum, total)
	}
	var from func(int, State) *big.Rat
	from = func(t int, state State) *big.Rat {
		if t == len(order) {
			return new(big.Rat)
		}
		return mean(testkit.Must(a.Step(ctx, state, order[t], byName(order[t+1:]))), func(m Move) *big.Rat {
			sum, rest := new(big.Rat).Set(order[t].FreeMean()), from(t+1, m.State)
			for _, o := range order[t].Outcomes() {
				if m.Threshold == nil || o.Value.Cmp(m.Threshold) < 0 {
					o.Value = rest
				}
				sum.Add(sum, new(big.Rat).Mul(o.Prob, o.Value))
			}
			return sum
		})
	}
	return mean(testkit.Must(a.Start(ctx, byName(order))), func(m Move) *big.Rat { return from(0, m.State) })
}

func TestEveryWayOfPlayingAgreesWithBruteForce(t *testing.T) {
	r := testkit.Random(8)
	algorithms := []Algorithm{source(t, restless), example(t, "two-minds", nil), example(t, "beat-the-prophet", nil), stepwise{Paper{Class: instances.TVD}}}
	for trial := range 32 {
		a, boxes := algorithms[trial%4], sample.Boxes(r, 3)
		if trial%4 < 3 && trial%5 < 2 {
			boxes[0] = boxes[0].WithFree(big.NewRat(2, 3))
		}
		in := testkit.Must(instances.AllOrders(append(boxes, boxes[len(boxes)-1])...))
		for _, benchmark := range []instances.Benchmark{instances.Online, instances.Prophet} {
			each := testkit.Must(Run(t.Context(), a, in, Options{Benchmark: benchmark, Trace: true}))
			if want := testkit.Must(online.Prophet(slices.Concat(in.Lanes()...))); want.Cmp(each.Prophet) != 0 {
				t.Fatalf("trial %d: the prophet is %v, not %v", trial, want, each.Prophet)
			}
			rewards, benchmarks := new(big.Rat), new(big.Rat)
			for _, o := range each.Outcomes {
				gains := new(big.Rat)
				for _, s := range o.Steps {
					gains.Add(gains, s.Gain)
				}
				if gains.Cmp(o.Reward.Upper) != 0 || benchmark == instances.Online && gains.Cmp(brute(t.Context(), a, testkit.Must(in.Boxes(o.Order)))) != 0 {
					t.Fatalf("trial %d, order %v: the reward %v is wrong", trial, o.Order, o.Reward.Upper)
				}
				rewards.Add(rewards, gains)
				benchmarks.Add(benchmarks, map[instances.Benchmark]*big.Rat{instances.Online: o.Optimum, instances.Prophet: each.Prophet}[benchmark])
			}
			if mean := testkit.Must(Run(t.Context(), a, in, Options{Benchmark: benchmark, Arrival: instances.Random})); mean.Ratio.Upper.Cmp(rewards.Quo(rewards, benchmarks)) != 0 {
				t.Fatalf("trial %d: %v in random order, but %v over the orders", trial, mean.Ratio, rewards)
			}
		}
	}
}

func TestTheWalkFindsTheWorstOrder(t *testing.T) {
	r := testkit.Random(9)
	all := []*instances.Instance{testkit.Game("split-ladder n=4 pieces=2 delta=1/100").Instance}
	for range 12 {
		all = append(all, testkit.Must(instances.AllOrders(sample.Boxes(r, 5)...)))
	}
	for i, in := range all {
		for _, a := range []Algorithm{source(t, restless), example(t, "half-mean", nil), stepwise{Paper{Class: instances.TVA}}} {
			o := Options{Benchmark: []instances.Benchmark{instances.Online, instances.Online, instances.Prophet}[i%3]}
			want := testkit.Must(Run(t.Context(), a, in, o)).Ratio.Upper
			o.Order = testkit.Must(course.New(t.Context(), a, in).Worst(o.Benchmark == instances.Online))
			if got := testkit.Must(Run(t.Context(), a, in, o)).Ratio.Upper; got.Cmp(want) != 0 {
				t.Fatalf("instance %d: the walk finds %v, and the lowest ratio is %v", i, got, want)
			}
		}
	}
}

// counted counts the steps of an algorithm, and ends its context after so many.
type counted struct {
	Algorithm
	steps atomic.Int64
	most  int64
	end   func()
}

func (c *counted) Step(ctx context.Context, state State, box instances.Box, later []instances.Box) ([]Move, error) {
	if c.steps.Add(1) == c.most {
		c.end()
	}
	return c.Algorithm.Step(ctx, state, box, later)
}

func copies(n int) *instances.Instance {
	return testkit.Must(instances.AllOrders(slices.Repeat([]instances.Box{instances.Finite("a", testkit.Rats("0 1"), testkit.Rats("1/2 1/2"))}, n)...))
}

func TestEqualStatesAreMerged(t *testing.T) {
	const n = 40
	a := &counted{Algorithm: source(t, "def step(s, box, later):\n  k = s[0] if s else 0\n  return mix([(1, (1, [k + 1/2])), (1, (None, [k]))])")}
	r := testkit.Must(Run(t.Context(), a, copies(n), Options{}))
	missed := new(big.Rat).SetFrac(new(big.Int).Exp(big.NewInt(3), big.NewInt(n), nil), new(big.Int).Lsh(big.NewInt(1), 2*n))
	if a.steps.Load() != n*(n+1)/2 || missed.Add(missed, r.Outcomes[0].Reward.Upper).RatString() != "1" {
		t.Errorf("%d steps earn %v", a.steps.Load(), r.Outcomes[0].Reward.Upper)
	}
}

func TestStatesThatOnlyLookAlikeStayApart(t *testing.T) {
	for states, threshold := range map[string]string{
		"mix([(1, at(0)), (1, at(2))])":               "s()",
		"mix([(1, lambda x = k: x) for k in [0, 2]])": "s()",
		"mix([(1, [0].index), (1, [1, 1, 0].index)])": "s(0)",
		"mix([(1, {0: 0, 2: 0}), (1, {2: 0, 0: 0})])": "s.keys()[0]",
		`mix([(1, 2), (1, "2")])`:                     "2 * int(s == 2)",
		`mix([(1, ["a", "b"]), (1, ['a", "b'])])`:     "2 * len(s) - 2",
	} {
		a := source(t, "def at(x):\n  return lambda: x\ndef start(boxes):\n  return "+states+"\ndef step(s, box, later):\n  return "+threshold+", s")
		if got := testkit.Must(Run(t.Context(), a, copies(1), Options{})).Ratio.Upper; got.RatString() != "1/2" {
			t.Errorf("%s gets %v", states, got)
		}
	}
}

func TestBuiltins(t *testing.T) {
	in := testkit.Must(instances.Merges([]instances.Box{
		instances.Free("z", big.NewRat(1, 2)), instances.Finite("b", testkit.Rats("6 0"), testkit.Rats("1/3 2/3")), instances.Sure("a", big.NewRat(3, 1)),
	}))
	for call, want := range map[string]string{
		"[b.name for b in boxes]": `["a", "b", "z"]`, "(boxes[1].values, boxes[1].probs, boxes[2].free)": "([0, 6], [2/3, 1/3], 1/2)",
		"expected_max(boxes)": "9/2", "expected_max(boxes, floor = 9/2)": "11/2", "expected_max([])": "0", "expected_max([boxes[1]] * 3 + [boxes[2]] * 2, -1)": "47/9",
		"[chance_max_at_least(boxes, x) for x in [3, 6, 7]]": "[1, 1/3, 0]", "(opt(boxes), opt(reversed(boxes)))": "(3, 9/2)",
	} {
		a := source(t, "def start(boxes):\n  return "+call+"\ndef step(s, box, later):\n  return 0, s")
		if got := testkit.Must(Run(t.Context(), a, in, Options{Trace: true})).Outcomes[0].Steps[0].States[0].String(); got != want {
			t.Errorf("%s is %s, want %s", call, got, want)
		}
	}
}

func TestBadScripts(t *testing.T) {
	for body, want := range map[string]string{
		"return 1":         "rule.star:1: step: it must return (threshold, state), or a mix of those, and not a number",
		"pass":             "and not None",
		`return "high", s`: "the threshold must be a number or None, and not a string",
		"return mix([(-1, (0, s)), (2, (1, s))])":               "rule.star:2: mix: the weight -1 is negative",
		"return mix([(0, (0, s))])":                             "a weight above 0",
		"return mix([((0, s), 1)])":                             "a weight must be a number",
		"return mix([(1, 0), (1, 1)]), s":                       "a mix must be the whole result",
		"return 1, [mix([(1, 0)])]":                             "a mix must be the whole result",
		"return 1 / (len(later) - 27), s":                       "rule.star:2: division by zero; this was at box 3 of an order that begins a, a, a, on the instance of 30 boxes",
		"return None, (s, s)":                                   "the state is larger than the limit",
		"x = []; x.append(x); return 1, x":                      "holds itself",
		"s = s or []; s.append(1); return 1, s":                 "make a new one",
		"return expected_max(box), s":                           "put brackets around one box",
		"return mix([(1, (None, (s, k))) for k in range(400)])": "rule.star:1: the algorithm may be in more than the limit of 100000 different states",
		"return box.value, s":                                   "sees no drawn value",
	} {
		_, err := Run(t.Context(), source(t, "def step(s, box, later):\n  "+body), copies(30), Options{})
		testkit.WantError(t, err, want, "this was at box")
	}
	for text, want := range map[string]string{
		"x = 1": "must define step", "def step(box, later): pass": "step must take (state, box, later)",
		"def step(s, box, later, share): pass": `write param("share", 1)`, "def start(): pass\ndef step(s, b, l): pass": "start must take (boxes)",
	} {
		_, err := Read(t.Context(), "rule.star", strings.NewReader(text))
		testkit.WantError(t, err, "rule.star:1:", want)
	}
}

// splitting remembers each of its tosses.
type splitting struct{ second int64 }

func (splitting) Start(context.Context, []instances.Box) ([]Move, error) {
	return []Move{{State: big.NewInt(0)}}, nil
}

func (s splitting) Step(_ context.Context, state State, _ instances.Box, _ []instances.Box) ([]Move, error) {
	twice := new(big.Int).Lsh(state.(*big.Int), 1)
	return []Move{{State: twice}, {Weight: big.NewRat(s.second, 1), State: new(big.Int).Add(twice, big.NewInt(1))}}, nil
}

func TestBadAlgorithmsInGo(t *testing.T) {
	_, err := Run(t.Context(), splitting{1}, copies(30), Options{})
	testkit.WantError(t, err, "100000 different states", "at box 17")
	_, err = Run(t.Context(), splitting{-1}, copies(2), Options{Arrival: instances.Random})
	testkit.WantError(t, err, "the weight -1 is negative", "at box 1 ", "{name: a, values: [0, 1], probs: [0.5, 0.5], count: 2}")
}

func TestAnEndedRunKeepsItsOrders(t *testing.T) {
	ctx, end := context.WithCancel(t.Context())
	defer end()
	a := &counted{Algorithm: source(t, "def step(s, box, later):\n  return None, (s, box)"), most: 3000, end: end}
	r, err := Run(ctx, a, testkit.Game("split-ladder n=8 pieces=4").Instance, Options{})
	if !errors.Is(err, context.Canceled) || r == nil || r.Ratio.Lower != nil || len(r.Outcomes) == 0 {
		t.Errorf("got %v, %v", r, err)
	}
}
