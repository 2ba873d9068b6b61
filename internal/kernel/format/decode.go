package format

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"
)

// Decode scans the text before it keeps any of it unpacked, and then parses it.
func Decode(r io.Reader) (*Document, error) {
	var packed bytes.Buffer
	limited := &io.LimitedReader{R: r, N: maxBytes + 1}
	text, err := unpack(io.TeeReader(limited, &packed))
	if err == nil {
		_, err = io.Copy(&Scanner{}, text)
	}
	if err == nil && limited.N == 0 {
		err = fmt.Errorf("the certificate is larger than the limit of %d MiB", maxBytes>>20)
	}
	if err == nil {
		text, err = unpack(&packed)
	}
	doc, scanned := &Document{}, err == nil
	if scanned {
		decoder := json.NewDecoder(text)
		decoder.DisallowUnknownFields()
		if err = decoder.Decode(doc); err == nil {
			if _, after := decoder.Token(); !errors.Is(after, io.EOF) {
				err = errors.New("there is more text after the certificate")
			}
		}
	}
	var syntax *json.SyntaxError
	var kind *json.UnmarshalTypeError
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the file ends too early: it is empty or was cut off")
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("byte %d: this is not JSON: %w", syntax.Offset, err)
	case scanned && doc.Format != Name:
		return nil, fmt.Errorf("format: it is not %q, so %w", Name, errForeign)
	case scanned && (doc.Version < 1 || doc.Version > Version):
		return nil, fmt.Errorf("version: this release reads the versions 1 to %d, not %d", Version, doc.Version)
	case errors.As(err, &kind):
		return nil, fmt.Errorf("%s, near byte %d: a JSON %.40s does not belong here", kind.Field, kind.Offset, kind.Value)
	case err != nil:
		return nil, err
	}
	return doc, nil
}

// unpack undoes gzip, and what editors on Windows do: a byte-order mark, and UTF-16.
func unpack(r io.Reader) (io.Reader, error) {
	text := bufio.NewReaderSize(r, 1<<16)
	if magic, _ := text.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(text)
		if err != nil {
			return nil, err
		}
		text = bufio.NewReaderSize(unpacked, 1<<16)
	}
	mark, _ := text.Peek(3)
	var order binary.ByteOrder = binary.LittleEndian
	switch {
	case string(mark) == "\ufeff":
		_, err := text.Discard(len(mark))
		return text, err
	case bytes.HasPrefix(mark, []byte("\xfe\xff")):
		order = binary.BigEndian
	case !bytes.HasPrefix(mark, []byte("\xff\xfe")):
		return text, nil
	}
	wide, err := io.ReadAll(io.LimitReader(text, 2*maxBytes+4))
	if err != nil || len(wide)%2 != 0 {
		return nil, cmp.Or(err, io.ErrUnexpectedEOF)
	}
	units := make([]uint16, len(wide)/2-1)
	_, err = binary.Decode(wide[2:], order, units)
	return strings.NewReader(string(utf16.Decode(units))), err
}
