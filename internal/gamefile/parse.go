package gamefile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/notation"
)

// parsed is a formula, and whether its text is in the kernel's language as it stands.
type parsed struct {
	*notation.Expr
	plain bool
}

// parse reads the form of all formulas. It finds whose variable is which, and a sequence for the constants.
func (f *File) parse(warn func(string)) (err error) {
	if len(f.written.Constants) > game.MaxConstants {
		return fmt.Errorf("%s: past the limit of %d constants", f.written.Constants[game.MaxConstants].Value.Place, game.MaxConstants)
	}
	spec, names := &f.written, []string{f.variables[0].name, f.variables[1].name}
	for _, c := range spec.Constants {
		names = append(names, c.Name)
	}
	f.parsed = map[formula.Source]parsed{}
	read := func(sources ...formula.Source) (first error) {
		for _, source := range sources {
			if source.Text == "" {
				continue
			}
			e, plain, err := notation.Parse(source, names)
			if err == nil && f.named && f.variesInRoot(e) {
				err = source.Errorf("a root is a constant, so it cannot depend on %s or %s", names[0], names[1])
			}
			if first = cmp.Or(first, err); err == nil {
				f.parsed[source] = parsed{e, plain}
			}
		}
		return first
	}
	for _, c := range spec.Constants {
		err = cmp.Or(err, read(c.Value))
	}
	err = cmp.Or(err, read(f.variables[0].lo, f.variables[0].hi, f.variables[1].lo, f.variables[1].hi, spec.Reward, spec.Cost, spec.Opt))
	for _, c := range spec.Also {
		err = cmp.Or(err, read(c.Reward, c.Cost, c.Opt))
		for i, against := range c.Against {
			c.Against[i].Name, err = cmp.Or(f.choice(against.Name), against.Name), cmp.Or(err, read(against.Value))
		}
	}
	for _, part := range slices.Concat(spec.Algorithm, spec.Adversary) {
		if f.choice(part.At.Text) != "" {
			part.At.Text = ""
		}
		// Only verify reads a strategy, and the kernel then refuses this one. With other variables it might misread it.
		if flaw := read(part.From, part.To, part.Density, part.At, part.Mass); flaw != nil && !f.named {
			warn(flaw.Error())
		} else {
			err = cmp.Or(err, flaw)
		}
	}
	if err != nil {
		return err
	}
	f.sequence(spec.Constants[:f.params])
	f.sequence(spec.Constants[f.params:])
	return f.assignVariables()
}

func (f *File) variesInRoot(e *notation.Expr) (found bool) {
	e.Map(func(e *notation.Expr) *notation.Expr {
		found = found || e.Op == "root" && (e.Uses(f.variables[0].name) || e.Uses(f.variables[1].name))
		return e
	})
	return found
}

// choice returns the name of the further choice that a text stands for, or "".
func (f *File) choice(text string) string {
	for _, c := range f.written.Also {
		if tidy(c.Name) == tidy(text) {
			return c.Name
		}
	}
	return ""
}

func (f *File) uses(source formula.Source, name string) bool {
	return f.parsed[source].Expr != nil && f.parsed[source].Uses(name)
}

// sequence moves each constant behind those that it uses, since a mapping has no order. The kernel refuses a circle.
func (f *File) sequence(constants []game.Named) {
	for i := range constants {
		rest := constants[i:]
		ready := slices.IndexFunc(rest, func(c game.Named) bool {
			return !slices.ContainsFunc(rest, func(d game.Named) bool { return f.uses(c.Value, d.Name) })
		})
		if ready < 0 {
			return
		}
		next := rest[ready]
		copy(rest[1:], rest[:ready])
		rest[0] = next
	}
}

// assignVariables puts the algorithm's variable first. The adversary's is the one in opt. Nothing else
// may decide that, since a slip of one letter in a strategy would then make it another game.
func (f *File) assignVariables() error {
	opt, first, second := f.written.Opt, f.variables[0].name, f.variables[1].name
	switch {
	case !f.named || opt.Text == "":
	case f.uses(opt, first) && f.uses(opt, second):
		return opt.Errorf("opt may have only one of %s and %s: the adversary's", first, second)
	case f.uses(opt, second):
	case f.uses(opt, first), first == "y" && second == "x":
		slices.Reverse(f.variables[:])
	case first != "x" || second != "y":
		return opt.Errorf("opt has neither variable, so nothing tells which is the adversary's; if it is %[1]s, add 0*%[1]s to opt, or name the algorithm's x and the adversary's y", second)
	}
	return nil
}
