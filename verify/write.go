package verify

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/hardness/hardness/internal/kernel"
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
	version, body, err := c.layout()
	if err != nil {
		return err
	}
	out := &writer{version: version, w: bufio.NewWriterSize(io.MultiWriter(&format.Scanner{}, w), 1<<16)}
	out.text(`{"format": "` + format.Name + `", "version": ` + strconv.Itoa(out.version) + ",\n" + `"label": `)
	put(out, c.Game.Label)
	arithmetic := "interval"
	if c.Exact || c.Game.Kind() == lp.LinearProgram {
		arithmetic = "exact"
	}
	out.text(",\n" + `"arithmetic": "` + arithmetic + `"`)
	if c.Claimed.Upper != nil {
		out.text(`, "upper": "` + number.Text(c.Claimed.Upper) + `"`)
	}
	if c.Claimed.Lower != nil {
		out.text(`, "lower": "` + number.Text(c.Claimed.Lower) + `"`)
	}
	body(out, c.Game, &c.Proposal)
	out.text("}\n")
	return cmp.Or(out.err, out.w.Flush())
}

// layout returns the earliest version of the format that holds the certificate, and what writes its game and its proposal.
func (c *Certificate) layout() (version int, body func(*writer, lp.Game, *lp.Proposal), err error) {
	oneSided := false // whether a lower bound alone is worth a file
	switch g := plain(c.Game); g.Kind {
	case lp.FormulaGame:
		version, body, oneSided = formulasVersion(g.Program), (*writer).formulas, g.Program.Replies() == game.Stated
	case lp.OrderGame:
		version, body = boxesVersion(g.Instance), (*writer).orders
	case lp.TargetGame:
		version, body = boxesVersion(g.Instance), (*writer).targets
	case lp.DirectGame:
		version, body = 2, (*writer).direct
	case lp.LinearProgram:
		return 3, (*writer).linear, nil
	default:
		return 0, nil, kernel.ErrKind
	}
	if c.Claimed.Upper == nil && (c.Claimed.Lower == nil || !oneSided) {
		err = errors.New("the certificate claims no upper bound")
	}
	return version, body, err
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

func put[V string | []int | game.Spec | format.Program | format.Box | []format.Move | format.Order | format.Target | format.Column | format.Row](w *writer, v V) {
	data, err := json.Marshal(v)
	switch any(v).(type) {
	case game.Spec, format.Row: // people read these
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

// part writes a player's object, with one list in it, unless that is empty.
func (w *writer) part(player, key string, n int, item func(i int)) {
	if n > 0 {
		w.text(",\n" + `"` + player + `": {"` + key + `": `)
		w.list(n, item)
		w.text("}")
	}
}

func numberText(v *lp.Vector, i int) string {
	if len(v.Exact) > 0 {
		return v.Exact[i].RatString()
	}
	return strconv.FormatFloat(v.Float[i], 'g', -1, 64)
}
