package verify

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// Read reads a certificate, gzipped or not. It proves nothing: call Check.
func Read(r io.Reader) (*Certificate, error) {
	doc, err := decode(r)
	if err != nil {
		return nil, err
	}
	if doc.Arithmetic != "exact" && doc.Arithmetic != "interval" {
		return nil, fmt.Errorf("arithmetic: %.20q is neither \"exact\" nor \"interval\"", doc.Arithmetic)
	}
	c := &Certificate{Exact: doc.Arithmetic == "exact"}
	if doc.Upper == nil {
		return nil, errors.New("upper: the claimed bound is missing")
	}
	if c.Claimed.Upper, err = number.Parse(*doc.Upper); err != nil {
		return nil, fmt.Errorf("upper: %w", err)
	}
	if doc.Lower != nil {
		if c.Claimed.Lower, err = number.Parse(*doc.Lower); err != nil {
			return nil, fmt.Errorf("lower: %w", err)
		}
	}
	if c.Game, err = doc.game(); err != nil {
		return nil, err
	}
	if err := doc.proposal(c); err != nil {
		return nil, err
	}
	return c, nil
}

// decode scans the text before it keeps any of it unpacked, and then parses it.
func decode(r io.Reader) (*document, error) {
	var packed bytes.Buffer
	limited := &io.LimitedReader{R: r, N: maxBytes + 1}
	text, err := unpack(io.TeeReader(limited, &packed))
	if err == nil {
		_, err = io.Copy(&scanner{}, text)
	}
	if err == nil && limited.N == 0 {
		err = fmt.Errorf("the certificate is larger than the limit of %d MiB", maxBytes>>20)
	}
	if err == nil {
		text, err = unpack(&packed)
	}
	doc, scanned := &document{}, err == nil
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
	case scanned && doc.Format != formatName:
		return nil, fmt.Errorf("format: it is not %q, so %w", formatName, errForeign)
	case scanned && doc.Version != formatVersion:
		return nil, fmt.Errorf("version: this release reads version %d, not %d", formatVersion, doc.Version)
	case errors.As(err, &kind):
		return nil, fmt.Errorf("%s, near byte %d: a JSON %.40s does not belong here", kind.Field, kind.Offset, kind.Value)
	case err != nil:
		return nil, err
	}
	return doc, nil
}

func unpack(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 1<<16)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		var err error
		if r, err = gzip.NewReader(r); err != nil {
			return nil, err
		}
	}
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop)), nil
}

func (d *document) game() (g lp.Game, err error) {
	switch {
	case (d.Program == nil) == (d.Instance == nil):
		return g, errors.New("a certificate has either a program or an instance")
	case (d.Instance == nil) != (d.Class == ""):
		return g, errors.New("class: an instance needs one, and a program has none")
	case d.Program != nil:
		if g, err = d.Program.game(); err != nil {
			return g, fmt.Errorf("program: %w", err)
		}
	default:
		if g.Instance, err = d.Instance.instance(); err != nil {
			return g, fmt.Errorf("instance: %w", err)
		}
		g.Class = instances.Class(d.Class)
	}
	g.Label = d.Label
	return g, g.Err()
}

func (d *programDoc) game() (lp.Game, error) {
	target, err := lp.Find(d.Name)
	if err != nil || target.Family.Build != nil {
		return lp.Game{}, fmt.Errorf("there is no written program %.40q", d.Name)
	}
	args := instances.Args{}
	for _, name := range slices.Sorted(maps.Keys(d.Params)) {
		if args[name], err = number.Parse(d.Params[name]); err != nil {
			return lp.Game{}, fmt.Errorf("%s: %w", name, err)
		}
	}
	for _, p := range target.Family.Params {
		if args[p.Name] == nil {
			return lp.Game{}, fmt.Errorf("parameter %s is missing", p.Name)
		}
	}
	return target.Game(args)
}

func (d *instanceDoc) instance() (*instances.Instance, error) {
	lanes := make([][]instances.Box, len(d.Lanes))
	for l, lane := range d.Lanes {
		for i, doc := range lane {
			box, err := doc.box()
			if err != nil {
				return nil, fmt.Errorf("lane %d, box %d: %w", l, i, err)
			}
			lanes[l] = append(lanes[l], box)
		}
	}
	in, err := instances.Merges(lanes...)
	if err != nil || d.Orders == nil {
		return in, err
	}
	return in.Only(d.Orders...)
}

func (d boxDoc) box() (instances.Box, error) {
	values, err := parseVector(d.Values, true)
	if err != nil {
		return instances.Box{}, fmt.Errorf("values: %w", err)
	}
	probs, err := parseVector(d.Probs, true)
	if err != nil {
		return instances.Box{}, fmt.Errorf("probs: %w", err)
	}
	box := instances.Finite(d.Name, values.Exact, probs.Exact)
	if d.Free != nil {
		free, err := number.Parse(*d.Free)
		if err != nil {
			return box, fmt.Errorf("free: %w", err)
		}
		box = box.WithFree(free)
	}
	return box, box.Err()
}

func (d *document) proposal(c *Certificate) (err error) {
	p, adversary, algorithm := &c.Proposal, &d.Adversary, &d.Algorithm
	program, targeted := c.Game.Program != nil, c.Game.Targeted()
	if !program && (adversary.Weights != nil || algorithm.Weights != nil) ||
		!targeted && (adversary.Orders != nil || algorithm.Targets != nil) ||
		(program || targeted) && (adversary.Nodes != nil || algorithm.Accept != nil) {
		return errors.New("adversary or algorithm: a key belongs to another kind of certificate")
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
			p.Moves, weights = append(p.Moves, lp.Move{From: int32(u), Lane: *m.Lane, Next: m.Next}), append(weights, m.Weight)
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
func parseVector(texts []string, exact bool) (v lp.Vector, err error) {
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
