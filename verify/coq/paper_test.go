package coq

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/testdata/testkit"
)

func onlyInCI(t *testing.T) {
	t.Helper()
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI=true")
	}
}

// TestPaper compiles the paper once, and questions it from other files.
func TestPaper(t *testing.T) {
	var paper strings.Builder
	testkit.Must(0, WritePaper(t.Context(), &paper))
	dir := t.TempDir()
	if out, err := coqc(t, dir, "Paper", paper.String()); err != nil || out != "" {
		t.Fatalf("coqc failed, or had something to say: %v\n%s", err, out)
	}
	const preamble = "From Coq Require Import QArith Qminmax List. Require Import Paper.\n"
	manual := regexp.MustCompile("(?s)```coq\n(.*?)```").FindAllStringSubmatch(
		string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "coq-paper.md")))), -1)
	block := func(part string) string {
		return manual[slices.IndexFunc(manual, func(b []string) bool { return strings.Contains(b[1], part) })][1]
	}

	t.Run("the referee's file", func(t *testing.T) {
		out, err := coqc(t, dir, "Referee", block("Print Assumptions Paper.achievable")+preamble+`
Definition stated : forall boxes, (forall b, In b boxes -> Spec.is_distribution b) ->
  exists stop, Spec.is_algorithm stop /\
    forall order opt, Spec.is_order boxes order -> Spec.is_OPT boxes order opt ->
      (732 # 1000) * opt <= Spec.ALG boxes stop order := achievable.
Print Assumptions lemma_2_1. Print Assumptions theorem_3_1. Print Assumptions theorem_3_2. Print Assumptions golden_is_tight.`)
		if err != nil || strings.Count(out, closed) != 5 {
			t.Errorf("want five theorems with no assumptions, got %v\n%s", err, out)
		}
	})

	statements := string(testkit.Must(paperFiles.ReadFile(paperTheorems)))
	for _, c := range []struct{ theorem, old, claim string }{
		{"theorem_4_1", "732 # 1000", "733 # 1000"},
		{"theorem_3_2", "656 # 1000", "657 # 1000"},
		// Twice the mass would earn the ratio with ease, but is no distribution.
		{"theorem_3_2", "Shares.tva", "(Shares.tva ++ Shares.tva)"},
	} {
		t.Run("refuses "+c.claim, func(t *testing.T) {
			onlyInCI(t)
			theorem := regexp.MustCompile(`(?s)Theorem ` + c.theorem + ` .*?Qed\.`).FindString(statements)
			_, err := coqc(t, dir, "Greedy", preamble+"Import Spec Rules.\n"+strings.Replace(theorem, c.old, c.claim, 1))
			testkit.WantError(t, err, "expected to have type", "Cells.check")
		})
	}

	// The manual joins the paper with the lowest bound. Here a small export stands in for that.
	t.Run("both sides", func(t *testing.T) {
		onlyInCI(t)
		upper, _ := export(t, solved(t, testkit.Game("ladder n=20")))
		testkit.Must(coqc(t, dir, "Upper", upper))
		both := block("Theorem between")
		out, err := coqc(t, dir, "Between", strings.ReplaceAll(both, "819 # 1000", "84 # 100"))
		if err != nil || !slices.Equal(axioms(out), documented()) {
			t.Errorf("want only the assumptions of an upper bound, got %v\n%s", err, out)
		}
		if _, err := coqc(t, dir, "Between", both); err == nil {
			t.Error("a ladder of 20 rungs has proved 0.819")
		}
	})
}

func TestCheckPaper(t *testing.T) {
	onlyInCI(t)
	proved, err := CheckPaper(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range strings.Fields("lemma_2_1 lemma_3_1 lemma_4_1 theorem_3_1 theorem_3_2 theorem_4_1 golden_is_tight achievable") {
		if !slices.Contains(proved, name) {
			t.Errorf("%s is not among %v", name, proved)
		}
	}
}

func TestOnlyProofsCount(t *testing.T) {
	testkit.NeedTool(t, "coqc")
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	const first = "Theorem one : True. Proof. exact I. Qed.\n"
	for second, want := range map[string]string{
		"Theorem two : True. Proof. exact I. Qed.":                       "",
		"Theorem two : False. Proof. exact I. Qed.":                      "coqc failed on Paper.v",
		"Theorem three : True. Proof. exact I. Qed.":                     "Paper.two",
		"Theorem two : False. Proof. Admitted.":                          "Axioms:",
		"Axiom lie : False. Theorem two : False. Proof. exact lie. Qed.": "Paper.lie",
	} {
		if err := proves(t.Context(), []byte(first+second), []string{"one", "two"}); want != "" {
			testkit.WantError(t, err, want)
		} else if err != nil {
			t.Error(err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := proves(ctx, []byte(first), []string{"one"}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation got %v", err)
	}
	if err := WritePaper(ctx, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation WritePaper gave %v", err)
	}
	if left := testkit.Must(os.ReadDir(temporary)); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestCheckPaperWithoutCoq(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	proved, err := CheckPaper(t.Context())
	testkit.WantError(t, err, "apt-get install coq")
	if !fault.IsInput(err) || proved != nil {
		t.Errorf("want an input error and no theorems, got %v and %v", err, proved)
	}
}
