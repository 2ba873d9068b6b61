package game

import (
	"cmp"
	"slices"
	"sort"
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
			out.addDensity(&r, s, part)
		} else {
			out.addMass(&r, s, part)
		}
	}
	return out, r.err
}

func (st *Strategy) addDensity(r *reader, s *Side, part Part) {
	from, to := r.read(part.From, s.Player+": from", 0), r.read(part.To, s.Player+": to", 0)
	density := r.read(part.Density, s.Player+": density", s.Own)
	st.find(r, from)
	end := st.find(r, to)
	first := st.find(r, from) // again, since a new point before it has moved it
	if r.err == nil && end < first {
		r.err = to.Errorf("a part must rise, but this one runs from %s to %s", from.Value(), to.Value())
	}
	for k := first; k < end && r.err == nil; k++ {
		if st.Densities[k] == nil {
			st.Densities[k] = density
		} else {
			st.Densities[k] = st.Densities[k].Plus(density)
		}
	}
}

// addMass counts the positive part of a mass whose sign is open.
func (st *Strategy) addMass(r *reader, s *Side, part Part) {
	mass := r.read(part.Mass, s.Player+": mass", 0)
	if _, hi := mass.Value().Signs(); hi < 0 {
		r.err = cmp.Or(r.err, negative(mass, "the mass", num{}, hi))
	}
	if part.From.Text+part.To.Text+part.Density.Text != "" {
		r.failf("%s: a part has from, to and density, or at and mass", cmp.Or(part.Mass.Place, s.Player))
	}
	if i := slices.IndexFunc(s.Extras, func(e Extra) bool { return e.Name == part.At.Text }); i >= 0 {
		st.Extras[i] = st.Extras[i].Add(mass.Positive().Value())
	} else {
		k := st.find(r, r.read(part.At, s.Player+": at", 0))
		st.Masses[k] = st.Masses[k].Add(mass.Positive().Value())
	}
}

// find returns the number of a point, which it adds if it is new. So the Points are known to rise.
func (st *Strategy) find(r *reader, point *expr) int {
	signs := func(k int) (lo, hi int) { return point.Value().Sub(st.Points[k]).Signs() }
	// The search ends just after a point that it has seen to be surely lower, or at the first.
	k := sort.Search(len(st.Points)-1, func(k int) bool {
		lo, _ := signs(k)
		return lo <= 0
	})
	switch lo, hi := signs(k); {
	case r.err != nil || lo == 0 && hi == 0:
	case lo != hi:
		r.err = point.Errorf("cannot tell this point from another at %s; if they are the same, write them alike", st.Points[k])
	case hi > 0 || k == 0:
		r.err = point.Errorf("the point %s is outside the range from %s to %s", point.Value(), r.Lo, r.Hi)
	default:
		st.Points, st.Masses = slices.Insert(st.Points, k, point.Value()), slices.Insert(st.Masses, k, num{})
		st.Densities = slices.Insert(st.Densities, k, st.Densities[k-1])
	}
	return k
}
