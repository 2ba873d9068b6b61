package load

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/fault"
)

// reader reads the parts of an instance file.
type reader struct{ document.Reader }

// readInstance reads an instance file as a family with no parameters.
func readInstance(file, text string) (instances.Family, error) {
	r, f := reader{document.Reader{File: file}}, instances.Family{Name: file}
	root, err := r.Parse(text)
	if err != nil {
		return f, err
	}
	fields, err := r.Fields(root, "an instance file", "name", "boxes", "orders")
	if err != nil {
		return f, err
	}
	if n := fields["name"]; n != nil {
		f.Summary = strings.TrimSpace(n.Value)
	}
	if fields["boxes"] == nil {
		return f, r.Errorf(root, "the key \"boxes\" is missing")
	}
	s, err := r.boxes(fields["boxes"])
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
	f.Build = func(instances.Args) (*instances.Instance, error) { return in, nil }
	return f, err
}

// stock is a file's boxes.
type stock struct {
	boxes []instances.Box // with their copies
	first map[string]int  // where each name begins among them
	names []string
}

func (r reader) boxes(n *yaml.Node) (*stock, error) {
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
		name, count := fmt.Sprint("box", i+1), big.NewRat(1, 1)
		if n := fields["name"]; n != nil {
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
		if n := fields["count"]; n != nil {
			if count, err = r.Number(n, "count"); err != nil {
				return nil, err
			}
		}
		copies, err := instances.Args{"count": count}.Int("count", 1, instances.MaxBoxes)
		if err == nil && len(s.boxes)+copies > instances.MaxBoxes {
			err = fmt.Errorf("too large: more than the limit of %d boxes", instances.MaxBoxes)
		}
		if err != nil {
			return nil, r.Errorf(cmp.Or(fields["count"], item), "%w", err)
		}
		s.first[name], s.names = len(s.boxes), append(s.names, name)
		s.boxes = append(s.boxes, slices.Repeat([]instances.Box{box}, copies)...)
	}
	return s, nil
}

func (r reader) box(item *yaml.Node, name string, fields map[string]*yaml.Node) (box instances.Box, err error) {
	value, values, probs, free := fields["value"], fields["values"], fields["probs"], fields["free"]
	switch {
	case value != nil && (values != nil || probs != nil), (values == nil) != (probs == nil), value == nil && values == nil && free == nil:
		return box, r.Errorf(item, "box %.60q needs either value, or values and probs, or free", name)
	case values != nil:
		v, valuesSuspect, err := r.Numbers(values, "values")
		if err != nil {
			return box, err
		}
		p, probsSuspect, err := r.Numbers(probs, "probs")
		if err != nil {
			return box, err
		}
		box = instances.Finite(name, v, p)
		suspect := cmp.Or(valuesSuspect, probsSuspect)
		if suspect != nil && (len(v) != len(p) || slices.ContainsFunc(p, func(p *big.Rat) bool { return p.Cmp(big.NewRat(1, 1)) > 0 })) {
			return box, fmt.Errorf("%w (as it stands, %w)", suspect, box.Err())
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
	switch message := err.Error(); {
	case strings.Contains(message, ": the probabilit"):
		return cmp.Or(probs, item)
	case strings.Contains(message, ": the value"):
		return cmp.Or(values, item)
	}
	return item
}

// orders narrows the instance of all orders to those that the file gives.
func (r reader) orders(n *yaml.Node, s *stock, all *instances.Instance) (*instances.Instance, error) {
	switch {
	case n.Kind == yaml.MappingNode:
		fields, err := r.Fields(n, "orders", "merge")
		if err != nil {
			return nil, err
		}
		if fields["merge"] != nil {
			return r.merges(fields["merge"], s, all)
		}
	case n.Kind == yaml.SequenceNode:
		var orders [][]int
		for _, item := range n.Content {
			names, err := r.names(item, "an order", s)
			if err != nil {
				return nil, err
			}
			order, err := all.Order(names)
			if err != nil {
				return nil, r.Errorf(item, "order %d: %w", len(orders)+1, err)
			}
			orders = append(orders, order)
		}
		in, err := all.Only(orders...)
		if err != nil {
			return nil, r.Errorf(n, "%w", err)
		}
		return in, nil
	case strings.EqualFold(strings.TrimSpace(n.Value), "all"):
		return all, nil
	}
	return nil, r.Errorf(n, "orders must be all, a list of orders, or {merge: a list of lanes}")
}

func (r reader) merges(n *yaml.Node, s *stock, all *instances.Instance) (*instances.Instance, error) {
	items, err := r.List(n, "merge")
	if err != nil {
		return nil, err
	}
	var used []string
	lanes := make([][]instances.Box, len(items))
	for l, item := range items {
		names, err := r.names(item, "a lane", s)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			lanes[l] = append(lanes[l], s.boxes[s.first[name]])
		}
		used = append(used, names...)
	}
	if _, err := all.Order(used); err != nil {
		return nil, r.Errorf(n, "merge: %w", err)
	}
	in, err := instances.Merges(lanes...)
	if err != nil {
		return nil, r.Errorf(n, "merge: %w", err)
	}
	return in, nil
}

func (r reader) names(n *yaml.Node, what string, s *stock) (names []string, err error) {
	if n.Kind != yaml.SequenceNode {
		return nil, r.Errorf(n, "%s must be a list inside the list, as in [[a, b]]", what)
	}
	for _, item := range n.Content {
		name, err := r.Text(item, "a box's name")
		if err != nil {
			return nil, err
		}
		if _, known := s.first[name]; !known {
			return nil, r.Errorf(item, "%w", fault.Unknown("box", name, s.names))
		}
		names = append(names, name)
	}
	return names, nil
}
