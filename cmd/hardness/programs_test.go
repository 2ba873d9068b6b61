package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/testdata/testkit"
)

// The values are those of HiGHS, and for the LP file of GLPK once its names are plain.
func TestExampleProgramsMeetTheirValues(t *testing.T) {
	dir := filepath.Join(sandbox(t), "docs", "examples", "programs")
	for target, want := range map[string]string{
		"secretary.star": "0.3694605900", "facility-location.star": "1.5414682540", "gurobi-names.lp": "0.7791666667",
		"weighted-matching.star": "2169108325/4294967296", "weighted-matching.star --set gamma=0.109927": "0.5086727899",
	} {
		solve := func(env []string, target string) {
			var got struct{ Lower, Upper string }
			testkit.Must(0, json.Unmarshal([]byte(runIn(t, dir, env, strings.Fields("hardness solve --json "+target)...)), &got))
			if !testkit.Near(number.Must(got.Lower), number.Must(want), "1e-10") || !testkit.Near(number.Must(got.Upper), number.Must(want), "1e-10") {
				t.Errorf("%s with %v: got %v, want %s", target, env, got, want)
			}
		}
		solve([]string{"HARDNESS_CLP=absent"}, target)
		for file, flags := range map[string]string{"out.lp": " --exact --dual", "out.mps.gz": ""} {
			runIn(t, dir, nil, strings.Fields("hardness export -o "+file+" "+target+flags)...)
			solve(nil, file)
		}
	}
}
