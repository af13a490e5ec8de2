package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A libraryCase is a constraint on the variables that its model method declares.
type libraryCase struct {
	native     string // the psolve_* predicate that it must become, if any
	includes   string
	constraint string
	reifiable  bool // by the standard library
}

func libraryCases() []libraryCase {
	const reifiable, rootOnly = true, false
	return []libraryCase{
		{"all_different", "all_different", `all_different(x)`, reifiable},
		{"all_different_except", "alldifferent_except", `alldifferent_except(x, {-1, 2})`, reifiable},
		{"all_different_except", "alldifferent_except_0", `alldifferent_except_0(x)`, reifiable},
		{"among", "among", `among(n, x, {-1, 1})`, reifiable},
		{"nvalue", "nvalue", `nvalue(n, x)`, reifiable},
		{"arg_max", "arg_max", `maximum_arg(x, n)`, reifiable},
		{"arg_min", "arg_min arg_max", `minimum_arg(x, n)`, reifiable},
		{"arg_max", "arg_max", `n = arg_max(b)`, reifiable},
		{"arg_min", "arg_min arg_max", `n = arg_min(b)`, reifiable},
		{"count", "count", `count(x, x[0], n)`, reifiable},
		{"count", "count_geq", `count_geq(x, 1, n)`, reifiable},
		{"count", "count_gt", `count_gt(x, x[1], n)`, reifiable},
		{"count", "count_leq", `count_leq(x, n, 2)`, reifiable},
		{"count", "count_lt", `count_lt(x, 0, n)`, reifiable},
		{"count", "count_neq", `count_neq(x, 0, n)`, reifiable},
		{"count", "at_least at_most exactly", `at_least(1, x, 0) /\ at_most(1, x, 2) /\ exactly(1, x, 1)`, reifiable},
		{"bin_packing_capa", "bin_packing", `bin_packing(4, x, at(-1, [2, 3, 1]))`, reifiable},
		{"", "bin_packing", `bin_packing(4, [101 * v | v in x], [2, 3, 1])`, reifiable},
		{"bin_packing_capa", "bin_packing_capa", `bin_packing_capa(at(0, [3, 5]), x, at(-1, [2, 3, 0]))`, reifiable},
		{"bin_packing_load", "bin_packing_load", `bin_packing_load(at(-1, [n, 1, 2]), x, at(-1, [2, 1, 1]))`, reifiable},
		{"circuit", "circuit", `circuit(x)`, rootOnly},
		{"", "circuit", `circuit(at(2, [n]))`, rootOnly},
		{"subcircuit", "subcircuit", `subcircuit(at(-1, [x[-1], x[0], x[1], n]))`, rootOnly},
		{"subcircuit", "subcircuit", `subcircuit(at(2, [n]))`, rootOnly},
		{"inverse", "inverse", `inverse(x, at(0, [n, x[0] - 1, x[-1] - 1]))`, reifiable},
		{"inverse", "symmetric_all_different", `symmetric_all_different(x)`, reifiable},
		{"", "inverse", `inverse(x, at(0, [n, n]))`, reifiable},
		{"cumulative", "cumulative", `cumulative(x, at(-1, [2, abs(n), 1]), at(-1, [1, 2, 1]), n + 1)`, reifiable},
		{"cumulative_opt", "cumulative_opt", `cumulative(optional, at(-1, [2, 2, 1]), at(-1, [1, 2, 1]), 2)`, reifiable},
		{"disjunctive", "disjunctive", `disjunctive(x, at(-1, [2, n, 1]))`, reifiable},
		{"disjunctive_strict_opt", "disjunctive_strict_opt", `disjunctive_strict(optional, at(-1, [2, 0, 1]))`, reifiable},
		{"disjunctive_opt", "disjunctive_opt", `disjunctive(optional, at(-1, [2, 0, 1]))`, reifiable},
		{"disjunctive_strict", "disjunctive_strict", `disjunctive_strict(x, at(-1, [2, n, 1]))`, reifiable},
		{"diffn", "diffn", `diffn([x[0], x[1]], [x[-1], 0], [2, abs(n)], [2, 2])`, reifiable},
		{"", "diffn", `diffn([x[0], x[1]], [x[-1], 0], [2, n], [2, 2])`, reifiable},
		{"diffn_nonstrict", "diffn_nonstrict", `diffn_nonstrict([x[0], x[1]], [x[-1], 0], [2, abs(n)], [2, 2])`, reifiable},
		{"", "diffn_nonstrict", `diffn_nonstrict([x[0], x[1]], [x[-1], 0], [2, n], [2, 2])`, reifiable},
		{"global_cardinality", "global_cardinality", `global_cardinality(x, [2, -1], [n, 1])`, reifiable},
		{"global_cardinality", "global_cardinality", `global_cardinality(x, [1, 1], [n, n])`, reifiable},
		{"global_cardinality", "global_cardinality_closed", `global_cardinality_closed(x, [2, -1], [n, 1])`, reifiable},
		{"global_cardinality_low_up", "global_cardinality", `global_cardinality(x, [2, -1], [0, 1], [1, 2])`, reifiable},
		{"global_cardinality_low_up", "global_cardinality_closed", `global_cardinality_closed(x, [2, -1], [0, 1], [1, 2])`, reifiable},
		{"lex_less", "lex_less", `lex_less(x, [n, 0])`, reifiable},
		{"lex_less", "lex_less", `lex_less([b[1], b[0]], b)`, reifiable},
		{"lex_lesseq", "lex_lesseq", `lex_lesseq(x, [n, 0, 1])`, reifiable},
		{"lex_lesseq", "lex_lesseq", `lex_lesseq(b, [b[1], b[0]])`, reifiable},
		{"table", "table", `table(x, array2d(3..5, -1..1, [0, 1, 2, -1, -1, 0, 7, 0, 0]))`, rootOnly},
		{"table", "table", `table(b, array2d(0..1, -1..1, [true, false, true, false, false, true]))`, rootOnly},
		{"regular", "regular", `regular(x, 2, 2, [| 1, 2 | 2, 0 |], 1, {2})`, rootOnly},
		{"regular", "regular", `regular(x, 2, -1..1, array2d(1..2, -1..1, [1, 2, 0, 2, 0, 1]), 2, {1})`, rootOnly},
		{"automaton", "regular_nfa", `regular_nfa(x, 2, 2, [| {1, 2}, {1} | {2}, {} |], 1, {2})`, rootOnly},
		{"automaton", "regular_nfa", `regular_nfa(x, 2, -1..0, array2d(1..2, -1..0, [{1, 2}, {1}, {2}, {}]), 1, {2})`, rootOnly},
		{"automaton", "mdd", `mdd([x[0], n], 3, [1, 2, 2], 4, [1, 1, 2, 3], [{-1, 2}, {0}, 0..9, {-1}], [2, 3, 0, 0])`, rootOnly},
		{"automaton", "mdd_nondet", `mdd_nondet([x[0], n], 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0, 2}, {0}, 0..1, -1..0], [2, 3, 0, 0])`, rootOnly},
		{"value_precede_chain", "value_precede", `value_precede(2, -1, x)`, rootOnly},
		{"value_precede_chain", "value_precede", `value_precede(1, 1, x)`, rootOnly},
		{"value_precede_chain", "value_precede_chain", `value_precede_chain(at(0, [2, -1, 0]), x)`, rootOnly},
		{"value_precede_chain", "seq_precede_chain", `seq_precede_chain([v + 2 | v in x])`, rootOnly},
		{"", "", `card(s) = n /\ forall (v in x) (v in s)`, rootOnly},
		{"", "", `[| 1, 2 | 0, -1 |][x[0], x[1]] = n`, reifiable},
		{"", "", `x[0] + x[1] < n \/ x[0] - x[-1] = n \/ x[1] + n != x[0] \/ n in {-1, 2}`, reifiable},
		{"", "", `pow(x[0], 3) = max(x) - min(x)`, reifiable},
	}
}

