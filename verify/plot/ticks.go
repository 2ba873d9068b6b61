package plot

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/internal/kernel/report"
)

// evenTicks marks a linear axis at three to seven round numbers.
type evenTicks struct{}

func (evenTicks) Ticks(lo, hi float64) (ticks []plot.Tick) {
	const most = 6.5
	power := math.Floor(math.Log10((hi - lo) / most))
	step := math.Pow(10, power)
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > most {
			step *= factor
		}
	}
	decimals := max(0, int(-math.Floor(math.Log10(step)+1e-9)))
	form := byte('f')
	if size := max(-lo, hi); size < 1e-4 || size > 1e7 {
		form, decimals = 'g', 12
	}
	for k := range 8 {
		if value := (math.Ceil(lo/step-1e-9) + float64(k)) * step; value <= hi+step*1e-9 {
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value+0, form, decimals, 64)})
		}
	}
	return ticks
}

// spaced returns the ticks of a horizontal axis of some length, with no label that would touch another. The last ones come first.
func spaced(axis plot.Axis, length vg.Length) plot.ConstantTicks {
	const gap = 3
	ticks, free := slices.Clone(axis.Tick.Marker.Ticks(axis.Min, axis.Max)), vg.Length(math.Inf(1))
	for i, t := range slices.Backward(ticks) {
		centre, half := length*vg.Length(axis.Norm(t.Value)), axis.Tick.Label.Width(t.Label)/2
		if centre+half+gap > free {
			ticks[i].Label = ""
		} else if t.Label != "" {
			free = centre - half
		}
	}
	return ticks
}

// wholeTicks marks an axis of counts.
type wholeTicks struct{}

func (wholeTicks) Ticks(lo, hi float64) (ticks []plot.Tick) {
	for _, tick := range (evenTicks{}).Ticks(lo, hi) {
		if whole := math.Round(tick.Value); math.Abs(tick.Value-whole) < 1e-6 {
			ticks = append(ticks, plot.Tick{Value: whole, Label: strconv.Itoa(int(whole))})
		}
	}
	return ticks
}

// decades marks a logarithmic axis at no more than eight powers of ten.
type decades struct{}

func (decades) Ticks(lo, hi float64) (ticks []plot.Tick) {
	first, last := int(math.Ceil(math.Log10(lo)-1e-9)), int(math.Floor(math.Log10(hi)+1e-9))
	if hi < 100*lo {
		return shortLogTicks(lo, hi)
	}
	for e := first; e <= last; e++ {
		tick := plot.Tick{Value: math.Pow10(e)}
		if e%((last-first)/8+1) == 0 {
			tick.Label = cmp.Or(map[int]string{0: "1", 1: "10", 2: "100"}[e], "1e"+strconv.Itoa(e))
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// shortLogTicks marks a logarithmic axis of less than two decades: at 1, 2 and 5
// times the powers of ten or, if that gives too few, evenly.
func shortLogTicks(lo, hi float64) (ticks []plot.Tick) {
	for e := int(math.Floor(math.Log10(lo))); math.Pow10(e) <= hi; e++ {
		for _, leading := range []float64{1, 2, 5} {
			if value := leading * math.Pow10(e); lo <= value && value <= hi {
				ticks = append(ticks, plot.Tick{Value: value})
			}
		}
	}
	if len(ticks) < 3 {
		ticks = evenTicks{}.Ticks(lo, hi)
	}
	for i, t := range ticks {
		ticks[i].Label = strconv.FormatFloat(t.Value, 'g', 6, 64)
	}
	return ticks
}

// boxTicks marks the places of an order by the names of its boxes, if those are few and short, and otherwise by their numbers.
func boxTicks(count int, name func(t int) string) plot.Ticker {
	const mostLetters = 30 // the longest name, times the boxes
	var ticks plot.ConstantTicks
	for t := range count {
		if count*utf8.RuneCountInString(name(t)) > mostLetters || count > mostLetters/4 {
			return wholeTicks{}
		}
		ticks = append(ticks, plot.Tick{Value: float64(t + 1), Label: report.Plain(name(t))})
	}
	return ticks
}
