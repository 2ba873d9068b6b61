package coq

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

var boundLine = regexp.MustCompile(`(?m)^Definition bound : Q := (\d+) # (\d+)\.$`)

func solved(t *testing.T, g lp.Game) *verify.Certificate {
	return testkit.Must(prove.Game(t.Context(), g, nil)).Certificate
}

func record(name string) *verify.Certificate {
	f := testkit.Must(os.Open(filepath.Join(testkit.Root(), "testdata", "records", name+".json.gz")))
	defer f.Close()
	return testkit.Must(verify.Read(f))
}

// export returns the file for a certificate, and its bound.
func export(t *testing.T, c *verify.Certificate) (string, *big.Rat) {
	t.Helper()
	var file strings.Builder
	if err := Write(t.Context(), &file, c); err != nil {
		t.Fatal(err)
	}
	lines := boundLine.FindAllStringSubmatch(file.String(), -1)
	if len(lines) != 1 {
		t.Fatalf("%d lines define the bound", len(lines))
	}
	return file.String(), number.Must(lines[0][1] + "/" + lines[0][2])
}

// coqc saves a file in a folder, and compiles it.
func coqc(t *testing.T, dir, name, text string) (string, error) {
	t.Helper()
	testkit.NeedTool(t, "coqc")
	testkit.Must(0, os.WriteFile(filepath.Join(dir, name+".v"), []byte(text), 0o600))
	command := exec.CommandContext(t.Context(), "coqc", name+".v")
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, out)
	}
	return string(out), err
}

// referee compiles an export, and then asks Coq from another file what it has proved.
func referee(t *testing.T, c *verify.Certificate, below string) {
	t.Helper()
	testkit.NeedTool(t, "coqc")
	dir := t.TempDir()
	file, _ := export(t, c)
	if out, err := coqc(t, dir, "Exported", file); err != nil || out != "" {
		t.Fatalf("coqc failed, or had something to say: %v\n%s", err, out)
	}
	out, err := coqc(t, dir, "Referee", fmt.Sprintf(`From Coq Require Import QArith. Require Exported.
Definition proved : Exported.Spec.ratio_at_most Exported.Instance.boxes Exported.bound := Exported.hardness.
Goal Exported.bound < %s. reflexivity. Qed.
Goal N.of_nat (length Exported.Instance.boxes) = %d%%N. reflexivity. Qed.
Print Assumptions proved.`, below, c.Game.Instance.Size()))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := axioms(out), documented(); !slices.Equal(got, want) {
		t.Errorf("the theorem assumes\n%v\nbut the docs list\n%v", got, want)
	}
}

// axioms returns the names in the output of Print Assumptions, sorted. Any other remark counts as one.
func axioms(out string) []string {
	return slices.Sorted(slices.Values(regexp.MustCompile(`(?m)^\S+`).FindAllString(strings.TrimPrefix(out, "Axioms:\n"), -1)))
}

// documented returns the assumptions in the manual's table, sorted.
func documented() (names []string) {
	page := string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "coq.md"))))
	for _, row := range regexp.MustCompile("(?m)^\\| `(PrimInt63|Uint63|PArray)` \\|(.*)").FindAllStringSubmatch(page, -1) {
		for _, name := range regexp.MustCompile("`(\\w+)`").FindAllStringSubmatch(row[2], -1) {
			names = append(names, row[1]+"."+name[1])
		}
	}
	slices.Sort(names)
	return names
}

func TestTheorem51(t *testing.T) {
	referee(t, solved(t, testkit.Game("ladder n=1000 delta=1e-9")), "0.8293")
}

func TestBetterBounds(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI=true")
	}
	referee(t, solved(t, testkit.Game("gamble-ladder delta=1e-9")), "0.8216")
	referee(t, record("gamble-ladder"), "0.8208")
	referee(t, record("held-gamble"), "0.8190")
}

// TestCoins checks that the specification loses nothing by its rational chances.
func TestCoins(t *testing.T) {
	text := ""
	for _, name := range []string{"Spec.v", "Optimum.v", "Coins.v"} {
		text += string(testkit.Must(files.ReadFile(name)))
	}
	out, err := coqc(t, t.TempDir(), "coins", text+"Print Assumptions Coins.no_better.")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"ClassicalDedekindReals.sig_forall_dec", "FunctionalExtensionality.functional_extensionality_dep"}
	if got := axioms(out); !slices.Equal(got, want) {
		t.Errorf("the theorem assumes %v, want %v", got, want)
	}
}

