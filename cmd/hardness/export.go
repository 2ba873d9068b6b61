package main

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/verify/prove"
)

var exportFormats = []string{"lp", "mps", "vipr", "instance"}

var exportCommand = command{
	name: "export", arguments: "TARGET",
	summary: "write the linear program, a VIPR proof, or the instance as a file",
	examples: []string{
		"ladder-lp -n 100 --format mps -o ladder.mps", "ladder -n 10 --format lp --dual", "tvd-lp --format vipr -o tvd.vipr",
		"split-ladder -n 10 --format instance -o split.yaml",
	},
	define: func(flags *pflag.FlagSet) action {
		o := &exportOptions{targetFlags: addTargetFlags(flags, nil)}
		flags.Var(choiceFlag("format", &o.format, exportFormats...), "format", "the format (default: the ending of the output)")
		flags.BoolVar(&o.dual, "dual", false, "write the dual program")
		flags.BoolVar(&o.exact, "exact", false, "write fractions in the lp format, for QSopt_ex")
		flags.VarP(fileFlag(&o.path), "output", "o", "the file to write; gzipped if the name ends in .gz (default: standard output)")
		return o.run
	},
}

type exportOptions struct {
	*targetFlags
	format, path string
	dual, exact  bool
}

func (o *exportOptions) settle() error {
	if o.path == "-" {
		o.path = ""
	}
	if o.format == "" {
		o.format = ending(o.path)
		if slices.Contains([]string{"yaml", "yml", "json"}, o.format) {
			o.format = "instance"
		}
	}
	switch {
	case !slices.Contains(exportFormats, o.format):
		return fault.Inputf("--format is missing; choose from %s", strings.Join(exportFormats, ", "))
	case o.format == "vipr" && o.dual:
		return fault.Inputf("--dual goes with lp and mps: a VIPR file states the primal, and its proof is the dual solution")
	case o.format == "instance" && o.dual:
		return fault.Inputf("--dual goes with lp and mps: an instance has no dual")
	case o.format == "instance" && isPacked(o.path):
		return fault.Inputf("an instance file is read as plain text; drop the .gz from %s", o.path)
	case o.format == "mps" && o.exact:
		return fault.Inputf("--exact goes with lp: MPS has no fractions")
	}
	return nil
}

func (o *exportOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if err := o.settle(); err != nil {
		return err
	}
	if err := checkOutputs(args[0], o.path); err != nil {
		return err
	}
	game, err := job.Game(nil)
	if err != nil {
		return err
	}
	write, err := o.writer(s, game)
	switch {
	case err != nil:
		return err
	case o.path == "":
		return write(s.out)
	}
	return safefile.Write(s.ctx, packedIfNamedSo(o.path, write))
}

func (o *exportOptions) writer(s *session, game lp.Game) (func(io.Writer) error, error) {
	if o.format == "instance" {
		return o.instanceWriter(s, game)
	}
	f, err := lp.Formulate(s.ctx, game)
	if err != nil {
		return nil, err
	}
	model, write := f.Model, export.LP
	if o.dual {
		model = model.Dual()
	}
	switch {
	case o.format == "mps":
		write = export.MPS
	case o.format == "vipr":
		result, err := prove.Game(s.ctx, game, nil)
		if err != nil {
			return nil, err
		}
		y, err := f.Multipliers(&result.Certificate.Proposal)
		return func(w io.Writer) error { return export.VIPR(w, model, y) }, err
	case o.exact:
		write = export.ExactLP
	}
	if caution := export.Caution(model); caution != "" && !o.exact {
		s.warn("%s; use --format lp --exact with an exact solver, or --format vipr; for a rare prize, a larger delta or the limit delta=0 also helps", caution)
	}
	return func(w io.Writer) error { return write(w, model) }, nil
}

func (o *exportOptions) instanceWriter(s *session, game lp.Game) (func(io.Writer) error, error) {
	if game.Instance == nil {
		return nil, fault.Inputf("%s has no boxes, so it is no instance; choose --format lp, mps or vipr", game.Label)
	}
	if game.Targeted() {
		s.warn("an instance file names no class: give --class %s when you use it", game.Class)
	}
	write := load.WriteYAML
	if ending(o.path) == "json" {
		write = load.Write
	}
	return func(w io.Writer) error { return write(w, game.Instance) }, nil
}
