package program

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/hardness/hardness/internal/kernel/linear"
)

// Negated is the comment by which an MPS file of ours says that it stands for a maximum.
const Negated = "This minimises the negated objective: the value is minus the optimum found."

// mpsReader reads the MPS format.
type mpsReader struct {
	file
	section   string
	rows      []*mpsRow
	named     map[string]*mpsRow
	objective *mpsRow
	goal      string            // the name of the objective, if OBJNAME gives it
	sets      map[string]string // the name of the set in RHS, RANGES and BOUNDS
	marked    string            // what is refused in the columns since the last marker

	// What comments say.
	negated, glpk bool
}

type mpsRow struct {
	name, kind   string
	line         int
	terms        []linear.Term
	right, width *big.Rat // from RHS and RANGES, or nil
}

// readMPS tries the free form, and then the fixed one, in which a name may hold spaces.
func readMPS(ctx context.Context, name, text string) (*linear.Program, error) {
	attempt := func(split func(string) []string) (*mpsReader, error) {
		r := &mpsReader{file: newFile(ctx, name), named: map[string]*mpsRow{}, sets: map[string]string{}}
		return r, r.read(text, split)
	}
	r, err := attempt(strings.Fields)
	if err != nil {
		if fixed, fixedErr := attempt(fixedFields); fixedErr == nil || fixed.line > r.line {
			r, err = fixed, fixedErr
		}
	}
	return r.result(err)
}

// fixedFields returns the fields of a line that are not blank, or nil if there is text between them.
func fixedFields(line string) (fields []string) {
	letters, done := []rune(line), 0
	part := func(from, to int) string {
		return strings.TrimSpace(string(letters[min(from, len(letters)):min(to, len(letters))]))
	}
	for _, columns := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {len(line), len(line)}} {
		if done < columns[0] && part(done, columns[0]) != "" {
			return nil
		}
		if done = columns[1]; part(columns[0], done) != "" {
			fields = append(fields, part(columns[0], done))
		}
	}
	return fields
}

var (
	mpsSections = map[string]func(*mpsReader, []string) error{
		"OBJSENSE": (*mpsReader).sense, "OBJSENS": (*mpsReader).sense, "OBJNAME": (*mpsReader).nameGoal,
		"ROWS": (*mpsReader).declare, "LAZYCONS": (*mpsReader).declare, "COLUMNS": (*mpsReader).entries,
		"RHS": (*mpsReader).sides, "RANGES": (*mpsReader).sides, "BOUNDS": (*mpsReader).bounds, "NAME": nil, "ENDATA": nil,
	}
	mpsRefused = map[string]string{
		"QUADOBJ": quadratics, "QMATRIX": quadratics, "QSECTION": quadratics, "QCMATRIX": quadratics, "CSECTION": cones,
		"SOS": orderedSets, "SETS": orderedSets, "INDICATORS": indicators, "GENCONS": general, "PWLOBJ": piecewise,
		"USERCUTS": cuts, "SCENARIOS": scenarios,
	}
	// withArgument matches the headings that have more on their line. Other such lines are data that is not indented.
	withArgument = regexp.MustCompile(`^(NAME|OBJSENSE?|OBJNAME|QSECTION|QCMATRIX|CSECTION)$`)
	glpkHeader   = regexp.MustCompile(`^\* Format: +(Free|Fixed) MPS`)
)

func (r *mpsReader) read(text string, split func(string) []string) error {
	ended, trailing := false, 0
	for line := range strings.Lines(text) {
		r.line++
		if line = strings.TrimRight(line, " \t\n"); line == "" || line[0] == '*' {
			r.comment(line)
			continue
		}
		fields := split(line)
		if !isSpace(line[0]) {
			var err error
			if fields, err = r.heading(strings.Fields(line)); err != nil {
				return err
			}
		} else if fields == nil {
			return errors.New("syntax error: the line is neither in the free form of MPS nor in the fixed one")
		}
		if ended && trailing == 0 {
			trailing = r.line
		}
		var err error
		switch read := mpsSections[r.section]; {
		case len(fields) == 0:
		case mpsRefused[r.section] != "": // also after ENDATA, where some files keep their quadratic part
			err = refuse(mpsRefused[r.section], r.section)
		case ended:
		case read == nil:
			err = fmt.Errorf("syntax error: got %.40q, want a section such as ROWS at the start of the line", fields[0])
		default:
			err = read(r, fields)
		}
		if err = errors.Join(err, r.ctx.Err()); err != nil {
			return err
		}
		ended = ended || r.section == "ENDATA"
	}
	switch {
	case !ended:
		return errors.New("the file ends where ENDATA should come; it may be cut short")
	case trailing > 0:
		r.line = trailing
		return errors.New("syntax error: want nothing after ENDATA")
	}
	return r.complete()
}

