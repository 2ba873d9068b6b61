package program

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/internal/script"
)

// maxSteps limits a build. A term of a sum over a slice takes about four steps.
const maxSteps = 300_000_000

var dialect = script.Dialect{
	Builtins: map[string]script.Function{
		"variable": variables, "variables": variables, "maximize": optimize, "minimize": optimize, "sum": sum,
	},
	Operate: operate,
	Steps:   maxSteps,
	Hints: []script.Hint{
		hint(`does not associate with`, "write a <= x <= b as two rows, or as variable(name, low = a, high = b)"),
		hint(`got expression, want (a number|int)|(expression . \w+|\w+ . expression) not implemented`,
			"a variable has no value until the program is solved, so it can only be added, and multiplied or divided by a number"),
		hint(`^sum: got list`, "add up each inner list, as in sum([sum(row) for row in x])"),
		hint(`got row, want iterable|^unknown binary op: list \+ row`, "put brackets around the row, as in rows += [x <= 1]"),
		hint(`^got '=', want`, "write == for an equation"),
	},
}

func hint(pattern, advice string) script.Hint {
	return script.Hint{Pattern: regexp.MustCompile(pattern), Advice: advice}
}

// build is one run of a script's function build.
type build struct {
	*draft
	thread *script.Thread
	made   map[int]bool // the lines that have made a row
}

const buildKey = "build"

func buildOf(c script.Call) (*build, error) {
	b, building := c.Thread.Local(buildKey).(*build)
	if !building {
		return nil, fmt.Errorf("%s: call this inside build, not at the top of the script", c.Name)
	}
	return b, nil
}

func readScript(ctx context.Context, file, text string) (Source, error) {
	s, err := script.Load(ctx, file, text, dialect)
	if err != nil {
		return Source{}, err
	}
	f, err := s.Builder("maximize(goal, rows) or minimize(goal, rows)")
	if err != nil {
		return Source{}, err
	}
	run := func(args map[string]*big.Rat) (*linear.Program, error) {
		b := &build{draft: newDraft(file), made: map[int]bool{}}
		var result starlark.Value
		err := s.Run(ctx, func(t *script.Thread) (err error) {
			b.thread = t
			t.SetLocal(buildKey, b)
			result, err = f.With(args).Call(t)
			return err
		})
		if err != nil {
			return nil, err
		}
		p, ok := result.(problem)
		if !ok {
			return nil, f.Errorf("build must return maximize(goal, rows) or minimize(goal, rows), not %s", result.Type())
		}
		return b.program(ctx, p)
	}
	return Source{Summary: f.Doc(), Params: script.Params[script.Param](s), Build: run}, nil
}

// program names each row by its index and its line.
func (b *build) program(ctx context.Context, p problem) (*linear.Program, error) {
	b.Maximize = p.maximize
	b.setObjective(p.goal, p.constant)
	for i, r := range p.rows {
		if r == nil {
			continue
		}
		delete(b.made, r.line)
		if err := b.row(fmt.Sprintf("rows[%d] (line %d)", i, r.line), r.terms, r.span); err != nil {
			return nil, err
		}
	}
	for _, line := range slices.Sorted(maps.Keys(b.made)) {
		notice.Say(ctx, fmt.Sprintf("%s:%d: warning: this line makes a row that is not among the rows of the program", b.Name, line))
	}
	return b.finish()
}

// variables is the built-ins variable and variables.
func variables(c script.Call) (starlark.Value, error) {
	b, err := buildOf(c)
	if err != nil {
		return nil, err
	}
	var shape []int
	if c.Name == "variables" {
		if len(c.Args) < 2 {
			return nil, errors.New(`variables: give a name and at least one length, as in variables("x", n)`)
		}
		if shape, err = shapeOf(c.Args[1:]); err != nil {
			return nil, err
		}
		c.Args = c.Args[:1]
	}
	var name string
	low, high := endArg{zero}, endArg{}
	if err := c.Unpack("name", &name, "low?", &low, "high?", &high); err != nil {
		return nil, err
	}
	if err := checkName(name); err != nil {
		return nil, err
	}
	return b.declare(name, shape, span{cmp.Or(low.Rat, minusInfinity), cmp.Or(high.Rat, infinity)})
}

