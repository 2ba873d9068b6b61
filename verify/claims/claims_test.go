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
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/testdata/testkit"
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
	programs := map[string]string{"general-bound": "ladder-lp", "tvd-bound": "free-reward-lp", "tva-ratio": "tva-lp", "tvd-ratio": "tvd-lp"}
	for _, ref := range testkit.References() {
		if programs[ref.What] == "" {
			continue
		}
		lo, hi := paper.Constant(testkit.Must(paper.Game(programs[ref.What])), ref.Parameters).Bounds()
		if ref.Parameters == "limit" {
			lo, hi = results[ref.What].Lower, results[ref.What].Upper
		}
		if !testkit.Near(lo, ref.Value, "1e-39") || !testkit.Near(hi, ref.Value, "1e-39") {
			t.Errorf("%s %s is in [%v, %v]", ref.What, ref.Parameters, lo, hi)
		}
	}
}

func TestOptionsRefine(t *testing.T) {
	for _, r := range testkit.Must(Run(t.Context(), Options{Digits: 100}, "general-bound", "tvd-bound", "tva-ratio", "tvd-ratio")) {
		if r.Status != Proved || !testkit.Near(r.Lower, r.Upper, "1e-100") {
			t.Errorf("%s at 100 digits: %v", r.ID, r.Steps)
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
	r := claim{status: Proved, argue: argue}.run(newArgument(t.Context(), Options{Digits: 12, N: 10}, &certificates{}))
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

// changed argues a claim with the paper's game altered.
func changed(id string, change func(*game.Spec)) func(*argument) {
	return func(a *argument) {
		a.change = change
		allClaims()[slices.Index(IDs(), id)].argue(a)
	}
}

// moved adds something to a constant.
func moved(name, by string) func(*game.Spec) {
	return func(s *game.Spec) {
		i := slices.IndexFunc(s.Constants, func(c game.Named) bool { return c.Name == name })
		s.Constants[i].Value.Text += by
	}
}

// bumped adds constants to the stated density, on stretches of width 1e-9 from a point.
func bumped(at string, heights ...string) func(*game.Spec) {
	return func(s *game.Spec) {
		parts := &s.Adversary
		if s.Algorithm != nil {
			parts = &s.Algorithm
		}
		for i, h := range heights {
			*parts = append(*parts, game.Part{
				From: formula.Source{Text: fmt.Sprintf("%s + %de-9", at, i)}, To: formula.Source{Text: fmt.Sprintf("%s + %de-9", at, i+1)}, Density: formula.Source{Text: h},
			})
		}
	}
}

func TestMovedConstantsFail(t *testing.T) {
	for _, c := range []struct {
		id, constant, by string
		from, to         float64
	}{
		{"general-bound", "mu", " + 1e-6", 1, math.Phi}, {"general-bound", "mu", " - 1e-25", 1, math.Phi}, {"general-bound", "gamma", " - 1e-29", 1, math.Phi},
		{"tvd-bound", "a", " + 1e-6", 0.583, 1}, {"tvd-bound", "a", " - 1e-25", 0.583, 1}, {"tvd-bound", "gamma", " - 1e-6", 0.583, 1},
		{"tva-ratio", "gamma", " + 1e-6", 0.5, 1}, {"tva-ratio", "c", " + 1e-6", 0.5, 1}, {"tvd-ratio", "gamma", " + 1e-25", 0.5, 1}, {"tvd-ratio", "c", " + 1e-6", 0.5, 1},
	} {
		violatedIn(t, c.id+" "+c.constant+c.by, c.from, c.to, changed(c.id, moved(c.constant, c.by)))
	}
}

func TestOtherFaultsAreNamed(t *testing.T) {
	secondRoot := func(s *game.Spec) {
		s.Constants[0].Value.Text = strings.Replace(s.Constants[0].Value.Text, "0.501, 2/3", "2/3, 0.999", 1)
	}
	for want, argue := range map[string]func(*argument){
		"normalisation:":              changed("general-bound", moved("scale", "*2")),
		"mass:":                       changed("tva-ratio", moved("gamma", "*2")),
		"gets the stated value":       changed("general-bound", moved("gamma", " + 1e-6")),
		"division by zero":            changed("general-bound", moved("mu", "/0")),
		"the pieces of lambda":        changed("tvd-bound", secondRoot),
		"density is negative at y = ": changed("general-bound", bumped("1.3", "-10")),
		// With a and b solved again, any nearby c is feasible: its equation only makes the bound least.
		"b is in [1.30042745": changed("tvd-bound", moved("c", " - 1e-6")),
		"phi - 1 is 1/phi":    func(a *argument) { a.goldenRatio(a.phi().Add(a.one.Frac(1, 1e9))) },
		"< 0.8249":            func(a *argument) { a.hardInstance("split-ladder", instances.Args{}, "0.8249") },
		"< 0.829269":          func(a *argument) { a.continuous("ladder-lp", "0.829269") },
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

// The heights cancel in mass and mean, so that next to nothing changes outside their 3e-9. No sampling would find it.
func TestNarrowBumpsAndDentsFailWhereTheyAre(t *testing.T) {
	for id, at := range map[string]float64{"general-bound": 1.3, "tvd-bound": 0.7, "tva-ratio": 0.6, "tvd-ratio": 0.6} {
		violatedIn(t, id, at, at+3e-9, changed(id, bumped(fmt.Sprint(at), "-0.1", "0.2", "-0.1")))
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
