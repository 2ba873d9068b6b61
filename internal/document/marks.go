package document

import (
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

var (
	// knownTag matches the tags that say only what type a value has.
	knownTag = regexp.MustCompile(`^(!!(str|int|float|bool|null|map|seq|merge|omap|set|python/(tuple|list|dict|str|unicode|int|long|float|bool|none))|` + Verbatim + `)$`)
	// nullKey matches a key that is spelt as null. A file that has one means the word.
	nullKey = regexp.MustCompile(`(?i)\bnull *:`)
	// continues matches the rest of a formula or a number, whose beginning is missing.
	continues = regexp.MustCompile(`^($|[+*/^%<>=.]|- |(if|else)\b)`)
)

// marks looks for a tag, or an anchor that nothing uses. YAML takes these off the front of a value,
// so "!x + 1" and "&x + 1" are both "+ 1". Where the rest reads as a whole value it warns, and otherwise it refuses.
func (r Reader) marks(text string, root *yaml.Node) error {
	if !strings.ContainsAny(text, "!&") && !nullKey.MatchString(text) {
		return nil
	}
	var nodes []*yaml.Node
	used := map[*yaml.Node]bool{}
	for todo := []*yaml.Node{root}; len(todo) > 0; todo = append(todo[1:], todo[0].Content...) {
		nodes, used[todo[0].Alias] = append(nodes, todo[0]), true
	}
	lines, runes := strings.Split(text, "\n"), map[int][]rune{}
	bang := func(n *yaml.Node) bool { // the parser keeps no trace of a ! alone
		if n.Kind != yaml.ScalarNode || n.Line > len(lines) || n.Style&yaml.TaggedStyle != 0 {
			return false
		}
		if runes[n.Line] == nil {
			runes[n.Line] = []rune(lines[n.Line-1])
		}
		return n.Column <= len(runes[n.Line]) && runes[n.Line][n.Column-1] == '!'
	}
	word := nullKey.MatchString(text)
	for _, n := range nodes {
		if word && IsNull(n) && strings.EqualFold(n.Value, "null") {
			n.Tag = "!!str"
		}
		var mark, what string
		switch {
		case n.Style&yaml.TaggedStyle != 0 && !knownTag.MatchString(n.Tag):
			mark, what = n.Tag, "a tag"
		case n.Anchor != "" && !used[n]:
			mark, what = "&"+n.Anchor, "an anchor, which nothing uses"
		case bang(n):
			mark, what = "!", "a tag"
		default:
			continue
		}
		message := At(r.File, n.Line, "YAML takes %.40q for %s, and leaves it out of the value; remove it, or put the whole value in quotes", mark, what)
		computed := strings.HasPrefix(mark, "!!python/object/apply") // its list is the arguments of a function
		if computed || n.Kind == yaml.ScalarNode && (continues.MatchString(n.Value) || mark[0] == '!' && strings.HasPrefix(n.Value, "-")) {
			return message
		}
		if r.Warn != nil {
			r.Warn(message.Error())
		}
	}
	return nil
}
