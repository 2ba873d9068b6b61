package verify_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/stair"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

func solved(g lp.Game, exact bool) *prove.Result {
	return testkit.Must(prove.Game(context.Background(), g, solver.Embedded{Exact: exact}))
}

func text(c *verify.Certificate) string {
	var out bytes.Buffer
	if err := c.Write(&out); err != nil {
		panic(err)
	}
	return out.String()
}

func check(text string) (*verify.Certificate, verify.Bounds, error) {
	c, err := verify.Read(strings.NewReader(text))
	if err != nil {
		return nil, verify.Bounds{}, err
	}
	b, err := verify.Check(context.Background(), c)
	return c, b, err
}

// everyKind is one small game of each kind of certificate.
var everyKind = []string{
	"ladder-lp n=3 top=3/2", "tvd-lp n=4", "ladder n=2 top=3/2", "split-ladder n=3 pieces=2 piece=1/4",
	"free-reward n=5 c=3/5 delta=1/100 class=any", "free-reward n=5 c=3/5 delta=1/100", "ladder n=2 top=3/2 delta=1/10 class=sta",
	"ladder n=2 top=3/2 delta=1/10 class=tva",
}

func TestFilesRoundTripAndRepeat(t *testing.T) {
	for _, spec := range everyKind {
		for _, exact := range []bool{false, true} {
			r := solved(testkit.Game(spec), exact)
			first := text(r.Certificate)
			c, b, err := check(first)
			if err != nil || b.Upper.Cmp(r.Bounds.Upper) != 0 || b.Lower.Cmp(r.Bounds.Lower) != 0 {
				t.Fatalf("%s: read back as %v, %v; want %v", spec, b, err, r.Bounds)
			}
			if text(c) != first || text(solved(testkit.Game(spec), exact).Certificate) != first {
				t.Errorf("%s: the bytes differ", spec)
			}
		}
	}
}

// These files were written by the first release. They must be accepted for good, and never be rewritten.
func TestReleasedCertificates(t *testing.T) {
	want := map[string]string{
		"v1-program.json": "0.826656126751", "v1-program-exact.json": "0.753218476313", "v1-any.json": "0.845757123343",
		"v1-any-exact.json": "0.842105263158", "v1-any-listed.json": "0.860281143395", "v1-sta.json": "0.705882352942", "v1-tva.json": "0.843750000000",
		"v1-tvd.json.gz": "0.798479844955", "split-ladder.json.gz": "0.824998100558", "split-ladder-40-boxes.json": "0.827685708419",
		"v2-grid-exact.json": "0.351407689969", "v2-grid.json": "0.833336578618", "v2-continuous.json": "1.604981986402",
		"v2-continuous-paper.json": "0.843370915172", "v2-stated.json": "0.475963147743", "v2-prophet-random.json": "0.732051373819",
		"v2-online-random.json": "0.997777777778", "v2-prophet-chosen.json": "1.000000000000", "v3-linear.json": "0.433333333334", "v3-formulas.json": "1.088793045152",
	}
	for _, path := range testkit.Must(filepath.Glob("../testdata/certificates/*")) {
		data := testkit.Must(os.ReadFile(path))
		_, b, err := check(string(data))
		if name := filepath.Base(path); err != nil || number.Up(b.Upper, 12) != want[name] || len(data) > 2e6 {
			t.Errorf("%s, of %d bytes: %v, %v; want %s", name, len(data), b, err, want[name])
		}
		delete(want, filepath.Base(path))
	}
	if len(want) > 0 {
		t.Errorf("missing: %v", want)
	}
}

func randomWeights(n, seed int) lp.Vector {
	r, v := testkit.Random(seed), lp.Vector{}
	for range n {
		v.Exact = append(v.Exact, big.NewRat(1+r.Int64N(9), 10))
	}
	return v
}

func dot(weights []*big.Rat, entry func(i int) *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i, w := range weights {
		sum.Add(sum, new(big.Rat).Mul(w, entry(i)))
	}
	return sum
}

func unit(int) *big.Rat { return big.NewRat(1, 1) }

