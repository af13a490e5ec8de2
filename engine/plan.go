package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/portfolio"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker"
)

// plan chooses the racers and shares out the workers. It also settles whether the
// goal is the leftmost solution.
func (s *settings) plan(m *model.Model, goal *portfolio.Goal) ([]portfolio.Racer, error) {
	own, err := ownSearch(m)
	if err != nil {
		return nil, err
	}
	enumerates := goal.Limit != 1 && !goal.Optimize
	if s.mode == autoMode && !s.steers() && !enumerates && (s.free || own.phases == nil && own.restarts.Growth == "") {
		return portfolio.Compose(m, own.phases, *goal, s.workers, s.seed), nil
	}
	racers, err := s.namedRacers(own.phases)
	if err != nil {
		return nil, err
	}
	if s.free || s.varOrder != "" {
		own = modelSearch{}
	}
	for i := range racers {
		if racers[i].Method == worker.Neighbourhoods && !goal.Optimize {
			return nil, fmt.Errorf("%w: %s needs an objective", ErrBadOption, lnsRacer)
		}
		switch r := &racers[i]; {
		case s.steers() || s.mode == portfolioMode:
		case own.phases != nil:
			r.Consistency = r.Consistency.Inlined()
		default:
			r.Consistency = r.Consistency.Presolved()
		}
		s.override(&racers[i], own, *goal)
		racers[i].Score = s.scorer(m)
	}
	portfolio.ShareOut(racers, s.workers)
	first := goal.Limit == 1 && !goal.Optimize
	goal.Leftmost = first && len(racers) == 1 && racers[0].Repeatable() && (s.deterministic || own.phases != nil)
	if counting := goal.OnSolution == nil && !goal.Optimize; s.deterministic && !goal.Leftmost && !counting {
		return nil, notDeterministic(first, len(racers))
	}
	goal.Leftmost = goal.Leftmost && goal.OnSolution != nil
	if goal.Leftmost && s.mode == autoMode && !s.steers() && racers[0].Lexicographic() {
		return portfolio.Reinforce(racers[0]), nil
	}
	return racers, nil
}

func notDeterministic(first bool, racers int) error {
	reason := "its orders must not be domwdeg, rotate or random, and it must not restart"
	if !first {
		reason = "it must be for the first solution of a model with no objective"
	} else if racers > 1 {
		reason = "it must not be a race"
	}
	return fmt.Errorf("%w: this search cannot be deterministic: %s", ErrBadOption, reason)
}

// steers reports whether the user has chosen any part of the search.
func (s *settings) steers() bool {
	return s.racers != nil || s.consistency != nil || s.tunings != nil || s.deterministic ||
		s.varOrder != "" || s.valueOrder != "" || s.restarts != ""
}

// The racers that are not named after a consistency.
const (
	learnRacer = "learn"
	lnsRacer   = "lns"
)

// namedRacers returns the racers of the mode or of the portfolio.
func (s *settings) namedRacers(own []heuristics.Phase) ([]portfolio.Racer, error) {
	names := []string{s.baseConsistency().String()}
	switch {
	case s.racers != nil:
		names = s.racers
	case s.mode == learnMode:
		names = []string{learnRacer}
	case s.mode == portfolioMode && s.consistency == nil:
		names = []string{"ac3", "ac2001", "2c3", "rbc2wa"}
	case s.mode == portfolioMode:
		names = slices.Repeat(names, 4)
	}
	racers, uses := make([]portfolio.Racer, len(names)), map[string]int{}
	for i, name := range names {
		r, c := &racers[i], s.baseConsistency()
		switch name {
		case learnRacer:
			*r = portfolio.Learner(uses[name], own, s.seed)
		case lnsRacer:
			*r = portfolio.Improver(uses[name], own, s.seed)
		default:
			var err error
			if c, err = propagators.ParseConsistency(name); err != nil {
				return nil, fmt.Errorf("%w: %w; a racer may also be %s or %s", ErrBadOption, err, learnRacer, lnsRacer)
			}
			*r = portfolio.Diverse(i, c, s.seed)
		}
		if r.Consistency = s.tune(c); !c.Searchable() {
			return nil, fmt.Errorf("%w: %v only filters: search with ac2001 or 2c3", ErrBadOption, c)
		}
		if uses[name]++; uses[name] > 1 {
			r.Name = fmt.Sprintf("%s#%d", name, uses[name])
		}
	}
	return racers, nil
}

