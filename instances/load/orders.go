package load

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/spell"
)

// maxNamed limits the names in a file's orders, with every count written out. No instance holds more.
const maxNamed = 30_000_000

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
		if used = append(used, names...); len(used) > len(s.boxes) {
			break // some box comes too often
		}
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

// names reads an order or a lane. Of one that is too long it reads enough to show that.
func (r reader) names(n *yaml.Node, what string, s *stock) (names []string, err error) {
	if n.Kind != yaml.SequenceNode {
		return nil, r.Errorf(n, "%s must be a list inside the list, as in [[a, b]]", what)
	}
	for _, item := range n.Content {
		name, copies, err := r.entry(item)
		if err != nil {
			return nil, err
		}
		if _, known := s.first[name]; !known {
			return nil, r.Errorf(item, "%w", spell.Unknown("box", name, s.names))
		}
		if s.named += copies; s.named > maxNamed {
			return nil, r.Errorf(item, "too large: the orders times the boxes are past the limit of %d", maxNamed)
		}
		if names = append(names, slices.Repeat([]string{name}, copies)...); len(names) > len(s.boxes) {
			break
		}
	}
	return names, nil
}

// entry reads a name, or {name: a, count: 100} for so many copies in a row.
func (r reader) entry(n *yaml.Node) (name string, copies int, err error) {
	copies = 1
	if n.Kind == yaml.MappingNode {
		fields, err := r.Fields(n, "a run of copies", "name", "count")
		if err != nil {
			return "", 0, err
		}
		if copies, err = r.count(fields["count"]); err != nil {
			return "", 0, err
		}
		n = cmp.Or(fields["name"], n)
	}
	name, err = r.Text(n, "a box's name")
	return name, copies, err
}
