//go:build linux || darwin

// Command bench times whole runs of hardness beside clp and esolver, and prints
// the table of docs/performance.md. Run it from the top of the module.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// repeats is the runs of each job of ours, of which the median in time counts.
const repeats = 3

type measure struct {
	seconds, megabytes float64
	gap                string
}

type job struct {
	commands  []string
	share     float64 // the aim for the time is T over this; 0 sets none
	megabytes float64 // the aim for the memory
}

var jobs = []job{
	{[]string{"solve ladder-lp -n 1e4"}, 500, 0},
	{[]string{"solve ladder-lp -n 1e6"}, 0, 0},
	{[]string{"solve ladder-lp -n 1e7"}, 4, 1500},
	{[]string{"solve free-reward-lp -n 1e7"}, 4, 1500},
	{[]string{"solve ladder -n 1e5"}, 0, 0},
	{[]string{"solve ladder -n 1e6"}, 2, 2000},
	{[]string{"verify"}, 4, 500},
	{[]string{"solve split-ladder -n 430 --set pieces=25 --set piece=1/50 --cert c.json", "check c.json --at-most 0.8240"}, 1, 4000},
	{[]string{"solve free-reward -n 120"}, 0, 0},
	{[]string{"solve ladder-lp -n 1000 --exact"}, 0, 0},
}

func main() {
	if err := bench(); err != nil {
		log.Fatal(err)
	}
}

func bench() error {
	dir, err := os.MkdirTemp("", "hardness-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover in the temporary folder does no harm
	hardness := filepath.Join(dir, "hardness")
	if out, err := exec.Command("go", "build", "-o", hardness, "./cmd/hardness").CombinedOutput(); err != nil {
		return fmt.Errorf("building: %w\n%s", err, out)
	}
	var peers [4]measure
	for i, step := range [][2]string{
		{hardness, "export ladder-lp -n 1e4 -o fine.mps"}, {hardness, "export ladder-lp -n 1000 --exact -o exact.lp"},
		{"clp", "fine.mps -dualsimplex"}, {"esolver", "-L exact.lp"},
	} {
		if peers[i], err = run(dir, step[0], step[1]); err != nil {
			return err
		}
	}
	t := peers[2].seconds
	fmt.Println("| Job | Time | T / time | Peak memory | upper - lower | Aim |\n|---|---|---|---|---|---|")
	row := func(name string, m measure, aim string) {
		fmt.Printf("| %s | %.3g s | %.1f | %.0f MB | %s | %s |\n", name, m.seconds, t/m.seconds, m.megabytes, m.gap, aim)
	}
	row("`clp -dualsimplex` on `ladder-lp`, n = 1e4: T", peers[2], "")
	row("`esolver` on `ladder-lp`, n = 1000", peers[3], "")
	for _, j := range jobs {
		m, err := j.median(dir, hardness)
		if err != nil {
			return err
		}
		row("`"+strings.Join(j.commands, "`, then `")+"`", m, j.verdict(m, t))
	}
	return nil
}

func (j job) median(dir, hardness string) (measure, error) {
	totals := make([]measure, repeats)
	for i := range totals {
		for _, command := range j.commands {
			m, err := run(dir, hardness, command+" --json")
			if err != nil {
				return m, err
			}
			totals[i] = measure{totals[i].seconds + m.seconds, max(totals[i].megabytes, m.megabytes), m.gap}
		}
	}
	slices.SortFunc(totals, func(a, b measure) int { return int(1e9 * (a.seconds - b.seconds)) })
	return totals[repeats/2], nil
}

func (j job) verdict(m measure, t float64) string {
	if j.share == 0 {
		return ""
	}
	aim := fmt.Sprintf("T/%g", j.share)
	if j.megabytes > 0 {
		aim += fmt.Sprintf(", %g MB", j.megabytes)
	}
	if m.seconds > t/j.share || j.megabytes > 0 && m.megabytes > j.megabytes {
		return aim + ": missed"
	}
	return aim + ": met"
}

func run(dir, program, args string) (measure, error) {
	cmd := exec.Command(program, strings.Fields(args)...)
	cmd.Dir = dir
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		return measure{}, fmt.Errorf("%s %s: %w", program, args, err)
	}
	m := measure{seconds: time.Since(start).Seconds(), megabytes: float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6}
	if runtime.GOOS == "linux" { // which counts in KiB, and macOS in bytes
		m.megabytes *= 1024
	}
	var report struct{ Gap string }
	if json.Unmarshal(out, &report) == nil {
		m.gap = report.Gap
	}
	return m, nil
}
