package main

import "github.com/hardness/hardness/cmd/hardness/internal/terminal"

// result is a bound in the README's table that is no claim of "verify", with the arguments of the "solve" that proves it.
type result struct{ bound, about, solve string }

var otherResults = []result{
	{"0.8190", "all algorithms, in about a minute", "held-gamble -n 175 --set every=5 --set delta=1e-9 --solver search"},
	{"0.7465", "TVD, in about five minutes", "decoy-ladder -n 2000"},
	{"0.7455", "equal boxes against the prophet, at once", "iid"},
	{"0.72264", "random order against the prophet, at once", "prophet-secretary"},
}

func printOtherResults(out *terminal.Output) {
	out.Printf("\nThe lowest bounds are not checked above. \"hardness solve\" proves each:\n")
	for _, r := range otherResults {
		out.Printf("- %s for %s:\n    %s\n", r.bound, r.about, r.solve)
	}
}
