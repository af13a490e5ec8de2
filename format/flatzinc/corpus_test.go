package flatzinc_test

import (
	"os"
	"strings"
	"testing"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/format/flatzinc"
	"github.com/psolve/psolve/internal/testkit/corpus"
)

func TestEdgeCorpus(t *testing.T) {
	for _, row := range corpus.Rows(t, "edge") {
		if !strings.HasSuffix(row.Name, ".fzn") {
			continue
		}
		t.Run(row.Name, func(t *testing.T) {
			text, err := os.ReadFile(row.Path)
			if err != nil {
				t.Fatal(err)
			}
			in := read(t, string(text))
			checkAnswer(t, in, row, 1)
			checkAnswer(t, in, row, 4)
		})
	}
}

func checkAnswer(t *testing.T, in *flatzinc.Instance, row corpus.Row, workers int) {
	t.Helper()
	result, err := engine.Solve(t.Context(), in.Model(), engine.Workers(workers))
	if err != nil || string(result.Status) != row.Status() {
		t.Fatalf("%d workers: got %s, %v; want %s", workers, result.Status, err, row.Status())
	}
	if want, ok := row.Int("objective"); ok && result.Objective() != want {
		t.Errorf("%d workers: the objective is %d, want %d", workers, result.Objective(), want)
	}
	if want, ok := row.Solutions(); ok {
		if result, err = engine.Count(t.Context(), in.Model(), engine.Workers(workers)); err != nil || result.Solutions != want {
			t.Errorf("%d workers: got %d solutions, %v; want %d", workers, result.Solutions, err, want)
		}
	}
}

func read(t testing.TB, text string) *flatzinc.Instance {
	t.Helper()
	in, err := flatzinc.Read(t.Context(), "test.fzn", strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v\nin:\n%.2000s", err, text)
	}
	return in
}
