package notation

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/spell"
)

var (
	numberToken = regexp.MustCompile(`^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?`)
	nameToken   = regexp.MustCompile(`^[\pL_][\pL0-9_]*`)
	signToken   = regexp.MustCompile(`^(\*\*|[<>=!]=|&&|\|\||(?s:.))`)

	// synonyms gives our spelling of what stands between two formulas.
	synonyms = map[string]string{"**": "^", "otherwise": "else", "&&": "and", "||": "or", "=": "=="}
	// arity gives the arguments of each function; min and max take more too.
	arity = map[string]int{"exp": 1, "ln": 1, "log": 1, "sqrt": 1, "abs": 1, "xlnx": 1, "min": 2, "max": 2, "root": 4}

	pi       = Atom("pi")
	phi      = Apply("/", Apply("+", Atom("1"), Apply("sqrt", Atom("5"))), Atom("2"))
	builtins = map[string]*Expr{"e": Atom("e"), "pi": pi, "π": pi, "phi": phi, "φ": phi, "ϕ": phi}
)

// IsName reports whether a text could be a name.
func IsName(text string) bool { return text != "" && nameToken.FindString(text) == text }

// parser reads this grammar, in which the signs bind as they do in Python:
//
//	formula    = either ["if" either "else" formula]
//	either     = both {"or" both}
//	both       = negation {"and" negation}
//	negation   = "not" negation | comparison
//	comparison = sum {("<" | "<=" | ">" | ">=" | "==" | "!=") sum}
//	sum        = product {("+" | "-") product}
//	product    = signed {("*" | "/") signed}
//	signed     = ("+" | "-") signed | atom ["^" signed]
//	atom       = number | name | name "(" formula {"," formula} ")" | "(" formula ")"
//
// Its words may be in any letter case. After an error it sees no more tokens.
type parser struct {
	source formula.Source
	names  []string
	token  string
	start  int // of the token
	depth  int
	nodes  int  // bound so far
	plain  bool // whether the kernel reads all so far in the same way
	err    error
}

// Parse reads a formula in the given names, and in e, pi and phi unless they are among those.
// It also reports whether the text is in the kernel's language as it stands.
func Parse(source formula.Source, names []string) (e *Expr, plain bool, err error) {
	switch {
	case len(source.Text) > formula.MaxLength:
		return nil, false, source.Errorf("it has %d bytes, and the limit is %d", len(source.Text), formula.MaxLength)
	case !utf8.ValidString(source.Text):
		return nil, false, source.Errorf("it is not UTF-8")
	}
	p := &parser{source: source, names: names, plain: true}
	p.next()
	e = p.number(p.formula)
	if p.expect("", "an operator or the end"); p.err == nil {
		e = p.bind(e, names)
	}
	if p.err == nil && !p.plain && len(e.String()) > formula.MaxLength {
		p.err = source.Errorf("with its conditions written out one by one, it is past the limit of %d bytes", formula.MaxLength)
	}
	return e, p.plain, p.err
}

func (p *parser) next() {
	rest := strings.TrimLeft(p.source.Text[p.start+len(p.token):], " \t\r\n")
	p.start, p.token = len(p.source.Text)-len(rest), ""
	for _, pattern := range []*regexp.Regexp{numberToken, nameToken, signToken} {
		if p.token == "" && p.err == nil {
			p.token = pattern.FindString(rest)
		}
	}
}

// word returns the token in our spelling.
func (p *parser) word() string {
	return cmp.Or(synonyms[strings.ToLower(p.token)], strings.ToLower(p.token))
}

// accept passes the token if it is one of some words, and returns that word.
func (p *parser) accept(words ...string) (word string, found bool) {
	if word = p.word(); slices.Contains(words, word) {
		p.plain, found = p.plain && (word == p.token || p.token == "**"), true
		p.next()
	}
	return word, found
}

