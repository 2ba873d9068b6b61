// Package gamefile reads game files: a game of formulas in YAML or JSON, as docs/games.md describes it.
package gamefile

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/notation"
	"github.com/hardness/hardness/internal/notice"
)

// File is a game as its user wrote it.
type File struct {
	written   game.Spec // its first constants are the parameters, and it has no Range
	params    int
	variables [2]variable // the algorithm's, and the adversary's
	named     bool        // whether the range names the variables
	parsed    map[formula.Source]parsed
}

// variable is a player's choice on the range.
type variable struct {
	name   string
	lo, hi formula.Source
}

// Is reports whether the data is meant as a game file.
func Is(data []byte) bool { return document.HasKey(data, "range") || document.HasKey(data, "opt") }

// Read reads a game file and the form of its formulas. It does not yet evaluate them.
func Read(name string, data []byte) (*File, error) {
	return document.Decode(name, data, func(text string) (*File, error) {
		r := reader{Reader: document.Reader{File: name, Warn: notice.Warner(context.Background())}}
		root, err := r.Parse(text)
		if err != nil {
			return nil, err
		}
		if err := r.splitByComma(root); err != nil {
			return nil, err
		}
		file := r.file(root)
		if r.err != nil {
			return nil, r.err
		}
		return file, file.parse(r.Warn)
	})
}

// Params returns the parameters and their defaults.
func (f *File) Params() []game.Named { return f.written.Constants[:f.params] }

// Defaults returns a fraction for the default of each parameter. The game has the formula itself, unless the parameter is set.
func (f *File) Defaults() (values []*big.Rat, err error) {
	scope := formula.NewScope(game.Bits(0))
	for _, p := range f.Params() {
		written := f.parsed[p.Value]
		if e := (notation.Algebra{}).Limits(written.Expr, func(*notation.Expr) int { return -1 }); e != written.Expr || !written.plain {
			p.Value.Text = e.String()
		}
		if err := scope.Define(p.Name, p.Value); err != nil {
			return nil, err
		}
		e, err := scope.Read(formula.Source{Text: p.Name}, 0)
		if err != nil {
			return nil, err
		}
		value, finite := e.Value().Rat(), true
		if value == nil {
			value, finite = new(big.Rat).SetString(strconv.FormatFloat(e.Value().Float(), 'g', -1, 64))
		}
		if !finite {
			return nil, p.Value.Errorf("it is %s, and a parameter's limit is 1e100; a constant under let may be larger", e.Value())
		}
		values = append(values, value)
	}
	return values, nil
}

// reader keeps the first error.
type reader struct {
	document.Reader
	err error
}

func (r *reader) fields(n *yaml.Node, what string, keys ...string) map[string]*yaml.Node {
	fields, err := r.Fields(n, what, keys...)
	r.err = cmp.Or(r.err, err)
	return fields
}

func empty(n *yaml.Node) bool {
	return n == nil || n.Kind == yaml.ScalarNode && n.Value == "" || document.IsNull(n)
}

func (r *reader) list(n *yaml.Node, what string) []*yaml.Node {
	if empty(n) {
		return nil
	}
	items, err := r.List(n, what)
	r.err = cmp.Or(r.err, err)
	return items
}

// formula returns the formula under a key of a mapping. If there is none, its place is that of the mapping.
func (r *reader) formula(n, parent *yaml.Node, what string) formula.Source {
	source := formula.Source{Place: fmt.Sprintf("%s:%d: %s", r.File, cmp.Or(n, parent).Line, what)}
	switch {
	case n == nil:
	case n.Kind != yaml.ScalarNode || strings.TrimSpace(n.Value) == "" || n.Value == "~":
		r.err = cmp.Or(r.err, r.Errorf(n, "%s must be a formula, and not empty; a formula has round brackets only", what))
	default:
		source.Text = tidy(n.Value)
	}
	return source
}

func tidy(text string) string { return typographic.Replace(strings.Join(strings.Fields(text), " ")) }

// typographic undoes what comes with a formula that is copied from a paper.
var typographic = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u2264", "<=", "\u2265", ">=", "\u00d7", "*", "\u00b7", "*", "\u2260", "!=")

// named reads a mapping from names to formulas, in the file's order.
func (r *reader) named(n *yaml.Node, what string) (all []game.Named) {
	if empty(n) {
		return nil
	}
	if n.Kind != yaml.MappingNode {
		r.err = cmp.Or(r.err, r.Errorf(n, "%s must be a mapping from names to formulas, as in {h: 10}", what))
		return nil
	}
	for entry := range slices.Chunk(n.Content, 2) {
		name := strings.TrimSpace(entry[0].Value)
		all = append(all, game.Named{Name: name, Value: r.formula(entry[1], n, fmt.Sprintf("%s %.40s", what, name))})
	}
	return all
}

func (r *reader) payoff(fields map[string]*yaml.Node, n *yaml.Node) game.Payoff {
	return game.Payoff{Reward: r.formula(fields["reward"], n, "reward"), Cost: r.formula(fields["cost"], n, "cost"), Opt: r.formula(fields["opt"], n, "opt")}
}

var infinite = regexp.MustCompile(`(?i)^[-+]?(\.?inf(inity|ty)?|∞)$`)

