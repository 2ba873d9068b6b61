package document

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// typography undoes what editors and word processors do to plain text.
var typography = strings.NewReplacer(
	"\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2212", "-",
	// YAML would end a line at these, where an editor shows none.
	"\u0085", " ", "\u2028", " ", "\u2029", " ")

// Tidy does to a text what Decode does to a file's: line ends, spaces and accents
// get one spelling each. A writer must escape what this would change.
func Tidy(text string) string { return norm.NFC.String(typography.Replace(text)) }

// decode returns a file's text, whatever its encoding and line ends.
//
// A legacy code page does not say which it is, so there may be several readings,
// the likeliest first. They differ only in the letters of names and comments: the
// second byte of an East Asian letter may look like a bracket or a backslash, but
// never like a digit.
func decode(data []byte) (readings []string, err error) {
	if wide := wideEncoding(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("cannot decode the text: %w", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("this is not a text file")
	}
	var text strings.Builder
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			r = legacy(rest[0])
		}
		text.WriteRune(r)
		rest = rest[size:]
	}
	readings = []string{text.String()}
	if !utf8.Valid(data) {
		for _, page := range []encoding.Encoding{japanese.ShiftJIS, simplifiedchinese.GBK} {
			if other, err := page.NewDecoder().Bytes(data); err == nil && !bytes.ContainsRune(other, utf8.RuneError) {
				readings = append(readings, string(other))
			}
		}
	}
	for i, reading := range readings {
		readings[i] = Tidy(reading)
	}
	return readings, nil
}

// wideEncoding recognises UTF-32 and UTF-16 by a byte-order mark, or by the zero
// bytes of an ASCII first character.
func wideEncoding(data []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case len(data) < 4:
		return nil
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// legacy reads a byte that is not UTF-8 as Windows-1252. If that is the wrong
// code page a name looks odd, but no number changes, and different bytes stay different.
func legacy(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r >= 0xa0 && r != utf8.RuneError {
		return r
	}
	return 0x100 + rune(b)
}
