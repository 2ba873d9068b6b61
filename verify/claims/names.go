package claims

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/spell"
)

// place matches a place in the paper, with or without a word before its number.
var place = regexp.MustCompile(`^(?:(th|lem|sec)[a-z]*[-_. ]*)?(\d)[._-](\d)$`)

// otherNames gives the claims that go by the name of their program.
var otherNames = map[string]string{"tva-lp": "tva-ratio", "tvd-lp": "tvd-ratio"}

// find returns the claims that some names stand for. No names stand for all.
func find(names []string) (ids []string, err error) {
	if len(names) == 0 {
		return IDs(), nil
	}
	for _, name := range names {
		word, before := strings.ToLower(strings.TrimSpace(name)), len(ids)
		asked := place.FindStringSubmatch(word)
		for _, c := range allClaims() {
			own := place.FindStringSubmatch(strings.ToLower(c.theorem))
			if c.id == word || c.id == otherNames[word] ||
				asked != nil && own != nil && slices.Equal(asked[2:], own[2:]) && (asked[1] == "" || asked[1] == own[1]) {
				ids = append(ids, c.id)
			}
		}
		if len(ids) == before {
			return nil, spell.Unknown("claim", name, IDs())
		}
	}
	return ids, nil
}
