package kernel

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/format"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Read reads a certificate, gzipped or not. It proves nothing: call Check.
func Read(r io.Reader) (*Certificate, error) {
	doc, err := format.Decode(r)
	if err != nil {
		return nil, err
	}
	if doc.Arithmetic != "exact" && doc.Arithmetic != "interval" {
		return nil, fmt.Errorf("arithmetic: %.20q is neither \"exact\" nor \"interval\"", doc.Arithmetic)
	}
	c := &Certificate{Exact: doc.Arithmetic == "exact"}
	if doc.Upper == nil && doc.Linear == nil && (doc.Lower == nil || doc.Replies != string(game.Stated)) {
		return nil, errors.New("upper: the claimed bound is missing")
	}
	if doc.Upper != nil {
		if c.Claimed.Upper, err = number.Parse(*doc.Upper); err != nil {
			return nil, fmt.Errorf("upper: %w", err)
		}
	}
	if doc.Lower != nil {
		if c.Claimed.Lower, err = number.Parse(*doc.Lower); err != nil {
			return nil, fmt.Errorf("lower: %w", err)
		}
	}
	if c.Game, err = readGame(doc); err != nil {
		return nil, err
	}
	if err := readProposal(doc, c); err != nil {
		return nil, err
	}
	return c, nil
}

func readGame(d *format.Document) (g Game, err error) {
	switch {
	case d.Version == 1 && (d.Game != nil || d.Benchmark+d.Arrival != ""), d.Version < 3 && d.Linear != nil:
		return g, fmt.Errorf("version: %d is too early for what this certificate holds", d.Version)
	case len(slices.DeleteFunc([]bool{d.Program == nil, d.Game == nil, d.Instance == nil, d.Linear == nil}, func(absent bool) bool { return absent })) != 1:
		return g, errors.New("a certificate has either a program, a game, an instance or a linear program")
	case (d.Linear == nil) != (d.Proof == nil) || d.Linear != nil && d.Arithmetic != "exact":
		return g, errors.New("proof: a linear program needs one, in exact arithmetic, and nothing else has one")
	case (d.Game == nil) != (d.Replies == "") || d.Digits != 0 && d.Replies != string(game.Stated) || d.Steps != 0 && (d.Game == nil || d.Replies == string(game.Stated)):
		return g, errors.New("replies: a game needs it, with steps or else digits, and nothing else has these")
	case (d.Instance == nil) != (d.Class == ""):
		return g, errors.New("class: an instance needs one, and a program has none")
	case d.Game != nil:
		if g.Program, err = game.NewProgram(*d.Game, game.Replies(d.Replies), d.Steps+d.Digits); err != nil {
			return g, fmt.Errorf("game: %w", err)
		}
	case d.Program != nil:
		if g.Program, err = readProgram(d.Program); err != nil {
			return g, fmt.Errorf("program: %w", err)
		}
	case d.Linear != nil:
		if g.Linear, err = readLinear(d.Linear); err != nil {
			return g, fmt.Errorf("linear: %w", err)
		}
	default:
		if g.Instance, err = readInstance(d.Instance, d.Version); err != nil {
			return g, fmt.Errorf("instance: %w", err)
		}
	}
	g = NewGame(d.Label, g.Program, g.Instance, g.Linear, Rules{boxes.Class(d.Class), boxes.Benchmark(d.Benchmark), boxes.Arrival(d.Arrival)})
	return g, g.Err()
}

