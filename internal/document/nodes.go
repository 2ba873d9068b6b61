package document

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/spell"
)

// Reader reads the nodes of one file. It takes every scalar as text, so that
// 0.1 stays exact and no is a name. A method's argument "what" names the node in errors.
type Reader struct {
	File string
	Warn func(text string) // nil drops the warnings
}

// IsNull reports whether a node is written as null. An empty one is not: a value may have been lost there.
func IsNull(n *yaml.Node) bool { return n.Tag == "!!null" && (n.Value != "" || n.Style != 0) }

// Errorf returns an error that begins with the file and the node's line.
func (r Reader) Errorf(n *yaml.Node, format string, args ...any) error {
	return At(r.File, n.Line, "%w%s", fmt.Errorf(format, args...), nodeAdvice(n))
}

// Verbatim is the YAML tag of a scalar whose spaces Text keeps.
const Verbatim = "!verbatim"

func keyOf(k *yaml.Node) string { return strings.ToLower(strings.TrimSpace(k.Value)) }

// Fields returns a mapping's values by their keys, which may be in any letter case.
// It leaves out a null, but under the keys name and at, where that may be the word.
func (r Reader) Fields(n *yaml.Node, what string, keys ...string) (map[string]*yaml.Node, error) {
	if n.Kind != yaml.MappingNode {
		return nil, r.Errorf(n, "%s must be a mapping with keys from %s", what, strings.Join(keys, ", "))
	}
	fields, first := map[string]*yaml.Node{}, map[string]*yaml.Node{}
	for i := 0; i < len(n.Content); i += 2 {
		k := n.Content[i]
		key := keyOf(k)
		switch {
		case i > 0 && !slices.Contains(keys, key) && halfTuple(n.Content[i-1]):
			return nil, r.Errorf(k, "a list takes square brackets, as in [0, 1], and not round ones")
		case i > 0 && joined(n.Content[i-1], k):
			return nil, r.commaError(n.Content[i-1], k)
		case !slices.Contains(keys, key):
			return nil, r.Errorf(k, "%w%s", spell.Unknown("key", k.Value, keys), otherFile(key, keys))
		case first[key] != nil && k.HeadComment == merged:
			continue
		case first[key] != nil && first[key].HeadComment != merged:
			return nil, r.Errorf(k, "the key %q is repeated; it is first on line %d", key, fields[key].Line)
		}
		first[key], fields[key] = k, n.Content[i+1]
	}
	maps.DeleteFunc(fields, func(key string, value *yaml.Node) bool { return IsNull(value) && key != "name" && key != "at" })
	return fields, nil
}

// List returns the items of a list.
func (r Reader) List(n *yaml.Node, what string) ([]*yaml.Node, error) {
	if n.Kind != yaml.SequenceNode {
		return nil, r.Errorf(n, "%s must be a list, as in [a, b]", what)
	}
	return n.Content, nil
}

// Text returns a scalar that is not empty, without the spaces around it.
func (r Reader) Text(n *yaml.Node, what string) (string, error) {
	if n.Tag == Verbatim && n.Value != "" {
		return n.Value, nil
	}
	if n.Kind != yaml.ScalarNode || strings.TrimSpace(n.Value) == "" {
		return "", r.Errorf(n, "%s must be one word or number, and not empty", what)
	}
	return strings.TrimSpace(n.Value), nil
}

// Number reads a scalar as an exact number.
func (r Reader) Number(n *yaml.Node, what string) (*big.Rat, error) {
	const longest = 2500 // more than 1,200 digits above and below the line, and quick to refuse
	text, err := r.Text(n, what)
	if err != nil {
		return nil, err
	}
	if len(text) > longest {
		return nil, r.Errorf(n, "%s has %d characters and the limit is %d", what, len(text), longest)
	}
	value, err := number.Parse(strings.Trim(text, "\u201c\u201d\u2018\u2019"))
	if err != nil {
		return nil, r.Errorf(n, "%s: %w", what, err)
	}
	return value, nil
}