// both checks a proposal in both arithmetics, and returns the exact bounds.
func both(t *testing.T, g lp.Game, p lp.Proposal) verify.Bounds {
	t.Helper()
	exact := testkit.Must(verify.Check(t.Context(), &verify.Certificate{Game: g, Proposal: p, Exact: true}))
	rough := testkit.Must(verify.Check(t.Context(), &verify.Certificate{Game: g, Proposal: p}))
	if rough.Upper.Cmp(exact.Upper) < 0 || rough.Lower.Cmp(exact.Lower) > 0 || !testkit.Near(rough.Upper, exact.Upper, "1e-12") {
		t.Fatalf("intervals give %v, and rationals %v", rough, exact)
	}
	return exact
}

func TestRunningSumsAgreeWithTheMatrix(t *testing.T) {
	for seed, spec := range []string{"ladder-lp n=7", "ladder-lp n=3 top=4", "free-reward-lp n=9", "tva-lp n=5", "tvd-lp n=8"} {
		g := testkit.Game(spec)
		n, e := g.Program.Size(), stair.EntriesOf[arith.Exact](g.Program.Shape())
		reward := func(j, i int) *big.Rat {
			if i <= j {
				return e.Under.At(i).Rat()
			}
			return e.Over.At(i).Add(e.Late.At(j)).Rat()
		}
		w, p := randomWeights(n, seed), randomWeights(n, 100+seed)
		var uppers, lowers []*big.Rat
		for k := range n {
			column, row := dot(w.Exact, func(j int) *big.Rat { return reward(j, k) }), dot(p.Exact, func(i int) *big.Rat { return reward(k, i) })
			uppers = append(uppers, column.Quo(column, dot(w.Exact, func(j int) *big.Rat { return e.Opt.At(j).Rat() })))
			lowers = append(lowers, row.Quo(row, e.Opt.At(k).Rat()).Quo(row, dot(p.Exact, unit)))
		}
		got := both(t, g, lp.Proposal{Weights: w, Strategy: p})
		if got.Upper.Cmp(slices.MaxFunc(uppers, (*big.Rat).Cmp)) != 0 || got.Lower.Cmp(slices.MinFunc(lowers, (*big.Rat).Cmp)) != 0 {
			t.Errorf("%s: got %v", spec, got)
		}
	}
}

// TestGraphAgreesWithItsPaths checks an adversary that merges all prefixes of a
// position, whatever their prefix functions, against a sum over its orders.
func TestGraphAgreesWithItsPaths(t *testing.T) {
	r := testkit.Random(12)
	for seed := range 60 {
		in := testkit.Instance(r, 5)
		if in.Listed() != nil || len(in.Lanes()) < 2 {
			continue
		}
		lanes := in.Lanes()
		// open lists the lanes with boxes left, or none if the rest is forced.
		open := func(taken []int) (left []int) {
			for l := range lanes {
				if taken[l] < len(lanes[l]) {
					left = append(left, l)
				}
			}
			return left[:len(left)*min(1, len(left)-1)]
		}
		after := func(taken []int, l int) []int { next := slices.Clone(taken); next[l]++; return next }
		var p lp.Proposal
		nodes, ids := [][]int{make([]int, len(lanes))}, map[string]int32{}
		for u := 0; u < len(nodes); u++ {
			for _, l := range open(nodes[u]) {
				next := after(nodes[u], l)
				if ids[fmt.Sprint(next)] == 0 {
					ids[fmt.Sprint(next)], nodes = int32(len(nodes)), append(nodes, next)
				}
				p.Moves = append(p.Moves, lp.Move{From: int32(u), Lane: int32(l), Next: ids[fmt.Sprint(next)]})
			}
		}
		p.Weights = randomWeights(len(p.Moves), seed)

		// walk returns the best reply's reward from a node, and adds the node's orders to opt.
		opt := new(big.Rat)
		var walk func(u int32, shown []instances.Box, chance *big.Rat) *big.Rat
		walk = func(u int32, shown []instances.Box, chance *big.Rat) *big.Rat {
			first := slices.IndexFunc(p.Moves, func(m lp.Move) bool { return m.From == u })
			if first < 0 {
				var tail []instances.Box
				for l := range lanes {
					tail = append(tail, lanes[l][nodes[u][l]:]...)
				}
				opt.Add(opt, new(big.Rat).Mul(chance, testkit.Must(online.Optimum(slices.Concat(shown, tail))).Reward))
				return testkit.Must(online.Optimum(tail)).Reward
			}
			weights := p.Weights.Exact[first : first+len(open(nodes[u]))]
			total := dot(weights, unit)
			reward := dot(weights, func(i int) *big.Rat {
				m, share := p.Moves[first+i], new(big.Rat).Quo(weights[i], total)
				box := lanes[m.Lane][nodes[u][m.Lane]]
				wait := walk(m.Next, append(slices.Clone(shown), box), share.Mul(share, chance))
				return testkit.Must(online.Optimum([]instances.Box{box, instances.Sure("wait", wait)})).Reward
			})
			return reward.Quo(reward, total)
		}
		want := walk(0, nil, big.NewRat(1, 1))
		want.Quo(want, opt)

		g := lp.Game{Instance: in}
		best := solved(g, true)
		p.Strategy = randomWeights(best.Certificate.Proposal.Strategy.Len(), seed)
		if got := both(t, g, p); got.Upper.Cmp(want) != 0 || got.Lower.Cmp(best.Bounds.Value()) > 0 || want.Cmp(best.Bounds.Value()) < 0 {
			t.Errorf("seed %d: got %v, want the upper bound %v around %v", seed, got, want, best.Bounds.Value())
		}
	}
}

