package trail

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

func TestLongChainsOfBounds(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		var layout Layout
		layout.NewVar(model.Interval(0, 9999))
		layout.NewVar(model.Interval(0, 9999))
		s := layout.Store(func(int) {})
		log := s.StartLog()
		for range 20 {
			s.Backtrack(rapid.IntRange(s.Level()/2, s.Level()).Draw(t, "level"))
			s.Push()
			for range rapid.IntRange(0, 2*maxWalk).Draw(t, "rises") {
				x := VarAt(rapid.IntRange(0, 1).Draw(t, "x"))
				s.SetMin(x, s.Min(x)+rapid.Int64Range(1, 2).Draw(t, "rise"))
			}
			x, before := VarAt(0), int64(0)
			for position, e := range log.Entries {
				if got := log.minBefore(x, int32(position)); got != before {
					t.Fatalf("the bound before entry %d is %d, got %d", position, before, got)
				}
				for ; e.Var == x && before < e.Value; before++ {
					if got := log.boundPosition(x, before+1); got != int32(position) {
						t.Fatalf("entry %d passes %d, got %d", position, before, got)
					}
				}
			}
			if got := log.boundPosition(x, 0); got != Root {
				t.Fatalf("got entry %d for the root", got)
			}
		}
	})
}
