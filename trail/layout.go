package trail

import (
	"encoding/binary"
	"slices"

	"github.com/psolve/psolve/internal/grow"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

const (
	wordBits = 64
	// maxHoledValues is the size up to which a domain with holes gets bits unasked.
	maxHoledValues = 1 << 12
	// maxRankSpan is the span up to which a sparse domain maps a value to its
	// bit by table rather than by binary search.
	maxRankSpan = 1 << 14
)

// A Layout collects the variables and cells of a problem, and then makes the
// first [Store] for it. It is for one goroutine.
type Layout struct {
	roots      []model.Domain
	enumerated []bool
	cells      []uint64
}

// NewVar adds a variable, whose domain must not be empty.
func (l *Layout) NewVar(root model.Domain) Var {
	l.roots = grow.Append(l.roots, root)
	l.enumerated = append(l.enumerated, false)
	return VarAt(len(l.roots) - 1)
}

// NumVars returns the number of variables.
func (l *Layout) NumVars() int { return len(l.roots) }

// Domain returns the root domain of x.
func (l *Layout) Domain(x Var) model.Domain {
	root := l.roots[x.Index()]
	if !x.Negated() {
		return root
	}
	mirrored := slices.Clone(root.Ranges())
	for i, r := range mirrored {
		mirrored[i] = model.Range{Min: -r.Max, Max: -r.Min}
	}
	return model.Ranges(mirrored...)
}

// Min returns the smallest value in the root domain of x.
func (l *Layout) Min(x Var) int64 {
	if x.Negated() {
		return -l.roots[x.Index()].Max()
	}
	return l.roots[x.Index()].Min()
}

// Max returns the largest value in the root domain of x.
func (l *Layout) Max(x Var) int64 { return -l.Min(x.Neg()) }

// Size returns the size of the root domain of x, saturated.
func (l *Layout) Size(x Var) int64 { return l.roots[x.Index()].Size() }

// Enumerate gives x one bit for each value, so that any value can be removed.
// The caller must know that the domain is small enough for that.
func (l *Layout) Enumerate(x Var) { l.enumerated[x.Index()] = true }

// BitValues enumerates x, which must not be negated, and returns the value that
// each of its bits stands for, ascending. Some may be holes in the root domain.
func (l *Layout) BitValues(x Var) []int64 {
	l.Enumerate(x)
	root := l.roots[x.Index()]
	if isDense(root) {
		root = model.Interval(root.Min(), root.Max())
	}
	return slices.AppendSeq(make([]int64, 0, root.Size()), root.All())
}

// NewCells adds consecutive cells with the given contents and returns the first.
func (l *Layout) NewCells(contents ...uint64) Cell {
	l.cells = append(l.cells, contents...)
	return Cell(len(l.cells) - len(contents))
}

// NewInt adds a cell for use with [Store.Int].
func (l *Layout) NewInt(v int64) Cell { return l.NewCells(uint64(v)) }

// WordsFor returns the number of words that hold n bits.
func WordsFor(n int) int { return (n + wordBits - 1) / wordBits }

// isDense reports whether a bit for every integer between the bounds of root
// takes no more words than a bit for every value.
func isDense(root model.Domain) bool {
	return num.Sub(root.Max(), root.Min())/wordBits == (root.Size()-1)/wordBits
}

// Store returns a store with the root domains, at level 0. It tells worked of the steps
// that it takes, as it goes.
func (l *Layout) Store(worked func(steps int)) *Store {
	s := &Store{
		lower:   make([]int64, 2*len(l.roots)),
		domains: make([]domain, len(l.roots)),
		cells:   slices.Clone(l.cells),
		shapes:  make([]*shape, len(l.roots)),
	}
	shapes := map[string]*shape{}
	for i, root := range l.roots {
		s.lower[2*i], s.lower[2*i+1] = root.Min(), -root.Max()
		size, holed := root.Size(), len(root.Ranges()) > 1
		worked(wordBits)
		switch {
		case l.enumerated[i] || size <= wordBits || holed && size <= maxHoledValues:
			s.layOutBits(i, root, shapes)
			worked(int(size))
		case holed:
			s.domains[i].form = gapped
			s.shapes[i] = &shape{ranges: root.Ranges()}
		}
	}
	s.cellStamps = make([]int32, len(s.cells))
	s.SetAlarm(nil)
	return s
}

// layOutBits gives variable i its bits. Equal sparse domains share one shape.
func (s *Store) layOutBits(i int, root model.Domain, shapes map[string]*shape) {
	d := &s.domains[i]
	d.form, d.base, d.size = bitset, root.Min(), int32(root.Size())
	if !isDense(root) {
		key := make([]byte, 0, 256)
		for _, r := range root.Ranges() {
			key = binary.AppendVarint(binary.AppendVarint(key, r.Min), r.Max)
		}
		if s.shapes[i] = shapes[string(key)]; s.shapes[i] == nil {
			s.shapes[i] = s.newSparseShape(root)
			shapes[string(key)] = s.shapes[i]
		}
		d.form, d.base = d.form|sparse, s.shapes[i].offset
	}
	if n := WordsFor(int(d.size)); n > 1 {
		d.form, d.first, d.word[0] = d.form|wide, Cell(len(s.cells)), uint64(n)
		s.cells = append(s.cells, make([]uint64, n)...)
	}
	words := s.Words(VarAt(i))
	for _, r := range root.Ranges() {
		for bit, end := int(s.ceilBit(i, r.Min)), int(s.ceilBit(i, r.Max))+1; bit < end; {
			run := min(end-bit, wordBits-bit%wordBits)
			words[bit/wordBits] |= (1<<run - 1) << (bit % wordBits)
			bit += run
		}
	}
}

func (s *Store) newSparseShape(root model.Domain) *shape {
	sh := &shape{offset: int64(len(s.values)), values: slices.Collect(root.All())}
	s.values = append(s.values, sh.values...)
	if num.Sub(root.Max(), root.Min()) < maxRankSpan {
		for bit, v := range sh.values {
			for int64(len(sh.ranks)) <= v-root.Min() {
				sh.ranks = append(sh.ranks, uint16(bit))
			}
		}
	}
	return sh
}
