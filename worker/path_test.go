package worker

import (
	"fmt"
	"slices"
	"testing"

	"github.com/psolve/psolve/trail"
)

func TestNogoodsKeepSharedStepsAsPremises(t *testing.T) {
	var victim, thief path
	for i, kind := range []stepKind{refuting, open, refuting, open} {
		victim.steps = append(victim.steps, step{atom: trail.Eq(trail.VarAt(i), 0), kind: kind})
	}
	thief.start(task{steps: victim.split(victim.shallowestOpen())})
	thief.steps = append(thief.steps, step{atom: trail.Eq(trail.VarAt(4), 0), kind: refuting})

	expect := func(got [][]trail.Atom, want string) {
		t.Helper()
		if fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	expect(victim.nogoods(false), "[[x0 = 0] [x1 ≠ 0 x2 = 0]]")
	expect(thief.nogoods(false), "[[x1 = 0 x4 = 0]]")
	if thief.flip() != nil {
		t.Fatal("the thief took back a step of its task")
	}
	expect(thief.nogoods(true), "[[x1 = 0]]")
}

func TestShorteningKeepsTheLastBoundOfEachNode(t *testing.T) {
	x, y := trail.VarAt(0), trail.VarAt(1)
	p := path{steps: []step{
		{atom: trail.Ge(x, 1), kind: refuting},
		{atom: trail.Ne(y, 4), kind: refuting},
		{atom: trail.Ge(x, 2), kind: refuting},
		{atom: trail.Le(x, 9), kind: open},
		{atom: trail.Ge(x, 3), kind: refuting},
		{atom: trail.Ge(x, 4), kind: refuting},
	}}
	p.shorten()
	var got []trail.Atom
	for _, st := range p.steps {
		got = append(got, st.atom)
	}
	if want := []trail.Atom{trail.Ge(x, 2), trail.Ne(y, 4), trail.Le(x, 9), trail.Ge(x, 4)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
