package notation

import (
	"crypto/sha256"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/number"
)

// Algebra tells whether two formulas are equal by the rules of fractions alone, whatever the
// functions and the irrational constants in them are. It gives each of those a value from a
// hash, and computes exactly: formulas that differ agree only by a chance of about 2^-250.
type Algebra map[string]*big.Rat

// Define adds a constant.
func (a Algebra) Define(name string, e *Expr) { a[name] = a.value(e) }

// Equal reports whether e and f are surely equal.
func (a Algebra) Equal(e, f *Expr) bool { return a.value(e).Cmp(a.value(f)) == 0 }

func (a Algebra) value(e *Expr) *big.Rat {
	const longest = 5000 // digits
	if r, err := number.Parse(e.Text); err == nil {
		return r
	}
	if r := a[e.Text]; r != nil {
		return r
	}
	if e.Op == "" || e.Op == "root" {
		return hashed(e.String())
	}
	args, key := make([]*big.Rat, len(e.Args)), e.Op
	for i, arg := range e.Args {
		args[i] = a.value(arg)
		key += " " + args[i].String()
	}
	r := new(big.Rat)
	switch {
	case len(key) > longest:
	case e.Op == "neg":
		return r.Neg(args[0])
	case e.Op == "+":
		return r.Add(args[0], args[1])
	case e.Op == "-":
		return r.Sub(args[0], args[1])
	case e.Op == "*":
		return r.Mul(args[0], args[1])
	case e.Op == "/" && args[1].Sign() != 0:
		return r.Quo(args[0], args[1])
	}
	return hashed(key)
}

func hashed(key string) *big.Rat {
	sum := sha256.Sum256([]byte(key))
	return new(big.Rat).SetInt(new(big.Int).SetBytes(sum[:]))
}
