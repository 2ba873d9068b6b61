package program_test

import (
	"strings"
	"testing"
)

func rows(text string) string   { return "min\n x\nst\n" + text + "\nend\n" }
func bounds(text string) string { return "min\n x\nbounds\n" + text + "\nend\n" }

const gurobi = "\\ Model a\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"

var lpReadings = []reading{
	{example("gurobi-names.lp"), "max 1/4α 3/4β | start_(0,_1): 1s[0,1] = 1 | keep_(1,_1)_<=_1: -3333333333333333/5000000000000000s[0,1] 1s[1,1] <= 0" +
		" | good_>=_α: 1α -1s[0,1] 1/2s[1,1] <= 0 | safe: 1β -6/5s[1,1] -1t <= 0 | spare: 1/8α 1t = 1/10 | β <= 1: 1β <= 1 | s[0,1] <= 1: 1s[0,1] <= 1 | free t", ""},
	{gurobi + "Maximize\n  x_-1 + 2 a<=b + 5 Constant\nSubject To\n R0: - x_-1 >= -1e+01\n R1: <= 0\nBounds\n Constant = 1\n -infinity <= a<=b <= -4\nEnd",
		"max 1x_-1 2a<=b 5Constant | R0: -1x_-1 >= -10 | R1: <= 0 | a<=b <= -4: 1a<=b <= -4 | Constant = 1: 1Constant = 1 | free a<=b", ""},
	{written("glpk.lp"), "max 1x(0) 3x(~1) 1y -1/4z -1w 1f +7 | cap: 1x(~1) 1y <= 5/2 | r: -1x(0) 1z -1~r_3 = -1 | q: 1z 1w = 5/4 | n: <= 1 | x(0) <= 4: 1x(0) <= 4" +
		" | x(~1) <= 4: 1x(~1) <= 4 | y <= -1: 1y <= -1 | w >= -2: 1w >= -2 | f = 2: 1f = 2 | ~r_3 <= 4: 1~r_3 <= 4 | free y | free z | free w", "a.lp:5: warning: the constant 7"},
	{written("highs.lp"), "max 3x 1y -1/4z -1w +7 | cap: 1x 1y <= 5/2 | r: -1x 1z >= -1 | q: 1z 1w = 5/4 | n: <= 1 | x <= 4: 1x <= 4 | y <= -1: 1y <= -1" +
		" | w >= -2: 1w >= -2 | free y | free z | free w", ""},
	{written("pulp.lp"), "max 1e1 -1w 3x__1_ 1y -333333333333/1000000000000z | _C1: -1x__1_ 1z >= -1/100000 | _C2: 1w 1z -1u = 5/4 | _dummy: 1__dummy = 0 | _C3: 1__dummy <= 1" +
		" | cap: 1x__1_ 1y <= 5/2 | e1 = 2: 1e1 = 2 | w >= -2: 1w >= -2 | x__1_ <= 4: 1x__1_ <= 4 | y <= -1: 1y <= -1 | free w | free y | free z", ""},
	// In the manner of JuMP.
	{"minimize\nobj: 1.5 + -1 x\nsubject to\nc1: -1 <= 2 + 1 x <= 3\nc2: 0 <= 1\nc3: -inf <= 1 x <= inf\nc4: -1 <= 0 <= inf\nBounds\nx >= 0\nEnd",
		"min -1x +3/2 | c1 >= -3: 1x >= -3 | c1 <= 1: 1x <= 1 | c2: <= 1 | c4: >= -1", ""},
	{"MAXIMISE obj : 3x+2e1y+2e + 2*z+.5e_1+1/3 w\nsuch  that\n x+y<4\n-x\n+\n2\ny\n=>\n-\n1 1st:z=<5. b:x<-4\nEND", "max 3x 20y 2e 2z 1/2e_1 1/3w | row 1 (line 3): 1x 1y <= 4 | row 2 (line 4): -1x 2y >= -1 | 1st: 1z <= 5 | b: 1x <= -4", ""},
	{rows("c: x + 2 - 3 x + y - y + 1 == 0 \\ x >= 1"), "min 1x | c: -2x = -3", ""},
	{rows("c: x[i-1]+x(a+b)>=1e30/1"), "min 1x | c: 1x[i-1] 1x(a+b) >= 1" + strings.Repeat("0", 30), ""},
	{rows("5 >= x >= 2\n x <= 1e30\n x > 1e29"), "min 1x | row 1 (line 4) >= 2: 1x >= 2 | row 1 (line 4) <= 5: 1x <= 5 | row 3 (line 6): 1x >= 1" + strings.Repeat("0", 29), ""},
	{rows("st + bin <= 1\n end >= 2\n c: x +\n gen = 1\nLazy Constraints\n d: x = 1\nbin\ngen\nsemi-continuous\nSOS"),
		"min 1x | row 1 (line 4): 1st 1bin <= 1 | row 2 (line 5): 1end >= 2 | c: 1x 1gen = 1 | d: 1x = 1", ""},
	{bounds("1 <= x y <= 2 3 >= z >= -1 -INF <= u\n bin Free 0 = v"), "min 1x | x >= 1: 1x >= 1 | y <= 2: 1y <= 2 | z >= -1: 1z >= -1 | z <= 3: 1z <= 3 | v = 0: 1v = 0 | free z | free u | free bin", ""},
	{bounds("x free\n x <= 1\n y >= -1e30"), "min 1x | x <= 1: 1x <= 1 | free x | free y", ""},
	{bounds("x <= -1"), "min 1x | x <= -1: 1x <= -1", "a.lp:4: warning: \"x\" has a negative upper bound and keeps its lower bound 0"},
	{bounds("x <= 1\n x <= 2"), "min 1x | x <= 2: 1x <= 2", "a.lp:5: warning: this bound on \"x\" replaces that of line 4"},
	{rows("c: x-y <= 1"), "min 1x | c: 1x -1y <= 1", "is read as a minus"},
	{rows("c: x/2 <= 1"), "min 1x | c: 1x/2 <= 1", "is read as one name"},
	{rows("Bounds:\n x >= -1"), "min 1x | Bounds: 1x >= -1", "the heading of a section has no colon"},
}

