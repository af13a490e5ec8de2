package portfolio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
)

// maxSpareVariants caps the further variants of a recipe in the default team.
const maxSpareVariants = 5

// Recipes returns the names of the racers that are not named after a consistency.
func Recipes() (names []string) {
	for _, r := range recipes() {
		if !slices.Contains(propagators.ConsistencyNames(), r.name) {
			names = append(names, r.name)
		}
	}
	return names
}

// Recruit makes the racers of a request, and shares out the workers. Only this module can
// call it, which package engine does.
func Recruit(m *model.Model, goal Goal, request recipe.Request) (racers []Racer, err error) {
	s := situation{own: request.Own, optimise: goal.Optimize}
	if request.Entries == nil || slices.ContainsFunc(request.Entries, func(e recipe.Entry) bool { return e.IfSuited }) {
		s.features = survey(m)
	}
	if request.Entries == nil {
		racers = defaultTeam(s, goal, request)
	} else {
		racers, err = namedTeam(s, goal, request)
	}
	if err != nil {
		return nil, err
	}
	ShareOut(racers, request.Workers)
	adaptive := racers[0].role == recipe.Leader || request.Entries == nil && len(racers) > request.Workers
	for i := range racers {
		racers[i].adaptive = adaptive
	}
	return racers, nil
}

// defaultTeam has every recipe that suits the situation. With fewer workers than racers,
// these take turns.
func defaultTeam(s situation, goal Goal, request recipe.Request) (team []Racer) {
	var varied []row
	for _, r := range recipes() {
		s.spare = request.Workers - len(team)
		if r.lacks(s) != nil || r.joins(s) == "" {
			continue
		}
		entry := recipe.Entry{Name: r.name, Role: r.role, Why: r.joins(s)}
		team = append(team, r.style(0).racer(request, entry, goal))
		if r.spares {
			varied = append(varied, r)
		}
	}
	// A quarter of the spare cores go to each, and the rest to stealing.
	variants := min((request.Workers-len(team)+3)/4, maxSpareVariants)
	for variant := 1; variant <= variants; variant++ {
		for _, r := range varied[:min(len(varied), request.Workers-len(team))] {
			entry := recipe.Entry{Name: variantName(r.name, variant), Why: "there are cores to spare"}
			team = append(team, r.style(variant).racer(request, entry, goal))
		}
	}
	return team
}

// namedTeam has the racers that the request names. A name that comes again is the next variant.
func namedTeam(s situation, goal Goal, request recipe.Request) (team []Racer, err error) {
	uses := map[string]int{}
	for position, entry := range request.Entries {
		name, variant, err := parseVariant(entry.Name)
		if err != nil {
			return nil, err
		}
		if entry.IfSuited {
			entry.Why = rowNamed(name).joins(s)
		}
		if entry.IfSuited && entry.Why == "" {
			continue
		}
		variant = max(variant, uses[name])
		uses[name] = variant + 1
		st, err := styleNamed(name, variant, position, s)
		if err != nil {
			return nil, err
		}
		entry.Name = variantName(name, variant)
		team = append(team, st.racer(request, entry, goal))
	}
	return team, nil
}

func rowNamed(name string) row {
	table := recipes()
	return table[slices.IndexFunc(table, func(r row) bool { return r.name == name })]
}

// styleNamed looks up a recipe. A consistency is MAC, in the variant of its position in the team.
func styleNamed(name string, variant, position int, s situation) (style, error) {
	if slices.Contains(Recipes(), name) {
		r := rowNamed(name)
		if lack := r.lacks(s); lack != nil {
			return style{}, fmt.Errorf("%s needs %w", name, lack)
		}
		return r.style(variant), nil
	}
	c, err := propagators.ParseConsistency(name)
	if err != nil {
		return style{}, fmt.Errorf("%w; a racer may also be %s", err, strings.Join(Recipes(), ", "))
	}
	st := diverse(max(variant, position))
	st.consistency = &c
	return st, nil
}

func variantName(name string, variant int) string {
	if variant == 0 {
		return name
	}
	return name + "#" + strconv.Itoa(variant+1)
}

// parseVariant undoes variantName.
func parseVariant(text string) (name string, variant int, err error) {
	name, suffix, numbered := strings.Cut(text, "#")
	if !numbered {
		return name, 0, nil
	}
	number, err := strconv.ParseUint(suffix, 10, 16)
	if err != nil || number == 0 {
		return "", 0, fmt.Errorf("racer %q: a variant is a number from 1 to 65535", text)
	}
	return name, int(number) - 1, nil
}