func (r *reader) file(root *yaml.Node) *File {
	fields := r.fields(root, "a game", "params", "let", "range", "reward", "cost", "opt", "also", "algorithm", "adversary")
	params := r.named(fields["params"], "params")
	if i := slices.IndexFunc(params, func(p game.Named) bool { return p.Name == "n" }); i >= 0 {
		r.err = cmp.Or(r.err, fmt.Errorf("%s: n is the steps of the grid; give the parameter another name", params[i].Value.Place))
	}
	spec := game.Spec{Constants: append(params, r.named(fields["let"], "let")...), Payoff: r.payoff(fields, root)}
	variables := r.variables(fields["range"], root, spec.Constants)
	if spec.Reward.Text+spec.Cost.Text == "" {
		r.err = cmp.Or(r.err, r.Errorf(root, "a game needs a reward or a cost"))
	}
	for _, n := range r.list(fields["also"], "also") {
		f := r.fields(n, "a further choice", "name", "player", "reward", "cost", "opt", "against")
		name := r.formula(f["name"], n, "also")
		if name.Text != "" { // a name is no formula, and keeps its dashes
			name.Text = strings.Join(strings.Fields(f["name"].Value), " ")
		}
		spec.Also = append(spec.Also, game.Choice{
			Name: name.Text, Place: name.Place, Player: strings.ToLower(r.formula(f["player"], n, "player").Text),
			Payoff: r.payoff(f, n), Against: r.named(f["against"], "against"),
		})
	}
	spec.Algorithm, spec.Adversary = r.parts(fields["algorithm"], "algorithm"), r.parts(fields["adversary"], "adversary")
	return &File{written: spec, params: len(params), variables: variables, named: fields["range"] != nil && fields["range"].Kind == yaml.MappingNode}
}

// variables reads the range: that of x and y, or a mapping from two names to a range for each.
func (r *reader) variables(n, root *yaml.Node, constants []game.Named) (both [2]variable) {
	ends := func(name string, list *yaml.Node) variable {
		items := r.list(list, "range")
		if len(items) != 2 {
			r.err = cmp.Or(r.err, r.Errorf(list, "range needs two ends, as in [0, 1], with a point for decimals"))
			return variable{}
		}
		for _, end := range items {
			if infinite.MatchString(end.Value) && !slices.ContainsFunc(constants, func(c game.Named) bool { return infinite.MatchString(c.Name) }) {
				r.err = cmp.Or(r.err, r.Errorf(end, "the range must be finite; cut it off, and put a choice such as \"never\" under also"))
			}
		}
		return variable{name, r.formula(items[0], root, "range"), r.formula(items[1], root, "range")}
	}
	switch {
	case n == nil:
		r.err = cmp.Or(r.err, r.Errorf(root, "a game needs the key range, which says where x and y lie, as in range: [0, 1]"))
	case n.Kind != yaml.MappingNode:
		both = [2]variable{ends("x", n), ends("y", n)}
	case len(n.Content) != 4 || n.Content[0].Value == n.Content[2].Value:
		r.err = cmp.Or(r.err, r.Errorf(n, "range is [lo, hi], or it names the two players' variables, as in {p: [1, 10], v: [1, 10]}"))
	default:
		for i := range both {
			key := n.Content[2*i]
			if !notation.IsName(key.Value) || slices.ContainsFunc(constants, func(c game.Named) bool { return c.Name == key.Value }) {
				r.err = cmp.Or(r.err, r.Errorf(key, "%.60q cannot be a variable: it is no name, or that of a constant", key.Value))
			}
			both[i] = ends(key.Value, n.Content[2*i+1])
		}
	}
	return both
}

func (r *reader) parts(list *yaml.Node, player string) (parts []game.Part) {
	if !empty(list) && list.Kind != yaml.SequenceNode {
		r.err = cmp.Or(r.err, r.Errorf(list, "%s must be a list of parts, as in [{from: 0, to: 1, density: 1}, {at: 1, mass: 1/2}]", player))
	}
	for _, n := range r.list(list, player) {
		f := r.fields(n, "a part of a strategy", "from", "to", "density", "at", "mass")
		of := func(key string) formula.Source { return r.formula(f[key], n, key) }
		parts = append(parts, game.Part{From: of("from"), To: of("to"), Density: of("density"), At: of("at"), Mass: of("mass")})
	}
	return parts
}

// splitByComma finds a formula such as max(x, 1) inside square or curly brackets, where YAML ends it at its comma.
func (r *reader) splitByComma(n *yaml.Node) error {
	open := func(text string) bool { return strings.Count(text, "(") > strings.Count(text, ")") }
	for i, child := range n.Content {
		if err := r.splitByComma(child); err != nil {
			return err
		}
		if n.Style&yaml.FlowStyle == 0 || child.Kind != yaml.ScalarNode || child.Style != 0 || !open(child.Value) {
			continue
		}
		text := child.Value
		for _, next := range n.Content[i+1:] {
			if next.Value != "" {
				text += ", " + next.Value
			}
			if !open(text) {
				return document.At(r.File, child.Line, "YAML ends the formula %.100q at its comma, inside square or curly brackets; put it in quotes, as in %.100q", child.Value, text)
			}
		}
	}
	return nil
}
