package local

import "math"

const (
	// The temperature starts at up to firstHeat times a small rise in the cost, and falls to lastHeat times that.
	firstHeat = 10
	lastHeat  = 0.01
	smallRise = 0.1 // as a quantile
	// reviewSteps is how often the price of violations is reviewed, and priceRise by what factor it changes.
	reviewSteps = 64
	priceRise   = 1.2
)

// annealing takes a random move if it lowers the cost plus the price of violations, and
// otherwise by a chance that shrinks over the round.
type annealing struct {
	*mover
	rise    float64 // a small one in the cost
	price   float64 // of a unit of weight, in such rises
	heat    float64
	cooling float64 // the logarithm of the factor on that, for each unit of work

	steps      int
	reviewedAt int64 // the work
}

func (a *annealing) start(work int64) {
	a.resetWeights()
	a.rise = max(a.rise, 1)
	a.price = 10
	a.heat = firstHeat * math.Pow(10*lastHeat/firstHeat, a.random.Float64())
	a.cooling = math.Log(lastHeat/a.heat) / float64(work)
	a.reviewedAt = a.Work
}

func (a *annealing) step() {
	a.steps++
	if a.steps%reviewSteps == 0 {
		a.review()
	}
	drawn := a.draw()
	if !drawn {
		return
	}
	cost := a.Value(a.Cost)
	penalty := a.try(a.move)
	rise := float64(a.Value(a.Cost) - cost)
	a.rise = track(a.rise, rise, smallRise)
	if rise/a.rise+a.price*penalty <= a.heat*a.random.ExpFloat64() {
		a.keep(a.move, penalty)
	} else {
		a.Undo()
	}
}

func (a *annealing) draw() bool {
	switch {
	case len(a.Violated) > 0 && a.oneIn(2):
		return a.drawRepair(a.Violated[a.random.IntN(len(a.Violated))])
	case a.oneIn(8):
		return a.drawSaving()
	default:
		return a.drawAny()
	}
}

// review cools, and prices violations so that they come and go.
func (a *annealing) review() {
	const limit = 1e6
	a.heat *= math.Exp(a.cooling * float64(a.Work-a.reviewedAt))
	a.reviewedAt = a.Work
	if len(a.Violated) == 0 {
		a.price = max(a.price/priceRise, 1/limit)
	}
	a.Work += int64(len(a.Violated))
	for _, n := range a.Violated {
		a.Weights[n] = min(a.Weights[n]*priceRise, limit*limit)
	}
}
