package format

import (
	"errors"
	"fmt"
	"slices"
)

// Limits on a certificate file. A ladder-lp of 1e7 steps is within them.
const (
	maxBytes      = 768 << 20 // packed or unpacked
	maxDepth      = 8
	maxItems      = 50_000_000 // entries of lists and objects
	maxContainers = 16_000_000 // lists and objects
	maxKeyBytes   = 20
	maxKeys       = 20 // in one object
)

var errForeign = errors.New("this is not a certificate, the JSON that solve writes with --cert")

// Scanner watches a stream of JSON for what encoding/json would let through: a
// file past the limits, keys that are repeated or in another spelling, and a null for the
// number 0. With these one file could show a reader one thing and the checker another.
// It leaves the rest of the syntax to the decoder.
type Scanner struct {
	bytes, lines, items, containers int

	depth             int
	keys              [maxDepth + 1][][maxKeyBytes]byte // of each open object
	text              [maxKeyBytes]byte                 // the start of the last string
	length            int                               // of that string
	inString, escaped bool
	inList            [maxDepth + 1]bool
}

// Write scans some more of the text.
func (s *Scanner) Write(data []byte) (int, error) {
	if s.bytes += len(data); s.bytes > maxBytes {
		return 0, fmt.Errorf("the certificate is larger than the limit of %d MiB", maxBytes>>20)
	}
	for _, c := range data {
		switch {
		case s.inString && (s.escaped || c != '"'):
			s.escaped = c == '\\' && !s.escaped
			if s.length < maxKeyBytes {
				s.text[s.length] = c
			}
			s.length++
		case c == '"':
			if s.inString = !s.inString; s.inString {
				s.text, s.length = [maxKeyBytes]byte{}, 0
			}
		case c != ' ':
			if err := s.structure(c); err != nil {
				return 0, fmt.Errorf("line %d: %w", s.lines+1, err)
			}
		}
	}
	return len(data), nil
}

func (s *Scanner) structure(c byte) error {
	switch c {
	case '\n':
		s.lines++
	case 0:
		return errForeign
	case 'n':
		const outerLists = 3 // their entries, such as nodes, may be null for an empty list
		if s.inList[s.depth] && s.depth > outerLists {
			return errors.New("an entry of a list is null, or is not JSON")
		}
	case ',':
		if s.items++; s.items > maxItems {
			return fmt.Errorf("the certificate has more than the limit of %d entries", maxItems)
		}
	case '{', '[':
		s.containers++
		if s.depth++; s.depth > maxDepth || s.containers > maxContainers {
			return fmt.Errorf("past the limit of %d lists and objects, nested %d deep", maxContainers, maxDepth)
		}
		s.keys[s.depth], s.inList[s.depth] = s.keys[s.depth][:0], c == '['
	case '}', ']':
		s.depth = max(0, s.depth-1)
	case ':':
		key := s.text[:min(s.length, maxKeyBytes)]
		switch {
		case s.depth == 0 || s.length == 0:
			return errForeign
		case s.length > maxKeyBytes || len(s.keys[s.depth]) == maxKeys ||
			slices.ContainsFunc(key, func(c byte) bool { return c < 'a' || c > 'z' }):
			return fmt.Errorf("unknown key %q; a certificate's keys are lower-case words", key)
		case slices.Contains(s.keys[s.depth], s.text):
			return fmt.Errorf("the key %q is repeated", key)
		}
		s.keys[s.depth] = append(s.keys[s.depth], s.text)
	}
	return nil
}
