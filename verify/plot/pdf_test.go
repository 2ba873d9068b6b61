package plot

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

func written(f *Figure, path string) *bytes.Buffer {
	var file bytes.Buffer
	testkit.Must(0, f.Write(&file, path))
	return &file
}

// poppler runs one of its programs on a figure in PDF.
func poppler(t *testing.T, f *Figure, program string, args ...string) []byte {
	t.Helper()
	testkit.NeedTool(t, program)
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin = written(f, "figure.pdf")
	return testkit.Must(cmd.Output())
}

func TestPDFHasEveryLetterOfItsFont(t *testing.T) {
	f := &Figure{title: `α ≈ λ, é ≤ x₁ (a\b) 低😀`}
	if got := strings.TrimSpace(string(poppler(t, f, "pdftotext", "-", "-"))); got != `α ≈ λ, é ≤ x₁ (a\b) □□` {
		t.Error(got)
	}
}

// The PNG comes from another canvas, so it is a second route to every line, mark, colour and word.
func TestPDFLooksLikeThePNG(t *testing.T) {
	const tile = 32 // pixels
	result := testkit.Must(prove.Game(t.Context(), testkit.Game("free-reward n=12"), nil))
	f := testkit.Must(Solution(t.Context(), result.Certificate, result.Bounds))
	want := testkit.Must(png.Decode(written(f, "figure.png")))
	got := testkit.Must(png.Decode(bytes.NewReader(poppler(t, f, "pdftoppm", "-png", "-r", "200", "-"))))
	shade := func(picture image.Image, left, top int) (mean float64) {
		for i := range tile * tile {
			r, g, b, _ := picture.At(left+i%tile, top+i/tile).RGBA()
			mean += float64(r+g+b) / (3 * math.MaxUint16 * tile * tile)
		}
		return mean
	}
	for top := 0; top+tile < want.Bounds().Dy(); top += tile {
		for left := 0; left+tile < want.Bounds().Dx(); left += tile {
			if a, b := shade(got, left, top), shade(want, left, top); math.Abs(a-b) > 0.1 {
				t.Fatalf("at %d, %d the shade is %.2f, and %.2f in the PNG", left, top, a, b)
			}
		}
	}
}
