package harness

import (
	"math/big"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/trail"
)

// maxRuleSolutions is about the number of solutions on which each rule is tried.
const maxRuleSolutions = 32

// A pusher is a core.Pusher with one bound that it may push.
type pusher struct {
	core.Pusher
	x trail.Var
}

func pushersOf(b *core.Builder) (pushers []pusher) {
	for _, w := range b.Watches {
		if p, ok := b.Entries[w.Entry].Propagator.(core.Pusher); ok {
			pushers = append(pushers, pusher{p, w.Var}, pusher{p, w.Var.Neg()})
		}
	}
	return pushers
}

// checkRules checks the rules that the pushers state now. Their conditions must hold, and
// imply them in every solution.
func (r *run) checkRules() {
	var rule core.Rule
	s := r.state.Store()
	for _, p := range r.pushers {
		rule.Clear()
		if !p.Push(s, p.x, &rule) {
			continue
		}
		if slices.ContainsFunc(rule.Conditions, func(a trail.Atom) bool { return !s.True(a) }) {
			r.t.Fatalf("%T states %+v, whose conditions do not hold", p.Pusher, rule)
		}
		for i := 0; i < len(r.assignments); i += 1 + len(r.assignments)/maxRuleSolutions {
			solution := r.assignments[i]
			if brute.AllHold(rule.Conditions, solution) && !obeys(solution, p.x, &rule) {
				r.t.Fatalf("the solution %v refutes the rule %+v of %T for %d", solution, rule, p.Pusher, p.x)
			}
		}
	}
}

func obeys(solution []int64, x trail.Var, rule *core.Rule) bool {
	if len(rule.Options) > 0 {
		return slices.ContainsFunc(rule.Options, func(o core.Option) bool {
			return obeys(solution, x, &core.Rule{Coeff: 1, Terms: []core.Term{{Coeff: 1, Var: o.Var}}, Constant: o.Offset})
		})
	}
	excess := big.NewInt(rule.Constant)
	for _, t := range append(slices.Clip(rule.Terms), core.Term{Coeff: rule.Coeff, Var: x.Neg()}) {
		excess.Add(excess, new(big.Int).Mul(big.NewInt(t.Coeff), big.NewInt(brute.Value(t.Var, solution))))
	}
	return excess.Sign() <= 0
}

// mute hides all that a propagator can do but to propagate.
type mute struct{ core.Propagator }

// WithoutBreaker hides the pushers of b, so that bounds creep round cycles. Those with
// scratch space then share it.
func WithoutBreaker(b *core.Builder) {
	for i, e := range b.Entries {
		if _, pushes := e.Propagator.(core.Pusher); !pushes {
			continue
		}
		if forker, ok := e.Propagator.(core.Forker); ok {
			e.Propagator = forker.Fork()
		}
		b.Entries[i].Propagator = mute{e.Propagator}
	}
}
