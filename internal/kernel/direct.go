package kernel

import (
	"context"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
)

// checkDirect encloses the best reward over the benchmark, which is both sides.
func checkDirect[T arith.Rigorous[T]](ctx context.Context, g Game, _ *Proposal) (s sides[T], err error) {
	var benchmark T
	switch g.Benchmark {
	case boxes.Online: // Game.Err has left only the random order
		benchmark, err = backward.MeanOptimum[T](ctx, g.Instance)
	case boxes.Prophet:
		benchmark = backward.Prophet[T](g.Instance)
	default:
		err = ErrKind
	}
	if err != nil {
		return s, err
	}
	reward, err := backward.Reward[T](ctx, g.Instance, g.Arrival)
	if err != nil {
		return s, err
	}
	s.upper = reward.Quo(benchmark)
	s.atMost(s.upper)
	return s, nil
}
