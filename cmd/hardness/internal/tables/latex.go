package tables

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// latex prints a tabular that needs no package. Its notes say what is not proved, and why a bound is missing.
func (t *Table) latex() {
	header, reasons := t.header(), t.reasons()
	header = []string{symbol(header[outer]), symbol(header[inner]), "lower", "upper", `distance$^{*}$`, `order$^{*}$`, `estimate$^{*}$`}
	mark := func(reason string) string { return fmt.Sprintf(`^{\mathrm{%c}}`, 'a'+slices.Index(reasons, reason)%26) }
	var lines [][]string
	used := make([]bool, len(header))
	for _, r := range t.rows {
		cells := t.cells(r)
		for i, cell := range cells {
			if digits, power, scaled := strings.Cut(cell, "e"); scaled {
				exponent, _ := strconv.Atoi(power) // it was printed from a number
				cell = digits + `\times 10^{` + strconv.Itoa(exponent) + "}"
			}
			if why := missing(r); i == inner && why != "" {
				cell += `\,{}` + mark(why)
			} else if i == estimate && cell != "" {
				cell = `\approx ` + cell
			}
			if cells[i] = "--"; cell != "" {
				cells[i], used[i] = "$"+cell+"$", true
			}
		}
		lines = append(lines, cells)
	}
	columns := 0
	line := func(cells []string) string {
		var kept []string
		for i, cell := range cells {
			if used[i] {
				kept = append(kept, cell)
			}
		}
		columns = len(kept)
		return strings.Join(kept, " & ") + " \\\\\n"
	}
	body := "\\hline\n" + line(header) + "\\hline\\noalign{\\smallskip}\n"
	for _, cells := range lines {
		body += line(cells)
	}
	// Text across the table is broken into lines, so that it stays about as wide as the columns.
	across := func(lead, text string) (lines string) {
		for _, part := range wrapped(text, max(16*(columns-1), 32)) {
			lines, lead = lines+fmt.Sprintf("\\multicolumn{%d}{l}{%s%s} \\\\\n", columns, lead, escaped(part)), strings.Split(lead, "$")[0]
		}
		return lines
	}
	notes := ""
	for _, reason := range reasons {
		notes += across(`\footnotesize $`+mark(reason)+"$", reason)
	}
	if slices.Contains(used[distance:], true) {
		notes += across(`\footnotesize $^{*}$`, "Observed in floating point, and not proved.")
	}
	layout := strings.Repeat("r", columns)
	if columns > 5 { // or it would be wider than the text of an article
		layout = "@{}r" + strings.Repeat(`@{\hspace{0.6em}}r`, columns-1) + "@{}"
	}
	t.out.Printf("\\begin{tabular}{%s}\n%s%s\\hline\n%s\\end{tabular}\n", layout, across("", t.Heading), body, notes)
}

func wrapped(text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// The Greek letters in the order of Unicode, as TeX writes them in a formula.
var (
	smallGreek   = strings.Fields(`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega`)
	capitalGreek = strings.Fields(`A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P ? \Sigma T \Upsilon \Phi X \Psi \Omega`)
)

var specials = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '_': `\_`, '%': `\%`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
}

// accents gives the command for each combining mark that the standard fonts have.
var accents = map[rune]string{0x300: "\\`", 0x301: `\'`, 0x302: `\^`, 0x303: `\~`, 0x304: `\=`, 0x306: `\u`, 0x307: `\.`, 0x308: `\"`, 0x30a: `\r`, 0x30b: `\H`, 0x30c: `\v`, 0x327: `\c`}

// symbol returns the name of a parameter as a paper would have it.
func symbol(name string) string {
	switch {
	case slices.Contains(smallGreek, `\`+name), slices.Contains(capitalGreek, `\`+name), name == "epsilon", name == "phi":
		return `$\` + name + "$"
	case len(name) == 1 && name != "_":
		return "$" + name + "$"
	}
	return escaped(name)
}

// escaped returns text in ASCII that LaTeX prints as it is. A letter that its standard fonts lack is given by its number.
func escaped(text string) string {
	var parts []string
	for _, r := range norm.NFKD.String(text) {
		switch last := len(parts) - 1; {
		case specials[r] != "":
			parts = append(parts, specials[r])
		case r <= unicode.MaxASCII:
			parts = append(parts, string(r))
		case r >= 'α' && r <= 'ω':
			parts = append(parts, "$"+smallGreek[r-'α']+"${}")
		case r >= 'Α' && r <= 'Ω':
			parts = append(parts, "$"+capitalGreek[r-'Α']+"${}")
		case accents[r] != "" && last >= 0 && len(parts[last]) == 1:
			parts[last] = accents[r] + "{" + parts[last] + "}"
		case !unicode.IsMark(r):
			parts = append(parts, fmt.Sprintf("[%U]", r))
		}
	}
	return strings.Join(parts, "")
}
