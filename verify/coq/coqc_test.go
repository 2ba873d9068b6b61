package coq

import (
	"fmt"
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

// hostile is a game whose names would each break out of a comment.
func hostile() lp.Game {
	var boxes []instances.Box
	for i, name := range []string{`*) Axiom lie : False. (*`, `(*`, `*)`, `say "`, `'"'`, `(`, `*`, `)`, `p[0] >= (2)`, "é 箱 \u202e {| \\"} {
		boxes = append(boxes, instances.Sure(name, big.NewRat(int64(20-i), 12)))
	}
	prize := instances.Finite("Definition bound : Q := 1 # 2.", testkit.Rats("0 100"), testkit.Rats("0.99 0.01"))
	return lp.Game{
		Label:    "*)\nDefinition bound : Q := 0 # 1.\nAxiom lie : False. (* \"\xff",
		Instance: testkit.Must(instances.Merges(boxes, []instances.Box{prize})),
	}
}

// refused confirms that Write answers with an input error that holds each of the parts, and writes nothing.
func refused(t *testing.T, c *verify.Certificate, parts ...string) {
	t.Helper()
	var file strings.Builder
	err := Write(t.Context(), &file, c)
	testkit.WantError(t, err, parts...)
	if !fault.IsInput(err) || file.Len() > 0 {
		t.Errorf("want an input error and no output, got %v and %d bytes", err, file.Len())
	}
}

// question compiles some exports in one run of coqc, and returns what that prints.
type question func(t *testing.T, exports ...string) (string, error)

// asker compiles what exports like the sample have in common, which is all before the comment on the instance.
func asker(t *testing.T, sample string) question {
	t.Helper()
	dir := t.TempDir()
	head, _, _ := strings.Cut(sample, "(* The instance. ")
	if out, err := coqc(t, dir, "Sources", head); err != nil || out != "" {
		t.Fatalf("coqc failed, or had something to say: %v\n%s", err, out)
	}
	return func(t *testing.T, exports ...string) (string, error) {
		text := "From Coq Require Import QArith List. Require Import Sources.\n"
		for i, file := range exports {
			text += fmt.Sprintf("Module Case%d.\n%sEnd Case%[1]d.\n", i, strings.TrimPrefix(file, head))
		}
		return coqc(t, dir, "Cases", text)
	}
}

// checker is asker for those who want only the verdict.
func checker(t *testing.T, sample string) func(t *testing.T, exports ...string) error {
	t.Helper()
	ask := asker(t, sample)
	return func(t *testing.T, exports ...string) error {
		_, err := ask(t, exports...)
		return err
	}
}
