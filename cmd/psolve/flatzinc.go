package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/format/flatzinc"
	"github.com/psolve/psolve/model"
)

// The lines of FlatZinc's output protocol.
const (
	solutionEnd    = "----------\n"
	searchComplete = "==========\n"
	unsatisfiable  = "=====UNSATISFIABLE=====\n"
	undecided      = "=====UNKNOWN=====\n"
)

// flatZincFormat reads FlatZinc and answers in its output protocol.
type flatZincFormat struct{}

func (flatZincFormat) read(ctx context.Context, in input, asWritten bool) (problem, error) {
	name, text := in.name, in.text
	var options []flatzinc.Option
	if asWritten {
		options = append(options, flatzinc.KeepEqualities())
	}
	head := string(text[:min(len(text), 16<<10)]) // a copy, so that text can be collected
	instance, err := flatzinc.Read(ctx, name, bytes.NewReader(text), options...)
	// A small model may be valid FlatZinc too, but then it has no outputs.
	if filepath.Ext(name) == ".mzn" && (err != nil || len(instance.Outputs()) == 0) {
		return nil, fmt.Errorf("%s is a MiniZinc model, not FlatZinc: %s", name, runMiniZinc(name))
	}
	switch {
	case err == nil:
		return flatZincProblem{instance}, nil
	case looksLikeMiniZinc(head):
		return nil, fmt.Errorf("%w\nIf this is a MiniZinc model, %s", err, runMiniZinc("MODEL.mzn"))
	}
	return nil, err
}

func looksLikeMiniZinc(text string) bool {
	return regexp.MustCompile(`(?m)^\s*(include\s*"|output\s*\[|enum\s|int\s*:\s*\w+\s*;)|^[^%\n]*\b(forall|sum)\s*\(`).MatchString(text)
}

func runMiniZinc(path string) string {
	return "run 'psolve minizinc install' once, then 'minizinc --solver psolve " + path + "'"
}

// The protocol has no line for an objective alone.
func (flatZincFormat) writeImprovement(io.Writer, problem, []int64) error { return nil }

func (flatZincFormat) writeReport(w io.Writer, p problem, r report, stats bool) error {
	text := new(bytes.Buffer)
	if r.Found() && !r.streamed {
		if err := p.WriteSolution(text, r.Assignment()); err != nil {
			return err
		}
	}
	switch {
	case r.Status == engine.Unknown:
		text.WriteString(undecided)
	case r.Status == engine.Unsatisfiable:
		text.WriteString(unsatisfiable)
	case r.Status == engine.Optimal, r.enumerated && r.Complete:
		text.WriteString(searchComplete)
	}
	if stats || r.counted {
		figures := object{{"nSolutions", integer(r.Solutions)}}
		if stats {
			figures = append(figures, flatZincStatistics(p, r)...)
			text.WriteString(racerComments("%", r.Racers))
		}
		for _, f := range figures {
			fmt.Fprintf(text, "%%%%%%mzn-stat: %s=%s\n", f.name, f.value)
		}
		text.WriteString("%%%mzn-stat-end\n")
	}
	_, err := text.WriteTo(w)
	return err
}

// flatZincStatistics returns the figures of a run under MiniZinc's standard names.
func flatZincStatistics(p problem, r report) (figures object) {
	if r.Found() && optimises(p) {
		figures = append(figures, field{"objective", integer(r.Objective())})
	}
	if p != nil {
		figures = append(figures, field{"variables", integer(int64(p.Model().NumVars()))})
	}
	if r.Winner != "" {
		figures = append(figures, field{"winner", quote(r.Winner)})
	}
	return append(figures, object{
		{"nodes", integer(r.Stats.Nodes)},
		{"failures", integer(r.Stats.Failures)},
		{"propagations", integer(r.Stats.Propagations)},
		{"restarts", integer(r.Stats.Restarts)},
		{"peakDepth", integer(r.Stats.PeakDepth)},
		{"steals", integer(r.Stats.Steals)},
		{"initTime", seconds(r.reading)},
		{"solveTime", seconds(r.Stats.Elapsed)},
	}...)
}

type flatZincProblem struct{ *flatzinc.Instance }

func (flatZincProblem) Symbol(int, int64) (string, bool) { return "", false }

func (p flatZincProblem) Cost(values []int64) string { return objectiveText(p, values) }

// WriteSolution writes once, so that no flush comes between a solution and its end.
func (p flatZincProblem) WriteSolution(w io.Writer, values []int64) error {
	text := new(bytes.Buffer)
	if err := p.Instance.WriteSolution(text, values); err != nil {
		return err
	}
	text.WriteString(solutionEnd)
	_, err := text.WriteTo(w)
	return err
}

func (p flatZincProblem) entries() (entries []entry) {
	for _, o := range p.Outputs() {
		for i, term := range o.Terms {
			entries = append(entries, entry{o.Name + subscript(o.Dims, int64(i)), term, o.Bool})
		}
	}
	return entries
}

// subscript returns the indexes, as in "[1,3]", of a position in an array. It is
// empty for a scalar.
func subscript(dims []model.Range, position int64) string {
	if dims == nil {
		return ""
	}
	indexes := make([]string, len(dims))
	for i := len(dims) - 1; i >= 0; i-- {
		size := dims[i].Max - dims[i].Min + 1
		indexes[i] = strconv.FormatInt(dims[i].Min+position%size, 10)
		position /= size
	}
	return "[" + strings.Join(indexes, ",") + "]"
}
