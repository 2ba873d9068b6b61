package coq

import (
	"context"
	"embed"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

//go:embed linear/*.v
var linearFiles embed.FS

// Coq holds a number as a list of its bits, and reads it by recursion.
const (
	coqTerms   = 250_000
	coqBits    = 8192 // in one number
	coqAllBits = 20_000_000
)

// writeLinear writes a linear program, and the theorem that its certificate proves: both bounds on
// its value, or that it is infeasible or unbounded. Equal bounds are not rounded.
func writeLinear(ctx context.Context, w io.Writer, c *verify.Certificate) error {
	b, err := verify.Check(ctx, c)
	if err != nil {
		return err
	}
	f, m, proof := &linearFile{}, c.Game.Linear, c.Proposal.Linear
	f.program(c.Game.Label, m)
	var statements, proofs []string
	switch proof.Outcome {
	case linear.Valued:
		if b.Lower == nil || b.Upper == nil || b.Lower.Cmp(b.Upper) != 0 {
			b.Lower, b.Upper = outward(b.Lower, number.Floor), outward(b.Upper, number.Ceil)
		}
		f.numbers("point", proof.Primal)
		f.numbers("multipliers", signedMultipliers(m, proof.Dual))
		by := []string{"multipliers", "point"}
		if m.Maximize {
			slices.Reverse(by)
		}
		for k, bound := range []*big.Rat{b.Lower, b.Upper} {
			if name, relation := []string{"lower", "upper"}[k], []string{"at_least", "at_most"}[k]; bound != nil {
				f.printf("Definition %s : Q := %s # %s.\n\n", name, f.counted(bound.Num()), f.counted(bound.Denom()))
				statements = append(statements, "Spec.value_"+relation+" Instance.program "+name)
				proofs = append(proofs, "apply (Sound."+relation+" _ _ "+by[k]+")")
			}
		}
	case linear.Infeasible:
		f.numbers("multipliers", contradiction(m, signedMultipliers(m, proof.Dual)))
		statements, proofs = []string{"Spec.infeasible Instance.program"}, []string{"apply (Sound.contradicts _ multipliers)"}
	case linear.Unbounded:
		f.numbers("point", proof.Primal)
		f.numbers("ray", proof.Ray)
		statements, proofs = []string{"Spec.unbounded Instance.program"}, []string{"apply (Sound.escapes _ point ray)"}
	default:
		return fault.Inputf("Coq has no theorem for the outcome %q", proof.Outcome)
	}
	if f.err != nil {
		return f.err
	}
	if len(proofs) == 2 {
		proofs[0] = "split; [" + proofs[0] + "|" + proofs[1] + "]"
	}
	out := newFile(w)
	out.sources(linearFiles, "linear/Spec.v", "linear/Checker.v", "linear/Sound.v")
	out.printf("%sTheorem hardness : %s.\nProof. %s; Sound.by_computation. Qed.\n", &f.text, strings.Join(statements, " /\\ "), proofs[0])
	return out.flush()
}

func outward(bound *big.Rat, round func(*big.Rat, int) *big.Rat) *big.Rat {
	if bound == nil {
		return nil
	}
	return round(bound, number.Decimals)
}

// signedMultipliers returns them as Checker.v takes them: with the signs that add the rows up to an
// upper bound on the objective, or for a minimum on its negative.
func signedMultipliers(m *lp.Model, dual []*big.Rat) []*big.Rat {
	y := slices.Clone(dual)
	for i := range y {
		if sense := m.Rows[i].Sense; sense == lp.AtLeast || sense == lp.Equal && !m.Maximize {
			y[i] = new(big.Rat).Neg(y[i])
		}
	}
	return y
}

// contradiction scales signed multipliers, so that the right sides add up to -1.
func contradiction(m *lp.Model, y []*big.Rat) []*big.Rat {
	short := new(big.Rat)
	for i, row := range m.Rows {
		if row.Bound != nil {
			short.Sub(short, new(big.Rat).Mul(y[i], row.Bound))
		}
	}
	for i := range y {
		y[i] = new(big.Rat).Quo(y[i], short)
	}
	return y
}

// linearFile holds the data of an export, until it is known to be within the limits.
type linearFile struct {
	text               strings.Builder
	terms, bits, lists int
	err                error
}

func (f *linearFile) printf(format string, args ...any) { fmt.Fprintf(&f.text, format, args...) }

// counted returns n, or zero once the file is past a limit.
func (f *linearFile) counted(n *big.Int) *big.Int {
	if f.bits += n.BitLen(); f.err == nil && (n.BitLen() > coqBits || f.bits > coqAllBits || f.terms > coqTerms) {
		f.err = fault.Inputf("too large for Coq, which gets at most %d terms, %d bits in a number and %d in all; "+
			"take a smaller program, or a proof without --exact", coqTerms, coqBits, coqAllBits)
	}
	if f.err != nil {
		return new(big.Int)
	}
	return n
}

// rational writes r so that it can be a function's argument.
func (f *linearFile) rational(r *big.Rat) string {
	if r == nil {
		return "0"
	}
	f.counted(r.Num())
	if f.counted(r.Denom()); r.IsInt() && r.Sign() >= 0 {
		return rational(r)
	}
	return "(" + rational(r) + ")"
}

// list returns a list of the items. A long one is first defined in pieces.
func (f *linearFile) list(of, separator string, items []string) string {
	if len(items) <= boxesPerList {
		return "[" + strings.Join(items, separator) + "]"
	}
	var pieces []string
	for piece := range slices.Chunk(items, boxesPerList) {
		f.lists++
		pieces = append(pieces, fmt.Sprint("piece", f.lists))
		f.printf("Definition piece%d : list %s := %s.\n", f.lists, of, f.list(of, separator, piece))
	}
	return "(concat " + f.list("(list "+of+")", "; ", pieces) + ")"
}

func (f *linearFile) sum(terms []lp.Term) string {
	var items []string
	for _, t := range terms {
		if t.Coef != nil && t.Coef.Sign() != 0 && f.err == nil {
			f.terms++
			items = append(items, fmt.Sprintf("Term %s x%d", f.rational(t.Coef), t.Column+1))
		}
	}
	return f.list("term", "; ", items)
}

// program writes the module Instance, with a line for each variable and each row.
func (f *linearFile) program(label string, m *lp.Model) {
	f.printf("(* The instance. Its label, which proves nothing: %s *)\n\nModule Instance.\nImport ListNotations Spec.\nLocal Open Scope Q_scope.\n\n", comment(label))
	var costs []lp.Term
	var nonnegative, rows []string
	for j, c := range m.Columns {
		f.terms++
		f.printf("Definition x%d : variable := %[1]d%%positive. (* %s *)\n", j+1, comment(c.Name))
		if costs = append(costs, lp.Term{Column: j, Coef: c.Cost}); !c.Free {
			nonnegative = append(nonnegative, fmt.Sprint("x", j+1))
		}
	}
	f.printf("\n")
	for i, row := range m.Rows {
		f.terms++
		rows = append(rows, fmt.Sprint("row", i+1))
		f.printf("Definition %s := Row %s %s %s. (* %s *)\n", rows[i], f.sum(row.Terms),
			[]string{"AtMost", "Equal", "AtLeast"}[row.Sense-lp.AtMost], f.rational(row.Bound), comment(row.Name))
	}
	f.printf("\nDefinition program := {|\n  maximize := %t;\n  costs := %s;\n  constant := %s;\n  nonnegative := %s;\n  rows := %s\n|}.\n\nEnd Instance.\n\n",
		m.Maximize, f.sum(costs), f.rational(m.Constant), f.list("variable", "; ", nonnegative), f.list("row", "; ", rows))
	f.printf("Import ListNotations.\n\n")
}

// numbers defines a part of the proof. Coq reads hexadecimals fastest.
func (f *linearFile) numbers(name string, values []*big.Rat) {
	whole, unit, err := linear.Whole(name, values, len(values))
	if err != nil {
		f.err = err
		return
	}
	items := make([]string, len(whole))
	for i := range whole {
		items[i] = fmt.Sprintf("(%#x)%%Z", f.counted(&whole[i]))
	}
	f.printf("Definition %s : list Q := Checker.over %#x %s.\n\n", name, f.counted(unit), f.list("Z", ";\n  ", items))
}
