package claims

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/symbolic"
	"github.com/hardness/hardness/testdata/testkit"
)

var (
	one       = newArgument(context.Background(), Options{}).one
	nudge     = one.Frac(1, 1e6)
	roots     = testkit.Must(paper.DetectionRoots(one))
	general   = paper.NewGeneral(one)
	detection = paper.NewDetection(roots[0])
	stated    = map[bool]paper.Targets{false: testkit.Must(paper.NewTargets(one, false)), true: testkit.Must(paper.NewTargets(one, true))}
)

func TestAllClaimsHoldAndMatchTheReference(t *testing.T) {
	results := map[string]Result{}
	for _, r := range testkit.Must(Run(t.Context(), Options{N: 2000})) {
		want := Proved
		if strings.HasSuffix(r.ID, "-lemma") || r.ID == "tvd-instance" {
			want = Tested
		}
		if results[r.ID] = r; r.Status != want {
			t.Errorf("%s is %s: %v", r.ID, r.Status, r.Steps)
		}
	}
	constants := map[string]enclosure{
		"general-bound mu": general.Mu, "tvd-bound c": detection.C, "tvd-bound a": detection.A, "tvd-bound b": detection.B,
		"tva-ratio c": stated[false].C, "tvd-ratio c": stated[true].C,
	}
	for _, ref := range testkit.References() {
		lo, hi := constants[ref.What+" "+ref.Parameters].Bounds()
		if ref.Parameters == "limit" {
			lo, hi = results[ref.What].Lower, results[ref.What].Upper
		}
		if !strings.Contains(ref.Parameters, "=") && (!testkit.Near(lo, ref.Value, "1e-39") || !testkit.Near(hi, ref.Value, "1e-39")) {
			t.Errorf("%s %s is in [%v, %v]", ref.What, ref.Parameters, lo, hi)
		}
	}
}

func TestOptionsRefine(t *testing.T) {
	for _, r := range testkit.Must(Run(t.Context(), Options{Digits: 200}, "general-bound", "tvd-bound", "tva-ratio", "tvd-ratio")) {
		if r.Status != Proved || !testkit.Near(r.Lower, r.Upper, "1e-200") {
			t.Errorf("%s at 200 digits: %v", r.ID, r.Steps)
		}
	}
	for _, n := range []int{1, 2, 3, 7, 100} {
		for _, r := range testkit.Must(Run(t.Context(), Options{N: n}, "ladder-lp", "free-reward-lp", "ladder-instance")) {
			if r.Status != Proved {
				t.Errorf("%s at n=%d: %v", r.ID, n, r.Steps)
			}
		}
	}
}

// failure argues a claim that must fail, and returns its failed steps.
func failure(t *testing.T, argue func(*argument)) string {
	t.Helper()
	r := claim{status: Proved, argue: argue}.run(t.Context(), Options{Digits: 12, N: 10})
	if r.Status != Failed || r.Lower != nil || r.Upper != nil {
		t.Errorf("a wrong certificate is %s with %v", r.Status, r.Upper)
	}
	var failed []string
	for _, s := range r.Steps {
		if !s.Holds {
			failed = append(failed, s.Text)
		}
	}
	return strings.Join(failed, "\n")
}

var violation = regexp.MustCompile(`(?m)^constraint: .*: violated by \S+ at [xy] = (\S+)$`)

// violatedIn requires that a constraint is named, with a place in a range.
func violatedIn(t *testing.T, name string, from, to float64, argue func(*argument)) {
	t.Helper()
	failed := failure(t, argue)
	m := violation.FindStringSubmatch(failed)
	if m == nil {
		t.Errorf("%s: no constraint is named in:\n%s", name, failed)
	} else if place := testkit.Must(strconv.ParseFloat(m[1], 64)); place < from-1e-9 || place > to+1e-9 {
		t.Errorf("%s: the place %v is not in [%v, %v]", name, place, from, to)
	}
}

