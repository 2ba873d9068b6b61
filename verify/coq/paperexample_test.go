package coq_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/hardness/hardness/verify/coq"
)

func ExampleWritePaper() {
	var file strings.Builder
	if err := coq.WritePaper(context.Background(), &file); err != nil {
		log.Fatal(err)
	}
	_, last, _ := strings.Cut(file.String(), "Theorem achievable :\n")
	statement, _, _ := strings.Cut(last, "Proof.")
	fmt.Print(statement)
	// Output:
	//   forall boxes, (forall b, In b boxes -> Spec.is_distribution b) ->
	//     exists stop, Spec.is_algorithm stop /\
	//       forall order opt, Spec.is_order boxes order -> Spec.is_OPT boxes order opt ->
	//         (732 # 1000) * opt <= Spec.ALG boxes stop order.
}
