package walk

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

func TestBestReplyEarnsWhatTheCheckerSays(t *testing.T) {
	random := testkit.Random(1)
	games := []lp.Game{testkit.Game("gamble-ladder n=6 pieces=2 gambles=2 delta=1e-9")}
	for range 50 {
		games = append(games, lp.Game{Instance: testkit.Instance(random, 5)})
	}
	listed := testkit.Game("free-reward n=12")
	listed.Class = "any"
	for _, g := range append(games, listed) {
		result := testkit.Must(prove.Game(t.Context(), g, nil))
		r, optimum := testkit.Must(Draw(result.Certificate)), 0.0
		for _, path := range Heaviest(result.Certificate, math.MaxInt) {
			optimum += path.Chance * waiting(r.boxes(path.Lanes))[0]
		}
		if got, want := r.bestReply()[0]/optimum, number.Float(result.Bounds.Upper); !(math.Abs(got-want) < 1e-9) {
			t.Errorf("%v: %v, want %v", g.Instance, got, want)
		}
	}
}

func TestSampleFollowsTheChances(t *testing.T) {
	for _, spec := range []string{"ladder n=20", "free-reward n=12"} {
		r := testkit.Must(Draw(testkit.Must(prove.Game(t.Context(), testkit.Game(spec), nil)).Certificate))
		total := 0.0
		for _, o := range r.Orders {
			if total += o.Share; math.Abs(o.Share-o.Chance) > 0.004 {
				t.Errorf("%s: an order of chance %v has the share %v", spec, o.Chance, o.Share)
			}
		}
		if math.Abs(total-1) > 1e-9 || len(r.Typical(3)) != 3 {
			t.Errorf("%s: the shares add up to %v, and %d orders are typical", spec, total, len(r.Typical(3)))
		}
	}
}

// On the ladder 3/2, 1 the algorithm takes the first rung with the chance 4/7. OPT takes it only if the prize comes last.
func TestPlayersStopAsTheyShould(t *testing.T) {
	r := testkit.Must(Draw(testkit.Must(prove.Game(t.Context(), testkit.Game("ladder n=1 top=3/2 delta=1e-9"), nil)).Certificate))
	early, late := r.Orders[0], r.Orders[1]
	if prize := early.Boxes[1]; math.Abs(prize.Prize-1) > 1e-9 || prize.Mean != 0 {
		t.Errorf("the prize is %+v", prize)
	}
	for _, c := range [][2][]float64{
		{testkit.Must(r.Algorithm(t.Context(), early)).Stops, {4.0 / 7, 0, 3.0 / 7}},
		{early.Optimum().Stops, {0, 0, 1}},
		{late.Optimum().Stops, {1, 0, 0}},
	} {
		if !floats.EqualApprox(c[0], c[1], 1e-6) {
			t.Errorf("%v, want %v", c[0], c[1])
		}
	}
}

// The mix of targets earns the game's value on each order that the adversary plays.
func TestStopsOfTargetsEarnTheValue(t *testing.T) {
	result := testkit.Must(prove.Game(t.Context(), testkit.Game("decoy-reward n=20"), nil))
	r := testkit.Must(Draw(result.Certificate))
	for _, o := range r.Orders {
		reward := 0.0
		for i, stop := range testkit.Must(r.Algorithm(t.Context(), o)).Stops {
			if b := o.Boxes[i]; b.Prize > 0 {
				reward += stop * float64(b.Outcomes[1].Value)
			} else {
				reward += stop * b.Mean
			}
		}
		if got, want := reward/waiting(o.Boxes)[0], number.Float(result.Bounds.Upper); math.Abs(got-want) > 0.005 {
			t.Errorf("%v, want %v", got, want)
		}
	}
}

func TestTypicalOrdersAreHeavy(t *testing.T) {
	for _, c := range [][2][]float64{
		{{0.01, 0.2, 0.1, 0.04, 0.25, 0.05, 0.02, 0.3, 0.03}, {0.2, 0.25, 0.3}},
		{{0.001, 0.02, 0.9, 0.07, 0.009}, {0.02, 0.9, 0.07}}, // one order fills every third
		{{0.2, 0.14, 0.16, 0.15, 0.05, 0.06, 0.07, 0.08, 0.09}, {0.2, 0.16, 0.09}},
		{{0.4, 0.6}, {0.4, 0.6}},
	} {
		r := &Sample{}
		for _, chance := range c[0] {
			r.Orders = append(r.Orders, &Order{Share: chance, Chance: chance})
		}
		var got []float64
		for _, o := range r.Typical(3) {
			got = append(got, o.Chance)
		}
		if !floats.Equal(got, c[1]) {
			t.Errorf("of %v, the typical are %v, want %v", c[0], got, c[1])
		}
	}
}

// The two lines of a dilemma cross at the value that the checker proves.
func TestDilemmaPeaksAtTheValue(t *testing.T) {
	random, found := testkit.Random(3), 0
	games := []lp.Game{testkit.Game("ladder n=1 top=3/2"), testkit.Game("ladder n=1 top=1.1 delta=1/100"), testkit.Game("ladder n=2")}
	for range 300 {
		games = append(games, lp.Game{Instance: testkit.Instance(random, 4)})
	}
	for _, g := range games {
		result := testkit.Must(prove.Game(t.Context(), g, nil))
		d := testkit.Must(Draw(result.Certificate)).Dilemma()
		if d == nil {
			continue
		}
		found++
		for order := range 2 {
			if got, want := d.Ratio(order, d.Best()), number.Float(result.Bounds.Upper); math.Abs(got-want) > 1e-9 {
				t.Errorf("%v: %v, want %v", g.Instance, got, want)
			}
		}
	}
	if found < 2 {
		t.Errorf("%d dilemmas", found)
	}
}
