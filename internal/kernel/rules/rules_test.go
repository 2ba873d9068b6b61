package rules_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/internal/targets"
	"github.com/hardness/hardness/testdata/testkit"
)

// The curve must be what playing the algorithm gives: at each end, just past it, and anywhere else.
func TestCurvesAgreeWithPlaying(t *testing.T) {
	r := testkit.Random(4)
	var orders [][]instances.Box
	for range 150 {
		var order []instances.Box
		for _, b := range sample.Boxes(r, 5) {
			order = append(order, slices.Repeat([]instances.Box{b}, 1+r.IntN(2)*r.IntN(5))...)
		}
		orders = append(orders, order)
	}
	for _, spec := range []string{"free-reward n=12", "decoy-reward n=20", "decoy-ladder n=10 decoys=3 gambles=2 gap=0.04"} {
		in := testkit.Game(spec).Instance
		for order := range in.Orders() {
			orders = append(orders, testkit.Must(in.Boxes(order)))
		}
	}
	for i, order := range orders {
		for _, class := range []instances.Class{instances.STA, instances.TVA, instances.TVD} {
			curve := testkit.Must(targets.Curve[arith.Exact](t.Context(), class, order))
			spans := testkit.Must(targets.Curve[arith.Span](t.Context(), class, order))
			targets := []*big.Rat{new(big.Rat), big.NewRat(1e9, 1)}
			for range 10 {
				targets = append(targets, big.NewRat(r.Int64N(480), 120))
			}
			for _, end := range curve.Ends {
				targets = append(targets, end.Rat(), new(big.Rat).Add(end.Rat(), big.NewRat(1, 1e18)))
			}
			for _, target := range targets {
				want, at := testkit.Must(online.Run(class, order, target)).Reward, arith.Of[arith.Exact](target)
				if lo, hi := spans.At(at).Bounds(); curve.At(at).Rat().Cmp(want) != 0 || lo.Cmp(want) > 0 || hi.Cmp(want) < 0 {
					t.Fatalf("order %d, %s at %v: the curve gives %v, playing gives %v", i, class, target, curve.At(at).Rat(), want)
				}
			}
			if want := testkit.Must(online.Optimum(order)).Reward; curve.Optimum.Rat().Cmp(want) != 0 {
				t.Fatalf("order %d: the optimum is %v, want %v", i, curve.Optimum.Rat(), want)
			}
		}
	}
}

// Orders share work in a table. Runs of equal sure boxes that other boxes break up are the hard case.
func TestTablesAgreeWithPlaying(t *testing.T) {
	r := testkit.Random(5)
	for i := range 40 {
		drawn := sample.Boxes(r, 4)
		lanes := [][]instances.Box{slices.Repeat([]instances.Box{instances.Sure("run", big.NewRat(2+r.Int64N(8), 4))}, 4)}
		cut := r.IntN(len(drawn))
		if lanes = append(lanes, drawn[cut:]); cut > 0 {
			lanes = append(lanes, drawn[:cut])
		}
		in := testkit.Must(instances.Merges(lanes...))
		table := testkit.Must(rules.TableOf[arith.Exact](t.Context(), instances.TVD, (*boxes.Instance)(in)))
		for j, order := range table.Orders {
			k := r.IntN(len(table.Targets))
			for _, target := range []*big.Rat{table.Targets[k].Rat(), targets.Short(table, k)} {
				want := testkit.Must(online.Run(instances.TVD, testkit.Must(in.Boxes(order)), target)).Reward
				if got := table.Row(j)[k].Rat(); got.Cmp(want) != 0 {
					t.Fatalf("instance %d, order %v at %v: the table gives %v, playing gives %v", i, order, target, got, want)
				}
			}
		}
	}
}

func BenchmarkTable(b *testing.B) {
	for _, spec := range []string{"free-reward n=48", "decoy-ladder n=100"} {
		in := testkit.Game(spec).Instance
		b.Run(spec, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(rules.TableOf[arith.Span](b.Context(), instances.TVD, (*boxes.Instance)(in)))
			}
		})
	}
}
