//go:build linux || darwin

package main

import "fmt"

// job is commands that are timed together.
type job struct {
	name     string // by default, the commands
	commands []string
	exit     int // of each command
	aim      aim
}

// aim is what a job should keep to. The zero aim asks nothing.
type aim struct {
	times     float64 // the time of the row "of", at most
	of        string  // the first command of an earlier row; "" means Clp's
	megabytes float64
	upper     float64 // the most that each command may print as its upper bound
}

// The peers' commands.
const (
	clp     = "clp fine.mps -dualsimplex"
	esolver = "esolver -L exact.lp"
)

// peer is another solver's command, on the export that is named last.
type peer struct{ command, name, export string }

// programs are the users' programs that are timed beside both peers.
var programs = []string{"facility-location.star -n 50", "facility-location.star -n 100", "secretary.star -n 2000"}

func programPeers(i int) (float, exact peer) {
	return peer{fmt.Sprintf("clp %d.mps -solve", i), "Clp on `" + programs[i] + "`", fmt.Sprintf("%s -o %d.mps", programs[i], i)},
		peer{fmt.Sprintf("esolver -L %d.lp", i), "`esolver` on the same", fmt.Sprintf("%s --exact -o %d.lp", programs[i], i)}
}

func peers() []peer {
	all := []peer{
		{clp, "Clp on `ladder-lp`, n = 1e4", "ladder-lp -n 1e4 -o fine.mps"},
		{esolver, "`esolver` on `ladder-lp`, n = 1000", "ladder-lp -n 1000 --exact -o exact.lp"},
	}
	for i := range programs {
		float, exact := programPeers(i)
		all = append(all, float, exact)
	}
	return all
}

// searches returns worst on each reference rule. A job is its five seeds, and each must get there.
func searches() (all []job) {
	for _, rule := range []struct {
		algorithm string
		ratio     float64
	}{{"half-mean.star", 0.505}, {"beat-the-prophet.star", 0.33838}, {"beat-the-prophet.star --set share=3/4", 0.43778}, {"tva --golden", 0.6185}} {
		j := job{aim: aim{times: 1. / 2, upper: rule.ratio}}
		for seed := 1; seed <= 5; seed++ {
			j.commands = append(j.commands, fmt.Sprintf("worst --algorithm %s --until %g --seed %d", rule.algorithm, rule.ratio, seed))
		}
		j.name = fmt.Sprintf("`worst --algorithm %s --until %g`, from five seeds in turn", rule.algorithm, rule.ratio)
		all = append(all, j)
	}
	return all
}

func one(command string, a aim) job { return job{commands: []string{command}, aim: a} }

func jobs() []job {
	all := []job{
		one("verify", aim{times: 1. / 4, megabytes: 500}),
		one("solve ladder-lp -n 1e4", aim{times: 1. / 500}),
		one("solve ladder-lp -n 1e6", aim{}),
		one("solve ladder-lp -n 1e7", aim{times: 1. / 4, megabytes: 1500}),
		one("solve free-reward-lp -n 1e7", aim{times: 1. / 4, megabytes: 1500}),
		one("solve ladder-lp -n 1e6 --continuous", aim{}),
		one("solve ladder-lp -n 1000 --exact", aim{times: 1. / 5, of: esolver}),
		one("solve ski-rental.yaml -n 1e4", aim{}),
	}
	games := []string{"ski-rental", "ladder", "matching", "one-way-trading", "posted-price"}
	for _, name := range games {
		all = append(all, one("solve "+name+".yaml -n 1e5", aim{times: 1. / 4, megabytes: 1000}))
	}
	for _, name := range games {
		all = append(all, one("verify "+name+".yaml --digits 25", aim{times: 1. / 10}))
	}
	for _, command := range []string{"circle.yaml", "parts.yaml", "posted-price.yaml --set h=1e6", "one-way-trading.yaml --set h=1e6"} {
		all = append(all, one("verify "+command+" --digits 25", aim{times: 1. / 5}))
	}
	all = append(all, one("solve slope.yaml -n 200 --continuous", aim{times: 1. / 2}))
	for i, program := range programs {
		float, exact := programPeers(i)
		all = append(all, one("solve "+program, aim{times: 2, of: float.command}), one("solve "+program+" --exact", aim{times: 1, of: exact.command}))
	}
	all = append(all, searches()...)
	const fewValues = "solve many-values.star -n 100"
	return append(all,
		one("solve ladder -n 1e5", aim{}),
		one("solve ladder -n 1e6", aim{times: 1. / 2, megabytes: 2000}),
		job{
			commands: []string{"solve split-ladder -n 430 --set pieces=25 --set piece=1/50 --cert c.json", "check c.json --at-most 0.8240"},
			aim:      aim{times: 1, megabytes: 4000},
		},
		one("solve free-reward -n 120", aim{}),
		one(fewValues, aim{}),
		one("solve many-values.star -n 1000", aim{times: 20, of: fewValues}),
		job{commands: []string{"solve 18-boxes.star"}, exit: 2, aim: aim{times: 1. / 20}},
		job{
			commands: []string{"solve shuffled.star --solver search --memory 2GB --time 2s --cert c.json", "check c.json --at-most 0.829"},
			aim:      aim{times: 1, megabytes: 2000},
		},
		one("check held-gamble.json.gz", aim{}),
		one("check gamble-ladder.json.gz", aim{times: 1. / 10}),
		one("check decoy-reward.json.gz", aim{times: 1. / 2}),
		one("solve 461-boxes.yaml --benchmark prophet --arrival random", aim{times: 1. / 20}),
		one("solve prophet-secretary -n 1e6", aim{times: 1. / 4, megabytes: 500}),
	)
}
