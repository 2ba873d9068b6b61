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
		r, optimum := Draw(result.Certificate), 0.0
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
		r := Draw(testkit.Must(prove.Game(t.Context(), testkit.Game(spec), nil)).Certificate)
		total := 0.0
		for _, o := range r.Orders {
			if total += o.Share; math.Abs(o.Share-r.Chance(o)) > 0.004 {
				t.Errorf("%s: an order of chance %v has the share %v", spec, r.Chance(o), o.Share)
			}
		}
		if math.Abs(total-1) > 1e-9 || len(r.Typical(3)) != 3 {
			t.Errorf("%s: the shares add up to %v, and %d orders are typical", spec, total, len(r.Typical(3)))
		}
	}
}

// On the ladder 3/2, 1 the algorithm takes the first rung with the chance 4/7. OPT takes it only if the prize comes last.
func TestPlayersStopAsTheyShould(t *testing.T) {
	r := Draw(testkit.Must(prove.Game(t.Context(), testkit.Game("ladder n=1 top=3/2 delta=1e-9"), nil)).Certificate)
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
	r := Draw(result.Certificate)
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
