package backward_test

import (
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/testdata/testkit"
)

func larger(a, b *big.Rat) *big.Rat { return slices.MaxFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }

// expect returns f + E[of(v)].
func expect(b boxes.Box, of func(v *big.Rat) *big.Rat) *big.Rat {
	sum := new(big.Rat).Set(b.FreeMean())
	for _, o := range b.Outcomes() {
		sum.Add(sum, new(big.Rat).Mul(o.Prob, of(o.Value)))
	}
	return sum
}

func worth(b boxes.Box, s *big.Rat) *big.Rat {
	return expect(b, func(v *big.Rat) *big.Rat { return larger(v, s) })
}

func prophet(all []boxes.Box, best *big.Rat) *big.Rat {
	if len(all) == 0 {
		return best
	}
	return expect(all[0], func(v *big.Rat) *big.Rat { return prophet(all[1:], larger(v, best)) })
}

func mean(all []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, r := range all {
		sum.Add(sum, r)
	}
	return sum.Quo(sum, big.NewRat(int64(len(all)), 1))
}

// optima returns the online optimum of every permutation.
func optima(all []boxes.Box) (out []*big.Rat) {
	for i, b := range all {
		for _, s := range optima(slices.Delete(slices.Clone(all), i, i+1)) {
			out = append(out, worth(b, s))
		}
	}
	if out == nil {
		return []*big.Rat{new(big.Rat)}
	}
	return out
}

// unaware returns the best reward when each next box is drawn from those that are left.
func unaware(all []boxes.Box) *big.Rat {
	if len(all) == 0 {
		return new(big.Rat)
	}
	var worths []*big.Rat
	for i, b := range all {
		worths = append(worths, worth(b, unaware(slices.Delete(slices.Clone(all), i, i+1))))
	}
	return mean(worths)
}

func encloses[T arith.Rigorous[T]](t *testing.T, what any, got T, want *big.Rat, width string) {
	t.Helper()
	if lo, hi := got.Bounds(); lo == nil || lo.Cmp(want) > 0 || hi.Cmp(want) < 0 || !testkit.Near(lo, hi, width) {
		t.Fatalf("%v: got %v to %v, want %v", what, lo, hi, want)
	}
}

func TestExact(t *testing.T) { againstAllPermutations[arith.Exact](t, "0") }

func TestSpans(t *testing.T) { againstAllPermutations[arith.Span](t, "1e-10") }

func againstAllPermutations[T arith.Rigorous[T]](t *testing.T, width string) {
	for seed := range 30 {
		r := testkit.Random(seed)
		var lanes [][]boxes.Box
		for i, b := range sample.Boxes(r, 3) {
			var values, probs []*big.Rat
			for _, o := range b.Outcomes() {
				values, probs = append(values, o.Value), append(probs, o.Prob)
			}
			copies := max(1, (3-i)*r.IntN(2)-r.IntN(2))
			lanes = append(lanes, slices.Repeat([]boxes.Box{boxes.Finite(strconv.Itoa(i), values, probs).WithFree(b.FreeMean())}, copies))
		}
		in, all := testkit.Must(boxes.Merges(lanes...)), slices.Concat(lanes...)
		each := optima(all)
		worst, best := slices.MinFunc(each, (*big.Rat).Cmp), slices.MaxFunc(each, (*big.Rat).Cmp)
		encloses(t, "the prophet", backward.Prophet[T](in), prophet(all, new(big.Rat)), width)
		encloses(t, "the mean optimum", testkit.Must(backward.MeanOptimum[T](t.Context(), in)), mean(each), width)
		for arrival, want := range map[boxes.Arrival]*big.Rat{boxes.Adversary: worst, boxes.Chosen: best, boxes.Random: unaware(all)} {
			encloses(t, arrival, testkit.Must(backward.Reward[T](t.Context(), in, arrival)), want, width)
			if arrival != boxes.Random {
				listed := testkit.Must(in.Only(slices.Collect(in.Orders())...))
				encloses(t, "listed", testkit.Must(backward.Reward[T](t.Context(), listed, arrival)), want, width)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	var lanes [][]boxes.Box
	for i := range 40 {
		lanes = append(lanes, []boxes.Box{boxes.Sure(strconv.Itoa(i), big.NewRat(1, 1))})
	}
	_, err := backward.Reward[arith.Span](t.Context(), testkit.Must(boxes.Merges(lanes...)), boxes.Random)
	testkit.WantError(t, err, "too large")
	two := testkit.Must(boxes.Merges(lanes[:2]...))
	_, err = backward.Reward[arith.Span](t.Context(), two, "sideways")
	testkit.WantError(t, err, "nobody picks the order")
	_, err = backward.Reward[arith.Span](t.Context(), testkit.Must(two.Only([]int{0, 1})), boxes.Random)
	testkit.WantError(t, err, "nobody picks the order")
}

// These orders have too many optima to keep apart. But every value is above all of them, so
// each box acts as a line, and the mean optimum is the worth under random arrival.
func TestNeighbouringOptimaShareAnEnclosure(t *testing.T) {
	var lanes [][]boxes.Box
	for i := range int64(9) {
		chance := big.NewRat(1, 20+i*i)
		values, probs := []*big.Rat{big.NewRat(100+7*i, 1), new(big.Rat)}, []*big.Rat{chance, new(big.Rat).Sub(big.NewRat(1, 1), chance)}
		lanes = append(lanes, []boxes.Box{boxes.Finite(strconv.FormatInt(i, 10), values, probs)})
	}
	in := testkit.Must(boxes.Merges(lanes...))
	want := testkit.Must(backward.Reward[arith.Exact](t.Context(), in, boxes.Random))
	encloses(t, "the mean optimum", testkit.Must(backward.MeanOptimum[arith.Span](t.Context(), in)), want.Rat(), "1e-3")
}
