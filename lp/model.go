package lp

import (
	"math/big"

	"github.com/hardness/hardness/internal/kernel/linear"
)

// Model is a sparse linear program with exact data:
//
//	Name     string
//	Notes    []string // lines of explanation, for an export's comments
//	Maximize bool
//	Columns  []Column
//	Rows     []Row
//	Constant *big.Rat // added to the objective
//
// A nil cost, bound or constant is zero, and numbers may be shared, so nobody changes one in place.
type Model linear.Program

// Column is a variable, with a Name and a Cost. It is at least zero unless it is Free; any other bound is a Row.
type Column = linear.Column

// Row is the constraint "sum of Terms, Sense, Bound", with a Name. It names a column at most once.
type Row = linear.Row

// Term is Coef times the column with the index Column.
type Term = linear.Term

// Sense is the relation of a row.
type Sense = linear.Sense

// The senses.
const (
	AtMost  = linear.AtMost
	Equal   = linear.Equal
	AtLeast = linear.AtLeast
)

// Err returns what is wrong with the model, or nil. A model has from one to ten million columns,
// at most ten million rows and a hundred million terms, and no numerator or denominator past 131,072 bits.
func (m *Model) Err() error { return (*linear.Program)(m).Err() }

// Dual returns the dual of a valid model. It has a column for each row and a
// row for each column, under the same names, and the same optimal value.
//
// An inequality that points the unusual way (AtLeast in a maximum, AtMost in a
// minimum) is negated first, so that the column of every inequality is at least zero.
func (m *Model) Dual() *Model {
	d := &Model{Name: m.Name + " (dual)", Notes: m.Notes, Maximize: !m.Maximize, Constant: m.Constant}
	for _, c := range m.Columns {
		row := Row{Name: c.Name, Sense: m.unusual(), Bound: c.Cost}
		if c.Free {
			row.Sense = Equal
		}
		d.Rows = append(d.Rows, row)
	}
	for i, row := range m.Rows {
		signed := func(r *big.Rat) *big.Rat {
			if r != nil && row.Sense == m.unusual() {
				return new(big.Rat).Neg(r)
			}
			return r
		}
		d.Columns = append(d.Columns, Column{Name: row.Name, Cost: signed(row.Bound), Free: row.Sense == Equal})
		for _, t := range row.Terms {
			d.Rows[t.Column].Terms = append(d.Rows[t.Column].Terms, Term{Column: i, Coef: signed(t.Coef)})
		}
	}
	return d
}

func (m *Model) unusual() Sense {
	if m.Maximize {
		return AtLeast
	}
	return AtMost
}
