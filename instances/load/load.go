// Package load reads instance files and family scripts, and writes instance files.
// The page docs/instances.md describes both formats.
package load

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/fault"
)

// IsFile reports whether a name ends in .yaml, .yml, .json or .star, in any letter case.
func IsFile(name string) bool {
	return slices.Contains([]string{".yaml", ".yml", ".json", ".star"}, strings.ToLower(filepath.Ext(name)))
}

// File reads the instance file or script at a path. See Read.
func File(ctx context.Context, path string) (instances.Family, error) {
	f, err := os.Open(path)
	if err != nil {
		return instances.Family{}, fault.Input(err)
	}
	defer f.Close()
	return Read(ctx, path, f)
}

// Read reads a family script if name ends in .star or the text defines build, and
// otherwise an instance in YAML or JSON. Warnings, and what a script prints, go to
// standard error.
//
// The family has the parameter delta, which makes its free boxes real, unless a
// script declares its own. A script stops, now or in a later Build, when ctx ends.
func Read(ctx context.Context, name string, r io.Reader) (instances.Family, error) {
	data, err := document.ReadAll(name, r)
	if err != nil {
		return instances.Family{}, err
	}
	f, err := document.Decode(name, data, func(text string) (instances.Family, error) { return readText(ctx, name, text) })
	if err == nil {
		return withDelta(f), nil
	}
	if certificate.Match(data[:min(len(data), 100)]) {
		err = fmt.Errorf("%s: this looks like a certificate, which is for check, and not like an instance", name)
	}
	return instances.Family{}, fault.Input(err)
}

// certificate matches the start of a certificate. A gzipped one starts with 0x1f.
var certificate = regexp.MustCompile(`^\x1f|"format": *"hardness-certificate"`)

var (
	definesBuild = regexp.MustCompile(`(?m)^def[ \t]+build[ \t]*\(`)
	// table matches a line of cells with none of the marks that YAML and JSON need.
	table = regexp.MustCompile(`(?m)^[^\n#:{\[(=]*\S[,;\t][^\n:{\[(=]*$`)
)

func readText(ctx context.Context, name, text string) (instances.Family, error) {
	ending := strings.ToLower(filepath.Ext(name))
	if ending == ".star" {
		return readScript(ctx, name, text)
	}
	f, err := readInstance(ctx, name, text)
	switch {
	case err == nil:
	case ending == ".py" && !document.HasKey([]byte(text), "boxes"), definesBuild.MatchString(text):
		return readScript(ctx, name, text)
	case !strings.Contains(strings.ToLower(text), "boxes:") && !strings.Contains(text, "{") && table.MatchString(text):
		err = fmt.Errorf("%s: this looks like CSV, but an instance file is YAML or JSON; write the boxes like this: "+
			"boxes: [{name: high, value: 1.5}, {name: prize, values: [0, 10], probs: [0.9, 0.1]}]", name)
	}
	return f, err
}

func withDelta(f instances.Family) instances.Family {
	if _, err := f.Params.Find("delta"); err == nil {
		return f
	}
	build := f.Build
	f.Params = append(f.Params, instances.Param{Name: "delta", Summary: "the chance of each prize; 0 is the limit", Default: new(big.Rat)})
	f.Build = func(args instances.Args) (*instances.Instance, error) {
		in, err := build(args)
		if err != nil {
			return nil, err
		}
		return in.WithDelta(args["delta"])
	}
	return f
}
