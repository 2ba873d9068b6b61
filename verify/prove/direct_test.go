package prove_test

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

func read(text string) *instances.Instance {
	return testkit.Must(testkit.Must(load.Read(context.Background(), "i.yaml", strings.NewReader(text))).Instance(nil))
}

// again proves a game, and checks its certificate from its bytes.
func again(t *testing.T, g lp.Game, exact bool) (verify.Bounds, string) {
	t.Helper()
	var file bytes.Buffer
	testkit.Must(0, testkit.Must(prove.Game(t.Context(), g, solver.Embedded{Exact: exact})).Certificate.Write(&file))
	text := file.String()
	return testkit.Must(verify.Check(t.Context(), testkit.Must(verify.Read(&file)))), text
}

func TestProphetReferenceValues(t *testing.T) {
	const three = "boxes: [{value: 3/2}, {value: 1}, {free: 1}]"
	secretary := func(sure string, n int, pairs ...string) string {
		values, miss := "", big.NewRat(1, 1)
		for _, pair := range pairs {
			value, rate, _ := strings.Cut(pair, "@")
			prob := number.Must(fmt.Sprint(rate, "/", n))
			values += ", " + value + ": " + prob.RatString()
			miss.Sub(miss, prob)
		}
		return fmt.Sprintf("boxes: [{value: %s}, {values: {0: %s%s}, free: 1/%d, count: %[4]d}]", sure, miss.RatString(), values, n)
	}
	for _, c := range []struct{ problem, instance, want string }{
		{"prophet adversary", "boxes: [{value: 1}, {free: 1}]", "1/2"},
		{"prophet adversary", three, "3/5"}, {"prophet random", three, "4/5"}, {"prophet chosen", three, "1/1"}, {"online random", three, "24/25"},
		{"prophet chosen", "boxes: [{value: 1/2, free: 1/2}, {values: {0: 1/2, 1: 1/2}}]", "4/5"},
		{"prophet random", secretary("0.732", 1000), "634639/866866"},
		{"prophet random", secretary("0.789", 1000, "1.24@0.421"), "0.7236050473"},
		{"prophet random", secretary("0.789", 1e5, "1.24@0.421"), "0.7234872232"},
		{"prophet random", secretary("0.8222", 1e5, strings.Fields("1.2390@0.0620 1.2694@0.0602 1.2986@0.0558 1.3275@0.0505 1.3533@0.0464 1.3782@0.0437 1.4023@0.0432 1.4267@0.0423")...), "0.7226438860"},
		{"prophet random", "boxes: [{value: 0.823}, {values: {0: 0.999999999, 2.5e6: 1e-9}, count: 400}, " +
			"{values: {0: 29.7935/30, 1.28233: 0.2065/30}, count: 30}, {values: {0: 29.82302/30, 1.38487: 0.17698/30}, count: 30}]", "0.7229334600"},
	} {
		benchmark, arrival, _ := strings.Cut(c.problem, " ")
		exact, within := strings.Contains(c.want, "/"), "2e-10"
		if exact {
			within = "0"
		}
		b, text := again(t, lp.Game{Instance: read(c.instance), Benchmark: instances.Benchmark(benchmark), Arrival: instances.Arrival(arrival)}, exact)
		if b.Lower == nil || !holds(b, number.Must(c.want), within, within) || len(text) > 2000 {
			t.Errorf("%s on %s: %s, in %d bytes; want %s", c.problem, c.instance, show(b), len(text), c.want)
		}
	}
	for spec, want := range map[string]string{
		"iid m=2 n=2": "0.8535533906", "iid m=10 n=10": "0.7686308438", "iid m=20 n=1e4": "0.7459662377", "iid m=200 n=1e5": "0.7454515838",
		"prophet-secretary n=1000 values=1 sure=0.789 low=1.24 high=1.24 rate=0.421": "0.7236050473",
	} {
		if b, _ := again(t, testkit.Game(spec), false); !holds(b, number.Must(want), "2e-10", "2e-10") {
			t.Errorf("%s: %s, want %s", spec, show(b), want)
		}
	}
}

