package script

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"github.com/hardness/hardness/internal/notice"
)

// Starlark has floats, divides integers to floats, and counts an operation on a
// huge list as one step. So a script is rewritten before it runs: decimals,
// operators and calls go through the built-ins of guard.go. Only the first of
// these names is an identifier, so a script cannot rebind the others.
const (
	decimalName = "__decimal__"
	operandName = "<operand>"
	callName    = "<call>"
	chargeName  = "<charge>"
	spreadName  = "<spread>"
	holderName  = "<holder>"
	indexName   = "<index>"
)

const (
	maxParams  = 200
	maxNesting = 500 // of statements and expressions; a sum of n terms nests n deep
)

var (
	identifier = regexp.MustCompile(`^[A-Za-z_]\w{0,39}$`)
	// decimalLike matches every literal that Starlark takes for a float, and some harmless text besides.
	decimalLike = regexp.MustCompile(`(\d+\.\d*|\.\d+)([eE][+-]?\d+)?|\d+[eE][+-]?\d+`)
)

// zeroed makes each decimal a zero of the same length, since the parser refuses one past the range of float64.
func zeroed(text string) string {
	return decimalLike.ReplaceAllStringFunc(text, func(literal string) string {
		return strings.Map(func(r rune) rune {
			if r > '0' && r <= '9' {
				return '0'
			}
			return r
		}, literal)
	})
}

var options = &syntax.FileOptions{While: true, TopLevelControl: true, GlobalReassign: true}

// parse parses a script and rewrites it.
func (d Dialect) parse(ctx context.Context, file, text string) (*syntax.File, error) {
	tree, err := options.Parse(file, zeroed(text), 0)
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
			warnOfCaret(ctx, n.Op, n.OpPos)
		case *syntax.BinaryExpr:
			warnOfCaret(ctx, n.Op, n.OpPos)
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
	for _, rewrite := range []func(syntax.Node){spellOut, d.guard} {
		var nodes []syntax.Node
		syntax.Walk(tree, func(n syntax.Node) bool {
			nodes = append(nodes, n)
			return true
		})
		for _, n := range nodes {
			rewrite(n)
		}
	}
	return tree, nil
}

func warnOfCaret(ctx context.Context, op syntax.Token, pos syntax.Position) {
	if op == syntax.CIRCUMFLEX || op == syntax.CIRCUMFLEX_EQ {
		notice.Say(ctx, fmt.Sprintf("%s:%d: warning: ^ is the exclusive or of bits, so 10^2 is 8; write pow(x, k) for a power", pos.Filename(), pos.Line))
	}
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
			end := i + len(decimals[0].Raw)
			out.WriteString(text[copied:i] + " " + decimalName + `("` + text[i:end] + `")`)
			copied, decimals = end, decimals[1:]
		}
		if column++; r == '\n' {
			line, column = line+1, 1
		}
	}
	return out.String() + text[copied:]
}

// spellOut rewrites the assignments with %= and <<= among a node's own statements.
// For these two Starlark would not ask the operand on the right, as guard needs it to.
func spellOut(n syntax.Node) {
	var blocks [][]syntax.Stmt
	switch n := n.(type) {
	case *syntax.File:
		blocks = append(blocks, n.Stmts)
	case *syntax.DefStmt:
		blocks = append(blocks, n.Body)
	case *syntax.ForStmt:
		blocks = append(blocks, n.Body)
	case *syntax.WhileStmt:
		blocks = append(blocks, n.Body)
	case *syntax.IfStmt:
		blocks = append(blocks, n.True, n.False)
	}
	plain := map[syntax.Token]syntax.Token{syntax.PERCENT_EQ: syntax.PERCENT, syntax.LTLT_EQ: syntax.LTLT}
	for _, block := range blocks {
		for i, statement := range block {
			if a, ok := statement.(*syntax.AssignStmt); ok && plain[a.Op] != syntax.ILLEGAL {
				block[i] = spelledOut(a, plain[a.Op])
			}
		}
	}
}

// spelledOut returns x = x op y for x op= y. Of x[i], it evaluates x and i once.
func spelledOut(a *syntax.AssignStmt, op syntax.Token) syntax.Stmt {
	name := func(name string) syntax.Expr { return &syntax.Ident{NamePos: a.OpPos, Name: name} }
	assign := func(to, from syntax.Expr) syntax.Stmt {
		return &syntax.AssignStmt{OpPos: a.OpPos, Op: syntax.EQ, LHS: to, RHS: from}
	}
	update := func(to, from syntax.Expr) syntax.Stmt {
		return assign(to, &syntax.BinaryExpr{X: from, OpPos: a.OpPos, Op: op, Y: a.RHS})
	}
	switch target := a.LHS.(type) {
	case *syntax.ParenExpr:
		a.LHS = target.X
		return spelledOut(a, op)
	case *syntax.Ident:
		return update(target, name(target.Name))
	case *syntax.IndexExpr:
		place := func() syntax.Expr {
			return &syntax.IndexExpr{X: name(holderName), Lbrack: a.OpPos, Y: name(indexName), Rbrack: a.OpPos}
		}
		return &syntax.IfStmt{If: a.OpPos, Cond: &syntax.Literal{Token: syntax.INT, TokenPos: a.OpPos, Value: int64(1)},
			True: []syntax.Stmt{assign(name(holderName), target.X), assign(name(indexName), target.Y), update(place(), place())}}
	}
	// Nothing else can be assigned to. With += the interpreter says so, and no guard is passed by.
	a.Op = syntax.PLUS_EQ
	return a
}

// guard rewrites one node in place.
func (d Dialect) guard(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.BinaryExpr:
		switch n.Op {
		case syntax.LT, syntax.LE, syntax.GT, syntax.GE, syntax.EQL, syntax.NEQ:
			// Starlark's relations give only booleans, and order only values of one type. So an operator stands in.
			if d.Operate != nil || n.Op != syntax.EQL && n.Op != syntax.NEQ {
				n.X, n.Op = operandOf(n.Op, n.OpPos, n.X), syntax.MINUS
			}
		case syntax.PLUS, syntax.MINUS, syntax.STAR, syntax.SLASH, syntax.SLASHSLASH, syntax.PERCENT, syntax.PIPE, syntax.LTLT:
			n.X = operandOf(n.Op, n.OpPos, n.X)
		}
	case *syntax.AssignStmt:
		if slices.Contains([]syntax.Token{syntax.PLUS_EQ, syntax.MINUS_EQ, syntax.STAR_EQ, syntax.SLASH_EQ,
			syntax.SLASHSLASH_EQ, syntax.PIPE_EQ}, n.Op) {
			n.RHS = operandOf(n.Op, n.OpPos, n.RHS)
		}
	case *syntax.CallExpr:
		for _, arg := range n.Args {
			if star, ok := arg.(*syntax.UnaryExpr); ok && star.Op == syntax.STAR {
				star.X = wrap(spreadName, star.OpPos, star.X)
			}
		}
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
