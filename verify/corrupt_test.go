package verify_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

func TestRejectionsNameThePlace(t *testing.T) {
	const ladder, listed, targets, program = "ladder n=2 top=3/2", "free-reward n=5 c=3/5 delta=1/100 class=any", "free-reward n=5 c=3/5 delta=1/100", "tvd-lp n=4"
	for _, c := range []struct{ spec, old, new, place string }{
		{ladder, `"weight":"1/4","next":3`, `"weight":"1/2","next":3`, "upper: it claims 16/19, but the adversary proves only"},
		{ladder, `"weight":"1/4","next":3`, `"weight":"-1/4","next":3`, "adversary: number 2 is negative"},
		{ladder, `"weight":"1","next":1`, `"weight":"0","next":1`, "node 0: no weight is positive"},
		{ladder, `"weight":"1","next":1`, `"weight":"NaN","next":1`, "adversary: number 0"},
		{ladder, `"lane":1,"weight":"1/4","next":3`, `"lane":2,"weight":"1/4","next":3`, "node 1, move to node 3: no order of the instance goes on with lane 2"},
		{ladder, `"lane":1,"weight":"1/4","next":3`, `"lane":0,"weight":"1/4","next":3`, "node 3: it has no moves, but more than one order"},
		{ladder, `"lane":0,"weight":"1","next":1`, `"lane":1,"weight":"1","next":1`, "node 1, move to node 2: the rest of the order is forced"},
		{ladder, `"lane":0,"weight":"1",`, `"weight":"1",`, "node 0: a move has no lane"},
		{ladder, `"next":5}`, `"next":5},{"lane":0,"weight":"1","next":1}`, "node 2: a move leads back to node 1"},
		{ladder, `"next":5}`, `"next":5},{"lane":0,"weight":"1","next":3}`, "node 2, move to node 3: another path reaches"},
		{ladder, `"next":5}`, `"next":6}`, "node 2: a move has no lane, or leads to a node that does not exist"},
		{ladder, `"next":3}`, `"next":2}`, "node 1, move to node 2: another path"},
		{ladder, "[]]},", "[],[]]},", "node 6: no move leads to it"},
		{ladder, `{"name":"rung1","values":["5/4"],"probs":["1"]},`, "", "node 2, move to node 4: the rest of the order is forced"},
		{ladder, `{"name":"rung1",`, `{"name":"rung0","values":["1.5"],"probs":["1"]},{"name":"rung1",`, "node 4: it has no moves"},
		{ladder, `{"name":"prize",`, `{"name":"rung2","values":["1"],"probs":["1"]},{"name":"prize",`, `box "rung2" stands in two lanes`},
		{ladder, `["5/4"],"probs":["1"]`, `["5/4"],"probs":["1/2"]`, "lane 0, box 1"},
		{ladder, `"upper": "16/19"`, `"upper": "0.842105263157894736842"`, "upper: it claims"},
		{ladder, `"upper": "16/19",`, ``, "upper: the claimed bound is missing"},
		{ladder, `"lower": "16/19"`, `"lower": "0.85"`, "lower: it claims 0.85"},
		{ladder, `"9/19"`, `"20/19"`, "algorithm: number 0 is a chance above 1"},
		{ladder, `"9/19",`, ``, "algorithm: its 5 numbers are not one for each move"},
		{ladder, `"version": 1`, `"version": 4, "more": 1`, "version: this release reads the versions 1 to 3, not 4"},
		{ladder, `"hardness-certificate"`, `"other"`, "format:"},
		{ladder, `"exact"`, `"float"`, "arithmetic:"},
		{ladder, `"class": "any"`, `"class": "tvd"`, "another kind of certificate"},
		{ladder, `"class": "any"`, `"class": "all"`, `unknown class "all"`},
		{ladder, `"class": "any"`, `"class": "any", "class": "any"`, `line 4: the key "class" is repeated`},
		{ladder, `"class": "any"`, `"class": "any", "Class": "any"`, `line 4: unknown key "Class"`},
		{ladder, `"class": "any"`, `"class": "any", "cl\u0061ss": "any"`, `line 4: unknown key`},
		{ladder, `"class": "any"`, `"class": "any", "note": ""`, `unknown field "note"`},
		{ladder, `"next":1}`, `"next":"1"}`, "adversary.nodes.next"},
		{ladder, `"0"]}}`, `"0"]}}{}`, "more text after"},
		{ladder, `"label": `, `"label": [[[[[[[[[[`, "nested 8 deep"},
		{listed, "[0,0,1,0,1,0,0,0,0,0],\n", "", "no order of the instance goes on with lane"},
		{listed, "[0,0,1,0,1,0,0,0,0,0],\n", "[0,0,1,0,1,0,0,0,0],\n", "order 2 of 4: it misses box"},
		{targets, `{"lanes":[0,0,1,0,1,0,`, `{"lanes":[0,0,1,1,0,0,`, "adversary: order 0: it is not one of the instance's listed orders"},
		{targets, `{"target":"`, `{"target":"-`, "algorithm: target 0 is negative"},
		{targets, `"class": "tvd"`, `"class": "tva"`, "it claims"},
		{program, `"n":"4"`, `"n":"5"`, "adversary: 5 weights for 6 choices"},
		{program, `"n":"4"`, ``, "program: parameter n is missing"},
		{program, `"name":"tvd-lp"`, `"name":"ladder"`, "no written program"},
		{program, `"name":"tvd-lp"`, `"name":"tva-lp"`, "it claims"},
	} {
		good := text(solved(testkit.Game(c.spec), true).Certificate)
		if !strings.Contains(good, c.old) {
			t.Fatalf("%s is not in\n%s", c.old, good)
		}
		_, _, err := check(strings.Replace(good, c.old, c.new, 1))
		testkit.WantError(t, err, c.place)
	}
}

