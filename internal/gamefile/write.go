package gamefile

import (
	"cmp"
	"io"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/internal/kernel/game"
)

// Write writes a game as a file that Read reads. Its constants are all parameters, up to one that is named n.
func Write(w io.Writer, spec game.Spec) error {
	type entries = []*yaml.Node
	scalar := func(text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: text} }
	// mapping takes keys and texts in turn, and leaves out the empty ones.
	mapping := func(style yaml.Style, words ...string) *yaml.Node {
		n := &yaml.Node{Kind: yaml.MappingNode, Style: style}
		for pair := range slices.Chunk(words, 2) {
			if pair[1] != "" {
				n.Content = append(n.Content, scalar(pair[0]), scalar(pair[1]))
			}
		}
		return n
	}
	put := func(into *yaml.Node, key string, kind yaml.Kind, style yaml.Style, content entries) {
		if len(content) > 0 {
			into.Content = append(into.Content, scalar(key), &yaml.Node{Kind: kind, Style: style, Content: content})
		}
	}
	named := func(all []game.Named) (content entries) {
		for _, n := range all {
			content = append(content, scalar(n.Name), scalar(n.Value.Text))
		}
		return content
	}
	payoff := func(p game.Payoff) entries {
		return mapping(0, "reward", p.Reward.Text, "cost", p.Cost.Text, "opt", p.Opt.Text).Content
	}
	parts := func(all []game.Part) (content entries) {
		for _, p := range all {
			content = append(content, mapping(yaml.FlowStyle, "from", p.From.Text, "to", p.To.Text, "density", p.Density.Text, "at", p.At.Text, "mass", p.Mass.Text))
		}
		return content
	}
	root, params := mapping(0), slices.IndexFunc(spec.Constants, func(c game.Named) bool { return c.Name == "n" })
	if params < 0 {
		params = len(spec.Constants)
	}
	put(root, "params", yaml.MappingNode, 0, named(spec.Constants[:params]))
	put(root, "let", yaml.MappingNode, 0, named(spec.Constants[params:]))
	put(root, "range", yaml.SequenceNode, yaml.FlowStyle, entries{scalar(spec.Range[0].Text), scalar(spec.Range[1].Text)})
	root.Content = append(root.Content, payoff(spec.Payoff)...)
	var also entries
	for _, c := range spec.Also {
		n := mapping(0, "name", c.Name, "player", c.Player)
		n.Content = append(n.Content, payoff(c.Payoff)...)
		put(n, "against", yaml.MappingNode, 0, named(c.Against))
		also = append(also, n)
	}
	put(root, "also", yaml.SequenceNode, 0, also)
	put(root, "algorithm", yaml.SequenceNode, 0, parts(spec.Algorithm))
	put(root, "adversary", yaml.SequenceNode, 0, parts(spec.Adversary))
	encoder := yaml.NewEncoder(w)
	encoder.SetIndent(2)
	return cmp.Or(encoder.Encode(root), encoder.Close())
}
