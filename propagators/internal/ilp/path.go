package ilp

import (
	"maps"
	"slices"

	"github.com/psolve/psolve/internal/num"
)

const maxPath = 16

// This file is the path inequalities of Van Roy and Wolsey, for stocks that are carried
// from row to row and filled by flows that binary columns switch on.
//
// Each sum of the first k rows of a path says: inflows ≤ Dₖ + outflows. If no inflow after
// row k is on, the inflows are at most that. So any set of inflows is at most the outflows
// plus, for each that is on, the Dₖ of the row where it came in.

// An inflow is a gated column on a path.
type inflow struct {
	Term
	demand int64
}

type pathFinder struct {
	*Separator
	gates   map[int32]Literal // by column: without it, that stays at its lower bound
	through map[int32][]*Row  // by stock

	path     []*Row
	total    Sum
	inflows  []inflow
	outflows map[int32]int64 // the least coefficient of each, over the sums so far
}

// Paths starts a path at each of rows, and follows the stock that comes into it.
func (s *Separator) Paths(rows []*Row) {
	f := pathFinder{Separator: s, gates: map[int32]Literal{}, through: map[int32][]*Row{}, outflows: map[int32]int64{}}
	for _, r := range rows {
		f.noteGate(r)
	}
	if len(f.gates) == 0 {
		return
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *Row) bool {
		return !slices.ContainsFunc(r.Terms, f.isGated) || !slices.ContainsFunc(r.Terms, f.isStock)
	})
	for _, r := range rows {
		for _, t := range r.Terms {
			f.through[t.Column] = append(f.through[t.Column], r)
		}
	}
	for _, r := range rows {
		if s.Stopped() {
			return
		}
		f.walk(r, 1)
		if r.Equal {
			f.walk(r, -1)
		}
	}
}

func (f *pathFinder) noteGate(r *Row) {
	column, ok := f.switched(r)
	if !ok || r.Coeff(column) != 1 {
		return
	}
	binary := r.Terms[num.Bit(r.Terms[0].Column == column)]
	if r.Bound-max(binary.Coeff, 0) <= f.program.Lower[column] {
		f.gates[column] = literalOf(binary) ^ 1
	}
}

func (f *pathFinder) isGated(t Term) bool {
	_, gated := f.gates[t.Column]
	return gated
}

func (f *pathFinder) isStock(t Term) bool { return f.program.Width(t.Column) > 1 && !f.isGated(t) }

// walk emits the most violated cut of the path from one row.
func (f *pathFinder) walk(r *Row, factor int64) {
	f.path = f.path[:0]
	f.inflows = f.inflows[:0]
	clear(f.outflows)
	f.total.Reset(len(f.Values))
	best := minEfficacy
	var cut *Row
	for r != nil && len(f.path) < maxPath {
		f.path = append(f.path, r)
		f.total.Add(factor, r)
		terms := f.total.AppendTerms(nil)
		f.Work += int64(16 * len(terms))
		fits := f.total.Exact() && f.absorb(terms)
		if !fits {
			break
		}
		if violation := f.violation(); violation > best {
			best = violation
			cut = f.cut()
		}
		r, factor = f.previous(terms)
	}
	if cut != nil {
		f.Found = append(f.Found, cut)
	}
}

// absorb takes in one more sum, with its columns counted from their lower bounds.
func (f *pathFinder) absorb(terms []Term) (fits bool) {
	rest := f.total.Bound
	for _, t := range terms {
		rest = rest.Minus(num.Product(t.Coeff, f.program.Lower[t.Column]))
	}
	demand := max(rest.Narrow(), 0)
	f.inflows = slices.DeleteFunc(f.inflows, func(in inflow) bool { return f.total.coeffs[in.Column] < in.Coeff })
	for _, t := range terms {
		known := slices.ContainsFunc(f.inflows, func(in inflow) bool { return in.Column == t.Column })
		switch {
		case t.Coeff < 0:
			f.outflows[t.Column] = min(f.outflows[t.Column], t.Coeff)
		case f.isGated(t) && !known && f.excess(inflow{t, demand}) > Epsilon:
			f.inflows = append(f.inflows, inflow{t, demand})
		}
	}
	return demand <= maxCoeff
}

func (f *pathFinder) above(t Term) float64 {
	return float64(t.Coeff) * (f.Values[t.Column] - float64(f.program.Lower[t.Column]))
}

func (f *pathFinder) excess(in inflow) float64 {
	return f.above(in.Term) - float64(in.demand)*f.gates[in.Column].value(f.Values)
}

func (f *pathFinder) violation() (violation float64) {
	for _, in := range f.inflows {
		violation += f.excess(in)
	}
	for column, coeff := range f.outflows {
		violation += f.above(Term{column, coeff})
	}
	return violation
}

func (f *pathFinder) cut() *Row {
	f.sum.Reset(len(f.Values))
	for _, in := range f.inflows {
		f.expand(item{column: in.Column}, in.Coeff)
		f.sum.addLiteral(f.gates[in.Column], -in.demand)
	}
	for _, column := range slices.Sorted(maps.Keys(f.outflows)) {
		f.expand(item{column: column}, f.outflows[column])
	}
	return f.finish()
}

// previous returns a multiple of a row that cancels a stock with a positive coefficient, or nil.
func (f *pathFinder) previous(terms []Term) (_ *Row, factor int64) {
	for _, t := range terms {
		if t.Coeff < 0 || !f.isStock(t) {
			continue
		}
		for _, r := range f.through[t.Column] {
			coeff := r.Coeff(t.Column)
			if t.Coeff%coeff == 0 && (coeff < 0 || r.Equal) && !slices.Contains(f.path, r) {
				return r, -t.Coeff / coeff
			}
		}
	}
	return nil, 0
}
