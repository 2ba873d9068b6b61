package coq

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
)

// referee compiles an export, and then asks Coq from another file what it has proved.
func referee(t *testing.T, c *verify.Certificate, below string) {
	t.Helper()
	testkit.NeedTool(t, "coqc")
	dir := t.TempDir()
	file, _ := export(t, c)
	if out, err := coqc(t, dir, "Exported", file); err != nil || out != "" {
		t.Fatalf("coqc failed, or had something to say: %v\n%s", err, out)
	}
	out, err := coqc(t, dir, "Referee", fmt.Sprintf(`From Coq Require Import QArith. Require Exported.
Definition proved : Exported.Spec.ratio_at_most Exported.Instance.boxes Exported.bound := Exported.hardness.
Goal Exported.bound < %s. reflexivity. Qed.
Goal N.of_nat (length Exported.Instance.boxes) = %d%%N. reflexivity. Qed.
Print Assumptions proved.`, below, c.Game.Instance.Size()))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := axioms(out), documented(); !slices.Equal(got, want) {
		t.Errorf("the theorem assumes\n%v\nbut the docs list\n%v", got, want)
	}
}

func TestTheorem51(t *testing.T) {
	referee(t, solved(t, testkit.Game("ladder n=1000")), "0.8293")
}

// TestFreeBoxes compares the export of a limit with that of the same instance solved with prizes.
func TestFreeBoxes(t *testing.T) {
	for spec, delta := range map[string]string{"ladder n=20": "1/1000000000", "split-ladder n=6 pieces=3": "1/10000000000"} {
		limit := solved(t, testkit.Game(spec))
		file, bound := export(t, limit)
		direct, want := export(t, solved(t, testkit.Game(spec+" delta="+delta)))
		if !testkit.Near(bound, want, "1e-8") || !limit.Game.Instance.HasFree() {
			t.Errorf("%s: the bound is %s, want %s and the certificate unchanged", spec, bound, want)
		}
		boxes := regexp.MustCompile(`(?s)Module Instance\..*End Instance\.`)
		if boxes.FindString(file) != boxes.FindString(direct) || !strings.Contains(file, "the chance "+delta+".") {
			t.Errorf("%s: the file does not have, or does not mention, prizes of the chance %s", spec, delta)
		}
	}
}

// TestCoins checks that the specification loses nothing by its rational chances.
func TestCoins(t *testing.T) {
	text := ""
	for _, name := range []string{"Spec.v", "Optimum.v", "Coins.v"} {
		text += string(testkit.Must(files.ReadFile(name)))
	}
	out, err := coqc(t, t.TempDir(), "coins", text+"Print Assumptions Coins.no_better.")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"ClassicalDedekindReals.sig_forall_dec", "FunctionalExtensionality.functional_extensionality_dep"}
	if got := axioms(out); !slices.Equal(got, want) {
		t.Errorf("the theorem assumes %v, want %v", got, want)
	}
}

// TestBoxesAreTheCertificates covers what Coq cannot: a file with other boxes may hold a true theorem too.
func TestBoxesAreTheCertificates(t *testing.T) {
	games := []lp.Game{testkit.Game(fmt.Sprintf("ladder n=%d delta=1e-9", boxesPerList)), hostile()}
	for seed := range 20 {
		games = append(games, lp.Game{Instance: testkit.Instance(testkit.Random(seed), 5)})
	}
	boxLine := regexp.MustCompile(`(?m)^  \(\* \d+: [^*]* \*\) \[(.*?)\]`)
	plain := strings.NewReplacer(" # ", "/", "(", "", ")", "", ",", "", ";", "")
	for _, g := range games {
		file, _ := export(t, solved(t, g))
		var got, want []string
		for _, line := range boxLine.FindAllStringSubmatch(file, -1) {
			got = append(got, plain.Replace(line[1]))
		}
		for _, b := range slices.Concat(g.Instance.Lanes()...) {
			var numbers []string
			for _, o := range b.Outcomes() {
				numbers = append(numbers, o.Value.RatString(), o.Prob.RatString())
			}
			want = append(want, strings.Join(numbers, " "))
		}
		if !slices.Equal(got, want) {
			t.Errorf("the file has the boxes %q, want %q", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	huge := testkit.Must(instances.AllOrders(instances.Free("prize", number.Must("1e99"))))
	refused(t, solved(t, testkit.Game("ladder-lp n=4")), "no game in formulas", "export it with --exact")
	refused(t, solved(t, lp.Game{Instance: huge}), "making the free boxes prizes", "past the limits")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestFailures(t *testing.T) {
	c := solved(t, testkit.Game("ladder n=4 delta=1e-6"))
	if err := Write(t.Context(), fullDisk{}, c); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a failed write gave %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := Write(stopped, io.Discard, c); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gave %v", err)
	}
	c.Claimed = verify.Bounds{Upper: big.NewRat(1, 2)}
	testkit.WantError(t, Write(t.Context(), io.Discard, c), "the adversary proves only")
}

func TestNamesStayText(t *testing.T) {
	c := solved(t, hostile())
	file, _ := export(t, c)
	if !strings.Contains(file, "(* 3: say <U+0022> *)") || !strings.Contains(file, "é 箱 <U+202E>") || !strings.Contains(file, ": p[0] >= (2) *)") {
		t.Error("the names cannot be read in the file")
	}
	if _, err := coqc(t, t.TempDir(), "Names", file+"Fail Check lie. Fail Check Instance.lie."); err != nil {
		t.Error(err)
	}
}
