package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/lp/solver/internal/vertex"
	"github.com/hardness/hardness/testdata/testkit"
)

// misguide answers at random, so that the exact pivots must do all the work.
func misguide(_ context.Context, f *vertex.Floats, _ []bool) (vertex.Guess, error) {
	r := testkit.Random(len(f.Kinds))
	g := vertex.Guess{Primal: make([]float64, len(f.Costs)), Dual: make([]float64, len(f.Rows))}
	for range f.Kinds {
		g.Basic = append(g.Basic, r.IntN(2) == 0)
	}
	g.Outcome = []linear.Outcome{linear.Valued, linear.Infeasible, linear.Unbounded}[r.IntN(3)]
	return g, nil
}

func clpGuide(t *testing.T) vertex.Guide {
	lib, err := loadClp()
	testkit.Need(t, err)
	return lib.guide
}

// withGuides runs a test without Clp, and with it.
func withGuides(t *testing.T, test func(*testing.T, vertex.Guide)) {
	t.Run("embedded", func(t *testing.T) { test(t, guideWithTableau) })
	t.Run("clp", func(t *testing.T) { test(t, clpGuide(t)) })
}

func proved(t *testing.T, m *lp.Model, guide vertex.Guide, exact bool) (s linear.Solution, lower, upper *big.Rat) {
	t.Helper()
	s, err := solveLinear(t.Context(), m, guide, exact, 0)
	if err == nil {
		lower, upper, err = linear.Check(t.Context(), (*linear.Program)(m), s)
	}
	if err != nil || exact && lower != nil && lower.Cmp(upper) != 0 {
		t.Fatalf("%s: %v, with the bounds %v and %v", m.Name, err, lower, upper)
	}
	return s, lower, upper
}

// answer returns the exact value, or the outcome.
func answer(t *testing.T, m *lp.Model, guide vertex.Guide) string {
	t.Helper()
	s, value, _ := proved(t, m, guide, true)
	if value == nil {
		return string(s.Outcome)
	}
	return value.RatString()
}

func drawProgram(seed, spread int) *lp.Model {
	m := testkit.LinearProgram(testkit.Random(seed), []int{2, 4, 8, 16}[seed%4], spread)
	m.Name = fmt.Sprint("seed ", seed)
	return m
}

func TestEveryGuideGivesTheSameAnswer(t *testing.T) {
	for name, guide := range map[string]vertex.Guide{"clp": nil, "gonum": guideWithGonum, "random": misguide} {
		t.Run(name, func(t *testing.T) {
			if guide == nil {
				guide = clpGuide(t)
			}
			for seed := range 150 {
				m := drawProgram(seed, []int{0, 0, 0, 8, 40}[seed%5])
				if got, want := answer(t, m, guide), answer(t, m, guideWithTableau); got != want {
					t.Errorf("%s: got %s, want %s", m.Name, got, want)
				}
			}
		})
	}
}

func TestRandomProgramsAgreeWithQSopt(t *testing.T) {
	testkit.NeedTool(t, "esolver")
	dir, outcomes, programs := t.TempDir(), map[string]int{}, 20
	if os.Getenv("CI") != "" {
		programs = 150
	}
	for seed := range programs {
		m, file := drawProgram(seed, 0), new(bytes.Buffer)
		for j, c := range m.Columns { // QSopt_ex knows a column only from the objective or a row
			if c.Cost.Sign() == 0 {
				m.Columns[j].Cost = one
			}
		}
		testkit.Must(0, export.ExactLP(file, m))
		testkit.Must(0, os.WriteFile(filepath.Join(dir, "in.lp"), file.Bytes(), 0o600))
		peer := exec.CommandContext(t.Context(), "esolver", "-L", "-O", "out", "in.lp")
		peer.Dir = dir
		if out, err := peer.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", m.Name, err, out)
		}
		found := regexp.MustCompile(`Value = (\S+)|(INFEASIBLE|UNBOUNDED)`).FindSubmatch(testkit.Must(os.ReadFile(filepath.Join(dir, "out"))))
		outcomes[string(found[2])]++
		if got, want := answer(t, m, guideWithTableau), string(bytes.ToLower(slices.Concat(found[1:]...))); got != want {
			t.Errorf("%s: got %s, want %s", m.Name, got, want)
		}
	}
	if len(outcomes) != 3 {
		t.Errorf("the outcomes were %v", outcomes)
	}
}

// numbersOf lists every number of a program and its proof.
func numbersOf(m *lp.Model, s linear.Solution) []**big.Rat {
	all := []**big.Rat{&m.Constant}
	for j := range m.Columns {
		all = append(all, &m.Columns[j].Cost)
	}
	for i, row := range m.Rows {
		all, m.Rows[i].Terms = append(all, &m.Rows[i].Bound), slices.Clone(row.Terms)
		for k := range row.Terms {
			all = append(all, &m.Rows[i].Terms[k].Coef)
		}
	}
	for _, list := range [][]*big.Rat{s.Primal, s.Dual, s.Ray} {
		for k := range list {
			all = append(all, &list[k])
		}
	}
	return all
}

