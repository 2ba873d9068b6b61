package program_test

import (
	"strings"
	"testing"
)

// mps returns a file with the objective x and a row c of the given type. The tail starts on line 7.
func mps(kind, tail string) string {
	return "NAME a\nROWS\n N o\n " + kind + " c\nCOLUMNS\n x o 1 c 1\n" + tail + "\nENDATA\n"
}

func ranged(kind, width string) string { return mps(kind, "RHS\n R c 5\nRANGES\n G c "+width) }
func bounded(lines string) string      { return mps("N", "BOUNDS\n"+lines) }
func headed(lines string) string       { return strings.Replace(mps("N", ""), "ROWS", lines+"\nROWS", 1) }

const fixed = `NAME          with spaces
ROWS
 N  the goal
 L  row 1
COLUMNS
    x 1       the goal           1.5   row 1               2.
RHS
              row 1                4
BOUNDS
 UP           x 1                  1
ENDATA
`

var mpsReadings = []reading{
	{written("glpk.mps"), "min 1x[0] 3x[-1] 1y -1/4z -1w 1f | cap: 1x[-1] 1y <= 5/2 | r >= -1: -1x[0] 1z >= -1 | r <= 3: -1x[0] 1z <= 3 | q: 1z 1w = 5/4 | n: <= 1" +
		" | x[0] <= 4: 1x[0] <= 4 | x[-1] <= 4: 1x[-1] <= 4 | y <= -1: 1y <= -1 | w >= -2: 1w >= -2 | f = 2: 1f = 2 | free y | free z | free w", "GLPK leaves the sense out"},
	{written("highs.mps"), "max 3x 1y -1/4z -1w +7 | cap: 1x 1y <= 5/2 | r: -1x 1z >= -1 | q: 1z 1w = 5/4 | n: <= 1 | x <= 4: 1x <= 4 | y <= -1: 1y <= -1" +
		" | w >= -2: 1w >= -2 | free y | free z | free w", ""},
	{written("pulp.mps"), "max 1e1 -1w 3x__1_ 1y -3333333333333/10000000000000z | cap: 1x__1_ 1y <= 5/2 | _C1: -1x__1_ 1z >= -1/100000 | _C2: -1u 1w 1z = 5/4 | _C3: <= 1" +
		" | e1 = 2: 1e1 = 2 | w >= -2: 1w >= -2 | x__1_ <= 4: 1x__1_ <= 4 | y <= -1: 1y <= -1 | free w | free y | free z", ""},
	{fixed, "min 3/2x 1 | row 1: 2x 1 <= 4 | x 1 <= 1: 1x 1 <= 1", ""},
	{headed("OBJSENSE MAX"), "max 1x", ""}, {headed("OBJSENSE\n    MAXIMIZE"), "max 1x", ""}, {headed("OBJSENSE\nMAX"), "max 1x", ""},
	{"OBJSENSE\n MAX\n" + mps("N", ""), "max 1x", ""}, {"*SENSE:Maximize\n" + headed("OBJSENSE MIN"), "min 1x", ""},
	{"NAME\nOBJNAME\n c\nROWS\n N o\n N c\nCOLUMNS\n x o 1 c 2\nENDATA", "min 2x", ""},
	{mps("N", "RHS\n R o 7 c 9"), "min 1x +-7", ""},
	{"* Format:     Free MPS\n" + mps("N", " y c 0 $ empty column\nRHS\n R o 7"), "min 1x +7", "GLPK"},
	{mps("L", "y\tc\t.1\nRHS\nRHS c -1/3"), "min 1x | c: 1x 1/10y <= -1/3", ""},
	{mps("G", "RHS\n c -1e+30"), "min 1x", ""},
	{mps("E", " M 'MARKER' 'INTORG'\n M 'MARKER' 'INTEND'\nQUADOBJ\nSOS"), "min 1x | c: 1x = 0", ""},
	{ranged("L", "-2"), "min 1x | c >= 3: 1x >= 3 | c <= 5: 1x <= 5", ""}, {ranged("G", "-2"), "min 1x | c >= 5: 1x >= 5 | c <= 7: 1x <= 7", ""},
	{ranged("E", "-2"), "min 1x | c >= 3: 1x >= 3 | c <= 5: 1x <= 5", ""}, {ranged("E", "2"), "min 1x | c >= 5: 1x >= 5 | c <= 7: 1x <= 7", ""},
	{ranged("L", "0"), "min 1x | c: 1x = 5", ""}, {ranged("E", "-1e30"), "min 1x | c: 1x <= 5", ""}, {ranged("G", "1e30"), "min 1x | c: 1x >= 5", ""},
	{bounded(" UP B x -1"), "min 1x | x <= -1: 1x <= -1", "a.mps:8: warning: \"x\" has a negative upper bound and keeps its lower bound 0"},
	{bounded(" UP B x -1\n MI B x"), "min 1x | x <= -1: 1x <= -1 | free x", ""},
	{bounded(" MI x"), "min 1x | free x", ""}, {bounded(" FR B x 0"), "min 1x | free x", ""}, {bounded(" PL B x\n LO B x 2"), "min 1x | x >= 2: 1x >= 2", ""},
	{bounded(" FX x -2"), "min 1x | x = -2: 1x = -2 | free x", ""}, {bounded(" LO B x -1e30\n UP B x Infinity"), "min 1x | free x", ""},
}

