package load_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/testdata/testkit"
)

func read(name, text string, set instances.Args) (*instances.Instance, error) {
	f, err := load.Read(context.Background(), name, strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return f.Instance(set)
}

// describe prints all that an instance holds.
func describe(in *instances.Instance) string {
	var text strings.Builder
	for _, lane := range in.Lanes() {
		for _, b := range lane {
			fmt.Fprint(&text, b.Name(), b.Outcomes(), b.FreeMean(), " ")
		}
		text.WriteString("| ")
	}
	return text.String() + fmt.Sprint(in.Listed())
}

const clean = `# Café
boxes:
  - {name: no, value: 1/2}
  - {name: 1, value: 1e-6}
  - {name: café, values: [0, 4], probs: [3/4, 1/4], count: 2}
  - {name: prize, free: 1}
orders: {merge: [[no, 1], [café, café, prize]]}
`

const cleanRead = "no[{1/2 1/1}] 0/1 1[{1/1000000 1/1}] 0/1 | café[{0/1 3/4} {4/1 1/4}] 0/1 café[{0/1 3/4} {4/1 1/4}] 0/1 prize[{0/1 1/1}] 1/1 | []"

func TestFilesAsPeopleSaveThem(t *testing.T) {
	change := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return testkit.Must(unicode.UTF16(order, mark).NewEncoder().String(clean))
	}
	for name, text := range map[string]string{
		"clean": clean, "mark": "\ufeff" + clean, "CRLF": change("\n", "\r\n"), "CR": change("\n", "\r"),
		"UTF-16LE": wide(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": wide(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 with no mark": wide(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":        testkit.Must(charmap.Windows1252.NewEncoder().String(clean)),
		"other code page":     "# \x81\x8d\x90\x85\n" + clean,
		"Shift JIS":           "name: \"\x95\x5c\"\n" + change("é", "e"),
		"decomposed":          change("name: café", "name: cafe\u0301"),
		"spaces":              change("\n", "  \n", "name: prize", "name : ' prize '", "value: ", "value:\u00a0"),
		"letter case":         change("boxes", "Boxes", "name", "NAME", "merge", "Merge"),
		"numbers":             change("1/2", ".5", "1e-6", "1E-6", "3/4", "3 / 4", "1/4", "25%", "[0, 4]", `["0", '4.0']`, "count: 2", `count: "2"`),
		"tight list":          change("[0, 4]", "[0,4]", "[3/4, 1/4]", "[3/4,1/4]"),
		"documents":           "---\n" + clean + "---\n",
		"alias":               change("count: 2", "count: &two 2", "[0, 4]", "[&zero 0, 4]", "free: 1", "free: 1, value: *zero"),
		"JSON": "{\n\t\"boxes\": [{\"name\":\"no\",\"value\":\"1\\/2\"},{\"name\":1,\"value\":1E-6},\n\t{\"name\":\"caf\\u00e9\",\"values\":[0,4],\"probs\":[0.75,0.25],\"count\":2}," +
			`{"name":"prize","free":1}],"orders":{"merge":[["no",1],["café","café","prize"]]}}`,
	} {
		if in, err := read("a.YAML", text, nil); err != nil || strings.ReplaceAll(describe(in), "cafe", "café") != cleanRead {
			t.Errorf("%s: %v, %v", name, in, err)
		}
	}
}

func TestBadFilesNameLineAndCause(t *testing.T) {
	box := func(fields string) string { return "boxes:\n  - {name: a, value: 1}\n  - {name: b, " + fields + "}\n" }
	two := box("value: 2")
	bomb := "boxes:\n- &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := range 12 {
		bomb += fmt.Sprintf("- &a%d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	}
	for text, want := range map[string]string{
		box("values: [0, 1, 2], probs: [0.333, 0.333, 0.333]"): "a.yaml:3: box \"b\": the probabilities sum to 0.999, not 1; numbers are exact, so write a fraction: 1/3 for 0.333",
		"boxes:\n- values: [1, 2]\n  probs: [1, 1]\n":          "a.yaml:3: box \"box1\": the probabilities sum to 2",
		box("value: -2"):                                                   `a.yaml:3: box "b": the value -2 is negative`,
		box("valeu: 2"):                                                    `a.yaml:3: unknown key "valeu" (did you mean "value"?)`,
		box("value: 2, Value: 3"):                                          `a.yaml:3: the key "value" is repeated`,
		box("value: 2, values: [1]"):                                       "a.yaml:3: box \"b\" needs either",
		box("value: 2, count: 0"):                                          "a.yaml:3: count must be a whole number",
		box("value: 2, count: 1e9"):                                        "limit of 2500000",
		box("value: 2, count: 2500000"):                                    "more than the limit of 2500000 boxes",
		box("value: 0x10"):                                                 "a.yaml:3: value: cannot read",
		box("value: "):                                                     "a.yaml:3: value must be",
		box("value: 1e999"):                                                "exponent is past the limit",
		box("value: 1,5"):                                                  "a.yaml:3: 1,5 may be one number with a decimal comma",
		"boxes:\n- value: 1,5\n":                                           "a.yaml:2: value: cannot read \"1,5\" as a number: a comma",
		box("values: [0,5, 4], probs: [1/3, 1/3, 1/3]"):                    "a.yaml:3: 0,5 may be one number",
		box("values: [0, 4], probs: [0,75, 0,25]"):                         "a.yaml:3: 0,75 may be one number",
		box("values: [1,5], probs: [1]"):                                   "1,5 may be one number",
		box("values: [1,000], probs: [1/2, 1/2]"):                          "1,000 may be one number",
		box("values: [1,5,2,5], probs: [0,5,0,5]"):                         "may be one number",
		"{\"boxes\": [\n{\"value\": 1,\n\"value\": 2}]}":                   `a.yaml:3: the key "value" is repeated`,
		two + "orders:\n  - [a, b]\n  - [b]\n":                             `a.yaml:6: order 2: it misses box "a"`,
		two + "orders: [[a, b, b]]":                                        `a.yaml:4: order 1: box "b" comes too often`,
		two + "orders: [[a, c]]":                                           `a.yaml:4: unknown box "c"`,
		two + "orders: []":                                                 "a.yaml:4: the list of orders is empty",
		two + "orders: [a, b]":                                             "a.yaml:4: an order must be a list inside the list, as in [[a, b]]",
		"boxes: [{name: a, value: 1, count: 2}]\norders: [[a]]":            "once for each of its copies",
		two + "orders: {merge: [[a]]}":                                     `a.yaml:4: merge: it misses box "b"`,
		box("value: 2, count: 2") + "orders: {merge: [[a, b], [b]]}":       `a.yaml:4: merge: box "b" stands in two lanes`,
		box("values: [0, 1], probs: [0.5, 0.5000000000011]"):               "sum to 1.0000000000011, not 1",
		box("values: [0, 1], probs: [1, -1e-15]"):                          "is negative",
		box("values: {0: 0.5, 1: 0.4}"):                                    "a.yaml:3: box \"b\": the probabilities sum to 0.9",
		box("values: {1: 0.5, 1.0: 0.5}"):                                  "a.yaml:3: the value 1.0 is repeated",
		box("values: {0: 0,9, 10: 0,1}"):                                   "0,9 may be one number",
		box("values: {1,5: 1}"):                                            "1,5 may be one number",
		box("values: {0:0.5, 1:0.5}"):                                      "a colon and a space",
		box("values: {1: 1}, probs: [1]"):                                  "takes no probs",
		box("<<: 1"):                                                       "a.yaml:3: the key << takes a mapping",
		"boxes: [&a {<<: *a}]":                                             "past the limits",
		two + "orders: [[{name: a, count: 2000000}, b]]":                   `box "a" comes too often`,
		two + "orders: [[{count: 1}, b]]":                                  "a box's name must be",
		"boxes:\n  – {name: a, value: 1}\n":                                "– is a typographic mark: start an item of a list with the plain hyphen -",
		"boxes:\n  — value: 1\n":                                           "plain hyphen",
		"{“boxes”: [{“value”: 1}]}":                                        "“ is a curly quote",
		"name,value,prob\nhigh,1.5,1\n":                                    "looks like CSV",
		"Title: boxes\nname;value\nhigh;1,5\n":                             "boxes: [{name: high, value: 1.5}",
		two + "orders: some":                                               "a.yaml:4: orders must be all",
		two + "  - {name: a, value: 1}":                                    `a.yaml:4: the name "a" is repeated`,
		two + "---\n" + two:                                                "a.yaml:5: a second document",
		"boxes:\n- value: 0\n- value: 0":                                   "a.yaml:2: all values are zero",
		"// note\n{\"boxes\": [{\"value\": 1}]}":                           "comments start with #",
		"{\"boxes\": [{\"value\": 1}] // note\n}":                          "comments start with #",
		"{\"boxes\": [\n{\"value\": 1},\n{\"value\": 2}\n{\"value\": 3}]}": "a.yaml:4: this is neither YAML nor JSON: invalid character '{' after array element",
		"{\"boxes\": [":                                                    "a.yaml:1: this is neither YAML nor JSON: unexpected end",
		"boxes:\n- name: a\n  value:1\n":                                   "a space after the colon",
		"boxes:\n- name: a\n   value: 1\n":                                 "line up the keys",
		box("values: (0,1), probs: (0.5, 0.5)"):                            "a.yaml:3: a list takes square brackets",
		"boxes:\n\t- value: 1":                                             "spaces, not tabs",
		"":                                                                 "a.yaml:1: the file is empty",
		"name: x":                                                          `"boxes" is missing`,
		"\x89PNG\r\n\x1a\n\x00\x00":                                        "not a text file",
		"boxes: &a [*a]":                                                   "past the limits",
		bomb:                                                               "past the limits",
		strings.Repeat("[", 50) + strings.Repeat("]", 50):                  "levels of nesting",
		strings.Repeat("[", 1e6):                                           "max depth",
		strings.Repeat(" ", 9<<20):                                         "limit of 8 MiB",
	} {
		_, err := read("a.yaml", text, nil)
		if testkit.WantError(t, err, want); !fault.IsInput(err) {
			t.Errorf("%v is not marked as bad input", err)
		}
	}
}

func TestOrdinaryFiles(t *testing.T) {
	const thirds = "box1[{0/1 1/3} {1/1 1/3} {3/1 1/3}] 0/1 | []"
	chain := "boxes:\n- &b0 {name: b0, value: 1}\n"
	for i := range 40 {
		chain += fmt.Sprintf("- &b%d {<<: *b%d, name: b%[1]d}\n", i+1, i)
	}
	for text, want := range map[string]string{
		"{\"boxes\": [{\"values\": [0,1,\n 3], \"probs\": [\"1/3\", \"1/3\", \"1/3\"]}]}":           thirds,
		`{"boxes": [{"values": [0,1, 3], "probs": ["1/3", "1/3", "1/3"]}]}`:                         thirds,
		"boxes: [{values: [0,1,\n 3], probs: [1/3, 1/3, 1/3]}]":                                     thirds,
		"# a\n%YAML 1.2\n---\nboxes: [{values: {0: 1/3, 3: 1/3, 1: 1/3}}]":                          thirds,
		`{"boxes": [{"values": {"0": "1/3", "1": "1/3", "3": "1/3"}}]}`:                             thirds,
		"boxes: [{values: {0: 1/3,1: 1/3,3: 1/3}}]":                                                 thirds,
		"boxes: [&a {name: a, value: 1}, &b {name: b, value: 2, free: 3}, {NAME: c, <<: [*a, *b]}]": "c[{1/1 1/1}] 3/1 | []",
		chain: "b40[{1/1 1/1}] 0/1 | []",
		"boxes: [{name: a, value: 1, count: 2}]\norders: [[{name: a, count: 2}]]": "[[0 0]]",
		script("x = 2"): "a[{2/1 1/1}] 0/1 | []",
	} {
		for _, name := range []string{"a.yaml", "a.py", "a.txt", "a"} {
			if in, err := read(name, text, nil); err != nil || !strings.HasSuffix(describe(in), want) {
				t.Errorf("%s as %s: %v, %v", text, name, in, err)
			}
		}
	}
}

// hear reads and builds twice, and returns the notices too.
func hear(t *testing.T, name, text string) (in *instances.Instance, heard string) {
	ctx := notice.With(t.Context(), func(text string) { heard += text + "\n" })
	f := testkit.Must(load.Read(ctx, name, strings.NewReader(text)))
	testkit.Must(f.Instance(nil))
	in = testkit.Must(f.Instance(nil))
	return in, heard
}

func TestFloatProbabilitiesAreRescaled(t *testing.T) {
	const third = "0.3333333333333333"
	const probs = "[" + third + "," + third + "," + third + "]"
	for name, text := range map[string]string{
		"a.json": "{\"boxes\":\n[{\"name\":\"a\",\"values\":[0,1,3],\"probs\":" + probs + "}]}",
		"a.yaml": "boxes:\n- {name: a, values: {0: " + third + ", 1: " + third + ", 3: " + third + "}}",
		"a.star": "def build():\n  return merge([finite(\"a\", [0, 1, 3], " + probs + ")])",
	} {
		in, heard := hear(t, name, text)
		if describe(in) != "a[{0/1 1/3} {1/1 1/3} {3/1 1/3}] 0/1 | []" || !strings.HasPrefix(heard, name+":2: note:") || strings.Count(heard, "rescaled") != 1 {
			t.Errorf("%s: got %s and heard %q", name, describe(in), heard)
		}
	}
	for p, want := range map[string]int{"0.5": 0, "0.500000000001": 1, "0.499999999999": 1} {
		if _, heard := hear(t, "a.yaml", "boxes: [{values: [0, 1], probs: [0.5, "+p+"]}]"); strings.Count(heard, "\n") != want {
			t.Errorf("%s: heard %q", p, heard)
		}
	}
}

func FuzzInstance(f *testing.F) {
	for _, seed := range []string{clean, `{"boxes": [{"values": [0,4], "probs": ["25%", 0.75], "free": 1}], "orders": [["box1"]]}`, "boxes:\n- &a {value: 1}\n- *a\norders: all"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, err := read("a.yaml", text, nil)
		if err != nil {
			if !fault.IsInput(err) || !strings.HasPrefix(err.Error(), "a.yaml:") {
				t.Fatalf("the error %q does not name the file", err)
			}
			return
		}
		var file strings.Builder
		if in.Size() < 1000 && load.Write(&file, in) == nil {
			if again, err := read("a.json", file.String(), nil); err != nil || again.String() != in.String() {
				t.Fatalf("%s was written as %s, which reads as %v, %v", in, &file, again, err)
			}
		}
	})
}

func Example() {
	family, err := load.Read(context.Background(), "ladder.star", strings.NewReader(`
param("top", 1.5)
def build(top):
    return merge([sure("high", top), sure("low", 1)], [free("prize", 1)])
`))
	if err != nil {
		panic(err)
	}
	in, err := family.Instance(instances.Args{"top": big.NewRat(5, 3)})
	fmt.Println(in.Lanes()[0][0].Outcomes()[0].Value, err)
	// Output: 5/3 <nil>
}

func TestFileReadsAPath(t *testing.T) {
	f := testkit.Must(load.File(t.Context(), testkit.Root()+"/docs/examples/three-boxes.yaml"))
	if in := testkit.Must(f.Instance(nil)); in.Size() != 3 {
		t.Errorf("got %s", describe(in))
	}
	if _, err := load.File(t.Context(), t.TempDir()+"/missing.yaml"); !fault.IsInput(err) {
		t.Errorf("a missing file gives %v", err)
	}
}
