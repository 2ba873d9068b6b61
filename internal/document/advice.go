package document

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

var (
	yamlLine     = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	slashComment = regexp.MustCompile(`(?m)(^|\s)/[/*]`)
	likeJSON     = regexp.MustCompile(`^\s*\{\s*"`)
	tightColon   = regexp.MustCompile(`(?m)^[ -]*\w+:[^\s]`)
	longDash     = regexp.MustCompile(`(?m)^ *([\x{2010}-\x{2015}•·]) `)
	curlyQuote   = regexp.MustCompile(`(?m)(?:^|[{\[,:])[ \t]*([“”„‘’«])`)
)

const hashComments = "; comments start with #"

// syntaxError words the YAML parser's error, with the likely cause.
func (r Reader) syntaxError(text string, err error) error {
	line, message := 1, err.Error()
	if m := yamlLine.FindStringSubmatch(message); m != nil {
		line, _ = strconv.Atoi(m[1]) // 0 if there is none
		message = message[len(m[0]):]
	}
	line, cause := faultyLine(text, err, line)
	// Inside brackets YAML names the line where they open, and JSON that of the fault.
	if bad, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok && likeJSON.MatchString(text) {
		line, message = 1+strings.Count(text[:max(bad.Offset-1, 0)], "\n"), bad.Error()
	}
	switch advice, at := typeset(text); {
	case strings.HasPrefix(strings.TrimSpace(text), "```"):
		message += "; remove the ``` lines around it"
	case slashComment.MatchString(text):
		message += hashComments
	case cause != "" && !likeJSON.MatchString(text):
		message += "; " + cause
	case advice != "":
		message += "; on line " + strconv.Itoa(at) + ", " + advice
	case strings.Contains(text, "\n\t"):
		message += "; YAML is indented with spaces, not tabs"
	case tightColon.MatchString(text):
		message += "; put a space after the colon of each key"
	case strings.HasPrefix(message, "mapping values are not allowed"), strings.HasPrefix(message, "did not find expected key"):
		message += "; line up the keys of a mapping, and put quotes around a text that holds a colon"
	}
	return At(r.File, max(line, 1), "this is neither YAML nor JSON: %s", message)
}

// causes gives the advice for a line on which YAML takes a part of a formula for a mark of its own.
var causes = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{regexp.MustCompile(`\^\s*\{|:\s+[\[{][^\]}]*[\]}]\s*[-+*/^\w(]`), "a formula has round brackets only: write e^(x), and (1 if x >= y else 0) for [x >= y]"},
	{regexp.MustCompile(`:\s+\|\s*[^-+\s#]`), "write abs(x) for |x|"},
	{regexp.MustCompile(`(:\s|[\[,])\s*[*&!@%>` + "`" + `]`), "a value cannot start with *, &, !, @, % or >, which are marks of YAML"},
}

// faultyLine returns the first line at whose end the text has the error already, and any advice on it.
// The parser itself names the line where the surrounding list or mapping begins, or none.
func faultyLine(text string, err error, named int) (line int, advice string) {
	const longest = 1 << 18 // bytes, since the text is parsed some more times
	if len(text) > longest {
		return named, ""
	}
	lines := strings.SplitAfter(text, "\n")
	k := sort.Search(len(lines), func(k int) bool {
		for decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines[:k+1], ""))); ; {
			if again := decoder.Decode(new(yaml.Node)); again != nil {
				return again.Error() == err.Error()
			}
		}
	})
	if k == len(lines) {
		return named, ""
	}
	for _, c := range causes {
		if c.pattern.MatchString(lines[k]) {
			return k + 1, c.advice
		}
	}
	return k + 1, ""
}

// otherFile names the kind of file that takes a key, if that is not the kind which takes these keys. It ends a message.
func otherFile(key string, keys []string) string {
	for _, kind := range []struct{ keys, advice string }{
		{"params", "boxes with parameters are written as a script (.star); a game file takes this key, and needs range, opt, and a reward or a cost"},
		{"reward cost opt range let also payoff", "a game file takes such keys, and needs range, opt, and a reward or a cost"},
		{"boxes orders", "an instance file takes this key, and has no range or opt"},
		{"maximize maximise minimize minimise max min objective constraints variables rows subject_to subjectto st s.t.",
			"a linear program is written as a script (.star), or as an .lp or .mps file"},
	} {
		theirs := strings.Fields(kind.keys)
		if slices.Contains(theirs, strings.ReplaceAll(key, " ", "")) && !slices.Contains(keys, theirs[0]) {
			return "; " + kind.advice
		}
	}
	return ""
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

// nodeAdvice explains a first scalar that YAML reads as plain text but that was meant otherwise. It ends a message.
func nodeAdvice(n *yaml.Node) string {
	for depth := 0; len(n.Content) > 0 && depth < maxDepth; depth++ {
		n = n.Content[0]
	}
	switch advice, _ := typeset(n.Value); {
	case n.Style != 0:
	case advice != "":
		return "; " + advice
	case slashComment.MatchString(n.Value):
		return hashComments
	}
	return ""
}
