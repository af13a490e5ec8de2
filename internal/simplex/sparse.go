package simplex

import "slices"

// A vector is dense, with a list of where it is not zero.
type vector struct {
	values   []float64
	nonzeros []int32
	usual    float64 // how many the recent solves have left
}

func (v *vector) noteDensity() { v.usual += (float64(len(v.nonzeros)) - v.usual) / 8 }

// cancelled stands for a listed entry that has become zero.
const cancelled = 1e-100

func (v *vector) resize(n int) {
	v.clear()
	v.values = zeroed(v.values, n)
}

func (v *vector) clear() {
	for _, i := range v.nonzeros {
		v.values[i] = 0
	}
	v.nonzeros = v.nonzeros[:0]
}

// put sets an entry that is zero.
func (v *vector) put(i int32, x float64) {
	v.values[i] = x
	v.nonzeros = append(v.nonzeros, i)
}

func (v *vector) add(i int32, x float64) {
	old := v.values[i]
	if old == 0 {
		v.nonzeros = append(v.nonzeros, i)
	}
	v.values[i] = old + x
	if old+x == 0 {
		v.values[i] = cancelled
	}
}

// lists holds sparse vectors end to end.
type lists struct {
	ends    []int32 // the first is 0
	entries []Entry
}

func (l *lists) reset() {
	l.ends = append(l.ends[:0], 0)
	l.entries = l.entries[:0]
}

func (l *lists) len() int { return len(l.ends) - 1 }

func (l *lists) at(i int) []Entry { return l.entries[l.ends[i]:l.ends[i+1]] }

func (l *lists) add(index int32, value float64) { l.entries = append(l.entries, Entry{index, value}) }

// close ends the list that has been added to.
func (l *lists) close() { l.ends = append(l.ends, int32(len(l.entries))) }

// transpose makes l the n lists that cross those of other.
func (l *lists) transpose(other *lists, n int) {
	l.ends = zeroed(l.ends, n+2)
	l.entries = slices.Grow(l.entries[:0], len(other.entries))[:len(other.entries)]
	for _, e := range other.entries {
		l.ends[e.Index+2]++
	}
	for i := range n {
		l.ends[i+2] += l.ends[i+1]
	}
	for i := range other.len() {
		for _, e := range other.at(i) {
			l.entries[l.ends[e.Index+1]] = Entry{int32(i), e.Value}
			l.ends[e.Index+1]++
		}
	}
	l.ends = l.ends[:n+1]
}

// zeroed returns n zeros, in the memory of list if that will do.
func zeroed[T any](list []T, n int) []T {
	list = slices.Grow(list[:0], n)[:n]
	clear(list)
	return list
}

// emptied returns n empty lists, which keep the memory that they had.
func emptied[T any](all [][]T, n int) [][]T {
	all = all[:cap(all)]
	all = append(all, make([][]T, max(n-len(all), 0))...)[:n]
	for i := range all {
		all[i] = all[i][:0]
	}
	return all
}
