package presolve

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/num"
)

// maxParityWork caps the operations on words of one Gaussian elimination.
const maxParityWork = 1 << 27

// addParity adds that an odd number of literals hold or, unless odd, an even number.
func (p *presolver) addParity(literals []literal, odd bool) {
	switch {
	case len(literals) == 0 && odd:
		panic(refuted)
	case len(literals) == 0:
		return
	case !odd:
		literals[0] = literals[0].not()
	}
	p.add(constraint{kind: parity, literals: literals})
}

// simplifyParity leaves different open variables in a parity, and takes a short one as a row.
func (p *presolver) simplifyParity(at id) {
	c := &p.constraints[at]
	odd := true
	open := c.literals[:0]
	for _, written := range c.literals {
		l, known := p.resolveLiteral(written)
		odd = odd != (known == holds || known == unknown && l.value() == 0)
		if known == unknown {
			open = append(open, positive(l.variable()))
		}
	}
	open = cancelPairs(open)
	p.stale = p.stale || len(open) < len(c.literals)
	c.literals = open
	if len(open) > 0 && !odd {
		open[0] = open[0].not()
	}
	if len(open) > 2 {
		return
	}
	p.remove(at)
	switch {
	case len(open) == 2:
		p.equate(open[0], open[1].not())
	case len(open) == 1:
		p.assert(open[0])
	case odd:
		panic(refuted)
	}
}

