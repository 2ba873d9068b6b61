package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/coq"
	"github.com/hardness/hardness/verify/prove"
)

var exportFormats = []string{"lp", "mps", "vipr", "instance", "game", "coq"}

// ownFormats gives the formats in which each kind of target is written as it is.
var ownFormats = map[lp.Kind]string{
	lp.FormulaGame: "game, lp, mps or vipr", lp.OrderGame: "instance", lp.TargetGame: "instance", lp.DirectGame: "instance", lp.LinearProgram: "lp or mps",
}

var exportCommand = command{
	name: "export", arguments: "TARGET|paper",
	summary: "write the linear program, a proof for the checkers VIPR or Coq, or the target",
	examples: []string{
		"ladder-lp -n 100 --format mps -o ladder.mps", "ladder -n 10 --format lp --dual", "tvd-lp --format vipr -o tvd.vipr",
		"split-ladder -n 10 --format instance -o split.yaml", "ladder-lp --format game", "ladder -n 1000 --format coq -o ladder.v",
		"paper --format coq -o Paper.v",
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

func (o *exportOptions) settle(formulas bool) error {
	if o.path == "-" {
		o.path = ""
	}
	if o.format == "" {
		o.format = ending(o.path)
		if slices.Contains([]string{"yaml", "yml", "json"}, o.format) {
			o.format = map[bool]string{false: "instance", true: "game"}[formulas]
		} else if o.format == "v" {
			o.format = "coq"
		}
	}
	switch {
	case !slices.Contains(exportFormats, o.format):
		return fault.Inputf("--format is missing; choose from %s", strings.Join(exportFormats, ", "))
	case o.format == "vipr" && o.dual:
		return fault.Inputf("--dual goes with lp and mps: a VIPR file states the primal, and its proof is the dual solution")
	case o.format != "lp" && o.format != "mps" && o.dual:
		return fault.Inputf("--dual goes with lp and mps: only a linear program has a dual")
	case !slices.Contains([]string{"lp", "mps", "vipr"}, o.format) && isPacked(o.path):
		return fault.Inputf("this kind of file is read as plain text; drop the .gz from %s", o.path)
	case o.format == "mps" && o.exact:
		return fault.Inputf("--exact goes with lp: MPS has no fractions")
	}
	return nil
}

// save writes the output.
func (o *exportOptions) save(s *session, write func(io.Writer) error) error {
	if name := filepath.Base(o.path); o.format == "coq" && o.path != "" && !regexp.MustCompile(`^[\pL_][\pL0-9_']*\.v$`).MatchString(name) {
		s.warn("coqc reads only a file whose name is letters, digits and _ before .v, so rename %s", name)
	}
	if o.path == "" {
		s.keep("the output is not complete")
		return write(s.out)
	}
	return safefile.Write(s.ctx, packedIfNamedSo(o.path, write))
}

// runPaper is "export paper": the paper's lemmas and guarantees.
func (o *exportOptions) runPaper(s *session) error {
	if o.format == "" && ending(o.path) == "" {
		o.format = "coq"
	}
	if err := cmp.Or(o.settle(false), checkOutputs("", o.path)); err != nil {
		return err
	}
	if o.format != "coq" || o.changed() {
		return fault.Inputf("the paper is exported only as coq, and has no parameters")
	}
	return o.save(s, func(w io.Writer) error { return coq.WritePaper(s.ctx, w) })
}

// changed reports whether a flag asks for another game than the target's own.
func (o *exportOptions) changed() bool {
	return len(o.set) > 0 || o.class != "" || o.benchmark != "" || o.arrival != ""
}

func (o *exportOptions) run(s *session, args []string) error {
	s.keep("no file was written")
	if file, err := os.Stat("paper"); slices.Equal(args, []string{"paper"}) && (err != nil || file.IsDir()) {
		return o.runPaper(s)
	}
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if err := o.settle(job.Target.Kind() == lp.FormulaGame); err != nil {
		return err
	}
	if err := checkOutputs(args[0], o.path); err != nil {
		return err
	}
	g, err := job.Game(nil)
	if err != nil {
		return err
	}
	write, err := o.writer(s, g)
	if err != nil {
		return err
	}
	return o.save(s, write)
}

func (o *exportOptions) writer(s *session, g lp.Game) (func(io.Writer) error, error) {
	switch o.format {
	case "instance":
		return o.instanceWriter(s, g)
	case "game":
		return o.gameWriter(g)
	case "coq":
		return o.coqWriter(s, g)
	}
	f := &lp.Formulation{Model: g.Linear}
	if g.Kind() != lp.LinearProgram {
		var err error
		if f, err = lp.Formulate(s.ctx, g); err != nil {
			return nil, err
		}
	}
	model, write := f.Model, export.LP
	if o.dual {
		model = model.Dual()
	}
	switch {
	case o.format == "mps":
		write = export.MPS
	case o.format == "vipr":
		return viprWriter(s, g, f)
	case o.exact:
		write = export.ExactLP
	}
	if caution := export.Caution(model); caution != "" && !o.exact {
		s.warn("%s; use --format lp --exact with an exact solver, or --format vipr; for a rare prize, a larger delta or the limit delta=0 also helps", caution)
	}
	return func(w io.Writer) error { return write(w, model) }, nil
}

func viprWriter(s *session, g lp.Game, f *lp.Formulation) (func(io.Writer) error, error) {
	c, err := certify(s, g)
	if err != nil {
		return nil, err
	}
	if g.Kind() == lp.LinearProgram {
		return func(w io.Writer) error { return export.VIPRProof(s.ctx, w, g.Linear, &c.Proposal) }, nil
	}
	y, err := f.Multipliers(&c.Proposal)
	return func(w io.Writer) error { return export.VIPR(w, f.Model, y) }, err
}

func (o *exportOptions) instanceWriter(s *session, g lp.Game) (func(io.Writer) error, error) {
	switch g.Kind() {
	case lp.FormulaGame, lp.LinearProgram:
		return nil, fault.Inputf("%s has no boxes, so it is no instance; choose --format %s", g.Label, ownFormats[g.Kind()])
	case lp.OrderGame:
	case lp.TargetGame:
		s.warn("an instance file names no class: give --class %s when you use it", g.Class)
	case lp.DirectGame:
		s.warn("an instance file names no problem: give --benchmark %s --arrival %s when you use it", cmp.Or(g.Benchmark, instances.Online), cmp.Or(g.Arrival, instances.Adversary))
	}
	write := load.WriteYAML
	if ending(o.path) == "json" {
		write = load.Write
	}
	return func(w io.Writer) error { return write(w, g.Instance) }, nil
}

func (o *exportOptions) gameWriter(g lp.Game) (func(io.Writer) error, error) {
	if g.Kind() != lp.FormulaGame {
		return nil, fault.Inputf("%s is no game of formulas; choose --format %s", g.Label, ownFormats[g.Kind()])
	}
	if ending(o.path) == "json" {
		return nil, fault.Inputf("a game is written as YAML; name the file .yaml")
	}
	return func(w io.Writer) error { return lp.WriteGame(w, g.Program) }, nil
}

// certify solves a game for its certificate, which may show that a linear program has no value.
func certify(s *session, g lp.Game) (*verify.Certificate, error) {
	result, err := prove.Game(s.ctx, g, nil)
	if none, proved := errors.AsType[*prove.NoValue](err); proved {
		s.warn("%v", err)
		return none.Result.Certificate, nil
	} else if err != nil {
		return nil, err
	}
	return result.Certificate, nil
}

// coqWriter exports the certificate that was given, or else solves the target first.
func (o *exportOptions) coqWriter(s *session, g lp.Game) (func(io.Writer) error, error) {
	c := s.certificate
	if c == nil || o.changed() {
		var err error
		if g.Kind() == lp.TargetGame { // these algorithms are not defined on free boxes
			if g, err = coq.WithPrizes(g); err != nil {
				return nil, err
			}
		}
		if c, err = certify(s, g); err != nil {
			return nil, err
		}
	}
	return func(w io.Writer) error { return coq.Write(s.ctx, w, c) }, nil
}