func TestTheDefaultsProveTheirFigures(t *testing.T) {
	for name, limits := range map[string]string{"iid": "0.7454403 0.74545", "prophet-secretary": "0.7226 0.72264"} {
		b, _ := again(t, testkit.Game(name+" delta=1e-15"), false)
		if ends := testkit.Rats(limits); b.Lower.Cmp(ends[0]) < 0 || b.Upper.Cmp(ends[1]) > 0 {
			t.Errorf("%s: %s", name, show(b))
		}
	}
}

// bruteForce finds each problem's value from whole orders, with copies told apart. Under a random order, the best
// algorithm's worth after a prefix is found from the orders that begin with it.
func bruteForce(orders [][]instances.Box) map[string]*big.Rat {
	var worth func(orders [][]instances.Box) *big.Rat
	worth = func(orders [][]instances.Box) *big.Rat {
		sum, byFirst := new(big.Rat), map[instances.Box][][]instances.Box{}
		for _, order := range orders {
			if len(order) > 0 {
				byFirst[order[0]] = append(byFirst[order[0]], order[1:])
			}
		}
		for box, rests := range byFirst {
			waiting, through := worth(rests), new(big.Rat).Set(box.FreeMean())
			for _, o := range box.Outcomes() {
				through.Add(through, new(big.Rat).Mul(o.Prob, slices.MaxFunc([]*big.Rat{o.Value, waiting}, (*big.Rat).Cmp)))
			}
			sum.Add(sum, through.Mul(through, big.NewRat(int64(len(rests)), int64(len(orders)))))
		}
		return sum
	}
	var optima []*big.Rat
	mean, prophet := new(big.Rat), testkit.Must(online.Prophet(orders[0]))
	for _, order := range orders {
		optima = append(optima, testkit.Must(online.Optimum(order)).Reward)
		mean.Add(mean, new(big.Rat).Quo(optima[len(optima)-1], big.NewRat(int64(len(orders)), 1)))
	}
	return map[string]*big.Rat{
		"prophet adversary": new(big.Rat).Quo(slices.MinFunc(optima, (*big.Rat).Cmp), prophet), "prophet chosen": new(big.Rat).Quo(slices.MaxFunc(optima, (*big.Rat).Cmp), prophet),
		"prophet random": new(big.Rat).Quo(worth(orders), prophet), "online random": new(big.Rat).Quo(worth(orders), mean),
	}
}

func TestAgainstAllPermutations(t *testing.T) {
	random := 0
	for seed := range 200 {
		r := testkit.Random(seed)
		in := testkit.Instance(r, 5)
		var orders [][]instances.Box
		for order := range in.Orders() {
			orders = append(orders, testkit.Must(in.Boxes(order)))
		}
		if all := slices.Concat(in.Lanes()...); seed%2 == 0 && len(all) < 5 { // add copies, which the brute force tells apart
			all = append(all, all[0], all[r.IntN(len(all))])
			apart := make([]instances.Box, len(all))
			for i, b := range all {
				var values, probs []*big.Rat
				for _, o := range b.Outcomes() {
					values, probs = append(values, o.Value), append(probs, o.Prob)
				}
				apart[i] = instances.Finite(fmt.Sprint("b", i), values, probs).WithFree(b.FreeMean())
			}
			distinct := testkit.Must(instances.AllOrders(apart...))
			in, orders = testkit.Must(instances.AllOrders(all...)), nil
			for order := range distinct.Orders() {
				orders = append(orders, testkit.Must(distinct.Boxes(order)))
			}
		}
		for problem, want := range bruteForce(orders) {
			benchmark, arrival, _ := strings.Cut(problem, " ")
			g := lp.Game{Instance: in, Benchmark: instances.Benchmark(benchmark), Arrival: instances.Arrival(arrival)}
			if err := g.Err(); err != nil {
				testkit.WantError(t, err, "a random order needs all orders")
				continue
			}
			if arrival == "random" {
				random++
			}
			exact, _ := again(t, g, true)
			if rounded, _ := again(t, g, false); !holds(exact, want, "0", "0") || !holds(rounded, want, "0", "1e-13") {
				t.Errorf("seed %d, %s: %s and %s, want %s", seed, problem, show(exact), show(rounded), want.FloatString(15))
			}
		}
	}
	if random < 200 {
		t.Errorf("only %d cases had a random order", random)
	}
}

