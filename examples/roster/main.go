// Roster plans a week of shifts. When the requests cannot all be granted, it says
// which of them clash, and plans again without one.
package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/model"
)

const (
	off = iota
	day
	night
)

const (
	nurses, days     = 4, 7
	saturday, sunday = 5, 6
)

// rested is a house rule that is easier in Go than in algebra: no day shift straight after
// a night, and never four shifts in a row.
func rested(week []int64) bool {
	streak := 0
	for d, shift := range week {
		if streak++; shift == off {
			streak = 0
		}
		if streak > 3 || d > 0 && week[d-1] == night && shift == day {
			return false
		}
	}
	return true
}

func build() (*model.Model, [][]model.Expr) {
	m := model.New()
	shifts := m.IntMatrix("shift", nurses, days, off, night)
	for d := range days {
		team := model.Column(shifts, d)
		m.AddNamed(fmt.Sprint("cover on day ", d), model.Ge(model.Count(team, day), 1), model.Eq(model.Count(team, night), 1))
	}
	var nights, splitWeekends []model.Expr
	for n, week := range shifts {
		m.AddNamed(fmt.Sprint("rest for nurse ", n), model.Predicate(rested, week...))
		nights = append(nights, model.Count(week, night))
		// A condition counts as 1 where it holds.
		splitWeekends = append(splitWeekends, model.Xor(model.Eq(week[saturday], off), model.Eq(week[sunday], off)))
	}
	m.Minimize(model.Add(model.Mul(10, model.Max(nights...)), model.Sum(splitWeekends...)))

	m.AddNamed("request: 0 is off on Monday", model.Eq(shifts[0][0], off))
	m.AddNamed("request: 1 is off on Saturday", model.Eq(shifts[1][saturday], off))
	m.AddNamed("request: 2 is off on Saturday", model.Eq(shifts[2][saturday], off))
	m.AddNamed("request: 3 is off on Saturday", model.Eq(shifts[3][saturday], off))
	return m, shifts
}

func main() {
	ctx := context.Background()
	m, shifts := build()

	why, err := engine.Explain(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	if len(why.Conflict) > 0 {
		fmt.Println("These cannot all hold:")
		for _, rule := range why.Conflict {
			fmt.Println("-", rule.Origin.Name)
		}
		refused := why.Conflict[len(why.Conflict)-1].Origin
		fmt.Println("Refusing the", refused.Name)
		m = m.WithRules(slices.DeleteFunc(m.Rules(), func(r model.Rule) bool { return r.Origin == refused })...)
	}

	res, err := engine.Solve(ctx, m)
	if err != nil || !res.Found() {
		log.Fatal(res.Status, err)
	}
	fmt.Println(res.Status, "with a penalty of", res.Objective())
	for n, week := range shifts {
		var letters strings.Builder
		for _, shift := range res.Values(week...) {
			letters.WriteByte(".DN"[shift])
		}
		log.Println("nurse", n, &letters)
	}
}
