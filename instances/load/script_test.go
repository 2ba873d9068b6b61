package load_test

import (
	"math/big"
	"runtime"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/number"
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
		"x = int(0.1 + 0.2 == 0.3) + int(1/2 * 2 == 1) + int(1/3 < 1) + int(2 >= 3/2) + int(1/2 in [0.5])":                                      "5",
		"x = max(1, 3/2) + min([2, 1/4]) + sorted([1, 1/8, 2])[0]":                                                                              "15/8",
		"x = max([1/2, 2], key = lambda v: -v) + abs(-1/3)":                                                                                     "5/6",
		"x = pow(2/3, -2) + sum([1/2, 1]) + floor(-1/2) + ceil(1/2) + int(7/2)":                                                                 "27/4",
		"x = {0.5: 3}[1/2] + len(range(6/2)) + (1 << 3 | 1)":                                                                                    "15",
		"a = [1]\nb = a\nb += [2]\nx = len(a + b * 2) + len(\"%d-%s\" % (10, 1/3))":                                                             "12",
		"f = lambda v = 0.5: v / 4\nx = [f() for _ in range(2)][1:][0]":                                                                         "1/8",
		"x = int((1, 2) < (3/2, 0)) + int([3/2] >= [1, 5]) + int([(1, [2])] > [(1, [1/2])]) + int((1/2,) < (1/2, 0)) + int((2, 1) <= (3/2, 9))": "4",
		"x = sorted([(3/2, \"a\"), (1, \"b\"), (2, \"c\")], reverse = True)[1][0] + max([[1], [4/3]])[0] + min((1, 1/4), (1, 2))[1]":            "37/12",
		"x = sorted([1, 2, 3], key = lambda v: (v % 2 / 2, -v))[1] + {(1/2, 1): 4}[(0.5, 2/2)]":                                                 "7",
		"x = sorted([1, 5/2], lambda v: -v)[0] + sorted([1, 1/2], None, True)[0] + max([1/2, 0], key = None)":                                   "4",
		"x = 3\nx <<= 4\nx >>= 1\nx |= 3\nx &= 29\nx ^= 2\nx //= 2\nx %= 7/2":                                                                   "5/2",
		"s = \"%d-%s\"\ns %= (10, 1/3)\nx = len(s)":                                                                                             "6",
		"a, i = [[1, 7]], [1, 1, 0]\nfor _ in [0]:\n  a[i.pop()][i.pop()] %= 4\n  (a[0][0]) <<= 3\nx = sum(a[0]) + len(i)":                      "12",
		"x = 1e309 / 1E+308 + 1e-400 * 1e400 + 1" + strings.Repeat("0", 320) + ".0 / 1e320 + 0x1e1 + len(\"1e999\\x1e5\")":                      "500",
		"x = round(5/2) + round(7/2) + round(-5/2) + round(2/3, 2) + round(1250, -2) + round(0.125, 2)":                                         "120479/100",
		"x = sqrt(4/9) + pow(8/27, -2/3) + pow(0, 1/2) + pow(0, 0) + pow(1, 1e30)":                                                              "59/12",
		"x = exp(0) + log(1) + log(8, 2) + log(1e-3, 10) + log(8, 4, digits = 1) + pow(-1, 1e30)":                                               "4",
		"x = sqrt(pow(7, 100)) / pow(7, 50) + pow(pow(3, 700), 1/7) / pow(3, 100) + log(1 + 1e-300) * 1e300":                                    "3",
		"exp = 2\nx = len(str(finite(\"b\", {0: 1/2, 3: 1/2}))) * exp":                                                                          "10",
	} {
		if in, err := read("a.star", script(body), nil); err != nil || in.Lanes()[0][0].Outcomes()[0].Value.RatString() != want {
			t.Errorf("%s: got %v, %v; want %s", body, in, err, want)
		}
	}
}

// The digits are those of Python's decimal module at a precision of 80.
func TestInexactResultsAreRoundedToNearest(t *testing.T) {
	for call, want := range map[string]string{
		"sqrt(2)":                          "1.41421356237309504880168872421e+0",
		"sqrt(2e-41)":                      "4.47213595499957939281834733746e-21",
		"sqrt(2, digits = 5)":              "1.4142e+0",
		"exp(1)":                           "2.71828182845904523536028747135e+0",
		"exp(-100/3)":                      "3.33823779536500618782659511724e-15",
		"exp(200, digits = 50)":            "7.2259737681257492581774770421893056973568744285273e+86",
		"log(10)":                          "2.30258509299404568401799145468e+0",
		"-log(1/3)":                        "1.09861228866810969139524523692e+0",
		"log(10, 2)":                       "3.32192809488736234787031942949e+0",
		"pow(2, 1/3)":                      "1.25992104989487316476721060728e+0",
		"pow(1.5, -2.25)":                  "4.01600890493264369760985801285e-1",
		"pow(1 - 1e-6, 1e6, digits = 20)":  "3.6787925723164509429e-1",
		"-pow(-1.001, 100001, digits = 9)": "2.55965839e+43",
	} {
		if in, err := read("a.star", script("x = "+call), nil); err != nil || in.Lanes()[0][0].Outcomes()[0].Value.Cmp(number.Must(want)) != 0 {
			t.Errorf("%s: got %v, %v; want %s", call, in, err, want)
		}
	}
}