// TestBoxesAreTheCertificates covers what Coq cannot: a file with other boxes may hold a true theorem too.
func TestBoxesAreTheCertificates(t *testing.T) {
	games := []lp.Game{testkit.Game(fmt.Sprintf("ladder n=%d delta=1e-9", boxesPerList)), hostile()}
	for seed := range 20 {
		games = append(games, lp.Game{Instance: testkit.Instance(testkit.Random(seed), 5)})
	}
	boxLine := regexp.MustCompile(`(?m)^  \(\* \d+: [^*]* \*\) \[(.*?)\]`)
	plain := strings.NewReplacer(" # ", "/", "(", "", ")", "", ",", "", ";", "")
	for _, g := range games {
		file, _ := export(t, solved(t, g))
		var got, want []string
		for _, line := range boxLine.FindAllStringSubmatch(file, -1) {
			got = append(got, plain.Replace(line[1]))
		}
		for _, b := range slices.Concat(g.Instance.Lanes()...) {
			var numbers []string
			for _, o := range b.Outcomes() {
				numbers = append(numbers, o.Value.RatString(), o.Prob.RatString())
			}
			want = append(want, strings.Join(numbers, " "))
		}
		if !slices.Equal(got, want) {
			t.Errorf("the file has the boxes %q, want %q", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	posed := func(spec string, benchmark instances.Benchmark, arrival instances.Arrival) lp.Game {
		g := testkit.Game(spec)
		g.Benchmark, g.Arrival = benchmark, arrival
		return g
	}
	const secretary = "prophet-secretary n=4 values=2"
	for _, test := range []struct {
		game        lp.Game
		reason, way string
	}{
		{testkit.Game("ladder n=4"), "free box", "with --set delta=1e-9,"},
		{testkit.Game("ladder-lp n=4"), "a game in formulas", "solve an instance"},
		{testkit.Game("ladder n=4 delta=1e-6 class=tvd"), "class tvd", "with --class any,"},
		{posed("ladder n=4 delta=1e-6", instances.Prophet, ""), "not the prophet", "with --benchmark online,"},
		{posed(secretary+" delta=1e-6", instances.Online, instances.Random), "not a random one", "with --arrival adversary,"},
		{posed(secretary, instances.Prophet, instances.Chosen), "not a chosen one", "with --benchmark online --arrival adversary --set delta=1e-9,"},
	} {
		var file strings.Builder
		err := Write(t.Context(), &file, solved(t, test.game))
		testkit.WantError(t, err, test.reason, test.way)
		if !fault.IsInput(err) || file.Len() > 0 {
			t.Errorf("%s: want an input error and no output, got %v and %d bytes", test.reason, err, file.Len())
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestFailures(t *testing.T) {
	c := solved(t, testkit.Game("ladder n=4 delta=1e-6"))
	if err := Write(t.Context(), fullDisk{}, c); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a failed write gave %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := Write(stopped, io.Discard, c); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gave %v", err)
	}
	c.Claimed = verify.Bounds{Upper: big.NewRat(1, 2)}
	testkit.WantError(t, Write(t.Context(), io.Discard, c), "the adversary proves only")
}

// hostile is a game whose names would each break out of a comment.
func hostile() lp.Game {
	var boxes []instances.Box
	for i, name := range []string{`*) Axiom lie : False. (*`, `(*`, `*)`, `say "`, `'"'`, `(`, `*`, "é 箱 \u202e {| \\"} {
		boxes = append(boxes, instances.Sure(name, big.NewRat(int64(20-i), 12)))
	}
	prize := instances.Finite("Definition bound : Q := 1 # 2.", testkit.Rats("0 100"), testkit.Rats("0.99 0.01"))
	return lp.Game{
		Label:    "*)\nDefinition bound : Q := 0 # 1.\nAxiom lie : False. (* \"\xff",
		Instance: testkit.Must(instances.Merges(boxes, []instances.Box{prize})),
	}
}

func TestNamesStayText(t *testing.T) {
	c := solved(t, hostile())
	file, _ := export(t, c)
	if !strings.Contains(file, "(* 3: say <U+0022> *)") || !strings.Contains(file, "é 箱 <U+202E>") {
		t.Error("the names cannot be read in the file")
	}
	if _, err := coqc(t, t.TempDir(), "Names", file+"Fail Check lie. Fail Check Instance.lie."); err != nil {
		t.Error(err)
	}
}
