package verify_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

// Whichever number of the file is changed, the claim is refused, or it is true of the program that the file then holds.
func TestALinearCertificateWithOneNumberChanged(t *testing.T) {
	text := string(testkit.Must(os.ReadFile("../testdata/certificates/v3-linear.json")))
	refused := 0
	for _, at := range regexp.MustCompile(`"(-?[\d/]+)"|[\[,](\d)\b`).FindAllStringSubmatchIndex(text, -1) {
		from, to := max(at[2], at[4]), max(at[3], at[5])
		for _, other := range []string{"0", "1", "3", "-1", "13/31", "433333333333333333334/1000000000000000000000"} {
			c, err := verify.Read(strings.NewReader(text[:from] + other + text[to:]))
			if err == nil {
				_, err = verify.Check(t.Context(), c)
			}
			if err != nil {
				refused++
				continue
			}
			value := testkit.Must(prove.Game(t.Context(), c.Game, solver.Embedded{Exact: true})).Bounds.Value()
			if c.Claimed.Lower.Cmp(value) > 0 || c.Claimed.Upper.Cmp(value) < 0 {
				t.Errorf("with %s at byte %d the value is %v, and %v is accepted", other, from, value, c.Claimed)
			}
		}
	}
	if refused < 200 {
		t.Errorf("only %d changes were refused", refused)
	}
}
