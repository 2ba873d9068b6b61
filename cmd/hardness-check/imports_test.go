package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
)

const module = "github.com/hardness/hardness/"

func list(t *testing.T, args ...string) []string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...)
	cmd.Dir = testkit.Root()
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(testkit.Must(cmd.Output())), module, "")), "\n")
}

func TestOnlyTheKernelIsTrusted(t *testing.T) {
	trusted := list(t, "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", "./cmd/hardness-check")
	kernel := append(list(t, "./internal/kernel/..."), "cmd/hardness-check")
	slices.Sort(trusted)
	if slices.Sort(kernel); !slices.Equal(trusted, kernel) {
		t.Errorf("hardness-check is made of %v, and the kernel of %v", trusted, kernel)
	}
	for _, line := range list(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./internal/kernel/...") {
		if words := strings.Fields(line); slices.Contains(words, "unsafe") || slices.Contains(words, "C") {
			t.Errorf("%s leaves the language's guarantees", words[0])
		}
	}
}

func TestTheCommandOnlyParsesAndPrints(t *testing.T) {
	allowed := []string{"kernel/report", "kernel/fault", "kernel/number", "kernel/progress", "notice", "spell"}
	for _, line := range list(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./cmd/hardness/...") {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if name, internal := strings.CutPrefix(imported, "internal/"); internal && !slices.Contains(allowed, name) {
				t.Errorf("%s imports %s, which no other program can", paths[0], imported)
			}
		}
	}
}

func TestImportsRunOneWay(t *testing.T) {
	floor := func(path string) int {
		top, _, _ := strings.Cut(path, "/")
		return slices.Index([]string{"internal", "instances", "lp", "verify", "cmd"}, top)
	}
	for _, line := range list(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		if floor(paths[0]) < 0 {
			t.Errorf("%s stands on no floor", paths[0])
		}
		for _, imported := range paths[1:] {
			if floor(imported) > floor(paths[0]) || strings.HasPrefix(imported, "testdata/") {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
}
