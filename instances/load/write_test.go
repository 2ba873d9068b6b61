package load_test

import (
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/testdata/testkit"
)

var writers = map[string]func(io.Writer, *instances.Instance) error{"a.json": load.Write, "a.yaml": load.WriteYAML}

func written(name string, in *instances.Instance) string {
	var file strings.Builder
	testkit.Must(0, writers[name](&file, in))
	return file.String()
}

func TestWrittenFilesReadBack(t *testing.T) {
	orders := func(in *instances.Instance) (text string) {
		for order := range in.Orders() {
			if text += describe(testkit.Must(instances.Merges(testkit.Must(in.Boxes(order))))); len(text) > 1e5 {
				break
			}
		}
		return text
	}
	for _, spec := range []string{"split-ladder n=3", "free-reward n=5 c=3/5", "free-reward n=50 c=3/5", "gamble-ladder n=2 delta=1/7"} {
		in := testkit.Game(spec).Instance
		for name := range writers {
			if again := testkit.Must(read(name, written(name, in), nil)); orders(again) != orders(in) || again.Count() != in.Count() {
				t.Errorf("%s read back from %s as %s", spec, name, again)
			}
		}
	}
}

func TestWrittenYAMLIsAsTyped(t *testing.T) {
	const boxes = "boxes:\n  - {name: a, value: 1.5, count: 2}\n  - {name: b, values: [0, 4], probs: [1/3, 2/3], free: 1}\n  - {name: c, free: 2}\n"
	for _, orders := range []string{"orders: all\n", "orders:\n  - [a, b, a, c]\n  - [c, b, a, a]\n", "orders:\n  merge:\n    - [a, b, a]\n    - [c]\n"} {
		if got := written("a.yaml", testkit.Must(read("a.yaml", boxes+orders, nil))); got != boxes+orders {
			t.Errorf("got\n%swant\n%s", got, boxes+orders)
		}
	}
}

func TestAwkwardNamesSurvive(t *testing.T) {
	var lane []instances.Box
	for _, name := range []string{"no", "null", "~", "1", "2", "0,5", "a: b", "#", "- x", "*a", "&a", "<<", "[", `"'\`, "a  b", "é", "e\u0301", "\u0301",
		"\u212b", "a\u00a0b", "a\u2028b", "\ufeff", "\u200b", "\u22121", "😀\u200b", "“q”", "日本", "\uffff", "%YAML 1.2", "all", strings.Repeat("long ", 39) + "."} {
		lane = append(lane, instances.Sure(name, big.NewRat(1, 1)))
	}
	check := func(file string) {
		in := testkit.Must(instances.Merges(lane))
		if again, err := read(file, written(file, in), nil); err != nil || describe(again) != describe(in) {
			t.Errorf("%s read back with the error %v, or other names", written(file, in), err)
		}
	}
	check("a.json")
	lane = append(lane, instances.Sure(" no", big.NewRat(2, 1)), instances.Sure(" ", big.NewRat(2, 1)))
	check("a.yaml")
	testkit.WantError(t, load.Write(io.Discard, testkit.Must(instances.Merges(lane))), "only by spaces")
}

func TestAMillionCopiesStayShort(t *testing.T) {
	lane := slices.Repeat([]instances.Box{instances.Sure("one_of_many", big.NewRat(1, 1))}, 1e6)
	in := testkit.Must(instances.Merges(append(lane, instances.Free("last", big.NewRat(1, 1)))))
	for name := range writers {
		text := written(name, in)
		if again, err := read(name, text, nil); len(text) > 400 || err != nil || again.String() != in.String() || again.Lanes()[0][1e6].Name() != "last" {
			t.Errorf("%.400s read back as %v, %v", text, again, err)
		}
	}
}