// Numbers reads a list of numbers. In [0,5, 4] the first comma may be a decimal
// mark, since it alone has no space; that is an error. If every comma is so, as
// in [0,4], it returns the first as a suspect, for use if the list makes no sense.
func (r Reader) Numbers(n *yaml.Node, what string) (values []*big.Rat, suspect, err error) {
	items, err := r.List(n, what)
	if err != nil {
		return nil, nil, err
	}
	spaced := false
	for i, item := range items {
		if i > 0 && suspect == nil && joined(items[i-1], item) {
			suspect = r.commaError(items[i-1], item)
		}
		spaced = spaced || i > 0 && items[i-1].Line == item.Line && !adjacent(items[i-1], item) && bare(item) && bare(items[i-1])
		if leadingZero := len(item.Value) > 1 && item.Value[0] == '0' && digit(item.Value[1]); leadingZero && i > 0 && joined(items[i-1], item) {
			return nil, nil, r.commaError(items[i-1], item) // as in [1,000] or [0,05]
		}
		value, err := r.Number(item, what)
		if err != nil {
			return nil, nil, err
		}
		values = append(values, value)
	}
	if spaced && suspect != nil {
		return nil, nil, suspect
	}
	return values, suspect, nil
}

// NumberMap reads a mapping from numbers to numbers, in the file's order.
func (r Reader) NumberMap(n *yaml.Node, keysAre, valuesAre string) (keys, values []*big.Rat, err error) {
	if n.Kind != yaml.MappingNode {
		return nil, nil, r.Errorf(n, "expected a mapping from each %s to its %s", keysAre, valuesAre)
	}
	seen := map[string]bool{}
	for i := 0; i < len(n.Content); i += 2 {
		k, v := n.Content[i], n.Content[i+1]
		switch missing := v.Kind == yaml.ScalarNode && v.Value == ""; {
		case missing && i > 0 && joined(n.Content[i-1], k):
			return nil, nil, r.commaError(n.Content[i-1], k)
		case missing && i+2 < len(n.Content) && joined(k, n.Content[i+2]):
			return nil, nil, r.commaError(k, n.Content[i+2])
		case missing:
			return nil, nil, r.Errorf(k, "the %s %.40q has no %s; write a colon and a space between the two", keysAre, k.Value, valuesAre)
		}
		key, err := r.Number(k, "a "+keysAre)
		if err != nil {
			return nil, nil, err
		}
		value, err := r.Number(v, "a "+valuesAre)
		if err != nil {
			return nil, nil, err
		}
		if seen[key.String()] {
			return nil, nil, r.Errorf(k, "the %s %.40s is repeated", keysAre, k.Value)
		}
		seen[key.String()], keys, values = true, append(keys, key), append(values, value)
	}
	return keys, values, nil
}

func bare(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Style == 0 && n.Value != "" }

// halfTuple reports whether a scalar is what YAML makes of (0, 1) up to its comma.
func halfTuple(n *yaml.Node) bool {
	return bare(n) && n.Value[0] == '(' && !strings.Contains(n.Value, ")")
}

func digit(c byte) bool { return c >= '0' && c <= '9' }

// adjacent reports whether only a comma stands between two unquoted scalars.
func adjacent(a, b *yaml.Node) bool {
	return bare(a) && bare(b) && a.Line == b.Line && a.Column+len(a.Value)+1 == b.Column
}

// joined reports whether two scalars could be one number with a comma in it.
func joined(a, b *yaml.Node) bool {
	return adjacent(a, b) && !strings.Contains(a.Value+b.Value, ".") && digit(a.Value[len(a.Value)-1]) && digit(b.Value[0])
}

func (r Reader) commaError(a, b *yaml.Node) error {
	return r.Errorf(a, "%.20s,%.20s may be one number with a decimal comma: write decimals with a point, and put a space after a comma between numbers", a.Value, b.Value)
}
