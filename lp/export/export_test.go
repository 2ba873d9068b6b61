package export_test

import (
	"bytes"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

// games returns a small game of every family that has a linear program, and one with awkward names.
func games(t *testing.T) []lp.Game {
	t.Helper()
	sizes := map[string]string{
		"free-reward": "n=12", "decoy-reward": "n=10", "split-ladder": "n=4 pieces=2 piece=0.2", "gamble-ladder": "n=2 pieces=1 piece=0.2 gambles=2",
		"held-gamble": "n=2 pieces=1 piece=0.2",
	}
	var all []lp.Game
	for _, target := range lp.Targets() {
		size, known := sizes[target.Family.Name]
		if !known {
			size = "n=10"
		}
		if g := testkit.Game(target.Family.Name + " " + size); !g.Direct() {
			all = append(all, g)
		}
	}
	awkward := testkit.Must(instances.AllOrders(
		instances.Sure(`50% <= x: \ * End`, big.NewRat(3e9, 2)), instances.Sure(strings.Repeat("é", 100), big.NewRat(1e9, 1)),
		instances.Free("Subject To ENDATA VER 1.0", big.NewRat(1e9, 1))))
	return append(all, lp.Game{Label: "a\nEnd\nENDATA", Instance: awkward}, testkit.Game("ladder n=3 delta=1/10 class=sta"),
		lp.Game{Label: "one order", Instance: testkit.Must(instances.Merges(awkward.Lanes()[0]))})
}

// peerValue runs a peer on a model, and returns the number after a pattern in what it prints.
func peerValue(t *testing.T, m *lp.Model, write func(io.Writer, *lp.Model) error, name, pattern string, command ...string) *big.Rat {
	t.Helper()
	dir := t.TempDir()
	var file bytes.Buffer
	testkit.Must(0, write(&file, m))
	testkit.Must(0, os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o600))
	peer := exec.CommandContext(t.Context(), command[0], command[1:]...)
	peer.Dir = dir
	out, err := peer.CombinedOutput()
	solution, _ := os.ReadFile(filepath.Join(dir, "out"))
	found := regexp.MustCompile(pattern + `([-+.e/0-9]+)`).FindSubmatch(append(out, solution...))
	if err != nil || found == nil {
		t.Fatalf("%s on %s: %v\n%s", command, m.Name, err, out)
	}
	return number.Must(string(found[1]))
}

// wantValue holds Clp, GLPK and QSopt_ex to the value of a model, in each format that they read.
func wantValue(t *testing.T, m *lp.Model, want *big.Rat) {
	t.Helper()
	for _, tool := range []string{"clp", "glpsol", "esolver"} {
		testkit.NeedTool(t, tool)
	}
	const clp, glpk = `Optimal objective `, `OPTIMAL\s+Objective: +obj = `
	sign := map[bool]*big.Rat{true: big.NewRat(-1, 1), false: big.NewRat(1, 1)}[m.Maximize]
	for name, got := range map[string]*big.Rat{
		"clp on LP":     peerValue(t, m, export.LP, "m.lp", clp, "clp", "m.lp", "-dualT", "1e-10", "-primalT", "1e-10", "-dualsimplex"),
		"glpsol on LP":  peerValue(t, m, export.LP, "m.lp", glpk, "glpsol", "--lp", "m.lp", "-o", "out"),
		"clp on MPS":    new(big.Rat).Mul(sign, peerValue(t, m, export.MPS, "m.mps", clp, "clp", "m.mps", "-dualsimplex")),
		"glpsol on MPS": new(big.Rat).Mul(sign, peerValue(t, m, export.MPS, "m.mps", glpk, "glpsol", "--freemps", "m.mps", "-o", "out")),
	} {
		if !testkit.Near(got, want, "1e-7") {
			t.Errorf("%s, %s: got %s, want %s", m.Name, name, got.FloatString(10), want.FloatString(10))
		}
	}
	if got := peerValue(t, m, export.ExactLP, "m.lp", `status OPTIMAL\s+Value = `, "esolver", "-L", "-O", "out", "m.lp"); got.Cmp(want) != 0 {
		t.Errorf("%s, esolver: got %v, want %v", m.Name, got, want)
	}
}

func TestPeersReachOurValue(t *testing.T) {
	for _, g := range games(t) {
		want := testkit.Must(prove.Game(t.Context(), g, solver.Embedded{Exact: true})).Bounds.Value()
		primal := testkit.Must(lp.Formulate(t.Context(), g)).Model
		wantValue(t, primal, want)
		wantValue(t, primal.Dual(), want)
	}
}

// unsafeNames returns a model of 16 columns, where column j is at most j.
func unsafeNames() *lp.Model {
	m := &lp.Model{Name: "def build(): *SENSE:Maximize", Maximize: true}
	for j, name := range []string{"a b", "e1", "free", "x", "x", "", "3", "é<=", "column_0", "obj", "p[1]", "p_1", "row[1]", "b]in", "pwl", "\nEnd"} {
		m.Columns = append(m.Columns, lp.Column{Name: name, Cost: big.NewRat(1, 1)})
		m.Rows = append(m.Rows, lp.Row{Name: name, Terms: []lp.Term{{Column: j, Coef: big.NewRat(1, 1)}}, Sense: lp.AtMost, Bound: big.NewRat(int64(j), 1)})
	}
	return m
}

func TestUnsafeNamesAreReplaced(t *testing.T) { wantValue(t, unsafeNames(), big.NewRat(120, 1)) }

func Example() {
	one := big.NewRat(1, 1)
	m := &lp.Model{
		Name: "tiny", Maximize: true,
		Columns: []lp.Column{{Name: "x", Cost: one}},
		Rows:    []lp.Row{{Name: "cap", Terms: []lp.Term{{Column: 0, Coef: one}}, Sense: lp.AtMost, Bound: big.NewRat(1, 2)}},
	}
	if err := export.LP(os.Stdout, m); err != nil {
		panic(err)
	}
	// Output:
	// \ tiny
	// Maximize
	//  obj: + 1 x
	// Subject To
	//  cap: + 1 x <= 0.5
	// End
}
