// Package spell knows the words that a user may type, and suggests the nearest to a slip.
package spell

import (
	"strings"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
)

// The words in the kernel's tables.
var (
	Classes    = boxes.Names(boxes.Classes)
	Benchmarks = boxes.Names(boxes.Benchmarks)
	Arrivals   = boxes.Names(boxes.Arrivals)
)

// Unknown reports a name that is none of the valid ones. It suggests the nearest and lists the choices.
func Unknown(what, name string, valid []string) error {
	return fault.Input(&fault.UnknownError{What: what, Name: name, Valid: valid, Near: nearest(name, valid)})
}

// nearest returns the valid name that is fewest edits away, or "" if even that
// one is no plausible slip.
func nearest(name string, valid []string) string {
	const longestName = 60
	if len(name) > longestName {
		return ""
	}
	best, fewest := "", min(len(name)/3+2, len(name)+1)
	for _, v := range valid {
		if d := edits(strings.ToLower(name), strings.ToLower(v)); d < fewest && d < len(v) {
			best, fewest = v, d
		}
	}
	return best
}

// edits counts the insertions, deletions, replacements and swaps of neighbours
// that turn a into b.
func edits(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
