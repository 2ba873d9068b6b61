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

func runIn(t *testing.T, dir string, env []string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", args, err, out)
	}
	return string(out)
}

// slow skips a test that takes minutes, except in CI.
func slow(t *testing.T) {
	t.Helper()
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI=true to run it")
	}
}

func TestInstalledBinaryWorksAlone(t *testing.T) {
	slow(t)
	dir := t.TempDir()
	runIn(t, ".", []string{"CGO_ENABLED=0", "GOBIN=" + dir}, "go", "install", ".")
	if out := runIn(t, dir, nil, filepath.Join(dir, "hardness"), "verify", "general-bound", "ladder-lp"); !strings.Contains(out, "Clp solves the dual") {
		t.Errorf("without cgo, Clp did not run:\n%s", out)
	}
}

// The Go program in the docs must work from another module, and its file with the command.
// TVD takes 3/2 at once, where OPT may earn 1 + 99/100.
func TestAnotherModuleUsesThePackages(t *testing.T) {
	read := func(path string) string {
		return string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), path))))
	}
	const module = "github.com/hardness/hardness"
	dir := t.TempDir()
	for name, content := range map[string]string{
		"main.go": regexp.MustCompile("(?s)```go\n(.*?)```").FindStringSubmatch(read("docs/instances.md"))[1],
		"go.sum":  read("go.sum"),
		"go.mod": strings.Replace(read("go.mod"), module, "example.com/user", 1) +
			"\nrequire " + module + " v0.0.0\nreplace " + module + " => \"" + filepath.ToSlash(testkit.Root()) + "\"\n",
	} {
		testkit.Must(0, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	if out := runIn(t, dir, nil, "go", "run", "."); out != "6/7\n150/199\n" {
		t.Errorf("the program printed %q", out)
	}
	if picture := testkit.Must(os.ReadFile(filepath.Join(dir, "mine.svg"))); !strings.Contains(string(picture), "0.857143") {
		t.Error("its picture does not show the bound")
	}
	if out := runIn(t, dir, nil, "hardness", "solve", "mine.json", "--exact"); !strings.Contains(out, "6/7") {
		t.Errorf("its file gave:\n%s", out)
	}
}
