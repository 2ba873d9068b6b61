package lp

import (
	"errors"
	"fmt"
	"math/big"
)

// Model is a sparse linear program with exact data. A nil number is zero, and
// numbers may be shared, so nobody changes one in place.
type Model struct {
	Name     string
	Notes    []string // lines of explanation, for an export's comments
	Maximize bool
	Columns  []Column
	Rows     []Row
}

// Column is a variable. It is at least zero unless it is Free.
type Column struct {
	Name string
	Cost *big.Rat
	Free bool
}

// Row is the constraint "sum of Terms, Sense, Bound". It names a column at most once.
type Row struct {
	Name  string
	Terms []Term
	Sense Sense
	Bound *big.Rat
}

// Term is Coef times a column.
type Term struct {
	Column int
	Coef   *big.Rat
}

// Sense is the relation of a row.
type Sense int

// The senses.
const (
	AtMost  Sense = -1
	Equal   Sense = 0
	AtLeast Sense = 1
)

// Err returns what is wrong with the model, or nil.
func (m *Model) Err() error {
	if len(m.Columns) == 0 || len(m.Rows) == 0 {
		return errors.New("the model needs a row and a column")
	}
	lastRow := make([]int, len(m.Columns))
	for i, row := range m.Rows {
		if row.Sense < AtMost || row.Sense > AtLeast {
			return fmt.Errorf("row %q has no valid sense", row.Name)
		}
		for _, t := range row.Terms {
			if t.Column < 0 || t.Column >= len(m.Columns) || t.Coef == nil || lastRow[t.Column] == i+1 {
				return fmt.Errorf("row %q: the term for column %d is out of range, repeated or has no number", row.Name, t.Column)
			}
			lastRow[t.Column] = i + 1
		}
	}
	return nil
}

// Dual returns the dual of a valid model. It has a column for each row and a
// row for each column, under the same names, and the same optimal value.
//
// An inequality that points the unusual way (AtLeast in a maximum, AtMost in a
// minimum) is negated first, so that the column of every inequality is at least zero.
func (m *Model) Dual() *Model {
	d := &Model{Name: m.Name + " (dual)", Notes: m.Notes, Maximize: !m.Maximize}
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
			d.Rows[t.Column].Terms = append(d.Rows[t.Column].Terms, Term{i, signed(t.Coef)})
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
