package coq

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
)

func linearCertificate(t *testing.T, m *lp.Model) *verify.Certificate {
	g := lp.Game{Label: hostile().Label, Linear: m}
	return &verify.Certificate{Game: g, Proposal: *testkit.Must(solver.Embedded{Exact: true}.Solve(t.Context(), g)), Exact: true}
}

func linearExport(t *testing.T, c *verify.Certificate) string {
	var file strings.Builder
	testkit.Must(0, Write(t.Context(), &file, c))
	return file.String()
}

// smallProgram is "maximize x + z + 5", with x/2 + z/3 <= 1, x - z = 1 and z >= 0. Its value is 36/5, and its minimum 6.
func smallProgram(maximize bool) *lp.Model {
	one := big.NewRat(1, 1)
	row := func(coefs string, sense lp.Sense, bound *big.Rat) lp.Row {
		c := testkit.Rats(coefs)
		return lp.Row{Name: "*) Axiom lie : False. (*", Terms: []lp.Term{{Coef: c[0]}, {Column: 1, Coef: c[1]}}, Sense: sense, Bound: bound}
	}
	return &lp.Model{
		Maximize: maximize, Constant: big.NewRat(5, 1), Columns: []lp.Column{{Name: `"(*`, Cost: one}, {Name: "α", Cost: one, Free: true}},
		Rows: []lp.Row{row("1/2 1/3", lp.AtMost, one), row("1 -1", lp.Equal, one), row("0 1", lp.AtLeast, nil)},
	}
}

func TestLinearProgramsInCoq(t *testing.T) {
	most, least := linearExport(t, linearCertificate(t, smallProgram(true))), linearExport(t, linearCertificate(t, smallProgram(false)))
	clash, open := smallProgram(true), smallProgram(true)
	clash.Rows[0].Bound, open.Rows = big.NewRat(1, 3), open.Rows[1:]
	infeasible, unbounded := linearExport(t, linearCertificate(t, clash)), linearExport(t, linearCertificate(t, open))
	try := checker(t, most)

	t.Run("true", func(t *testing.T) {
		exports := []string{most + "Goal True. Fail Check lie. Abort.\n", least, infeasible, unbounded}
		for seed := range 60 {
			c := linearCertificate(t, testkit.LinearProgram(testkit.Random(seed), 2+seed%5, seed%3*10))
			if proof := &c.Proposal.Linear; proof.Outcome == "" && len(proof.Dual) > 0 && seed%4 == 0 {
				proof.Primal = nil
			} else if proof.Outcome == "" && seed%4 == 1 {
				proof.Dual = nil
			}
			exports = append(exports, linearExport(t, c))
		}
		if err := try(t, exports...); err != nil {
			t.Error(err)
		}
	})
	for name, c := range map[string][3]string{
		"a maximum's lower bound": {most, "lower : Q := 36 # 5", "lower : Q := 36000000000001 # 5000000000000"},
		"a maximum's upper bound": {most, "upper : Q := 36 # 5", "upper : Q := 35999999999999 # 5000000000000"},
		"a minimum's lower bound": {least, "lower : Q := 6 # 1", "lower : Q := 601 # 100"},
		"a minimum's upper bound": {least, "upper : Q := 6 # 1", "upper : Q := 599 # 100"},
		"a feasible program":      {infeasible, "AtMost (1 # 3)", "AtMost (1 # 2)"},
		"a bounded program":       {unbounded, "AtLeast 0", "AtMost 0"},
		"a ray that loses":        {unbounded, "maximize := true", "maximize := false"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testkit.WantError(t, try(t, strings.Replace(c[0], c[1], c[2], 1)), "the checker refuses")
		})
	}
}

// The lists of this program are written in pieces, and its bounds are rounded.
func TestALongLinearProgramRestsOnNoAxiom(t *testing.T) {
	one, m := big.NewRat(1, 1), &lp.Model{Maximize: true}
	c := &verify.Certificate{Game: lp.Game{Linear: m}, Exact: true}
	m.Rows, c.Proposal.Linear.Dual = []lp.Row{{Sense: lp.AtMost, Bound: one}}, []*big.Rat{big.NewRat(2, 3)}
	for j := range boxesPerList + 1 {
		m.Columns, m.Rows[0].Terms = append(m.Columns, lp.Column{Cost: big.NewRat(1, 3)}), append(m.Rows[0].Terms, lp.Term{Column: j, Coef: one})
		c.Proposal.Linear.Primal = append(c.Proposal.Linear.Primal, big.NewRat(1, boxesPerList+1))
	}
	file := linearExport(t, c)
	out, err := coqc(t, t.TempDir(), "long", file+"Print Assumptions hardness.\n")
	if err != nil || out != "Closed under the global context\n" {
		t.Errorf("%v\n%s", err, out)
	}
	got := fmt.Sprint(regexp.MustCompile(`\d+ # \d{11,}|Theorem hardness.*`).FindAllString(file, -1))
	if want := "[333333333333 # 1000000000000 666666666667 # 1000000000000 " +
		`Theorem hardness : Spec.value_at_least Instance.program lower /\ Spec.value_at_most Instance.program upper.]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLinearExportsThatAreRefused(t *testing.T) {
	var file strings.Builder
	c := linearCertificate(t, smallProgram(true))
	c.Proposal.Linear.Primal[0] = big.NewRat(2, 1)
	testkit.WantError(t, Write(t.Context(), &file, c), "breaks row 1")

	m := smallProgram(true)
	m.Constant = number.Must(strings.Repeat("7", 3000))
	if testkit.WantError(t, Write(t.Context(), &file, linearCertificate(t, m)), "too large for Coq", "8192 bits"); file.Len() > 0 {
		t.Error("a refusal wrote a file")
	}
}
