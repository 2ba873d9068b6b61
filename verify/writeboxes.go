package verify

import (
	"fmt"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/format"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// boxesVersion is 2, which has counts, where a great many copies of a box would be written out.
func boxesVersion(in *boxes.Instance) int {
	const manyCopies = 10_000
	copies := 0
	for _, lane := range in.Lanes() {
		for _, count := range boxes.Runs(lane) {
			copies += count - 1
		}
	}
	if copies > manyCopies {
		return 2
	}
	return 1
}

func (w *writer) orders(g lp.Game, p *lp.Proposal) {
	w.instance(g, "")
	count, i := 1, 0
	for _, m := range p.Moves {
		count = max(count, int(m.Next)+1)
	}
	w.part("adversary", "nodes", count, func(u int) {
		moves := []format.Move{}
		for ; i < len(p.Moves) && int(p.Moves[i].From) == u; i++ {
			moves = append(moves, format.Move{Lane: &p.Moves[i].Lane, Weight: numberText(&p.Weights, i), Next: p.Moves[i].Next})
		}
		put(w, moves)
	})
	w.part("algorithm", "accept", p.Strategy.Len(), func(i int) { w.text(`"` + numberText(&p.Strategy, i) + `"`) })
}

func (w *writer) targets(g lp.Game, p *lp.Proposal) {
	w.instance(g, "")
	w.part("adversary", "orders", len(p.Orders), func(j int) { put(w, format.Order{Lanes: p.Orders[j], Weight: numberText(&p.Weights, j)}) })
	w.part("algorithm", "targets", len(p.Targets), func(k int) {
		put(w, format.Target{Target: number.Text(p.Targets[k]), Weight: numberText(&p.Strategy, k)})
	})
}

func (w *writer) direct(g lp.Game, _ *lp.Proposal) {
	w.instance(g, fmt.Sprintf(", %q: %q, %q: %q", "benchmark", plain(g).Benchmark, "arrival", plain(g).Arrival))
}

// instance writes the class, any more keys, and the boxes.
func (w *writer) instance(g lp.Game, more string) {
	w.text(fmt.Sprintf(",\n%q: %q%s", "class", plain(g).Class, more))
	w.text(",\n" + `"instance": {"lanes": `)
	lanes, listed := g.Instance.Lanes(), g.Instance.Listed()
	w.list(len(lanes), func(l int) {
		separator := "[\n"
		for box, count := range boxes.Runs(lanes[l]) {
			doc := docOf(box)
			if w.version > 1 && count > 1 {
				doc.Count, count = new(count), 1
			}
			for i := 0; i < count && w.err == nil; i++ {
				w.text(separator)
				put(w, doc)
				separator = ",\n"
			}
			if w.err != nil {
				return
			}
		}
		w.text("]")
	})
	if listed != nil {
		w.text(",\n" + `"orders": `)
		w.list(len(listed), func(j int) { put(w, listed[j]) })
	}
	w.text("}")
}

func docOf(b boxes.Box) format.Box {
	doc := format.Box{Name: b.Name()}
	for _, o := range b.Outcomes() {
		doc.Values, doc.Probs = append(doc.Values, number.Text(o.Value)), append(doc.Probs, number.Text(o.Prob))
	}
	if b.FreeMean().Sign() > 0 {
		doc.Free = new(number.Text(b.FreeMean()))
	}
	return doc
}
