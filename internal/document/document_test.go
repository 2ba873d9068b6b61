package document_test

import (
	"testing"

	"github.com/hardness/hardness/internal/document"
)

func TestHasKey(t *testing.T) {
	for text, want := range map[string]bool{
		"name: x\nStates: []": true, `{"name": 1, "STATES": []}`: true, "\xff\xfes\x00t\x00a\x00t\x00e\x00s\x00:\x00": true,
		"states: [a,\nname: {": true, "name: states": false, "a:\n  states: []": false, "- states": false,
		"# states: []\na: 1": false, "a:\n  states: [": false, "": false, "\x00\x00\x00": false,
	} {
		if document.HasKey([]byte(text), "states") != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}
