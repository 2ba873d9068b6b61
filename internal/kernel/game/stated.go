package game

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
)

// Strategy is a stated strategy, laid out on the range.
type Strategy struct {
	Points    []num   // rising, from one end of the range to the other
	Masses    []num   // at each point
	Densities []*expr // between each point and the next; nil where there is none
	Extras    []num   // the mass of each further choice
}

// Stated returns a player's stated strategy, or nil if there is none.
func (g *Game) Stated(s *Side) (*Strategy, error) {
	parts, _ := XY(s, g.Spec.Algorithm, g.Spec.Adversary)
	if len(parts) == 0 {
		return nil, nil
	}
	r := reader{Game: g}
	out := &Strategy{Points: []num{g.Lo, g.Hi}, Masses: make([]num, 2), Densities: make([]*expr, 1), Extras: make([]num, len(s.Extras))}
	for _, part := range parts {
		if part.At.Text+part.Mass.Text == "" {
			from, to := r.read(part.From, s.Player+": from", 0), r.read(part.To, s.Player+": to", 0)
			density, first := r.read(part.Density, s.Player+": density", s.Own), out.find(&r, from)
			end := out.find(&r, to)
			if r.err == nil && end < out.find(&r, from) {
				r.err = to.Errorf("a part must rise, but this one runs from %s to %s", from.Value(), to.Value())
			}
			for k := first; k < end && r.err == nil; k++ {
				if before := out.Densities[k]; before == nil {
					out.Densities[k] = density
				} else {
					out.Densities[k] = before.Plus(density)
				}
			}
			continue
		}
		mass := r.read(part.Mass, s.Player+": mass", 0)
		if _, hi := mass.Value().Signs(); hi < 0 {
			r.err = cmp.Or(r.err, negative(mass, "the mass", num{}, hi))
		}
		if part.From.Text+part.To.Text+part.Density.Text != "" {
			r.failf("%s: a part has from, to and density, or at and mass", cmp.Or(part.Mass.Place, s.Player))
		}
		if i := slices.IndexFunc(s.Extras, func(e Extra) bool { return e.Name == part.At.Text }); i >= 0 {
			out.Extras[i] = out.Extras[i].Add(mass.Positive().Value())
		} else {
			k := out.find(&r, r.read(part.At, s.Player+": at", 0))
			out.Masses[k] = out.Masses[k].Add(mass.Positive().Value())
		}
	}
	return out, r.err
}

// find returns the number of a point, which it adds if it is new.
func (st *Strategy) find(r *reader, point *expr) int {
	for k, other := range st.Points {
		switch lo, hi := point.Value().Sub(other).Signs(); {
		case r.err != nil || lo == 0 && hi == 0:
			return k
		case lo != hi:
			r.err = point.Errorf("cannot tell this point from another at %s; if they are the same, write them alike", other)
		case hi < 0 && k > 0:
			st.Points, st.Masses = slices.Insert(st.Points, k, point.Value()), slices.Insert(st.Masses, k, num{})
			st.Densities = slices.Insert(st.Densities, k, st.Densities[k-1])
			return k
		case hi < 0 || k == len(st.Points)-1:
			r.err = point.Errorf("the point %s is outside the range from %s to %s", point.Value(), r.Lo, r.Hi)
		}
	}
	return 0
}

// MaxDigits limits the decimals of a stated strategy's guarantee.
const MaxDigits = 1000

// statedAccuracy has ten digits to spare, and the polynomials some more.
func statedAccuracy(digits int) (margin num, a accuracy) {
	bits := (max(digits, 20) + 10) * 10 / 3
	return tiny(bits), newAccuracy(bits + 16)
}

// Bits returns the precision that a game needs for a guarantee to so many decimals.
func Bits(digits int) uint {
	_, a := statedAccuracy(digits)
	return uint(a.depth + 64)
}

// step is the mass at a point, or a cell between that point and the next.
type step struct {
	point     int
	cell      *cell
	integrals []poly // of each summed formula times the density, from the anchor to t
}

// Check returns what the strategy guarantees against every reply, to about so many decimals.
func (st *Strategy) Check(ctx context.Context, s *Side, digits int) (Guarantee, error) {
	return st.Guarantee(ctx, s, digits, nil)
}

// ErrDensity is wrapped by the error for a density that has no finite enclosure at some point.
var ErrDensity = errors.New("a density must be defined and bounded, so end it just beside that point and put the rest in an atom")

// Guarantee returns what the strategy guarantees against every reply, to about so
// many decimals. It shows look, if not nil, the ratio at some replies, times the Norm.
//
// A density must be at least 0. At an irrational zero that can be shown only to the
// working accuracy, so it is its positive part that counts: any strategy gives a true bound.
func (st *Strategy) Guarantee(ctx context.Context, s *Side, digits int, look func(at, ratio float64)) (_ Guarantee, err error) {
	defer arith.Catch(&err)
	margin, a := statedAccuracy(digits)
	p := newPlay(s, &Values[num]{point: func(k int) num { return st.Points[k] }})
	p.points, p.extras, p.mass = len(st.Points), st.Extras, func(k int) num { return st.Masses[k] }
	steps, used, err := st.steps(ctx, p, a)
	if err != nil {
		return Guarantee{}, err
	}
	p.steps = len(steps)
	p.share = func(k, i int) num {
		if steps[k].cell == nil {
			return p.atom(steps[k].point, i)
		}
		return steps[k].integrals[i].End()
	}
	show := func(at float64, g, h num) {
		if ratio := p.signed(g).Quo(h); look != nil && ratio.Defined() {
			look(at, ratio.Float())
		}
	}
	var all []stretch[num]
	return p.run(ctx, func(k int, sums []num) error {
		at := steps[k]
		if at.cell != nil {
			all = append(all, at.cell.stretches(at.weights(p, sums, used[at.point]))...)
			return nil
		}
		place := st.Points[at.point].Float()
		g, h, err := p.atPoint(at.point, sums, place)
		if show(place, g, h); err != nil || k < len(steps)-1 {
			return err
		}
		for _, s := range all {
			s.sample(look != nil, (place-st.Points[0].Float())/400, show)
		}
		return settle(ctx, s, &p.worst, all, margin, a.bits)
	})
}

