package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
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
			built := testkit.Game(strings.Replace(r.solve, "-n ", "n=", 1)).Instance
			data := testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "testdata/records/decoy-ladder.json.gz")))
			recorded := testkit.Must(verify.Read(bytes.NewReader(data))).Game.Instance
			describe := func(in *instances.Instance) (boxes []string) {
				for l, lane := range in.Lanes() {
					for _, b := range lane {
						boxes = append(boxes, fmt.Sprint(l, b.Name(), b.Outcomes(), b.FreeMean()))
					}
				}
				return boxes
			}
			if !slices.Equal(describe(built), describe(recorded)) || !slices.EqualFunc(built.Listed(), recorded.Listed(), slices.Equal) {
				t.Error("the command does not build the record's instance")
			}
		})
	}
}