// comment reads what writers say before the first section, for want of a place in the format.
func (r *mpsReader) comment(line string) {
	switch {
	case r.section != "":
	case strings.EqualFold(line, "*SENSE:Maximize"): // PuLP
		r.Maximize = true
	case line == "* "+Negated && r.line > 1: // the first line is the model's name
		r.negated = true
	case glpkHeader.MatchString(line):
		r.glpk = true
	}
}

// heading reads a line that is not indented, and returns those of its words that are data.
func (r *mpsReader) heading(words []string) ([]string, error) {
	if len(words) == 0 {
		return nil, nil
	}
	name := strings.ToUpper(words[0])
	_, known := mpsSections[name]
	switch {
	case len(words) > 1 && !withArgument.MatchString(name), goalWord.MatchString(name) && strings.HasPrefix(r.section, "OBJSENS"):
		return words, nil
	case !known && mpsRefused[name] == "":
		return nil, fmt.Errorf("syntax error: %.40q is no section of an MPS file", words[0])
	case name == "NAME" && r.section != "" && r.section != "ENDATA" && !strings.HasPrefix(r.section, "OBJ"):
		return words, nil
	}
	if r.section = name; strings.HasPrefix(name, "OBJ") {
		return words[1:], nil
	}
	return nil, nil
}

func (r *mpsReader) sense(fields []string) error {
	if len(fields) != 1 || !goalWord.MatchString(fields[0]) {
		return fmt.Errorf("syntax error: got %.40q, want MAX or MIN", strings.Join(fields, " "))
	}
	r.Maximize, r.sets["OBJSENSE"] = strings.EqualFold(fields[0][:3], "max"), fields[0]
	return nil
}

func (r *mpsReader) nameGoal(fields []string) error {
	if len(fields) != 1 || len(r.rows) > 0 {
		return errors.New("syntax error: OBJNAME has one name, and comes before ROWS")
	}
	r.goal = fields[0]
	return nil
}

// complete turns the rows that were declared into those of the program.
func (r *mpsReader) complete() error {
	if r.objective == nil && r.goal != "" {
		return fmt.Errorf("OBJNAME names %.40q, which is no row of type N", r.goal)
	}
	if _, stated := r.sets["OBJSENSE"]; r.glpk && !stated {
		r.warn(1, "GLPK leaves the sense out of an MPS file, and may leave out the constant; this is read as a minimum, unless you add OBJSENSE MAX after NAME")
	}
	for _, row := range r.rows {
		r.line = row.line
		for _, t := range row.terms {
			if err := r.add(t.Column, t.Coef); err != nil {
				return err
			}
		}
		terms := r.take()
		if row.terms = nil; row == r.objective {
			r.setGoal(terms, row.right)
		} else if err := r.row(row.name, terms, row.span()); err != nil {
			return err
		}
	}
	return nil
}

// setGoal sets the objective. Its right side is minus its constant, for every writer but GLPK.
func (r *mpsReader) setGoal(terms []linear.Term, right *big.Rat) {
	constant := zero
	if right != nil && r.glpk {
		constant = right
	} else if right != nil {
		constant = times(minusOne, right)
	}
	if r.negated {
		r.Maximize, constant = !r.Maximize, times(minusOne, constant)
		for k, t := range terms {
			terms[k].Coef = times(minusOne, t.Coef)
		}
	}
	r.setObjective(terms, constant)
}
