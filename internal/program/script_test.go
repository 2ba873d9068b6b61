package program_test

import (
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
)

// script wraps statements, which start on line 3 and may use the variables x and y.
func script(body string) string {
	return "def build():\n    x, y = variable('x'), variable('y')\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\n"
}

func row(text string) string { return script("return maximize(x, [" + text + "])") }

func TestScripts(t *testing.T) {
	wantReadings(t, "a.star", []reading{
		{row("x + 1 <= 2 * y,\n0.1 >= -x / 3,\n+y == x - x"), "max 1x | rows[0] (line 3): 1x -2y <= -1 | rows[1] (line 4): 1/3x >= -1/10 | rows[2] (line 5): 1y = 0", ""},
		{row("sum([]) <= 1, 1 - sum([x, 1/2, y], x) >= 0"), "max 1x | rows[1] (line 3): -2x -1y >= -1/2", ""},
		{script("e = 1\ne += x\ne *= 3\ne -= y\ne /= 2\nreturn minimize(e)"), "min 3/2x -1/2y +3/2", ""},
		{script("e = x + 1\nfor _ in range(62): e = e + e\nreturn minimize(e / pow(2, 62) - e + e)"), "min 1x +1", ""},
		{script("e = 0\nfor _ in range(200000): e += y\nreturn minimize(e)"), "min 200000y", ""},
		{script("v = variables('v', 1, 2, low = None, high = 1/2)\nz = variable('z', -1, -1)\nvariables('none', 0)\nreturn minimize(v[0][1], rows = ())"),
			"min 1v[0][1] | v[0][0] <= 0.5: 1v[0][0] <= 1/2 | v[0][1] <= 0.5: 1v[0][1] <= 1/2 | z = -1: 1z = -1 | free v[0][0] | free v[0][1] | free z", ""},
		{script("if x != None and not x == None and [1, 2] == [1, 4/2] and 1 != 3/2 and '%s' % x == 'x':\n  return maximize(sum([1, 1/2]))"), "max +3/2", ""},
		{script("x <= 1\nreturn minimize(x)"), "min 1x", "a.star:3: warning: this line makes a row that is not among the rows"},
	})
}

func TestBadScripts(t *testing.T) {
	const condition = "a.star:3: a row or a variable is used as a condition"
	wantErrors(t, "a.star", map[string]string{
		row("x * (y + 1) <= 1"):                  "a.star:3: a product of two variables is not linear",
		row("1 / x <= 1"):                        "a division by a variable",
		row("x / 0 <= 1"):                        "division by zero",
		row("x // 2 <= 1"):                       "// on a variable is not linear",
		row("x < 1"):                             "a.star:3: a linear program has no strict inequalities; write <= for <",
		row("x != y"):                            "has no !=",
		row("0 <= x <= 1"):                       "as two rows",
		row("x >= 0 and x <= 1"):                 condition,
		row("not x == 1"):                        condition,
		row("all([x <= 1])"):                     condition,
		script("if x <= y:\n  fail('taken')"):    condition,
		script("z = 1 if x else 2\nreturn z"):    condition,
		row("[x] == [y]"):                        "cannot be compared inside lists",
		row("max(x, y) <= 1"):                    "a new variable that is at least each",
		row("max(x, 0) <= 1"):                    "has no value until the program is solved",
		row("abs(x) <= 1"):                       "has no value until the program is solved",
		row("sum([[x]]) <= 1"):                   "add up each inner list",
		row("x <= 1, sum([]) >= 1"):              "a.star:3: maximize: rows[1] is False",
		row("[x <= 1]"):                          "rows[0] is a list",
		row("x + y"):                             "rows[0] is of type expression",
		row("x = 1"):                             "write == for an equation",
		script("r = []\nr += x <= 1"):            "put brackets around the row",
		script("return maximize(x <= 1)"):        "the goal must be an expression",
		script("return x"):                       "a.star:1: build must return maximize",
		script("variable('x')"):                  `a.star:3: two variables are named "x"`,
		script("variable('a\\nb')"):              "cannot be printed",
		script("variables('v')"):                 "at least one length",
		script("variables('v', 2, None)"):        "bounds go by name",
		script("variables('v', 100000, 100000)"): "limit of 10000000 variables",
		script("variable('v', low = y)"):         "want a number or None",
		"x = variable('x')":                      "a.star:1: variable: call this inside build",
		"def build():\n  return maximize(1)":     "no variable",
		"def biuld():\n  return maximize(1)":     "must define a function build",
		script("for _ in range(30000): x = 2 * x\nreturn maximize(x)"): "limit of 20000 bits",
	})
}

// A random expression is evaluated twice by one script: over variables, and over the numbers that they stand for.
func TestExpressionsHaveTheirValue(t *testing.T) {
	for seed := range 100 {
		r, body := testkit.Random(seed), ""
		for n := 2; n < 30; n++ {
			form := []string{"%s + %s", "%s - %s", "sum([%s, 2, %s])", "-%s + 3/7 * %s", "1 - %s / 3 + %s * 0"}[r.IntN(5)]
			body += "  e.append(" + fmt.Sprintf(form, fmt.Sprintf("e[%d]", r.IntN(n)), fmt.Sprintf("e[%d]", n-1)) + ")\n"
		}
		text := "def f(e):\n" + body + "  return e[-1]\n" + row("f([x, y]) == f([5, 1/11]), f([y, x]) == f([1/11, 5])")
		p, _, err := read(t, "a.star", text, 0)
		for _, row := range testkit.Must(p, err).Rows {
			left := new(big.Rat)
			for _, term := range row.Terms {
				left.Add(left, new(big.Rat).Mul(term.Coef, testkit.Rats("5 1/11")[term.Column]))
			}
			if left.Cmp(row.Bound) != 0 {
				t.Fatalf("%s\ngives %s", text, show(p))
			}
		}
	}
}

func TestMemoryGrowsWithTheTerms(t *testing.T) {
	const n, bytesPerTerm = 1000, 100
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	p, _, err := read(t, "a.star", example("secretary.star"), n)
	runtime.ReadMemStats(&after)
	if len(testkit.Must(p, err).Rows[n-1].Terms) != n || after.TotalAlloc-before.TotalAlloc > bytesPerTerm*n*n/2 {
		t.Errorf("allocated %d bytes for %d terms", after.TotalAlloc-before.TotalAlloc, n*n/2)
	}
}

func BenchmarkBuild(b *testing.B) {
	for name, n := range map[string]int64{"secretary.star": 2000, "facility-location.star": 100} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				p, _, err := read(b, name, example(name), n)
				testkit.Must(p, err)
			}
		})
	}
}
