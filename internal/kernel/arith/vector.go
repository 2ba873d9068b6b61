package arith

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/number"
)

// Vector is a list of numbers: the Exact ones if there are any, and otherwise the Float ones.
type Vector struct {
	Float []float64
	Exact []*big.Rat
}

// Len returns the length of the list.
func (v Vector) Len() int { return cmp.Or(len(v.Exact), len(v.Float)) }

// At returns the float64 nearest to number i, for display.
func (v Vector) At(i int) float64 {
	if len(v.Exact) > 0 {
		return number.Float(v.Exact[i])
	}
	return v.Float[i]
}

// At converts number i of a vector.
func At[T Number[T]](v *Vector, i int) (t T) {
	if len(v.Exact) > 0 {
		return t.OfRat(v.Exact[i])
	}
	return t.OfFloat(v.Float[i])
}

// Sum adds the weights from first up to end, of which one must be positive.
func Sum[T Rigorous[T]](v *Vector, first, end int) (T, error) {
	var total, zero T
	for i := first; i < end; i++ {
		total = total.Add(At[T](v, i))
	}
	if total.Cmp(zero) == 0 {
		return zero, errors.New("no weight is positive")
	}
	return total, nil
}

// Mix returns the total of a player's weights, of which there must be one for each choice.
func Mix[T Rigorous[T]](player string, v *Vector, choices int) (total T, err error) {
	if v.Len() != choices {
		return total, fmt.Errorf("%s: %d weights for %d choices", player, v.Len(), choices)
	}
	if total, err = Sum[T](v, 0, choices); err != nil {
		return total, fmt.Errorf("%s: %w", player, err)
	}
	return total, nil
}
