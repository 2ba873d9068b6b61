package formula

import (
	"math/big"
	"strings"
	"testing"
)

func TestOlderGamesKeepTheirNames(t *testing.T) {
	s := NewScope(200)
	if s.IsConstant("pi") || !s.IsConstant("2*e") {
		t.Error("a further choice may be called pi, and not 2*e")
	}
	if err := s.Define("pi", Source{Text: "3"}); err == nil || !strings.Contains(err.Error(), "is taken") {
		t.Errorf("pi changed its meaning: %v", err)
	}
	s = NewScope(200)
	for _, name := range []string{"pi", "xlnx"} {
		if err := s.Define(name, Source{Text: "3"}); err != nil {
			t.Fatal(err)
		}
	}
	if e, err := s.Read(Source{Text: "pi*xlnx + xlnx(1)"}, 0); err != nil || e.Value().Rat().Cmp(big.NewRat(9, 1)) != 0 {
		t.Errorf("got %v, %v", e, err)
	}
}

// A name is the key of its constant, so it must never stand for two numbers.
func TestANameIsDefinedOnce(t *testing.T) {
	s := NewScope(200)
	for i, name := range []string{"a", "a", "e", "x", "y", "2", "ln", ""} {
		if err := s.Define(name, Source{Text: "3"}); (err == nil) != (i == 0) {
			t.Errorf("%q: got %v", name, err)
		}
	}
}
