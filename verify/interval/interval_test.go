package interval_test

import (
	"fmt"
	"math/big"

	"github.com/hardness/hardness/verify/interval"
)

func Example() {
	one := interval.Rat(big.NewRat(1, 1), 100)
	two, e := one.Frac(2, 1), one.Exp()
	fmt.Println(e.Quo(e.Sub(one)), two.Sqrt().Add(two.Log().Neg()))
	roots, err := interval.Roots(func(x interval.Interval) interval.Interval { return x.Mul(x).Sub(two) }, two.Mul, one.Hull(two))
	fmt.Println(roots, err)
	// Output:
	// [1.581976706869, 1.581976706870] [0.721066381813, 0.721066381814]
	// [[1.414213562373, 1.414213562374]] <nil>
}