func readProgram(d *format.Program) (p *game.Program, err error) {
	args := map[string]*big.Rat{}
	for _, name := range slices.Sorted(maps.Keys(d.Params)) {
		if args[name], err = number.Parse(d.Params[name]); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return game.Paper(d.Name, args)
}

func readInstance(d *format.Instance, version int) (*boxes.Instance, error) {
	lanes, size := make([][]boxes.Box, len(d.Lanes)), 0
	for l, lane := range d.Lanes {
		for i, doc := range lane {
			box, err := readBox(doc)
			count := *cmp.Or(doc.Count, new(1))
			if doc.Count != nil && (version == 1 || count < 1 || count > boxes.MaxBoxes) {
				err = fmt.Errorf("count: it needs version 2, and a number from 1 to the limit of %d", boxes.MaxBoxes)
			}
			size += count
			if err = cmp.Or(err, boxes.CheckSize(size, 0)); err != nil {
				return nil, fmt.Errorf("lane %d, box %d: %w", l, i, err)
			}
			lanes[l] = append(lanes[l], slices.Repeat([]boxes.Box{box}, count)...)
		}
	}
	in, err := boxes.Merges(lanes...)
	if err != nil || d.Orders == nil {
		return in, err
	}
	return in.Only(d.Orders...)
}

func readBox(d format.Box) (boxes.Box, error) {
	values, err := parseVector(d.Values, true)
	if err != nil {
		return boxes.Box{}, fmt.Errorf("values: %w", err)
	}
	probs, err := parseVector(d.Probs, true)
	if err != nil {
		return boxes.Box{}, fmt.Errorf("probs: %w", err)
	}
	box := boxes.Finite(d.Name, values.Exact, probs.Exact)
	if d.Free != nil {
		free, err := number.Parse(*d.Free)
		if err != nil {
			return box, fmt.Errorf("free: %w", err)
		}
		box = box.WithFree(free)
	}
	return box, box.Err()
}

func readProposal(d *format.Document, c *Certificate) (err error) {
	p, adversary, algorithm := &c.Proposal, &d.Adversary, &d.Algorithm
	mixes, graph, lists := adversary.Weights != nil || algorithm.Weights != nil, adversary.Nodes != nil || algorithm.Accept != nil, adversary.Orders != nil || algorithm.Targets != nil
	foreign, known := map[Kind]bool{
		FormulaGame: graph || lists, OrderGame: mixes || lists, TargetGame: mixes || graph,
		DirectGame: mixes || graph || lists, LinearProgram: mixes || graph || lists,
	}[c.Game.Kind]
	if foreign || !known {
		return errors.New("adversary or algorithm: a key belongs to another kind of certificate")
	}
	if d.Proof != nil {
		if p.Linear, err = readProof(d.Proof); err != nil {
			return fmt.Errorf("proof: %w", err)
		}
	}
	weights, strategy := adversary.Weights, algorithm.Weights
	if algorithm.Accept != nil {
		strategy = algorithm.Accept
	}
	for _, order := range adversary.Orders {
		p.Orders, weights = append(p.Orders, order.Lanes), append(weights, order.Weight)
	}
	for k, doc := range algorithm.Targets {
		target, err := number.Parse(doc.Target)
		if err != nil {
			return fmt.Errorf("algorithm: target %d: %w", k, err)
		}
		p.Targets, strategy = append(p.Targets, target), append(strategy, doc.Weight)
	}
	last := 0
	for u, moves := range adversary.Nodes {
		if u > last {
			return fmt.Errorf("adversary: node %d: no move leads to it", u)
		}
		for _, m := range moves {
			if m.Lane == nil || int(m.Next) >= len(adversary.Nodes) {
				return fmt.Errorf("adversary: node %d: a move has no lane, or leads to a node that does not exist", u)
			}
			p.Moves, weights = append(p.Moves, Move{From: int32(u), Lane: *m.Lane, Next: m.Next}), append(weights, m.Weight)
			last = max(last, int(m.Next))
		}
	}
	if p.Weights, err = parseVector(weights, c.Exact); err != nil {
		return fmt.Errorf("adversary: %w", err)
	}
	if p.Strategy, err = parseVector(strategy, c.Exact); err != nil {
		return fmt.Errorf("algorithm: %w", err)
	}
	return nil
}

// parseVector reads numbers exactly, or each as the nearest float64. Any
// strategy gives a true bound, so the nearest one does too.
func parseVector(texts []string, exact bool) (v arith.Vector, err error) {
	for i, text := range texts {
		if !exact && len(text) < 30 && strings.Trim(text, "0123456789.e-") == "" {
			if f, err := strconv.ParseFloat(text, 64); err == nil {
				v.Float = append(v.Float, f)
				continue
			}
		}
		var r *big.Rat
		if r, err = number.Parse(text); err != nil {
			return v, fmt.Errorf("number %d: %w", i, err)
		}
		if exact {
			v.Exact = append(v.Exact, r)
		} else {
			v.Float = append(v.Float, number.Float(r))
		}
	}
	return v, nil
}
