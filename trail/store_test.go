package trail_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// drawRoot draws a domain in each of the forms that a store distinguishes.
func drawRoot(t *rapid.T) model.Domain {
	size := rapid.SampledFrom([]int64{1, 2, 9, 64, 65, 200, 4200}).Draw(t, "size")
	stride := rapid.SampledFrom([]int64{1, 1, 2, 7, 1000}).Draw(t, "stride")
	start := rapid.SampledFrom([]int64{0, -30, model.MinValue, model.MaxValue - (size-1)*stride}).Draw(t, "start")
	values := make([]int64, size)
	for i := range values {
		values[i] = start + int64(i)*stride
	}
	if size > 2 && rapid.Bool().Draw(t, "hole") {
		values = slices.Delete(values, 1, 2)
	}
	return model.Values(values...)
}

func mirror(values []int64, x trail.Var) []int64 {
	values = slices.Clone(values)
	if x.Negated() {
		slices.Reverse(values)
		for i := range values {
			values[i] = -values[i]
		}
	}
	return values
}

// shrink applies a random operation to x, and returns what should be left.
func shrink(t *rapid.T, s *trail.Store, x trail.Var, values []int64) (want []int64, ok bool) {
	v := rapid.SampledFrom(values).Draw(t, "value") + rapid.Int64Range(-1, 1).Draw(t, "nudge")
	var lost func(int64) bool
	switch op := rapid.IntRange(0, 4).Draw(t, "op"); {
	case op == 0:
		ok, lost = s.SetMin(x, v), func(w int64) bool { return w < v }
	case op == 1:
		ok, lost = s.Post(trail.Ge(x, v).Not()), func(w int64) bool { return w >= v }
	case op == 2:
		ok, lost = s.Post(trail.Eq(x, v)), func(w int64) bool { return w != v }
	case op == 3 && s.Enumerated(x) && !x.Negated():
		masks := rapid.SliceOfN(rapid.Uint64(), len(s.Words(x)), len(s.Words(x))).Draw(t, "masks")
		ok, lost = s.Keep(x, masks), func(w int64) bool { return masks[s.BitOf(x, w)/64]>>(s.BitOf(x, w)%64)&1 == 0 }
	default:
		recorded := s.Enumerated(x) || v == s.Min(x) || v == s.Max(x)
		ok, lost = s.Post(trail.Ne(x, v)), func(w int64) bool { return w == v && recorded }
	}
	return slices.DeleteFunc(slices.Clone(values), lost), ok
}

func expect(t *rapid.T, s *trail.Store, x trail.Var, want []int64) {
	if got := slices.Collect(s.Values(x)); !slices.Equal(got, want) {
		t.Fatalf("values %v, want %v", got, want)
	}
	if s.Max(x) != want[len(want)-1] || s.Fixed(x) != (len(want) == 1) || s.Enumerated(x) && s.Size(x) != int64(len(want)) {
		t.Fatalf("max %d, size %d, for %v", s.Max(x), s.Size(x), want)
	}
	for _, near := range want[:min(len(want), 70)] {
		for _, v := range []int64{near - 1, near, near + 1, -near} {
			if _, in := slices.BinarySearch(want, v); s.Contains(x, v) != in {
				t.Fatalf("Contains(%d) is not %t", v, in)
			}
		}
	}
}

func TestStoreActsAsAStackOfSets(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		var layout trail.Layout
		root := drawRoot(t)
		x, cell := layout.NewVar(root), layout.NewInt(0)
		if rapid.Bool().Draw(t, "enumerate") {
			layout.Enumerate(x)
		}
		original := layout.Store(func(int) {})
		s := original.Clone()
		levels, contents := [][]int64{slices.Collect(root.All())}, []int64{0}
		for step := range int64(25) {
			top := len(levels) - 1
			switch action := rapid.IntRange(0, 4).Draw(t, "action"); action {
			case 0:
				s.Push()
				levels, contents = append(levels, levels[top]), append(contents, contents[top])
			case 1:
				level := rapid.IntRange(0, top).Draw(t, "level")
				s.Backtrack(level)
				levels, contents = levels[:level+1], contents[:level+1]
			default:
				view := x ^ trail.Var(action&1)
				want, ok := shrink(t, s, view, mirror(levels[top], view))
				if ok != (len(want) > 0) {
					t.Fatalf("result %t with %d values left", ok, len(want))
				}
				if shrank := ok && len(want) < len(levels[top]); shrank != (len(s.Changes()) == 1) {
					t.Fatalf("changes %v, though shrank is %t", s.Changes(), shrank)
				}
				if s.ClearChanges(); ok {
					levels[top] = mirror(want, view)
				}
				s.SetInt(cell, step)
				contents[top] = step
			}
			expect(t, s, x, levels[s.Level()])
			expect(t, s, x.Neg(), mirror(levels[s.Level()], x.Neg()))
			if s.Int(cell) != contents[s.Level()] {
				t.Fatalf("cell holds %d, want %d", s.Int(cell), contents[s.Level()])
			}
		}
		if got := original.Domain(x); got.String() != root.String() {
			t.Fatalf("the clone changed the original to %v", got)
		}
	})
}

func TestEventsDescribeTheChange(t *testing.T) {
	for _, c := range []struct {
		atom trail.Atom
		want trail.Events
	}{
		{trail.Ge(0, 3), trail.Lower},
		{trail.Le(0, 3), trail.Upper},
		{trail.Ne(0, 3), trail.Hole},
		{trail.Eq(0, 3), trail.Bounds | trail.Fix},
		{trail.Ge(0, 9), trail.Lower | trail.Fix},
	} {
		var layout trail.Layout
		layout.NewVar(model.Interval(0, 9))
		s := layout.Store(func(int) {})
		s.Post(c.atom)
		if got := s.Events(&s.Changes()[0]); got != c.want|trail.Shrink {
			t.Errorf("%v: events %b, want %b", c.atom, got, c.want|trail.Shrink)
		}
	}
}

func TestATrailOfManySegmentsRestoresEveryLevel(t *testing.T) {
	const size, top = 30_000, 1000 // a few levels fill a segment
	var layout trail.Layout
	for range size {
		layout.NewVar(model.Interval(0, top))
	}
	first := layout.NewCells(make([]uint64, size)...)
	s := layout.Store(func(int) {})
	var clock int64
	var written []int64 // by level: the last value
	write := func() {
		clock++
		for i := range size {
			s.SetMin(trail.VarAt(i), clock)
			s.SetInt(first+trail.Cell(i), clock)
		}
		written = append(written[:s.Level()], clock)
	}
	write()
	for _, level := range []int{14, 13, 12, 9, 20, 3, 4, 2, 11, 6, 0, 7} {
		for s.Level() < level {
			s.Push()
			write()
		}
		s.Backtrack(level)
		for i := range size {
			if lo, cell := s.Min(trail.VarAt(i)), s.Int(first+trail.Cell(i)); lo != written[level] || cell != written[level] {
				t.Fatalf("at level %d: got %d and %d, want %d", level, lo, cell, written[level])
			}
		}
		write() // as a refutation does
	}
}
