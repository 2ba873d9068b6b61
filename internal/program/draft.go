package program

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
)

// maxName limits a name, in bytes.
const maxName = 1000

// Most coefficients are one of a few numbers, so all are shared, and none is changed in place.
var (
	zero, one, minusOne = new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1)
	// The infinite ends of a span, which are known by their addresses.
	infinity, minusInfinity = big.NewRat(1, 1), big.NewRat(-1, 1)
)

func infinite(r *big.Rat) bool { return r == infinity || r == minusInfinity }

func times(a, b *big.Rat) *big.Rat {
	switch {
	case a == one || b == zero:
		return b
	case b == one || a == zero:
		return a
	case a == minusOne && b == minusOne:
		return one
	}
	return new(big.Rat).Mul(a, b)
}

func plus(a, b *big.Rat) *big.Rat {
	switch {
	case a == zero || infinite(b):
		return b
	case b == zero || infinite(a):
		return a
	}
	return new(big.Rat).Add(a, b)
}

// span is the values that a variable or the left side of a row may take.
type span struct{ low, high *big.Rat }

var everything = span{minusInfinity, infinity}

// with returns the span after the relation "sense r" has replaced an end of it, or both.
func (s span) with(sense linear.Sense, r *big.Rat) span {
	if sense != linear.AtMost {
		s.low = r
	}
	if sense != linear.AtLeast {
		s.high = r
	}
	return s
}

func (s span) err() error {
	if s.low == infinity || s.high == minusInfinity {
		return errors.New("nothing is at least infinity, or at most minus infinity; in a bound or a right side, 1e30 and more is infinite")
	}
	return nil
}

// sides returns the rows that hold terms in the span. Each is named after what it says, as in x <= 1.
func (s span) sides(name string, terms []linear.Term) (rows []linear.Row) {
	side := func(sense linear.Sense, relation string, r *big.Rat) {
		if !infinite(r) {
			rows = append(rows, linear.Row{Name: name + relation + number.Brief(r), Terms: terms, Sense: sense, Bound: r})
		}
	}
	if !infinite(s.low) && !infinite(s.high) && s.low.Cmp(s.high) == 0 {
		side(linear.Equal, " = ", s.low)
	} else {
		side(linear.AtLeast, " >= ", s.low)
		side(linear.AtMost, " <= ", s.high)
	}
	return rows
}

// draft is a program while it is read, when its variables still have bounds.
type draft struct {
	linear.Program
	index map[string]int // of the columns
	spans []span         // of the columns
	terms int            // in the rows

	sum   []linear.Term // what add has gathered
	place []int32       // of each column in sum, counted from 1
}

func newDraft(name string) *draft {
	return &draft{Program: linear.Program{Name: name, Constant: zero}, index: map[string]int{}}
}

func checkName(name string) error {
	switch {
	case name == "":
		return errors.New("a name is empty")
	case len(name) > maxName:
		return fmt.Errorf("the name %.40q is longer than the limit of %d bytes", name, maxName)
	case strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }):
		return fmt.Errorf("the name %.40q has a character that cannot be printed", name)
	}
	return nil
}

// column returns the index of the named variable. A new one is at least zero.
func (d *draft) column(name string) (int, error) {
	if j, known := d.index[name]; known {
		return j, nil
	}
	if len(d.Columns) == linear.MaxSize {
		return 0, fmt.Errorf("too large: more than the limit of %d variables", linear.MaxSize)
	}
	name = strings.Clone(name) // so that the file's text is not kept
	d.index[name] = len(d.Columns)
	d.Columns, d.spans, d.place = append(d.Columns, linear.Column{Name: name}), append(d.spans, span{zero, infinity}), append(d.place, 0)
	return len(d.Columns) - 1, checkName(name)
}

func checkLength(r *big.Rat, bits int) error {
	if max(r.Num().BitLen(), r.Denom().BitLen()) > bits {
		return fmt.Errorf("a number is longer than the limit of %d bits", bits)
	}
	return nil
}

// add adds a term to the sum.
func (d *draft) add(column int, coef *big.Rat) error {
	if d.place[column] == 0 {
		d.sum = append(d.sum, linear.Term{Column: column, Coef: coef})
		d.place[column] = int32(len(d.sum))
		return nil
	}
	t := &d.sum[d.place[column]-1]
	t.Coef = plus(t.Coef, coef)
	return checkLength(t.Coef, linear.MaxBits)
}

// take returns the sum's terms that are not zero, by column, and starts a new sum.
func (d *draft) take() []linear.Term {
	for _, t := range d.sum {
		d.place[t.Column] = 0
	}
	terms := slices.DeleteFunc(slices.Clone(d.sum), func(t linear.Term) bool { return t.Coef.Sign() == 0 })
	slices.SortFunc(terms, func(a, b linear.Term) int { return cmp.Compare(a.Column, b.Column) })
	d.sum = d.sum[:0]
	return terms
}

func (d *draft) setObjective(terms []linear.Term, constant *big.Rat) {
	for _, t := range terms {
		d.Columns[t.Column].Cost = t.Coef
	}
	d.Constant = constant
}

// row adds the rows that hold terms in a span: two for a range, and none if it is everything.
func (d *draft) row(name string, terms []linear.Term, s span) error {
	rows := s.sides(name, terms)
	if len(rows) == 1 {
		rows[0].Name = strings.Clone(name)
	}
	d.Rows = append(d.Rows, rows...)
	if d.terms += len(rows) * len(terms); len(d.Rows) > linear.MaxSize || d.terms > linear.MaxTerms {
		return fmt.Errorf("too large: more than the limit of %d rows, or of %d terms", linear.MaxSize, linear.MaxTerms)
	}
	return cmp.Or(checkName(name), s.err())
}

// finish turns every bound but "at least zero" into a row, after the others.
func (d *draft) finish() (*linear.Program, error) {
	for j, s := range d.spans {
		d.Columns[j].Free = s.low.Sign() < 0
		if s.low.Sign() == 0 && s.high.Sign() != 0 {
			s.low = minusInfinity
		}
		d.Rows = append(d.Rows, s.sides(d.Columns[j].Name, []linear.Term{{Column: j, Coef: one}})...)
	}
	p := d.Program
	if err := p.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", d.Name, err)
	}
	return &p, nil
}
