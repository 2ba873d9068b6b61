package program

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/hardness/hardness/internal/kernel/linear"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	labelToken
	nameToken
	numberToken
	signToken
	relationToken
	otherToken
)

// token is a piece of an LP file. Whether a name is a keyword depends on where it stands.
type token struct {
	kind  tokenKind
	text  string // of a label, without the colon
	line  int
	first bool // on its line
}

var relations = map[string]linear.Sense{
	"<=": linear.AtMost, "=<": linear.AtMost, "<": linear.AtMost, "=": linear.Equal,
	">=": linear.AtLeast, "=>": linear.AtLeast, ">": linear.AtLeast, "==": linear.Equal,
}

// scanner cuts an LP file into tokens.
type scanner struct {
	text    string // the lines to come
	rest    string // of this line, without its comment
	word    int    // how much of rest is known to have no space and no colon
	line    int
	comment func(line int, text string)

	// In Gurobi's files only a space ends a name. For every other solver x-y is a difference.
	spaced bool
}

const operators = "+-*^<>=:[]"

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\f' || c == '\v' }

func trimSpace(text string) string {
	for text != "" && isSpace(text[0]) {
		text = text[1:]
	}
	return text
}

func (s *scanner) next() token {
	var t token
	for s.rest = trimSpace(s.rest); s.rest == ""; s.rest = trimSpace(s.rest) {
		if s.text == "" {
			return token{kind: endOfFile, line: s.line, first: true}
		}
		s.rest, s.text, _ = strings.Cut(s.text, "\n")
		s.line++
		if code, comment, found := strings.Cut(s.rest, `\`); found {
			s.rest = code
			s.comment(s.line, comment)
		}
		t.first = true
	}
	t.line = s.line
	if s.word == 0 {
		for s.word < len(s.rest) && !isSpace(s.rest[s.word]) && s.rest[s.word] != ':' {
			s.word++
		}
		// A row's name is a whole word, which may hold a relation or start with a digit.
		if after, isLabel := strings.CutPrefix(trimSpace(s.rest[s.word:]), ":"); isLabel && s.word > 0 {
			t.kind, t.text, s.rest, s.word = labelToken, s.rest[:s.word], after, 0
			return t
		}
	}
	var n int
	t.kind, n = s.measure(s.rest[:max(s.word, 1)])
	t.text, s.rest, s.word = s.rest[:n], s.rest[n:], max(s.word-n, 0)
	return t
}

// measure returns the kind and the length of the token that a word starts with.
func (s *scanner) measure(word string) (tokenKind, int) {
	switch c := word[0]; {
	case strings.HasPrefix(word, "->"):
		return otherToken, 2
	case c == '+' || c == '-':
		return signToken, 1
	case c == '<' || c == '>' || c == '=':
		if _, long := relations[word[:min(2, len(word))]]; long {
			return relationToken, min(2, len(word))
		}
		return relationToken, 1
	case strings.IndexByte(operators+"(),;/", c) >= 0:
		return otherToken, 1
	case c == '.' || '0' <= c && c <= '9':
		if n := numberLength(word); n == len(word) || n > 0 && !s.spaced {
			return numberToken, n
		}
		return otherToken, len(word)
	case c >= utf8.RuneSelf && typographic.MatchString(word):
		return otherToken, len(word)
	case s.spaced:
		return nameToken, len(word)
	}
	return nameToken, nameLength(word)
}

// typographic matches an operator that a word processor has replaced, and that would pass for a name.
var typographic = regexp.MustCompile(`^[−–—≤≥×]`)

// nameLength ends a name at the first operator outside its brackets, as in x[i-1]+y.
func nameLength(word string) int {
	depth, open := 0, 0 // open is the first operator inside brackets that have not closed
	for i := range min(len(word), maxName+1) {
		switch c := word[i]; {
		case c == '[' || c == '(' || c == '{':
			depth++
		case depth > 0 && (c == ']' || c == ')' || c == '}'):
			if depth--; depth == 0 {
				open = 0
			}
		case strings.IndexByte(operators, c) < 0:
		case depth == 0:
			return i
		case open == 0:
			open = i
		}
	}
	if open > 0 {
		return open
	}
	return len(word)
}

// section is a part of an LP file, or what is refused in it.
type section string

const (
	rowsSection   section = "Subject To"
	boundsSection section = "Bounds"
	endSection    section = "End"
)

// keywords gives the section that each heading opens, in small letters.
var keywords = map[string]section{
	"subject to": rowsSection, "such that": rowsSection, "st": rowsSection, "s.t.": rowsSection, "st.": rowsSection,
	"lazy constraints": rowsSection, "bounds": boundsSection, "bound": boundsSection, "end": endSection,
	"general": integers, "generals": integers, "gen": integers, "integer": integers, "integers": integers, "int": integers,
	"binary": integers, "binaries": integers, "bin": integers,
	"semi-continuous": semicontinuous, "semicontinuous": semicontinuous, "semis": semicontinuous, "semi": semicontinuous,
	"sos": orderedSets, "general constraints": general, "general constraint": general, "gencons": general, "g.c.": general,
	"pwlobj": piecewise, "pwl": piecewise, "user cuts": cuts, "scenario": scenarios,
}

// heading returns the section that a line opens, if any, and the length of its heading.
// A keyword that is followed by what follows a variable is one.
func heading(line string) (section, int) {
	wordEnd := func(from int) int {
		from = len(line) - len(trimSpace(line[from:]))
		for from < len(line) && !isSpace(line[from]) && line[from] != ':' {
			from++
		}
		return from
	}
	first := wordEnd(0)
	for _, n := range []int{wordEnd(first), first} {
		opened := keywords[strings.ToLower(strings.TrimSpace(line[:first]+" "+trimSpace(line[first:n])))]
		after := strings.TrimSpace(line[n:wordEnd(n)])
		switch {
		case opened == "":
		case n > first && strings.TrimSpace(line[n:]) == ":":
			return opened, len(line)
		case n > first, !strings.EqualFold(after, "free") && strings.IndexAny(after, "+-<>=") != 0:
			return opened, n
		}
	}
	return "", 0
}
