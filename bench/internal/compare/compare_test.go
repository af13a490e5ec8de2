package compare

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func TestReadAnswer(t *testing.T) {
	minimising, satisfying := task{goal: minimise, objective: "z"}, task{goal: satisfy}
	for _, c := range []struct {
		output   string
		task     task
		counting bool
		want     string
	}{
		{"z = 5;\n----------\nzz = 1;\nz = -3;\n----------\n==========\n", minimising, false, `{"status":"OPTIMAL","objective":-3}`},
		{"z = 5;\n----------\nz = 4", minimising, false, `{"status":"SATISFIABLE","objective":5}`},
		{"=====UNKNOWN=====\n", minimising, false, `{"status":"UNKNOWN"}`},
		{"o 9  0.5  ham=3\no 7  0.6\ns OPTIMUM FOUND\n", task{goal: minimise}, false, `{"status":"OPTIMAL","objective":7}`},
		{"----------\n----------\n==========\n%%%mzn-stat: failures=4\n", satisfying, true, `{"status":"SATISFIABLE","solutions":2,"failures":4}`},
		{"=====UNSATISFIABLE=====\n", satisfying, true, `{"status":"UNSATISFIABLE","solutions":0}`},
		{"s SATISFIABLE\nd FOUND SOLUTIONS 8\nd COMPLETE EXPLORATION\nc failures 3\n", satisfying, true, `{"status":"SATISFIABLE","solutions":8,"failures":3}`},
		{"s SATISFIABLE\nd FOUND SOLUTIONS 8\nd INCOMPLETE EXPLORATION\n", satisfying, true, `{"status":"SATISFIABLE"}`},
	} {
		if got, _ := json.Marshal(readAnswer(c.output, c.task, c.counting)); string(got) != c.want {
			t.Errorf("%q: got %s, want %s", c.output, got, c.want)
		}
	}
}

func scoring(status Status, objective int64) Answer {
	return Answer{Status: status, Objective: &objective}
}

func TestContradictionsGoBothWays(t *testing.T) {
	for _, c := range []struct {
		a, b Answer
		goal Goal
		want bool
	}{
		{scoring(optimal, 5), scoring("OPEN", 4), minimise, true},
		{scoring(optimal, 5), scoring("OPEN", 4), maximise, false},
		{scoring(optimal, 5), scoring(optimal, 6), maximise, true},
		{scoring(optimal, 5), scoring(optimal, 5), maximise, false},
		{scoring(satisfiable, 5), scoring("OPEN", 4), minimise, false},
		{Answer{Status: unsatisfiable}, scoring("OPEN", 4), minimise, true},
		{Answer{Status: unsatisfiable}, Answer{Status: "OPEN"}, satisfy, false},
		{Answer{Solutions: new(int64(1))}, Answer{Solutions: new(int64(2))}, satisfy, true},
	} {
		if ab, ba := c.a.contradiction(c.b, c.goal), c.b.contradiction(c.a, c.goal); (ab != "") != c.want || (ba != "") != c.want {
			t.Errorf("%+v: %q and %q", c, ab, ba)
		}
	}
}

func TestTheObjectiveIsPrintedOnce(t *testing.T) {
	const model = "var 0..9: z2;\nvar 0..9: z%s :: is_defined_var;\nsolve :: int_search([z],input_order,indomain_min) maximize z;\n"
	want := strings.Replace(model, "%s", " :: output_var", 1)
	if got := printingObjective(printingObjective([]byte(strings.Replace(model, "%s", "", 1)))); string(got) != want {
		t.Error(string(got))
	}
}

func TestInstancesWithoutATable(t *testing.T) {
	dir, files := t.TempDir(), fstest.MapFS{}
	for _, name := range strings.Fields("a/m.mzn a/1.dzn a/big/2.dzn b/m.mzn c/twin.mzn c/twin.xml.gz c/x.fzn notes.txt") {
		files[name] = &fstest.MapFile{}
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	instances, err := Instances(dir, "", regexp.MustCompile(""))
	var names []string
	for _, in := range instances {
		names = append(names, in.Name)
	}
	if want := strings.Fields("a/m.mzn:1.dzn a/m.mzn:big/2.dzn b/m.mzn c/twin.xml.gz c/x.fzn"); !slices.Equal(names, want) {
		t.Error(names, err)
	}
}

func TestSummary(t *testing.T) {
	c := Comparison{Settings: Settings{Workers: 1, Limit: 10 * time.Second}, Repeats: 3, Journal: &Journal{runs: map[key]run{}}}
	proof := func(seconds float64) run {
		return run{Answer: scoring(optimal, 5), Proved: true, Seconds: seconds, PeakBytes: 1 << 20}
	}
	best := func(objective int64) run { return run{Answer: scoring(satisfiable, objective)} }
	for name, solvers := range map[string][3][]run{ // psolve, gecode, chuffed
		"fast":   {{proof(9), proof(0.5), proof(1)}, {proof(8)}, {best(6)}},
		"<slow>": {{proof(2)}, {proof(1)}, {proof(4)}},
		"missed": {{best(5), proof(9), best(7)}, {best(9)}, {proof(3)}},
		"open":   {{best(8)}, {best(9)}, {best(7)}},
		"wrong":  {{proof(1)}, {best(4)}, {best(5)}},
	} {
		in := Instance{Name: name}
		c.Instances = append(c.Instances, in)
		for i, repeats := range solvers {
			for repeat, r := range repeats {
				r.key, r.Goal = c.key(in, SolverNames()[i], repeat), minimise
				c.Journal.runs[r.key] = r
			}
		}
	}
	res, err := c.Results(nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"| psolve | 3 |",
		"| gecode | 2 | 0 / 1 | 2 | 2 | 0.5 (<slow>) | 1 | 1 / 0 / 0 |",
		"| best peer | 3 | 1 / 1 | 2 | 2 | 0.5 (<slow>) | 1 | 0 / 0 / 1 |",
		"- wrong, psolve: optimum 5 against a solution of 4 from gecode",
		"| missed | min | best 5 | best 9 | **3 s, 1 MB** |",
	} {
		if text := res.Summary() + res.Table(); !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
	for _, svg := range []string{res.Cactus(), res.Scatter(), res.Course()} {
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Error(err, svg)
		}
	}
}

func TestCPSATIsTimedByItsOwnClock(t *testing.T) {
	if got := solveTime("==========\n%%%mzn-stat: solveTime=0.25\n", 2); got != 0.25 {
		t.Errorf("got %v", got)
	}
	if got := solveTime("=====UNKNOWN=====\n", 2); got != 2 {
		t.Errorf("without statistics, got %v", got)
	}
}

func TestTheCourseOfARun(t *testing.T) {
	var output transcript
	for _, piece := range []string{"z = 2", "00;\n----------\nzz = 1;\n", "z = 100;\nz = 5"} {
		_, _ = output.Write([]byte(piece))
	}
	output.seconds = []float64{1, 1, 1, 4}
	want := []step{{1, 200}, {4, 100}}
	if got := output.course("z"); !slices.Equal(got, want) {
		t.Errorf("printed: %v", got)
	}
	if got := loggedCourse("#Bound 0.1s best:inf \n#1       1.00s best:200   next:[4,199] main\n#2  4s best:100 next:[]\n"); !slices.Equal(got, want) {
		t.Errorf("logged: %v", got)
	}
	for seconds, gap := range map[float64]float64{0.5: 100, 2: 60, 4: 20} {
		if got := (run{Course: want}).gapAt(seconds, 80); got != gap {
			t.Errorf("the gap at %v s is %v, want %v", seconds, got, gap)
		}
	}
}
