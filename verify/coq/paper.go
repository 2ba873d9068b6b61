package coq

import (
	"context"
	"embed"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/prove"
)

//go:embed paper/*.v
var paperFiles embed.FS

const (
	paperTheorems = "paper/Theorems.v"

	// A mixture on a grid loses about 0.5/n against the paper's density. These grids
	// give 0.656015 and 0.732025.
	tvaSteps, tvdSteps = 2000, 4000

	// The chances of the targets are rounded to multiples of 1/shareUnit, which is
	// far below what those ratios have to spare.
	shareUnit = 1_000_000_000
)

// WritePaper writes the paper's guarantees as one file for coqc: its algorithms TVA
// and TVD, its Lemmas 2.1, 3.1 and 4.1, and its Theorems 3.1, 3.2 and 4.1. The file
// ends in the theorem "achievable": on any boxes, some algorithm has an
// order-competitive ratio of at least 0.732.
//
// The random targets come from solving tva-lp and tvd-lp, and Coq checks them.
func WritePaper(ctx context.Context, w io.Writer) error {
	tva, err := bestShares(ctx, "tva-lp", tvaSteps)
	if err != nil {
		return err
	}
	tvd, err := bestShares(ctx, "tvd-lp", tvdSteps)
	if err != nil {
		return err
	}
	f := newFile(w)
	f.sources(files, "Spec.v", "Rules.v", "Optimum.v", "Expect.v", "RuleFacts.v", "Stages.v")
	f.sources(paperFiles, "paper/Lemmas.v", "paper/Mixture.v", "paper/Cells.v", "paper/Golden.v", "paper/Guarantees.v")
	f.printf("(* The random targets x E[max]: the weight of each x on a grid from 1/2 to 1.\n"+
		"   They solve the paper's programs for TVA, in %d steps, and for TVD, in %d. *)\n\n", tvaSteps, tvdSteps)
	f.printf("Module Shares.\nImport ListNotations.\nLocal Open Scope Z_scope.\n\n")
	f.shares("tva", tva)
	f.shares("tvd", tvd)
	f.printf("End Shares.\n\n")
	f.sources(paperFiles, paperTheorems)
	return f.flush()
}

// bestShares solves one of the paper's programs for a random target x E[max]. It returns
// the chance of each x on the grid from 1/2 to 1, in units of 1/shareUnit.
func bestShares(ctx context.Context, program string, steps int64) ([]int64, error) {
	target, err := lp.Find(program)
	if err != nil {
		return nil, err
	}
	g, err := prove.Job{Target: target, Continuous: true}.Game(instances.Args{"n": big.NewRat(steps, 1)})
	if err != nil {
		return nil, err
	}
	result, err := prove.Game(ctx, g, nil)
	if err != nil {
		return nil, err
	}
	weights := result.Certificate.Proposal.Strategy
	var total float64
	for k := range weights.Len() {
		total += weights.At(k)
	}
	// Rounding the running sum, and not each weight, keeps the whole at exactly 1.
	chances := make([]int64, weights.Len())
	var sum float64
	var given int64
	for k := range chances {
		sum += weights.At(k)
		chances[k] = int64(math.Round(sum/total*shareUnit)) - given
		given += chances[k]
	}
	return chances, nil
}

// shares defines a Rules.mixture, from the result of bestShares.
func (f *file) shares(name string, chances []int64) {
	const perLine = 12
	var lists []string
	for part := range slices.Chunk(chances, boxesPerList) {
		var lines []string
		for line := range slices.Chunk(part, perLine) {
			lines = append(lines, strings.ReplaceAll(strings.Trim(fmt.Sprint(line), "[]"), " ", "; "))
		}
		lists = append(lists, fmt.Sprint(name, len(lists)))
		f.printf("Definition %s := [\n  %s].\n\n", lists[len(lists)-1], strings.Join(lines, ";\n  "))
	}
	steps := len(chances) - 1
	f.printf("Definition %s : Rules.mixture :=\n  Cells.on_grid %d %d %d (concat [%s]).\n\n",
		name, steps, 2*steps, shareUnit, strings.Join(lists, "; "))
}
