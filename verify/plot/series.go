package plot

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hardness/hardness/internal/kernel/number"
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
	scripted = regexp.MustCompile(`^rows\[\d+\] \((line \d+)\)`)
	// bound matches the number with which the name of a bound ends.
	bound = regexp.MustCompile(` ([<>]?=) [-\d./e+]+$`)
)

// hole stands for an index. No name has it, since it cannot be printed.
const hole = "\x00"

// seriesOf groups named values, in the sequence in which they first come.
func seriesOf(values []*big.Rat, nameOf func(int) string) (all []*series) {
	byPattern, first := map[string]*series{}, map[*series]string{}
	for i, v := range values {
		name := strings.ReplaceAll(nameOf(i), hole, " ")
		pattern, indices := patternOf(name)
		s := byPattern[pattern]
		if s == nil {
			s = &series{name: pattern}
			all, byPattern[pattern], first[s] = append(all, s), s, name
		}
		s.indices, s.values = append(s.indices, indices), append(s.values, number.Float(v))
	}
	for _, s := range all {
		if len(s.values) == 1 {
			s.name, s.indices[0] = first[s], nil
		} else {
			s.settle()
		}
	}
	return all
}

// patternOf takes the indices out of a name.
func patternOf(name string) (pattern string, indices []int) {
	name = bound.ReplaceAllString(name, " $1 its bound")
	if m := scripted.FindStringSubmatch(name); m != nil {
		return m[1] + name[len(m[0]):], nil
	}
	pattern = index.ReplaceAllStringFunc(name, func(text string) string {
		digits := strings.TrimLeft(text, "[(, ")
		i, _ := strconv.Atoi(digits) // it has at most nine digits
		indices = append(indices, i)
		return strings.TrimSuffix(text, digits) + hole
	})
	return pattern, indices
}

// settle puts back the numbers that never change, and names the other indices. If that
// leaves none, or more than a page can show, the values are counted in their sequence.
func (s *series) settle() {
	const alphabet = "ijklm"
	var varying []int
	for k, same := range s.indices[0] {
		text := strconv.Itoa(same)
		if slices.ContainsFunc(s.indices, func(indices []int) bool { return indices[k] != same }) {
			text = string(alphabet[min(len(varying), len(alphabet)-1)])
			varying, s.letters = append(varying, k), append(s.letters, text)
		}
		before, after, _ := strings.Cut(s.name, hole)
		if text[0] > '9' && strings.TrimRight(before, "[(,_- ") == before { // x3 becomes x_i
			before += "_"
		}
		s.name = before + text + after
	}
	counted := len(varying) == 0 || len(varying) > 2
	if counted {
		s.letters = []string{"place in their sequence"}
	}
	for i, indices := range s.indices {
		s.indices[i] = []int{i}
		if !counted {
			s.indices[i] = []int{indices[varying[0]], indices[varying[len(varying)-1]]}[:len(varying)]
		}
	}
}
