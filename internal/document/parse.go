package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Limits on the structure of a file.
const (
	maxDepth    = 16
	maxAliases  = 100_000
	maxExpanded = 5_000_000 // entries, with every alias written out
)

var (
	yamlLine     = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	slashComment = regexp.MustCompile(`(?m)^\s*/[/*]`)
)

// Parse returns the file's one document, with its aliases resolved.
func (r Reader) Parse(text string) (*yaml.Node, error) {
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
				return nil, r.Errorf(content, "a second document begins here; a file holds only one")
			}
			root = content
		}
	}
	if root == nil {
		return nil, At(r.File, 1, "the file is empty")
	}
	aliases, entries := 0, 0
	return root, r.resolve(root, 0, &aliases, &entries)
}

func (r Reader) syntaxError(text string, err error) error {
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
	return At(r.File, max(line, 1), "this is neither YAML nor JSON: %s", message)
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
	return nil
}

// parseJSON reads valid JSON, some of whose escapes and tabs the YAML parser refuses.
func (r Reader) parseJSON(text string) (*yaml.Node, error) {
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
			return nil, At(r.File, line, "%w", err)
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
			return nil, r.Errorf(n, "past the limit of %d levels of nesting", maxDepth)
		}
	}
}
