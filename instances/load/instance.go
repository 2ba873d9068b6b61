package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/notice"
)

// reader reads the parts of an instance file.
type reader struct {
	document.Reader
	rescaled *[]*yaml.Node // the boxes whose probabilities were rescaled
}

// readInstance reads an instance file as a family with no parameters.
func readInstance(ctx context.Context, file, text string) (instances.Family, error) {
	var warnings []string // said only if this turns out to be an instance file
	r, f := reader{document.Reader{File: file, Warn: func(text string) { warnings = append(warnings, text) }}, new([]*yaml.Node)}, instances.Family{Name: file}
	root, err := r.Parse(text)
	if err != nil {
		return f, err
	}
	fields, err := r.Fields(root, "an instance file", "name", "boxes", "orders")
	if err != nil {
		return f, err
	}
	if n := fields["name"]; n != nil && !document.IsNull(n) {
		f.Summary = strings.TrimSpace(n.Value)
	}
	if fields["boxes"] == nil {
		return f, r.Errorf(root, "the key \"boxes\" is missing")
	}
	s, err := r.boxes(fields["boxes"], fields["orders"] != nil)
	if err != nil {
		return f, err
	}
	in, err := instances.AllOrders(s.boxes...)
	if err != nil {
		return f, r.Errorf(fields["boxes"], "%w", err)
	}
	if n := fields["orders"]; n != nil {
		in, err = r.orders(n, s, in)
	}
	for _, text := range warnings {
		notice.Warner(ctx)(text)
	}
	if boxes := *r.rescaled; err == nil && len(boxes) > 0 {
		remark := rescaledRemark(file, boxes[0].Line)
		if len(boxes) > 1 {
			remark += fmt.Sprintf(" (in %d boxes, of which this is the first)", len(boxes))
		}
		notice.Say(ctx, remark)
	}
	f.Build = func(instances.Args) (*instances.Instance, error) { return in, nil }
	return f, err
}

// stock is a file's boxes.
type stock struct {
	boxes []instances.Box // with their copies
	first map[string]int  // where each name begins among them
	names []string
	named int // how often the orders or lanes have named a box so far
}

// boxes reads the list of boxes. Where orders refer to them by name, null is a name like any other.
func (r reader) boxes(n *yaml.Node, referred bool) (*stock, error) {
	items, err := r.List(n, "boxes")
	if err != nil {
		return nil, err
	}
	s := &stock{first: map[string]int{}}
	for i, item := range items {
		fields, err := r.Fields(item, "a box", "name", "value", "values", "probs", "free", "count")
		if err != nil {
			return nil, err
		}
		name := fmt.Sprint("box", i+1)
		if n := fields["name"]; n != nil && (referred && n.Value != "" || !document.IsNull(n)) {
			if name, err = r.Text(n, "a box's name"); err != nil {
				return nil, err
			}
		}
		if _, taken := s.first[name]; taken {
			return nil, r.Errorf(item, "the name %.60q is repeated; for copies of one box, use count", name)
		}
		box, err := r.box(item, name, fields)
		if err != nil {
			return nil, err
		}
		copies, err := r.count(fields["count"])
		if err != nil {
			return nil, err
		}
		if len(s.boxes)+copies > instances.MaxBoxes {
			return nil, r.Errorf(cmp.Or(fields["count"], item), "too large: more than the limit of %d boxes", instances.MaxBoxes)
		}
		s.first[name], s.names = len(s.boxes), append(s.names, name)
		s.boxes = append(s.boxes, slices.Repeat([]instances.Box{box}, copies)...)
	}
	return s, nil
}

// count reads a number of copies, which is 1 if n is nil.
func (r reader) count(n *yaml.Node) (int, error) {
	if n == nil {
		return 1, nil
	}
	count, err := r.Number(n, "count")
	if err != nil {
		return 0, err
	}
	copies, err := instances.Args{"count": count}.Int("count", 1, instances.MaxBoxes)
	if err != nil {
		return 0, r.Errorf(n, "%w", err)
	}
	return copies, nil
}

// finite makes a box of values and probs, or of a mapping from the one to the other.
func (r reader) finite(item *yaml.Node, name string, values, probs *yaml.Node) (box instances.Box, err error) {
	var v, p []*big.Rat
	var valuesSuspect, probsSuspect error
	if probs == nil {
		v, p, err = r.NumberMap(values, "value", "probability")
	} else if v, valuesSuspect, err = r.Numbers(values, "values"); err == nil {
		p, probsSuspect, err = r.Numbers(probs, "probs")
	}
	if err != nil {
		return box, err
	}
	box, rescaled := finiteBox(name, v, p)
	if rescaled {
		*r.rescaled = append(*r.rescaled, item)
	}
	suspect := cmp.Or(valuesSuspect, probsSuspect)
	if suspect != nil && box.Err() != nil && (len(v) != len(p) || slices.ContainsFunc(p, func(p *big.Rat) bool { return p.Cmp(one) > 0 })) {
		return box, fmt.Errorf("%w (as it stands, %w)", suspect, box.Err())
	}
	return box, nil
}

func (r reader) box(item *yaml.Node, name string, fields map[string]*yaml.Node) (box instances.Box, err error) {
	value, values, probs, free := fields["value"], fields["values"], fields["probs"], fields["free"]
	mapped := values != nil && values.Kind == yaml.MappingNode
	switch {
	case mapped && probs != nil:
		return box, r.Errorf(probs, "box %.60q has its probabilities in values already, so it takes no probs", name)
	case value != nil && (values != nil || probs != nil), !mapped && (values == nil) != (probs == nil), value == nil && values == nil && free == nil:
		return box, r.Errorf(item, "box %.60q needs either value, or values and probs, or free, as in {value: 1.5}, "+
			"{values: [0, 10], probs: [0.9, 0.1]}, {values: {0: 0.9, 10: 0.1}} or {free: 1}", name)
	case values != nil:
		if box, err = r.finite(item, name, values, probs); err != nil {
			return box, err
		}
	default:
		v := new(big.Rat)
		if value != nil {
			if v, err = r.Number(value, "value"); err != nil {
				return box, err
			}
		}
		box = instances.Sure(name, v)
	}
	if err := box.Err(); err != nil {
		return box, r.Errorf(r.blame(err, item, cmp.Or(value, values), probs), "%w", err)
	}
	if free == nil {
		return box, nil
	}
	mean, err := r.Number(free, "free")
	if err != nil {
		return box, err
	}
	if box = box.WithFree(mean); box.Err() != nil {
		return box, r.Errorf(free, "%w", box.Err())
	}
	return box, nil
}

// blame picks the node whose line an error of a box should name.
func (reader) blame(err error, item, values, probs *yaml.Node) *yaml.Node {
	if field, found := errors.AsType[boxes.FieldError](err); found && field.Values {
		return cmp.Or(values, item)
	} else if found {
		return cmp.Or(probs, item)
	}
	return item
}
