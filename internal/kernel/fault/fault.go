// Package fault marks the errors that the user's input caused, so that the
// command can tell them from a proof that failed.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Input marks err as caused by the input. It returns nil for nil.
func Input(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

// Inputf formats an error and marks it as caused by the input.
func Inputf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error that it wraps, is so marked.
func IsInput(err error) bool {
	return errors.As(err, new(inputError))
}

// Unknown reports a name that is none of the valid ones. It suggests the
// nearest and lists the choices.
func Unknown(kind, name string, valid []string) error {
	const longestList = 24
	message := fmt.Sprintf("unknown %s %.60q", kind, name)
	if near := nearest(name, valid); near != "" {
		message += fmt.Sprintf(" (did you mean %q?)", near)
	}
	switch {
	case len(valid) == 0:
		return Inputf("%s; there are none here", message)
	case len(valid) > longestList:
		return Inputf("%s; choose from %s, ...", message, strings.Join(valid[:longestList], ", "))
	}
	return Inputf("%s; choose from %s", message, strings.Join(valid, ", "))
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
