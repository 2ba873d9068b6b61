package script

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/internal/document"
)

// Hint is advice for a complaint. The pattern is matched against the complaint, a line end, and the script's line.
type Hint struct {
	Pattern *regexp.Regexp
	Advice  string
}

// hints is for the complaints that habits from Python bring about.
var hints = []Hint{
	{regexp.MustCompile(`^got '?\*\*|^unknown binary op: .* \^ `), "write pow(x, k) for a power"},
	{regexp.MustCompile(`^got string literal.*\n.*\b[fF]["']`), `there are no f-strings: write "rung%d" % i`},
	{regexp.MustCompile(`^got (import|from),|^undefined: (math|np|numpy|Fraction)\b`),
		"a script cannot import, and need not: write sqrt(2) for math.sqrt(2), and likewise exp, log, pow, floor and ceil; 1/3 is an exact fraction"},
	{regexp.MustCompile(`^undefined: (e|pi|ln|log2|log10)\b`), "write exp(1) for e, log(x) for ln x, log(x, 2) for another base, and pi by its digits"},
	{regexp.MustCompile(`^undefined: (map|filter)\b`), "write [f(x) for x in xs if g(x)]"},
	{regexp.MustCompile(`^undefined: __name__`), "remove this block: hardness calls build itself"},
	{regexp.MustCompile(`^got for,`), "there are no generator expressions: put brackets around it, as in sum([1/k for k in range(1, 4)])"},
	{regexp.MustCompile(`^(got |undefined: assert).*\n(.*[:;])?\s*assert\b`), `there is no assert: write if not x > 1: fail("x must be above 1")`},
	{regexp.MustCompile(`^got (raise|try),`), `there are no exceptions: fail("why") stops the script`},
	{regexp.MustCompile(`^got is,`), "write == for is, and != for is not"},
	{regexp.MustCompile(`^got (global|nonlocal),`), "a function cannot assign to an outer name: return the value"},
	{regexp.MustCompile(`^got (':',.*\n\s*(def .*[(,]\s*)?\w+\s*:\s*\w|'-',.*\n\s*def .*->)`), "there are no type annotations: remove them"},
	{regexp.MustCompile(`^got identifier,.*\n.*\b\d+_\d`), "write 1000000 or 1e6 for 1_000_000"},
	{regexp.MustCompile(`^got indent,|^unindent does not`), "indent the lines of a block alike, and do not mix tabs with spaces"},
	{regexp.MustCompile(`does not support sets|^got ',', want ':'`), "there are no sets: use a list, or the keys of a dictionary"},
	{regexp.MustCompile(`got fraction, want int`), "write n // 2 or int(x) for a whole number, and [i / 10 for i in range(10)] for steps of 0.1"},
	{regexp.MustCompile(`got bool, want a number|^unknown binary op: .*\bbool\b`), "write int(x > 1) to use a condition as a number"},
	{regexp.MustCompile(`does not associate with`), "write a < x and x < b for a < x < b"},
	{regexp.MustCompile(`^unknown conversion %|^%. format requires|format spec features not supported|cannot convert fraction to int`),
		`a format takes no width or precision, and %d only a whole number: write "a%s" % x, which gives a3/2, or "a%d" % round(100 * x)`},
	{regexp.MustCompile(`^list has no \.sort `), "write x = sorted(x)"},
	{regexp.MustCompile(`^list has no \.reverse `), "write x = reversed(x)"},
	{regexp.MustCompile(`called recursively`), "there is no recursion: write a loop"},
	{regexp.MustCompile(`^unexpected input character '[“”„‘’]`), `replace each curly quote by the straight quote "`},
	{regexp.MustCompile(`^unexpected input character '[\x{2010}-\x{2015}]`), "replace the typographic dash by the plain hyphen -"},
	{regexp.MustCompile(`^function build missing`), `declare each parameter of build at the top, as in param("n", 10)`},
	{regexp.MustCompile(`^function build (accepts no|got an unexpected)`), "build must take every declared parameter"},
}

// unparsed matches the parser's complaints that speak of tokens alone.
var unparsed = regexp.MustCompile(`^got .*, want ('|newline|primary|identifier|indent)|^invalid .* literal|^unexpected `)

// complain returns the interpreter's complaint about a line, with advice if there is some.
func (s *Script) complain(line int, complaint string) error {
	complaint = strings.TrimPrefix(complaint, "Starlark computation cancelled: ")
	source := ""
	if lines := strings.Split(s.text, "\n"); line >= 1 && line <= len(lines) {
		source = lines[line-1]
	}
	if name, undefined := strings.CutPrefix(complaint, "undefined: "); undefined {
		name, _, _ = strings.Cut(name, " ")
		if regexp.MustCompile(`\bparam\(\s*["']` + regexp.QuoteMeta(name) + `["']`).MatchString(s.text) {
			return document.At(s.file, line, "undefined: %[1]s; a function gets the parameters that it names, so add %[1]s to its arguments", name)
		}
	}
	for _, h := range slices.Concat(s.dialect.Hints, hints) {
		if h.Pattern.MatchString(complaint + "\n" + source) {
			return document.At(s.file, line, "%.500s; %s", complaint, h.Advice)
		}
	}
	if source = strings.TrimSpace(source); source != "" && unparsed.MatchString(complaint) {
		return document.At(s.file, line, "%.500s; this is a syntax error in the line: %.200s", complaint, source)
	}
	return document.At(s.file, line, "%.500s", complaint)
}

// line returns the line of the innermost call that is in the file, or 0.
func line(stack starlark.CallStack, file string) int {
	for _, frame := range slices.Backward(stack) {
		if frame.Pos.Filename() == file {
			return int(frame.Pos.Line)
		}
	}
	return 0
}

// located gives an error of the interpreter the form file:line: cause.
func (s *Script) located(err error) error {
	var running *starlark.EvalError
	var parsing syntax.Error
	var resolving resolve.ErrorList
	switch {
	case err == nil:
		return nil
	case errors.As(err, &running) && line(running.CallStack, s.file) > 0:
		return s.complain(line(running.CallStack, s.file), running.Msg)
	case errors.As(err, &parsing):
		return s.complain(int(parsing.Pos.Line), parsing.Msg)
	case errors.As(err, &resolving):
		return s.complain(int(resolving[0].Pos.Line), resolving[0].Msg)
	}
	return fmt.Errorf("%s: %w", s.file, err)
}