func (s *settings) baseConsistency() propagators.Consistency {
	if s.consistency == nil {
		return propagators.Consistency{}
	}
	return *s.consistency
}

func (s *settings) tune(c propagators.Consistency) propagators.Consistency {
	for _, tune := range s.tunings {
		c, _ = tune(c) // The option has checked its name.
	}
	return c
}

// override applies to a racer what the user chose, what the model asks for, and what
// the goal calls for.
func (s *settings) override(r *portfolio.Racer, own modelSearch, goal portfolio.Goal) {
	if r.Method == worker.Neighbourhoods {
		return
	}
	if s.varOrder != "" || own.phases != nil || s.deterministic {
		if r.Method.Learns() {
			r.Method = worker.Learn
		}
		r.Phases, r.Var, r.Value = slices.Clone(own.phases), cmp.Or(s.varOrder, heuristics.Dom), heuristics.Min
		r.LastConflict, r.Shuffle, r.Hidden, r.Greedy = false, false, false, false
		if own.phases != nil {
			r.Guided, r.Restarts = false, heuristics.Schedule{}
		}
	}
	if s.valueOrder != "" {
		r.Value, r.Guided, r.Greedy = s.valueOrder, false, false
		for i := range r.Phases {
			r.Phases[i].Value = s.valueOrder
		}
	}
	switch {
	case s.restarts != "":
		r.Restarts = heuristics.NewSchedule(s.restarts)
	case own.restarts.Growth != "":
		r.Restarts = own.restarts
	case r.Method.Learns():
	case goal.Limit != 1 && !goal.Optimize, r.Var.Repeatable() && r.Value.Repeatable():
		// The whole tree is needed anyway, or the next run would only repeat this one.
		r.Restarts = heuristics.Schedule{}
	}
}

// scorer returns the user's order of variables in the solver's terms, if there is one.
func (s *settings) scorer(m *model.Model) func(*trail.Store, trail.Var) float64 {
	if s.score == nil {
		return nil
	}
	return func(store *trail.Store, x trail.Var) float64 {
		return s.score(Candidate{Var: m.Var(x.Index()), Min: store.Min(x), Max: store.Max(x), Size: store.Size(x)})
	}
}

// A modelSearch is the search that a model asks for, in the solver's terms.
type modelSearch struct {
	phases   []heuristics.Phase
	restarts heuristics.Schedule
}

func ownSearch(m *model.Model) (own modelSearch, err error) {
	search := m.Search()
	for _, p := range search.Phases {
		var phase heuristics.Phase
		var varErr, valueErr error
		phase.Var, varErr = heuristics.Parse("variable order", cmp.Or(p.VarOrder, "input"), heuristics.VarOrders())
		phase.Value, valueErr = heuristics.Parse("value order", cmp.Or(p.ValueOrder, "min"), heuristics.ValueOrders())
		for _, x := range p.Vars {
			phase.Vars = append(phase.Vars, trail.VarAt(x.Index()))
		}
		if err = errors.Join(err, varErr, valueErr); len(phase.Vars) > 0 {
			own.phases = append(own.phases, phase)
		}
	}
	if r := search.Restarts; r.Growth != "" {
		growth, growthErr := heuristics.Parse("restart schedule", r.Growth, heuristics.Growths())
		own.restarts, err = heuristics.NewSchedule(growth), errors.Join(err, growthErr)
		own.restarts.Unit, own.restarts.Ratio = cmp.Or(r.Unit, own.restarts.Unit), cmp.Or(r.Ratio, own.restarts.Ratio)
	}
	if err != nil {
		return own, fmt.Errorf("the search of the model: %w", err)
	}
	return own, nil
}
