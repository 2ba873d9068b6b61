package program

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/hardness/hardness/internal/kernel/linear"
)

// lpReader reads the CPLEX LP format, with one token of look-ahead.
type lpReader struct {
	file
	scanner  scanner
	token    token
	before   string // the text of the token before it
	rows     int    // that have been read
	constant string // of the objective, if a comment gives it
}

var (
	goalWord = regexp.MustCompile(`(?i)^(max|min)(imi[sz]e|imum)?$`)
	// GLPK's reader knows no constant in the objective, so its writer puts that in a comment.
	glpkConstant = regexp.MustCompile(`^\* constant term = (\S+) \*\\`)
	divided      = regexp.MustCompile(`^[\pL\w]+(\[[^/]*\])?/[\d.]+$`)
)

func readLP(ctx context.Context, name, text string) (*linear.Program, error) {
	r := &lpReader{file: newFile(ctx, name)}
	r.scanner = scanner{text: text, comment: r.comment}
	r.advance()
	return r.result(r.read())
}

func (r *lpReader) comment(line int, text string) {
	if strings.HasPrefix(text, " LP format - for model browsing") {
		r.scanner.spaced = true
	} else if found := glpkConstant.FindStringSubmatch(text); found != nil {
		r.constant = found[1]
		r.warn(line, "the constant %.40s in this comment of GLPK's is added to the objective", r.constant)
	}
}

// advance returns the token and goes to the next. An error is then about the line of the one returned.
func (r *lpReader) advance() token {
	t := r.token
	r.token, r.before, r.line = r.scanner.next(), t.text, t.line
	return t
}

// unexpected is the error for a token that cannot stand where it does.
func (r *lpReader) unexpected(want string) error {
	t := r.token
	if t.kind == endOfFile {
		return fmt.Errorf("the file ends where %s should come; it may be cut short", want)
	}
	r.line = t.line
	switch {
	case t.kind == labelToken:
		t.text += ":"
	case t.text == "[" || t.text == "^" || t.text == "*":
		return refuse(quadratics, r.before+" "+t.text+r.scanner.rest)
	case t.text == "->" || t.text == "<" && strings.HasPrefix(r.scanner.rest, "->"):
		return refuse(indicators, t.text+r.scanner.rest)
	}
	if r.before == "" {
		return fmt.Errorf("syntax error: got %.40q, want %s", t.text, want)
	}
	return fmt.Errorf("syntax error: got %.40q after %.40q, want %s", t.text, r.before, want)
}

// heading returns the section that the token opens, if any, and how much of the line after it belongs to the heading.
func (r *lpReader) heading() (section, int) {
	const longest = 60 // of a heading and the word after it
	if r.token.kind != nameToken || !r.token.first {
		return "", 0
	}
	line := r.token.text + r.scanner.rest[:min(len(r.scanner.rest), longest)]
	opened, n := heading(line)
	return opened, n - len(r.token.text)
}

func (r *lpReader) atVariable() bool {
	opened, _ := r.heading()
	return r.token.kind == nameToken && opened == ""
}

func (r *lpReader) read() error {
	if err := r.objective(); err != nil {
		return err
	}
	var in section
	for r.ctx.Err() == nil {
		var err error
		switch opened, more := r.heading(); {
		case in == endSection && r.token.kind == endOfFile:
			return nil
		case in == endSection:
			return r.unexpected("nothing after End")
		case opened != "":
			in, r.scanner.rest, r.scanner.word = opened, r.scanner.rest[max(more, 0):], 0
			r.advance()
		case r.token.kind == endOfFile:
			return r.unexpected("End")
		case in == "":
			return r.unexpected("+ or - in the objective, or Subject To at the start of a line")
		case in == rowsSection:
			err = r.constraint()
		case in == boundsSection:
			err = r.bounds()
		default:
			return refuse(string(in), r.advance().text)
		}
		if err != nil {
			return err
		}
	}
	return r.ctx.Err()
}

func (r *lpReader) objective() error {
	if r.token.kind == labelToken && goalWord.MatchString(r.token.text) || r.token.text == "/" {
		r.advance()
		return errors.New("this looks like lp_solve's format, which is not the CPLEX LP format; write the program as MPS")
	}
	if r.token.kind != nameToken || !goalWord.MatchString(r.token.text) {
		return r.unexpected("Maximize or Minimize")
	}
	if strings.HasPrefix(strings.ToLower(trimSpace(r.scanner.rest)), "multi-objective") {
		return refuse(objectives, r.advance().text+" multi-objectives")
	}
	r.Maximize = strings.EqualFold(r.advance().text[:3], "max")
	if r.token.kind == labelToken {
		r.advance()
	}
	constant, err := r.expression()
	if err == nil && r.constant != "" {
		var more *big.Rat
		if more, err = r.number(r.constant); err == nil {
			constant = plus(constant, more)
		}
	}
	r.setObjective(r.take(), constant)
	return err
}

// signs reads any number of signs, and returns "-" or "" for their product.
func (r *lpReader) signs() (sign string) {
	for r.token.kind == signToken {
		if r.advance().text == "-" {
			sign = "-"[len(sign):]
		}
	}
	return sign
}

