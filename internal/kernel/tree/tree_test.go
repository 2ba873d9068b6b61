package tree_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/testdata/testkit"
)

// worth is the definition: f + E[max(v, s)].
func worth(b boxes.Box, s *big.Rat) *big.Rat {
	sum := new(big.Rat).Set(b.FreeMean())
	for _, o := range b.Outcomes() {
		sum.Add(sum, new(big.Rat).Mul(o.Prob, slices.MaxFunc([]*big.Rat{o.Value, s}, (*big.Rat).Cmp)))
	}
	return sum
}

func optimum(order []boxes.Box, s *big.Rat) *big.Rat {
	for _, b := range slices.Backward(order) {
		s = worth(b, s)
	}
	return s
}

func encloses[T arith.Rigorous[T]](t *testing.T, what string, got T, want *big.Rat) {
	t.Helper()
	if lo, hi := got.Bounds(); lo == nil || lo.Cmp(want) > 0 || hi.Cmp(want) < 0 || !testkit.Near(lo, hi, "1e-9") {
		t.Fatalf("%s: got %v to %v, want %v", what, lo, hi, want)
	}
}

func TestExact(t *testing.T) { againstTheDefinitions[arith.Exact](t) }

func TestSpans(t *testing.T) { againstTheDefinitions[arith.Span](t) }

func againstTheDefinitions[T arith.Rigorous[T]](t *testing.T) {
	for seed := range 60 {
		in := (*boxes.Instance)(testkit.Instance(testkit.Random(seed), 4))
		all := slices.Concat(in.Lanes()...)
		points := testkit.Rats("0 1/3 1 5/2 40")
		for _, b := range all {
			for _, o := range b.Outcomes() { // ties, and numbers that a Span cannot tell from them
				points = append(points, o.Value, new(big.Rat).Add(o.Value, big.NewRat(1, 1e18)))
			}
		}
		oneBox[T](t, all[0], points)
		prefixes[T](t, all, points)
		walk[T](t, in)
	}
}

func oneBox[T arith.Rigorous[T]](t *testing.T, b boxes.Box, points []*big.Rat) {
	box := tree.BoxOf[T](b)
	for _, s := range points {
		encloses(t, "worth", box.Worth(arith.Of[T](s)), worth(b, s))
		if s.Cmp(b.Outcomes()[0].Value) >= 0 {
			encloses(t, "inverse", box.Inverse(arith.Of[T](worth(b, s))), s)
		}
	}
	chance, gain := new(big.Rat), b.FreeMean()
	for _, o := range slices.Backward(b.Outcomes()) {
		for range 2 {
			encloses(t, "gain", box.Gain(arith.Of[T](chance)), gain)
			half := new(big.Rat).Quo(o.Prob, big.NewRat(2, 1))
			chance, gain = new(big.Rat).Add(chance, half), new(big.Rat).Add(gain, new(big.Rat).Mul(half, o.Value))
		}
	}
}

// prefixes adds the prefix function of some boxes to three times that of their reverse.
func prefixes[T arith.Rigorous[T]](t *testing.T, order []boxes.Box, points []*big.Rat) {
	reverse := slices.Clone(order)
	slices.Reverse(reverse)
	var sum tree.Prefix[T]
	for i, order := range [][]boxes.Box{order, reverse} {
		p := tree.Start[T]()
		for _, b := range order[:len(order)-1] {
			from, box := p, tree.BoxOf[T](b)
			p = tree.Prefix[T]{}
			p.Add(arith.Int[T](1), from, &box)
		}
		last := tree.BoxOf[T](order[len(order)-1])
		sum.Add(arith.Int[T](1+2*i), p, &last)
	}
	for i, s := range points {
		want := new(big.Rat).Mul(big.NewRat(3, 1), optimum(reverse, s))
		encloses(t, "sum", sum.At(arith.Of[T](s)), want.Add(want, optimum(order, s)))
		here, other := arith.Of[T](s), arith.Of[T](points[(i+3)%len(points)])
		part := tree.Prefix[T]{Base: sum.Base, Hinges: slices.Clone(sum.Hinges)}
		part.Restrict(tree.Range[T]{Least: here, Most: here}.Union(tree.Range[T]{Least: other, Most: other}))
		encloses(t, "restricted", part.At(here), want)
	}
}

