// Package replay is a second route to the records. It reads a certificate with
// the standard library alone. It runs TVD forward from one target at a time, as
// the paper defines it, and follows a graph of orders backward.
// It works in float64, so it confirms and does not prove.
package replay

import (
	"cmp"
	"compress/gzip"
	"encoding/json"
	"math"
	"math/big"
	"os"
	"slices"
	"testing"
)

// Targets closer than this count as one. Rounding errors are far smaller.
const resolution = 1e-12

type certificate struct {
	Class, Upper string
	Instance     struct {
		Lanes [][]struct {
			Values, Probs []string
			Free          string
		}
	}
	Adversary struct {
		Orders []struct {
			Lanes  []int
			Weight string
		}
		Nodes [][]struct {
			Lane, Next int
			Weight     string
		}
	}
}

type outcome struct{ value, prob float64 }

// box is a distribution, by rising value.
type box []outcome

func (b box) worth(rest float64) (sum float64) {
	for _, o := range b {
		sum += o.prob * max(o.value, rest)
	}
	return sum
}

// split returns E[v; v >= threshold], P(v < threshold) and the least value that is accepted.
func (b box) split(threshold float64) (gain, pass, least float64) {
	least = math.Inf(1)
	for _, o := range b {
		if o.value >= threshold {
			gain, least = gain+o.prob*o.value, min(least, o.value)
		} else {
			pass += o.prob
		}
	}
	return gain, pass, least
}

// nextTarget returns the least x with E[max(v, x)] >= g, for g above the mean.
func (b box) nextTarget(g float64) float64 {
	for _, o := range b[1:] {
		if b.worth(o.value) >= g {
			gain, pass, _ := b.split(o.value)
			return (g - gain) / pass
		}
	}
	return g
}

// maxWith returns the distribution of the larger of two independent values. It
// only adds and multiplies chances, so that a rare prize keeps its digits.
func (b box) maxWith(c box) (larger box) {
	var belowB, belowC float64
	for len(b)+len(c) > 0 {
		var o outcome
		if len(c) == 0 || len(b) > 0 && b[0].value <= c[0].value {
			o, belowB, b = outcome{b[0].value, b[0].prob * belowC}, belowB+b[0].prob, b[1:]
		} else {
			o, belowC, c = outcome{c[0].value, c[0].prob * belowB}, belowC+c[0].prob, c[1:]
		}
		if last := len(larger) - 1; last >= 0 && larger[last].value == o.value {
			larger[last].prob += o.prob
		} else if o.prob > 0 {
			larger = append(larger, o)
		}
	}
	return larger
}

// threshold returns the paper's tau for a maximum, and by how much it beats the next best value.
func (b box) threshold() (tau, margin float64) {
	best, second := math.Inf(-1), math.Inf(-1)
	for i, o := range b {
		var above, excess float64
		for _, higher := range b[i:] {
			above, excess = above+higher.prob, excess+higher.prob*(higher.value-o.value)
		}
		score := above*o.value + (1-above)*excess
		if second = max(second, min(best, score)); score > best {
			tau, best = o.value, score
		}
	}
	return tau, best - second
}

// player runs TVD on one order.
type player struct {
	order    []box
	maxima   []box     // of order[t:]
	prophets []float64 // their means
	switched map[int]float64
	margin   float64 // the least of any threshold that it has used
}

func newPlayer(order []box) *player {
	n := len(order)
	p := &player{order, make([]box, n+1), make([]float64, n+1), map[int]float64{}, math.Inf(1)}
	p.maxima[n] = box{{0, 1}}
	for t, b := range slices.Backward(order) {
		p.maxima[t] = p.maxima[t+1].maxWith(b)
		p.prophets[t] = p.maxima[t].worth(0)
	}
	return p
}

// conservative returns the reward of switching at box t.
func (p *player) conservative(t int) float64 {
	if _, known := p.switched[t]; !known {
		tau, margin := p.maxima[t].threshold()
		reward, reach := 0.0, 1.0
		for i := t; i < len(p.order) && reach > 0; i++ {
			gain, pass, _ := p.order[i].split(tau)
			reward, reach = reward+reach*gain, reach*pass
		}
		p.switched[t], p.margin = reward, min(p.margin, margin)
	}
	return p.switched[t]
}

