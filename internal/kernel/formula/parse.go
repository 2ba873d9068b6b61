package formula

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// Limits on a formula.
const (
	MaxLength = 10_000 // bytes
	MaxDepth  = 200    // of operations inside one another
)

var (
	numberToken = regexp.MustCompile(`^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?`)
	nameToken   = regexp.MustCompile(`^[\pL_][\pL0-9_]*`)
	signToken   = regexp.MustCompile(`^(\*\*|[<>=!]=|(?s:.))`)

	functions = map[string]op{"exp": opExp, "ln": opLog, "log": opLog, "sqrt": opSqrt, "abs": opAbs, "min": opMin, "max": opMax, "root": opRoot}
	relations = map[string][3]bool{"<": {true, false, false}, "<=": {true, true, false}, ">=": {false, true, true}, ">": {false, false, true}}
)

// parser reads this grammar, in which the signs bind as they do in Python:
//
//	formula = sum ["if" sum ("<" | "<=" | ">" | ">=") sum "else" formula]
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | atom [("^" | "**") signed]
//	atom    = number | name | name "(" formula {"," formula} ")" | "(" formula ")"
//
// After an error it sees no more tokens. In its tree, a number or a name is an opName with its text as the key.
type parser struct {
	source     *Source
	token      string
	start, end int // of the token, and of the one before it
	depth      int
	err        error
}

func parse(source Source) (*Expr, error) {
	switch {
	case len(source.Text) > MaxLength:
		return nil, source.Errorf("it has %d bytes, and the limit is %d", len(source.Text), MaxLength)
	case !utf8.ValidString(source.Text):
		return nil, source.Errorf("it is not UTF-8")
	}
	p := &parser{source: &source}
	p.next()
	e := p.formula()
	p.expect("", "an operator or the end")
	return e, p.err
}

func (p *parser) next() {
	p.end = p.start + len(p.token)
	rest := strings.TrimLeft(p.source.Text[p.end:], " \t\r\n")
	p.start, p.token = len(p.source.Text)-len(rest), ""
	for _, pattern := range []*regexp.Regexp{numberToken, nameToken, signToken} {
		if p.token == "" && p.err == nil {
			p.token = pattern.FindString(rest)
		}
	}
}

func (p *parser) fail(message string) {
	if p.err == nil && p.token == "" {
		p.err = p.source.Errorf("at the end: %s", message)
	} else if p.err == nil {
		p.err = p.source.Errorf("%.60q, at character %d: %s", p.token, utf8.RuneCountInString(p.source.Text[:p.start])+1, message)
	}
	p.token = ""
}

func (p *parser) accept(tokens ...string) bool {
	found := slices.Contains(tokens, p.token)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(token, words string) {
	_, compares := relations[p.token]
	switch {
	case p.accept(token):
	case compares || p.token == "and" || p.token == "or":
		p.fail("a condition is one comparison, as in A if x < y else B; for two, put one such formula inside another")
	case p.token == "(" || p.token != "else" && p.token != "if" && isAtom(p.token):
		p.fail("an operator is missing before it; write a product with *, as in 2*x")
	case p.token == ",":
		p.fail("a comma stands only between the arguments of a function; write decimals with a point")
	default:
		p.fail("expected " + words)
	}
}

func isAtom(token string) bool { return numberToken.MatchString(token) || nameToken.MatchString(token) }

// node makes a node that reaches from a place in the text to the last token read. Its size is its depth.
func (p *parser) node(from int, operation op, args ...*Expr) *Expr {
	e := &Expr{op: operation, args: args, source: p.source, from: from, to: max(from, p.end)}
	for _, a := range args {
		e.size = max(e.size, a.size+1)
	}
	p.limit(e.size)
	return e
}

func (p *parser) limit(depth int) {
	if depth > MaxDepth && p.err == nil {
		p.err, p.token = p.source.Errorf("its operations are nested deeper than the limit of %d", MaxDepth), ""
	}
}

func (p *parser) formula() *Expr {
	from := p.start
	then := p.sum()
	if !p.accept("if") {
		return then
	}
	condition := p.start
	left := p.sum()
	holds, known := relations[p.token]
	if !known {
		p.fail("expected one of <, <=, > and >=")
	}
	p.next()
	difference := p.node(condition, opSub, left, p.sum())
	p.expect("else", `"else"`)
	e := p.node(from, opIf, difference, then, p.formula())
	e.holds = holds
	return e
}

func (p *parser) sum() *Expr { return p.chain(p.product, map[string]op{"+": opAdd, "-": opSub}) }

func (p *parser) product() *Expr { return p.chain(p.signed, map[string]op{"*": opMul, "/": opQuo}) }

func (p *parser) chain(operand func() *Expr, signs map[string]op) *Expr {
	from := p.start
	e := operand()
	for operation, more := signs[p.token]; more; operation, more = signs[p.token] {
		p.next()
		e = p.node(from, operation, e, operand())
	}
	return e
}

func (p *parser) signed() *Expr {
	p.depth++
	defer func() { p.depth-- }()
	p.limit(p.depth)
	from := p.start
	switch {
	case p.accept("+"):
		return p.signed()
	case p.accept("-"):
		return p.node(from, opSub, Zero, p.signed())
	}
	e := p.atom()
	if p.accept("^", "**") {
		return p.node(from, opPow, e, p.signed())
	}
	return e
}

func (p *parser) atom() *Expr {
	from, name := p.start, p.token
	if p.accept("(") {
		e := p.formula()
		p.expect(")", `")"`)
		return e
	}
	if !isAtom(name) || name == "if" || name == "else" {
		p.fail(`expected a number, a name or "("`)
	}
	p.next()
	operation, called := functions[name]
	if name == "xlnx" && p.token == "(" { // elsewhere it may be a constant, as in older games
		operation, called = opXlnx, true
	}
	if !called {
		e := p.node(from, opName)
		if e.key = name; p.token == "(" && nameToken.MatchString(name) && p.err == nil {
			p.err, p.token = e.Errorf("this is no function; there are exp, ln, log, xlnx, sqrt, abs, min, max and root, and a product needs *"), ""
		}
		return e
	}
	if !p.accept("(") {
		p.fail(`expected "(" after ` + name)
	}
	args := []*Expr{p.formula()}
	for p.accept(",") {
		args = append(args, p.formula())
	}
	p.expect(")", `")"`)
	many := operation == opMin || operation == opMax
	for many && len(args) > 2 {
		args = append([]*Expr{p.node(from, operation, args[0], args[1])}, args[2:]...)
	}
	e, want := p.node(from, operation, args...), max(1, map[op]int{opMin: 2, opMax: 2, opRoot: 4}[operation])
	if len(args) != want && p.err == nil {
		words := map[int]string{1: "one argument", 2: "two arguments or more", 4: "a formula, a variable and two ends"}
		p.err, p.token = e.Errorf("%s takes %s", name, words[want]), ""
	}
	return e
}