// expression adds up terms for as long as they come, and returns the constant among them.
func (r *lpReader) expression() (constant *big.Rat, err error) {
	constant = zero
	for more := r.token.kind == numberToken || r.atVariable(); more || r.token.kind == signToken; more = false {
		sign, text := r.signs(), ""
		if r.token.kind == numberToken {
			text = r.advance().text
		}
		coef, err := r.number(sign + cmp.Or(text, "1"))
		starred := text != "" && r.token.text == "*"
		if starred {
			r.advance()
		}
		switch {
		case err != nil:
		case text != "" && !starred && !r.atVariable():
			constant = plus(constant, coef)
			err = checkLength(constant, linear.MaxBits)
		default:
			var column int
			if column, err = r.variable(); err == nil {
				err = r.add(column, coef)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return constant, nil
}

func (r *lpReader) variable() (int, error) {
	name, after := r.token.text, r.scanner.rest
	if r.token.kind != nameToken || isInfinity(name) {
		return 0, r.unexpected("a variable")
	}
	if len(after) > 1 && after[0] == '-' && !isSpace(after[1]) {
		r.warn(r.token.line, "the - after %.40q is read as a minus, where Gurobi would take it for a part of the name; put spaces around it", name)
	} else if strings.Contains(name, "/") && divided.MatchString(name) {
		r.warn(r.token.line, "%.40q is read as one name; to divide, put a fraction before the variable, as in 1/2 x", name)
	}
	r.advance()
	return r.column(name)
}

// side reads a right side or a bound.
func (r *lpReader) side() (*big.Rat, error) {
	sign := r.signs()
	if r.token.kind != numberToken && !isInfinity(r.token.text) {
		return nil, r.unexpected("a number")
	}
	return r.end(sign + r.advance().text)
}

func (r *lpReader) relation() (linear.Sense, error) {
	if r.token.kind != relationToken {
		return 0, r.unexpected("+, -, <=, >= or =")
	}
	return relations[r.advance().text], nil
}

// opensRange reports whether a number and a relation come next, and more than a number after them.
func (r *lpReader) opensRange() bool {
	s, t := r.scanner, r.token
	s.comment = func(int, string) {}
	passNumber := func() bool {
		for t.kind == signToken {
			t = s.next()
		}
		found := t.kind == numberToken || isInfinity(t.text)
		t = s.next()
		return found
	}
	if !passNumber() || t.kind != relationToken {
		return false
	}
	t = s.next()
	return !passNumber() || !t.first && t.kind != labelToken
}

func (r *lpReader) constraint() error {
	r.rows++
	name := fmt.Sprintf("row %d (line %d)", r.rows, r.token.line)
	if r.token.kind == labelToken {
		if name = r.advance().text; r.token.kind == labelToken && strings.HasPrefix(r.scanner.rest, ":") {
			return refuse(orderedSets, name)
		} else if keywords[strings.ToLower(name)] != "" && r.token.first {
			r.warn(r.line, "%s: is read as the name of a row; the heading of a section has no colon", name)
		}
	}
	s, opening := everything, linear.Equal
	if r.opensRange() {
		end, err := r.side()
		if err != nil {
			return err
		}
		if opening = -relations[r.advance().text]; opening == linear.Equal {
			return errors.New("syntax error: write the variables of an equation on the left, and a number on the right")
		}
		s = s.with(opening, end)
	}
	constant, err := r.expression()
	if err != nil {
		return err
	}
	if opening != linear.Equal && (r.token.kind != relationToken || relations[r.token.text] != -opening) {
		return r.unexpected("the other side of a range, as in 1 <= x + y <= 2; any other row has its number on the right")
	}
	sense, err := r.relation()
	if err != nil {
		return err
	}
	end, err := r.side()
	if err != nil {
		return err
	}
	// Otherwise what follows the number would pass for the start of the next row.
	if !r.token.first && r.token.kind != labelToken {
		return r.unexpected("the end of the line: the right side of a row is one number")
	}
	s, constant = s.with(sense, end), times(minusOne, constant)
	return r.row(name, r.take(), span{plus(s.low, constant), plus(s.high, constant)})
}

// bounds reads one of x free, x <= 2, 1 <= x and 1 <= x <= 2, with any relations.
func (r *lpReader) bounds() error {
	var end *big.Rat
	var opening linear.Sense
	var err error
	if r.token.kind != nameToken || isInfinity(r.token.text) {
		if end, err = r.side(); err != nil {
			return err
		}
		if r.token.kind != relationToken {
			return r.unexpected("<=, >= or =: a bound has no coefficient")
		}
		opening = -relations[r.advance().text]
	}
	column, err := r.variable()
	switch {
	case err != nil:
		return err
	case end != nil:
		if err = r.bound(column, opening, end); err != nil || r.token.kind != relationToken {
			return err
		}
		if opening == linear.Equal || relations[r.token.text] != -opening {
			return r.unexpected("two relations that point the same way")
		}
	case r.token.kind == nameToken && strings.EqualFold(r.token.text, "free"):
		r.advance()
		r.free(column)
		return nil
	case r.token.kind != relationToken:
		return r.unexpected("<=, >=, = or free: a bound is on one variable")
	}
	sense := relations[r.advance().text]
	if end, err = r.side(); err != nil {
		return err
	}
	return r.bound(column, sense, end)
}
