//go:build linux || darwin

package main

// job is commands that are timed together.
type job struct {
	commands []string
	exit     int // of each command
	aim      aim
}

// aim is what a job should keep to. The zero aim asks nothing.
type aim struct {
	times     float64 // the time of the row "of", at most
	of        string  // the first command of an earlier row; "" means Clp's
	megabytes float64
}

// The peers' commands.
const (
	clp     = "clp fine.mps -dualsimplex"
	esolver = "esolver -L exact.lp"
)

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