// cancelPairs sorts a list, and keeps one of each item that comes an odd number of times.
func cancelPairs[T cmp.Ordered](list []T) []T {
	slices.Sort(list)
	kept := list[:0]
	for _, item := range list {
		if last := len(kept) - 1; last >= 0 && kept[last] == item {
			kept = kept[:last]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}

// An oddSum says whether the sum of some variables, not only Booleans, is odd.
type oddSum struct {
	vars []variable
	odd  bool
}

// solveParities runs Gaussian elimination on the parities, and on the equations that say
// more than most about odd and even. It adds the rows of the result that are on Booleans:
// propagation alone solves those, since each has a variable that no other has.
func (p *presolver) solveParities() {
	for _, system := range systems(entangled(p.oddSums())) {
		if p.work < mostWork {
			p.solveSystem(system)
		}
	}
	p.hasReducedParities = true
}

// systems splits sums into sets that share no variable, the smallest first.
func systems(sums []oddSum) (split [][]oddSum) {
	sets := newPartition(len(sums))
	holder := map[variable]variable{}
	for i, s := range sums {
		for _, x := range s.vars {
			if other, found := holder[x]; found {
				sets.unite(other, variable(i))
			}
			holder[x] = variable(i)
		}
	}
	split = make([][]oddSum, len(sums))
	for i, s := range sums {
		split[sets.find(variable(i))] = append(split[sets.find(variable(i))], s)
	}
	split = slices.DeleteFunc(split, func(system []oddSum) bool { return system == nil })
	slices.SortStableFunc(split, func(a, b []oddSum) int { return len(a) - len(b) })
	return split
}

func (p *presolver) solveSystem(sums []oddSum) {
	var columns []variable
	for _, s := range sums {
		columns = append(columns, s.vars...)
	}
	// Other variables are eliminated first, so that rows on Booleans are left.
	isBoolean := func(x variable) bool { return int(x) < len(p.vars) && p.boolean(x) }
	order := func(x, y variable) int {
		return cmp.Or(cmp.Compare(num.Bit(isBoolean(x)), num.Bit(isBoolean(y))), cmp.Compare(y, x))
	}
	slices.SortFunc(columns, order)
	columns = slices.Compact(columns)
	if len(sums)*len(sums)*(len(columns)/64+1) > maxParityWork {
		return
	}
	matrix := make([]bitRow, len(sums))
	for i, s := range sums {
		matrix[i] = make(bitRow, len(columns)/64+1)
		for _, x := range s.vars {
			column, _ := slices.BinarySearchFunc(columns, x, order)
			matrix[i].flip(column)
		}
		if s.odd {
			matrix[i].flip(len(columns))
		}
	}
	p.reduceRows(matrix, len(columns))
	for _, r := range matrix {
		if first := r.next(0); first == len(columns) || first < len(columns) && isBoolean(columns[first]) {
			p.addReduced(r, columns)
		}
	}
}

func (p *presolver) addReduced(r bitRow, columns []variable) {
	var literals []literal
	for column := r.next(0); column < len(columns); column = r.next(column + 1) {
		literals = append(literals, positive(columns[column]))
	}
	p.spend(len(literals))
	if len(literals) <= 2 || !p.hasReducedParities {
		p.addParity(literals, r.has(len(columns)))
		p.note("eliminated parities")
	}
}

// oddSums returns the parities, and the equations with an even coefficient or a variable in one of those.
func (p *presolver) oddSums() (sums []oddSum) {
	for _, c := range p.live() {
		if c.kind != parity {
			continue
		}
		s := oddSum{odd: c.literals[0].value() == 1}
		for _, l := range c.literals {
			s.vars = append(s.vars, l.variable())
		}
		sums = append(sums, s)
	}
	halved := map[variable]bool{}
	equations := p.equations(maxTerms)
	for _, f := range equations {
		if slices.ContainsFunc(f.terms, p.absorbsTwos) {
			for _, t := range f.terms {
				halved[t.x] = t.coeff%2 != 0 && (int(t.x) >= len(p.vars) || !p.boolean(t.x)) || halved[t.x]
			}
		}
	}
	for _, f := range equations {
		if slices.ContainsFunc(f.terms, func(t term) bool { return p.absorbsTwos(t) || halved[t.x] }) {
			sums = append(sums, f.oddSum())
		}
	}
	return sums
}

// absorbsTwos reports whether t is twice a variable that is no Boolean, as in sum = 2k + 1.
func (p *presolver) absorbsTwos(t term) bool {
	return num.Abs(t.coeff) == 2 && (int(t.x) >= len(p.vars) || !p.boolean(t.x))
}

func (f *form) oddSum() oddSum {
	s := oddSum{odd: f.constant%2 != 0}
	for _, t := range f.terms {
		if t.coeff%2 != 0 {
			s.vars = append(s.vars, t.x)
		}
	}
	return s
}

// entangled returns the sums that are left when each goes that has a variable to itself.
func entangled(sums []oddSum) []oddSum {
	holders := map[variable][]int{}
	for i, s := range sums {
		for _, x := range s.vars {
			holders[x] = append(holders[x], i)
		}
	}
	count := map[variable]int{}
	var lone []variable
	for x, list := range holders {
		count[x] = len(list)
		if len(list) == 1 {
			lone = append(lone, x)
		}
	}
	peeled := make([]bool, len(sums))
	for ; len(lone) > 0; lone = lone[1:] {
		at := slices.IndexFunc(holders[lone[0]], func(i int) bool { return !peeled[i] })
		if at < 0 {
			continue
		}
		i := holders[lone[0]][at]
		peeled[i] = true
		for _, x := range sums[i].vars {
			count[x]--
			if count[x] == 1 {
				lone = append(lone, x)
			}
		}
	}
	var left []oddSum
	for i, s := range sums {
		if !peeled[i] {
			left = append(left, s)
		}
	}
	return left
}

// A bitRow has a bit for each column, and one more for the sum being odd.
type bitRow []uint64

func (r bitRow) flip(column int) { r[column/64] ^= 1 << (column % 64) }

func (r bitRow) has(column int) bool { return r[column/64]>>(column%64)&1 != 0 }

// next returns the first bit that is set from a column on, or one beyond them all.
func (r bitRow) next(column int) int {
	for ; column/64 < len(r); column += 64 - column%64 {
		if rest := r[column/64] >> (column % 64); rest != 0 {
			return column + bits.TrailingZeros64(rest)
		}
	}
	return column
}

// reduceRows leaves the first column of each row in no other.
func (p *presolver) reduceRows(matrix []bitRow, columns int) {
	for i, pivot := range matrix {
		column := pivot.next(0)
		p.spend(len(matrix) / 16)
		for k := 0; column < columns && k < len(matrix); k++ {
			if r := matrix[k]; k != i && r.has(column) {
				p.spend(len(r) / 16)
				for w := range r {
					r[w] ^= pivot[w]
				}
			}
		}
	}
}
