package instances

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
)

// The decoy ladder is harder for TVD than decoy-reward. It has one prize, and
// boxes that hold the value of a level or else nothing: decoys at levels up to
// the top rung c, and gambles above it.
//
// All orders begin along one descent, which throws boxes away so that the
// expected maximum of the rest falls by about 1/n from stage to stage. Each order
// leaves the descent at its own stage, shows the prize, and then the rest by
// falling value, so that its optimum is that expected maximum. A higher target
// has switched by then, and has settled for a rung or for the prize alone. A lower
// target earns itself and hardly more, as it meets rising sure boxes, the landings.
func init() {
	families = append(families, Family{
		Name:    "decoy-ladder",
		Summary: "one prize, with decoys at many levels and gambles above the rungs",
		Theorem: "this project's lowest bound on TVD",
		Class:   TVD,
		Params: Params{
			{Name: "n", Summary: "1/eps, where the orders' optima are about eps apart", Default: whole(100), Integer: true},
			{Name: "c", Summary: "the top rung", Default: big.NewRat(59, 100)},
			{Name: "prize", Summary: "the mean of the prize, below c", Default: big.NewRat(397, 1000)},
			{Name: "decoys", Summary: "levels of decoys, from c down", Default: whole(32), Integer: true},
			{Name: "gambles", Summary: "levels of gambles, above c", Default: whole(10), Integer: true},
			{Name: "gap", Summary: "from each level to the next", Default: big.NewRat(45, 10_000)},
			{Name: "chance", Summary: "that the lowest level of gambles holds its value; it falls evenly above", Default: big.NewRat(14, 100)},
			{Name: deltaParam.Name, Summary: deltaParam.Summary, Default: big.NewRat(1, 1e9)},
		},
		Build: decoyLadder,
	})
}

func decoyLadder(args Args) (*Instance, error) {
	const mostSteps, mostLevels = 5000, 100
	n, err := args.Int("n", 2, mostSteps)
	if err != nil {
		return nil, err
	}
	decoys, err := args.Int("decoys", 0, mostLevels)
	if err != nil {
		return nil, err
	}
	gambles, err := args.Int("gambles", 0, mostLevels)
	if err != nil {
		return nil, err
	}
	for _, within := range []struct {
		name string
		top  *big.Rat
	}{{"c", one}, {"prize", args["c"]}, {"gap", one}, {"chance", one}} {
		if _, err := args.Between(within.name, zero, within.top); err != nil {
			return nil, err
		}
	}
	of := func(name string) exact { return arith.Of[exact](args[name]) }
	if span := of("gap").Mul(ratio(decoys, 1)); span.Cmp(of("c")) > 0 {
		return nil, fmt.Errorf("decoys times gap must be at most c, not %s", number.Brief(span.Rat()))
	}
	d := &descent{eps: ratio(1, n), c: of("c"), prize: of("prize"), gambles: gambles}
	for i := gambles; i > 0; i-- {
		d.add(d.c.Add(of("gap").Mul(ratio(i, 1))), ratio(1, 1).Sub(of("chance").Mul(ratio(gambles+1-i, gambles))))
	}
	for i := range decoys {
		d.add(d.c.Sub(of("gap").Mul(ratio(i, 1))), ratio(1, 3))
	}
	stages, err := d.stages()
	if err != nil {
		return nil, err
	}
	l := layOut(d, stages)
	size := 0
	for _, lane := range l.lanes {
		size += len(lane)
	}
	if err := boxes.CheckSize(size, len(stages)); err != nil {
		return nil, err
	}
	orders := make([][]int, len(stages))
	for k, s := range stages {
		orders[k] = l.order(l.path[:l.starts[k]], s.rung)
	}
	return listedWithDelta(l.lanes, orders, args["delta"])
}

// layout is the lanes of a decoy ladder, and the descent through them.
type layout struct {
	lanes    [][]Box
	levels   []int // the lanes of the levels that have boxes, by falling value
	landings []int // a lane each, by rising value
	path     []int // the descent, as lanes
	starts   []int // how much of the path comes before each stage
}

const ladderPrizeLane, ladderRungLane = 0, 1