func TestScriptNotices(t *testing.T) {
	const caret = ": warning: ^ is the exclusive or of bits, so 10^2 is 8; write pow(x, k) for a power\n"
	for text, want := range map[string]string{
		script("x = 10^2\nx ^= 1"):                               "a.star:2" + caret + "a.star:3" + caret,
		script("x = len(\"^\") # 10^2"):                          "",
		"print(\"\\x1b[31m\\u009b\")\n" + script("x = 1"):        "\ufffd[31m\ufffd\n",
		"print(1/2)\n" + script("x = 1\nprint(1/2)\nprint(0.5)"): "1/2\n1/2\n1/2\n",
	} {
		if _, heard := hear(t, "a.star", text); heard != want {
			t.Errorf("%s: heard %q, want %q", text, heard, want)
		}
	}
}

func TestScriptMemoryIsBounded(t *testing.T) {
	load.LimitMemory(t, 32<<20)
	const long = "x = pow(2, 19000)\n"
	for _, body := range []string{
		long + "l = []\nwhile True: l.append(x + 1)",
		long + "l = [-x for _ in range(1000000)]",
		long + "l = sorted([x] * 1000000, key = abs)",
		long + "l = finite(\"a\", [x] * 1000000, [1])",
		"x = [[" + strings.Repeat("0, ", 1000) + "] for _ in range(200000)]",
		"x = {i: {i: i} for i in range(5000000)}",
	} {
		runtime.GC() // earlier garbage would count as room
		_, err := read("a.star", script(body), nil)
		testkit.WantError(t, err, "holds more than 0.0312 GB of memory")
	}
	// This makes ten times the limit, and keeps nothing.
	if _, err := read("a.star", script(long+"for i in range(150000): y = -x\nx = 1"), nil); err != nil {
		t.Error(err)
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
		script("x = pow(-2, 0.5)"):                                 "must be a whole number",
		"import math":                                              "cannot import",
		"from math import pi":                                      "cannot import",
		"def build(n):\n  pass":                                    "declare each parameter",
		"param(\"k\", 1)\ndef build(n = 1):\n  pass":               "must take every declared parameter",
		script("x = 1/0"):                                          "a.star:2: division by zero",
		script("x = -0.5"):                                         "a.star:3: box \"a\": the value -0.5 is negative",
		script("x = \"1\""):                                        "a.star:3: sure: for parameter value: got string, want a number",
		script("x = open(\"f\")"):                                  "a.star:2: undefined: open",
		script("x = 1 +"):                                          "a.star:2: got newline",
		script("x = 2\nx **= 2"):                                   "write pow(x, k)",
		script("x = 1.5^2"):                                        "write pow(x, k)",
		script("x = math.sqrt(2)"):                                 "write sqrt(2) for math.sqrt(2)",
		script("x = sum(1/k for k in [1])"):                        "a.star:2: got for, want ','; there are no generator expressions",
		script("assert x > 1"):                                     "there is no assert",
		script("assert(1 > 0)"):                                    "there is no assert",
		script("x = \"%.2f\" % 1.5"):                               "no width or precision",
		script("x = \"%f\" % 1.5"):                                 "no width or precision",
		script("x = \"%d\" % 1.5"):                                 "no width or precision",
		script("x = \"{:.2f}\".format(1.5)"):                       "no width or precision",
		script("x = e"):                                            "write exp(1) for e",
		script("x = map(abs, [1])"):                                "write [f(x) for x in xs",
		script("x = 1") + "if __name__ == \"__main__\": build()":   "a.star:4: undefined: __name__; remove this block",
		script("global x"):                                         "return the value",
		script("x: int = 1"):                                       "no type annotations",
		"def build(n: int):\n  pass":                               "no type annotations",
		"def build() -> int:\n  pass":                              "no type annotations",
		script("x = 1_000"):                                        "write 1000000",
		script("x = 1\n  y = 2"):                                   "indent the lines of a block alike",
		script("x = {1, 2}"):                                       "there are no sets",
		script("x = range(0, 1, 0.1)"):                             "for steps of 0.1",
		script("x = sum([True])"):                                  "write int(x > 1)",
		script("x = all_orders(sure(\"a\", 1))"):                   "put brackets around the boxes",
		script("x = 2 y"):                                          "a.star:2: got identifier, want newline; this is a syntax error in the line: x = 2 y",
		script("x = 1 < 2 < 3"):                                    "a < x and x < b",
		script("x = 1 is None"):                                    "write == for is",
		script("x = [].sort()"):                                    "write x = sorted(x)",
		script("x = “a”"):                                          "straight quote",
		script("x = (1, 2) < (\"a\", 2)"):                          "a.star:2: int < string not implemented",
		script("x = []\nx.append(x)\nx < x"):                       "recursion depth",
		script("x = sqrt(-1)"):                                     "sqrt: -1 is negative",
		script("x = log(0)"):                                       "log: 0 is not positive",
		script("x = log(2, 1)"):                                    "the base must be",
		script("x = pow(0, -1/2)"):                                 "division by zero",
		script("x = pow(2, 3, 5)"):                                 "got 3 arguments",
		script("x = exp(1, digits = 0)"):                           "digits must be",
		script("x = exp(1e9)"):                                     "limit of 20000 bits",
		script("x = exp(-20000)"):                                  "limit of 20000 bits",
		script("x = pow(3, 1e300 + 1/2)"):                          "limit of 20000 bits",
		script("x = pow(0.999999, 1e6)"):                           "pow(x, k, digits = 30)",
		script("x = 1e401"):                                        "a.star:2: cannot read \"1e401\" as a number: its exponent is past the limit of 400",
		script("x = max(*range(1 << 40))"):                         "limit of 30000000 steps",
		script("x = [\"a\" * 9000]\nx[0] += \"%s\"\nx[0] %= x[0]"): "limit of 10000 bytes",
		script("x = 1\nwhile True:\n  x <<= 500"):                  "limit of 20000 bits",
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
