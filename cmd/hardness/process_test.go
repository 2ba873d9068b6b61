//go:build linux

package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
)

// hang is long enough that only a run which never ends reaches it.
const hang = time.Minute

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	return 0
}

// interrupt runs hardness in dir, and sends Ctrl-C once it has printed some lines and worked a little more.
func interrupt(t *testing.T, dir string, lines int, args string) (stdout, stderr string, code int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	cmd := exec.CommandContext(ctx, "hardness", strings.Fields(args)...)
	var out, complaints strings.Builder
	cmd.Dir, cmd.Stderr = dir, &complaints
	scanner := bufio.NewScanner(testkit.Must(cmd.StdoutPipe()))
	testkit.Must(0, cmd.Start())
	for range lines {
		scanner.Scan()
		out.WriteString(scanner.Text() + "\n")
	}
	time.Sleep(1500 * time.Millisecond)
	testkit.Must(0, cmd.Process.Signal(os.Interrupt))
	for scanner.Scan() {
		out.WriteString(scanner.Text() + "\n")
	}
	code = exitCode(cmd.Wait())
	return out.String(), complaints.String(), code
}

func TestCtrlCStopsASolveAndLosesNothing(t *testing.T) {
	testkit.Need(t, solver.Clp{}.Err())
	for _, args := range []string{"ladder-lp -n 5e4 --solver clp", "ladder-lp -n 420 --solver gonum", "decoy-reward -n 400", "ladder-lp -n 3000 --exact"} {
		dir := t.TempDir()
		kept := filepath.Join(dir, "kept.json")
		testkit.Must(0, os.WriteFile(kept, []byte("old"), 0o600))
		stdout, stderr, code := interrupt(t, dir, 0, "solve --cert kept.json "+args)
		if code != report.NotReached || stdout != "" || stderr != "hardness: interrupted; "+nothing+"\n" {
			t.Errorf("%s: exit code %d, %q, %q", args, code, stdout, stderr)
		}
		if string(testkit.Must(os.ReadFile(kept))) != "old" || len(testkit.Must(os.ReadDir(dir))) != 1 {
			t.Errorf("%s: the folder changed", args)
		}
	}
}

func TestCtrlCKeepsRowsAndTheBestPoint(t *testing.T) {
	dir := t.TempDir()
	stdout, _, code := interrupt(t, dir, 2, "sweep decoy-reward -n 10,20,400 --format json")
	if code != report.NotReached || strings.Count(stdout, `"value"`) != 2 || !strings.HasSuffix(stdout, "]}\n") {
		t.Errorf("sweep: exit code %d\n%s", code, stdout)
	}
	stdout, _, code = interrupt(t, dir, 0, "tune split-ladder -n 30 --vary top=1.3:1.7 --vary piece=0.01:0.1 --budget 1e9 --cert best.json")
	if code != report.Established || !strings.Contains(stdout, "top=") || run([]string{"check", filepath.Join(dir, "best.json"), "--at-most", "0.84"}, nil, &bytes.Buffer{}, os.Stderr, nil) != 0 {
		t.Errorf("tune: exit code %d\n%s", code, stdout)
	}
}

func TestCtrlCKeepsTheBestBoundOfASearch(t *testing.T) {
	dir := t.TempDir()
	stdout, stderr, code := interrupt(t, dir, 0, "solve held-gamble -n 30 --solver search --time 1h --cert best.json.gz")
	if code != report.Established || !strings.Contains(stdout, "\nProved: ") || run([]string{"check", filepath.Join(dir, "best.json.gz"), "--at-most", "0.83"}, nil, &bytes.Buffer{}, os.Stderr, nil) != 0 {
		t.Errorf("exit code %d, %q\n%s", code, stderr, stdout)
	}
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	for _, args := range []string{
		"solve ladder --cert out.svg", "solve ladder --json --plot out.svg",
		"sweep ladder -n 1,2,3 --plot out.svg", "tune ladder -n 2 --vary top=1.2:2 --budget 5 --cert out.svg",
	} {
		r, w, err := os.Pipe()
		testkit.Must(0, errors.Join(err, r.Close()))
		var complaints strings.Builder
		cmd := exec.CommandContext(t.Context(), "hardness", strings.Fields(args)...)
		cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), w, &complaints
		code := exitCode(cmd.Run())
		testkit.Must(0, w.Close())
		if _, err := os.Stat(filepath.Join(cmd.Dir, "out.svg")); err != nil || code != report.NotReached || complaints.Len() > 0 {
			t.Errorf("%s: exit code %d, %q, %v", args, code, &complaints, err)
		}
	}
}

func TestLimitsRefuseUnderACapOnMemory(t *testing.T) {
	var member bytes.Buffer
	packed := gzip.NewWriter(&member)
	testkit.Must(packed.Write(bytes.Repeat([]byte(" "), 1<<20)))
	testkit.Must(0, packed.Close())
	script := func(body string) string { return "def build():\n  " + body }
	for name, c := range map[string]struct {
		command, content string
		code             int
	}{
		"bomb.json.gz": {"check", strings.Repeat(member.String(), 4000), report.NotReached},
		"deep.json":    {"check", strings.Repeat("[", 1e7), report.NotReached},
		"many.json":    {"check", `{"instance": {"lanes": [[` + strings.Repeat("{},", 17e6), report.NotReached},
		"digits.json":  {"check", `{"format": "hardness-certificate", "version": 1, "arithmetic": "exact", "upper": "` + strings.Repeat("7", 1e7) + `"}`, report.NotReached},
		"big.yaml":     {"solve", strings.Repeat("#", 1e7), report.BadInput},
		"count.yaml":   {"solve", "boxes: [{value: 1, count: 1e15}]", report.BadInput},
		"power.yaml":   {"solve", "boxes: [{value: 1e999999999}]", report.BadInput},
		"states.yaml":  {"solve", "boxes: [{value: 1, count: 1e4}, {value: 2, count: 1e4}, {value: 3, count: 1e4}]", report.BadInput},
		"lanes.yaml":   {"solve", "boxes: [" + strings.Repeat("{value: 1}, ", 5000) + "]", report.BadInput},
		"list.star":    {"solve", script("return [0] * 1000000000"), report.BadInput},
		"double.star":  {"solve", script("x = [0]\n  while True: x.extend(x[:])"), report.BadInput},
		"loop.star":    {"solve", script("while True: pass"), report.BadInput},
	} {
		path := filepath.Join(t.TempDir(), name)
		testkit.Must(0, os.WriteFile(path, []byte(c.content), 0o600))
		ctx, cancel := context.WithTimeout(t.Context(), hang)
		out, err := exec.CommandContext(ctx, "sh", "-c", `ulimit -d 1000000 && exec hardness "$0" "$1"`, c.command, path).CombinedOutput()
		if cancel(); exitCode(err) != c.code || !bytes.Contains(out, []byte("limit")) || bytes.Count(out, []byte("\n")) != 1 {
			t.Errorf("%s: %v: %.300s", name, err, out)
		}
	}
}
