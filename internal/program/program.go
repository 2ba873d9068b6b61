// Package program reads a user's linear program: a script, or a file in the LP or MPS
// format. The page docs/programs.md describes all three.
//
// Nothing here is trusted, since a certificate holds the program that was read. But a
// misreading proves the wrong thing, so where other readers guess, these refuse or warn.
package program

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/script"
)

// maxBytes limits a file, once it is unzipped.
const maxBytes = 1 << 30

// Source makes a program from values for all its parameters. Only a script has any.
type Source struct {
	Summary string
	Params  []script.Param
	Build   func(args map[string]*big.Rat) (*linear.Program, error)
}

// Read reads a script, or an LP or MPS file, gzipped or not. Warnings go to the context's listener.
func Read(ctx context.Context, name string, r io.Reader) (Source, error) {
	data, err := unzipped(r, maxBytes+1)
	if err == nil && len(data) > maxBytes {
		err = fmt.Errorf("the file is larger than the limit of %d MiB", maxBytes>>20)
	}
	var text string
	if err == nil {
		text, err = textOf(data)
	}
	if err != nil {
		return Source{}, fault.Inputf("%s: %w", name, err)
	}
	var p *linear.Program
	switch f := formatOf(name, text); {
	case f == lpFormat:
		p, err = readLP(ctx, name, text)
	case f == mpsFormat:
		p, err = readMPS(ctx, name, text)
	case mayBeScript(name, text):
		return document.Decode(name, []byte(data), func(text string) (Source, error) { return readScript(ctx, name, text) })
	default:
		err = fmt.Errorf("%s: this is no linear program: a script defines build, an LP file starts with Maximize or Minimize, and an MPS file with NAME", name)
	}
	if err != nil {
		return Source{}, fault.Input(err)
	}
	return Source{Build: func(map[string]*big.Rat) (*linear.Program, error) {
		own := *p
		return &own, nil
	}}, nil
}

// Is reports whether a file is meant as a linear program. Its start is what document.ReadAll returns.
func Is(name string, start []byte) bool {
	data, _ := unzipped(bytes.NewReader(start), document.MaxBytes) // a start may end too soon
	text, err := textOf(data)
	if err != nil {
		text = ""
	}
	return formatOf(name, text) != otherFormat
}

// HasEnding reports whether a name ends in .lp or .mps, with or without .gz, in any letter case.
func HasEnding(name string) bool { return ending(name) == ".lp" || ending(name) == ".mps" }

func ending(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// unzipped returns at most so many bytes of a file, and after a failure those before it.
func unzipped(r io.Reader, most int64) (string, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if start, _ := buffered.Peek(2); string(start) == "\x1f\x8b" { // a failure comes again with the next read
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return "", fmt.Errorf("cannot unzip the file: %w", err)
		}
	}
	var data strings.Builder
	_, err := io.Copy(&data, io.LimitReader(r, most))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file is cut short")
	}
	return data.String(), err
}

// textOf returns a file's text with "\n" for each line end. It does not tidy the text as
// document.Decode does, since that could make one name of two that solvers tell apart.
func textOf(data string) (text string, err error) {
	switch {
	case strings.IndexByte(data, 0) >= 0:
		return document.Decode("as UTF-16", []byte(data), func(text string) (string, error) { return text, nil })
	case !utf8.ValidString(data): // CPLEX's default
		data, err = charmap.ISO8859_1.NewDecoder().String(data)
	}
	data = strings.TrimSuffix(strings.TrimPrefix(data, "\ufeff"), "\x1a")
	return strings.ReplaceAll(strings.ReplaceAll(data, "\r\n", "\n"), "\r", "\n"), err
}

type format int

const (
	otherFormat format = iota
	scriptFormat
	lpFormat
	mpsFormat
)

var (
	lpStart      = regexp.MustCompile(`(?i)^(max|min)(imi[sz]e|imum)?($|\\|\s+[^\s:])`)
	mpsStart     = regexp.MustCompile(`(?is)^((NAME|OBJSENSE?|OBJNAME)\s(.*\n)?)?ROWS[ \t]*\n`)
	definesBuild = regexp.MustCompile(`(?m)^def[ \t]+build[ \t]*\(`)
	returnsGoal  = regexp.MustCompile(`(?m)^[^#\n]*\b(maximize|minimize)\(`)
	// otherInput matches the mark of a certificate, an instance file or a game file.
	otherInput = regexp.MustCompile(`(?m)\A\s*\{|^(boxes|reward) *:`)
)

// formatOf goes by the content. Where that says nothing it goes by the name, so that the right reader complains.
func formatOf(name, text string) format {
	switch start := opening(text); {
	case mayBeScript(name, text):
		if isScript(document.Tidy(text)) {
			return scriptFormat
		}
	case lpStart.MatchString(start):
		return lpFormat
	case mpsStart.MatchString(start):
		return mpsFormat
	case !HasEnding(name), otherInput.MatchString(start):
	case ending(name) == ".lp":
		return lpFormat
	default:
		return mpsFormat
	}
	return otherFormat
}

// opening returns the first few thousand bytes after the comments of either format.
func opening(text string) string {
	for text = strings.TrimSpace(text); strings.HasPrefix(text, `\`) || strings.HasPrefix(text, "*"); text = strings.TrimSpace(text) {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text[:min(len(text), 4096)]
}

func mayBeScript(name, text string) bool {
	return ending(name) == ".star" || len(text) <= document.MaxBytes && strings.Contains(text, "build") && definesBuild.MatchString(text)
}

// isScript tells a program from a family of boxes, which may have functions of its own called maximize or variable.
func isScript(text string) bool {
	uses, ok := script.Undefined(text)
	if !ok {
		return returnsGoal.MatchString(text)
	}
	return !uses["merge"] && !uses["all_orders"] && !uses["orders"] &&
		(uses["maximize"] || uses["minimize"] || uses["variable"] || uses["variables"])
}