// walk confirms that the paths of the tree, with their tails, are the orders of the instance.
func walk[T arith.Rigorous[T]](t *testing.T, in *boxes.Instance) {
	orders := testkit.Must(tree.New(in))
	values, all := tree.ValuesOf[T](orders), slices.Concat(in.Lanes()...)
	left, edges := slices.Collect(in.Orders()), 0
	err := tree.Walk(t.Context(), orders, []tree.Move{}, func(path []tree.Move, m tree.Move, edge int) []tree.Move {
		if edge != edges {
			t.Fatalf("edge %d has the number %d", edges, edge)
		}
		edges++
		return append(slices.Clone(path), m)
	}, func(path []tree.Move, end tree.Pos) {
		i := slices.IndexFunc(left, func(order []int) bool {
			return slices.EqualFunc(order[:len(path)], path, func(lane int, m tree.Move) bool { return lane == m.Lane })
		})
		if i < 0 || !orders.Forced(end) {
			t.Fatalf("%v is no order, or comes twice", path)
		}
		var order []boxes.Box
		taken, pos := make([]int, len(in.Lanes())), tree.Pos{}
		for _, lane := range left[i] {
			order = append(order, in.Lanes()[lane][taken[lane]])
			taken[lane]++
		}
		for k, m := range path {
			for lane := -1; lane <= len(taken); lane++ {
				_, allowed := orders.Step(pos, lane)
				if allowed != slices.ContainsFunc(orders.Moves(pos, nil), func(m tree.Move) bool { return m.Lane == lane }) {
					t.Fatalf("Step and Moves differ on lane %d", lane)
				}
			}
			if pos = m.Next; all[m.Box] != order[k] {
				t.Fatalf("move %d of %v brings another box", k, path)
			}
		}
		encloses(t, "tail", values.Tail(end), optimum(order[len(path):], new(big.Rat)))
		left = slices.Delete(left, i, i+1)
	})
	for limit := range edges {
		if orders.Edges(limit) <= limit {
			t.Fatalf("%v: it stops counting at %d edges of %d", in, limit, edges)
		}
	}
	if err != nil || len(left) > 0 || orders.Edges(edges) != edges {
		t.Fatalf("%v: %d orders are missed, and it counts %d edges of %d; %v", in, len(left), orders.Edges(edges), edges, err)
	}
}

// A wide span straddles values of the box, as a narrow one may at a tie. The result must hold for both its ends.
func TestWideSpans(t *testing.T) {
	b := boxes.Finite("b", testkit.Rats("1 2 4 8"), testkit.Rats("1/8 1/8 1/4 1/2")).WithFree(big.NewRat(1, 2))
	box, points := tree.BoxOf[arith.Span](b), testkit.Rats("1 3/2 2 3 5 9")
	for _, from := range points {
		for _, to := range points {
			wide := arith.Of[arith.Span](from).Hull(arith.Of[arith.Span](to))
			worths := arith.Of[arith.Span](worth(b, from)).Hull(arith.Of[arith.Span](worth(b, to)))
			var p tree.Prefix[arith.Span]
			p.Add(arith.Int[arith.Span](1), tree.Prefix[arith.Span]{Hinges: []tree.Hinge[arith.Span]{{At: worths, Mass: arith.Int[arith.Span](1)}}}, &box)
			for i, c := range []struct {
				got  arith.Span
				want *big.Rat
			}{{box.Worth(wide), worth(b, from)}, {box.Inverse(worths), from}, {p.At(arith.Span{}), worth(b, from)}} {
				if lo, hi := c.got.Bounds(); lo.Cmp(c.want) > 0 || hi.Cmp(c.want) < 0 {
					t.Errorf("case %d from %v to %v: got %v, want %v", i, from, to, c.got, c.want)
				}
			}
		}
	}
}
