package script

import (
	"cmp"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// compared is a key of min, max or sorted, wrapped so that the comparison comes
// here. Starlark orders only values of one type, and so not 1 and 3/2.
type compared struct {
	Immutable
	value starlark.Value
}

func (c compared) String() string { return c.value.String() }
func (compared) Type() string     { return "<compared>" }

func (c compared) CompareSameType(op syntax.Token, y starlark.Value, depth int) (bool, error) {
	return compare(op, c.value, y.(compared).value, depth)
}

// compare is Starlark's ordering, but whole numbers and fractions mix, at any depth of tuples and lists.
func compare(op syntax.Token, x, y starlark.Value, depth int) (bool, error) {
	if x.Type() != y.Type() {
		if a, b := Rat(x), Rat(y); a != nil && b != nil {
			x, y = fraction{r: a}, fraction{r: b}
		}
	} else if op != syntax.EQL && op != syntax.NEQ && (x.Type() == "tuple" || x.Type() == "list") {
		a, b := x.(starlark.Indexable), y.(starlark.Indexable)
		for i := range min(a.Len(), b.Len()) {
			if equal, err := starlark.EqualDepth(a.Index(i), b.Index(i), depth-1); err != nil {
				return false, err
			} else if !equal {
				return compare(op, a.Index(i), b.Index(i), depth-1)
			}
		}
		return starlark.Compare(op, starlark.MakeInt(a.Len()), starlark.MakeInt(b.Len()))
	}
	return starlark.CompareDepth(op, x, y, depth)
}

// ordering is Starlark's min, max or sorted, with keys that are ordered by compare.
func ordering(c Call) (starlark.Value, error) {
	var given starlark.Value = starlark.None
	key := builtin("key", func(k Call) (v starlark.Value, err error) {
		if v = k.Args[0]; given != starlark.None {
			v, err = call(k.Thread, given, k.Args, nil)
		}
		return compared{value: v}, cmp.Or(err, k.Thread.Charge(0))
	})
	args, kwargs := slices.Clone(c.Args), slices.Clone(c.Kwargs)
	switch i := slices.IndexFunc(kwargs, func(pair starlark.Tuple) bool { return pair[0] == starlark.String("key") }); {
	case c.Name == "sorted" && len(args) > 1:
		given, args[1] = args[1], key
	case i >= 0:
		given, kwargs[i] = kwargs[i][1], starlark.Tuple{kwargs[i][0], key}
	default:
		kwargs = append(kwargs, starlark.Tuple{starlark.String("key"), key})
	}
	return starlark.Call(c.Thread.Thread, starlark.Universe[c.Name], args, kwargs)
}
