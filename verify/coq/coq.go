// Package coq writes an upper bound as a theorem that Coq checks.
//
// The file holds a specification of the problem (Spec.v), a checker with its
// proof of soundness, and the certificate's boxes and adversary as data. Nothing
// that this package computes is trusted: Coq accepts the file only if its bound
// holds for the boxes that it lists. That those are the certificate's is the one
// thing that Coq cannot confirm.
package coq

import (
	"bufio"
	"cmp"
	"context"
	"embed"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

//go:embed *.v
var files embed.FS

// sources are the start of every export. Each may use those before it. Coins.v
// stays out, so that an export has no axioms for the real numbers.
var sources = []string{"Spec.v", "Optimum.v", "Example.v", "Fixed.v", "Checker.v", "Sound.v"}

const (
	// The stated bound has this many decimals, and is one or two units of the last
	// above the certificate's. That pays for rounded weights and fixed-point numbers.
	decimals = 8

	// Coq reads a list by recursion, so a long one is written in pieces.
	boxesPerList = 500
)

// Write checks a certificate, and writes its upper bound as one file for coqc.
// The file ends in the theorem "hardness", whose bound is at most 2e-8 above the
// one that verify.Check returns.
//
// The certificate must be for an instance with no free boxes and the class any,
// against the online optimum, in the adversary's order.
func Write(ctx context.Context, w io.Writer, c *verify.Certificate) error {
	t, err := prepare(ctx, c)
	if err != nil {
		return err
	}
	return t.write(ctx, w)
}

// theorem is what an export states, with the data that proves it.
type theorem struct {
	label string
	boxes []instances.Box // the lanes, end to end
	bound *big.Rat
	graph graph
}

func prepare(ctx context.Context, c *verify.Certificate) (*theorem, error) {
	if err := covered(c.Game); err != nil {
		return nil, err
	}
	bounds, err := verify.Check(ctx, c)
	if err != nil {
		return nil, err
	}
	t := &theorem{label: c.Game.Label, boxes: slices.Concat(c.Game.Instance.Lanes()...)}
	t.bound = number.Ceil(new(big.Rat).Add(bounds.Upper, big.NewRat(1, int64(math.Pow10(decimals)))), decimals)
	if t.graph, err = unfold(ctx, c.Game.Instance, &c.Proposal); err != nil {
		return nil, err
	}
	return t, t.graph.group(ctx, t.boxes)
}

// covered returns why the specification does not speak of a game, or nil if it does.
// It names every reason, so that one more solve is enough.
func covered(g lp.Game) error {
	if g.Instance == nil {
		return fault.Inputf("the Coq theorem is about boxes, and a game in formulas has none; solve an instance, such as ladder with --set delta=1e-9")
	}
	var reasons, flags []string
	refuse := func(reason, flag string) { reasons, flags = append(reasons, reason), append(flags, flag) }
	if cmp.Or(g.Benchmark, instances.Online) != instances.Online {
		refuse(fmt.Sprint("the online optimum, not the ", g.Benchmark), "--benchmark online")
	}
	if cmp.Or(g.Arrival, instances.Adversary) != instances.Adversary {
		refuse(fmt.Sprintf("the adversary's order, not a %s one", g.Arrival), "--arrival adversary")
	}
	if g.Targeted() {
		refuse(fmt.Sprint("all algorithms, not the class ", g.Class), "--class any")
	}
	if g.Instance.HasFree() {
		refuse("true distributions, not a free box, which is only a limit of them", "--set delta=1e-9")
	}
	if len(reasons) == 0 {
		return nil
	}
	return fault.Inputf("the Coq theorem is about %s; solve again with %s, which gives another bound",
		strings.Join(reasons, "; and about "), strings.Join(flags, " "))
}

func (t *theorem) write(ctx context.Context, to io.Writer) error {
	w := bufio.NewWriter(to)
	// The writer keeps its first error for Flush.
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }
	for _, name := range sources {
		text, err := files.ReadFile(name)
		if err != nil {
			return err
		}
		printf("%s\n", text)
	}

	printf("(* The instance. Its label, which proves nothing: %s *)\n\n", comment(t.label))
	printf("Module Instance.\nImport ListNotations.\nLocal Open Scope Q_scope.\n\n")
	var lists []string
	for boxes := range slices.Chunk(t.boxes, boxesPerList) {
		lines := make([]string, len(boxes))
		for i, b := range boxes {
			lines[i] = fmt.Sprintf("  (* %d: %s *) %s", len(lists)*boxesPerList+i, comment(b.Name()), distribution(b))
		}
		lists = append(lists, fmt.Sprint("boxes", len(lists)))
		printf("Definition %s : list Spec.box := [\n%s].\n\n", lists[len(lists)-1], strings.Join(lines, ";\n"))
	}
	printf("Definition boxes : list Spec.box := concat [%s].\n\nEnd Instance.\n\n", strings.Join(lists, "; "))

	printf("(* The adversary, as Checker.read takes it. *)\n\n")
	printf("Module Adversary.\nImport Uint63.\nLocal Open Scope uint63_scope.\n\n")
	var parts []string
	start, err := t.graph.pack(ctx, func(words []uint64) {
		parts = append(parts, fmt.Sprint("part", len(parts)))
		printf("Definition %s : PArray.array int := [|", parts[len(parts)-1])
		separator := ""
		for line := range slices.Chunk(words, wordsPerLine) {
			printf("%s\n%s", separator, strings.ReplaceAll(strings.Trim(fmt.Sprintf("%#x", line), "[]"), " ", ";"))
			separator = ";"
		}
		printf(" | 0 |].\n")
	})
	if err != nil {
		return err
	}
	printf("\nImport ListNotations.\nDefinition parts := [%s].\n", strings.Join(parts, "; "))
	printf("Definition start : positive := %d.\n", start+1)
	printf("Definition scale : Q := (%s)%%Q.\n\nEnd Adversary.\n\n", rational(t.graph.scale()))

	unit := int64(math.Pow10(decimals))
	printf("Definition bound : Q := %s # %d.\n\n", new(big.Rat).Mul(t.bound, big.NewRat(unit, 1)).Num(), unit)
	printf("Theorem hardness : Spec.ratio_at_most Instance.boxes bound.\nProof.\n")
	printf("  apply (Sound.sound Instance.boxes bound Adversary.scale Adversary.parts Adversary.start).\n")
	printf("  Sound.by_computation.\nQed.\n")
	return w.Flush()
}

func distribution(b instances.Box) string {
	pairs := make([]string, len(b.Outcomes()))
	for i, o := range b.Outcomes() {
		pairs[i] = "(" + rational(o.Value) + ", " + rational(o.Prob) + ")"
	}
	return "[" + strings.Join(pairs, "; ") + "]"
}

func rational(r *big.Rat) string { return strings.Replace(r.RatString(), "/", " # ", 1) }

// comment makes any text safe in a comment, where Coq still looks for quotes and
// for the stars that open and close comments. All but plain text is written as <U+002A>.
func comment(text string) string {
	var safe []byte
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" _-+=/.,'", r) {
			safe = append(safe, string(r)...)
		} else {
			safe = fmt.Appendf(safe, "<%U>", r)
		}
	}
	return string(safe)
}
