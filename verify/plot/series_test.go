package plot

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func seriesNamed(names string) []*series {
	list := strings.Split(names, "|")
	values := make([]*big.Rat, len(list))
	for i := range values {
		values[i] = big.NewRat(int64(i), 1)
	}
	return seriesOf(values, func(i int) string { return list[i] })
}

func TestIndicesAreFoundInAnyStyle(t *testing.T) {
	for names, want := range map[string]string{
		"p[3]|p[4]|ratio|p[5]":               "p[i] [[3] [4] [5]] [0 1 3]; ratio [] [2]",
		"r[2][5]|r[3][6]|r[3][7]":            "r[i][j] [[2 5] [3 6] [3 7]] [0 1 2]",
		"s[0,1]|s[1,1]|s[2,1]":               "s[i,1] [[0] [1] [2]] [0 1 2]",
		"x_3|y_1|x_10|y_2|x_0":               "x_i [[3] [10] [0]] [0 2 4]; y_1 [] [1]; y_2 [] [3]",
		"x(3)|x(-2)|x(0)":                    "x(i) [[3] [-2] [0]] [0 1 2]",
		"x3|x04|x5":                          "x_i [[3] [4] [5]] [0 1 2]",
		"a-1|a-2|a-3":                        "a-i [[1] [2] [3]] [0 1 2]",
		"k_(1,_2)_1|k_(2,_3)_1|k_(2,_4)_1":   "k_(i,_j)_1 [[1 2] [2 3] [2 4]] [0 1 2]",
		"t[0,0,0]|t[1,2,3]|t[1,2,4]":         "t[i,j,k] [[0] [1] [2]] [0 1 2]",
		"x[0] <= 1|x[1] <= 1/2|x[2] <= -0.5": "x[i] <= its bound [[0] [1] [2]] [0 1 2]",

		"rows[0] (line 8)|rows[1] (line 7)|rows[2] (line 7)|rows[3] (line 7)": "line 7 [[0] [1] [2]] [1 2 3]; rows[0] (line 8) [] [0]",
		"rows[0] (line 7)|rows[1] (line 8)|rows[2] (line 7)|rows[3] (line 7)": "line 7 [[0 0] [1 0] [1 1]] [0 2 3]; rows[1] (line 8) [] [1]",
	} {
		var got []string
		for _, s := range seriesNamed(names) {
			got = append(got, fmt.Sprint(s.name, " ", s.indices, " ", s.values))
		}
		if got := strings.Join(got, "; "); got != want {
			t.Errorf("%s gives %s, want %s", names, got, want)
		}
	}
}

func TestManySeriesMakeFewPanels(t *testing.T) {
	var names []string
	for _, letter := range "abcdefghijklmnopqrstuvwxyz" {
		names = append(names, fmt.Sprintf("%c[0]|%[1]c[1]|%[1]c[2]|%[1]c", letter))
	}
	rows := seriesRows(seriesNamed(strings.Join(names, "|")), "The variables", "", blue)
	panels, said := 0, []string{}
	for _, r := range rows {
		panels += len(r.panels)
		for _, e := range slices.Concat(r.key()...) {
			said = append(said, e.name)
		}
	}
	if panels != 7 || !slices.Contains(said, "g[i]: not drawn") || !slices.Contains(said, "a = 3") || !slices.Contains(said, "and 9 more") {
		t.Errorf("%d panels, and %q", panels, said)
	}
}
