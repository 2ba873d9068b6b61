// Package table lays a game of formulas out on its grid, for the solvers. It proves nothing.
package table

import (
	"cmp"
	"context"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// Table is the payoffs of one player's choices against the other's replies. Both
// lists begin with the points of the grid, rising, and end with the further choices.
//
// Between two of the first Points, the payoff is a short sum of products. Any other is
// written out. A payoff that does not split has no such points.
type Table[T arith.Number[T]] struct {
	Points       int
	Below, Above []Term[T] // where the own point is below the reply, and above it
	Tie          []T
	Columns      [][]T // for each own choice past the Points, against the replies among the Points
	Rows         [][]T // for each reply past the Points, against all own choices

	Norm, Scale []T // of each own choice, and of each reply: see game.Side
}

// Term is the product Own[i] Reply[j].
type Term[T arith.Number[T]] struct{ Own, Reply []T }

// Float returns the algorithm's table in floating point.
func Float(ctx context.Context, p *game.Program) (*Table[approx.Float], error) {
	return build(ctx, p, func(s arith.Span) approx.Float { return approx.Float(s.Float()) })
}

// Exact returns the algorithm's table, or an error if some number is no fraction.
func Exact(ctx context.Context, p *game.Program) (*Table[arith.Exact], error) {
	return build(ctx, p, func(r formula.Real) arith.Exact { return arith.Of[arith.Exact](r.Rat()) })
}

// Rounded returns the algorithm's table in floating point, as fractions.
func Rounded(ctx context.Context, p *game.Program) (*Table[arith.Exact], error) {
	return build(ctx, p, func(s arith.Span) arith.Exact { return arith.Exact{}.OfFloat(s.Float()) })
}

func build[T arith.Number[T], N formula.Number[N]](ctx context.Context, p *game.Program, convert func(N) T) (*Table[T], error) {
	s, points := p.Game().Algorithm, p.Steps()+1
	values := game.OnGrid[N](p.Game(), p.Steps())
	keep := func(n N) (t T) {
		if values.Err != nil {
			return t
		}
		return convert(n)
	}
	// each returns some numbers, but leaves out one that no payoff uses.
	each := func(count, unused int, at func(i int) N) []T {
		out := make([]T, count)
		for i := 0; i < count && values.Err == nil; i++ {
			if i != unused {
				out[i] = keep(at(i))
			}
			values.Err = cmp.Or(values.Err, progress.Tick(ctx, "evaluating", i, count))
		}
		return out
	}
	along := func(e *formula.Expr, unused int) []T {
		return each(points, unused, func(i int) N { return values.At(e, i, i) })
	}
	payoff := func(own, reply int) N {
		switch {
		case own >= points && reply >= points:
			return values.At(s.Against[own-points][reply-points], 0, 0)
		case own >= points:
			return values.At(s.Extras[own-points].Payoff, reply, reply)
		case reply >= points:
			return values.At(s.Replies[reply-points].Payoff, own, own)
		}
		return values.At(s.Payoff[1+cmp.Compare(own, reply)], own, reply)
	}
	t := &Table[T]{Norm: slices.Repeat([]T{arith.Int[T](1)}, points+len(s.Extras))}
	t.Scale = each(points+len(s.Replies), -1, func(j int) N {
		if j >= points {
			return values.At(s.Replies[j-points].Opt, 0, 0)
		}
		return values.At(s.Scale, j, j)
	})
	if s.Splits {
		t.Points, t.Tie = points, along(s.Payoff[1], -1)
	}
	for _, term := range s.Below {
		t.Below = append(t.Below, Term[T]{along(term.Own, points-1), along(term.Reply, 0)})
	}
	for _, term := range s.Above {
		t.Above = append(t.Above, Term[T]{along(term.Own, 0), along(term.Reply, points-1)})
	}
	for i := t.Points; i < len(t.Norm); i++ {
		t.Columns = append(t.Columns, each(t.Points, -1, func(j int) N { return payoff(i, j) }))
	}
	for j := t.Points; j < len(t.Scale); j++ {
		t.Rows = append(t.Rows, each(len(t.Norm), -1, func(i int) N { return payoff(i, j) }))
	}
	return t, values.Err
}

// Other returns the table of the other player.
func (t *Table[T]) Other() *Table[T] {
	other := &Table[T]{Points: t.Points, Tie: t.Tie, Norm: t.Scale, Scale: t.Norm}
	for _, term := range t.Below {
		other.Above = append(other.Above, Term[T]{term.Reply, term.Own})
	}
	for _, term := range t.Above {
		other.Below = append(other.Below, Term[T]{term.Reply, term.Own})
	}
	for _, row := range t.Rows {
		other.Columns = append(other.Columns, row[:t.Points])
	}
	for i, column := range t.Columns {
		row := slices.Clone(column)
		for _, r := range t.Rows {
			row = append(row, r[t.Points+i])
		}
		other.Rows = append(other.Rows, row)
	}
	return other
}

// Times sets out to the expected payoff of a mix against each reply.
func Times(t *Table[approx.Float], mix, out []approx.Float) {
	for j, tie := range t.Tie {
		out[j] = tie * mix[j]
	}
	for _, term := range t.Below {
		var sum approx.Float
		for j, reply := range term.Reply {
			out[j] += sum * reply
			sum += term.Own[j] * mix[j]
		}
	}
	for _, term := range t.Above {
		var sum approx.Float
		for j, reply := range slices.Backward(term.Reply) {
			out[j] += sum * reply
			sum += term.Own[j] * mix[j]
		}
	}
	for i, column := range t.Columns {
		for j, payoff := range column {
			out[j] += payoff * mix[t.Points+i]
		}
	}
	for j, row := range t.Rows {
		out[t.Points+j] = Dot(row, mix)
	}
}

// Dot returns the sum of a[i] b[i].
func Dot(a, b []approx.Float) (sum approx.Float) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
