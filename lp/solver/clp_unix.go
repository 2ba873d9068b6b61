//go:build (linux || darwin) && (amd64 || arm64)

package solver

import (
	"errors"

	"github.com/ebitengine/purego"
)

func openClp(name string) (*clpLibrary, error) {
	handle, err := purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return nil, err
	}
	lib := &clpLibrary{}
	for _, err := range []error{
		bind(handle, "Clp_newModel", &lib.newModel),
		bind(handle, "Clp_deleteModel", &lib.deleteModel),
		bind(handle, "Clp_loadProblem", &lib.loadProblem),
		bind(handle, "Clp_setLogLevel", &lib.setLogLevel),
		bind(handle, "Clp_scaling", &lib.scaling),
		bind(handle, "Clp_setOptimizationDirection", &lib.setDirection),
		bind(handle, "Clp_setPrimalTolerance", &lib.setPrimalTolerance),
		bind(handle, "Clp_setDualTolerance", &lib.setDualTolerance),
		bind(handle, "Clp_setMaximumSeconds", &lib.setMaximumSeconds),
		bind(handle, "Clp_dual", &lib.dual),
		bind(handle, "Clp_primal", &lib.primal),
		bind(handle, "Clp_status", &lib.status),
		bind(handle, "Clp_secondaryStatus", &lib.secondaryStatus),
		bind(handle, "Clp_getColSolution", &lib.columnSolution),
		bind(handle, "Clp_getRowPrice", &lib.rowPrice),
		bind(handle, "Clp_statusArray", &lib.states),
		bind(handle, "Clp_copyinStatus", &lib.setStates),
		bind(handle, "Clp_setPerturbation", &lib.setPerturbation),
		bind(handle, "Clp_setMaximumIterations", &lib.setMaximumIterations),
		bind(handle, "ClpSolve_new", &lib.newOptions),
		bind(handle, "ClpSolve_delete", &lib.deleteOptions),
		bind(handle, "ClpSolve_setSpecialOption", &lib.setOption),
		bind(handle, "ClpSolve_setSolveType", &lib.setMethod),
		bind(handle, "ClpSolve_setPresolveType", &lib.setPresolve),
		bind(handle, "Clp_initialSolveWithOptions", &lib.solveWithOptions),
	} {
		if err != nil {
			return nil, errors.Join(err, purego.Dlclose(handle))
		}
	}
	return lib, nil
}

func bind[F any](handle uintptr, symbol string, function *F) error {
	address, err := purego.Dlsym(handle, symbol)
	if err == nil {
		purego.RegisterFunc(function, address)
	}
	return err
}
