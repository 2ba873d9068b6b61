//go:build !((linux || darwin) && (amd64 || arm64))

package solver

import "errors"

func openClp(string) (*clpLibrary, error) {
	return nil, errors.New("it is supported on 64-bit Linux and macOS only")
}
