package coq_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/coq"
	"github.com/hardness/hardness/verify/prove"
)

func ExampleWrite() {
	in, err := instances.AllOrders(
		instances.Sure("high", big.NewRat(3, 2)),
		instances.Sure("low", big.NewRat(1, 1)),
		instances.Finite("prize", []*big.Rat{new(big.Rat), big.NewRat(10, 1)}, []*big.Rat{big.NewRat(9, 10), big.NewRat(1, 10)}))
	if err != nil {
		log.Fatal(err)
	}
	result, err := prove.Game(context.Background(), lp.Game{Instance: in}, nil)
	if err != nil {
		log.Fatal(err)
	}
	var file strings.Builder
	if err := coq.Write(context.Background(), &file, result.Certificate); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(file.String()) {
		if strings.HasPrefix(line, "Definition bound") || strings.HasPrefix(line, "Theorem hardness") {
			fmt.Print(line)
		}
	}
	// Output:
	// Definition bound : Q := 87096776 # 100000000.
	// Theorem hardness : Spec.ratio_at_most Instance.boxes bound.
}
