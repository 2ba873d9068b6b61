package interval

import (
	"errors"
	"fmt"
)

// Roots encloses every zero of a function in the domain, each in an interval of
// its own, in rising order. The arguments f and slope must enclose the function
// and its derivative. It returns an error if it cannot separate the zeros, as
// with a double zero or one at an end of the domain.
func Roots(f, slope func(Interval) Interval, domain Interval) ([]Interval, error) {
	const maxParts = 10_000
	if !domain.defined() {
		return nil, errors.New("the domain is undefined")
	}
	var roots []Interval
	todo := []Interval{domain}
	for parts := 0; len(todo) > 0; parts++ {
		x := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if f(x).Sign() != 0 {
			continue
		}
		lo, mid, hi := x.Ends()
		if slope(x).Sign() != 0 {
			if signs := f(lo).Sign() * f(hi).Sign(); signs != 0 {
				if signs < 0 {
					roots = append(roots, narrow(f, slope, x))
				}
				continue
			}
		}
		// A cut on a zero would leave both halves undecided.
		for try := 0; try < 3 && f(mid).Sign() == 0; try++ {
			_, mid, _ = mid.Hull(hi).Ends()
		}
		if parts > maxParts || mid.Sub(lo).Sign() <= 0 || hi.Sub(mid).Sign() <= 0 {
			return nil, fmt.Errorf("cannot isolate the zeros near %s", x)
		}
		todo = append(todo, mid.Hull(hi), lo.Hull(mid))
	}
	return roots, nil
}

// narrow is the interval Newton method. By the mean value theorem the zero in x
// also lies in mid - f(mid)/slope(x).
func narrow(f, slope func(Interval) Interval, x Interval) Interval {
	for range 10 * x.prec() {
		_, mid, _ := x.Ends()
		step := mid.Sub(f(mid).Quo(slope(x)))
		if !step.defined() {
			break
		}
		next := Interval{down(x.prec()).Set(most(x.lo, step.lo)), up(x.prec()).Set(least(x.hi, step.hi))}
		if next.lo.Cmp(next.hi) > 0 {
			return Interval{} // slope is not the derivative of f
		}
		if next.lo.Cmp(x.lo) == 0 && next.hi.Cmp(x.hi) == 0 {
			break
		}
		x = next
	}
	return x
}
