package document

import (
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

var (
	yamlLine     = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	slashComment = regexp.MustCompile(`(?m)^\s*/[/*]`)
	longDash     = regexp.MustCompile(`(?m)^ *([\x{2010}-\x{2015}•·]) `)
	curlyQuote   = regexp.MustCompile(`(?m)(?:^|[{\[,:])[ \t]*([“”„‘’«])`)
)

// syntaxError words the YAML parser's error, with the likely cause.
func (r Reader) syntaxError(text string, err error) error {
	line, message := 1, err.Error()
	if m := yamlLine.FindStringSubmatch(message); m != nil {
		line, _ = strconv.Atoi(m[1]) // 0 if there is none
		message = message[len(m[0]):]
	}
	switch advice, at := typeset(text); {
	case strings.HasPrefix(strings.TrimSpace(text), "```"):
		message += "; remove the ``` lines around it"
	case slashComment.MatchString(text):
		message += "; comments start with #"
	case advice != "":
		message += "; on line " + strconv.Itoa(at) + ", " + advice
	case strings.Contains(text, "\n\t"):
		message += "; YAML is indented with spaces, not tabs"
	}
	return At(r.File, max(line, 1), "this is neither YAML nor JSON: %s", message)
}

// typeset finds a dash or a quote that a word processor has put in place of the plain one.
func typeset(text string) (advice string, line int) {
	m, advice := longDash.FindStringSubmatchIndex(text), " is a typographic mark: start an item of a list with the plain hyphen -"
	if m == nil {
		m, advice = curlyQuote.FindStringSubmatchIndex(text), ` is a curly quote: replace each one by the straight quote "`
	}
	if m == nil {
		return "", 0
	}
	return text[m[2]:m[3]] + advice, 1 + strings.Count(text[:m[2]], "\n")
}

// nodeAdvice is typeset for the first scalar of a node, as the end of a message.
func nodeAdvice(n *yaml.Node) string {
	for depth := 0; len(n.Content) > 0 && depth < maxDepth; depth++ {
		n = n.Content[0]
	}
	if advice, _ := typeset(n.Value); advice != "" && n.Style == 0 {
		return "; " + advice
	}
	return ""
}
