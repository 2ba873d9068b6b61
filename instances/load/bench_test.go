package load_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/testdata/testkit"
)

func benchmarkRead(b *testing.B, label, name, text string, set instances.Args) {
	b.Run(label, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			testkit.Must(read(name, text, set))
		}
	})
}

func BenchmarkManyValues(b *testing.B) {
	for _, n := range []int{100, 1000} {
		values := make([]string, n)
		for i := range values {
			values[i] = fmt.Sprintf("%d/7: 1/%d", n-i, n)
		}
		benchmarkRead(b, fmt.Sprint("file/", n), "a.yaml", "boxes: [{values: {"+strings.Join(values, ", ")+"}}]", nil)
		benchmarkRead(b, fmt.Sprint("script/", n), "a.star",
			fmt.Sprintf("def build():\n  return merge([finite('a', [i / 7 for i in range(%d)], [1 / %[1]d] * %[1]d)])", n), nil)
	}
}

func BenchmarkAMillionCopies(b *testing.B) {
	const file = "boxes: [{name: a, values: [0, 2], probs: [1/2, 1/2], free: 1e-6, count: 1000000}, {name: b, value: 1}]\n"
	const run = "{name: a, count: 1000000}"
	const script = "a, b = [finite('a', [0, 2], [1/2, 1/2])] * 1000000, [sure('b', 1)]\ndef build():\n  return "
	benchmarkRead(b, "file/all", "a.yaml", file, nil)
	benchmarkRead(b, "file/delta", "a.yaml", file, instances.Args{"delta": big.NewRat(1, 10)})
	benchmarkRead(b, "file/merge", "a.yaml", file+"orders: {merge: [["+run+"], [b]]}", nil)
	benchmarkRead(b, "file/listed", "a.yaml", file+"orders: [["+run+", b], [b, "+run+"]]", nil)
	benchmarkRead(b, "script/all", "a.star", script+"all_orders(a + b)", nil)
	benchmarkRead(b, "script/merge", "a.star", script+"merge(a, b)", nil)
	benchmarkRead(b, "script/listed", "a.star", script+"orders(a + b, b + a)", nil)
}
