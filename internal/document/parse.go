package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Limits on the structure of a file.
const (
	maxDepth    = 16
	maxAliases  = 100_000
	maxExpanded = 5_000_000 // entries, with every alias written out
)

// yamlVersion matches the directive of YAML 1.2. The parser knows only 1.1, but
// the two differ in the types of scalars, and here those are all text.
var yamlVersion = regexp.MustCompile(`(?m)^%YAML[ \t]+1\.2\b`)

// Parse returns the file's one document, with its aliases and merge keys resolved.
func (r Reader) Parse(text string) (*yaml.Node, error) {
	if json.Valid([]byte(text)) {
		return r.parseJSON(text)
	}
	text = yamlVersion.ReplaceAllLiteralString(text, "%YAML 1.1")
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
				return nil, r.Errorf(content, "a second document begins here; a file holds only one")
			}
			root = content
		}
	}
	if root == nil {
		return nil, At(r.File, 1, "the file is empty")
	}
	if err := r.marks(text, root); err != nil {
		return nil, err
	}
	aliases, entries := 0, 0
	return root, r.resolve(root, 0, &aliases, &entries)
}

// resolve replaces each alias by its anchor's node, and holds the result to the limits.
func (r Reader) resolve(n *yaml.Node, depth int, aliases, entries *int) error {
	if *entries += len(n.Content); depth > maxDepth || *entries > maxExpanded || *aliases > maxAliases {
		return r.Errorf(n, "past the limits of %d levels of nesting, %d aliases, and %d entries with them written out", maxDepth, maxAliases, maxExpanded)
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
	return r.mergeKeys(n)
}

// merged marks, as its comment, a key that came by a merge.
const merged = "<<"

// mergeKeys replaces each key << of a mapping, in its place, by the entries of the mappings
// that it names. The mapping's own entries win, and then the earlier ones.
func (r Reader) mergeKeys(n *yaml.Node) error {
	isMerge := func(k *yaml.Node) bool { return k.Tag == "!!merge" }
	if n.Kind != yaml.MappingNode || !slices.ContainsFunc(n.Content, isMerge) {
		return nil
	}
	taken := map[string]bool{}
	for entry := range slices.Chunk(n.Content, 2) {
		if isMerge(entry[0]) && taken[merged] && r.Warn != nil {
			r.Warn(At(r.File, entry[0].Line, "the key << is repeated, and the first wins; YAML wants one list, as in <<: [*a, *b]").Error())
		}
		taken[entry[0].Value] = true
	}
	var content []*yaml.Node
	for entry := range slices.Chunk(n.Content, 2) {
		sources := entry[1:]
		if !isMerge(entry[0]) {
			content, sources = append(content, entry...), nil
		} else if entry[1].Kind == yaml.SequenceNode {
			sources = entry[1].Content
		}
		for _, source := range sources {
			if source.Kind != yaml.MappingNode {
				return r.Errorf(n, "the key << takes a mapping or a list of them, as in <<: *anchor")
			}
			own := map[string]bool{}
			for entry := range slices.Chunk(source.Content, 2) {
				if own[entry[0].Value] {
					return r.Errorf(entry[0], "the key %.60q is repeated", entry[0].Value)
				}
				own[entry[0].Value] = true
				if key := *entry[0]; !taken[key.Value] {
					key.HeadComment, taken[key.Value], content = merged, true, append(content, &key, entry[1])
				}
			}
		}
	}
	n.Content = content
	return nil
}

// parseJSON reads valid JSON, some of whose escapes and tabs the YAML parser refuses.
// Its nodes have no column, so no comma is taken for a decimal mark: JSON has none.
func (r Reader) parseJSON(text string) (*yaml.Node, error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	open := []*yaml.Node{{}}
	line, counted := 1, 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0].Content[0], nil
		}
		if err != nil {
			return nil, At(r.File, line, "%w", err)
		}
		for ; counted < int(decoder.InputOffset()); counted++ {
			if text[counted] == '\n' {
				line++
			}
		}
		n, parent := &yaml.Node{Kind: yaml.ScalarNode, Line: line, Value: fmt.Sprint(token)}, open[len(open)-1]
		switch token {
		case json.Delim(']'), json.Delim('}'):
			open = open[:len(open)-1]
			continue
		case json.Delim('['):
			n.Kind, open = yaml.SequenceNode, append(open, n)
		case json.Delim('{'):
			n.Kind, open = yaml.MappingNode, append(open, n)
		case nil:
			n.Value, n.Tag, n.Style = "", "!!null", yaml.TaggedStyle
		}
		if _, quoted := token.(string); quoted {
			n.Style = yaml.DoubleQuotedStyle
		}
		if parent.Content = append(parent.Content, n); len(open) > maxDepth {
			return nil, r.Errorf(n, "past the limit of %d levels of nesting", maxDepth)
		}
	}
}
