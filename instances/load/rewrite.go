package load

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/syntax"
)

// Starlark has floats, divides integers to floats, and counts an operation on a
// huge list as one step. So a script is rewritten before it runs: decimals,
// operators and calls go through the built-ins of guard.go. Only the first of
// these names is an identifier, so a script cannot rebind the others.
const (
	decimalName  = "__decimal__"
	operandName  = "<operand>"
	comparedName = "<compared>"
	callName     = "<call>"
	chargeName   = "<charge>"
)

const (
	maxParams  = 200
	maxNesting = 500 // of statements and expressions; a sum of n terms nests n deep
)

var identifier = regexp.MustCompile(`^[A-Za-z_]\w{0,39}$`)

// parseExactly parses a script and rewrites it.
func parseExactly(file, text string) (*syntax.File, error) {
	options := &syntax.FileOptions{While: true, TopLevelControl: true, GlobalReassign: true}
	tree, err := options.Parse(file, text, 0)
	if err != nil {
		return nil, err
	}
	var decimals []*syntax.Literal
	depth := 0
	syntax.Walk(tree, func(n syntax.Node) bool {
		switch n := n.(type) {
		case nil:
			depth--
			return true
		case *syntax.LoadStmt:
			err = syntax.Error{Pos: n.Load, Msg: "a script cannot load other files"}
		case *syntax.AssignStmt:
			if n.Op == syntax.PERCENT_EQ { // on a string it would pass the guard by
				err = syntax.Error{Pos: n.OpPos, Msg: "write x = x % y in place of %="}
			}
		case *syntax.Literal:
			if n.Token == syntax.FLOAT {
				decimals = append(decimals, n)
			}
		}
		if depth++; depth > maxNesting && err == nil {
			start, _ := n.Span()
			err = syntax.Error{Pos: start, Msg: fmt.Sprintf("past the limit of %d levels of nesting", maxNesting)}
		}
		return err == nil
	})
	if err != nil {
		return nil, err
	}
	if tree, err = options.Parse(file, quoteDecimals(text, decimals), 0); err != nil {
		return nil, err
	}
	var nodes []syntax.Node
	syntax.Walk(tree, func(n syntax.Node) bool {
		nodes = append(nodes, n)
		return true
	})
	for _, n := range nodes {
		guard(n)
	}
	return tree, nil
}

// quoteDecimals turns each literal such as 0.1 into a call that reads its digits.
func quoteDecimals(text string, decimals []*syntax.Literal) string {
	slices.SortFunc(decimals, func(a, b *syntax.Literal) int {
		return cmp.Or(cmp.Compare(a.TokenPos.Line, b.TokenPos.Line), cmp.Compare(a.TokenPos.Col, b.TokenPos.Col))
	})
	var out strings.Builder
	line, column, copied := int32(1), int32(1), 0
	for i, r := range text {
		if len(decimals) > 0 && decimals[0].TokenPos.Line == line && decimals[0].TokenPos.Col == column {
			out.WriteString(text[copied:i] + " " + decimalName + `("` + decimals[0].Raw + `")`)
			copied, decimals = i+len(decimals[0].Raw), decimals[1:]
		}
		if column++; r == '\n' {
			line, column = line+1, 1
		}
	}
	return out.String() + text[copied:]
}

// guard rewrites one node in place.
func guard(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.BinaryExpr:
		switch n.Op {
		case syntax.LT, syntax.LE, syntax.GT, syntax.GE:
			n.X, n.Y = wrap(comparedName, n.OpPos, n.X), wrap(comparedName, n.OpPos, n.Y)
		case syntax.PLUS, syntax.MINUS, syntax.STAR, syntax.SLASH, syntax.SLASHSLASH, syntax.PERCENT, syntax.PIPE, syntax.LTLT:
			n.X = operandOf(n.Op, n.OpPos, n.X)
		}
	case *syntax.AssignStmt:
		if slices.Contains([]syntax.Token{syntax.PLUS_EQ, syntax.MINUS_EQ, syntax.STAR_EQ, syntax.SLASH_EQ,
			syntax.SLASHSLASH_EQ, syntax.PIPE_EQ, syntax.LTLT_EQ}, n.Op) {
			n.RHS = operandOf(n.Op, n.OpPos, n.RHS)
		}
	case *syntax.CallExpr:
		n.Fn, n.Args = &syntax.Ident{NamePos: n.Lparen, Name: callName}, append([]syntax.Expr{n.Fn}, n.Args...)
	case *syntax.SliceExpr:
		n.X = wrap(chargeName, n.Lbrack, n.X)
	}
}

func wrap(name string, pos syntax.Position, args ...syntax.Expr) syntax.Expr {
	return &syntax.CallExpr{Fn: &syntax.Ident{NamePos: pos, Name: name}, Lparen: pos, Args: args, Rparen: pos}
}

func operandOf(op syntax.Token, pos syntax.Position, x syntax.Expr) syntax.Expr {
	return wrap(operandName, pos, x, &syntax.Literal{Token: syntax.INT, TokenPos: pos, Value: int64(op)})
}
