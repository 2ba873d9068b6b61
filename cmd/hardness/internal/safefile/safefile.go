// Package safefile writes files whole or not at all.
package safefile

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// Output is a file to write, and what writes its content.
type Output struct {
	Path  string
	Write func(io.Writer) error
}

// Check returns an error if a file could not be written at path. It leaves nothing behind.
func Check(path string) error {
	d, err := locate(path)
	if err == nil && !d.special {
		if err = d.open(); err == nil {
			d.discard()
		}
	}
	return fault.Input(describe(path, err))
}

// Write writes each output beside its path, and moves them into place once all
// are complete. If one fails or the context ends, existing files stay as they were.
func Write(ctx context.Context, outputs ...Output) error {
	var drafts []*draft
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for _, o := range outputs {
		d, err := locate(o.Path)
		if err == nil {
			err = d.open()
		}
		if err == nil {
			drafts = append(drafts, d)
			defer context.AfterFunc(ctx, d.discard)() // the process may end before a writer that is slow to stop
			err = d.fill(ctx, o.Write)
		}
		if err != nil {
			return cmp.Or(ctx.Err(), describe(o.Path, err))
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, d := range drafts {
		if !d.special {
			if err := os.Rename(d.file.Name(), d.path); err != nil {
				return cmp.Or(ctx.Err(), describe(d.path, err))
			}
		}
	}
	return nil
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // its path may be the temporary one
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// draft is a file being written.
type draft struct {
	path    string      // with links followed, so that they survive
	old     fs.FileInfo // nil for a new file
	special bool        // a device or a pipe, which is written in place
	file    *os.File
}

func locate(path string) (*draft, error) {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if target, err := os.Readlink(path); err == nil { // a link to a file yet to come
			if !filepath.IsAbs(target) {
				target = filepath.Join(filepath.Dir(path), target)
			}
			return locate(target)
		}
		return &draft{path: path}, nil
	case err != nil:
		return nil, err
	case old.IsDir():
		return nil, errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return &draft{path: path, special: true}, nil
	case old.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only")
	}
	path, err = filepath.EvalSymlinks(path)
	return &draft{path: path, old: old}, err
}

func (d *draft) open() (err error) {
	if d.special {
		d.file, err = os.OpenFile(d.path, os.O_WRONLY, 0)
		return err
	}
	dir, _ := filepath.Split(d.path)
	d.file, err = os.OpenFile(dir+".hardness-"+rand.Text()[:10]+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && d.old != nil {
		_ = d.file.Chmod(d.old.Mode().Perm()) // some file systems have no permissions
	}
	return err
}

func (d *draft) fill(ctx context.Context, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(stoppable{ctx, d.file}, 1<<16)
	err := cmp.Or(write(buffered), buffered.Flush())
	if err == nil && !d.special {
		err = d.file.Sync()
	}
	return cmp.Or(err, d.file.Close())
}

// discard removes the temporary file, unless it has been moved into place.
func (d *draft) discard() {
	_ = d.file.Close() // perhaps for the second time
	if !d.special {
		_ = os.Remove(d.file.Name())
	}
}

type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(data []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(data)
}
