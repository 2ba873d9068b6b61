package export_test

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

// words is the rest of a VIPR file.
type words []string

func (w *words) next() string {
	word := (*w)[0]
	*w = (*w)[1:]
	return word
}

func (w *words) count() int { return testkit.Must(strconv.Atoi(w.next())) }

// rat returns nil for an infinity.
func (w *words) rat() *big.Rat {
	r, _ := new(big.Rat).SetString(w.next())
	return r
}

func (w *words) expect(want string) {
	for word := range strings.FieldsSeq(want) {
		if got := w.next(); got != word {
			panic(fmt.Sprintf("got %s, want %s", got, word))
		}
	}
}

type vector map[int]*big.Rat

func (w *words) vector() vector {
	v := vector{}
	for range w.count() {
		i := w.count()
		v[i] = w.rat()
	}
	return v
}

func (v vector) dot(other vector) *big.Rat {
	sum := new(big.Rat)
	for j, x := range v {
		if other[j] != nil {
			sum.Add(sum, new(big.Rat).Mul(x, other[j]))
		}
	}
	return sum
}

// constraint has the sign 1 for "at most".
type constraint struct {
	sign  int
	bound *big.Rat
	terms vector
}

func (w *words) constraint(objective vector) constraint {
	w.next()
	c := constraint{map[string]int{"L": 1, "G": -1}[w.next()], w.rat(), objective}
	if (*w)[0] == "OBJ" {
		w.next()
	} else {
		c.terms = w.vector()
	}
	return c
}

// follows checks that the rows, times the multipliers, imply c.
func (c constraint) follows(rows []constraint, multipliers vector) error {
	bounds, columns := vector{}, map[int]vector{}
	for j, coef := range c.terms {
		columns[j] = vector{-1: coef}
	}
	for i, by := range multipliers {
		if bounds[i] = rows[i].bound; by.Sign()*rows[i].sign*c.sign < 0 {
			return fmt.Errorf("row %d has a multiplier of the wrong sign", i)
		}
		for j, coef := range rows[i].terms {
			if columns[j] == nil {
				columns[j] = vector{}
			}
			columns[j][i] = coef
		}
	}
	multipliers[-1] = big.NewRat(-1, 1)
	for j, column := range columns {
		if column.dot(multipliers).Sign() != 0 {
			return fmt.Errorf("the sum differs from the objective at variable %d", j)
		}
	}
	if bound := bounds.dot(multipliers); bound.Cmp(c.bound) == c.sign {
		return fmt.Errorf("the sum gives only %v", bound)
	}
	return nil
}

// readd checks a VIPR file from its text alone, and returns the bounds that it proves: neither if the program is infeasible.
func readd(text string) (lower, upper *big.Rat, err error) {
	w := words(strings.Fields(regexp.MustCompile(`(?m)^%.*$`).ReplaceAllString(text, "")))
	w.expect("VER 1.0 VAR")
	variables := w.count()
	w = w[variables:]
	w.expect("INT 0 OBJ")
	sign, objective := map[string]int{"max": 1, "min": -1}[w.next()], w.vector()
	w.expect("CON")
	rows := make([]constraint, w.count())
	w.count()
	for i := range rows {
		rows[i] = w.constraint(nil)
	}
	w.expect("RTP")
	goal := constraint{sign, big.NewRat(int64(-sign), 1), vector{}}
	var reached *big.Rat
	if w.next() == "range" {
		lower, upper = w.rat(), w.rat()
		if reached, goal = lower, (constraint{sign, upper, objective}); sign < 0 {
			reached, goal.bound = upper, lower
		}
	}
	if w.expect("SOL"); reached == nil {
		w.expect("0")
	} else {
		w.expect("1 point")
		point := w.vector()
		for _, row := range append(rows, constraint{-sign, reached, objective}) {
			if side := row.terms.dot(point).Cmp(row.bound); side != 0 && side != -row.sign {
				return nil, nil, errors.New("the point breaks a row, or falls short")
			}
		}
	}
	w.expect("DER 1")
	if derived := w.constraint(objective); derived.sign != sign || derived.bound.Cmp(goal.bound) != 0 || len(derived.terms) != len(goal.terms) {
		return nil, nil, errors.New("it derives another row than it claims")
	}
	w.expect("{ lin")
	err = goal.follows(rows, w.vector())
	w.expect("} -1")
	return lower, upper, err
}

func TestVIPRAddsUp(t *testing.T) {
	for _, g := range append(games(t), testkit.Game("ladder-lp n=1000"), testkit.Game("ladder n=1000")) {
		r, f := testkit.Must(prove.Game(t.Context(), g, nil)), testkit.Must(lp.Formulate(t.Context(), g))
		y := testkit.Must(f.Multipliers(&r.Certificate.Proposal))
		var file strings.Builder
		testkit.Must(0, export.VIPR(&file, f.Model, y))
		_, bound, err := readd(file.String())
		if err != nil || bound.Cmp(r.Bounds.Lower) < 0 || !testkit.Near(bound, r.Bounds.Upper, "2e-12") {
			t.Fatalf("%s: %v, %v; want %v", g.Label, bound, err, r.Bounds.Upper)
		}
		_, _, err = readd(strings.ReplaceAll(file.String(), "OBJ max\n1 0 1", "OBJ max\n1 0 2"))
		testkit.WantError(t, err, "differs from the objective")
		for _, v := range y {
			v.Mul(v, big.NewRat(99, 100))
		}
		testkit.WantError(t, export.VIPR(io.Discard, f.Model, y), "not feasible")
	}
}

func TestVIPROfRandomPrograms(t *testing.T) {
	seen := make(map[linear.Outcome]int)
	for seed := range 200 {
		m := testkit.LinearProgram(testkit.Random(seed), 2+seed%5, 0)
		m.Columns[0].Name, m.Name = "x\nINT 1 0", "\nVER 2"
		p := testkit.Must(solver.Embedded{Exact: true}.Solve(t.Context(), lp.Game{Linear: m}))
		value, _, _ := linear.Check(t.Context(), (*linear.Program)(m), p.Linear)
		var file strings.Builder
		err := export.VIPRProof(t.Context(), &file, m, p)
		if seen[p.Linear.Outcome]++; p.Linear.Outcome == linear.Unbounded {
			testkit.WantError(t, err, "cannot say that a program is unbounded")
			continue
		}
		if lower, upper, err := readd(file.String()); err != nil || fmt.Sprint(lower, upper) != fmt.Sprint(value, value) {
			t.Fatalf("seed %d: got %v, %v, %v; want %v\n%s", seed, lower, upper, err, value, &file)
		}
		if value == nil {
			continue
		}
		file.Reset()
		testkit.Must(0, export.VIPR(&file, m, p.Linear.Dual))
		lower, upper, err := readd(file.String())
		if m.Maximize {
			lower, upper = upper, lower
		}
		if err != nil || upper != nil || !testkit.Near(lower, value, "1e-12") {
			t.Fatalf("seed %d, from the multipliers alone: got %v, %v, %v; want %v", seed, lower, upper, err, value)
		}
	}
	if len(seen) != 3 {
		t.Errorf("the outcomes were %v", seen)
	}
}
