package prove_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/hardness/hardness/verify/prove"
)

// What a file holds is told by its content, whatever its name.
func ExampleRead() {
	for _, text := range []string{
		"boxes: [{value: 1}, {free: 1}]",
		"{range: [0, 1], reward: x, opt: 1}",
		"Maximize\n x\nSubject To\n c: 3 x <= 1\nEnd\n",
	} {
		source, err := prove.Read(context.Background(), "input", strings.NewReader(text))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(source.Target.Kind())
	}
	// Output:
	// orders
	// formulas
	// linear
}

func ExampleOpen() {
	ctx := context.Background()
	source, err := prove.Open(ctx, "iid")
	if err != nil {
		log.Fatal(err)
	}
	g, err := source.Target.Game(nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := prove.Game(ctx, g, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Kind(), *result.Summary().Upper)
	// Output: direct 0.745443239295
}
