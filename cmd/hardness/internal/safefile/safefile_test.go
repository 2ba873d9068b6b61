package safefile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/hardness/hardness/testdata/testkit"
)

func text(content string, then func() error) func(io.Writer) error {
	return func(w io.Writer) error {
		testkit.Must(io.WriteString(w, content))
		return then()
	}
}

func fine() error { return nil }

func TestAFailureChangesNoFile(t *testing.T) {
	dir := t.TempDir()
	old, other := filepath.Join(dir, "old"), filepath.Join(dir, "other")
	testkit.Must(0, os.WriteFile(old, []byte("old"), 0o600))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, then := range []func() error{func() error { return errors.New("broken") }, func() error { cancel(); return nil }} {
		err := Write(ctx, Output{old, text("new", fine)}, Output{other, text("half", then)})
		if err == nil || string(testkit.Must(os.ReadFile(old))) != "old" || len(testkit.Must(os.ReadDir(dir))) != 1 {
			t.Errorf("after %v the folder holds %v", err, testkit.Must(os.ReadDir(dir)))
		}
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	testkit.Need(t, os.Symlink("file", link))
	testkit.Must(0, Write(t.Context(), Output{link, text("first", fine)}))
	testkit.Must(0, os.Chmod(file, 0o640))
	testkit.Must(0, Write(t.Context(), Output{link, text("second", fine)}))
	if string(testkit.Must(os.ReadFile(file))) != "second" || testkit.Must(os.Stat(file)).Mode().Perm() != 0o640 {
		t.Error("the link or the permissions were lost")
	}
	testkit.Must(0, os.Chmod(file, 0o440))
	testkit.WantError(t, Check(link), "read-only")
}