func TestMovedConstantsFail(t *testing.T) {
	g := general
	g.Mu = g.Mu.Add(nudge)
	violatedIn(t, "mu of 5.1", 1, math.Phi, func(a *argument) { a.generalBound(g) })
	h := general
	h.Lambda = symbolic.Density{Pieces: []symbolic.Func{general.Lambda.Pieces[0].Plus(symbolic.Exp(nudge.Neg()))}}
	violatedIn(t, "lambda of 5.1", 1, math.Phi, func(a *argument) { a.generalBound(h) })

	d := detection
	for name, moved := range map[string]paper.Detection{
		"mu":     {C: d.C, A: d.A, B: d.B, Mu: d.Mu.Sub(nudge), Lambda: d.Lambda},
		"a":      {C: d.C, A: d.A, B: d.B, Mu: d.Mu, Lambda: paper.DetectionLambda(d.C, d.A.Add(nudge), d.B)},
		"b":      {C: d.C, A: d.A, B: d.B, Mu: d.Mu, Lambda: paper.DetectionLambda(d.C, d.A, d.B.Add(nudge))},
		"c down": {C: d.C.Sub(nudge), A: d.A, B: d.B, Mu: d.Mu, Lambda: paper.DetectionLambda(d.C.Sub(nudge), d.A, d.B)},
	} {
		violatedIn(t, name+" of 5.2", 0.583, 1, func(a *argument) { a.tvdBound(moved) })
	}

	for with, s := range stated {
		higher := s.Gamma.Add(nudge)
		for name, moved := range map[string]paper.Targets{
			"Gamma":         {C: s.C, Gamma: higher, Rho: s.Rho},
			"c":             {C: s.C, Gamma: s.Gamma, Rho: paper.Rho(s.C.Add(nudge), s.Gamma, with)},
			"rho's scaling": {C: s.C, Gamma: s.Gamma, Rho: paper.Rho(s.C, s.Gamma.Sub(nudge), with)},
		} {
			violatedIn(t, name, 0.5, 1, func(a *argument) { a.ratio(moved, with) })
		}
		if failed := failure(t, func(a *argument) {
			a.ratio(paper.Targets{C: s.C, Gamma: higher, Rho: paper.Rho(s.C, higher, with)}, with)
		}); !strings.HasPrefix(failed, "mass:") {
			t.Errorf("a heavier rho: %s", failed)
		}
	}
	violatedIn(t, "phi", 1, 1.62, func(a *argument) { a.goldenRatio(paper.Phi(one).Add(nudge)) })
}

func TestOtherFaultsAreNamed(t *testing.T) {
	lighter, closedForm, undefined := general, general, general
	lighter.Mu, closedForm.Gamma, undefined.Mu = general.Mu.Sub(nudge), general.Gamma.Sub(nudge), enclosure{}
	for want, argue := range map[string]func(*argument){
		"normalisation:":        func(a *argument) { a.generalBound(lighter) },
		"the closed form":       func(a *argument) { a.generalBound(closedForm) },
		"undefined":             func(a *argument) { a.generalBound(undefined) },
		"would run from x = [0": func(a *argument) { a.tvdBound(paper.NewDetection(roots[1])) },
		// With a and b solved again, any nearby c is feasible: its equation only makes the bound least.
		"b is in [1.30042745": func(a *argument) { a.tvdBound(paper.NewDetection(roots[0].Sub(nudge))) },
		"the paper prints":    func(a *argument) { a.tvdBound(paper.NewDetection(roots[1])) },
		"< 0.8249":            func(a *argument) { a.hardInstance("split-ladder", instances.Args{}, "0.8249") },
		"the lemma promises": func(a *argument) { // Lemma 4.1 as printed
			a.onRandomOrders(lemma{instances.TVD, func(_ *trial, _, to exact) (exact, error) { return to.Quo(arith.Int[exact](2)), nil }})
		},
		"": func(*argument) {},
	} {
		if failed := failure(t, argue); !strings.Contains(failed, want) {
			t.Errorf("got %q, want %q", failed, want)
		}
	}
}

