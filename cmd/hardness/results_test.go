package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
)

func TestVerifyNamesEveryBoundOfTheReadme(t *testing.T) {
	readme := string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "README.md"))))
	rows := regexp.MustCompile(`(?m)^\|.*\| \**(0\.\d+)\** \|`).FindAllStringSubmatch(readme, -1)
	if len(rows) != 2+len(otherResults) {
		t.Fatalf("the table has %d rows", len(rows))
	}
	for i, r := range otherResults {
		if got := rows[2+i][1]; got != r.bound {
			t.Errorf("the README has %s where verify has %s", got, r.bound)
		}
	}
}

func TestTheNamedCommandsProveTheirBounds(t *testing.T) {
	slow(t)
	for _, r := range otherResults {
		t.Run(r.bound, func(t *testing.T) {
			dir := sandbox(t)
			hardness := func(args string) { runIn(t, dir, nil, strings.Fields("hardness "+args)...) }
			if !strings.HasPrefix(r.solve, "decoy-ladder") {
				hardness("solve " + r.solve + " --cert c.json.gz")
				hardness("check c.json.gz --at-most " + r.bound)
				return
			}
			// Solving takes minutes. The record is checked elsewhere, so it is enough that this is its instance.
			var built, recorded struct{ Boxes, Orders json.RawMessage }
			for target, into := range map[string]any{r.solve: &built, "testdata/records/decoy-ladder.json.gz": &recorded} {
				hardness("export " + target + " --format instance -o i.json")
				testkit.Must(0, json.Unmarshal(testkit.Must(os.ReadFile(filepath.Join(dir, "i.json"))), into))
			}
			if len(built.Boxes) == 0 || string(built.Boxes) != string(recorded.Boxes) || string(built.Orders) != string(recorded.Orders) {
				t.Error("the command does not build the record's instance")
			}
		})
	}
}
