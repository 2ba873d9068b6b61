package claims

import (
	"slices"
	"strings"
)

// theorems gives the claims that are theorems in Coq, with the names that those have there.
var theorems = map[string][]string{
	"threshold-lemma": {"lemma_2_1"},
	"tva-lemma":       {"lemma_3_1"},
	"tvd-lemma":       {"lemma_4_1"},
	"golden-ratio":    {"theorem_3_1", "golden_is_tight"},
	"tva-ratio":       {"theorem_3_2"},
	"tvd-ratio":       {"theorem_4_1", "achievable"},
}

// credit names a claim's theorems, and counts them as proof if they are among those that Coq has just checked.
func (r *Result) credit(checked []string) {
	r.Coq = slices.Clone(theorems[r.ID])
	if r.Coq == nil || r.Status == Failed || slices.ContainsFunc(r.Coq, func(name string) bool { return !slices.Contains(checked, name) }) {
		return
	}
	r.Steps = append(r.Steps, Step{true, "coqc has checked " + strings.Join(r.Coq, " and ") + ", with no axioms"})
	if r.Status == Tested {
		r.Status, r.Remark, r.Caveat = Proved, "by Coq", "proved in Coq for all boxes with finitely many rational values."
	} else {
		r.Caveat = "the enclosure is that of the paper's calculation. Coq has proved that an algorithm reaches the paper's figure, on all boxes with finitely many rational values."
	}
}
