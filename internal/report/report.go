// Package report draws a traced search as one HTML page that needs no script and no other file.
package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/psolve/psolve/engine"
)

//go:embed page.html
var layout string

// A Run is a search to report on.
type Run struct {
	Title                  string
	Variables, Constraints int
	Optimises              bool
	Reading                time.Duration
	engine.Result          // of a search with [engine.Trace]
}

// A page is what the template draws.
type page struct {
	Run
	Ticks     []tick
	Timeline  timeline
	Objective *curve
	// Propagating is the time of all Propagators.
	Propagating time.Duration
}

// Write writes the page. Every name in r appears as text, never as markup.
func Write(w io.Writer, r Run) error {
	t, err := template.New("page").Funcs(template.FuncMap{
		"count": count, "duration": duration, "percent": percent, "colour": colour,
		"gap":  func(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) },
		"rate": func(n int64, d time.Duration) string { return count(int64(float64(n) / max(d, 1).Seconds())) },
		"each": func(d time.Duration, n int64) string { return duration(d / time.Duration(max(n, 1))) },
	}).Parse(layout)
	if err != nil {
		return err
	}
	c := clock(max(r.Stats.Elapsed, time.Microsecond))
	p := page{Run: r, Ticks: c.ticks(), Timeline: newTimeline(r.Racers, c)}
	if r.Optimises && len(r.Improvements) > 0 {
		p.Objective = newCurve(r.Improvements, r.Bounds, c)
	}
	for _, kind := range r.Propagators {
		p.Propagating += kind.Time
	}
	return t.Execute(w, p)
}

func count(n int64) string { return message.NewPrinter(language.English).Sprint(n) }

// duration keeps three significant digits.
func duration(d time.Duration) string {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit).String()
}

func percent(part, whole time.Duration) string {
	return fmt.Sprintf("%.1f%%", 100*part.Seconds()/max(whole, 1).Seconds())
}

// colour returns the class of the style sheet that stands for a racer.
func colour(racer int) string {
	const colours = 6
	return fmt.Sprint("c", racer%colours)
}
