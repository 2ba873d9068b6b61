package safefile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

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

// The process ends soon after Ctrl-C, whether or not the writer has noticed.
func TestAStopRemovesTheDraftOfAWriterThatGoesOn(t *testing.T) {
	dir := t.TempDir()
	ctx, stop := context.WithCancel(t.Context())
	err := Write(ctx, Output{Path: filepath.Join(dir, "a.json"), Write: func(io.Writer) error {
		stop()
		for range 6000 {
			if left, _ := os.ReadDir(dir); len(left) == 0 {
				return nil
			}
			time.Sleep(10 * time.Millisecond)
		}
		t.Error("the draft is still there")
		return nil
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
