package board

import (
	"fmt"
	"testing"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

func TestASolutionIsCheckedAndCostedFromPlainValues(t *testing.T) {
	m := model.New()
	x := m.IntVars("x", 2, 0, 5)
	m.Add(model.Lt(x[0], x[1]))
	m.Maximize(model.Sum(x...))
	if s, err := NewSolution(m, []int64{2, 4}); err != nil || s.Cost != -6 {
		t.Errorf("got %+v, %v", s, err)
	}
	if _, err := NewSolution(m, []int64{4, 2}); err == nil {
		t.Error("a wrong solution passed")
	}
}

func TestTheBoundOnlyRisesAndStopsAtTheBestSolution(t *testing.T) {
	var in Incumbent
	expect := func(bound int64, optimal bool) {
		t.Helper()
		if in.Bound() != bound || in.Optimal() != optimal {
			t.Errorf("got %d, %v; want %d, %v", in.Bound(), in.Optimal(), bound, optimal)
		}
	}
	expect(NoBound, false)
	in.Raise(-3)
	in.Raise(-7)
	expect(-3, false)
	if !in.Offer(&Solution{Cost: 4}) || in.Offer(&Solution{Cost: 4}) {
		t.Error("only a better solution may be taken")
	}
	expect(-3, false)
	in.Raise(9)
	expect(4, true)
}

// join returns members on two networks of one model, with two variables and a hidden one.
func join(t *testing.T) (author, twin, stranger *Member) {
	t.Helper()
	m := model.New()
	x := m.IntVars("x", 2, 0, 999)
	m.Minimize(model.Sum(x...))
	var networks [2]*propagators.Network
	for i := range networks {
		var err error
		networks[i], err = propagators.Compile(t.Context(), m, propagators.Consistency{})
		if err != nil {
			t.Fatal(err)
		}
	}
	e := new(Exchange)
	return e.Join(networks[0]), e.Join(networks[0]), e.Join(networks[1])
}

func TestHiddenVariablesStayWithinTheirNetwork(t *testing.T) {
	author, twin, stranger := join(t)
	author.Post([]trail.Atom{trail.Ge(trail.VarAt(0), 1), trail.Ge(trail.VarAt(1), 1)})
	author.Post([]trail.Atom{trail.Ge(trail.VarAt(0), 2), trail.Ge(trail.VarAt(2), 2)})
	for member, want := range map[*Member]int{author: 0, twin: 2, stranger: 1} {
		var at Cursor
		if got, again := member.Read(&at, 2), member.Read(&at, 2); len(got) != want || len(again) != 0 {
			t.Errorf("member %d read %v and then %v, want %d clauses once", member.id, got, again, want)
		}
	}
}

func TestACreepingBoundTakesNoRoomAndNoFactIsLost(t *testing.T) {
	author, twin, _ := join(t)
	author.Post([]trail.Atom{trail.Ne(trail.VarAt(1), 7)})
	for v := range int64(3 * recentClauses) {
		author.Post([]trail.Atom{trail.Ge(trail.VarAt(0), v)})
	}
	want := fmt.Sprint([][]trail.Atom{{trail.Ne(trail.VarAt(1), 7)}, {trail.Ge(trail.VarAt(0), 3*recentClauses-1)}})
	if got := fmt.Sprint(twin.Read(new(Cursor), 1)); got != want || len(author.exchange.facts.entries) > 4 {
		t.Errorf("got %s from %d entries, want %s", got, len(author.exchange.facts.entries), want)
	}
}
