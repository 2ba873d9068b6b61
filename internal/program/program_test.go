package program_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/internal/program"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/testdata/testkit"
)

// read returns a program at its defaults, but for n if that is not 0, and the warnings.
func read(t testing.TB, name, text string, n int64) (p *linear.Program, heard string, err error) {
	source, err := program.Read(notice.With(t.Context(), func(text string) { heard += text + "\n" }), name, strings.NewReader(text))
	if err != nil {
		if !fault.IsInput(err) {
			t.Errorf("%v is not marked as caused by the input", err)
		}
		return nil, heard, err
	}
	args := map[string]*big.Rat{}
	for _, p := range source.Params {
		if args[p.Name] = p.Default; p.Name == "n" && n != 0 {
			args[p.Name] = big.NewRat(n, 1)
		}
	}
	p, err = source.Build(args)
	return p, heard, err
}

// show writes a program on one line, as in "max 1x 2y +3 | cap: 1x <= 2 | free y".
func show(p *linear.Program) string {
	parts := []string{map[bool]string{true: "max", false: "min"}[p.Maximize]}
	for _, c := range p.Columns {
		if c.Cost != nil {
			parts = append(parts, c.Cost.RatString()+c.Name)
		}
	}
	if p.Constant.Sign() != 0 {
		parts = append(parts, "+"+p.Constant.RatString())
	}
	for _, row := range p.Rows {
		parts = append(parts, "|", row.Name+":")
		for _, t := range row.Terms {
			parts = append(parts, t.Coef.RatString()+p.Columns[t.Column].Name)
		}
		parts = append(parts, []string{"<=", "=", ">="}[row.Sense+1], row.Bound.RatString())
	}
	for _, c := range p.Columns {
		if c.Free {
			parts = append(parts, "| free", c.Name)
		}
	}
	return strings.Join(parts, " ")
}

// reading is what a text should give: the whole program as show writes it, and a part of the warnings, if there are any.
type reading struct{ text, program, warning string }

func wantReadings(t *testing.T, name string, readings []reading) {
	t.Helper()
	for _, want := range readings {
		p, heard, err := read(t, name, want.text, 0)
		if err != nil {
			t.Errorf("%s\ngot %v", want.text, err)
		} else if show(p) != want.program || !strings.Contains(heard, want.warning) || want.warning == "" && heard != "" {
			t.Errorf("%s\ngot  %s\nwant %s\nheard %q, want %q", want.text, show(p), want.program, heard, want.warning)
		}
	}
}

func wantErrors(t *testing.T, name string, errors map[string]string) {
	t.Helper()
	for text, want := range errors {
		if _, _, err := read(t, name, text, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.300s\ngot %v, want %q", text, err, want)
		}
	}
}

func example(name string) string {
	return string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "examples", "programs", name))))
}

// written returns a file that GLPK 5.0, HiGHS 1.15 or PuLP 3.3 wrote from a small program of ours.
func written(name string) string { return string(testkit.Must(os.ReadFile("testdata/" + name))) }

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	testkit.Must(io.WriteString(w, text))
	testkit.Must(0, w.Close())
	return out.String()
}

const tiny = "Maximize\n é\nSubject To\n c: é <= 1\nEnd\n"

func TestEncodingsAndZips(t *testing.T) {
	var readings []reading
	for _, text := range []string{
		zipped(tiny), "\ufeff" + tiny, strings.ReplaceAll(tiny, "\n", "\r\n"), strings.ReplaceAll(tiny, "\n", "\r"), strings.ReplaceAll(tiny, "é", "\xe9"),
		testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tiny)),
	} {
		readings = append(readings, reading{text, "max 1é | c: 1é <= 1", ""})
	}
	// The ohm sign and the letter omega look alike, and are two names.
	wantReadings(t, "stdin", append(readings, reading{"min\n \u2126 + \u03a9\nend", "min 1\u2126 1\u03a9", ""}))
	wantErrors(t, "a", map[string]string{
		zipped(tiny)[:30]: "a: the file is cut short", "\x1f\x8bnonsense..": "cannot unzip", "hello": "this is no linear program",
		"\x01\x02\x00\x03\x04": "not a text file",
	})
}

func TestContentTellsAProgram(t *testing.T) {
	const family = "def maximize(variable):\n  return variable\ndef build():\n  return merge([sure('a', maximize(1))])\n"
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"stdin", tiny, true}, {"a.txt", zipped(tiny), true}, {"a.yaml", written("glpk.mps"), true}, {"a", zipped(written("pulp.mps"))[:200], true},
		{"a.star", example("secretary.star"), true}, {"a.py", example("secretary.star"), true},
		{"a.star", example("secretary.star") + "(", true}, {"a.star", "def build():\n  variable('x')", true},
		{"a.lp", "nonsense", true}, {"A.MPS.GZ", "", true},
		{"a.star", family, false}, {"a.star", "max = 3\n" + family, false}, {"a.star", "NAME, b = 1, 2\n" + family, false},
		{"a.star", "max if True else 0\n" + family, false}, {"a.star", "rows += 1\n" + family, false},
		{"a.star", "def build():\n  return merge(variables)", false}, {"a.star", "(", false},
		{"a.yaml", "name: a\nboxes: []", false}, {"a.yaml", "name : a\nmax : 1", false}, {"a.lp", "boxes: []", false},
		{"a.csv", "name\tvalue\nhigh\t1", false},
		{"a.json.gz", zipped(`{"format": "hardness-certificate"}`), false},
	} {
		if got := program.Is(c.name, []byte(c.text)); got != c.want {
			t.Errorf("%s, %.60q: got %v", c.name, c.text, got)
		}
	}
}

// outline is the part of a program that does not depend on the names or the order of its columns.
func outline(p *linear.Program) string {
	var out strings.Builder
	text := func(r *big.Rat) string {
		if r == nil {
			return "0"
		}
		return r.RatString()
	}
	for _, row := range p.Rows {
		fmt.Fprintln(&out, len(row.Terms), row.Sense, text(row.Bound))
	}
	return fmt.Sprint(p.Maximize, text(p.Constant), out.String())
}

// fuzz confirms that a reader gives an error of the input or a valid program, whose export has the same rows.
func fuzz(f *testing.F, name string, readings []reading, errors map[string]string) {
	for _, r := range readings {
		f.Add(r.text)
	}
	for text := range errors {
		f.Add(text[:min(len(text), 2000)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, _, err := read(t, name, text, 0)
		if err != nil || len(p.Rows) == 0 {
			return
		}
		p.Constant = nil
		var file strings.Builder
		testkit.Must(0, export.ExactLP(&file, (*lp.Model)(p)))
		if again, _, err := read(t, "a.lp", file.String(), 0); err != nil || outline(again) != outline(p) {
			t.Errorf("%s\nreads back as %v, %v", file.String(), again, err)
		}
	})
}
