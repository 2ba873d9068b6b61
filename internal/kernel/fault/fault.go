// Package fault marks the errors that the user's input caused, so that the
// command can tell them from a proof that failed.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Input marks err as caused by the input. It returns nil for nil.
func Input(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

// Inputf formats an error and marks it as caused by the input.
func Inputf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error that it wraps, is so marked.
func IsInput(err error) bool {
	return errors.As(err, new(inputError))
}

// UnknownError is a name that is none of the valid ones.
type UnknownError struct {
	What, Name string
	Valid      []string
	Near       string // a valid name that may have been meant, or ""
}

// Unknown returns an UnknownError, marked as caused by the input.
func Unknown(what, name string, valid []string) error {
	return Input(&UnknownError{What: what, Name: name, Valid: valid})
}

func (e *UnknownError) Error() string {
	const longestList = 24
	message := fmt.Sprintf("unknown %s %.60q", e.What, e.Name)
	if e.Near != "" {
		message += fmt.Sprintf(" (did you mean %q?)", e.Near)
	}
	switch {
	case len(e.Valid) == 0:
		return message + "; there are none here"
	case len(e.Valid) > longestList:
		return message + "; choose from " + strings.Join(e.Valid[:longestList], ", ") + ", ..."
	}
	return message + "; choose from " + strings.Join(e.Valid, ", ")
}
