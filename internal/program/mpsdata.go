package program

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/linear"
)

var rowSenses = map[string]linear.Sense{"L": linear.AtMost, "E": linear.Equal, "G": linear.AtLeast}

// declare reads a line of ROWS.
func (r *mpsReader) declare(fields []string) error {
	kind := strings.ToUpper(fields[0])
	_, constrains := rowSenses[kind]
	switch {
	case kind == "N" && len(fields) == 6: // with Gurobi's priority, weight and two tolerances
		return refuse(objectives, fields[1])
	case len(fields) != 2 || !constrains && kind != "N":
		return errors.New("syntax error: a line of ROWS has one of N, L, G and E, and a name")
	case r.named[fields[1]] != nil:
		return fmt.Errorf("the row %.80q is declared twice, first on line %d", fields[1], r.named[fields[1]].line)
	case len(r.rows) == linear.MaxSize:
		return fmt.Errorf("too large: more than the limit of %d rows", linear.MaxSize)
	}
	row := &mpsRow{name: fields[1], kind: kind, line: r.line}
	r.rows, r.named[row.name] = append(r.rows, row), row
	if kind == "N" && r.objective == nil && cmp.Or(r.goal, row.name) == row.name {
		r.objective = row
	}
	return nil
}

// span returns the values that the row allows. A row of type N allows all.
func (row *mpsRow) span() span {
	sense, constrains := rowSenses[row.kind]
	if !constrains {
		return everything
	}
	right := cmp.Or(row.right, zero)
	s := everything.with(sense, right)
	if row.width == nil || infinite(right) {
		return s
	}
	// A range opens an inequality on its free side, and an equation on the side of the range's sign.
	down, far := sense == linear.AtMost || sense == linear.Equal && row.width.Sign() < 0, new(big.Rat).Abs(row.width)
	switch {
	case down && infinite(row.width):
		s.low = minusInfinity
	case down:
		s.low = far.Sub(right, far)
	case infinite(row.width):
		s.high = infinity
	default:
		s.high = far.Add(right, far)
	}
	return s
}

// pairs calls do for each row and number in the fields.
func (r *mpsReader) pairs(fields []string, do func(row *mpsRow, number string) error) error {
	if len(fields) != 2 && len(fields) != 4 {
		return fmt.Errorf("syntax error: a line of %s has a name, and then once or twice a row and a number", r.section)
	}
	for pair := range slices.Chunk(fields, 2) {
		row := r.named[pair[0]]
		if row == nil {
			return fmt.Errorf("the row %.80q is not declared in ROWS", pair[0])
		}
		if err := do(row, pair[1]); err != nil {
			return err
		}
	}
	return nil
}

// entries reads a line of COLUMNS.
func (r *mpsReader) entries(fields []string) error {
	if slices.Contains(fields, "'MARKER'") {
		var known bool
		r.marked, known = map[string]string{"'INTORG'": integers, "'SOSORG'": orderedSets, "'INTEND'": "", "'SOSEND'": ""}[fields[len(fields)-1]]
		if !known {
			return fmt.Errorf("syntax error: %.40q is no kind of marker", fields[len(fields)-1])
		}
		return nil
	}
	if r.marked != "" {
		return refuse(r.marked, fields[0])
	}
	if len(fields) > 3 && fields[3][0] == '$' && r.named[fields[3]] == nil { // a comment
		fields = fields[:3]
	}
	column, err := r.column(fields[0])
	if err != nil {
		return err
	} else if column != len(r.Columns)-1 {
		return fmt.Errorf("the lines of the column %.80q are not together, so two columns may have that name", fields[0])
	}
	return r.pairs(fields[1:], func(row *mpsRow, text string) error {
		if n := len(row.terms); n > 0 && row.terms[n-1].Column == column {
			return fmt.Errorf("the column %.80q has two numbers in the row %.80q", fields[0], row.name)
		}
		coef, err := r.number(text)
		row.terms = append(row.terms, linear.Term{Column: column, Coef: coef})
		return err
	})
}

// oneSet refuses a second set of right sides, ranges or bounds. Some solvers skip it, and others merge it with the first.
func (r *mpsReader) oneSet(name string) error {
	if first, known := r.sets[r.section]; known && first != name {
		return fmt.Errorf("%s has a second set, %.40q after %.40q; keep one", r.section, name, first)
	}
	r.sets[r.section] = name
	return nil
}

// sides reads a line of RHS or RANGES, which may leave out the name of its set.
func (r *mpsReader) sides(fields []string) error {
	if len(fields)%2 == 1 {
		if err := r.oneSet(fields[0]); err != nil {
			return err
		}
		fields = fields[1:]
	}
	return r.pairs(fields, func(row *mpsRow, text string) (err error) {
		place, read := &row.right, r.end
		if r.section == "RANGES" {
			place = &row.width
		} else if row == r.objective {
			read = r.number
		}
		if *place != nil {
			return fmt.Errorf("the row %.80q has two numbers in %s", row.name, r.section)
		}
		if *place, err = read(text); err != nil {
			return err
		}
		return row.span().err()
	})
}

// bounds reads a line of BOUNDS, which may leave out the name of its set.
func (r *mpsReader) bounds(fields []string) error {
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	sense, valued := map[string]linear.Sense{"UP": linear.AtMost, "FX": linear.Equal, "LO": linear.AtLeast}[kind]
	var text string
	if len(fields) == 3 || len(fields) == 2 && valued { // a number after FR, MI or PL means nothing
		fields, text = fields[:len(fields)-1], fields[len(fields)-1]
	}
	if len(fields) != 1 && len(fields) != 2 || valued && text == "" {
		return errors.New("syntax error: a line of BOUNDS has a type, a name, a column and, for UP, LO and FX, a number")
	}
	name := fields[len(fields)-1]
	switch kind {
	case "BV", "LI", "UI":
		return refuse(integers, name)
	case "SC", "SI":
		return refuse(semicontinuous, name)
	}
	column, known := r.index[name]
	if !known {
		return fmt.Errorf("the column %.80q is not in COLUMNS", name)
	}
	if len(fields) == 2 {
		if err := r.oneSet(fields[0]); err != nil {
			return err
		}
	}
	switch {
	case kind == "FR":
		r.free(column)
		return nil
	case kind == "MI":
		sense, text = linear.AtLeast, "-inf"
	case kind == "PL":
		sense, text = linear.AtMost, "inf"
	case !valued:
		return fmt.Errorf("syntax error: %.40q is no type of bound; the types are UP, LO, FX, FR, MI and PL", kind)
	}
	end, err := r.end(text)
	if err != nil {
		return err
	}
	return r.bound(column, sense, end)
}
