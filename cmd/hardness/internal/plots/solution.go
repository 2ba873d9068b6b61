package plots

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/hardness/hardness/cmd/hardness/internal/explain"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/adversary"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/stair"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/symbolic"
	"github.com/hardness/hardness/verify"
)

const primalTitle, dualTitle = "Primal: the algorithm", "Dual: the adversary"

// Solution draws the two strategies of an accepted certificate. A limit, if not
// nil, adds the paper's curve.
func Solution(ctx context.Context, c *verify.Certificate, limit *paper.Limit) (*Figure, error) {
	f := &Figure{title: c.Game.Label + ": value at most " + number.Up(c.Claimed.Upper, 6)}
	var err error
	switch {
	case c.Game.Program != nil:
		f.panels = program(c, limit)
	case c.Game.Targeted():
		f.panels, err = targets(c)
	default:
		f.panels, err = instance(ctx, c, limit)
	}
	for _, p := range f.panels {
		p.Y.Min = min(p.Y.Min, 0)
	}
	return f, err
}

// program draws both players' weights as densities on the grid, in the paper's normalisation.
func program(c *verify.Certificate, limit *paper.Limit) []*panel {
	shape, variable := c.Game.Program.Shape(), "y"
	if shape.Last != nil {
		variable = "rung x"
	}
	primal, dual := newPanel(primalTitle, variable, "density"), newPanel(dualTitle, variable, "density")
	chances, weights := explain.Shares(c.Proposal.Strategy), explain.Shares(c.Proposal.Weights)
	opt, norm := stair.EntriesOf[arith.Float](shape).Opt, 0.0
	for j, w := range weights {
		norm += w * float64(opt.At(j))
	}
	for j := range weights {
		weights[j] /= norm
	}
	start, step := number.Float(shape.Start), number.Float(shape.Step)
	primal.density(chances, shape, "on taking no rung")
	dual.density(weights, shape, "on the order pi")
	if limit != nil {
		on, name := primal, "the paper's rho"
		if limit.Dual {
			on, name = dual, "the paper's lambda"
		}
		density, _ := limit.Density()
		on.reference(name, start, start+float64(shape.N)*step, density)
	}
	return []*panel{primal, dual}
}

// density draws masses on a grid over its step. An atom at either end would
// dwarf the rest, so the legend gives it instead.
func (p *panel) density(mass []float64, shape *stair.Shape, last string) {
	const atom = 5 // times its neighbour
	start, step := number.Float(shape.Start), number.Float(shape.Step)
	from, to := 0, shape.N+1
	var notes []string
	for _, end := range [][2]int{{0, 1}, {shape.N, shape.N - 1}} {
		if i := end[0]; shape.N > 2 && mass[i] > atom*mass[end[1]] && mass[i] > 1e-9 {
			notes = append(notes, fmt.Sprintf("and a mass of %.4f at %.4g", mass[i], start+float64(i)*step))
			from, to = max(from, 1-min(i, 1)), to-min(i, 1)
		}
	}
	if shape.Last != nil {
		notes = append(notes, fmt.Sprintf("and a mass of %.4f %s", mass[shape.N+1], last))
	}
	p.computed("computed", thin(to-from, func(i int) plotter.XY {
		return plotter.XY{X: start + float64(from+i)*step, Y: mass[from+i] / math.Abs(step)}
	}))
	for _, note := range notes {
		p.explain(note)
	}
}

// targets draws the distribution of the target, and of the optimum of the adversary's order.
func targets(c *verify.Certificate) (panels []*panel, err error) {
	in, p := c.Game.Instance, &c.Proposal
	prophet, err := online.Prophet(slices.Concat(in.Lanes()...))
	if err != nil {
		return panels, err
	}
	var targets, optima []float64
	for _, target := range p.Targets {
		targets = append(targets, number.Float(target)/number.Float(prophet))
	}
	for _, order := range p.Orders {
		boxes, err := in.Boxes(order)
		if err != nil {
			return panels, err
		}
		play, err := online.Optimum(boxes)
		if err != nil {
			return panels, err
		}
		optima = append(optima, number.Float(play.Reward)/number.Float(prophet))
	}
	primal, dual := newPanel(primalTitle, "target / E[max]", "cumulative chance"), newPanel(dualTitle, "OPT / E[max]", "cumulative chance")
	primal.Legend.Left, dual.Legend.Left = true, true
	primal.computed("computed", cumulative(targets, explain.Shares(p.Strategy)))
	dual.computed("computed", cumulative(optima, explain.Shares(p.Weights)))
	if c.Game.Class != instances.STA {
		stated, err := paper.NewRandomTarget(c.Game.Class == instances.TVD)
		if err != nil {
			return panels, err
		}
		primal.reference("the paper's rho, for all instances", 0.5, 1, stated.Distribution())
	}
	return []*panel{primal, dual}, nil
}

