package inspect

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
)

// Names returns the names of the boxes of an order of the instance.
func Names(in *instances.Instance, order []int) []string {
	names, next := make([]string, len(order)), make([]int, len(in.Lanes()))
	for t, l := range order {
		names[t] = in.Lanes()[l][next[l]].Name()
		next[l]++
	}
	return names
}

// Order writes an order in the short form, which ReadOrder reads. Copies become
// "a x 5", a long stretch of one lane "first .. last", and a repeated pattern "(a, b) x 10".
func Order(in *instances.Instance, order []int) string {
	var parts []string
	next := make([]int, len(in.Lanes()))
	for t := 0; t < len(order); {
		l, n := order[t], 1
		for t+n < len(order) && order[t+n] == l {
			n++
		}
		parts = append(parts, stretch(in.Lanes()[l][next[l]:next[l]+n])...)
		t, next[l] = t+n, next[l]+n
	}
	return strings.Join(foldPairs(parts), ", ")
}

// clipped ends an order that is not written to its end.
const clipped = "and so on"

// Clip cuts a short form that would still fill the screen.
func Clip(text string) string {
	const most = 1500 // bytes
	if len(text) <= most {
		return text
	}
	return text[:strings.LastIndex(text[:most], ", ")+2] + clipped
}

// misreadable matches a name that the short form would take for more than a name.
var misreadable = regexp.MustCompile(`[,"()]|(^|\s)(x\s+\d+$|\.\.(\s|$))|^\s|\s$`)

func quoted(b instances.Box) string {
	if misreadable.MatchString(b.Name()) {
		return `"` + strings.ReplaceAll(b.Name(), `"`, `""`) + `"`
	}
	return b.Name()
}

// stretch writes boxes that follow each other in one lane.
func stretch(boxes []instances.Box) (parts []string) {
	const spelled = 3 // the most runs, or copies in a run, that are written out
	var starts []int  // of the runs of copies
	for i, b := range boxes {
		if i == 0 || b.Name() != boxes[i-1].Name() {
			starts = append(starts, i)
		}
	}
	if len(starts) > spelled {
		last := boxes[len(boxes)-1]
		text := quoted(boxes[0]) + " .. " + quoted(last)
		if len(starts) < len(boxes) || indexOf(boxes, last.Name()) < len(boxes)-1 {
			text += fmt.Sprintf(" (%d boxes)", len(boxes))
		}
		return []string{text}
	}
	for k, end := range append(starts[1:], len(boxes)) {
		if name, copies := quoted(boxes[starts[k]]), end-starts[k]; copies > spelled {
			parts = append(parts, fmt.Sprintf("%s x %d", name, copies))
		} else {
			parts = append(parts, slices.Repeat([]string{name}, copies)...)
		}
	}
	return parts
}

func indexOf(boxes []instances.Box, name string) int {
	return slices.IndexFunc(boxes, func(b instances.Box) bool { return b.Name() == name })
}

func foldPairs(parts []string) (folded []string) {
	for len(parts) > 0 {
		n := 2
		for n+1 < len(parts) && parts[n] == parts[0] && parts[n+1] == parts[1] {
			n += 2
		}
		if n >= 6 {
			folded, parts = append(folded, fmt.Sprintf("(%s, %s) x %d", parts[0], parts[1], n/2)), parts[n:]
		} else {
			folded, parts = append(folded, parts[0]), parts[1:]
		}
	}
	return folded
}
