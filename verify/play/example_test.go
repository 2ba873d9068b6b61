package play_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/verify/play"
)

// halfMean takes the first value of at least half of E[max]. Its state is that threshold.
type halfMean struct{}

func (halfMean) Start(_ context.Context, boxes []instances.Box) ([]play.Move, error) {
	mean, err := online.Prophet(boxes)
	if err != nil {
		return nil, err
	}
	return []play.Move{{State: mean.Quo(mean, big.NewRat(2, 1))}}, nil
}

func (halfMean) Step(_ context.Context, state play.State, _ instances.Box, _ []instances.Box) ([]play.Move, error) {
	return []play.Move{{Threshold: state.(*big.Rat), State: state}}, nil
}

func Example() {
	in, err := instances.AllOrders(instances.Sure("low", big.NewRat(2, 1)), instances.Sure("high", big.NewRat(3, 1)))
	if err != nil {
		panic(err)
	}
	played, err := play.Run(context.Background(), halfMean{}, in, play.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println("on these boxes:", played.Ratio.Upper)

	found, err := play.Worst(context.Background(), halfMean{}, play.Search{Until: big.NewRat(501, 1000)})
	if err != nil {
		panic(err)
	}
	fmt.Println("on the hardest that were found:", found.Outcome.Ratio.Upper.FloatString(2))
	// Output:
	// on these boxes: 2/3
	// on the hardest that were found: 0.50
}
