package harness

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// maxInterruptions is the most calls in a row that find the alarm raised.
const maxInterruptions = 3

// An interrupter runs a propagator with the alarm raised during most calls, as if that
// had happened just after the queue looked.
type interrupter struct {
	core.Propagator
	random *rand.Rand // nil if every call is interrupted
	left   int        // the calls to interrupt before one is left alone
}

// interruptAll puts each propagator of b under an interrupter.
func interruptAll(t *rapid.T, b *core.Builder) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "interruptions"), 0))
	for i, entry := range b.Entries {
		b.Entries[i].Propagator = &interrupter{Propagator: entry.Propagator, random: random}
	}
}

func (p *interrupter) Fork() core.Propagator {
	fork := &interrupter{p.Propagator, p.random, math.MaxInt}
	if p.random != nil {
		fork.left = p.random.IntN(maxInterruptions + 1)
	}
	if forker, ok := p.Propagator.(core.Forker); ok {
		fork.Propagator = forker.Fork()
	}
	return fork
}

func (p *interrupter) Propagate(s *trail.Store, changed []int32) core.Status {
	if p.left--; p.left < 0 {
		p.left = p.random.IntN(maxInterruptions + 1)
		return p.Propagator.Propagate(s, changed)
	}
	var alarm atomic.Bool
	alarm.Store(true)
	s.SetAlarm(&alarm)
	defer s.SetAlarm(nil)
	return p.Propagator.Propagate(s, changed)
}

func (p *interrupter) Explain(r *trail.Reason, a trail.Atom) bool {
	explainer, ok := p.Propagator.(core.Explainer)
	return ok && explainer.Explain(r, a)
}

func (p *interrupter) ExplainFailure(r *trail.Reason) bool {
	explainer, ok := p.Propagator.(core.Explainer)
	return ok && explainer.ExplainFailure(r)
}

// compile compiles the model. Under the default consistency, it may add interruptions.
func (r *run) compile() (*propagators.Network, error) {
	mayInterrupt := !r.Huge && r.Consistency == (propagators.Consistency{})
	ctx := core.WithInspector(context.Background(), func(b *core.Builder) { r.inspect(b, mayInterrupt) })
	return propagators.Compile(ctx, r.Model, r.Consistency)
}

// CheckResumption checks that the fixpoint at the root is the same if every call is
// interrupted. It is for propagators that cannot backtrack, and so cannot take Check.
func CheckResumption(t *rapid.T, m *model.Model, post func(*core.Builder)) {
	fixpoint := func(interrupted bool) (domains []model.Domain) {
		b := new(core.Builder)
		for i := range m.NumVars() {
			b.NewVar(m.Domain(i))
		}
		post(b)
		for i := 0; interrupted && i < len(b.Entries); i++ {
			b.Entries[i].Propagator = &interrupter{Propagator: b.Entries[i].Propagator}
		}
		state := propagators.Assemble(b).Root().Clone()
		if state.Propagate() != propagators.Consistent {
			return nil
		}
		for i := range m.NumVars() {
			domains = append(domains, state.Store().Domain(trail.VarAt(i)))
		}
		return domains
	}
	if got, want := fixpoint(true), fixpoint(false); !slices.EqualFunc(got, want, sameDomain) {
		t.Fatalf("with interruptions, the fixpoint is %v, want %v", got, want)
	}
}
