package walk

// Dilemma is an adversary with just two orders, which begin with the same sure box and then part.
// OPT takes that box on the first of them and passes it on the second, so the algorithm has one decision to make.
type Dilemma struct {
	Orders  [2]*Order
	Take    float64    // what taking the box earns
	Waiting [2]float64 // what passing it earns on each order, which is known from then on
}

// Dilemma returns the adversary as a dilemma, or nil if it is none.
func (r *Sample) Dilemma() *Dilemma {
	if len(r.Orders) != 2 || r.Orders[0].Chance+r.Orders[1].Chance < 1-1e-9 {
		return nil
	}
	a, b := r.Orders[0], r.Orders[1]
	if waiting(a.Boxes)[1] > waiting(b.Boxes)[1] {
		a, b = b, a
	}
	first := a.Boxes[0]
	d := &Dilemma{[2]*Order{a, b}, first.Mean, [2]float64{waiting(a.Boxes)[1], waiting(b.Boxes)[1]}}
	if a.Lanes[0] != b.Lanes[0] || a.Lanes[1] == b.Lanes[1] || !first.Sure || first.Prize > 0 || d.Waiting[0] >= d.Take || d.Take >= d.Waiting[1] {
		return nil
	}
	return d
}

// Ratio returns the share of OPT on one of the orders, for an algorithm that takes the box with some chance.
func (d *Dilemma) Ratio(order int, chance float64) float64 {
	return (chance*d.Take + (1-chance)*d.Waiting[order]) / max(d.Take, d.Waiting[order])
}

// Best returns the chance at which the two ratios are equal, and so the worse of them is highest.
func (d *Dilemma) Best() float64 {
	passing, taking := 1-d.Ratio(0, 0), 1-d.Ratio(1, 1) // the loss from each mistake
	return passing / (passing + taking)
}
