package gen_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/psolve/psolve/bench/gen"
	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/format/xcsp3"
	"github.com/psolve/psolve/model"
)

func generate(t *testing.T, seed int64, spec string) *model.Model {
	t.Helper()
	words := strings.Fields(spec)
	m, err := gen.Generate(words[0], seed, words[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func text(t *testing.T, m *model.Model) string {
	t.Helper()
	var out strings.Builder
	if err := gen.WriteXCSP3(&out, m); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func solve(t *testing.T, m *model.Model) engine.Result {
	t.Helper()
	result, err := engine.Solve(t.Context(), m, engine.Workers(1), engine.Consistency("2c3+rbc2wa"), engine.VarOrder("dom"))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// behaviour returns what filtering and search make of m.
func behaviour(t *testing.T, m *model.Model) string {
	t.Helper()
	f, err := engine.Filter(t.Context(), m, engine.Consistency("ac3"))
	if err != nil {
		t.Fatal(err)
	}
	r := solve(t, m)
	return fmt.Sprint(f.Wipeout, f.Domains, f.Checks, r.Status, r.Stats.Nodes, r.Assignment())
}

func TestInstancesReadBackTheSame(t *testing.T) {
	specs := []string{"non-normalised consistent=0", "parameter-value planted=1", "web-services match=0", "random tightness=0", "random density=0", "random tightness=1", "ineq-6 k=1", "puzzle M=0"}
	quicker := map[string]string{"ineq-6": " n=12 m=8", "ineq-9": " n=12 m=8", "eq-6": " n=12 m=4", "eq-9": " n=12 m=4"}
	for _, f := range gen.Families() {
		specs = append(specs, f.Name+quicker[f.Name])
	}
	for _, spec := range specs {
		for seed := range int64(2) {
			m := generate(t, seed, spec)
			read, err := xcsp3.Read(t.Context(), spec, strings.NewReader(text(t, m)))
			if err != nil {
				t.Fatal(err)
			}
			if got, want := behaviour(t, read.Model()), behaviour(t, m); got != want {
				t.Errorf("%s, seed %d: read back, it gives\n%s\nnot\n%s", spec, seed, got, want)
			}
		}
	}
}

func TestTheSeedDecides(t *testing.T) {
	for _, f := range gen.Families() {
		first := text(t, generate(t, 1, f.Name))
		if text(t, generate(t, 1, f.Name)) != first {
			t.Errorf("%s: one seed gave two instances", f.Name)
		}
		if same := text(t, generate(t, 2, f.Name)) == first; same != (f.Name == "chain") {
			t.Errorf("%s: seeds 1 and 2 give the same instance: %v", f.Name, same)
		}
	}
}

func TestPromisedVerdicts(t *testing.T) {
	for spec, want := range map[string]engine.Status{
		"non-normalised n=20 m=120 c=3":             engine.Satisfiable,
		"non-normalised n=20 m=3 c=1 consistent=0":  engine.Unsatisfiable,
		"non-normalised n=20 m=60 c=3 consistent=0": engine.Unsatisfiable,
		"parameter-value planted=1":                 engine.Satisfiable,
		"chain":                                     engine.Satisfiable,
		"web-services":                              engine.Satisfiable,
		"web-services match=0":                      engine.Unsatisfiable,
		"puzzle scramble=30 M=30":                   engine.Satisfiable,
		"puzzle scramble=31 M=0":                    engine.Unsatisfiable,
	} {
		for seed := range int64(10) {
			if got := solve(t, generate(t, seed, spec)).Status; got != want {
				t.Errorf("%s, seed %d: %s", spec, seed, got)
			}
		}
	}
}

func TestQueensKeepingEveryColumnAreQueens(t *testing.T) {
	if r, err := engine.Count(t.Context(), generate(t, 1, "queens n=8 keep=8")); err != nil || r.Solutions != 92 {
		t.Errorf("%d solutions, %v", r.Solutions, err)
	}
}

func TestShapes(t *testing.T) {
	type shape struct{ vars, constraints, scopes, arity int }
	for spec, want := range map[string]shape{
		"random n=10 density=0.4":          {10, 18, 18, 2},
		"non-normalised":                   {50, 800, 400, 2},
		"non-normalised consistent=0":      {50, 800, 400, 2},
		"parameter-value least=20 most=20": {12, 20, 20, 2},
		"inclusion pc=0":                   {10, 9, 9, 2},
		"inclusion pc=1":                   {10, 45, 45, 2},
		"ineq-6":                           {30, 30, 30, 6},
		"ineq-9":                           {30, 25, 25, 9},
		"eq-6":                             {30, 15, 15, 6},
		"eq-9":                             {30, 12, 12, 9},
		"web-services":                     {100, 20, 10, 10},
	} {
		m, scopes := generate(t, 1, spec), map[string]bool{}
		got := shape{vars: m.NumVars(), arity: want.arity}
		for _, c := range m.Constraints() {
			scope := model.Scope(c)
			if got.constraints++; len(scope) != want.arity {
				got.arity = len(scope)
			}
			scopes[fmt.Sprint(scope)] = true
		}
		if got.scopes = len(scopes); got != want {
			t.Errorf("%s: got %+v, want %+v", spec, got, want)
		}
	}
}

func TestModelBForbidsAnExactShare(t *testing.T) {
	for _, c := range generate(t, 1, "random tightness=0.37").Constraints() {
		if table := c.(model.Table); !table.Conflicts || len(table.Rows) != 2*37 {
			t.Fatalf("got %+v", table)
		}
	}
}

func TestWriterRefusesWhatItCannotSay(t *testing.T) {
	m := model.New()
	x := m.IntVars("x", 2, 0, 3)
	m.Add(model.Le(model.Mul(x[0], x[1]), model.Const(2)))
	if err := gen.WriteXCSP3(new(strings.Builder), m); err == nil {
		t.Error("a product was written")
	}
}