func (l *layout) addLane(lane ...Box) int {
	l.lanes = append(l.lanes, lane)
	return len(l.lanes) - 1
}

func (l *layout) show(lane int, b Box) {
	l.lanes[lane], l.path = append(l.lanes[lane], b), append(l.path, lane)
}

func (l *layout) top(lane int) *big.Rat {
	outcomes := l.lanes[lane][0].Outcomes()
	return outcomes[len(outcomes)-1].Value
}

func layOut(d *descent, stages []descentStage) *layout {
	l := &layout{lanes: [][]Box{ladderPrizeLane: {Free("prize", d.prize.Rat())}, ladderRungLane: nil}}
	l.addLandings(d, stages)
	end := descentStage{misses: slices.Repeat([]int{sureMiss}, len(d.values))}
	levelLanes := make([]int, len(d.values))
	for i, miss := range stages[0].misses {
		if miss < sureMiss {
			levelLanes[i] = l.addLane()
			l.levels = append(l.levels, levelLanes[i])
		}
	}
	landings := l.landings
	for k, s := range stages {
		l.starts = append(l.starts, len(l.path))
		next := end
		if k+1 < len(stages) {
			next = stages[k+1]
		}
		for len(landings) > 0 && l.top(landings[len(landings)-1]).Cmp(next.rung.Rat()) > 0 {
			last := landings[len(landings)-1]
			l.path, landings = append(l.path, last, last), landings[:len(landings)-1]
		}
		// TVD may switch at any box that is thrown away, and then takes the first that is
		// worth the rung. So each is unlikely, and a copy of the rung follows it.
		rung, thrown := Sure(fmt.Sprintf("rung%d", k), s.rung.Rat()), false
		for i, value := range slices.Backward(d.values) {
			for _, miss := range d.pieces(value.Sub(s.rung), s.misses[i], next.misses[i]) {
				name := fmt.Sprintf("%s.%d", d.name(i), len(l.lanes[levelLanes[i]]))
				l.show(levelLanes[i], Finite(name, []*big.Rat{zero, value.Rat()}, []*big.Rat{miss, new(big.Rat).Sub(one, miss)}))
				l.show(ladderRungLane, rung)
				thrown = true
			}
		}
		if !thrown {
			l.show(ladderRungLane, rung)
		}
	}
	return l
}

// addLandings adds two copies of each stage's mean. Behind the prize, that is
// what is left of a target which equals the stage's optimum. Decoys can take a
// target lower, so coarser landings go on down to zero.
func (l *layout) addLandings(d *descent, stages []descentStage) {
	const decimals, coarse = 9, 8
	var values []*big.Rat
	step := d.eps.Mul(ratio(coarse, 1))
	for value := step; value.Cmp(stages[len(stages)-1].mean) < 0; value = value.Add(step) {
		values = append(values, value.Rat())
	}
	for _, s := range slices.Backward(stages) {
		values = append(values, number.Ceil(s.mean.Rat(), decimals))
	}
	for i, value := range values {
		if value.Cmp(d.c.Rat()) <= 0 {
			landing := Sure(fmt.Sprintf("landing%d", i), value)
			l.landings = append(l.landings, l.addLane(landing, landing))
		}
	}
}

// order returns the order that leaves the descent after the given boxes, where the given rung is the highest left.
func (l *layout) order(before []int, rung exact) []int {
	order, used := slices.Clone(before), make([]int, len(l.lanes))
	for _, lane := range before {
		used[lane]++
	}
	show := func(lane, most int) {
		times := min(most, len(l.lanes[lane])-used[lane])
		order, used[lane] = append(order, slices.Repeat([]int{lane}, times)...), used[lane]+times
	}
	show(ladderPrizeLane, 1)
	for _, lane := range l.landings {
		show(lane, 1)
	}
	for _, lane := range l.levels {
		if l.top(lane).Cmp(rung.Rat()) > 0 {
			show(lane, MaxBoxes)
		}
	}
	for _, lane := range slices.Concat(l.landings, []int{ladderRungLane}, l.levels) {
		show(lane, MaxBoxes)
	}
	return order
}
