package main

import (
	"encoding/json"
	"strings"
	"testing"
)

const (
	// thousandSteps improves one step at a time under its own search.
	thousandSteps = "var 0..1000: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) maximize x;"
	runaway       = "var int: x :: output_var; var int: y; constraint int_lt(x, y); solve maximize x;"
)

func TestAGapStopsTheSearchAndShowsInEveryOutput(t *testing.T) {
	type answer struct {
		Status           string
		Objective, Bound int64
		Gap              float64
	}
	for flags, want := range map[string]answer{
		"--gap 0.25":        {"SATISFIABLE", 800, 1000, 0.25},
		"--absolute-gap 10": {"SATISFIABLE", 990, 1000, 10.0 / 990},
		"--gap 0":           {"OPTIMAL", 1000, 1000, 0},
	} {
		var got answer
		text := succeed(t, strings.NewReader(thousandSteps), strings.Fields(flags+" --json --mode steal -p 1 -")...)
		if err := json.Unmarshal([]byte(text), &got); err != nil || got != want {
			t.Errorf("%s: got %s, want %+v", flags, text, want)
		}
	}
	if text := succeed(t, strings.NewReader(thousandSteps), "-s", "-n", "1", "--mode", "steal", "-"); !strings.Contains(text, "objectiveBound=1000\n") {
		t.Error(text)
	}
	if text := succeed(t, nil, knapsack); !strings.Contains(text, "\nc bound 90 gap 0%\n") {
		t.Error(text)
	}
}

func TestOnlyAnOptimisationHasABound(t *testing.T) {
	for _, args := range [][]string{{queens}, {"--count", knapsack}} {
		if text := succeed(t, nil, append(args, "--json")...); strings.Contains(text, `"bound"`) || strings.Contains(text, `"gap"`) {
			t.Error(text)
		}
	}
}

func TestAnObjectiveWithoutLimitIsReported(t *testing.T) {
	if text := succeed(t, strings.NewReader(runaway), "-"); !strings.HasSuffix(text, unbounded) {
		t.Error(text)
	}
	if text := succeed(t, strings.NewReader(runaway), "--json", "-"); !strings.Contains(text, `"unbounded":true`) {
		t.Error(text)
	}
}