// steps cuts the strategy into masses and cells. For the cells after each point, it also
// tells which addends have any weight: the others need not be defined there.
func (st *Strategy) steps(ctx context.Context, p *play[num], a accuracy) (steps []step, used [][]bool, err error) {
	weighs := func(from, end int, masses []num) bool {
		return slices.ContainsFunc(st.Densities[from:end], func(e *expr) bool { return e != nil }) ||
			slices.ContainsFunc(masses, func(m num) bool { return !formula.IsZero(m) })
	}
	for k, density := range st.Densities {
		if density != nil && !p.Splits {
			return nil, nil, density.Errorf("a density is integrated only against a payoff that splits into at most %d products f(x)*g(y) on each side of x = y, "+
				"and this one does not; solve --continuous encloses any game", formula.MaxTerms)
		}
		c := coverer{accuracy: a, functions: []function{{expr: p.Scale}}, budget: maxCells}
		var largest num // of the density
		c.look = func(at num) error {
			value := formula.Eval(cmp.Or(density, formula.Zero), at, at)
			if _, hi := value.Signs(); hi < 0 {
				return negative(density, "the density", at, hi)
			} else if value.Defined() {
				largest = largest.Max(value)
			}
			return p.lookAtOpt(at)
		}
		marks := make([]num, len(p.Below)+len(p.Above))
		for i := range marks {
			if i < len(p.Below) && weighs(0, k+1, st.Masses[:k+1]) || i >= len(p.Below) && weighs(k, len(st.Densities), st.Masses[k+1:]) {
				marks[i] = formula.One.Value()
			}
		}
		used = append(used, nil)
		p.addends(k+1, k+1, marks, func(weight num, e *expr, own int) {
			if used[k] = append(used[k], !formula.IsZero(weight)); !formula.IsZero(weight) {
				c.functions = append(c.functions, p.function(e, own))
			}
		})
		replies := len(c.functions)
		for i := 0; density != nil && i < len(p.summed); i++ {
			c.functions = append(c.functions, function{expr: density.Positive().Times(p.summed[i]), density: density})
		}
		if density != nil { // so that the cells close in on any place where opt turns negative
			c.functions = append(c.functions, function{expr: p.Norm.Positive()})
		}
		cells, err := c.cover(ctx, st.Points[k], st.Points[k+1])
		if err != nil {
			return nil, nil, err
		}
		steps = append(steps, step{point: k})
		for _, at := range cells {
			if density != nil && at.cases == nil && !at.nearlyPositive(density, largest.Mul(tiny(a.bits-8))) {
				return nil, nil, negative(density, "the density", at.anchor, 0)
			}
			integrals := slices.Repeat([]poly{{num{}}}, len(p.summed))
			for i := 0; density != nil && i < len(integrals); i++ {
				integrals[i] = at.polys[replies+i].Integral().Times(poly{at.width.Max(at.width.Neg())})
			}
			steps = append(steps, step{k, &at, integrals})
		}
	}
	return append(steps, step{point: len(st.Densities)}), used, nil
}

// nearlyPositive reports whether a formula is at least -slip on the whole cell.
func (at cell) nearlyPositive(e *expr, slip num) bool {
	p, _ := (&formula.Cell[num]{Anchor: at.anchor, Width: at.width, Order: 1}).Poly(e.Negative(), 0, slip)
	sign, _ := p.Range().Add(slip).Signs()
	return sign >= 0
}

// weights returns the weight of each used addend on a cell. To a running sum the cell adds
// its part between the anchor and the reply, or the rest, whichever lies on that sum's side.
func (at step) weights(p *play[num], sums []num, used []bool) (weights []poly) {
	direction, _ := at.cell.width.Signs()
	i := 0
	p.addends(at.point+1, at.point+1, sums, func(sum num, _ *expr, _ int) {
		weight := poly{sum}
		if i < len(sums) {
			part := at.integrals[i]
			if (i < len(p.Below)) != (direction > 0) {
				part = part.Times(poly{formula.One.Value().Neg()}).Plus(poly{part.End()})
			}
			weight = weight.Plus(part)
		}
		if used[i] {
			weights = append(weights, weight.Times(poly{p.signed(formula.One.Value())}))
		}
		i++
	})
	return weights
}

// sample shows g and h at points of the stretch that are at most so far apart. It proves nothing.
func (s stretch[T]) sample(wanted bool, apart float64, show func(at float64, g, h T)) {
	count := int(min(400, max(s.width, -s.width)/apart)) + 1
	for i := 1; wanted && i <= count; i++ {
		t := float64(i) / float64(count)
		show(s.at+t*s.width, s.g.At(s.g[0].OfFloat(t)), s.h.At(s.g[0].OfFloat(t)))
	}
}
