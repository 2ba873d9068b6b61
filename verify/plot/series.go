package plot

import (
	"cmp"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
)

// series is the variables, or the rows, whose names differ only in their indices. One with no index has one value.
type series struct {
	name    string   // with a letter for each index, as in r[i][j]
	letters []string // of the indices
	indices [][]int  // of each value
	values  []float64
}

var (
	// index matches a whole number, with its sign if it opens a bracket or follows a comma.
	index = regexp.MustCompile(`([\[(,] ?)(-\d{1,9})|(\d{1,9})`)
	// scripted matches a row of a script, whose kin are the other rows from its line.
	scripted = regexp.MustCompile(`^rows\[\d+\] \(line (\d{1,9})\)`)
	// bound matches the number with which the name of a bound ends.
	bound = regexp.MustCompile(` ([<>]?=) [-\d./e+]+$`)
)

// hole stands for an index. No name has it, since it cannot be printed.
const hole = "\x00"

// sequence names the index of values that are simply counted.
const sequence = "place in their sequence"

// seriesOf groups named values. Fewer than three make no curve, and stay apart.
// The rows of a script come by their lines, and all others in their own sequence.
func seriesOf(values []*big.Rat, nameOf func(int) string) (all []*series) {
	const fewest = 3
	var groups []*group
	byPattern := map[string]*group{}
	for i := range values {
		pattern, line, indices := patternOf(nameOf(i))
		g := byPattern[pattern]
		if g == nil {
			g = &group{pattern: pattern, line: line}
			groups, byPattern[pattern] = append(groups, g), g
		}
		g.members, g.indices = append(g.members, i), append(g.indices, indices)
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(a.line, b.line) })
	for _, g := range groups {
		if len(g.members) < fewest {
			for _, i := range g.members {
				all = append(all, &series{name: nameOf(i), values: []float64{number.Float(values[i])}})
			}
			continue
		}
		var s *series
		if g.line < math.MaxInt {
			s = g.byRun()
		} else {
			s = g.byName()
		}
		for _, i := range g.members {
			s.values = append(s.values, number.Float(values[i]))
		}
		all = append(all, s)
	}
	return all
}

// group is the names with one pattern.
type group struct {
	pattern string
	line    int     // of a script, or the largest int
	members []int   // their places among all names
	indices [][]int // the numbers in each
}

// patternOf takes the indices out of a name.
func patternOf(name string) (pattern string, line int, indices []int) {
	name = bound.ReplaceAllString(report.Plain(name), " $1 its bound")
	if m := scripted.FindStringSubmatch(name); m != nil {
		line, _ = strconv.Atoi(m[1]) // like an index, it has at most nine digits
		return "line " + m[1] + name[len(m[0]):], line, nil
	}
	pattern = index.ReplaceAllStringFunc(name, func(text string) string {
		digits := strings.TrimLeft(text, "[(, ")
		i, _ := strconv.Atoi(digits)
		indices = append(indices, i)
		return strings.TrimSuffix(text, digits) + hole
	})
	return pattern, math.MaxInt, indices
}

// counted returns a series whose one index counts its values.
func counted(name string, size int) *series {
	s := &series{name: name, letters: []string{sequence}}
	for i := range size {
		s.indices = append(s.indices, []int{i})
	}
	return s
}

// byRun indexes the rows of a script's line. A loop within a loop makes runs of them, with other rows between, and so two indices.
func (g *group) byRun() *series {
	s := &series{name: g.pattern, letters: []string{"run of rows", "place in the run"}}
	run, place := -1, 0
	for k, i := range g.members {
		if place++; k == 0 || i > g.members[k-1]+1 {
			run, place = run+1, 0
		}
		s.indices = append(s.indices, []int{run, place})
	}
	if run == 0 || run == len(g.members)-1 {
		return counted(g.pattern, len(g.members))
	}
	return s
}

// byName puts back the numbers that never change, and takes the others as indices, if a page can show them.
func (g *group) byName() *series {
	const alphabet = "ijklm"
	s := &series{name: g.pattern}
	var varying []int
	for k, same := range g.indices[0] {
		before, after, _ := strings.Cut(s.name, hole)
		text := strconv.Itoa(same)
		if slices.ContainsFunc(g.indices, func(indices []int) bool { return indices[k] != same }) {
			text = string(alphabet[min(len(varying), len(alphabet)-1)])
			varying, s.letters = append(varying, k), append(s.letters, text)
			if before != "" && strings.TrimRight(before, "[(,_- ") == before { // x3 becomes x_i
				before += "_"
			}
		}
		s.name = before + text + after
	}
	if len(varying) == 0 || len(varying) > 2 {
		return counted(s.name, len(g.members))
	}
	for _, numbers := range g.indices {
		indices := make([]int, len(varying))
		for i, k := range varying {
			indices[i] = numbers[k]
		}
		s.indices = append(s.indices, indices)
	}
	return s
}