// spoiled is a solver that damages a good answer.
type spoiled func(v []float64) []float64

func (s spoiled) side(adversary bool) solver.Solver { return spoiledSide{s, adversary} }

type spoiledSide struct {
	spoil     spoiled
	adversary bool
}

func (s spoiledSide) Solve(ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	p := testkit.Must(solver.Embedded{}.Solve(ctx, g))
	v := map[bool]*lp.Vector{true: &p.Weights, false: &p.Strategy}[s.adversary]
	v.Float = s.spoil(v.Float)
	return p, nil
}

func TestBadVectorsNeverGiveAFalseBound(t *testing.T) {
	first := func(x float64) spoiled { return func(v []float64) []float64 { v[0] = x; return v } }
	all := func(x float64) spoiled {
		return func(v []float64) []float64 { return slices.Repeat([]float64{x}, len(v)) }
	}
	for _, spec := range everyKind {
		g := testkit.Game(spec)
		value := solved(g, true).Bounds.Value()
		for name, spoil := range map[string]spoiled{
			"!NaN": first(math.NaN()), "!infinite": first(math.Inf(1)), "!negative": first(-1e-300),
			"!long": func(v []float64) []float64 { return append(v, 0) }, "short": func(v []float64) []float64 { return v[1:] },
			"empty": func([]float64) []float64 { return nil }, "zero": all(0), "huge": all(math.MaxFloat64), "tiny": all(5e-324),
			"one huge": first(1e308), "flat": all(1),
		} {
			for _, adversary := range []bool{true, false} {
				r, err := prove.Game(t.Context(), g, spoil.side(adversary))
				if err == nil && (name[0] == '!' || r.Bounds.Upper.Cmp(value) < 0 || r.Bounds.Lower != nil && r.Bounds.Lower.Cmp(value) > 0) {
					t.Errorf("%s, %s: accepted as %v; the value is %v", spec, name, r.Bounds, value)
				}
			}
		}
	}
}

func TestTargetsLeftOutStillCount(t *testing.T) {
	r := solved(testkit.Game("free-reward n=12"), true)
	c := *r.Certificate
	c.Claimed.Lower, c.Proposal.Targets, c.Proposal.Strategy = nil, testkit.Rats("0"), lp.Vector{Float: []float64{1}}
	if b := testkit.Must(verify.Check(t.Context(), &c)); b.Upper.Cmp(r.Bounds.Upper) != 0 || b.Lower.Cmp(r.Bounds.Lower) >= 0 {
		t.Errorf("got %v, want the upper bound of %v", b, r.Bounds)
	}
}

func Example() {
	file, err := os.Open("../testdata/certificates/v1-any-exact.json")
	if err != nil {
		panic(err)
	}
	defer file.Close()
	certificate, err := verify.Read(file)
	if err != nil {
		panic(err)
	}
	bounds, err := verify.Check(context.Background(), certificate)
	fmt.Println(bounds.Lower, bounds.Upper, err)
	// Output: 16/19 16/19 <nil>
}

func BenchmarkCheck(b *testing.B) {
	for _, spec := range []string{"ladder-lp n=1e5", "ladder n=1e4", "split-ladder"} {
		b.Run(spec, func(b *testing.B) {
			c := solved(testkit.Game(spec), false).Certificate
			for b.Loop() {
				testkit.Must(verify.Check(b.Context(), c))
			}
		})
	}
}
