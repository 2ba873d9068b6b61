package coq

import (
	"bufio"
	"cmp"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// files holds the sources that several kinds of export share. Each subfolder is
// embedded beside the code that writes it.
//
//go:embed *.v
var files embed.FS

const (
	// The stated bound has this many decimals.
	decimals = 8

	// Coq reads a list by recursion, so a long one is written in pieces.
	boxesPerList = 500
)

// file writes the parts that all exports have. It keeps its first error for flush.
type file struct {
	w   *bufio.Writer
	err error
}

func newFile(w io.Writer) *file { return &file{w: bufio.NewWriter(w)} }

func (f *file) printf(format string, args ...any) { _, _ = fmt.Fprintf(f.w, format, args...) }

func (f *file) flush() error { return cmp.Or(f.err, f.w.Flush()) }

// sources copies Coq files. Each may use those before it, and Spec.v comes first of all.
func (f *file) sources(from fs.FS, names ...string) {
	for _, name := range names {
		text, err := fs.ReadFile(from, name)
		f.err = cmp.Or(f.err, err)
		f.printf("%s\n", text)
	}
}

// instance writes the module Instance, whose "boxes" are the subject's, one on each line.
func (f *file) instance(s *subject) {
	f.heading(s)
	f.printf("Module Instance.\nImport ListNotations.\nLocal Open Scope Q_scope.\n\n")
	lines := make([]string, len(s.boxes))
	for i, b := range s.boxes {
		lines[i] = fmt.Sprintf("(* %d: %s *) %s", i, comment(b.Name()), distribution(b))
	}
	f.list("boxes", "Spec.box", lines)
	f.printf("End Instance.\n\n")
}

// heading says in a comment where the boxes are from.
func (f *file) heading(s *subject) {
	f.printf("(* The instance. Its label, which proves nothing: %s *)\n\n", comment(s.Game.Label))
	if s.delta != nil {
		f.printf("(* The certificate has free boxes, which are limits. Here each is a real prize\n"+
			"   of the same mean and the chance %s. The bound is the one for these prizes. *)\n\n", s.delta.RatString())
	}
}

// statedBound is one or two units of the last decimal above a checked bound.
// That pays for rounded weights and fixed-point numbers.
func statedBound(upper *big.Rat) *big.Rat {
	return number.Ceil(new(big.Rat).Add(upper, big.NewRat(1, int64(math.Pow10(decimals)))), decimals)
}

// bound writes the line "Definition bound : Q := A # B." for a number of at most 8 decimals.
func (f *file) bound(b *big.Rat) {
	unit := int64(math.Pow10(decimals))
	f.printf("Definition bound : Q := %s # %d.\n\n", new(big.Rat).Mul(b, big.NewRat(unit, 1)).Num(), unit)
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
// The caller puts a space on each side, so that no bracket meets its own stars.
func comment(text string) string {
	var safe []byte
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" _-+=/.,':<>()[]", r) {
			safe = append(safe, string(r)...)
		} else {
			safe = fmt.Appendf(safe, "<%U>", r)
		}
	}
	return string(safe)
}

// list defines a list with one member on each line, and a long one in pieces.
func (f *file) list(name, member string, lines []string) {
	if len(lines) <= boxesPerList {
		f.printf("Definition %s : list (%s) := [\n  %s].\n\n", name, member, strings.Join(lines, ";\n  "))
		return
	}
	var pieces []string
	for piece := range slices.Chunk(lines, boxesPerList) {
		pieces = append(pieces, fmt.Sprint(name, "_", len(pieces)))
		f.list(pieces[len(pieces)-1], member, piece)
	}
	f.printf("Definition %s : list (%s) := concat [%s].\n\n", name, member, strings.Join(pieces, "; "))
}
