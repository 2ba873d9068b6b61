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

	// The chance of a share is a multiple of 1/shareUnit. Rounding to that moves
	// the ratio by less than 1e-5.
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
	f.printf("(* The random targets: pairs (x, probability), where the first target is x E[max].\n"+
		"   They solve tva-lp on a grid of %d steps, and tvd-lp on one of %d. *)\n\n", tvaSteps, tvdSteps)
	f.printf("Module Shares.\nImport ListNotations.\nLocal Open Scope Q_scope.\n\n")
	f.shares("tva", tva)
	f.shares("tvd", tvd)
	f.printf("End Shares.\n\n")
	f.sources(paperFiles, paperTheorems)
	return f.flush()
}

// share is a first target, as a multiple of E[max], with its chance in units of 1/shareUnit.
type share struct {
	x     *big.Rat
	units int64
}

// bestShares solves one of the paper's programs for a random target, and returns its shares in rising order.
func bestShares(ctx context.Context, program string, steps int64) ([]share, error) {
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
	var shares []share
	var sum float64
	var given int64
	for k := range weights.Len() {
		sum += weights.At(k)
		if upTo := int64(math.Round(sum / total * shareUnit)); upTo > given {
			shares, given = append(shares, share{big.NewRat(steps+int64(k), 2*steps), upTo - given}), upTo
		}
	}
	return shares, nil
}

// shares defines a Rules.mixture.
func (f *file) shares(name string, shares []share) {
	const perLine = 3
	var lists []string
	for part := range slices.Chunk(shares, boxesPerList) {
		lists = append(lists, fmt.Sprint(name, len(lists)))
		f.printf("Definition %s : Rules.mixture := [", lists[len(lists)-1])
		for i, s := range part {
			if i > 0 {
				f.printf(";")
			}
			if i%perLine == 0 {
				f.printf("\n ")
			}
			f.printf(" (%s, %d # %d)", rational(s.x), s.units, shareUnit)
		}
		f.printf("].\n\n")
	}
	f.printf("Definition %s : Rules.mixture := concat [%s].\n\n", name, strings.Join(lists, "; "))
}
