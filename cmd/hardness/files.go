package main

import (
	"cmp"
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/verify"
)

// certificateFile returns the output for --cert, if it was given.
func certificateFile(path string, c *verify.Certificate) []safefile.Output {
	if path == "" {
		return nil
	}
	return []safefile.Output{packedIfNamedSo(path, c.Write)}
}

func isPacked(path string) bool { return strings.EqualFold(filepath.Ext(path), ".gz") }

// ending returns what follows the last dot of a file's name, in lower case and without a final .gz.
func ending(path string) string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
}

// packedIfNamedSo returns an output that is gzipped if its path ends in .gz.
func packedIfNamedSo(path string, write func(io.Writer) error) safefile.Output {
	if !isPacked(path) {
		return safefile.Output{Path: path, Write: write}
	}
	return safefile.Output{Path: path, Write: func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		return cmp.Or(write(packed), packed.Close())
	}}
}
