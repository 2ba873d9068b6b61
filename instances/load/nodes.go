package load

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Limits on the structure of an instance file.
const (
	maxDepth    = 16
	maxAliases  = 100_000
	maxExpanded = 5_000_000 // entries, with every alias written out
)

// reader reads the nodes of one file. It takes every scalar as text, so that
// 0.1 stays exact and a box may be named no.
type reader struct{ file string }

func (r reader) errorf(n *yaml.Node, format string, args ...any) error {
	return at(r.file, n.Line, format, args...)
}

var (
	yamlLine     = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	slashComment = regexp.MustCompile(`(?m)^\s*/[/*]`)
)

// parse returns the file's one document, with its aliases resolved.
func (r reader) parse(text string) (*yaml.Node, error) {
	if json.Valid([]byte(text)) {
		return r.parseJSON(text)
	}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var doc yaml.Node
		err := decoder.Decode(&doc)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, r.syntaxError(text, err)
		}
		if content := doc.Content[0]; content.Kind != yaml.ScalarNode || content.Value != "" {
			if root != nil {
				return nil, r.errorf(content, "a second document begins here; a file holds one instance")
			}
			root = content
		}
	}
	if root == nil {
		return nil, at(r.file, 1, "the file is empty; it needs a list of boxes")
	}
	aliases, entries := 0, 0
	return root, r.resolve(root, 0, &aliases, &entries)
}

func (r reader) syntaxError(text string, err error) error {
	line, message := 1, err.Error()
	if m := yamlLine.FindStringSubmatch(message); m != nil {
		line, _ = strconv.Atoi(m[1]) // 0 if there is none
		message = message[len(m[0]):]
	}
	switch {
	case strings.HasPrefix(strings.TrimSpace(text), "```"):
		message += "; remove the ``` lines around it"
	case slashComment.MatchString(text):
		message += "; comments start with #"
	case strings.Contains(text, "\n\t"):
		message += "; YAML is indented with spaces, not tabs"
	}
	return at(r.file, max(line, 1), "this is neither YAML nor JSON: %s", message)
}

// resolve replaces each alias by its anchor's node, and holds the result to the limits.
func (r reader) resolve(n *yaml.Node, depth int, aliases, entries *int) error {
	if *entries += len(n.Content); depth > maxDepth || *entries > maxExpanded || *aliases > maxAliases {
		return r.errorf(n, "past the limits of %d levels of nesting, %d aliases, and %d entries with them written out", maxDepth, maxAliases, maxExpanded)
	}
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
			*aliases++
		}
		if err := r.resolve(n.Content[i], depth+1, aliases, entries); err != nil {
			return err
		}
	}
	return nil
}

// parseJSON reads valid JSON, some of whose escapes and tabs the YAML parser refuses.
func (r reader) parseJSON(text string) (*yaml.Node, error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	open := []*yaml.Node{{}}
	line, lineStart, counted := 1, 0, 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0].Content[0], nil
		}
		if err != nil {
			return nil, at(r.file, line, "%w", err)
		}
		for ; counted < int(decoder.InputOffset()); counted++ {
			if text[counted] == '\n' {
				line, lineStart = line+1, counted+1
			}
		}
		n, parent := &yaml.Node{Kind: yaml.ScalarNode, Line: line, Value: fmt.Sprint(token)}, open[len(open)-1]
		n.Column = counted - lineStart - len(n.Value)
		switch token {
		case json.Delim(']'), json.Delim('}'):
			open = open[:len(open)-1]
			continue
		case json.Delim('['):
			n.Kind, open = yaml.SequenceNode, append(open, n)
		case json.Delim('{'):
			n.Kind, open = yaml.MappingNode, append(open, n)
		case nil:
			n.Value = ""
		}
		if _, quoted := token.(string); quoted {
			n.Style = yaml.DoubleQuotedStyle
		}
		if parent.Content = append(parent.Content, n); len(open) > maxDepth {
			return nil, r.errorf(n, "past the limit of %d levels of nesting", maxDepth)
		}
	}
}

