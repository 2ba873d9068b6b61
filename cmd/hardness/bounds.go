package main

import (
	"cmp"
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify"
)

// reportBounds returns the result of solve or tune.
func reportBounds(c *verify.Certificate, b verify.Bounds) report.Result {
	g := c.Game
	r := report.New(kernel.NewGame("", (*game.Program)(g.Program), (*boxes.Instance)(g.Instance), kernel.Rules{Class: g.Class, Benchmark: g.Benchmark, Arrival: g.Arrival}), b, c.Exact)
	r.Target, r.WhyNot = c.Game.Label, "too many orders to play a policy on each"
	return r
}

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
