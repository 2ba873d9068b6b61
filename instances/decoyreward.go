package instances

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/hardness/hardness/internal/kernel/boxes"
)

// The decoy-reward instance is harder for TVD than free-reward.
//
// TVD switches once the expected maximum of the boxes to come is below its
// target, and then settles for the highest sure rung left. Decoys are boxes that
// hold c with a small chance. They keep that maximum up while the rungs fall, so
// TVD switches at a lower rung. They stay just too unlikely for its threshold to wait for them.
func init() {
	families = append(families, Family{
		Name:    "decoy-reward",
		Summary: "free-reward with decoys, which delay TVD's detection",
		Theorem: "a bound on TVD below 0.752",
		Class:   TVD,
		Params:  rewardParams(100, big.NewRat(3, 5)),
		Build:   decoyReward,
	})
}

// decoyStage is what is left of the instance when its expected maximum is 1 - j*eps.
type decoyStage struct {
	rung int      // the highest sure value, in units of eps
	miss *big.Rat // the chance that no decoy holds c
}

// decoyStages returns the stages j = 0..prizes, for c = top*eps.
func decoyStages(top, prizes int) []decoyStage {
	stages := []decoyStage{{top, one}}
	// With the rung x, the expected maximum is right if the decoys miss with the chance j/(top-x).
	// The threshold prefers x to c if that chance is at least (top-x)/(top-prizes).
	for j := 1; j <= prizes; j++ {
		before := stages[j-1]
		missAt := func(x int) *big.Rat { return big.NewRat(int64(j), int64(top-x)) }
		x := min(top-j, before.rung)
		for x > prizes && (top-x+1)*(top-x+1) <= j*(top-prizes) && (j == 1 || missAt(x-1).Cmp(before.miss) >= 0) {
			x--
		}
		stages = append(stages, decoyStage{x, missAt(x)})
	}
	stages[0].miss = stages[1].miss
	return stages
}

func decoyReward(args Args) (*Instance, error) {
	n, top, err := rewardGrid(args)
	if err != nil {
		return nil, err
	}
	prizes := n - top
	if err := boxes.CheckSize(prizes*(prizes+1), prizes+1); err != nil {
		return nil, err
	}
	stages, c := decoyStages(top, prizes), args["c"]
	var decoys []Box
	leaves := make([]bool, len(stages)) // whether a decoy goes after stage j
	for j, s := range stages[:prizes] {
		if miss := new(big.Rat).Quo(s.miss, stages[j+1].miss); miss.Cmp(one) != 0 {
			leaves[j] = true
			decoys = append(decoys, Finite("decoy"+strconv.Itoa(len(decoys)), []*big.Rat{zero, c}, []*big.Rat{miss, new(big.Rat).Sub(one, miss)}))
		}
	}
	// A copy of the rung follows each prize and decoy, so that TVD stops as soon as it is content.
	copies := prizes + len(decoys) + 1
	lastOfRung := func(j int) bool { return j == prizes || stages[j+1].rung != stages[j].rung }
	var rungs []Box
	for j, s := range stages {
		if lastOfRung(j) {
			rungs = append(rungs, slices.Repeat([]Box{Sure("rung"+strconv.Itoa(top-s.rung), big.NewRat(int64(s.rung), int64(n)))}, copies)...)
		}
	}
	lanes := [][]Box{rungs, slices.Repeat([]Box{Free("prize", big.NewRat(1, int64(n)))}, prizes)}
	if len(decoys) > 0 {
		lanes = append(lanes, decoys)
	}

	const rungLane, prizeLane, decoyLane = 0, 1, 2
	orders := make([][]int, len(stages))
	for release := range orders { // the stage at which the prizes and the decoys left are released
		order, used, decoysLeft := []int(nil), 0, len(decoys)
		show := func(lane, times int) {
			order, used = append(order, slices.Repeat([]int{lane, rungLane}, times)...), used+times
		}
		for j := range stages {
			if j < release && leaves[j] {
				show(decoyLane, 1)
				decoysLeft--
			}
			if j == release {
				show(prizeLane, prizes)
				show(decoyLane, decoysLeft)
			}
			if lastOfRung(j) {
				order, used = append(order, slices.Repeat([]int{rungLane}, copies-used)...), 0
			}
		}
		orders[release] = order
	}
	return listedWithDelta(lanes, orders, args["delta"])
}
