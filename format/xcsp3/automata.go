package xcsp3

import "github.com/psolve/psolve/model"

// An automaton is the content of a <transitions>.
type automaton struct {
	transitions []model.Transition
	states      map[string]int
	label       []term // the first value, if any, which shows the type of all
}

// state returns the number of a state, which is new if its name is.
func (a automaton) state(name string) int {
	if _, known := a.states[name]; !known {
		a.states[name] = len(a.states)
	}
	return a.states[name]
}

// automaton reads the list and the transitions of e.
func (r *reader) automaton(e *element) ([]model.Expr, automaton) {
	list, transitions := r.terms(r.required(e, "list")), r.required(e, "transitions")
	a := r.lastAutomaton.get(r, transitions, func() automaton {
		a := automaton{states: map[string]int{}}
		for p := (parser{reader: r, input: r.text(transitions)}); p.more(); {
			p.expect('(')
			from := a.state(p.word("a state"))
			p.expect(',')
			label := p.term()
			p.expect(',')
			to := a.state(p.word("a state"))
			p.expect(')')
			r.spend(&r.termBudget, 2) // the states
			if a.label == nil {
				a.label = []term{label}
			}
			r.alike(a.label[0], label)
			a.transitions = append(a.transitions, model.Transition{From: from, Value: r.values([]term{label})[0], To: to})
		}
		return a
	})
	r.spend(&r.fillBudget, len(a.transitions)) // shared, but checked at each use
	return r.alike(append(list, a.label...)...)[:len(list)], a
}

func (r *reader) regular(e *element) {
	list, a := r.automaton(e)
	states := func(child string) (states []int) {
		for name := range r.tokens(r.text(r.required(e, child))) {
			states = append(states, a.state(name))
		}
		return states
	}
	start := states("start")
	if len(start) != 1 {
		r.failf("<start> needs one state, not %d", len(start))
		return
	}
	r.post(model.Regular{Terms: list, Transitions: a.transitions, Start: start[0], Finals: states("final")})
}

func (r *reader) mdd(e *element) {
	list, a := r.automaton(e)
	entered, left := make([]bool, len(a.states)), make([]bool, len(a.states))
	for _, t := range a.transitions {
		entered[t.To], left[t.From] = true, true
	}
	var roots, terminals []int
	for node := range entered {
		if !entered[node] {
			roots = append(roots, node)
		} else if !left[node] {
			terminals = append(terminals, node)
		}
	}
	if len(roots) != 1 || len(terminals) == 0 {
		r.failAt(e, "<mdd> needs one root and a terminal, but has %s and %s", plural(len(roots), "root"), plural(len(terminals), "terminal"))
		return
	}
	r.post(model.Regular{Terms: list, Transitions: a.transitions, Start: roots[0], Finals: terminals})
}
