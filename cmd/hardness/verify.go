package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/claims"
	"github.com/hardness/hardness/verify/prove"
)

var verifyCommand = command{
	name: "verify", arguments: "[CLAIM...|FILE]",
	summary:  "prove the paper's claims, or the strategies stated in a game file",
	examples: []string{"", "general-bound --digits 60", "ladder-lp -n 1e6", "5.2", "docs/examples/games/ski-rental.yaml --digits 25"},
	define: func(flags *pflag.FlagSet) action {
		o := &verifyOptions{targetFlags: targetFlags{set: instances.Args{}}}
		flags.VarP(countFlag("N", 1, &o.N), "steps", "n", "the steps of the grids (default 100000; for a FILE, 2000)")
		flags.Var(countFlag("D", 1, &o.Digits), "digits", "the decimals of the enclosures (default 12, or 40 in JSON)")
		flags.BoolVar(&o.Coq, "coq", false, "also have coqc check the lemmas and the guarantees, which are theorems in Coq")
		o.addSetFlag(flags)
		addGoalFlags(flags, &o.goal)
		flags.Var(fileFlag(&o.cert), "cert", "write the certificate for a FILE")
		o.plot.add(flags, "a FILE's strategies and their slack")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type verifyOptions struct {
	claims.Options
	targetFlags
	goal report.Goal
	cert string
	plot plotFlags
	json bool
}

func (o *verifyOptions) decimals() int {
	if o.json {
		return cmp.Or(o.Digits, 40)
	}
	return cmp.Or(o.Digits, number.Decimals)
}

func (o *verifyOptions) run(s *session, ids []string) error {
	isFile := func(name string) bool {
		return !slices.Contains(claims.IDs(), name) && (name == "-" || prove.IsFile(name))
	}
	switch files := slices.ContainsFunc(ids, isFile); {
	case files && len(ids) > 1:
		return fault.Inputf("give one game file, or some claims")
	case files && o.Coq:
		return fault.Inputf("--coq goes with the paper's claims: a game in formulas has no proof in Coq")
	case files:
		return o.runStated(s, ids[0])
	case len(o.set) > 0 || o.cert != "" || o.plot != (plotFlags{}) || o.goal != (report.Goal{}):
		return fault.Inputf("--at-most, --at-least, --set, --cert and --plot go with a game file; \"hardness export ladder-lp --format game\" prints one of the paper's")
	}
	o.Digits = o.decimals()
	results, stopped := claims.Run(s.ctx, o.Options, ids...)
	if len(results) == 0 {
		return stopped
	}
	s.keep("the claims that are printed were finished, and the others were not")
	var notes []string
	var err error
	if (o.json || len(ids) == 0) && stopped == nil {
		if notes, err = claims.Notes(s.ctx); err != nil {
			return err
		}
	}
	if o.json {
		err = printClaimsJSON(s.out, results, notes, o.decimals(), nil)
	} else {
		printClaims(s.out, results, o.decimals())
		printCaveats(s.out, results)
		if !o.Coq {
			printTheorems(s.out, results)
		}
		for _, r := range results {
			if len(ids) > 0 || r.Status == claims.Failed {
				printSteps(s.out, r)
			}
		}
		if len(ids) == 0 && stopped == nil {
			printOtherResults(s.out)
		}
		printNotes(s.out, notes)
	}
	return cmp.Or(err, failures(results), stopped)
}

func failures(results []claims.Result) error {
	var failed []string
	for _, r := range results {
		if r.Status == claims.Failed {
			failed = append(failed, r.ID)
		}
	}
	if failed == nil {
		return nil
	}
	return fmt.Errorf("failed: %s", strings.Join(failed, ", "))
}
