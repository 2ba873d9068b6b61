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
	axioms := regexp.MustCompile(`(?m)^\S+`).FindAllString(strings.TrimPrefix(out, "Axioms:\n"), -1)
	if !slices.Contains(axioms, "PrimInt63.mulc") {
		t.Errorf("this is no list of axioms:\n%s", out)
	}
	for _, axiom := range axioms {
		if module, _, _ := strings.Cut(axiom, "."); !slices.Contains([]string{"PrimInt63", "Uint63", "PArray"}, module) {
			t.Errorf("the theorem assumes %s", axiom)
		}
	}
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
	referee(t, record("held-gamble"), "0.8200")
}

func TestRefusals(t *testing.T) {
	for spec, words := range map[string][]string{
		"ladder n=4":                      {"free box", "--set delta="},
		"ladder-lp n=4":                   {"boxes", "solve an instance"},
		"ladder n=4 delta=1e-6 class=tvd": {"class tvd", "--class any"},
	} {
		var file strings.Builder
		err := Write(t.Context(), &file, solved(t, testkit.Game(spec)))
		testkit.WantError(t, err, words...)
		if !fault.IsInput(err) || file.Len() > 0 {
			t.Errorf("%s: want an input error and no output, got %v and %d bytes", spec, err, file.Len())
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