// reshape adds constants to one piece of a density, on stretches of width 1e-9 from a point.
func reshape(d symbolic.Density, piece int, at enclosure, heights ...int64) symbolic.Density {
	f := d.Pieces[piece]
	pieces, breaks := []symbolic.Func{f}, []enclosure{at}
	for i, h := range heights {
		pieces = append(pieces, f.PlusLine(symbolic.Line{Base: one.Frac(h, 10), Slope: one.Frac(0, 1)}))
		breaks = append(breaks, at.Add(one.Frac(int64(i+1), 1e9)))
	}
	return symbolic.Density{Pieces: slices.Insert(slices.Clone(d.Pieces), piece, pieces...), Breaks: slices.Insert(slices.Clone(d.Breaks), piece, breaks...)}
}

// The heights of each shape cancel in mass and mean, so that nothing changes
// outside its 3e-9. No sampling would find it.
func TestNarrowBumpsAndDentsFailWhereTheyAre(t *testing.T) {
	g := general
	g.Lambda = reshape(g.Lambda, 0, one.Frac(13, 10), -1, 2, -1)
	violatedIn(t, "lambda of 5.1", 1.3, 1.3+3e-9, func(a *argument) { a.generalBound(g) })
	d := detection
	d.Lambda = reshape(d.Lambda, 0, one.Frac(3, 10), -1, 2, -1)
	y := 0.3 + 1 - symbolic.Float(d.C)
	violatedIn(t, "lambda of 5.2", y, y+3e-9, func(a *argument) { a.tvdBound(d) })
	for with, s := range stated {
		s.Rho = reshape(s.Rho, 1, one.Frac(6, 10), -1, 2, -1)
		violatedIn(t, "rho", 0.6, 0.6+3e-9, func(a *argument) { a.ratio(s, with) })
	}
}

func TestPlainBumpsAndDentsFail(t *testing.T) {
	g, d, s := general, detection, stated[true]
	g.Lambda, d.Lambda, s.Rho = reshape(g.Lambda, 0, one.Frac(13, 10), 1), reshape(d.Lambda, 1, one.Frac(1, 2), 1), reshape(s.Rho, 2, one.Frac(8, 10), -1)
	if failed := failure(t, func(a *argument) { a.generalBound(g) }); !strings.HasPrefix(failed, "normalisation:") {
		t.Error(failed)
	}
	violatedIn(t, "a bump", 0.583, 1, func(a *argument) { a.tvdBound(d) })
	violatedIn(t, "a dent", 0.5, 1, func(a *argument) { a.ratio(s, true) })
	g.Lambda = reshape(general.Lambda, 0, one.Frac(13, 10), -100)
	if failed := failure(t, func(a *argument) { a.generalBound(g) }); !strings.Contains(failed, "lambda >= 0 on its whole range: violated by 9.63 at x = 1.30000000") {
		t.Error(failed)
	}
}

// A second route to golden-ratio: try every deterministic rule on real ladders.
func TestNoDeterministicRuleBeatsOneOverPhi(t *testing.T) {
	for _, n := range []int{3, 20, 100} {
		in := testkit.Game(fmt.Sprint("ladder n=", n)).Instance
		rungs, best := in.Lanes()[0], 1/math.Phi // taking no rung
		for i, rung := range rungs {
			worst := 1.0
			for order := range in.Orders() {
				if slices.Index(order, 1) > i {
					opt := testkit.Must(online.Optimum(testkit.Must(in.Boxes(order)))).Reward
					worst = min(worst, number.Float(new(big.Rat).Quo(rung.Outcomes()[0].Value, opt)))
				}
			}
			best = max(best, worst)
		}
		if eps := (math.Phi - 1) / float64(n); best > 1/math.Phi+eps/2 || best < 1/math.Phi+eps/10 {
			t.Errorf("at n=%d the best rule has %v", n, best)
		}
	}
}

func Example() {
	results, err := Run(context.Background(), Options{}, "general-bound")
	if err != nil {
		panic(err)
	}
	fmt.Println(results[0].Status, results[0].Upper.FloatString(20))
	// Output: proved 0.82926932103701970955
}
