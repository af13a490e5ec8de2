// Package load reads the instances of the corpus as models.
package load

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/psolve/psolve/format/flatzinc"
	"github.com/psolve/psolve/format/xcsp3"
	"github.com/psolve/psolve/internal/minizinc"
	"github.com/psolve/psolve/internal/testkit/corpus"
	"github.com/psolve/psolve/model"
)

// Model reads the instance of a row. A MiniZinc model is first compiled.
func Model(tb testing.TB, r corpus.Row) *model.Model {
	tb.Helper()
	path := r.Path
	if filepath.Ext(path) == ".mzn" {
		path = flatten(tb, r)
	}
	file, err := os.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // It was only read.
	var instance interface{ Model() *model.Model }
	if filepath.Ext(path) == ".fzn" {
		instance, err = flatzinc.Read(tb.Context(), path, file)
	} else {
		instance, err = xcsp3.Read(tb.Context(), path, file)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return instance.Model()
}

func flatten(tb testing.TB, r corpus.Row) string {
	tb.Helper()
	corpus.Need(tb, "minizinc")
	folder := tb.TempDir()
	configuration, err := minizinc.Install(folder, minizinc.Solver{Executable: os.Args[0], Version: "0"})
	if err != nil {
		tb.Fatal(err)
	}
	path := filepath.Join(folder, "model.fzn")
	args := append([]string{"--solver", configuration, "-c", "--no-output-ozn", "--fzn", path}, r.Inputs()...)
	if output, err := exec.CommandContext(tb.Context(), "minizinc", args...).CombinedOutput(); err != nil {
		tb.Fatalf("%v: %s", err, output)
	}
	return path
}
