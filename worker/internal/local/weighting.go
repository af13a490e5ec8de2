package local

import "math"

const (
	// samples is the number of moves from which a step takes the best.
	samples = 40
	// stepWork is that after which it tries no more, so that it can be interrupted soon.
	stepWork = 1 << 20
	// A decision that has changed rests for leastRest steps, and up to as many again.
	leastRest = 4
	// One step in forceOdds makes its best move even if that is for the worse.
	forceOdds = 50
)

// weighting makes the best of a few moves against violated constraints. Where none helps,
// those constraints weigh more from then on. A cost that is not below the ceiling is one of them.
type weighting struct {
	*mover
	costWeight float64
	costUnit   float64 // the median by which a move changes the cost
	restsUntil []int64 // by decision
	steps      int64
	best       []edit
}

func (w *weighting) start(int64) {
	w.resetWeights()
	w.costWeight = 1
	if w.restsUntil == nil {
		w.restsUntil = make([]int64, len(w.Decisions))
		w.costUnit = 1
	}
}

// excess returns by how much a cost is too high.
func (w *weighting) excess(cost int64) float64 { return max(float64(cost)-float64(w.ceiling)+1, 0) }

func (w *weighting) step() {
	w.steps++
	tooCostly := w.excess(w.Value(w.Cost)) > 0
	score := w.findBest(tooCostly)
	if score >= 0 {
		w.weighMore(tooCostly)
	}
	if score > 0 && (math.IsInf(score, 1) || !w.oneIn(forceOdds)) {
		return
	}
	penalty := w.try(w.best)
	w.keep(w.best, penalty)
	for _, e := range w.best {
		w.restsUntil[e.position] = w.steps + leastRest + w.random.Int64N(leastRest)
	}
}

// findBest tries some moves, and returns by how much the best is for the worse.
func (w *weighting) findBest(tooCostly bool) float64 {
	before, best := w.Value(w.Cost), math.Inf(1)
	until := w.Work + stepWork
	for try := 0; try < samples && (best >= 0 || try < samples/2) && w.Work < until; try++ {
		drawn := w.draw(tooCostly)
		if !drawn || w.restsUntil[w.move[0].position] > w.steps {
			continue
		}
		penalty := w.try(w.move)
		after := w.Value(w.Cost)
		w.Undo()
		w.costUnit = track(w.costUnit, math.Abs(float64(after-before)), 0.5)
		if score := penalty + w.costWeight*(w.excess(after)-w.excess(before))/w.costUnit; score < best {
			best = score
			w.best = append(w.best[:0], w.move...)
		}
	}
	return best
}

func (w *weighting) draw(tooCostly bool) bool {
	if len(w.Violated) == 0 || tooCostly && w.oneIn(2) {
		return w.drawSaving()
	}
	return w.drawRepair(w.Violated[w.random.IntN(len(w.Violated))])
}

func (w *weighting) weighMore(tooCostly bool) {
	w.Work += int64(1 + len(w.Violated))
	for _, n := range w.Violated {
		w.Weights[n] += w.Unit(n)
	}
	if tooCostly && len(w.Violated) == 0 {
		w.costWeight++
	}
}

// track moves an estimate towards a quantile of the positive numbers that it is shown.
func track(estimate, seen, quantile float64) float64 {
	const rate = 0.05
	switch {
	case seen <= 0:
		return estimate
	case seen > estimate:
		return estimate * (1 + rate*quantile)
	default:
		return estimate * (1 - rate*(1-quantile))
	}
}
