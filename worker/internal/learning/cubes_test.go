package learning

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/trail"
)

// Workers split and close at random, also by claims that others have outdated.
func TestTheTreeClosesExactlyWhatTheCoresCover(t *testing.T) {
	const vars = 4
	ended := 0
	seeded.Check(t, 500, func(t *rapid.T) {
		var open [][]int64
		for bits := range int64(1 << vars) {
			open = append(open, []int64{bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3})
		}
		tree, claims := new(cubes), make([]claim, 3)
		for range 60 {
			own := &claims[rapid.IntRange(0, 2).Draw(t, "worker")]
			switch {
			case own.leaf == nil:
			case len(own.atoms) == 0 || rapid.Bool().Draw(t, "split"):
				tree.split(own.leaf, trail.Ge(trail.VarAt(rapid.IntRange(0, vars-1).Draw(t, "variable")), 1))
			default:
				core := own.atoms[rapid.IntRange(0, len(own.atoms)-1).Draw(t, "needless"):]
				open = slices.DeleteFunc(open, func(values []int64) bool { return brute.AllHold(core, values) })
				tree.close(core)
			}
			renewed, ok := tree.renew(*own)
			*own = renewed
			if !ok && len(open) > 0 {
				t.Fatalf("the tree is closed, and no core covers %v", open)
			}
			if !ok {
				ended++
				return
			}
		}
	})
	if ended < 100 {
		t.Errorf("only %d trees were closed", ended)
	}
}

func TestWorkersSpreadOverTheLeaves(t *testing.T) {
	tree := new(cubes)
	first, _ := tree.renew(claim{})
	second, _ := tree.renew(claim{})
	if !second.crowded {
		t.Fatal("two workers on one leaf are no crowd")
	}
	tree.split(second.leaf, trail.Ge(0, 1))
	second, _ = tree.renew(second)
	first, _ = tree.renew(first)
	if first.crowded || second.crowded || first.atoms[0] != second.atoms[0].Not() {
		t.Errorf("got %+v and %+v", first, second)
	}
}