func (p *parser) fail(message string) {
	switch {
	case p.err != nil:
	case p.token == "":
		p.err = p.source.Errorf("at the end: %s", message)
	case strings.ContainsAny(p.token, "[]{}"):
		p.failAt(p.start, p.token, "a formula has round brackets only; write e^(x), and (1 if x >= y else 0) for [x >= y]")
	default:
		p.failAt(p.start, p.token, message)
	}
	p.token = ""
}

func (p *parser) failAt(from int, text, message string) {
	p.err = cmp.Or(p.err, p.source.Errorf("%.60q, at character %d: %s", text, utf8.RuneCountInString(p.source.Text[:from])+1, message))
	p.token = ""
}

func (p *parser) expect(word, words string) {
	switch _, found := p.accept(word); {
	case found:
	case p.token == "(" || isAtom(p.token) && !slices.Contains([]string{"if", "else"}, p.word()):
		p.fail("an operator is missing before it; write a product with *, as in 2*x")
	case p.token == "," && word != "else":
		p.fail("a comma stands only between the arguments of a function; write decimals with a point, and cases as A if x < y else B")
	case p.token == "?":
		p.fail("write cases as A if x < y else B")
	default:
		p.fail("expected " + words)
	}
}

func isAtom(token string) bool { return numberToken.MatchString(token) || nameToken.MatchString(token) }

// number reads something that must be no condition.
func (p *parser) number(read func() *Expr) *Expr {
	from := p.start
	return p.asNumber(from, read())
}

func (p *parser) asNumber(from int, e *Expr) *Expr {
	if e.isCondition() && p.err == nil {
		p.failAt(from, strings.TrimSpace(p.source.Text[from:p.start]), "a condition is no number; write A if x < y else B, or (1 if x < y else 0)")
	}
	return e
}

func (p *parser) asCondition(e *Expr) *Expr {
	if !e.isCondition() {
		p.fail("expected one of <, <=, > and >=")
	}
	return e
}

func (p *parser) formula() *Expr {
	from := p.start
	then := p.either()
	if p.word() != "if" {
		return then
	}
	p.asNumber(from, then)
	p.accept("if")
	condition := p.asCondition(p.either())
	p.expect("else", `"else"`)
	return Apply("if", then, condition, p.number(p.formula))
}

func (p *parser) either() *Expr { return p.joined("or", p.both) }

func (p *parser) both() *Expr { return p.joined("and", p.negation) }

func (p *parser) joined(word string, operand func() *Expr) *Expr {
	e := operand()
	for p.word() == word {
		p.asCondition(e)
		p.accept(word)
		e, p.plain = Apply(word, e, p.asCondition(operand())), false
	}
	return e
}

func (p *parser) negation() *Expr {
	if p.word() != "not" || slices.Contains(p.names, p.token) {
		return p.comparison()
	}
	p.next()
	p.plain = false
	return Apply("not", p.asCondition(p.negation()))
}

func (p *parser) comparison() (all *Expr) {
	from := p.start
	left := p.sum()
	for slices.Contains([]string{"<", "<=", ">", ">=", "==", "!="}, p.word()) {
		p.asNumber(from, left)
		relation, _ := p.accept(p.word())
		right := p.number(p.sum)
		link := Apply(relation, left, right)
		if mirrored[relation] == "" {
			if link, p.plain = Apply("and", Apply("<=", left, right), Apply(">=", left, right)), false; relation == "!=" {
				link = Apply("not", link)
			}
		}
		if all != nil {
			link, p.plain = Apply("and", all, link), false
		}
		all, left = link, right
	}
	return cmp.Or(all, left)
}

func (p *parser) sum() *Expr { return p.chain(p.product, "+", "-") }

func (p *parser) product() *Expr { return p.chain(p.signed, "*", "/") }

func (p *parser) chain(operand func() *Expr, signs ...string) *Expr {
	from := p.start
	e := operand()
	for slices.Contains(signs, p.word()) {
		p.asNumber(from, e)
		sign, _ := p.accept(signs...)
		e = Apply(sign, e, p.number(operand))
	}
	return e
}

