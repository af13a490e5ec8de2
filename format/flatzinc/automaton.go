package flatzinc

import "github.com/psolve/psolve/model"

// An automatonKey identifies the arguments that a list of transitions was made from,
// so that constraints on the same named arrays share the list.
type automatonKey struct {
	arrays   [3]*int64 // their first elements
	alphabet model.Range
}

// regular builds a deterministic automaton on the first argument. next has a row for
// each state from 1 and a column for each value. The state 0 rejects.
func (c *call) regular(states int64, alphabet model.Range, next []int64, start int64, finals model.Domain) model.Constraint {
	if !c.require(hasCells([]model.Range{{Min: 1, Max: states}, alphabet}, len(next)),
		"%d transitions do not match %d states and the values %d..%d", len(next), states, alphabet.Min, alphabet.Max) ||
		!c.require(1 <= start && start <= states, "the start %d is not among the states 1..%d", start, states) {
		return nil
	}
	k := model.Regular{Terms: c.terms[0], Start: int(start)}
	reachable := model.Values(start)
	if len(next) > 0 {
		reachable = model.Interval(1, states)
		width := int64(len(next)) / states
		k.Transitions = c.transitions(automatonKey{[3]*int64{&next[0]}, alphabet}, len(next), func(i int) (model.Transition, bool) {
			c.require(0 <= next[i] && next[i] <= states, "a transition leads outside the states 0..%d", states)
			return model.Transition{From: int(int64(i)/width) + 1, Value: alphabet.Min + int64(i)%width, To: int(next[i])}, next[i] != 0
		})
	}
	for state := range finals.Intersect(reachable).All() {
		if !c.reader.spend(1) {
			return nil
		}
		k.Finals = append(k.Finals, int(state))
	}
	c.reader.spend(len(finals.Ranges()))
	return k
}

// automaton builds any automaton from the sources, values and targets of its transitions.
func automaton(c *call) model.Constraint {
	from, values, to := c.numbers[1], c.numbers[2], c.numbers[3]
	k := model.Regular{Terms: c.terms[0], Start: int(c.number[4])}
	if c.sameLength(1, 2, 3) && len(from) > 0 {
		k.Transitions = c.transitions(automatonKey{arrays: [3]*int64{&from[0], &values[0], &to[0]}}, len(from), func(i int) (model.Transition, bool) {
			return model.Transition{From: int(from[i]), Value: values[i], To: int(to[i])}, true
		})
	}
	for i := 0; i < len(c.numbers[5]) && c.reader.spend(1); i++ {
		k.Finals = append(k.Finals, int(c.numbers[5][i]))
	}
	return k
}

// transitions returns the list with the given key. The first time, it collects those
// of n candidates that exist.
func (c *call) transitions(key automatonKey, n int, candidate func(i int) (t model.Transition, exists bool)) []model.Transition {
	list, ok := c.reader.automata[key]
	if !ok && c.reader.spend(n) {
		list = make([]model.Transition, 0, n)
		for i := 0; i < n && c.reader.pollAt(i); i++ {
			if t, exists := candidate(i); exists {
				list = append(list, t)
			}
		}
		c.reader.automata[key] = list
	}
	return list
}
