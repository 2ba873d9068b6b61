// Package document reads text files as people save them, and the YAML or JSON in
// them. Its errors name the file and the line.
package document

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// MaxBytes limits a file.
const MaxBytes = 8 << 20

// ReadAll reads a file, but no more of it than Decode needs to see that it is too large.
func ReadAll(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, fault.Inputf("%s: %w", name, err)
	}
	return data, nil
}

// Decode gives read the text of a file, whatever its encoding. A legacy code page
// may have several readings; the first that read accepts counts. An error is marked
// as caused by the input.
func Decode[T any](name string, data []byte, read func(text string) (T, error)) (T, error) {
	var none T
	if len(data) > MaxBytes {
		return none, fault.Inputf("%s: the file is larger than the limit of %d MiB", name, MaxBytes>>20)
	}
	texts, err := decode(data)
	if err != nil {
		return none, fault.Inputf("%s: %w", name, err)
	}
	var first error
	for _, text := range texts {
		result, err := read(text)
		if err == nil {
			return result, nil
		}
		first = cmp.Or(first, err)
	}
	return none, fault.Input(first)
}

// HasKey reports whether a file is a YAML or JSON mapping with the key at its top,
// in any letter case and encoding. Of a file with a syntax error it asks whether a
// line starts with the key, so that the error can come from the right reader.
func HasKey(data []byte, key string) bool {
	root, err := Decode("", data, Reader{}.Parse)
	if err != nil {
		start := regexp.MustCompile(`(?im)^(\{\s*)?["']?` + regexp.QuoteMeta(key) + `["']? *:`)
		found, _ := Decode("", data, func(text string) (bool, error) { return start.MatchString(text), nil })
		return found
	}
	for i := 0; root.Kind == yaml.MappingNode && i < len(root.Content); i += 2 {
		if keyOf(root.Content[i]) == strings.ToLower(key) {
			return true
		}
	}
	return false
}

// At puts a file and a line before a message.
func At(file string, line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", file, line, fmt.Errorf(format, args...))
}
