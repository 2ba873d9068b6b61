package main

import (
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/spell"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/play"
	"github.com/hardness/hardness/verify/prove"
)

// algorithmFlags is the flags that name one algorithm to play.
type algorithmFlags struct {
	paper  play.Paper
	script string
}

const algorithmChoices = "opt, sta, tva, tvd, or a script such as rule.star"

func addAlgorithmFlags(flags *pflag.FlagSet, usage string) *algorithmFlags {
	a := &algorithmFlags{}
	flags.Var(value{"NAME|FILE", a.read}, "algorithm", usage+": opt, sta, tva, tvd or a .star script")
	flags.Var(numberFlag("G", &a.paper.Target), "target", "the first target, or the threshold of sta (default: the paper's random target)")
	flags.BoolVar(&a.paper.Golden, "golden", false, "use the target E[max]/phi")
	return a
}

func (a *algorithmFlags) read(text string) error {
	names, name := []string{"opt", "sta", "tva", "tvd"}, strings.ToLower(strings.TrimSpace(text))
	_, missing := os.Stat(text)
	switch {
	case slices.Contains(names, name):
		a.paper.Class, a.script = instances.Class(name), ""
	case missing == nil || ending(name) == "star":
		a.paper.Class, a.script = "", text
	default:
		return spell.Unknown("algorithm", name, append(names, "FILE.star"))
	}
	return nil
}

func (a *algorithmFlags) given() bool { return a.script != "" || a.paper.Class != "" }

// family opens the algorithm. It returns nil if none is given.
func (a *algorithmFlags) family(s *session) (*play.Family, error) {
	switch {
	case a.paper.Class != "":
		return &play.Family{Name: string(a.paper.Class), Build: func(instances.Args) (play.Algorithm, error) { return a.paper, nil }}, nil
	case a.paper.Golden || a.paper.Target != nil:
		return nil, fault.Inputf("--target and --golden go with --algorithm sta, tva or tvd; a script takes its parameters from --set")
	case a.script == "":
		return nil, nil
	}
	file, err := os.Open(a.script)
	if err != nil {
		return nil, fault.Input(err)
	}
	defer file.Close()
	f, err := play.Read(s.ctx, a.script, file)
	return &f, err
}

// attach has a job play the algorithm, if one is given, in place of solving.
func (a *algorithmFlags) attach(s *session, t *targetFlags, job *prove.Job) (err error) {
	switch {
	case !a.given():
	case t.solver != "auto" || t.continuous:
		return fault.Inputf("--algorithm plays one algorithm, so it takes no --solver and no --continuous")
	case t.class != "" && t.class != instances.Any && t.class != a.paper.Class && a.paper.Class != play.Optimum:
		return fault.Inputf("--algorithm %s is not in --class %s", a.name(), t.class)
	}
	job.Algorithm, err = a.family(s)
	return err
}

func (a *algorithmFlags) name() string { return a.script + string(a.paper.Class) }

func (a *algorithmFlags) targetText() string {
	switch p := a.paper; {
	case p.Target != nil:
		return number.Text(p.Target)
	case p.Golden:
		return "E[max]/phi"
	case a.script == "" && p.Random():
		return "random, by the paper's density"
	}
	return ""
}

// params returns the values of a script's parameters, less those that vary.
func params(f *play.Family, set instances.Args, varied ...string) map[string]string {
	values := map[string]string{}
	for _, p := range f.Params {
		if values[p.Name] = number.Text(p.Default); set[p.Name] != nil {
			values[p.Name] = number.Text(set[p.Name])
		}
	}
	for _, name := range varied {
		delete(values, name)
	}
	return values
}

// label names the algorithm, with its target or its parameters.
func (a *algorithmFlags) label(f *play.Family, values map[string]string) string {
	text := a.name()
	for _, p := range f.Params {
		if values[p.Name] != "" {
			text += " " + p.Name + "=" + values[p.Name]
		}
	}
	if target := a.targetText(); target != "" {
		text += ", target " + target
	}
	return text
}

// words returns the flags that name the algorithm.
func (a *algorithmFlags) words() []string {
	words := []string{"--algorithm", a.name()}
	if a.paper.Golden {
		words = append(words, "--golden")
	} else if a.paper.Target != nil {
		words = append(words, "--target", number.Text(a.paper.Target))
	}
	return words
}

// shown prints a reward or a ratio: as a number if it is known exactly.
func shown(b verify.Bounds) string {
	if b.Lower.Cmp(b.Upper) != 0 {
		return number.Enclosure(b.Lower, b.Upper, 7)
	}
	return number.Brief(b.Upper)
}

// thresholdText sums up the thresholds that an algorithm may use at one box.
func thresholdText(thresholds []*big.Rat, format func(*big.Rat) string) string {
	var texts []string
	for _, t := range thresholds {
		if t == nil {
			texts = append(texts, "None")
		} else {
			texts = append(texts, format(t))
		}
	}
	switch {
	case len(texts) == 0:
		return "-"
	case len(texts) > 2:
		return texts[0] + " to " + texts[len(texts)-1]
	}
	return strings.Join(texts, " or ")
}

// stepReport is a step of a trace in JSON.
type stepReport struct {
	Box        string    `json:"box"`
	Target     string    `json:"target,omitempty"`
	Threshold  *string   `json:"threshold"` // null unless there is just one, and that is a number
	Reach      string    `json:"reach"`
	Switched   bool      `json:"switched"`
	Gain       string    `json:"gain"`
	Thresholds []*string `json:"thresholds,omitempty"` // otherwise
	States     []string  `json:"states,omitempty"`
}

func traceOf(names []string, steps []play.Step) (trace []stepReport) {
	for t, step := range steps {
		r := stepReport{Box: names[t], Reach: step.Reach.RatString(), Switched: step.Switched, Gain: step.Gain.RatString(), Thresholds: make([]*string, len(step.Thresholds))}
		if step.Target != nil {
			r.Target = step.Target.RatString()
		}
		for i, threshold := range step.Thresholds {
			if threshold != nil {
				r.Thresholds[i] = new(threshold.RatString())
			}
		}
		if len(r.Thresholds) == 1 && r.Thresholds[0] != nil {
			r.Threshold, r.Thresholds = r.Thresholds[0], nil
		}
		for _, state := range step.States {
			r.States = append(r.States, state.String())
		}
		trace = append(trace, r)
	}
	return trace
}

// printTrace shows the steps of one of the paper's algorithms with its target, and those of a script with its state.
func printTrace(out *terminal.Output, names []string, steps []play.Step, script bool) {
	const longestState = 40
	rows := [][]string{{"t", "box", "target", "threshold", "reached", ""}}
	if script {
		rows[0] = []string{"t", "box", "threshold", "reached", "gain", "state"}
	}
	for t, step := range steps {
		target, note := "-", ""
		if step.Target != nil {
			target = number.Brief(step.Target)
		}
		switch {
		case step.Switched && (t == 0 || !steps[t-1].Switched):
			note = "switches here"
		case len(step.States) > 1:
			note = "one of " + strconv.Itoa(len(step.States))
		case len(step.States) == 1:
			if note = step.States[0].String(); len(note) > longestState {
				note = strings.ToValidUTF8(note[:longestState], "") + "..."
			}
		}
		row := []string{strconv.Itoa(t + 1), names[t], target, thresholdText(step.Thresholds, number.Brief), number.Brief(step.Reach), note}
		if script {
			row = append(row[:2], row[3], row[4], number.Brief(step.Gain), note)
		}
		rows = append(rows, row)
	}
	out.Table("  ", rows)
}
