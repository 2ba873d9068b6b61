package solver

import (
	"os"
	"sync"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// clpLibrary is the part of Clp_C_Interface.h that the solver uses. A model is a C pointer.
type clpLibrary struct {
	newModel    func() uintptr
	deleteModel func(model uintptr)
	loadProblem func(model uintptr, columns, rows int32, starts, indexes *int32,
		coefs, lower, upper, costs, rowLower, rowUpper *float64)

	setLogLevel, scaling, setPerturbation, setMaximumIterations           func(model uintptr, value int32)
	setDirection, setPrimalTolerance, setDualTolerance, setMaximumSeconds func(model uintptr, value float64)

	dual, primal             func(model uintptr, valuesPass int32) int32
	status, secondaryStatus  func(model uintptr) int32
	columnSolution, rowPrice func(model uintptr) *float64
	states                   func(model uintptr) *uint8
	setStates                func(model uintptr, states *uint8)

	newOptions             func() uintptr
	deleteOptions          func(options uintptr)
	setOption              func(options uintptr, which, value, extra int32)
	setMethod, setPresolve func(options uintptr, value, extra int32)
	solveWithOptions       func(model, options uintptr) int32
}

var loadClp = sync.OnceValues(findClp)

func findClp() (*clpLibrary, error) {
	names := []string{
		"libClp.so.1", "libClp.so.0", "libClp.so",
		"libClp.1.dylib", "/opt/homebrew/lib/libClp.dylib", "/usr/local/lib/libClp.dylib",
	}
	if path := os.Getenv("HARDNESS_CLP"); path != "" {
		names = []string{path}
	}
	var first error
	for _, name := range names {
		lib, err := openClp(name)
		if err == nil {
			return lib, nil
		}
		if first == nil {
			first = err
		}
	}
	return nil, fault.Inputf("cannot load Clp (%w): install coinor-libclp1 with apt or clp with Homebrew, "+
		"or set HARDNESS_CLP to the library's path; the other solvers need nothing", first)
}