var lpErrors = map[string]string{
	rows("c: x <= 1\nGenerals\n x"):                    `a.lp:6: integer variables are not supported, and the file has them at "x"`,
	rows("Binaries x"):                                 "a.lp:4: integer variables",
	rows("Semi-Continuous\n x"):                        "semicontinuous variables",
	rows("Semicontinuous\n x"):                         "semicontinuous variables",
	rows("SOS\n s1: S1:: x:1 y:2"):                     "SOS sets",
	rows("s1: S1:: x:1 y:2"):                           "SOS sets",
	rows("General Constraints\n g: x = MAX ( y , z )"): "general constraints",
	rows("PWLObj\n x: (1, 1)"):                         "piecewise",
	rows("User Cuts\n x <= 1"):                         "user cuts",
	rows("c: x + [ x ^ 2 ] <= 1"):                      "a.lp:4: quadratic terms",
	rows("c: x*y <= 1"):                                "quadratic terms",
	rows("c: 2 x^2 <= 1"):                              "quadratic terms",
	"min\n obj: [ x * y ] / 2\nend":                    "a.lp:2: quadratic terms",
	rows("c: b = 1 -> x <= 1"):                         "indicator constraints",
	rows("c: b = 1\n -> x <= 1"):                       "indicator constraints",
	rows("c: b = 1 <-> x <= 1"):                        "indicator constraints",
	"Minimize multi-objectives\n a: Priority=1\nEnd":   "several objectives",
	"max: 3x + 2y;\nc1: x <= 1;":                       "lp_solve",
	"":                                                 "a.lp:1: the file ends where Maximize or Minimize should come",
	"min\n x\nst\n c: x >= 1\n":                        "a.lp:4: the file ends where End should come",
	"min\n x y\nend":                                   `a.lp:2: syntax error: got "y" after "x"`,
	"min\n 3\nend":                                     "no variable",
	"min\n x\n x >= 1\nend":                            "a.lp:3: syntax error",
	rows("") + "x >= 1":                                "a.lp:6: syntax error",
	rows("c: x <= y"):                                  `got "y" after "<=", want a number`,
	rows("c: x <= 2 y\n - z <= 1"):                     "a.lp:4: syntax error",
	rows("c: x <= 2 + y <= 1"):                         "the right side of a row is one number",
	rows("c: 2 <= x\n d: x <= 1"):                      "the other side of a range",
	rows("c: 2 <= x >= 1"):                             "the other side of a range",
	rows("c: 2 = x"):                                   "variables of an equation on the left",
	rows("c: x +\n d: x <= 1"):                         "a.lp:5: syntax error",
	rows("c: 2 (x + y) <= 1"):                          `got "("`,
	rows("c: 1,5 x <= 1"):                              `got ","`,
	rows("c: 1.5.2 x <= 1"):                            "syntax error",
	rows("c: −x <= 1"):                                 "syntax error",
	rows("c: inf x <= 1"):                              "want a variable",
	rows("c: x <= nan"):                                "want a number",
	rows("c: x >= 1e30"):                               "a.lp:4: nothing is at least infinity",
	rows("c: 1/0 x <= 1"):                              "divides by zero",
	rows("c: x <= 1e401"):                              "a.lp:4: cannot read \"1e401\" as a number: its exponent is past the limit of 400",
	rows("c: x\x1b <= 1"):                              "cannot be printed",
	gurobi + rows("c: 2x <= 1"):                        `got "2x"`,
	bounds("2 x <= 1"):                                 "a bound has no coefficient",
	bounds("x + y <= 1"):                               "a bound is on one variable",
	bounds("1 <= x >= 2"):                              "point the same way",
	bounds("x = inf"):                                  "nothing is at least infinity",
	rows("c: x <= 0." + strings.Repeat("3", 50_000)):   "a.lp:4: a number is longer than the limit of 131072 bits",
	rows(strings.Repeat("y", 1001) + " <= 1"):          "limit of 1000 bytes",
}

func TestLP(t *testing.T)    { wantReadings(t, "a.lp", lpReadings) }
func TestBadLP(t *testing.T) { wantErrors(t, "a.lp", lpErrors) }
func FuzzLP(f *testing.F)    { fuzz(f, "a.lp", lpReadings, lpErrors) }
