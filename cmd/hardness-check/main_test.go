package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
)

// stillAtWork matches the line that only a slow run prints.
var stillAtWork = regexp.MustCompile(`hardness: still at work .*\n`)

// outcome runs a program, and returns its exit code and all that it printed.
func outcome(t *testing.T, stdin string, args ...string) (int, string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Stdin = strings.NewReader(stdin)
	out, _ := cmd.CombinedOutput()
	return cmd.ProcessState.ExitCode(), stillAtWork.ReplaceAllString(string(out), "")
}

func TestItAgreesWithHardnessCheck(t *testing.T) {
	dir := t.TempDir()
	if code, out := outcome(t, "", "go", "build", "-o", dir, ".", "../hardness"); code != 0 {
		t.Fatal(out)
	}
	small, whole := filepath.Join(dir, "hardness-check"), filepath.Join(dir, "hardness")
	agree := func(want int, stdin string, args ...string) {
		t.Helper()
		code, out := outcome(t, stdin, append([]string{small}, args...)...)
		wholeCode, wholeOut := outcome(t, stdin, append([]string{whole, "check"}, args...)...)
		if code != want || wholeCode != want || want != 2 && out != wholeOut {
			t.Errorf("%v: exit %d and\n%s\nbut hardness check: exit %d and\n%s", args, code, out, wholeCode, wholeOut)
		}
	}
	paths := testkit.Must(filepath.Glob("../../testdata/certificates/*"))
	if os.Getenv("CI") != "" {
		paths = append(paths, testkit.Must(filepath.Glob("../../testdata/records/*"))...)
	}
	for _, path := range paths {
		agree(0, "", path)
	}
	const tiny = "../../testdata/certificates/v1-any-exact.json"
	text := string(testkit.Must(os.ReadFile(tiny)))
	agree(0, "", tiny, "--at-most", "16/19", "--json")
	agree(1, "", "--at-most=0.842105263157894736842", tiny)
	agree(0, text, "-")
	agree(1, strings.Replace(text, `"upper": "16/19"`, `"upper": "0.84"`, 1), "-")
	agree(1, text[:100], "-")
	for _, args := range [][]string{{}, {tiny, tiny}, {"missing.json"}, {dir}, {tiny, "--at-most", "x"}, {tiny, "--most"}} {
		agree(2, "", args...)
	}

	// These few bytes ask for a gigabyte of long fractions.
	const copies = `{"format": "hardness-certificate", "version": 2, "arithmetic": "exact", "upper": "1", "class": "any",
		"instance": {"lanes": [[{"name": "a", "values": ["0", "1"], "probs": ["1/2", "1/2"], "count": 65000}]]}}`
	t.Setenv("GOMEMLIMIT", "32MiB")
	agree(1, copies, "-")
	if _, out := outcome(t, copies, small, "-"); !strings.Contains(out, "limit of 32 MiB") {
		t.Errorf("got %s", out)
	}
}
