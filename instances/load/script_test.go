package load_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/testdata/testkit"
)

// script wraps statements, of which the last sets x, so that x becomes the value of a box.
func script(body string) string {
	return "def build():\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\n    return merge([sure(\"a\", x)])\n"
}

func TestScriptNumbersAreExact(t *testing.T) {
	for body, want := range map[string]string{
		"x = sum([1/2], 1)": "3/2", "x = 0.1": "1/10", "x = 1/3": "1/3", "x = 0.1 + 0.2 - 1e-1": "1/5", "x = 1\nx /= 3\nx *= 2\nx += .5\nx -= 1.": "1/6",
		"x = 0.12345678901234567890123":          "12345678901234567890123/100000000000000000000000",
		"s = \"é 0.1\"; x = 0.25 * len(s) + 0.5": "2",
		"x = 7.5 // 2 + 7.5 % 2 - -1/2":          "5",
		"x = int(0.1 + 0.2 == 0.3) + int(1/2 * 2 == 1) + int(1/3 < 1) + int(2 >= 3/2) + int(1/2 in [0.5])": "5",
		"x = max(1, 3/2) + min([2, 1/4]) + sorted([1, 1/8, 2])[0]":                                         "15/8",
		"x = max([1/2, 2], key = lambda v: -v) + abs(-1/3)":                                                "5/6",
		"x = pow(2/3, -2) + sum([1/2, 1]) + floor(-1/2) + ceil(1/2) + int(7/2)":                            "27/4",
		"x = {0.5: 3}[1/2] + len(range(6/2)) + (1 << 3 | 1)":                                               "15",
		"a = [1]\nb = a\nb += [2]\nx = len(a + b * 2) + len(\"%d-%s\" % (10, 1/3))":                        "12",
		"f = lambda v = 0.5: v / 4\nx = [f() for _ in range(2)][1:][0]":                                    "1/8",
	} {
		if in, err := read("a.star", script(body), nil); err != nil || in.Lanes()[0][0].Outcomes()[0].Value.RatString() != want {
			t.Errorf("%s: got %v, %v; want %s", body, in, err, want)
		}
	}
}

func TestScriptBuildsEveryKindOfInstance(t *testing.T) {
	const head = "param(\"k\", 2, \"copies\", integer = True)\r\ndef build(k):\r\n\ta, b = sure(\"a\", 1), finite(\"b\", [0, 4], [0.75, 1/4], free = 0.5)\r\n\treturn "
	for tail, want := range map[string]string{
		"merge([a] * k, [], [b])": "4 boxes in 2 lanes, 4 orders", "all_orders([a, b] * k)": "6 boxes in 2 lanes, 20 orders",
		"orders([a, b], [b, a], [a, b])": "2 boxes, 2 listed orders",
	} {
		in, err := read("stdin", head+tail, instances.Args{"k": big.NewRat(3, 1), "delta": big.NewRat(1, 10)})
		if err != nil || in.String() != want || in.HasFree() {
			t.Errorf("%s: got %v, %v", tail, in, err)
		}
	}
}

func TestBadScriptsNameLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		script("x = float(1)"):                                     "a.star:2: there are no floats",
		script("x = 2**3"):                                         "write pow(x, k)",
		script("x = str(f\"a\")"):                                  "no f-strings",
		script("x = pow(2, 0.5)"):                                  "must be a whole number",
		"import math":                                              "cannot import",
		"from math import pi":                                      "cannot import",
		"def build(n):\n  pass":                                    "declare each parameter",
		"param(\"k\", 1)\ndef build(n = 1):\n  pass":               "must take every declared parameter",
		script("x = 1/0"):                                          "a.star:2: division by zero",
		script("x = -0.5"):                                         "a.star:3: box \"a\": the value -0.5 is negative",
		script("x = \"1\""):                                        "a.star:3: sure: for parameter value: got string, want a number",
		script("x = open(\"f\")"):                                  "a.star:2: undefined: open",
		script("x = 1 +"):                                          "a.star:2: got newline",
		script("x = 5\nx %= 2"):                                    "a.star:3: write x = x % y",
		script("x = build()"):                                      "called recursively",
		script("param(\"k\", 1)\nx = 1"):                           "a.star:2: param: declare parameters at the top",
		"load(\"other.star\", \"x\")":                              "a.star:1: a script cannot load",
		"x = 1":                                                    "must define a function build",
		"\ndef build():\n  return 1":                               "a.star:2: build must return",
		"param(\"k\", 1/2, integer = True)":                        "a.star:1: k must be a whole number",
		"param(\"k\", 1)\nparam(\"k\", 1)":                         "a.star:2: param: \"k\" is declared twice",
		"param(\"k\", 1)\n" + script("x = 1"):                      "accepts no arguments (1 given); build must take",
		"seen = []\n" + script("seen.append(1)\nx = 1"):            "frozen",
		script("x = orders([sure(\"a\", 1)], [sure(\"a\", 2)])"):   "order 2: two different boxes",
		script("while True:\n  x = 1"):                             "limit of 30000000 steps",
		script("x = [0] * 1000000000"):                             "limit of 30000000 steps",
		script("x = list(range(1 << 40))"):                         "limit of 30000000 steps",
		script("x = [0]\nwhile True:\n  x += x"):                   "limit of 30000000 steps",
		script("x = [0] * 1000000\ny = [x[:] for _ in x]"):         "limit of 30000000 steps",
		script("x = \"ab\"\nwhile True:\n  x = \"%s%s\" % (x, x)"): "limit of 10000 bytes",
		script("x = \"a\" * 9000\nx = x.replace(\"\", x)"):         "limit of 10000 bytes",
		script("x = []\nfor _ in range(99):\n  x = [x, x]\nmax([x], key=str)"): "limit of 10000 bytes",
		script("x = 3\nwhile True:\n  x *= x"):                                 "limit of 20000 bits",
		script("x = pow(3, 2000000000)"):                                       "limit of 20000 bits",
		script("x = 1" + strings.Repeat("+1", 1e5)):                            "levels of nesting",
	} {
		_, err := read("a.star", text, nil)
		testkit.WantError(t, err, want)
	}
}
