package element

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// smallDomain is the size up to which the holes of a result are always worth keeping.
const smallDomain = 256

// Post requires result = list[index].
func Post(b *core.Builder, list []trail.Var, index Index, result trail.Var) {
	post(b, list, index, result, holesMatter(b, result.Abs(), len(list)))
}

// PostBounds is like Post, and makes no holes in the result.
func PostBounds(b *core.Builder, list []trail.Var, index Index, result trail.Var) {
	post(b, list, index, result, false)
}

func post(b *core.Builder, list []trail.Var, index Index, result trail.Var, holes bool) {
	index, ok := index.enumerated(b, len(list))
	if !ok {
		return
	}
	a := access{index: index.Var.Abs(), result: result.Abs()}
	for bit, position := range index.positions(b, len(list)) {
		x := trail.Var(none)
		if position != none && b.Min(list[position]) <= b.Max(result) && b.Max(list[position]) >= b.Min(result) {
			if x = list[position]; result.Negated() {
				x = x.Neg()
			}
			a.tracked = append(a.tracked, int32(bit))
		}
		a.terms = append(a.terms, x)
	}
	if !holes {
		a.post(b, &bounds{access: a}, trail.Bounds)
		return
	}
	layouts := a.align(b)
	if p, ok := newSmall(b, a, layouts); ok {
		b.Post("element", core.Linear, p).Watch(trail.Shrink, a.index, a.result).Watch(trail.Shrink, a.variables()...)
		return
	}
	a.post(b, &domain{access: a, layouts: layouts, resultBits: len(b.BitValues(a.result))}, trail.Shrink)
}

// holesMatter tells a result that names things from one that measures them.
func holesMatter(b *core.Builder, result trail.Var, length int) bool {
	size := b.Size(result)
	return size <= core.MaxHoles && (size <= max(smallDomain, 2*int64(length)) || len(b.Domain(result).Ranges()) > 1)
}

// An access is result = terms[i], where i is the bit of the index.
type access struct {
	index, result trail.Var   // not negated
	terms         []trail.Var // none where the bit is impossible
	tracked       []int32     // the other bits
}

// The positions of the tracked variables.
const (
	indexPosition = iota
	resultPosition
	firstTermPosition
)

func (a *access) post(b *core.Builder, p core.Propagator, events trail.Events) {
	b.Post("element", core.Linear, p).Track(trail.Shrink, a.index).Track(events, a.result).Track(events, a.variables()...)
}

func (a *access) variables() []trail.Var {
	return slices.DeleteFunc(slices.Clone(a.terms), func(x trail.Var) bool { return x == none })
}

// suspects appends the bits of the index whose terms may have ceased to meet the
// result. It also reports whether the result may have lost a support.
func (a *access) suspects(s *trail.Store, changed, bits []int32) (_ []int32, unsupported bool) {
	indices := s.Words(a.index)
	for _, position := range changed {
		switch position {
		case indexPosition:
			unsupported = true
		case resultPosition:
			bits = bits[:0]
			for bit := range words.All(indices) {
				bits = append(bits, int32(bit))
			}
			return bits, true
		default:
			if bit := a.tracked[position-firstTermPosition]; words.Has(indices, int(bit)) {
				bits, unsupported = append(bits, bit), true
			}
		}
	}
	return bits, unsupported
}

// confine keeps x within the bounds of y.
func confine(s *trail.Store, x, y trail.Var) bool {
	return s.SetMin(x, s.Min(y)) && s.SetMax(x, s.Max(y))
}

// same reports whether x and y are fixed to one value.
func same(s *trail.Store, x, y trail.Var) bool { return s.Min(x) == s.Max(y) && s.Max(x) == s.Min(y) }

// A layout tells whether bit i of the result and bit i + shift of a term stand for
// the same value.
type layout struct {
	shift   int32
	aligned bool
}

// align enumerates the result and the terms that allow it, and returns the layouts.
func (a *access) align(b *core.Builder) []layout {
	layouts, consecutive := make([]layout, len(a.terms)), words.Consecutive(b, a.result)
	for _, bit := range a.tracked {
		switch x := a.terms[bit]; {
		case !b.WantHoles(x) || x.Negated():
		case consecutive && words.Consecutive(b, x):
			layouts[bit] = layout{int32(b.Min(a.result) - b.Min(x)), true} // small, since the two overlap
		default:
			layouts[bit].aligned = slices.Equal(b.Domain(x).Ranges(), b.Domain(a.result).Ranges())
		}
	}
	return layouts
}
