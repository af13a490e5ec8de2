package compare

import (
	"fmt"
	"html"
	"math"
	"strings"

	"github.com/psolve/psolve/bench/internal/markdown"
)

// The drawing area of a plot, and its margins, in pixels.
const (
	plotSize               = 360.0
	plotLeft, plotTop      = 60.0, 16.0
	plotRight, plotBeneath = 160.0, 48.0
)

// An axis maps a value to a share of the drawing area.
type axis struct {
	title string
	share func(float64) float64
	ticks []float64
}

// timeAxis is logarithmic, from below the fastest proof up to the limit.
func (res *Results) timeAxis(title string) axis {
	limit := res.settings.Limit.Seconds()
	least := limit / 10
	if times := res.proofTimes(side{solvers: res.solvers}); times != nil {
		least = min(least, times[0])
	}
	return logAxis(title, least, limit)
}

func logAxis(title string, least, limit float64) axis {
	first := math.Floor(math.Log10(least))
	a := axis{title: title, share: func(v float64) float64 { return (math.Log10(min(v, limit)) - first) / (math.Log10(limit) - first) }}
	for power := int(first); math.Pow10(power) < limit/1.5; power++ {
		a.ticks = append(a.ticks, math.Pow10(power))
	}
	a.ticks = append(a.ticks, limit)
	return a
}

func countAxis(title string, n int) axis {
	a := axis{title: title, share: func(v float64) float64 { return v / float64(n) }}
	step := 1
	for i := 0; n/step > 8; i++ {
		step = []int{2, 5, 10}[i%3] * int(math.Pow10(i/3))
	}
	for v := 0; v <= n; v += step {
		a.ticks = append(a.ticks, float64(v))
	}
	return a
}

// A plot is an SVG image in the making. It has its own background, to suit any page.
type plot struct {
	x, y   axis
	svg    []string
	series int
}

func (p *plot) draw(format string, args ...any) { p.svg = append(p.svg, fmt.Sprintf(format, args...)) }

func (p *plot) left(x float64) float64 { return plotLeft + plotSize*p.x.share(x) }
func (p *plot) top(y float64) float64  { return plotTop + plotSize*(1-p.y.share(y)) }

func newPlot(x, y axis) *plot {
	p, bottom := &plot{x: x, y: y}, plotTop+plotSize
	p.draw(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" font-family="sans-serif" font-size="13" fill="#222">`,
		plotLeft+plotSize+plotRight, bottom+plotBeneath)
	p.draw(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	for _, v := range x.ticks {
		p.draw(`<path d="M%.1f %gV%g" stroke="#e2e2e2"/>`, p.left(v), plotTop, bottom)
		p.draw(`<text x="%.1f" y="%g" text-anchor="middle">%s</text>`, p.left(v), bottom+18, markdown.Number(v))
	}
	for _, v := range y.ticks {
		p.draw(`<path d="M%g %.1fh%g" stroke="#e2e2e2"/>`, plotLeft, p.top(v), plotSize)
		p.draw(`<text x="%g" y="%.1f" text-anchor="end">%s</text>`, plotLeft-6, p.top(v)+4, markdown.Number(v))
	}
	p.draw(`<text x="%g" y="%g" text-anchor="middle">%s</text>`, plotLeft+plotSize/2, bottom+38, x.title)
	p.draw(`<text transform="translate(16 %g) rotate(-90)" text-anchor="middle">%s</text>`, plotTop+plotSize/2, y.title)
	return p
}

// legend adds a solver to the key and returns its colour.
func (p *plot) legend(solver, label string) string {
	colour, ok := map[string]string{
		psolve: "#0072b2", gecode: "#d55e00", chuffed: "#009e73", ace: "#cc79a7",
		cpsat: "#e69f00", cpsatCore: "#56b4e9", cpsatLP: "#8c510a",
	}[solver]
	if !ok {
		colour = "#777"
	}
	x, y := plotLeft+plotSize+20, plotTop+10+20*float64(p.series)
	p.draw(`<circle cx="%g" cy="%g" r="5" fill="%s"/><text x="%g" y="%g">%s</text>`, x, y, colour, x+10, y+4, label)
	p.series++
	return colour
}

// line draws the path of a side, and adds it to the key.
func (p *plot) line(s side, path, label string) {
	dashes := "none"
	if len(s.solvers) > 1 { // It often runs along the line of one of them.
		dashes = "3 4"
	}
	p.draw(`<path d="%s" fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>`, path, p.legend(s.name, label), dashes)
}

func (p *plot) String() string { return strings.Join(p.svg, "\n") + "\n</svg>\n" }

// Cactus plots, as SVG, how many instances each solver proves within a time.
func (res *Results) Cactus() string {
	p := newPlot(res.timeAxis("seconds"), countAxis("instances proved", len(res.rows)))
	for _, s := range res.sides() {
		times, steps := res.proofTimes(s), ""
		for i, t := range times {
			steps += fmt.Sprintf("H%.1fV%.1f", p.left(t), p.top(float64(i+1)))
		}
		p.line(s, fmt.Sprintf("M%g %g%sH%g", plotLeft, p.top(0), steps, plotLeft+plotSize), fmt.Sprintf("%s: %d", s.name, len(times)))
	}
	return p.String()
}

// Scatter plots, as SVG, each peer's time against psolve's. A run with no proof is at the limit.
func (res *Results) Scatter() string {
	p := newPlot(res.timeAxis("psolve, seconds (faster above the diagonal)"), res.timeAxis("peer, seconds"))
	p.draw(`<path d="M%g %gl%g %g" stroke="#777"/>`, plotLeft, plotTop+plotSize, plotSize, -plotSize)
	for _, peer := range res.peers() {
		colour := p.legend(peer, peer)
		for _, r := range res.rows {
			us, weRan := r.runs[psolve]
			if them, theyRan := r.runs[peer]; weRan && theyRan && (us.Proved || them.Proved) {
				p.draw(`<circle cx="%.1f" cy="%.1f" r="3.5" fill="%s" opacity=".7"><title>%s</title></circle>`,
					p.left(us.timeToProve()), p.top(them.timeToProve()), colour, html.EscapeString(r.name))
			}
		}
	}
	return p.String()
}