// stillTrue fails the test if a text is accepted with bounds that miss the value
// of the game that it holds. It reports whether it could compare them.
func stillTrue(t *testing.T, text string) bool {
	t.Helper()
	c, err := verify.Read(strings.NewReader(text))
	if err != nil || c.Game.Program != nil && c.Game.Program.Size() > 30 || c.Game.Instance != nil && (c.Game.Instance.Count() > 300 || c.Game.Instance.Size() > 30) {
		return false
	}
	c.Claimed = verify.Bounds{} // a claim can only reject
	b, err := verify.Check(t.Context(), c)
	if err != nil {
		return false
	}
	r, err := prove.Game(t.Context(), c.Game, solver.Embedded{Exact: true})
	if err != nil {
		testkit.WantError(t, err, "too large")
		return false
	}
	if value := r.Bounds.Value(); value == nil || b.Upper.Cmp(value) < 0 || b.Lower != nil && b.Lower.Cmp(value) > 0 {
		t.Fatalf("accepted as %v, but the optimum is %v:\n%s", b, r.Bounds, text)
	}
	return true
}

func TestEveryNumberAndLineCorrupted(t *testing.T) {
	accepted := 0
	for _, spec := range everyKind {
		good := text(solved(testkit.Game(spec), true).Certificate)
		var texts []string
		for _, at := range regexp.MustCompile(`\d+`).FindAllStringIndex(good, -1) {
			for _, digits := range []string{"0", "1", "2", "7"} {
				texts = append(texts, good[:at[0]]+digits+good[at[1]:])
			}
		}
		for _, at := range regexp.MustCompile(`.*\n`).FindAllStringIndex(good, -1) {
			texts = append(texts, good[:at[0]]+good[at[1]:], good[:at[1]]+good[at[0]:])
		}
		for i, bad := range texts {
			if i%2 == 1 {
				bad = strings.Replace(bad, `"exact"`, `"interval"`, 1)
			}
			if stillTrue(t, bad) {
				accepted++
			}
		}
	}
	if accepted < 500 {
		t.Errorf("only %d changed certificates reached the comparison", accepted)
	}
}

func gzipped(r io.Reader) string {
	var out bytes.Buffer
	w := testkit.Must(gzip.NewWriterLevel(&out, gzip.BestSpeed))
	testkit.Must(io.Copy(w, r))
	testkit.Must(0, w.Close())
	return out.String()
}

func TestEncodingsAreReadAndCutFilesAreNot(t *testing.T) {
	plain := strings.TrimSpace(text(solved(testkit.Game("ladder n=2"), false).Certificate))
	wide := testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain))
	for name, whole := range map[string]string{
		"plain": plain, "gzip": gzipped(strings.NewReader(plain)), "UTF-16": wide, "mark and CRLF": "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
	} {
		if _, _, err := check(whole); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for n := range len(whole) {
			if _, _, err := check(whole[:n]); err == nil {
				t.Fatalf("%s, cut to %d bytes, is accepted", name, n)
			}
		}
	}
	_, _, err := check(plain[:200])
	testkit.WantError(t, err, "cut off")
}

func FuzzCertificate(f *testing.F) {
	for _, spec := range everyKind {
		for _, exact := range []bool{false, true} {
			f.Add(text(solved(testkit.Game(spec), exact).Certificate))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) < 10_000 && !strings.HasPrefix(text, "\x1f") {
			stillTrue(t, text)
		}
	})
}