// model declares the variables that the constraint uses. No index set starts at 1.
func (c libraryCase) model(constraint string) string {
	text := "function array[int] of any $T: at(int: first, array[int] of any $T: a) = array1d(first..first + length(a) - 1, a);\n"
	for _, declaration := range []string{
		"array[-1..1] of var -1..2: x", "array[-1..1] of var bool: b", "array[-1..1] of var opt 1..3: optional",
		"var -1..2: n", "var set of -1..2: s", "var bool: holds",
	} {
		if _, name, _ := strings.Cut(declaration, ": "); regexp.MustCompile(`\b` + name + `\b`).MatchString(constraint) {
			text += declaration + ";\n"
		}
	}
	for file := range strings.FieldsSeq(c.includes) {
		text += fmt.Sprintf("include %q;\n", file+".mzn")
	}
	return text + "constraint " + constraint + ";\n"
}

func TestLibraryAgreesWithMiniZincsDecompositions(t *testing.T) {
	if testing.Short() {
		t.Skip("compiling the models takes too long for -short")
	}
	d := newDriver(t)
	for _, c := range libraryCases() {
		t.Run(c.constraint, func(t *testing.T) {
			t.Parallel()
			if flat := requireAgreement(t, d, c.model(c.constraint)); c.native != "" && !strings.Contains(flat, "constraint psolve_"+c.native+"(") {
				t.Errorf("no psolve_%s in\n%s", c.native, flat)
			}
			if c.reifiable {
				requireAgreement(t, d, c.model("holds <-> ("+c.constraint+")"))
			}
		})
	}
}

// requireAgreement returns the FlatZinc that psolve's library makes of a model.
func requireAgreement(t *testing.T, d driver, text string) string {
	t.Helper()
	path := writeModel(t, text)
	flatPath := filepath.Join(filepath.Dir(path), "model.fzn")
	got := d.solve(t, "-a", "--fzn", flatPath, path)
	want := d.solve(t, "-a", "-G", "std", writeModel(t, text+`include "nosets.mzn";`))
	if !slices.Equal(got.sorted(), want.sorted()) || got.end != want.end || got.end == "" {
		t.Errorf("%s\ngot  %q\nwant %q", text, got, want)
	}
	flat, err := os.ReadFile(flatPath)
	if err != nil {
		t.Fatal(err)
	}
	return string(flat)
}
