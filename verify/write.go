package verify

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/format"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/lp"
)

// Write writes a certificate that Check accepts as JSON, one box, node or
// number a line. The same certificate gives the same bytes. It fails if Read
// would refuse the file for its size.
func (c *Certificate) Write(w io.Writer) error {
	if err := c.Game.Err(); err != nil {
		return err
	}
	if c.Claimed.Upper == nil && (c.Claimed.Lower == nil || c.Game.Program == nil || plain(c.Game).Program.Replies() != game.Stated) {
		return errors.New("the certificate claims no upper bound")
	}
	out := &writer{version: version(c.Game), w: bufio.NewWriterSize(io.MultiWriter(&format.Scanner{}, w), 1<<16)}
	out.text(`{"format": "` + format.Name + `", "version": ` + strconv.Itoa(out.version) + ",\n" + `"label": `)
	put(out, c.Game.Label)
	arithmetic := "interval"
	if c.Exact {
		arithmetic = "exact"
	}
	out.text(",\n" + `"arithmetic": "` + arithmetic + `"`)
	if c.Claimed.Upper != nil {
		out.text(`, "upper": "` + number.Text(c.Claimed.Upper) + `"`)
	}
	if c.Claimed.Lower != nil {
		out.text(`, "lower": "` + number.Text(c.Claimed.Lower) + `"`)
	}
	out.game(c.Game)
	out.proposal(c.Game, &c.Proposal)
	out.text("}\n")
	return cmp.Or(out.err, out.w.Flush())
}

// version returns the earliest version of the format that holds a game, without a great many copies of a box written out.
func version(g lp.Game) int {
	if p := plain(g).Program; p != nil && (p.Name() == "" || p.Replies() != game.Grid) {
		return 2
	}
	if g.Instance == nil {
		return 1
	}
	const manyCopies = 10_000
	copies := 0
	for _, lane := range plain(g).Instance.Lanes() {
		for _, count := range boxes.Runs(lane) {
			copies += count - 1
		}
	}
	if g.Direct() || copies > manyCopies {
		return 2
	}
	return 1
}

// writer keeps the first error.
type writer struct {
	w       *bufio.Writer
	version int
	err     error
}

func (w *writer) text(s string) {
	if w.err == nil {
		_, w.err = w.w.WriteString(s)
	}
}

func put[V string | []int | game.Spec | format.Program | format.Box | []format.Move | format.Order | format.Target](w *writer, v V) {
	data, err := json.Marshal(v)
	if _, formulas := any(v).(game.Spec); formulas { // people read these
		data = []byte(strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(string(data)))
	}
	w.err = cmp.Or(w.err, err)
	w.text(report.Escape(string(data)))
}

func (w *writer) list(n int, item func(i int)) {
	w.text("[")
	for i := 0; i < n && w.err == nil; i++ {
		if i > 0 {
			w.text(",")
		}
		w.text("\n")
		item(i)
	}
	w.text("]")
}

func (w *writer) game(g lp.Game) {
	if p := plain(g).Program; p != nil && w.version > 1 {
		size := "steps"
		if p.Replies() == game.Stated {
			size = "digits"
		}
		w.text(fmt.Sprintf(",\n%q: %q, %q: %d,\n%q: ", "replies", p.Replies(), size, p.Steps()+p.Digits(), "game"))
		put(w, p.Game().Spec)
		return
	}
	if g.Program != nil {
		doc := format.Program{Name: g.Program.Name(), Params: map[string]string{}}
		for name, value := range g.Program.Args() {
			doc.Params[name] = number.Text(value)
		}
		w.text(",\n" + `"program": `)
		put(w, doc)
		return
	}
	w.text(fmt.Sprintf(",\n%q: %q", "class", cmp.Or(g.Class, instances.Any)))
	if g.Direct() {
		w.text(fmt.Sprintf(", %q: %q, %q: %q", "benchmark", cmp.Or(g.Benchmark, instances.Online), "arrival", cmp.Or(g.Arrival, instances.Adversary)))
	}
	w.text(",\n" + `"instance": {"lanes": `)
	lanes, listed := plain(g).Instance.Lanes(), g.Instance.Listed()
	w.list(len(lanes), func(l int) {
		separator := "[\n"
		for box, count := range boxes.Runs(lanes[l]) {
			doc := docOf(box)
			if w.version > 1 && count > 1 {
				doc.Count, count = new(count), 1
			}
			for range count {
				w.text(separator)
				put(w, doc)
				separator = ",\n"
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

func (w *writer) proposal(g lp.Game, p *lp.Proposal) {
	part := func(player, key string, n int, item func(i int)) {
		if n > 0 {
			w.text(",\n" + `"` + player + `": {"` + key + `": `)
			w.list(n, item)
			w.text("}")
		}
	}
	numbers := func(player, key string, v *lp.Vector) {
		part(player, key, v.Len(), func(i int) {
			if g.Program != nil && w.version > 1 {
				i = plain(g).Program.Index(i) // a game in formulas has its weights up the grid
			}
			w.text(`"` + numberText(v, i) + `"`)
		})
	}
	switch {
	case g.Direct():
	case g.Program != nil:
		numbers("adversary", "weights", &p.Weights)
		numbers("algorithm", "weights", &p.Strategy)
	case g.Targeted():
		part("adversary", "orders", len(p.Orders), func(j int) { put(w, format.Order{Lanes: p.Orders[j], Weight: numberText(&p.Weights, j)}) })
		part("algorithm", "targets", len(p.Targets), func(k int) {
			put(w, format.Target{Target: number.Text(p.Targets[k]), Weight: numberText(&p.Strategy, k)})
		})
	default:
		count, i := 1, 0
		for _, m := range p.Moves {
			count = max(count, int(m.Next)+1)
		}
		part("adversary", "nodes", count, func(u int) {
			moves := []format.Move{}
			for ; i < len(p.Moves) && int(p.Moves[i].From) == u; i++ {
				moves = append(moves, format.Move{Lane: &p.Moves[i].Lane, Weight: numberText(&p.Weights, i), Next: p.Moves[i].Next})
			}
			put(w, moves)
		})
		numbers("algorithm", "accept", &p.Strategy)
	}
}

func numberText(v *lp.Vector, i int) string {
	if len(v.Exact) > 0 {
		return v.Exact[i].RatString()
	}
	return strconv.FormatFloat(v.Float[i], 'g', -1, 64)
}
