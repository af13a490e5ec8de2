package flatzinc_test

import (
	"maps"
	"strings"
	"testing"
)

const outputs = `
	var -5..5: x :: output_var; var 1..2: hidden; var bool: b :: output_var; var 0..1: i :: output_var;
	array [1..2] of var int: a :: output_array([0..0, -1..0]) = [7, x];
	array [1..2] of var bool: c :: output_array([1..2]) = [b, false];
	array [1..0] of var int: e :: output_array([{}]) = [];
	constraint bool2int(b, i);
	solve satisfy;`

const written = `x = -3;
b = true;
i = 1;
a = array2d(0..0, -1..0, [7, -3]);
c = array1d(1..2, [true, false]);
e = array1d(1..0, []);
`

func TestWriteSolution(t *testing.T) {
	in := read(t, outputs)
	var got strings.Builder
	if err := in.WriteSolution(&got, []int64{-3, 2, 1}); err != nil || got.String() != written {
		t.Errorf("got %v and\n%s", err, &got)
	}
	if err := in.WriteSolution(&got, nil); err == nil {
		t.Error("wrote a solution with no values")
	}
}

func TestReadSolution(t *testing.T) {
	in := read(t, outputs)
	for _, text := range []string{
		written,
		"\ufeff" + strings.ReplaceAll(written+"----------\n", "\n", "\r\n"),
		"x = 1;\n----------\n% a comment\n" + written + "_objective = 4;\n----------\n==========\n%%%mzn-stat: nodes=1\n",
		strings.ReplaceAll("x = 1;\n----------\n% note\n"+written+"----------\n", "\n", "\r"),
		written + "----------\nx = 2;\nb =",
		"e = []; c = [true, false]; a = [7, -3]; i = 1; b = true; x = -3;",
	} {
		if got, err := in.ReadSolution("out", strings.NewReader(text)); err != nil || !maps.Equal(got, map[int]int64{0: -3, 2: 1}) {
			t.Errorf("got %v, %v from\n%s", got, err, text)
		}
	}
}

func TestReadSolutionErrors(t *testing.T) {
	in := read(t, outputs)
	changed := func(from, to string) string { return strings.Replace(written, from, to, 1) }
	for text, want := range map[string]string{
		"":                                "no solution",
		"=====UNSATISFIABLE=====\n":       "no solution",
		changed("x = -3;", ""):            "no value for x",
		changed("x =", "y ="):             "out:1: y is not an output",
		written + "x = -3;":               "out:7: x is not an output of the instance, or has two values",
		changed("i = 1", "i = 0"):         "out:3: i has the value 0 where it must equal b, which is 1",
		changed("7, ", "8, "):             "the instance fixes it to 7",
		changed("7, -3", "7"):             "a has 1 of its 2 values",
		changed("7, -3", "7, -3, 1"):      "a has more than its 2 values",
		changed("b = true", "b = 1"):      "expected true or false",
		"\n----------\nx = ;\n----------": "out:3: expected an integer",
	} {
		if _, err := in.ReadSolution("out", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s from\n%s", err, want, text)
		}
	}
}
