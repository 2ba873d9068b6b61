package coq

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
)

func againstProphet(in *instances.Instance, arrival instances.Arrival) *verify.Certificate {
	return &verify.Certificate{Game: lp.Game{Instance: in, Benchmark: instances.Prophet, Arrival: arrival}}
}

// withCopies returns the boxes of an instance in all orders, with up to four copies of each.
func withCopies(r *rand.Rand, in *instances.Instance) *instances.Instance {
	var lanes [][]instances.Box
	for _, b := range slices.Concat(in.Lanes()...) {
		lanes = append(lanes, slices.Repeat([]instances.Box{b}, 1+r.IntN(4)))
	}
	return testkit.Must(instances.Merges(lanes...))
}

// prophetCases returns certificates of both arrivals, with lanes, listed orders, copies and rare prizes.
func prophetCases(t *testing.T) (all []*verify.Certificate) {
	for seed := range 12 {
		r := testkit.Random(seed)
		in := testkit.Instance(r, 5)
		all = append(all, againstProphet(in, instances.Adversary), againstProphet(withCopies(r, in), instances.Adversary),
			againstProphet(withCopies(r, in), instances.Random))
	}
	coin := instances.Finite("coin", testkit.Rats("0 3"), testkit.Rats("0.5 0.5"))
	sure, rare := instances.Sure("sure", big.NewRat(5, 2)), instances.Finite("rare", testkit.Rats("1 30"), testkit.Rats("0.9 0.1"))
	mixed := testkit.Must(instances.Merges([]instances.Box{coin, coin, sure, coin}, []instances.Box{rare, rare}))
	exact := againstProphet(mixed, instances.Adversary)
	exact.Exact = true
	names := hostile()
	names.Benchmark = instances.Prophet
	return append(all, exact, &verify.Certificate{Game: names},
		againstProphet(testkit.Must(mixed.Only([]int{1, 1, 0, 0, 0, 0}, []int{0, 1, 0, 0, 1, 0})), instances.Adversary),
		againstProphet(testkit.Game(fmt.Sprintf("ladder n=%d delta=1e-9", boxesPerList)).Instance, instances.Adversary),
		solved(t, testkit.Game("iid n=20000 m=20 delta=1e-30")),
		solved(t, testkit.Game("prophet-secretary n=20000 values=4 delta=1e-30")))
}

func withBound(file string, bound *big.Rat) string {
	return boundLine.ReplaceAllLiteralString(file, fmt.Sprintf("Definition bound : Q := %s # %s.", bound.Num(), bound.Denom()))
}

func TestProphetTheorems(t *testing.T) {
	small := map[string]string{}
	small["adversary"], _ = export(t, solved(t, testkit.Game("iid n=3 m=3")))
	small["random"], _ = export(t, solved(t, testkit.Game("prophet-secretary n=3 values=2")))
	try := checker(t, small["random"])

	// Coq's own figure lies within 2e-8 of the kernel's, on either side.
	t.Run("close to the kernel", func(t *testing.T) {
		var files []string
		for _, c := range prophetCases(t) {
			file, bound := export(t, c)
			if upper := testkit.Must(verify.Check(t.Context(), c)).Upper; bound.Cmp(upper) <= 0 || !testkit.Near(bound, upper, "2e-8") {
				t.Errorf("%s: the bound is %s, and the kernel's %s", c.Game.Instance, bound, upper)
			}
			reward := map[bool]string{false: "Against.opt_up", true: "Counts.best_up"}[c.Game.Arrival == instances.Random]
			files = append(files, file+fmt.Sprintf(`Goal Against.check %s Instance.lanes Data.steps Data.scale (bound - (3 # 100000000))
  = Verdict.Refused Verdict.BoundTooLow. vm_compute. reflexivity. Qed. Fail Check lie.
`, reward))
		}
		if err := try(t, files...); err != nil {
			t.Error(err)
		}
	})

	for arrival, file := range small {
		t.Run(arrival+" assumes nothing of ours", func(t *testing.T) {
			answer := filepath.Join(t.TempDir(), "assumptions")
			if err := try(t, file+fmt.Sprintf(`Definition proved : Prophet.%s_at_most Instance.boxes bound := hardness.
Definition all := (proved, TwoBoxes.adversary_ratio, TwoBoxes.random_ratio).
Redirect "%s" Print Assumptions all.
`, arrival, answer)); err != nil {
				t.Fatal(err)
			}
			got := axioms(string(testkit.Must(os.ReadFile(answer + ".out"))))
			known := append(documented(), "PrimInt63.div", "Uint63.div_spec", "Uint63.mod_spec") // as docs/prophet.md adds
			if len(got) == 0 || slices.ContainsFunc(got, func(name string) bool { return !slices.Contains(known, name) }) {
				t.Errorf("the theorem assumes\n%v\nbut the docs list\n%v", got, known)
			}
		})
		t.Run(arrival+" refuses a low bound", func(t *testing.T) {
			line := boundLine.FindStringSubmatch(file)
			low := new(big.Rat).Sub(number.Must(line[1]+"/"+line[2]), number.Must("3e-8"))
			testkit.WantError(t, try(t, withBound(file, low)), "BoundTooLow")
		})
	}

	for _, c := range []struct{ name, old, new, flaw string }{
		{"a box is left out", "(2, 3);", "(2, 2);", "NoOrder"},
		{"a box comes twice", "(2, 3);", "(2, 3); (2, 1);", "NoOrder"},
		{"chances add up to 2", ", 1)], 1%positive)", ", 2)], 1%positive)", "NoDistribution"},
		{"values fall", ", 1)], 1%positive)", ", 1); (0, 0)], 1%positive)", "NoDistribution"},
		{"rewards overflow", "scale : Q := (", "scale : Q := (100 * ", "WrongScale"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if strings.Count(small["random"], c.old) != 1 {
				t.Fatalf("%q is not in the file just once", c.old)
			}
			testkit.WantError(t, try(t, strings.Replace(small["random"], c.old, c.new, 1)), c.flaw)
		})
	}
}

// TestProphetBoxesAreTheCertificates covers what Coq cannot: a file with other boxes may hold a true theorem too.
func TestProphetBoxesAreTheCertificates(t *testing.T) {
	counted := regexp.MustCompile(`(?m)^  \(\* \d+: [^*]* \*\) \((\[.*\]), (\d+)%positive\)`)
	for _, c := range prophetCases(t) {
		file, _ := export(t, c)
		var got []string
		for _, line := range counted.FindAllStringSubmatch(file, -1) {
			got = append(got, slices.Repeat(line[1:2], testkit.Must(strconv.Atoi(line[2])))...)
		}
		want := slices.Concat(c.Game.Instance.Lanes()...)
		if !slices.EqualFunc(got, want, func(text string, b instances.Box) bool { return text == distribution(b) }) {
			t.Errorf("%s: the file has other boxes", c.Game.Instance)
		}
		if len(file) > 200_000 {
			t.Errorf("%s: the file has %d bytes", c.Game.Instance, len(file))
		}
	}
}

func TestProphetRefusals(t *testing.T) {
	in := testkit.Game("prophet-secretary n=3 values=2").Instance
	refused(t, againstProphet(in, instances.Chosen), "not a chosen one", "--arrival random")
	refused(t, solved(t, lp.Game{Instance: in, Arrival: instances.Random}), "not the online optimum", "--benchmark prophet")
}
