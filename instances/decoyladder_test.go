package instances_test

import (
	"math/big"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
)

// The construction promises falling optima, and that a target earns about itself
// on an order whose optimum reaches it, and far less on the others.
func TestDecoyLadderKeepsItsPromises(t *testing.T) {
	in := testkit.Game("decoy-ladder n=50 decoys=8 gambles=2 gap=0.015").Instance
	target, before := big.NewRat(88, 100), big.NewRat(2, 1)
	for order := range in.Orders() {
		boxes := testkit.Must(in.Boxes(order))
		optimum := testkit.Must(online.Optimum(boxes)).Reward
		if optimum.Cmp(before) >= 0 {
			t.Errorf("the optimum %s follows %s", number.Brief(optimum), number.Brief(before))
		}
		before = optimum
		want := target
		if optimum.Cmp(target) < 0 {
			want = big.NewRat(44, 100)
		}
		if reward := testkit.Must(online.Run(instances.TVD, boxes, target)).Reward; !testkit.Near(reward, want, "0.03") {
			t.Errorf("with the optimum %s, the target earns %s; want about %s", number.Brief(optimum), number.Brief(reward), number.Brief(want))
		}
	}
	if before.Cmp(big.NewRat(59, 100)) != 0 {
		t.Errorf("the lowest optimum is %s; want c", number.Brief(before))
	}
}

func TestDecoyLadderRefusesBadParameters(t *testing.T) {
	for cause, args := range map[string]instances.Args{
		"prize must be in (0, 59/100)":       {"prize": number.Must("0.6")},
		"decoys times gap must be at most c": {"gap": number.Must("0.1")},
		"chance must be in (0, 1)":           {"chance": number.Must("1")},
		"limit of 5000":                      {"n": number.Must("1e6")},
	} {
		_, err := testkit.Must(lp.Find("decoy-ladder")).Game(args)
		testkit.WantError(t, err, cause)
	}
}