// play returns the reward of the target g, and how far g may rise with the same
// decisions. The first target moves reach times as fast as the present one.
func (p *player) play(g float64) (reward, slack float64) {
	reach, slack := 1.0, math.Inf(1)
	for t, b := range p.order {
		if mean := b.worth(0); mean >= g { // the target falls to 0, and any value will do
			return reward + reach*mean, min(slack, reach*(mean-g))
		}
		if g = b.nextTarget(g); g > p.prophets[t+1] {
			return reward + reach*p.conservative(t), slack
		}
		gain, pass, least := b.split(g)
		reward, reach = reward+reach*gain, reach*pass
		slack = min(slack, reach*(min(least, p.prophets[t+1])-g))
	}
	return reward, slack
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	r, ok := new(big.Rat).SetString(text)
	if !ok || r.Sign() < 0 {
		t.Fatalf("%q is not a number of at least 0", text)
	}
	f, _ := r.Float64()
	return f
}

func read(t *testing.T, path, class string) (c certificate, lanes [][]box) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	text, err := gzip.NewReader(file)
	if err == nil {
		err = json.NewDecoder(text).Decode(&c)
	}
	if err != nil || c.Class != class {
		t.Fatalf("class %q: %v", c.Class, err)
	}
	lanes = make([][]box, len(c.Instance.Lanes))
	for l, lane := range c.Instance.Lanes {
		for _, written := range lane {
			var b box
			for i, value := range written.Values {
				b = append(b, outcome{number(t, value), number(t, written.Probs[i])})
			}
			slices.SortFunc(b, func(x, y outcome) int { return cmp.Compare(x.value, y.value) })
			if _, total, _ := b.split(math.Inf(1)); written.Free != "" || math.Abs(total-1) > 1e-15 {
				t.Fatalf("%v is not a real distribution", written)
			}
			lanes[l] = append(lanes[l], b)
		}
	}
	return c, lanes
}

// arrange returns the boxes in an order, which must hold each of them once.
func arrange(t *testing.T, lanes [][]box, order []int) (boxes []box) {
	t.Helper()
	left := slices.Clone(lanes)
	for _, l := range order {
		boxes, left[l] = append(boxes, left[l][0]), left[l][1:]
	}
	if len(slices.Concat(left...)) > 0 {
		t.Fatal("an order misses a box")
	}
	return boxes
}

// replay returns the ratio of the best target against the certificate's
// adversary, and the least margin of a threshold.
func replay(t *testing.T, c certificate, lanes [][]box) (ratio, margin float64) {
	t.Helper()
	type jump struct{ at, by float64 } // of the expected reward, as the target rises
	var jumps []jump
	var opt float64
	margin = math.Inf(1)
	for _, o := range c.Adversary.Orders {
		weight, p := number(t, o.Weight), newPlayer(arrange(t, lanes, o.Lanes))
		var optimum, before float64
		for _, b := range slices.Backward(p.order) {
			optimum = b.worth(optimum)
		}
		for from := 0.0; !math.IsInf(from, 1); {
			reward, slack := p.play(from + resolution)
			jumps = append(jumps, jump{from, weight * (reward - before)})
			from, before = from+resolution+slack, reward
		}
		opt, margin = opt+weight*optimum, min(margin, p.margin)
	}
	slices.SortFunc(jumps, func(a, b jump) int { return cmp.Compare(a.at, b.at) })
	var reward, best float64
	for i, j := range jumps {
		if reward += j.by; i+1 == len(jumps) || jumps[i+1].at-j.at > resolution {
			best = max(best, reward)
		}
	}
	return best / opt, margin
}

func TestTVDEarnsWhatItsCertificatesSay(t *testing.T) {
	for _, c := range []struct {
		path   string
		slow   bool
		margin float64 // no threshold is nearer than this to a tie
	}{
		{"certificates/v1-tvd.json.gz", false, 0},
		{"records/decoy-reward.json.gz", true, 1e-5},
		{"records/decoy-ladder.json.gz", true, 9e-6},
	} {
		t.Run(c.path, func(t *testing.T) {
			if c.slow && os.Getenv("CI") != "true" {
				t.Skip("slow; set CI=true")
			}
			t.Parallel()
			written, lanes := read(t, "../../../testdata/"+c.path, "tvd")
			ratio, margin := replay(t, written, lanes)
			t.Logf("ratio %.13f, least margin of a threshold %.4g", ratio, margin)
			if !(math.Abs(ratio-number(t, written.Upper)) < 1e-10) || margin < c.margin {
				t.Errorf("want the ratio %s, and a margin of at least %g", written.Upper, c.margin)
			}
		})
	}
}
