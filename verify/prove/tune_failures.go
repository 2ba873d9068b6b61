package prove

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Failure is one cause for which points of a search gave no bound.
type Failure struct {
	Points int
	Err    error // that of one of them, which it names
}

// figure matches a number in a message, but not the line in "file:12:".
var figure = regexp.MustCompile(`[ =(\[][-~]*\d[-+\d./e]*`)

// byCause groups the errors of points by their text without its numbers. Each
// group is shown by its shortest point, so the order of the solves does not matter.
func byCause(failed map[string]error) (failures []Failure) {
	shorter := func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }
	groups := map[string]int{}
	for _, point := range slices.SortedFunc(maps.Keys(failed), shorter) {
		cause := figure.ReplaceAllString(failed[point].Error(), "")
		if _, seen := groups[cause]; !seen {
			groups[cause] = len(failures)
			failures = append(failures, Failure{Err: fmt.Errorf("at %s: %w", point, failed[point])})
		}
		failures[groups[cause]].Points++
	}
	slices.SortStableFunc(failures, func(a, b Failure) int { return b.Points - a.Points })
	return failures
}
