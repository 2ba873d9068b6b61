package game

import (
	"context"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// block is how many steps are evaluated and added up at a time.
const block = 512

// row is the part of a strategy that lies on the range, cut into steps. A step is the mass at a
// point, or the density on a cell. The steps rise, and the first and the last are the ends of the range.
type row[T formula.Number[T]] struct {
	steps int
	// integrate sets out[i] to the integral of a formula of the own point over step first + i, for steps within one block.
	integrate func(e *expr, first int, out []T) error
}

// sums is the integrals of one formula over parts of a row. They are added up in blocks, and
// none is found by subtracting, so that little is lost to rounding.
type sums[T formula.Number[T]] struct {
	of         *expr
	first, end int // the steps that count; on any other, the formula need not be defined

	tails   []T // tails[b] is over block b and all later ones
	earlier T   // over the blocks before the current one
	each    []T // for each step of the current block: over the steps before it, or over those after it
}

func (r row[T]) blocks() int { return (r.steps + block - 1) / block }

// sums returns empty sums over the steps from first up to end.
func (r row[T]) sums(e *expr, first, end int) *sums[T] {
	return &sums[T]{of: e, first: first, end: end, each: make([]T, min(block, r.steps))}
}

// load sets s.each to the integral over each single step of a block.
func (r row[T]) load(s *sums[T], b int) error {
	start := b * block
	s.each = s.each[:min(block, r.steps-start)]
	clear(s.each)
	first, end := max(start, s.first), min(start+len(s.each), s.end)
	return r.integrate(s.of, first, s.each[first-start:end-start])
}

// findTails fills in the tails of some sums.
func (r row[T]) findTails(ctx context.Context, all []*sums[T]) error {
	for _, s := range all {
		s.tails = make([]T, r.blocks()+1)
	}
	for b := r.blocks() - 1; b >= 0; b-- {
		for _, s := range all {
			if err := r.load(s, b); err != nil {
				return err
			}
			s.tails[b] = s.tails[b+1].Add(formula.Poly[T](s.each).End())
		}
		if err := progress.Report(ctx, "adding up the strategy", r.blocks()-b, r.blocks()); err != nil {
			return err
		}
	}
	return nil
}

// total returns the integral over all steps, once the tails are found.
func (s *sums[T]) total() T { return s.tails[0] }

// before sets s.each to the integrals over the steps before each step of block b. The blocks must come in order.
func (r row[T]) before(s *sums[T], b int) error {
	err := r.load(s, b)
	var part T
	for i, own := range s.each {
		s.each[i], part = s.earlier.Add(part), part.Add(own)
	}
	s.earlier = s.earlier.Add(part)
	return err
}

// after sets s.each to the integrals over the steps after each step of block b. The tails must have been found.
func (r row[T]) after(s *sums[T], b int) error {
	err := r.load(s, b)
	var part T
	for i := len(s.each) - 1; i >= 0; i-- {
		s.each[i], part = s.tails[b+1].Add(part), part.Add(s.each[i])
	}
	return err
}
