package replay

import (
	"cmp"
	"math"
	"slices"
	"testing"
)

// The checker carries functions forward through an adversary's graph. This route
// goes backward, and carries the distribution of the online optimum of the boxes to come.

// pooled replaces the values in each cell of a grid by their mean. The optimum of an
// order is convex in that of its rest, so by Jensen's inequality E[OPT] can only fall.
func (b box) pooled(width float64) box {
	slices.SortFunc(b, func(x, y outcome) int { return cmp.Compare(x.value, y.value) })
	var pools box
	for len(b) > 0 {
		var sum, prob float64
		for cell := math.Floor(b[0].value / width); len(b) > 0 && math.Floor(b[0].value/width) == cell; b = b[1:] {
			sum, prob = sum+b[0].prob*b[0].value, prob+b[0].prob
		}
		if prob > 1e-100 {
			pools = append(pools, outcome{sum / prob, prob})
		}
	}
	return pools
}

// positions returns, for each node, the boxes that have come from each lane. All paths to a node must agree on them.
func positions(t *testing.T, c certificate, lanes [][]box) [][]uint16 {
	t.Helper()
	taken := make([][]uint16, len(c.Adversary.Nodes))
	taken[0] = make([]uint16, len(lanes))
	for u, moves := range c.Adversary.Nodes {
		for _, m := range moves {
			next := slices.Clone(taken[u])
			if next[m.Lane]++; m.Next <= u || int(next[m.Lane]) > len(lanes[m.Lane]) || taken[m.Next] != nil && !slices.Equal(taken[m.Next], next) {
				t.Fatalf("the move from node %d to node %d is part of no order", u, m.Next)
			}
			taken[m.Next] = next
		}
	}
	return taken
}

// tail returns the optimum of the boxes that are left, which must all be in one lane.
func tail(t *testing.T, lanes [][]box, taken []uint16) (optimum float64) {
	t.Helper()
	var left []box
	for l, lane := range lanes {
		if len(left) > 0 && int(taken[l]) < len(lane) {
			t.Fatal("a path ends before its order is settled")
		}
		left = append(left, lane[taken[l]:]...)
	}
	for _, b := range slices.Backward(left) {
		optimum = b.worth(optimum)
	}
	return optimum
}

// follow returns the best reward of an algorithm that sees the adversary's node, over a lower estimate of E[OPT].
func follow(t *testing.T, c certificate, lanes [][]box, width float64) float64 {
	t.Helper()
	nodes, taken := c.Adversary.Nodes, positions(t, c, lanes)
	rewards, optima, parents := make([]float64, len(nodes)), make([]box, len(nodes)), make([]int, len(nodes))
	for _, m := range slices.Concat(nodes...) {
		parents[m.Next]++
	}
	var mix box
	for u, moves := range slices.Backward(nodes) {
		if len(moves) == 0 {
			rewards[u] = tail(t, lanes, taken[u])
			optima[u] = box{{rewards[u], 1}}
			continue
		}
		var total float64
		for _, m := range moves {
			total += number(t, m.Weight)
		}
		mix = mix[:0]
		for _, m := range moves {
			b, chance := lanes[m.Lane][taken[u][m.Lane]], number(t, m.Weight)/total
			rewards[u] += chance * b.worth(rewards[m.Next])
			for _, o := range optima[m.Next] {
				mix = append(mix, outcome{b.worth(o.value), chance * o.prob})
			}
			if parents[m.Next]--; parents[m.Next] == 0 {
				optima[m.Next] = nil
			}
		}
		optima[u] = mix.pooled(width)
	}
	return rewards[0] / optima[0].worth(0)
}

func TestNoAlgorithmEarnsMoreThanTheCertificatesSay(t *testing.T) {
	for name, below := range map[string]float64{"held-gamble": 0.8190, "gamble-ladder": 0.8208} {
		t.Run(name, func(t *testing.T) {
			written, lanes := read(t, "../../../testdata/records/"+name+".json.gz", "any")
			ratio := follow(t, written, lanes, 5e-4)
			t.Logf("ratio %.10f", ratio)
			if !(ratio < below && math.Abs(ratio-number(t, written.Upper)) < 2e-6) {
				t.Errorf("want a ratio below %v, and near %s", below, written.Upper)
			}
		})
	}
}
