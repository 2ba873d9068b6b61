// Package face passes lists between the kernel's types and the public ones that
// are defined over them. Go converts such values one by one, but not a slice of
// them. The constraints make sure that both types are laid out alike.
package face

import (
	"math/big"
	"unsafe"

	"github.com/hardness/hardness/internal/kernel/boxes"
)

type (
	outcome interface {
		~struct{ Value, Prob *big.Rat }
	}
	move interface {
		~struct{ From, Lane, Next int32 }
	}
)

// Boxes returns the same memory as boxes of another type.
func Boxes[To, From boxes.Like](list []From) []To { return *(*[]To)(unsafe.Pointer(&list)) }

// Plain returns boxes as the kernel's.
func Plain[From boxes.Like](list []From) []boxes.Box { return Boxes[boxes.Box](list) }

// Lanes is Boxes for lists of lists.
func Lanes[To, From boxes.Like](lanes [][]From) [][]To { return *(*[][]To)(unsafe.Pointer(&lanes)) }

// Outcomes is Boxes for outcomes.
func Outcomes[To, From outcome](list []From) []To { return *(*[]To)(unsafe.Pointer(&list)) }

// Moves is Boxes for the adversary's moves.
func Moves[To, From move](list []From) []To { return *(*[]To)(unsafe.Pointer(&list)) }

// Box returns one box as the kernel's.
func Box[From boxes.Like](b From) boxes.Box { return boxes.Box(b) }

// Class returns a class as the kernel's.
func Class[From ~string](class From) boxes.Class { return boxes.Class(class) }