var mpsErrors = map[string]string{
	mps("L", " M 'MARKER' 'INTORG'\n y c 1"):     `a.mps:8: integer variables are not supported, and the file has them at "y"`,
	mps("L", " S1 M 'MARKER' 'SOSORG'\n y c 1"):  "SOS sets",
	bounded(" BV B x"):                           "a.mps:8: integer variables",
	bounded(" UI B x 3"):                         "integer variables",
	bounded(" SC B x 3"):                         "semicontinuous variables",
	mps("L", "SOS\n S1 s"):                       "SOS sets",
	mps("L", "QUADOBJ\n x x 1"):                  "quadratic terms",
	mps("L", "QCMATRIX c\n x x 1"):               "quadratic terms",
	mps("L", "") + "NAME a\nQUADOBJ\n x x 1":     "a.mps:11: quadratic terms",
	mps("L", "CSECTION k 0.0 QUAD\n x"):          "conic constraints",
	mps("L", "INDICATORS\n IF c x 1"):            "indicator constraints",
	"NAME\nROWS\n N o 2 1 0 0\n":                 "several objectives",
	mps("L", "") + "RHS\n R c 1":                 "a.mps:9: syntax error: want nothing after ENDATA",
	strings.TrimSuffix(mps("L", ""), "ENDATA\n"): "ENDATA should come",
	mps("X", ""):                                 "a.mps:4: syntax error",
	mps("L", "COLUMS"):                           `a.mps:7: syntax error: "COLUMS" is no section`,
	mps("L c\n G", ""):                           `a.mps:5: the row "c" is declared twice`,
	mps("L", " x c 2"):                           "has two numbers in the row",
	mps("L", " y c 2\n x c 1"):                   "are not together",
	mps("L", " y d 2"):                           `a.mps:7: the row "d" is not declared`,
	mps("L", " y c"):                             "a.mps:7: syntax error",
	mps("L", " y c 50%"):                         "want a number",
	mps("L", " y c 0x10"):                        "want a number",
	mps("L", " y c inf"):                         "want a number",
	mps("L", "RHS\n R c 1 c 2"):                  "two numbers in RHS",
	mps("L", "RHS\n R c 1\n S o 2"):              "a second set",
	mps("E", "RHS\n R c 1e30"):                   "a.mps:8: nothing is at least infinity",
	bounded(" UP B y 1"):                         `"y" is not in COLUMNS`,
	bounded(" UP x"):                             "syntax error",
	bounded(" XX B x 1"):                         "no type of bound",
	headed("OBJSENSE\n UP"):                      "want MAX or MIN",
	headed("OBJNAME d"):                          "no row of type N",
	strings.Replace(fixed, "  4\n", " 4x\n", 1):  `a.mps:8: got "4x"`,
}

func TestMPS(t *testing.T)    { wantReadings(t, "a.mps", mpsReadings) }
func TestBadMPS(t *testing.T) { wantErrors(t, "a.mps", mpsErrors) }
func FuzzMPS(f *testing.F)    { fuzz(f, "a.mps", mpsReadings, mpsErrors) }
