package load

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/number"
)

// longRun is the most copies in a row that are written out, and not counted.
const longRun = 20

// writtenBox is a box as a file gives it.
type writtenBox struct {
	Name   jsonName `json:"name"`
	Values []string `json:"values"`
	Probs  []string `json:"probs"`
	Free   string   `json:"free,omitempty"`
	Count  int      `json:"count"`
}

// Write writes an instance as a file that every subcommand takes. The text is
// both JSON and YAML. Spaces at the ends of a name are lost when it is read.
func Write(w io.Writer, in *instances.Instance) error {
	var boxes, lists []string
	trimmed := map[string]bool{"": true}
	for _, b := range writtenBoxes(in) {
		name := strings.TrimSpace(string(b.Name))
		if trimmed[name] {
			return fmt.Errorf("box %q is told from others only by spaces, which a JSON file does not keep; write YAML", b.Name)
		}
		data, _ := json.Marshal(b) // strings and counts always encode
		trimmed[name], boxes = true, append(boxes, string(data))
	}
	for _, list := range arrangements(in) {
		lists = append(lists, "["+strings.Join(entries(list, jsonText, `{"name":%s,"count":%d}`), ",")+"]")
	}
	lines := func(items []string) string { return "[\n  " + strings.Join(items, ",\n  ") + "]" }
	orders := lines(lists)
	if in.Listed() == nil {
		orders = `{"merge": ` + orders + "}"
	}
	return writeText(w, `{"boxes": `+lines(boxes)+",\n"+`"orders": `+orders+"}\n")
}

// WriteYAML is Write in YAML as a person would type it, with a box on each line.
func WriteYAML(w io.Writer, in *instances.Instance) error {
	var text strings.Builder
	text.WriteString("boxes:\n")
	boxes := writtenBoxes(in)
	for _, b := range boxes {
		fmt.Fprintf(&text, "  - {%s}\n", strings.Join(b.yamlFields(), ", "))
	}
	indent := "  "
	switch {
	case in.Listed() != nil:
		text.WriteString("orders:\n")
	case len(boxes) == len(in.Lanes()):
		return writeText(w, text.String()+"orders: all\n")
	default:
		text.WriteString("orders:\n  merge:\n")
		indent = "    "
	}
	for _, list := range arrangements(in) {
		fmt.Fprintf(&text, "%s- [%s]\n", indent, strings.Join(entries(list, yamlText, "{name: %s, count: %d}"), ", "))
	}
	return writeText(w, text.String())
}

func (b writtenBox) yamlFields() []string {
	fields := []string{"name: " + yamlText(string(b.Name))}
	switch {
	case len(b.Values) > 1:
		fields = append(fields, "values: ["+strings.Join(b.Values, ", ")+"]", "probs: ["+strings.Join(b.Probs, ", ")+"]")
	case b.Values[0] != "0" || b.Free == "":
		fields = append(fields, "value: "+b.Values[0])
	}
	if b.Free != "" {
		fields = append(fields, "free: "+b.Free)
	}
	if b.Count > 1 {
		fields = append(fields, fmt.Sprint("count: ", b.Count))
	}
	return fields
}

// writeText writes nothing unless the text can be read back.
func writeText(w io.Writer, text string) error {
	if len(text) > document.MaxBytes {
		return fmt.Errorf("the file would be larger than the limit of %d MiB; a certificate, from solve --cert, holds a larger instance and is a TARGET too", document.MaxBytes>>20)
	}
	_, err := io.WriteString(w, text)
	return err
}

// writtenBoxes returns each box once, with the count of its copies.
func writtenBoxes(in *instances.Instance) (boxes []*writtenBox) {
	named := map[string]*writtenBox{}
	for _, lane := range in.Lanes() {
		for _, b := range lane {
			doc := named[b.Name()]
			if doc == nil {
				doc = &writtenBox{Name: jsonName(b.Name())}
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
	}
	return boxes
}

// arrangements returns the names in each listed order, or in each lane if none are listed.
func arrangements(in *instances.Instance) (lists [][]string) {
	for _, order := range in.Listed() {
		boxes, _ := in.Boxes(order) // the instance's own order is valid
		lists = append(lists, namesOf(boxes))
	}
	if lists == nil {
		for _, lane := range in.Lanes() {
			lists = append(lists, namesOf(lane))
		}
	}
	return lists
}

func namesOf(boxes []instances.Box) []string {
	names := make([]string, len(boxes))
	for i, b := range boxes {
		names[i] = b.Name()
	}
	return names
}

// entries spells a list of names, with a long run of copies as one entry of the format counted.
func entries(names []string, spell func(string) string, counted string) (list []string) {
	for start, end := 0, 0; start < len(names); start = end {
		for end < len(names) && names[end] == names[start] {
			end++
		}
		if name := spell(names[start]); end-start > longRun {
			list = append(list, fmt.Sprintf(counted, name, end-start))
		} else {
			list = append(list, slices.Repeat([]string{name}, end-start)...)
		}
	}
	return list
}

// jsonName is a name that is encoded by jsonText.
type jsonName string

func (n jsonName) MarshalJSON() ([]byte, error) { return []byte(jsonText(string(n))), nil }

// jsonText quotes a name, in escapes if reading would tidy its characters.
func jsonText(name string) string {
	data, _ := json.Marshal(name) // a string always encodes
	if document.Tidy(string(data)) == string(data) {
		return string(data)
	}
	var text strings.Builder
	for _, unit := range utf16.Encode([]rune(name)) {
		fmt.Fprintf(&text, `\u%04x`, unit)
	}
	return `"` + text.String() + `"`
}

var (
	yamlWord = regexp.MustCompile(`^[\pL_][\pL\pN_.-]*$`)
	// Other programs would not read these as text.
	yamlKeyword = regexp.MustCompile(`^(?i:y|n|yes|no|on|off|true|false|null)$`)
)

// yamlText spells a name, with quotes and escapes only where it needs them.
func yamlText(name string) string {
	quoted := strconv.Quote(name) // Go's escapes are YAML's too
	switch {
	case strings.TrimSpace(name) != name:
		return document.Verbatim + " " + strconv.QuoteToASCII(name)
	case document.Tidy(quoted) != quoted:
		return strconv.QuoteToASCII(name)
	case yamlWord.MatchString(name) && !yamlKeyword.MatchString(name):
		return name
	}
	return quoted
}