// fields returns a mapping's values by their keys, which may be in any letter case.
func (r reader) fields(n *yaml.Node, what string, keys ...string) (map[string]*yaml.Node, error) {
	if n.Kind != yaml.MappingNode {
		return nil, r.errorf(n, "%s must be a mapping with keys from %s", what, strings.Join(keys, ", "))
	}
	fields := map[string]*yaml.Node{}
	for i := 0; i < len(n.Content); i += 2 {
		k := n.Content[i]
		key := strings.ToLower(strings.TrimSpace(k.Value))
		switch {
		case i > 0 && joined(n.Content[i-1], k):
			return nil, r.commaError(n.Content[i-1], k)
		case !slices.Contains(keys, key):
			return nil, r.errorf(k, "%w", fault.Unknown("key", k.Value, keys))
		case fields[key] != nil:
			return nil, r.errorf(k, "the key %q is repeated; it is first on line %d", key, fields[key].Line)
		}
		fields[key] = n.Content[i+1]
	}
	return fields, nil
}

func (r reader) list(n *yaml.Node, what string) ([]*yaml.Node, error) {
	if n.Kind != yaml.SequenceNode {
		return nil, r.errorf(n, "%s must be a list, as in [a, b]", what)
	}
	return n.Content, nil
}

func (r reader) text(n *yaml.Node, what string) (string, error) {
	if n.Kind != yaml.ScalarNode || strings.TrimSpace(n.Value) == "" {
		return "", r.errorf(n, "%s must be one word or number, and not empty", what)
	}
	return strings.TrimSpace(n.Value), nil
}

func (r reader) number(n *yaml.Node, what string) (*big.Rat, error) {
	const longest = 2500 // more than any box can hold, and quick to refuse
	text, err := r.text(n, what)
	if err != nil {
		return nil, err
	}
	if len(text) > longest {
		return nil, r.errorf(n, "%s has %d characters and the limit is %d", what, len(text), longest)
	}
	value, err := number.Parse(strings.Trim(text, "\u201c\u201d\u2018\u2019"))
	if err != nil {
		return nil, r.errorf(n, "%s: %w", what, err)
	}
	return value, nil
}

// numbers reads a list of numbers. In [0,5, 4] the first comma may be a decimal
// mark, since it alone has no space; that is an error. If every comma is so, as
// in [0,4], it returns the first as a suspect, for use if the list makes no sense.
func (r reader) numbers(n *yaml.Node, what string) (values []*big.Rat, suspect, err error) {
	items, err := r.list(n, what)
	if err != nil {
		return nil, nil, err
	}
	spaced := false
	for i, item := range items {
		if i > 0 && suspect == nil && joined(items[i-1], item) {
			suspect = r.commaError(items[i-1], item)
		}
		spaced = spaced || i > 0 && !adjacent(items[i-1], item) && bare(item) && bare(items[i-1])
		if leadingZero := len(item.Value) > 1 && item.Value[0] == '0' && digit(item.Value[1]); leadingZero && i > 0 && joined(items[i-1], item) {
			return nil, nil, r.commaError(items[i-1], item) // as in [1,000] or [0,05]
		}
		value, err := r.number(item, what)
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

func bare(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Style == 0 && n.Value != "" }

func digit(c byte) bool { return c >= '0' && c <= '9' }

// adjacent reports whether only a comma stands between two unquoted scalars.
func adjacent(a, b *yaml.Node) bool {
	return bare(a) && bare(b) && a.Line == b.Line && a.Column+len(a.Value)+1 == b.Column
}

// joined reports whether two scalars could be one number with a comma in it.
func joined(a, b *yaml.Node) bool {
	return adjacent(a, b) && !strings.Contains(a.Value+b.Value, ".") && digit(a.Value[len(a.Value)-1]) && digit(b.Value[0])
}

func (r reader) commaError(a, b *yaml.Node) error {
	return r.errorf(a, "%.20s,%.20s may be one number with a decimal comma: write decimals with a point, and put a space after a comma between numbers", a.Value, b.Value)
}