func shapeOf(lengths starlark.Tuple) (shape []int, err error) {
	size := int64(1)
	for _, v := range lengths {
		n, err := starlark.AsInt32(v)
		if err != nil || n < 0 {
			advice := "bounds go by name, as in low = None"
			if r := script.Rat(v); r != nil && !r.IsInt() {
				advice = "to keep a parameter whole, declare it with integer = True"
			}
			return nil, fmt.Errorf("variables: a length is a whole number from 0 to %d, not %.40s; %s", linear.MaxSize, v, advice)
		}
		if size *= int64(max(n, 1)); size > linear.MaxSize {
			return nil, fmt.Errorf("variables: too large: more than the limit of %d variables", linear.MaxSize)
		}
		shape = append(shape, n)
	}
	return shape, nil
}

// endArg unpacks a bound, which is nil for None.
type endArg struct{ *big.Rat }

func (a *endArg) Unpack(v starlark.Value) error {
	if a.Rat = script.Rat(v); a.Rat == nil && v != starlark.None {
		return fmt.Errorf("got %s, want a number or None", v.Type())
	}
	return nil
}

// declare returns a new variable, or nested lists of them.
func (b *build) declare(name string, shape []int, s span) (starlark.Value, error) {
	const stepsPerVariable = 16
	if err := cmp.Or(checkName(name), b.thread.Charge(stepsPerVariable)); err != nil {
		return nil, err
	}
	if len(shape) == 0 {
		if _, taken := b.index[name]; taken {
			return nil, fmt.Errorf("two variables are named %.80q; each needs a name of its own", name)
		}
		column, err := b.column(name)
		if err != nil {
			return nil, err
		}
		b.spans[column] = s
		return &expression{build: b, column: column}, nil
	}
	list := make([]starlark.Value, shape[0])
	for i := range list {
		var err error
		if list[i], err = b.declare(name+"["+strconv.Itoa(i)+"]", shape[1:], s); err != nil {
			return nil, err
		}
	}
	return starlark.NewList(list), nil
}

// row is the value of a relation between expressions.
type row struct {
	script.Immutable
	build *build
	line  int
	terms []linear.Term
	span  span
}

// compare returns the row "difference, sense, 0".
func (b *build) compare(difference *expression, sense linear.Sense) (starlark.Value, error) {
	terms, constant, err := b.flatten(difference)
	if err != nil {
		return nil, err
	}
	r := &row{build: b, line: b.thread.Line(), terms: terms, span: everything.with(sense, times(minusOne, constant))}
	b.made[r.line] = true
	return r, nil
}

func (r *row) String() string { return fmt.Sprintf("<row of line %d>", r.line) }
func (*row) Type() string     { return "row" }

func (r *row) Truth() starlark.Bool {
	r.build.thread.Fail(errCondition)
	return false
}

// problem is the value of maximize or minimize.
type problem struct {
	script.Immutable
	maximize bool
	goal     []linear.Term
	constant *big.Rat
	rows     []*row // nil for one that is True
}

func (problem) String() string { return "<program>" }
func (problem) Type() string   { return "program" }

// optimize is the built-ins maximize and minimize.
func optimize(c script.Call) (starlark.Value, error) {
	b, err := buildOf(c)
	if err != nil {
		return nil, err
	}
	var goal, rows starlark.Value = nil, starlark.Tuple{}
	if err := c.Unpack("goal", &goal, "rows?", &rows); err != nil {
		return nil, err
	}
	p := problem{maximize: c.Name == "maximize", constant: script.Rat(goal)}
	if e, ok := goal.(*expression); ok {
		if p.goal, p.constant, err = b.flatten(e); err != nil {
			return nil, err
		}
	} else if p.constant == nil {
		return nil, fmt.Errorf("%s: the goal must be an expression or a number, not a %s", c.Name, goal.Type())
	}
	index := -1
	p.rows, err = script.ListOf(c.Thread, rows, func(v starlark.Value) (*row, error) {
		index++
		switch r, ok := v.(*row); {
		case ok || v == starlark.True: // as from sum([]) <= 1, at the edge of an index
			return r, nil
		case v == starlark.False:
			return nil, fmt.Errorf("rows[%d] is False: it compares things that hold no variable, such as an empty sum and a number", index)
		case v.Type() == "list":
			return nil, fmt.Errorf("rows[%d] is a list: join lists of rows with +", index)
		}
		return nil, fmt.Errorf("rows[%d] is of type %s, and a row has <=, >= or ==", index, v.Type())
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	return p, nil
}
