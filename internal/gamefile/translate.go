package gamefile

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/notation"
)

// translation writes a file's game in the kernel's language, at some values of its parameters.
//
// The kernel has one range, and calls the variables x and y. That range is the algorithm's. The adversary's
// own is mapped onto it, end to end, which keeps the points of every grid, and so every value.
type translation struct {
	*File
	algebra  notation.Algebra
	scope    *formula.Scope // of the constants so far
	ranges   notation.Rectangle
	meaning  map[string]*notation.Expr // of the user's variables, in x and y
	stretch  *notation.Expr            // the length of the adversary's range over that of the kernel's; nil if they are equal
	moved    bool                      // whether the two ranges differ
	mirrored bool                      // whether the adversary's runs down, as the kernel's runs up
	points   [][2]*notation.Expr       // the adversary's points so far: as they are written, and in the kernel's range
}

// The kernel's variables, under names that no user can write until the last step.
var kernelX, kernelY = notation.Atom("<x>"), notation.Atom("<y>")

// Spec returns the game in the kernel's language, with the given values in place of the parameters' defaults.
// A formula that is in that language already keeps its text. The legend gives the file's variables in x and y, unless they are those.
func (f *File) Spec(set map[string]*big.Rat) (spec game.Spec, legend string, err error) {
	t := &translation{File: f, algebra: notation.Algebra{}, scope: formula.NewScope(game.Bits(0)), meaning: map[string]*notation.Expr{}}
	for i, v := range f.variables {
		t.ranges.Names[i], t.ranges.Lo[i], t.ranges.Hi[i] = v.name, f.parsed[v.lo].Expr, f.parsed[v.hi].Expr
		if kernel := []string{"x", "y"}[i]; v.name != kernel {
			t.meaning[v.name] = notation.Atom(kernel)
		}
	}
	spec = game.Spec{Constants: slices.Clone(f.written.Constants)}
	for i, c := range spec.Constants {
		value, e := t.formula(c.Value), f.parsed[c.Value].Expr
		if given := set[c.Name]; given != nil && i < f.params {
			value.Text, e = number.Text(given), notation.Atom(number.Text(given))
		}
		spec.Constants[i].Value = value
		t.algebra.Define(c.Name, e)
		if err := t.scope.Define(c.Name, value); err != nil {
			return spec, "", err
		}
	}
	spec.Range = []formula.Source{t.formula(f.variables[0].lo), t.formula(f.variables[0].hi)}
	if f.named {
		spec.Axes, err = t.layOut()
	}
	if len(t.meaning) > 0 {
		names := t.ranges.Names
		legend = fmt.Sprintf("with x for the algorithm's %s, and %s for the adversary's %s", names[0], cmp.Or(t.meaning[names[1]], notation.Atom("y")), names[1])
	}
	spec.Payoff = t.payoff(f.written.Payoff)
	for _, c := range f.written.Also {
		c.Payoff, c.Against = t.payoff(c.Payoff), slices.Clone(c.Against)
		for i := range c.Against {
			c.Against[i].Value = t.formula(c.Against[i].Value)
		}
		spec.Also = append(spec.Also, c)
	}
	spec.Algorithm, spec.Adversary = t.parts(f.written.Algorithm, false), t.parts(f.written.Adversary, t.moved)
	return spec, legend, err
}

// layOut maps the adversary's range onto the kernel's.
func (t *translation) layOut() (*[2]Axis, error) {
	lo, hi := t.ranges.Lo, t.ranges.Hi
	for i, v := range t.variables {
		for _, end := range []formula.Source{v.lo, v.hi} {
			if _, err := t.scope.Read(t.formula(end), 0); err != nil {
				return nil, err
			}
		}
		if t.sign(minus(hi[i], lo[i])) <= 0 {
			return nil, v.hi.Errorf("the range must rise, but it runs from %s to %s", t.constant(lo[i]), t.constant(hi[i]))
		}
	}
	mirror := t.ranges
	mirror.Lo[1], mirror.Hi[1] = hi[1], lo[1]
	if t.mirrored = !t.jumpsAcross(t.ranges) && t.jumpsAcross(mirror); t.mirrored {
		t.ranges, lo, hi = mirror, mirror.Lo, mirror.Hi
	}
	t.moved = !t.algebra.Equal(lo[0], lo[1]) || !t.algebra.Equal(hi[0], hi[1])
	if own, kernel := minus(hi[1], lo[1]), minus(hi[0], lo[0]); !t.algebra.Equal(own, kernel) {
		t.stretch = notation.Apply("/", own, kernel)
	}
	if t.moved {
		t.meaning[t.ranges.Names[1]] = t.carry(notation.Atom("y"), lo[0], "*", lo[1])
		t.points = [][2]*notation.Expr{{lo[1], lo[0]}, {hi[1], hi[0]}}
	}
	var axes [2]Axis
	for i, name := range t.ranges.Names {
		axes[i] = Axis{Name: name, Lo: t.constant(lo[i]).Float(), Hi: t.constant(hi[i]).Float()}
	}
	return &axes, nil
}

