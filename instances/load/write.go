package load

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Write writes an instance as a file that every subcommand takes. The text is
// both JSON and YAML.
func Write(w io.Writer, in *instances.Instance) error {
	type box struct {
		Name   string   `json:"name"`
		Values []string `json:"values"`
		Probs  []string `json:"probs"`
		Free   string   `json:"free,omitempty"`
		Count  int      `json:"count"`
	}
	var boxes []*box
	var lanes [][]string
	named := map[string]*box{}
	for _, lane := range in.Lanes() {
		for _, b := range lane {
			doc := named[b.Name()]
			if doc == nil {
				doc = &box{Name: b.Name()}
				for _, o := range b.Outcomes() {
					doc.Values, doc.Probs = append(doc.Values, number.Text(o.Value)), append(doc.Probs, number.Text(o.Prob))
				}
				if b.FreeMean().Sign() > 0 {
					doc.Free = number.Text(b.FreeMean())
				}
				named[b.Name()], boxes = doc, append(boxes, doc)
			}
			doc.Count++
		}
		lanes = append(lanes, namesOf(lane))
	}
	orders := `{"merge": ` + jsonLines(lanes) + "}"
	if in.Listed() != nil {
		var listed [][]string
		for order := range in.Orders() {
			arranged, err := in.Boxes(order)
			if err != nil {
				return err
			}
			listed = append(listed, namesOf(arranged))
		}
		orders = jsonLines(listed)
	}
	text := `{"boxes": ` + jsonLines(boxes) + ",\n" + `"orders": ` + orders + "}\n"
	if len(text) > document.MaxBytes {
		return fmt.Errorf("the file would be larger than the limit of %d MiB", document.MaxBytes>>20)
	}
	_, err := io.WriteString(w, text)
	return err
}

func namesOf(boxes []instances.Box) (names []string) {
	for _, b := range boxes {
		names = append(names, b.Name())
	}
	return names
}

// jsonLines writes a list with an item on each line.
func jsonLines[T any](items []T) string {
	lines := make([]string, len(items))
	for i, item := range items {
		data, _ := json.Marshal(item) // strings and counts always encode
		lines[i] = "\n  " + string(data)
	}
	return "[" + strings.Join(lines, ",") + "]"
}
