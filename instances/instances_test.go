package instances_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
)

func sure(name, value string) instances.Box { return instances.Sure(name, number.Must(value)) }

func finite(values, probs string) instances.Box {
	return instances.Finite("x", testkit.Rats(values), testkit.Rats(probs))
}

func TestBadBoxes(t *testing.T) {
	for cause, boxes := range map[string][]instances.Box{
		"sum to 0.999, not 1; numbers are exact, so write a fraction: 1/3 for 0.333": {finite("0 1 2", "0.333 0.333 0.333")},
		"sum to 5/6, not 1":            {finite("0 1", "1/2 1/3")},
		"the value -1 is negative":     {sure("a", "-1")},
		"probability -0.5 is negative": {finite("1 2", "-1/2 3/2")},
		"2 values but 1 probabilities": {finite("1 2", "1")},
		"all values are zero":          {sure("a", "0"), finite("0 5", "1 0")},
		"no boxes":                     {},
		"no name":                      {{}},
		"control character":            {sure("a\nproved", "1")},
		"past the limits":              {sure("a", "1e200")},
		"two different boxes":          {sure("a", "1"), sure("a", "2")},
		"value is missing":             {instances.Sure("a", nil)},
		"free mean -1 is negative":     {instances.Free("a", big.NewRat(-1, 1))},
	} {
		_, err := instances.AllOrders(boxes...)
		testkit.WantError(t, err, cause)
	}
}

func TestBoxesAreTidiedAndCopied(t *testing.T) {
	values, probs := testkit.Rats("3 1 3 9"), testkit.Rats("1/4 1/2 1/4 0")
	b := instances.Finite("x", values, probs)
	values[1].SetInt64(100)
	if got := fmt.Sprint(b.Outcomes(), probs[0]); got != "[{1/1 1/2} {3/1 1/2}] 1/4" {
		t.Error(got)
	}
}

func TestOrders(t *testing.T) {
	a, b, c := sure("a", "1"), sure("b", "2"), sure("c", "3")
	in := testkit.Must(instances.Merges([]instances.Box{a, b}, []instances.Box{c, c}, []instances.Box{sure("d", "4")}))
	seen := map[string]bool{}
	for order := range in.Orders() {
		seen[fmt.Sprint(order)] = true
		var names []string
		for _, box := range testkit.Must(in.Boxes(order)) {
			names = append(names, box.Name())
		}
		for i, box := range testkit.Must(in.Boxes(testkit.Must(in.Order(names)))) {
			if box.Name() != names[i] {
				t.Fatalf("%v was matched wrongly", names)
			}
		}
	}
	if len(seen) != 30 || in.Count() != 30 {
		t.Errorf("%d orders, and a count of %v; want 5!/(2! 2!)", len(seen), in.Count())
	}
	only := testkit.Must(in.Only([]int{0, 0, 1, 1, 2}, []int{0, 0, 1, 1, 2}))
	if only.Count() != 1 {
		t.Errorf("a repeated order counts %v times", only.Count())
	}
	for names, cause := range map[string]string{
		"a b c d": `misses box "c"`, "a b c c c d": `"c" comes too often`, "a b c c e": `unknown box "e"`, "b a c c d": `"a", which must come before "b"`,
	} {
		_, err := in.Order(strings.Fields(names))
		testkit.WantError(t, err, cause)
	}
	_, err := only.Boxes([]int{2, 0, 0, 1, 1})
	testkit.WantError(t, err, "listed orders")
	_, err = instances.Merges([]instances.Box{a, b}, []instances.Box{a, c})
	testkit.WantError(t, err, `"a" stands in two lanes`)
}

func TestFamilyParameters(t *testing.T) {
	for spec, cause := range map[string]string{
		"ladder n=0": "from 1 to", "ladder n=1e9": "limit of 2499998", "ladder n=1.5": "whole number", "ladder top=1": "above 1",
		"ladder tpo=2": `did you mean "top"`, "ladder delta=1": "delta must be in", "free-reward-lp c=1/2": "in (1/2, 1)",
		"free-reward n=100": "multiple of 12, such as 108", "free-reward n=120000": "too large", "decoy-reward n=100000": "too large",
		"split-ladder pieces=21": "at most 1", "split-ladder bottom=2": "above 2", "ladder-lp n=1e9": "limit of 100000000",
	} {
		family, setting, _ := strings.Cut(spec, " ")
		name, value, _ := strings.Cut(setting, "=")
		_, err := testkit.Must(lp.Find(family)).Game(instances.Args{name: number.Must(value)})
		testkit.WantError(t, err, cause)
	}
}

func TestFreeRewardHasThePapersShape(t *testing.T) {
	if got := testkit.Game("free-reward n=120").Instance.String(); got != "3600 boxes, 71 listed orders" {
		t.Error(got)
	}
	in := testkit.Game("free-reward n=5 c=3/5 delta=1/100").Instance
	var highest []string
	for _, b := range testkit.Must(in.Boxes(slices.Collect(in.Orders())[1])) {
		highest = append(highest, b.Outcomes()[len(b.Outcomes())-1].Value.RatString())
	}
	if got := strings.Join(highest, " "); got != "3/5 3/5 20 2/5 20 2/5 1/5 1/5 0 0" {
		t.Error(got)
	}
}

func Example() {
	rungs := []instances.Box{instances.Sure("high", big.NewRat(3, 2)), instances.Sure("low", big.NewRat(1, 1))}
	in, err := instances.Merges(rungs, []instances.Box{instances.Free("prize", big.NewRat(1, 1))})
	fmt.Println(in, err)
	// Output: 3 boxes in 2 lanes, 3 orders <nil>
}
