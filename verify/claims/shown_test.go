package claims

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/testdata/testkit"
)

func TestShownDensitiesAreTheCheckedOnes(t *testing.T) {
	for program, c := range certificatesShown {
		g, scope := testkit.Must(paper.Game(program)), testkit.Must(paper.Game(program)).Scope
		for _, constant := range c.constants {
			if constant[0] != constant[1] && (program != "free-reward-lp" || constant[0] != "mu") {
				testkit.Must(0, scope.Define(constant[0], formula.Source{Text: constant[1]}))
			}
		}
		shift := map[string]float64{"free-reward-lp": paper.Constant(g, "1 - c").Float()}[program]
		value := func(g *formula.Scope, text string, at float64) float64 {
			x := formula.Real{}.OfFloat(at)
			return formula.Eval(testkit.Must(g.Read(formula.Source{Text: text}, formula.X|formula.Y)), x, x).Float()
		}
		parts := slices.DeleteFunc(slices.Concat(g.Spec.Algorithm, g.Spec.Adversary), func(p game.Part) bool { return p.Density.Text == "" })
		if len(parts) != len(c.pieces) {
			t.Fatalf("%s: %d pieces are shown, of %d", program, len(c.pieces), len(parts))
		}
		for i, p := range c.pieces {
			from, to := value(scope, p.from, 0), value(scope, p.to, 0)
			off := math.Abs(from+shift-value(g.Scope, parts[i].From.Text, 0)) + math.Abs(to+shift-value(g.Scope, parts[i].To.Text, 0))
			for _, x := range []float64{from, (from + to) / 2, to} {
				off += math.Abs(value(scope, p.density, x) - value(g.Scope, parts[i].Density.Text, x+shift))
			}
			if !(off < 1e-12) {
				t.Errorf("%s: piece %d is off by %v", program, i, off)
			}
		}
	}
}

func TestClaimsAreFoundByTheirPlace(t *testing.T) {
	for name, want := range map[string]string{
		"Thm 3.2": "tva-ratio", "theorem_4_1": "tvd-ratio", "tvd-lp": "tvd-ratio", "Lemma 4.1": "tvd-lemma", "4.1": "tvd-ratio tvd-lemma",
		"Section 5.1": "general-certificate ladder-lp", "5.1": "general-certificate general-bound ladder-lp ladder-continuous ladder-instance",
	} {
		if got := strings.Join(testkit.Must(find([]string{name})), " "); got != want {
			t.Errorf("%s finds %s", name, got)
		}
	}
	_, err := find([]string{"Thm 2.1"})
	testkit.WantError(t, err, "unknown claim")
}

func TestOnlyWhatCoqHasCheckedIsProved(t *testing.T) {
	for _, c := range []struct {
		status, want Status
		checked      []string
	}{{Tested, Tested, nil}, {Tested, Tested, []string{"lemma_3_1"}}, {Tested, Proved, []string{"lemma_4_1"}}, {Failed, Failed, []string{"lemma_4_1"}}} {
		r := Result{ID: "tvd-lemma", Status: c.status}
		if r.credit(c.checked); r.Status != c.want {
			t.Errorf("%v: %s", c, r.Status)
		}
	}
}

func TestAStopKeepsTheFinishedClaimsAndFailsNone(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	results, err := Run(progress.With(ctx, func(string, int, int) { stop() }), Options{N: 1e7}, "golden-ratio", "ladder-lp")
	if !errors.Is(err, context.Canceled) || len(results) != 1 || results[0].ID != "golden-ratio" || results[0].Status != Proved {
		t.Errorf("%v, %v", results, err)
	}
}
