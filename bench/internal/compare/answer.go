package compare

import (
	"fmt"
	"strconv"
	"strings"
)

// A Status is what a solver established, in the words of expected.tsv.
type Status string

const (
	unknown       Status = "UNKNOWN"
	satisfiable   Status = "SATISFIABLE"
	unsatisfiable Status = "UNSATISFIABLE"
	optimal       Status = "OPTIMAL"
)

// An Answer is what a solver, or expected.tsv, says of an instance.
type Answer struct {
	Status    Status `json:"status"`
	Objective *int64 `json:"objective,omitempty"`
	// Solutions and Failures are those of the whole tree, and are only set by counting.
	Solutions *int64 `json:"solutions,omitempty"`
	Failures  *int64 `json:"failures,omitempty"`
}

func (a Answer) feasible() bool {
	return a.Status == satisfiable || a.Status == optimal || a.Objective != nil
}

// contradiction says why a and b cannot both be right, or returns "".
func (a Answer) contradiction(b Answer, goal Goal) string {
	differ := func(x, y *int64) bool { return x != nil && y != nil && *x != *y }
	switch {
	case a.feasible() && b.Status == unsatisfiable:
		return "a solution against unsatisfiable"
	case b.feasible() && a.Status == unsatisfiable:
		return "unsatisfiable against a solution"
	case differ(a.Solutions, b.Solutions):
		return fmt.Sprintf("%d solutions against %d", *a.Solutions, *b.Solutions)
	case differ(a.Failures, b.Failures):
		return fmt.Sprintf("a tree of %d failures against %d", *a.Failures, *b.Failures)
	case !differ(a.Objective, b.Objective):
		return ""
	case a.Status == optimal && goal.beats(b.Objective, a.Objective):
		return fmt.Sprintf("optimum %d against a solution of %d", *a.Objective, *b.Objective)
	case b.Status == optimal && goal.beats(a.Objective, b.Objective):
		return fmt.Sprintf("a solution of %d against optimum %d", *a.Objective, *b.Objective)
	}
	return ""
}

// solveTime returns the seconds that FlatZinc's statistics give, or else otherwise.
func solveTime(output string, otherwise float64) float64 {
	_, rest, _ := strings.Cut(output, "%%%mzn-stat: solveTime=")
	text, _, _ := strings.Cut(rest, "\n")
	seconds, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return otherwise
	}
	return seconds
}

// numberAfter returns the number with which a line goes on, if it has the prefix.
func numberAfter(line, prefix string) *int64 {
	rest, ok := strings.CutPrefix(strings.TrimSpace(line), prefix)
	if !ok {
		return nil
	}
	first, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	return parseNumber(strings.TrimSuffix(first, ";"))
}

// readAnswer reads the output of a solver, in the conventions of FlatZinc or of the
// XCSP3 competition, which share no line.
func readAnswer(output string, t task, counting bool) Answer {
	a := Answer{Status: unknown}
	var objective, failures *int64
	var solutions int64
	var complete bool
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		number := func(prefix string) *int64 { return numberAfter(line, prefix) }
		switch line {
		case "----------":
			a.Status, a.Objective, solutions = satisfiable, objective, solutions+1
		case "s SATISFIABLE":
			a.Status = satisfiable
		case "s OPTIMUM FOUND":
			a.Status = optimal
		case "==========", "d COMPLETE EXPLORATION":
			if complete = true; line[0] == '=' && t.goal != satisfy {
				a.Status = optimal
			}
		case "s UNSATISFIABLE", "=====UNSATISFIABLE=====":
			a.Status, complete = unsatisfiable, true
		}
		if n := number(t.objective + " = "); n != nil {
			objective = n
		} else if n := number("o "); n != nil {
			a.Status, a.Objective = satisfiable, n
		} else if n := number("d FOUND SOLUTIONS "); n != nil {
			solutions = *n
		} else if n := number("c failures "); n != nil {
			failures = n
		} else if n := number("%%%mzn-stat: failures="); n != nil {
			failures = n
		}
	}
	if counting && complete {
		a.Solutions, a.Failures = &solutions, failures
	}
	return a
}