// cumulative returns the corners of a distribution function.
func cumulative(at, chances []float64) (corners plotter.XYs) {
	points := make(plotter.XYs, len(at))
	for i := range at {
		points[i] = plotter.XY{X: at[i], Y: chances[i]}
	}
	slices.SortFunc(points, func(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) })
	sum := 0.0
	for _, p := range points {
		corners = append(corners, plotter.XY{X: p.X, Y: sum}, plotter.XY{X: p.X, Y: sum + p.Y})
		sum += p.Y
	}
	return corners
}

// instance draws, box by box, when the policy stops on the adversary's heaviest
// order, and how far the adversary is through each lane.
func instance(ctx context.Context, c *verify.Certificate, limit *paper.Limit) (panels []*panel, err error) {
	in, graph := c.Game.Instance, adversary.New(c.Proposal.Moves, c.Proposal.Weights.At)
	lanes := in.Lanes()[:min(len(in.Lanes()), len(palette))]
	shown, deepest := make([][]float64, len(lanes)), 0
	for l := range shown {
		shown[l] = make([]float64, in.Size()+1)
	}
	graph.Visit(func(depth, lane int, chance float64) {
		if deepest = max(deepest, depth+1); lane < len(lanes) {
			shown[lane][depth+1] += chance / float64(len(lanes[lane]))
		}
	})
	primal := newPanel(primalTitle, "boxes seen", "chance of having stopped")
	dual := newPanel(dualTitle, "boxes seen", "share of lane shown while the order is open")
	primal.Legend.Left, dual.Legend.Left = true, true
	for l, lane := range lanes {
		name := lane[0].Name()
		if last := lane[len(lane)-1].Name(); last != name {
			name += " .. " + last
		}
		dual.computed(name, running(shown[l][:deepest+1]))
	}
	if limit != nil { // the ladder: after t boxes the rung is phi - t*step, and the prize has come with the mass of lambda above it
		_, upTo := limit.Density()
		phi, n := number.Float(number.Phi()), float64(len(lanes[0])-1)
		dual.reference("prize, by the paper's lambda", 0, n, func(t float64) float64 {
			return (upTo(phi) - upTo(phi-t*(phi-1)/n)) / (upTo(phi) + symbolic.Float(limit.Last))
		})
	}
	heaviest := graph.Heaviest(1)
	if c.Proposal.Strategy.Len() == 0 || len(heaviest) == 0 {
		return []*panel{dual}, nil
	}
	stops, err := stopsAlong(ctx, c, heaviest[0].Lanes)
	primal.computed("on the adversary's heaviest order", running(stops))
	return []*panel{primal, dual}, err
}

// stopsAlong returns the chance that the policy stops at each box of a path, counting from 1.
func stopsAlong(ctx context.Context, c *verify.Certificate, path []int) ([]float64, error) {
	t, err := tree.New((*boxes.Instance)(c.Game.Instance))
	if err != nil {
		return nil, err
	}
	stops, reach := []float64{0}, 1.0
	// A prefix's state is its length if the path starts so, and otherwise -1.
	step := func(depth int, m tree.Move, edge int) int {
		if depth < 0 || m.Lane != path[depth] {
			return -1
		}
		stop := reach * c.Proposal.Strategy.At(edge)
		stops, reach = append(stops, stop), reach-stop
		return depth + 1
	}
	err = tree.Walk(ctx, t, 0, step, func(int, tree.Pos) {})
	return stops, err
}

// running returns a series' running sums at evenly spread places, and on both sides of each jump.
func running(series []float64) (points plotter.XYs) {
	const jump = 1.0 / maxPoints
	sum, stride := 0.0, len(series)/maxPoints+1
	for i, step := range series {
		if sum += step; i%stride == 0 || i == len(series)-1 || step > jump || series[i+1] > jump {
			points = append(points, plotter.XY{X: float64(i), Y: sum})
		}
	}
	return points
}
