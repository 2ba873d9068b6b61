package formula

import (
	"maps"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

var variables = map[string]*Expr{"x": {op: opX, vars: X, size: 1, key: "x"}, "y": {op: opY, vars: Y, size: 1, key: "y"}}

// Scope is named constants, at one precision. Once they are defined, several goroutines may Read.
type Scope struct {
	bits  uint
	names map[string]*Expr
	// seen gives constants that are written alike one Real, so that they are known to be equal.
	seen map[string]Real
	// doubt is the first root or power read whose base may be negative while the variables lie from lo to hi.
	doubt   string
	lo, hi  Real
	reading sync.Mutex // guards all of these
}

// Within gives the range of the variables, for Doubt.
func (s *Scope) Within(lo, hi Real) { s.lo, s.hi = lo, hi }

// Doubt returns the text of a root, power or xlnx among the formulas read whose base is not plainly at
// least zero, or "". Where the sign of a base is open, its absolute value is taken: see Real.Sqrt.
func (s *Scope) Doubt() string { return s.doubt }

// piKey is the key of the number pi. It is no name, since a game may define its own pi.
const piKey = "pi()"

// NewScope returns a scope that has only e, and pi until a constant takes that name.
func NewScope(bits uint) *Scope {
	s := &Scope{bits: bits, names: map[string]*Expr{}, seen: map[string]Real{}}
	s.names["e"] = literal(interval.NewReal(big.NewRat(1, 1), bits).Exp(), "e")
	return s
}

// Define adds a constant, which may use those before it.
func (s *Scope) Define(name string, source Source) error {
	if _, function := functions[name]; function || name == "" || nameToken.FindString(name) != name || name == "if" || name == "else" {
		return fault.Inputf("%s: %.60q cannot be a name; use letters, digits and _, and no word of the formulas", source.Place, name)
	}
	if s.names[name] != nil || variables[name] != nil {
		return fault.Inputf("%s: the name %q is taken", source.Place, name)
	}
	e, err := s.Read(source, 0)
	if err != nil {
		return err
	}
	if _, used := s.seen[piKey]; used && name == "pi" {
		return fault.Inputf("%s: the name \"pi\" is taken: it has stood for 3.14159... so far", source.Place)
	}
	s.names[name] = literal(e.value, name)
	return nil
}

// IsConstant reports whether a text is a formula in numbers and named constants. The number pi is none of these.
func (s *Scope) IsConstant(text string) bool {
	e, err := s.Read(Source{Text: text}, 0)
	return err == nil && !strings.Contains(e.key, piKey)
}

// Read reads a formula that may use the given variables.
func (s *Scope) Read(source Source, allowed Vars) (*Expr, error) {
	e, err := parse(source)
	if err != nil {
		return nil, err
	}
	s.reading.Lock()
	defer s.reading.Unlock()
	names := maps.Clone(s.names)
	for name, v := range variables {
		if v.vars&allowed != 0 {
			names[name] = v
		}
	}
	if e, err = s.bind(e, names); err == nil && e.vars == 0 && !e.value.Defined() {
		return nil, e.Why(Real{}, Real{})
	}
	return e, err
}

// bind gives the names in a parsed formula their meaning.
func (s *Scope) bind(e *Expr, names map[string]*Expr) (out *Expr, err error) {
	switch e.op {
	case opConstant:
		return e, nil
	case opName:
		out, err = s.lookUp(e, names)
	case opRoot:
		out, err = s.root(e, names)
	default:
		args := make([]*Expr, len(e.args))
		for i, a := range e.args {
			if args[i], err = s.bind(a, names); err != nil {
				return nil, err
			}
		}
		if out = e.with(args...); s.doubt == "" && out.needsBase() {
			if sign, _ := Eval(args[0], s.lo.Hull(s.hi), s.lo.Hull(s.hi)).Signs(); sign < 0 {
				s.doubt = e.source.Text[e.from:e.to]
			}
		}
	}
	if err != nil {
		return nil, err
	}
	placed := *out
	placed.source, placed.from, placed.to = e.source, e.from, e.to
	if v, known := s.seen[out.key]; known {
		placed.value = v
	} else if out.vars == 0 {
		s.seen[out.key] = out.value
	}
	return &placed, nil
}

func (s *Scope) lookUp(e *Expr, names map[string]*Expr) (*Expr, error) {
	switch {
	case names[e.key] != nil:
		return names[e.key], nil
	case variables[e.key] != nil:
		return nil, e.Errorf("this formula cannot depend on %s", e.key)
	case e.key == "pi":
		return literal(interval.Pi(s.bits).Real(), piKey), nil
	case !numberToken.MatchString(e.key):
		return nil, e.Errorf("%w", fault.Unknown("name", e.key, slices.Sorted(maps.Keys(names))))
	}
	r, err := number.Parse(e.key)
	if err != nil {
		return nil, e.Errorf("%w", err)
	}
	return literal(interval.NewReal(r, s.bits), e.key), nil
}

// root finds the only zero of root(formula, variable, lo, hi). Its arguments see only the constants.
func (s *Scope) root(e *Expr, names map[string]*Expr) (*Expr, error) {
	if v := e.args[1]; v.op != opName || numberToken.MatchString(v.key) {
		return nil, v.Errorf("the second argument of root is the name of its variable")
	}
	constants := maps.Clone(names)
	maps.DeleteFunc(constants, func(_ string, v *Expr) bool { return v.vars != 0 })
	from, err := s.bind(e.args[2], constants)
	if err != nil {
		return nil, err
	}
	to, err := s.bind(e.args[3], constants)
	if err != nil {
		return nil, err
	}
	lo, hi := from.value, to.value
	defer s.Within(s.lo, s.hi)
	s.Within(lo, hi)
	constants[e.args[1].key] = variables["x"]
	f, err := s.bind(e.args[0], constants)
	if err != nil {
		return nil, err
	}
	if sign, _ := hi.Sub(lo).Signs(); sign <= 0 {
		return nil, e.Errorf("the ends of root, %s and %s, must rise", lo, hi)
	}
	roots, err := interval.Roots(
		func(t interval.Interval) interval.Interval { return Eval(f, t.Vast(), Real{}).Interval() },
		func(t interval.Interval) interval.Interval { return slope(f, t.Vast()).Interval() },
		lo.Hull(hi).Interval())
	switch {
	case err != nil:
		return nil, e.Errorf("%w; the root must be simple and lie between the ends, and the formula be defined there and below about exp(1e6)", err)
	case len(roots) == 0:
		return nil, e.Errorf("it has no root from %s to %s", lo, hi)
	case len(roots) > 1:
		return nil, e.Errorf("its root is not unique: there are %d, the first two at %s and %s; narrow the ends", len(roots), roots[0].Real(), roots[1].Real())
	}
	root := roots[0].Real()
	if sign, _ := root.Sub(lo).Min(hi.Sub(root)).Signs(); sign <= 0 {
		return nil, e.Errorf("cannot tell whether the root %s lies between the ends", root)
	}
	if simple := interval.NewReal(number.Simplest(root.Bounds()), s.bits); IsZero(Eval(f, simple, Real{})) {
		root = simple
	}
	return literal(root, "root("+f.key+","+from.key+","+to.key+")"), nil
}
