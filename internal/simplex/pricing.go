package simplex

import "math"

const (
	minWeight = 1e-4
	// relativeTolerance widens the primal tolerance for large values.
	relativeTolerance = 1e-12
)

// pricing picks the variable to leave the basis, by dual steepest edge: the one furthest
// outside its bounds, for the length of its row of the inverse.
type pricing struct {
	weights    []float64 // by slot: that length, squared
	violations []float64 // by slot: that distance, squared
	listed     []bool
	candidates []int32 // every slot with a violation, and some without
}

func (pr *pricing) reset(slots int) {
	pr.violations = zeroed(pr.violations, slots)
	pr.listed = zeroed(pr.listed, slots)
	pr.candidates = pr.candidates[:0]
}

// note must follow a change to the value or the bounds of a basic variable.
func (pr *pricing) note(v *variable) {
	distance := v.lower - v.value
	if v.value > v.upper {
		distance = v.value - v.upper
	}
	if distance <= primalTolerance+relativeTolerance*math.Abs(v.value) {
		pr.violations[v.slot] = 0
		return
	}
	pr.violations[v.slot] = distance * distance
	if !pr.listed[v.slot] {
		pr.listed[v.slot] = true
		pr.candidates = append(pr.candidates, v.slot)
	}
}

// choose returns a slot, or nonbasic if all are within their bounds.
func (pr *pricing) choose() int32 {
	best, bestScore := int32(nonbasic), 0.0
	kept := pr.candidates[:0]
	for _, slot := range pr.candidates {
		violation := pr.violations[slot]
		if violation == 0 {
			pr.listed[slot] = false
			continue
		}
		kept = append(kept, slot)
		if violation > bestScore*pr.weights[slot] || best == nonbasic {
			best = slot
			bestScore = violation / pr.weights[slot]
		}
	}
	pr.candidates = kept
	return best
}

// confirm corrects the weight of a slot, and reports whether the estimate was near enough
// for the choice to stand.
func (pr *pricing) confirm(slot int32, inverseRow *vector) bool {
	estimate := pr.weights[slot]
	exact := 0.0
	for _, i := range inverseRow.nonzeros {
		exact += inverseRow.values[i] * inverseRow.values[i]
	}
	pr.weights[slot] = max(exact, minWeight)
	return 4*estimate >= exact
}

// update follows a pivot in a slot. column is that of the entering variable, and products
// holds those of the rows of the inverse with the row of the slot.
func (pr *pricing) update(slot int32, column, products *vector) {
	pivot := column.values[slot]
	weight := pr.weights[slot]
	for _, i := range column.nonzeros {
		ratio := column.values[i] / pivot
		updated := pr.weights[i] + ratio*(ratio*weight-2*products.values[i])
		if updated < minWeight {
			updated = minWeight
		}
		pr.weights[i] = updated
	}
	pr.weights[slot] = max(weight/(pivot*pivot), minWeight)
}
