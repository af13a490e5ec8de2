package compare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/psolve/psolve/bench/internal/markdown"
	"github.com/psolve/psolve/internal/measure"
)

// A duel is how psolve fared against the best of some peers.
type duel struct {
	speeds, memories   []float64 // the peers' figure over psolve's, where both prove
	slowest            string    // the instance with the least of speeds
	onlyUs, onlyThem   int       // proofs
	wins, ties, losses int       // by objective, where nobody proves
}

func (res *Results) duel(peers ...string) (d duel) {
	for _, r := range res.rows {
		us, weRan := r.best(psolve)
		them, theyRan := r.best(peers...)
		switch winner, _ := r.best(res.solvers...); {
		case !weRan || !theyRan:
		case us.Proved && them.Proved:
			speed := them.Seconds / us.Seconds
			if d.speeds = append(d.speeds, speed); speed == slices.Min(d.speeds) {
				d.slowest = r.name
			}
			d.memories = append(d.memories, float64(them.PeakBytes)/float64(us.PeakBytes))
		case us.Proved:
			d.onlyUs++
		case them.Proved:
			d.onlyThem++
		case winner.Proved || r.goal == satisfy:
		case r.outranks(us, them):
			d.wins++
		case r.outranks(them, us):
			d.losses++
		default:
			d.ties++
		}
	}
	return d
}

// A side is a solver, or several of which the best counts.
type side struct {
	name    string
	solvers []string
}

func (res *Results) sides() (sides []side) {
	for _, solver := range res.solvers {
		sides = append(sides, side{solver, []string{solver}})
	}
	if some := slices.DeleteFunc(res.peers(), func(solver string) bool { return !isCPSAT(solver) }); len(some) > 1 && len(some) < len(res.peers()) {
		sides = append(sides, side{"best CP-SAT", some})
	}
	if peers := res.peers(); len(peers) > 1 {
		sides = append(sides, side{"best peer", peers})
	}
	return sides
}

// proofTimes returns how long a side took for each of its proofs, in order.
func (res *Results) proofTimes(s side) (times []float64) {
	for _, r := range res.rows {
		if best, _ := r.best(s.solvers...); best.Proved {
			times = append(times, best.Seconds)
		}
	}
	slices.Sort(times)
	return times
}

// Summary returns the totals as Markdown.
func (res *Results) Summary() string {
	t := markdown.Table{{"solver", "proved", "only it / only psolve", "both", "its time ÷ psolve's", "at worst", "its memory ÷ psolve's", "psolve's objective: better / same / worse"}}
	for _, s := range res.sides() {
		proved := strconv.Itoa(len(res.proofTimes(s)))
		if s.name == psolve {
			t.Add(s.name, proved, "", "", "", "", "", "")
			continue
		}
		d, worst := res.duel(s.solvers...), markdown.Number(math.NaN())
		if d.speeds != nil {
			worst = fmt.Sprintf("%s (%s)", markdown.Number(slices.Min(d.speeds)), escapeCell(d.slowest))
		}
		t.Add(s.name, proved, fmt.Sprintf("%d / %d", d.onlyThem, d.onlyUs), strconv.Itoa(len(d.speeds)),
			markdown.Number(measure.GeometricMean(d.speeds)), worst, markdown.Number(measure.GeometricMean(d.memories)),
			fmt.Sprintf("%d / %d / %d", d.wins, d.ties, d.losses))
	}
	return fmt.Sprintf("%d instances, `%s -repeats %d`. Ratios are geometric means over the instances that both prove.\n"+
		"Objectives are compared where nobody proves.\n\n%v", len(res.rows), res.settings.describe(psolve), res.repeats, t) +
		bullets("**Contradictions**", res.Contradictions) + bullets("Errors", res.errors)
}

func bullets(title string, items []string) string {
	if items == nil {
		return ""
	}
	return "\n" + title + ":\n\n- " + strings.Join(items, "\n- ") + "\n"
}

// Table returns a row for each instance as Markdown, with the best run in bold.
func (res *Results) Table() string {
	t := markdown.Table{append([]string{"instance", "goal"}, res.solvers...)}
	for _, r := range res.rows {
		cells := []string{escapeCell(r.name), string(r.goal)}
		best, _ := r.best(res.solvers...)
		for _, solver := range res.solvers {
			switch made, ran := r.runs[solver]; {
			case !ran:
				cells = append(cells, "")
			case (made.Proved || made.Objective != nil) && !r.outranks(best, made):
				cells = append(cells, "**"+made.cell()+"**")
			default:
				cells = append(cells, made.cell())
			}
		}
		t.Add(cells...)
	}
	return t.String()
}

// cell gives the cost of a proof, or else the objective reached.
func (r run) cell() string {
	switch {
	case r.Proved:
		return fmt.Sprintf("%s s, %d MB", markdown.Number(r.Seconds), r.PeakBytes>>20)
	case r.Objective != nil:
		return fmt.Sprintf("best %d", *r.Objective)
	case r.Error != "":
		return "error"
	}
	return "–"
}

func escapeCell(text string) string { return strings.ReplaceAll(text, "|", `\|`) }
