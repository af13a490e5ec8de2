package main

import (
	"cmp"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/psolve/psolve/internal/testkit/corpus"
)

// patience turns a run that would not end into an UNKNOWN, which fails its test.
const patience = "--time-limit=2m"

// tagged returns the rows of a folder that have all the tags.
func tagged(t *testing.T, folder string, tags ...string) []corpus.Row {
	t.Helper()
	rows := slices.DeleteFunc(corpus.Rows(t, folder), func(row corpus.Row) bool {
		return slices.ContainsFunc(tags, func(tag string) bool { return !row.HasTag(tag) })
	})
	if len(rows) == 0 {
		t.Fatalf("no row of %s is tagged %q", folder, tags)
	}
	return rows
}

// checkRow requires the verdict of a row, and its optimum and count if it has them.
func checkRow(t *testing.T, row corpus.Row, flags ...string) {
	t.Helper()
	args := slices.Concat(flags, []string{patience, row.Path})
	a := ask(t, nil, args...)
	if a.Status != row.Status() {
		t.Fatalf("the verdict is %s, want %s", a.Status, row.Status())
	}
	if (a.Solution == nil) != (a.Status == "UNSATISFIABLE") {
		t.Errorf("the verdict is %s, but the solution is %q", a.Status, a.Solution)
	}
	if want, ok := row.Int("objective"); ok && a.Objective == nil {
		t.Errorf("there is no objective, want %d", want)
	} else if ok && *a.Objective != want {
		t.Errorf("the objective is %d, want %d", *a.Objective, want)
	}
	if want, ok := row.Solutions(); ok {
		for _, goal := range []string{"--count", "--all"} {
			if a := ask(t, nil, append(args, goal)...); a.Solutions != want || !a.Complete {
				t.Errorf("%s found %d solutions (complete: %v), want %d", goal, a.Solutions, a.Complete, want)
			}
		}
	}
}

func TestCorpusXCSP3(t *testing.T) {
	for _, row := range tagged(t, "xcsp3", "quick") {
		if _, counted := row.Solutions(); testing.Short() && !counted {
			continue // The rows small enough to have a count are the quickest.
		}
		t.Run(row.Name+"/default", func(t *testing.T) { checkRow(t, row) })
		if row.HasTag("basic") {
			t.Run(row.Name+"/portfolio", func(t *testing.T) { checkRow(t, row, "--mode", "portfolio") })
		}
	}
}

func TestCorpusEdgeXCSP3(t *testing.T) {
	for _, row := range corpus.Rows(t, "edge") {
		if strings.HasSuffix(row.Name, ".xml") {
			for _, workers := range []string{"1", "4"} {
				t.Run(row.Name+"/"+workers, func(t *testing.T) { checkRow(t, row, "-p", workers) })
			}
		}
	}
}

// Plain MAC has one tree, whatever the algorithm and however it is shared out.
func TestCorpusBinaryTrees(t *testing.T) {
	rows := corpus.Rows(t, "binary")
	slices.SortFunc(rows, func(a, b corpus.Row) int { return cmp.Compare(treeOf(a).nodes, treeOf(b).nodes) })
	consistencies, workers := []string{"auto", "ac3", "ac2001", "2c3", "bc", "rbc2wa"}, []string{"1", "2", "16"}
	switch {
	case testing.Short():
		rows, consistencies, workers = rows[:1], []string{"auto"}, []string{"2", "16"}
	case os.Getenv("PSOLVE_SOAK") == "":
		rows = rows[:2]
	}
	plainMAC := strings.Fields("--mode steal --var dom --val min --restarts none --count")
	for _, row := range rows {
		for _, consistency := range consistencies {
			for _, p := range workers {
				t.Run(row.Name+"/"+consistency+"/"+p, func(t *testing.T) {
					a := ask(t, nil, slices.Concat(plainMAC, []string{"--consistency", consistency, "-p", p, patience, row.Path})...)
					if got, want := (tree{a.Solutions, a.Stats.Nodes, a.Stats.Failures}), treeOf(row); got != want || !a.Complete {
						t.Errorf("got %+v (complete: %v), want %+v", got, a.Complete, want)
					}
				})
			}
		}
	}
}

type tree struct{ solutions, nodes, failures int64 }

func treeOf(row corpus.Row) (t tree) {
	t.solutions, _ = row.Solutions()
	t.nodes, _ = row.Int("nodes")
	t.failures, _ = row.Int("failures")
	return t
}
