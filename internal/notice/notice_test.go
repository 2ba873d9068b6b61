package notice_test

import (
	"slices"
	"testing"

	"github.com/hardness/hardness/internal/notice"
)

func TestNoticesAreHarmlessAndSaidOnce(t *testing.T) {
	var heard []string
	ctx := notice.With(t.Context(), func(text string) { heard = append(heard, text) })
	for range 3 {
		notice.Say(ctx, "a\tb\né")
		notice.Say(ctx, "\x1b[31m\u009b\r\x9b\u202e")
		notice.SayAgain(ctx, "c", 0)
		notice.SayAgain(ctx, "c", 1)
		notice.Say(notice.With(ctx, nil), "silenced")
	}
	if want := []string{"a\tb\né", "\ufffd[31m\ufffd\ufffd\ufffd\ufffd", "c", "c"}; !slices.Equal(heard, want) {
		t.Errorf("heard %q, want %q", heard, want)
	}
}