func TestAChangedNumberIsRefusedOrStillTrue(t *testing.T) {
	refused, accepted := 0, 0
	for seed := range 60 {
		m := testkit.LinearProgram(testkit.Random(seed), 4, 0)
		s, _, _ := proved(t, m, guideWithTableau, true)
		for _, place := range numbersOf(m, s) {
			kept := *place
			for _, change := range testkit.Rats("1 -1 1e-30 -1e-30") {
				*place = change.Add(change, kept)
				lower, upper, err := linear.Check(t.Context(), (*linear.Program)(m), s)
				if err != nil {
					refused++
					continue
				}
				accepted++
				truth, value, _ := proved(t, m, guideWithTableau, true)
				if truth.Outcome != s.Outcome || value != nil && (lower.Cmp(value) > 0 || upper.Cmp(value) < 0) {
					t.Fatalf("seed %d: proved %q [%v, %v], but the truth is %q %v", seed, s.Outcome, lower, upper, truth.Outcome, value)
				}
			}
			*place = kept
		}
	}
	if min(refused, accepted) < 100 {
		t.Errorf("%d were refused and %d accepted", refused, accepted)
	}
}

func TestProgramsOfKnownValue(t *testing.T) {
	withGuides(t, func(t *testing.T, guide vertex.Guide) {
		for want, m := range map[string]*lp.Model{
			"0.3694605900": secretary(200), "1.5414682540": facilityLocation(10), "2169108325/4294967296": weightedMatching(8),
			"50/99": weightedMatching(60), // the limit; the last rows are far below the guide's tolerance
		} {
			if got := answer(t, m, guide); !testkit.Near(number.Must(got), number.Must(want), "1e-10") {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	})
}

func TestClpCrashesALargeFlatProgram(t *testing.T) {
	m := facilityLocation(50)
	if !isFlat(vertex.Round(m)) {
		t.Error("it does not count as flat")
	}
	if got := answer(t, m, clpGuide(t)); got != "250958496070183652056121/157995541930623792595200" { // as QSopt_ex finds
		t.Error(got)
	}
}

func TestALongVertexGivesWayToShortPoints(t *testing.T) {
	withGuides(t, func(t *testing.T, guide vertex.Guide) {
		for _, m := range []*lp.Model{chain(500, 1_000_003), crowded(150), crowded(150).Dual()} {
			s, lower, upper := proved(t, m, guide, false)
			if lower.Cmp(upper) >= 0 || !testkit.Near(lower, upper, "1e-7") {
				t.Errorf("the bounds are %s", number.Enclosure(lower, upper, 12))
			}
			if bits := slices.MaxFunc(slices.Concat(s.Primal, s.Dual), func(a, b *big.Rat) int { return a.Denom().Cmp(b.Denom()) }).Denom().BitLen(); bits > 2000 {
				t.Errorf("a denominator has %d bits", bits)
			}
		}
	})
}

func TestALongVertexWithNoRoomAroundItIsFoundExactly(t *testing.T) {
	const n, base = 250, 1_000_003
	m := chain(n, base)
	for _, row := range m.Rows {
		row.Sense = lp.AtLeast
		m.Rows = append(m.Rows, row)
	}
	power := func(x int64) *big.Int { return new(big.Int).Exp(big.NewInt(x), big.NewInt(n), nil) }
	want := new(big.Rat).Sub(one, new(big.Rat).SetFrac(power(base-1), power(base)))
	withGuides(t, func(t *testing.T, guide vertex.Guide) {
		if _, lower, _ := proved(t, m, guide, false); lower.Cmp(want) != 0 {
			t.Errorf("got %s, want %s", number.Brief(lower), number.Brief(want))
		}
	})
}

func TestFewRowsConflict(t *testing.T) {
	withGuides(t, func(t *testing.T, guide vertex.Guide) {
		for _, excess := range testkit.Rats("1 1e-40") {
			b := &builder{*secretary(30)}
			b.row([]int{0}, nil, lp.AtLeast, excess.Add(excess, one))
			s, _, _ := proved(t, &b.Model, guide, false)
			if rows := len(slices.DeleteFunc(s.Dual, func(y *big.Rat) bool { return y.Sign() == 0 })); s.Outcome != linear.Infeasible || rows != 2 {
				t.Errorf("the outcome is %q, with %d rows", s.Outcome, rows)
			}
		}
	})
}

func TestLinearLimits(t *testing.T) {
	_, err := solveLinear(t.Context(), crowded(40), guideWithTableau, true, 10_000)
	if !errors.Is(err, ErrMemory) {
		t.Errorf("got %v for too little memory", err)
	}
	_, err = gonumLinear(t.Context(), chain(2000, 2000), false, 0)
	testkit.WantError(t, err, "too large", "3000")

	defer func(kept func() (*clpLibrary, error)) { loadClp = kept }(loadClp)
	t.Setenv("HARDNESS_CLP", filepath.Join(t.TempDir(), "none"))
	loadClp = findClp
	_, err = embeddedLinear(t.Context(), chain(2000, 2000), false, 0)
	testkit.WantError(t, err, "too large for the embedded solver", "install coinor-libclp1")
}

func TestLinearSolversStopWithTheirContext(t *testing.T) {
	withGuides(t, func(t *testing.T, guide vertex.Guide) {
		for reports := 1; reports < 4; reports++ {
			ctx, cancel := context.WithCancel(t.Context())
			left := reports
			ctx = progress.With(ctx, func(string, int, int) {
				if left--; left == 0 {
					cancel()
				}
			})
			if _, err := solveLinear(ctx, weightedMatching(60), guide, true, 0); !errors.Is(err, context.Canceled) {
				t.Errorf("after %d reports: %v", reports, err)
			}
			cancel()
		}
	})
}
