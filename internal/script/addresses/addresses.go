// Package addresses deals with a limit on the address space, as ulimit -v sets on clusters.
//
// When it is initialised, Starlark reserves 4 GB of addresses to speed up small
// integers, and logs a warning if it cannot. Under a limit the first takes room that
// solving needs, and the second is noise. Go initialises packages in the order of their
// import paths, each once its imports are ready. So this one, which may import only
// what Starlark does, comes before it, and prevents both until Restore is called.
package addresses

import (
	"bytes"
	"io"
	"log"
)

// sieve passes on all that is logged but Starlark's warning.
type sieve struct{ io.Writer }

func (s sieve) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("Starlark failed to allocate")) {
		return len(line), nil
	}
	return s.Writer.Write(line)
}

var restoreLimit func()

func init() {
	log.SetOutput(sieve{log.Writer()})
	restoreLimit = tighten()
}

// Restore puts back the logger and the limit. A package that imports Starlark calls it when it is initialised.
func Restore() {
	if s, ok := log.Writer().(sieve); ok {
		log.SetOutput(s.Writer)
	}
	restoreLimit()
}