// jumpsAcross reports whether the payoff turns on the side of a rectangle's diagonal.
func (t *translation) jumpsAcross(r notation.Rectangle) bool {
	payoff := cmp.Or(t.parsed[t.written.Reward].Expr, t.parsed[t.written.Cost].Expr)
	return t.algebra.Diagonal(payoff, r, kernelX, kernelY, t.sign) != payoff
}

// carry takes a point from the range that starts at from to that which starts at to.
func (t *translation) carry(point, from *notation.Expr, byStretch string, to *notation.Expr) *notation.Expr {
	if point = minus(point, from); t.stretch != nil {
		point = notation.Apply(byStretch, point, t.stretch)
	}
	if to.Text == "0" {
		return point
	}
	return notation.Apply("+", to, point)
}

func minus(e, f *notation.Expr) *notation.Expr {
	if f.Text == "0" {
		return e
	}
	return notation.Apply("-", e, f)
}

// constant encloses a formula without variables. It is undefined if the formula is faulty.
func (t *translation) constant(e *notation.Expr) formula.Real {
	return t.over(e, formula.Real{}, formula.Real{})
}

// over encloses a formula in the user's variables, for all their values in two intervals.
func (t *translation) over(e *notation.Expr, first, second formula.Real) formula.Real {
	text := e.With(map[string]*notation.Expr{t.ranges.Names[0]: notation.Atom("x"), t.ranges.Names[1]: notation.Atom("y")}).String()
	read, err := t.scope.Read(formula.Source{Text: text}, formula.X|formula.Y)
	if err != nil {
		return interval.Interval{}.Real()
	}
	return formula.Eval(read, first, second)
}

// leastSign returns the least sign that a formula may have on the ranges.
func (t *translation) leastSign(e *notation.Expr) int {
	within := func(i int) formula.Real { return t.constant(t.ranges.Lo[i]).Hull(t.constant(t.ranges.Hi[i])) }
	least, _ := t.over(e, within(0), within(1)).Signs()
	return least
}

func (t *translation) sign(e *notation.Expr) int {
	if least, most := t.constant(e).Signs(); least == most {
		return least
	}
	return 0
}

func (t *translation) formula(source formula.Source) formula.Source {
	return t.rewrite(source, func(e *notation.Expr) *notation.Expr { return e })
}

// rewrite translates a formula, and then makes one more change.
func (t *translation) rewrite(source formula.Source, change func(*notation.Expr) *notation.Expr) formula.Source {
	written := t.parsed[source]
	if written.Expr == nil {
		return source
	}
	e := t.algebra.Limits(written.Expr, t.leastSign)
	if t.moved {
		e = t.ranges.Thresholds(t.algebra.Diagonal(e, t.ranges, kernelX, kernelY, t.sign), t.threshold)
	}
	e = change(e.With(t.meaning).With(map[string]*notation.Expr{kernelX.Text: notation.Atom("x"), kernelY.Text: notation.Atom("y")}))
	if e != written.Expr || !written.plain {
		source.Text, source.Place = e.String(), source.Place+", as it is read"
	}
	return source
}

// threshold compares the adversary's variable with a constant in the kernel's range, so that a tie at an irrational point stays one.
func (t *translation) threshold(relation string, constant *notation.Expr) *notation.Expr {
	if t.mirrored {
		return notation.Apply(relation, t.point(constant), kernelY)
	}
	return notation.Apply(relation, kernelY, t.point(constant))
}

func (t *translation) payoff(p game.Payoff) game.Payoff {
	return game.Payoff{Reward: t.formula(p.Reward), Cost: t.formula(p.Cost), Opt: t.formula(p.Opt)}
}

// parts translates a stated strategy. If its range has moved, so do its points, and its density keeps its mass.
func (t *translation) parts(written []game.Part, moved bool) (parts []game.Part) {
	point, density := t.formula, t.formula
	if moved {
		point = func(s formula.Source) formula.Source { return t.rewrite(s, t.point) }
	}
	if moved && t.stretch != nil {
		factor := t.stretch
		if t.mirrored {
			factor = notation.Apply("neg", factor)
		}
		density = func(s formula.Source) formula.Source {
			return t.rewrite(s, func(e *notation.Expr) *notation.Expr { return notation.Apply("*", e, factor) })
		}
	}
	for _, p := range written {
		part := game.Part{From: point(p.From), To: point(p.To), Density: density(p.Density), At: point(p.At), Mass: t.formula(p.Mass)}
		if moved && t.mirrored {
			part.From, part.To = part.To, part.From
		}
		if name := t.choice(p.At.Text); name != "" {
			part.At = formula.Source{Text: name, Place: p.At.Place}
		}
		parts = append(parts, part)
	}
	return parts
}

// point takes a point of the adversary to the kernel's range. Equal points are written alike, so that the kernel knows them to be equal.
func (t *translation) point(e *notation.Expr) *notation.Expr {
	k := slices.IndexFunc(t.points, func(p [2]*notation.Expr) bool { return t.algebra.Equal(p[0], e) })
	if k < 0 {
		k, t.points = len(t.points), append(t.points, [2]*notation.Expr{e, t.carry(e, t.ranges.Lo[1], "/", t.ranges.Lo[0])})
	}
	return t.points[k][1]
}
