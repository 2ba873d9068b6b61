//go:build linux || darwin

// Command hardness-bench times whole runs of hardness beside clp and esolver, and prints
// the table of docs/performance.md. Run it from the top of the module.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// repeats is the runs of each job of ours, of which the median in time counts.
const repeats = 3

type measure struct {
	seconds, megabytes float64
	gap                string
	upper              float64
}

func main() {
	aims := flag.Bool("aims", false, "add a column that says whether each job keeps to its aim")
	flag.Parse()
	if err := bench(*aims); err != nil {
		log.Fatal(err)
	}
}

func bench(aims bool) error {
	dir, err := os.MkdirTemp("", "hardness-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover in the temporary folder does no harm
	if err := prepare(dir); err != nil {
		return err
	}
	line := func(cells, last string) {
		if aims {
			cells += " " + last + " |"
		}
		fmt.Println(cells)
	}
	line("| Job | Time | Clp's time / time | Peak memory | upper - lower |", "Aim")
	line("|---|---|---|---|---|", "---")
	seconds := map[string]float64{}
	row := func(name string, m measure, verdict string) {
		line(fmt.Sprintf("| %s | %.3g s | %.1f | %.0f MB | %s |", name, m.seconds, seconds[clp]/m.seconds, m.megabytes, m.gap), verdict)
	}
	for _, p := range peers() {
		if _, err := run(dir, "./hardness export "+p.export, 0); err != nil {
			return err
		}
		m, err := run(dir, p.command, 0)
		if err != nil {
			return err
		}
		seconds[p.command] = m.seconds
		row(p.name, m, "")
	}
	for _, j := range jobs() {
		m, err := j.median(dir)
		if err != nil {
			return err
		}
		seconds[j.commands[0]] = m.seconds
		name := cmp.Or(j.name, "`"+strings.Join(j.commands, "`, then `")+"`")
		if j.exit != 0 {
			name += ", which is refused"
		}
		row(name, m, j.aim.verdict(m, seconds[cmp.Or(j.aim.of, clp)]))
	}
	return nil
}

// prepare puts the command and all inputs in the folder.
func prepare(dir string) error {
	if out, err := exec.Command("go", "build", "-o", filepath.Join(dir, "hardness"), "./cmd/hardness").CombinedOutput(); err != nil {
		return fmt.Errorf("building: %w\n%s", err, out)
	}
	for _, inputs := range []string{"cmd/hardness-bench/testdata", "docs/examples/games", "docs/examples/prophet", "docs/examples/programs", "docs/examples/algorithms", "testdata/records"} {
		if err := os.CopyFS(dir, os.DirFS(inputs)); err != nil {
			return err
		}
	}
	// Ski rental, with the algorithm's density stated in the most parts that a file may have.
	const parts = 1000
	game := []byte("range: [0, 1]\ncost: x + 1 if x <= y else y\nopt: y\nalgorithm:\n")
	for i := range parts {
		game = fmt.Appendf(game, "  - {from: %d/%d, to: %d/%[2]d, density: exp(x)}\n", i, parts, i+1)
	}
	return os.WriteFile(filepath.Join(dir, "parts.yaml"), game, 0o600)
}

func (j job) median(dir string) (measure, error) {
	totals := make([]measure, repeats)
	for i := range totals {
		for _, command := range j.commands {
			m, err := run(dir, "./hardness "+command, j.exit)
			if err != nil {
				return m, err
			}
			totals[i] = measure{totals[i].seconds + m.seconds, max(totals[i].megabytes, m.megabytes), m.gap, max(totals[i].upper, m.upper)}
		}
	}
	slices.SortFunc(totals, func(a, b measure) int { return cmp.Compare(a.seconds, b.seconds) })
	return totals[repeats/2], nil
}

func (a aim) verdict(m measure, reference float64) string {
	if a == (aim{}) {
		return ""
	}
	text := fmt.Sprintf("%.3g s", a.times*reference)
	if a.megabytes > 0 {
		text += fmt.Sprintf(", %g MB", a.megabytes)
	}
	if m.seconds > a.times*reference || a.megabytes > 0 && m.megabytes > a.megabytes || a.upper > 0 && (m.upper == 0 || m.upper > a.upper) {
		return text + ": missed"
	}
	return text + ": met"
}

var gapLine, upperLine = regexp.MustCompile(`(?m)^gap +(\S+)`), regexp.MustCompile(`(?m)^upper +([\d.]+)`)

// run reads a command's text and not its JSON, which can be huge: a child's peak memory starts from this process's own.
func run(dir, command string, exit int) (measure, error) {
	words := strings.Fields(command)
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir = dir
	start := time.Now()
	out, err := cmd.Output()
	if cmd.ProcessState == nil {
		return measure{}, fmt.Errorf("%s: %w", command, err)
	}
	if got := cmd.ProcessState.ExitCode(); got != exit {
		return measure{}, fmt.Errorf("%s exited with %d, not %d", command, got, exit)
	}
	m := measure{seconds: time.Since(start).Seconds(), megabytes: float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6}
	if runtime.GOOS == "linux" { // which counts in KiB, and macOS in bytes
		m.megabytes *= 1024
	}
	if line := gapLine.FindSubmatch(out); line != nil {
		m.gap = string(line[1])
	}
	if line := upperLine.FindSubmatch(out); line != nil {
		m.upper, err = strconv.ParseFloat(string(line[1]), 64)
		return m, err
	}
	return m, nil
}