func (p *parser) signed() *Expr {
	if p.depth++; p.depth > formula.MaxDepth && p.err == nil {
		p.err, p.token = p.source.Errorf("its operations are nested deeper than the limit of %d", formula.MaxDepth), ""
	}
	defer func() { p.depth-- }()
	from := p.start
	switch sign, _ := p.accept("+", "-"); sign {
	case "+":
		return p.number(p.signed)
	case "-":
		return Apply("neg", p.number(p.signed))
	}
	e := p.atom()
	if p.word() == "^" {
		p.asNumber(from, e)
		p.accept("^")
		e = Apply("^", e, p.number(p.signed))
	}
	return e
}

func (p *parser) atom() *Expr {
	from, name := p.start, p.token
	if _, open := p.accept("("); open {
		e := p.formula()
		p.expect(")", `")"`)
		p.plain = p.plain && !e.isCondition()
		return e
	}
	switch {
	case name == "|":
		p.fail("write abs(x) for |x|")
	case name == `\`:
		p.fail(`this is no LaTeX; write a/b for \frac{a}{b}, and ln(x) for \ln x`)
	case !isAtom(name) || name == "if" || name == "else":
		p.fail(`expected a number, a name or "("`)
	}
	p.next()
	function := strings.ToLower(name)
	switch known := slices.Contains(p.names, name); {
	case p.token != "(" && arity[function] > 0 && !known && name != "xlnx" && function == name:
		p.fail(`expected "(" after ` + name)
	case p.token != "(" || !IsName(name):
	case arity[function] == 0 || known && function != name:
		p.failAt(from, name, "this is no function; there are exp, ln, log, sqrt, abs, min, max and root, and a product needs *")
	default:
		p.plain = p.plain && function == name
		return p.call(from, function)
	}
	return Atom(name)
}

func (p *parser) call(from int, function string) *Expr {
	e := Apply(function)
	for _, more := p.accept("("); more; _, more = p.accept(",") {
		e.Args = append(e.Args, p.number(p.formula))
	}
	p.expect(")", `")"`)
	want := arity[function]
	if len(e.Args) != want && (want != 2 || len(e.Args) < 2) && p.err == nil {
		words := map[int]string{1: "one argument", 2: "two arguments or more", 4: "a formula, a variable and two ends"}
		p.failAt(from, strings.TrimSpace(p.source.Text[from:p.start]), fmt.Sprintf("%s takes %s", function, words[want]))
	}
	return e
}

// bind writes out the built-in names, and refuses unknown ones.
func (p *parser) bind(e *Expr, names []string) *Expr {
	const mostNodes = 10 * formula.MaxLength // a chain of comparisons has each inner formula twice
	switch p.nodes++; {
	case p.nodes > mostNodes:
		p.err = cmp.Or(p.err, p.source.Errorf("with its conditions written out one by one, it is past the limit of %d operations", mostNodes))
		return e
	case e.Op == "root":
		args := []*Expr{p.bind(e.Args[0], append(slices.Clip(names), e.Args[1].Text)), e.Args[1], p.bind(e.Args[2], names), p.bind(e.Args[3], names)}
		return Apply(e.Op, args...)
	case e.Op != "":
		out := Apply(e.Op)
		for _, a := range e.Args {
			out.Args = append(out.Args, p.bind(a, names))
		}
		return out
	case !IsName(e.Text) || slices.Contains(names, e.Text):
		return e
	case builtins[e.Text] == nil || slices.ContainsFunc(names, func(own string) bool { return builtins[own] == builtins[e.Text] }): // or the user's, misspelt
		p.err = cmp.Or(p.err, p.source.Errorf("%w", spell.Unknown("name", e.Text, slices.Sorted(slices.Values(append(slices.Clip(names), "e"))))))
		return e
	}
	p.plain = p.plain && builtins[e.Text].Text == e.Text
	return builtins[e.Text]
}
