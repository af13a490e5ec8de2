package flatzinc_test

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/psolve/psolve/format/flatzinc"
	"github.com/psolve/psolve/model"
)

type originCase struct {
	annotations string
	want        model.Origin
}

// originCases lists annotations, in the order of their lines, with the origins they give.
func originCases() (cases []originCase) {
	add := func(annotations, name, file string, line int) {
		cases = append(cases, originCase{annotations, model.Origin{Name: name, File: file, Line: line}})
	}
	add(`mzn_path("")`, "int_le", "", 1)
	add(`mzn_path("m.mzn|x|;") :: mzn_path(1)`, "int_le", "", 2)
	add(`mzn_path("/a;b/m.mzn|5|4|5|19|ca|\\4@f;/std/f.mzn|12|4|13|36|bin|'/\\';") :: mzn_path("n.mzn|6|")`, "int_le", "/a;b/m.mzn", 5)
	add(`mzn_path("|0|0|0|0|ca|f;C:\\my models\\m.mzn|7|1|7|9|ac;")`, "int_le", `C:\my models\m.mzn`, 7)
	add(`mzn_expression_name("inner") :: mzn_constraint_name("outer") :: mzn_path("m.mzn|8|1|9|9|ca|forall;")`, "inner", "m.mzn", 8)
	add(`mzn_path("m.mzn|8|1|9|9|ca|forall;m.mzn|9|1|9|4|bin|'=';")`, "outer", "m.mzn", 8)
	add(`mzn_path("m.mzn|8|20|8|29|ca|forall;")`, "int_le", "m.mzn", 8)
	return cases
}

func annotated() string {
	text := "var 1..3: x;"
	for _, c := range originCases() {
		text += "constraint int_le(x, 2) :: " + c.annotations + ";\n"
	}
	return text + "solve satisfy;"
}

func TestOriginsInTheModel(t *testing.T) {
	m := read(t, annotated()).Model()
	for i, c := range originCases() {
		if got := m.Origin(i); got != c.want {
			t.Errorf("%s: got %v, want %v", c.annotations, got, c.want)
		}
	}
}

func TestErrorsKeepTheFlatZincLine(t *testing.T) {
	for _, call := range []string{"int_lin_le([1], [], 0)", "psolve_bin_packing_capa([1], [1], [-1], 1)"} {
		_, err := flatzinc.ReadWithin(t.Context(), "\nconstraint "+call+` :: mzn_path("m.mzn|70|1|70|9|ca|f;");`, 100)
		if err == nil || !strings.HasPrefix(err.Error(), "f:2: ") {
			t.Errorf("%s: got %v", call, err)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "% café\nvar 1..3: x; /* one\ntwo; */ var 1..3: y; % ;\n" +
		"constraint int_ne(x, y);\nconstraint int_lt(x,\ny) :: mzn_constraint_name(\"“café”\");\nconstraint int_le(x, 2); solve satisfy; % end"
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for form, text := range map[string]string{
		"clean": clean, "marked": "\ufeff" + clean, "UTF-16": string(wide),
		"Windows-1252": strings.NewReplacer("é", "\xe9", "“", "\x93", "”", "\x94").Replace(clean),
		"CRLF":         strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"Ctrl-Z": clean + "\n\x1a", "NUL": clean + "\n\x00\x00\x00",
	} {
		m := read(t, text).Model()
		got := describe(m) + ", " + m.Origin(1).String() + ", " + m.Origin(2).String()
		if want := "~x{1..3} ~y{1..3} ne(x, y) lt(x, y) le(x, 2), “café” at line 5, int_le at line 7"; got != want {
			t.Errorf("%s: got %s", form, got)
		}
	}
}
