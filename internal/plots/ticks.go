package plots

import (
	"cmp"
	"math"
	"strconv"

	"gonum.org/v1/plot"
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
	for k := range 8 {
		if value := (math.Ceil(lo/step-1e-9) + float64(k)) * step; value <= hi+step*1e-9 {
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value+0, 'f', decimals, 64)})
		}
	}
	return ticks
}

// decades marks a logarithmic axis at no more than eight powers of ten, or a short one evenly.
type decades struct{}

func (decades) Ticks(lo, hi float64) (ticks []plot.Tick) {
	first, last := int(math.Ceil(math.Log10(lo)-1e-9)), int(math.Floor(math.Log10(hi)+1e-9))
	if last <= first {
		for _, t := range (plot.LogTicks{}).Ticks(lo, hi) {
			if leading := strconv.FormatFloat(t.Value, 'e', 0, 64)[0]; leading == '1' || leading == '2' || leading == '5' {
				t.Label = strconv.FormatFloat(t.Value, 'g', 4, 64)
			}
			ticks = append(ticks, t)
		}
		return ticks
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
