package scripted

import (
	"errors"
	"fmt"
	"strings"

	"go.starlark.net/starlark"
)

// Limits on states, written as text.
const (
	maxStateBytes = 1 << 20
	maxMixBytes   = 1 << 26
	maxDepth      = 10_000
)

var (
	errLargeState = fmt.Errorf("the state is larger than the limit of %d MB or %d levels, or holds itself; keep in it only what later steps need", maxStateBytes>>20, maxDepth)
	errMixInside  = errors.New("a mix must be the whole result: return mix([(weight, (threshold, state)), ...]) from step, or mix([(weight, state), ...]) from start")
)

// state is a frozen value, with a text that it shares only with values that no script can tell from it.
type state struct {
	value starlark.Value
	text  string
}

func (s state) String() string { return s.text }

func stateOf(v starlark.Value) (state, error) {
	var text strings.Builder
	if err := write(&text, v, 0); err != nil {
		return state{}, err
	}
	v.Freeze() // orders that begin alike share it
	return state{v, text.String()}, nil
}

// write is Starlark's repr, but within limits, and with what a function has captured.
func write(text *strings.Builder, v starlark.Value, depth int) error {
	var parts []starlark.Value
	open, end := "(", ")"
	switch v := v.(type) {
	case mixture:
		return errMixInside
	case starlark.Tuple:
		parts = v
	case *starlark.List:
		open, end = "[", "]"
		for item := range v.Elements() {
			parts = append(parts, item)
		}
	case *starlark.Dict:
		open, end = "{", "}"
		for _, item := range v.Items() {
			parts = append(parts, item)
		}
	case *starlark.Function:
		open = fmt.Sprintf("%s@%d:%d(", v.Name(), v.Position().Line, v.Position().Col)
		for i := range v.NumParams() {
			parts = append(parts, v.ParamDefault(i))
		}
		for i := range v.NumFreeVars() {
			_, captured := v.FreeVar(i)
			parts = append(parts, captured)
		}
	case *starlark.Builtin:
		open, parts = v.Name()+"(", []starlark.Value{v.Receiver()}
	case nil:
		open, end = "", ""
	default:
		open, end = v.String(), ""
	}
	if text.WriteString(open); text.Len() > maxStateBytes || depth > maxDepth {
		return errLargeState
	}
	for i, part := range parts {
		if i > 0 {
			text.WriteString(", ")
		}
		if err := write(text, part, depth+1); err != nil {
			return err
		}
	}
	text.WriteString(end)
	return nil
}
