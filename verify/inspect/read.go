package inspect

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/spell"
)

// The parts of the short form. An item is a name, its copies or a stretch; a part
// is an item or a repeated group of items, with the comma after it.
const (
	namePattern = `("(?:[^"]|"")*"|[^,"()\s][^,"()]*?)`
	partEnd     = `\s*(?:,\s*|\z)`
)

var (
	item  = regexp.MustCompile(`\A` + namePattern + `(?:\s+x\s+(\d+)|\s+\.\.\s+` + namePattern + `(?:\s*\((\d+)\s+boxes\))?)?` + partEnd)
	group = regexp.MustCompile(`\A\(\s*((?:"[^"]*"|\(\d+\s+boxes\)|[^"()])+)\)\s*x\s*(\d+)` + partEnd)
)

// ReadOrder reads an order as a line of CSV with every name, or in the short form
// of Order, which may have been wrapped over lines.
func ReadOrder(in *instances.Instance, text string) ([]int, error) {
	r := &reader{in: in, laneOf: map[string]int{}, printed: map[string]string{}, next: make([]int, len(in.Lanes()))}
	for l, lane := range in.Lanes() {
		for _, b := range lane {
			if !r.known(b.Name()) {
				r.laneOf[b.Name()], r.printed[asPrinted(b.Name())] = l, b.Name()
			}
		}
	}
	text = strings.TrimSpace(text)
	line := csv.NewReader(strings.NewReader(text))
	line.TrimLeadingSpace, line.LazyQuotes = true, true
	if names, err := line.Read(); err == nil {
		for i := range names {
			names[i] = strings.TrimSpace(names[i])
		}
		if order, err := in.Order(names); err == nil {
			return order, nil
		}
	}
	if err := r.list(text); err != nil {
		return nil, err
	}
	return in.Order(r.names)
}

// asPrinted returns a name as it comes back from the screen.
func asPrinted(name string) string { return strings.Join(strings.Fields(report.Plain(name)), " ") }

// reader writes out a short form.
type reader struct {
	in      *instances.Instance
	laneOf  map[string]int
	printed map[string]string // the names, by asPrinted
	next    []int             // the boxes taken from each lane
	names   []string
}

func (r *reader) known(name string) bool {
	_, known := r.laneOf[name]
	return known
}

func (r *reader) list(text string) (err error) {
	for text != "" && err == nil {
		var m []string
		if m = group.FindStringSubmatch(text); m != nil {
			err = repeat(m[2], func() error { return r.list(m[1]) })
		} else if m = item.FindStringSubmatch(text); m != nil {
			err = r.item(m[1], m[2], m[3], m[4])
		} else {
			return fmt.Errorf("cannot read %.40q; write an order like this: a, b x 5, (c, d) x 3, e .. z", text)
		}
		text = text[len(m[0]):]
	}
	return err
}

// repeat takes a step as often as the digits say. Each step takes a box, so a large count soon fails.
func repeat(digits string, step func() error) error {
	count, err := strconv.Atoi(digits)
	if err != nil || count == 0 {
		return fmt.Errorf("%.40s is no count of boxes", digits)
	}
	for ; count > 0 && err == nil; count-- {
		err = step()
	}
	return err
}

func (r *reader) item(first, copies, last, count string) (err error) {
	if first, err = r.name(first); err != nil {
		return err
	}
	if last == "" {
		return repeat(cmp.Or(copies, "1"), func() error { return r.take(first) })
	}
	if last, err = r.name(last); err != nil {
		return err
	}
	l := r.laneOf[first]
	rest := r.in.Lanes()[l][r.next[l]:]
	length := indexOf(rest, last) + 1
	if count != "" {
		length, _ = strconv.Atoi(count) // too many digits give the largest int
	}
	if length == 0 || length > len(rest) || rest[0].Name() != first || rest[length-1].Name() != last {
		return fmt.Errorf("the stretch from %q to %q is not what comes next in one lane", first, last)
	}
	for _, b := range rest[:length] {
		r.names = append(r.names, b.Name())
	}
	r.next[l] += length
	return nil
}

func (r *reader) take(name string) error {
	l := r.laneOf[name]
	if r.next[l] == len(r.in.Lanes()[l]) {
		return fmt.Errorf("box %q comes too often", name)
	}
	r.names = append(r.names, name)
	r.next[l]++
	return nil
}

// name returns the box's name that some text stands for.
func (r *reader) name(text string) (string, error) {
	if text[0] == '"' {
		text = strings.ReplaceAll(text[1:len(text)-1], `""`, `"`)
	}
	switch name, printed := r.printed[asPrinted(text)]; {
	case r.known(text):
		return text, nil
	case printed:
		return name, nil
	case asPrinted(text) == clipped:
		return "", errors.New("this order was cut short; \"solve --orders 5\", \"eval --all\" and --json print orders whole")
	}
	return "", spell.Unknown("box", text, slices.Sorted(maps.Keys(r.laneOf)))
}