// Two lanes of 150 have far more optima than can be kept apart. The enclosure must stay narrow, and hold the mean of a sample.
func TestManyOptimaShareEnclosures(t *testing.T) {
	in := read("boxes: [{values: {0: 0.99, 2: 0.01}, count: 150}, {values: {0: 0.98, 1: 0.02}, count: 150}]")
	reward, _ := again(t, lp.Game{Instance: in, Arrival: instances.Random, Benchmark: instances.Prophet}, false)
	result := testkit.Must(prove.Game(t.Context(), lp.Game{Instance: in, Arrival: instances.Random}, nil))
	r, mean, order := testkit.Random(1), 0.0, append(slices.Repeat([][2]float64{{2, 0.01}}, 150), slices.Repeat([][2]float64{{1, 0.02}}, 150)...)
	for range 20_000 {
		r.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		worth := 0.0
		for _, b := range order {
			worth += b[1] * max(0, b[0]-worth)
		}
		mean += worth / 20_000
	}
	want := number.Float(reward.Upper) * number.Float(testkit.Must(online.Prophet(slices.Concat(in.Lanes()...)))) / mean
	if !holds(result.Bounds, new(big.Rat).SetFloat64(want), "2e-4", "5e-3") {
		t.Errorf("got %s, and the sample %v", show(result.Bounds), want)
	}
}

func TestOtherProblemsAreRefusedWithTheirReason(t *testing.T) {
	three := read("boxes: [{value: 3/2}, {value: 1}, {free: 1}]")
	prophet := lp.Game{Instance: three, Benchmark: instances.Prophet}
	many := read("boxes: [" + strings.Repeat("{value: 1},", 40) + "]")
	for want, c := range map[string]struct {
		g lp.Game
		s solver.Solver
	}{
		"always 1":                 {lp.Game{Instance: three, Arrival: instances.Chosen}, nil},
		"needs all orders":         {lp.Game{Instance: testkit.Game("ladder").Instance, Arrival: instances.Random}, nil},
		"choose --class any":       {lp.Game{Instance: three, Benchmark: instances.Prophet, Class: instances.STA}, nil},
		"no benchmark or arrival":  {lp.Game{Program: testkit.Game("tva-lp").Program, Benchmark: instances.Prophet}, nil},
		"unknown benchmark":        {lp.Game{Instance: three, Benchmark: "offline"}, nil},
		"no linear program":        {prophet, solver.Gonum{}},
		"1099511627776 positions":  {lp.Game{Instance: many, Benchmark: instances.Prophet}, nil},
		"too large: 1099511627776": {lp.Game{Instance: many, Arrival: instances.Random}, nil},
	} {
		_, err := prove.Game(t.Context(), c.g, c.s)
		if testkit.WantError(t, err, want); !fault.IsInput(err) {
			t.Errorf("%v is not bad input", err)
		}
	}
}

func TestACertificateIsForItsProblem(t *testing.T) {
	_, text := again(t, lp.Game{Instance: read("boxes: [{value: 0.732}, {free: 1/50, count: 50}]"), Benchmark: instances.Prophet, Arrival: instances.Random}, false)
	for _, edit := range [][2]string{
		{`"random"`, `"chosen"`}, {`"prophet"`, `"online"`}, {`"count":50`, `"count":49`}, {`"count":50`, `"count":0`}, {`"count":50`, `"count":9000000000000`},
		{`"version": 2`, `"version": 1`}, {`"class"`, `"adversary": {"nodes": [[]]}, "class"`}, {`"any"`, `"tvd"`},
	} {
		c, err := verify.Read(strings.NewReader(strings.Replace(text, edit[0], edit[1], 1)))
		if err == nil {
			_, err = verify.Check(t.Context(), c)
		}
		if err == nil {
			t.Errorf("accepted with %s in place of %s", edit[1], edit[0])
		}
	}
}
