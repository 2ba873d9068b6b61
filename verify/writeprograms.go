package verify

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/hardness/hardness/internal/kernel/format"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// formulasVersion is 1 for one of the paper's programs on its grid, which goes by its name.
func formulasVersion(p *game.Program) int {
	if p.Name() != "" && p.Replies() == game.Grid {
		return 1
	}
	spec := p.Game().Spec
	text, _ := json.Marshal(spec) // it holds only text
	for _, word := range newWords.FindAllString(string(text), -1) {
		if !slices.ContainsFunc(spec.Constants, func(c game.Named) bool { return c.Name == word }) {
			return 3
		}
	}
	return 2
}

// newWords matches what formulas may have from version 3 on.
var newWords = regexp.MustCompile(`\b(pi|xlnx)\b`)

func (w *writer) formulas(g lp.Game, proposal *lp.Proposal) {
	p := plain(g).Program
	index := p.Index // a game in formulas has its weights up the grid
	if w.version == 1 {
		doc := format.Program{Name: p.Name(), Params: map[string]string{}}
		for name, value := range p.Args() {
			doc.Params[name] = number.Text(value)
		}
		w.text(",\n" + `"program": `)
		put(w, doc)
		index = func(i int) int { return i }
	} else {
		key, size := "steps", p.Steps()
		if p.Replies() == game.Stated {
			key, size = "digits", p.Digits()
		}
		w.text(fmt.Sprintf(",\n%q: %q, %q: %d,\n%q: ", "replies", p.Replies(), key, size, "game"))
		put(w, p.Game().Spec)
	}
	weights := func(player string, v *lp.Vector) {
		w.part(player, "weights", v.Len(), func(i int) { w.text(`"` + numberText(v, index(i)) + `"`) })
	}
	weights("adversary", &proposal.Weights)
	weights("algorithm", &proposal.Strategy)
}

func (w *writer) linear(g lp.Game, p *lp.Proposal) {
	m, goal := g.Linear, "minimize"
	if m.Maximize {
		goal = "maximize"
	}
	text := func(r *big.Rat) string { return cmp.Or(r, new(big.Rat)).RatString() }
	w.text(fmt.Sprintf(",\n"+`"linear": {"goal": %q, "constant": %q, "columns": `, goal, text(m.Constant)))
	w.list(len(m.Columns), func(j int) {
		put(w, format.Column{Name: m.Columns[j].Name, Cost: text(m.Columns[j].Cost), Free: m.Columns[j].Free})
	})
	w.text(",\n" + `"rows": `)
	senses := map[lp.Sense]string{lp.AtMost: "<=", lp.Equal: "=", lp.AtLeast: ">="}
	w.list(len(m.Rows), func(i int) {
		row := m.Rows[i]
		doc := format.Row{Name: row.Name, Columns: make([]int, len(row.Terms)), Coefs: make([]string, len(row.Terms)), Sense: senses[row.Sense], Bound: text(row.Bound)}
		for k, t := range row.Terms {
			doc.Columns[k], doc.Coefs[k] = t.Column, t.Coef.RatString()
		}
		put(w, doc)
	})
	w.text("},\n" + `"proof": {"outcome": `)
	put(w, string(p.Linear.Outcome))
	numbers := func(key string, values []*big.Rat) {
		if len(values) > 0 {
			w.text(",\n" + `"` + key + `": `)
			w.list(len(values), func(i int) { w.text(`"` + text(values[i]) + `"`) })
		}
	}
	numbers("primal", p.Linear.Primal)
	numbers("dual", p.Linear.Dual)
	numbers("ray", p.Linear.Ray)
	w.text("}")
}
