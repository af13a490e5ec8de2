// Jobshop finds the shortest schedule for jobs that each visit the machines in their own order.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/model"
)

const (
	saw = iota
	lathe
	drill
	paint
	machines
)

type step struct {
	machine int
	minutes int64
}

const horizon = 10 * 60

func jobs() [][]step {
	return [][]step{
		{{saw, 20}, {lathe, 45}, {drill, 15}, {paint, 30}},
		{{lathe, 30}, {saw, 25}, {paint, 40}},
		{{drill, 35}, {saw, 15}, {lathe, 20}, {paint, 25}},
		{{saw, 40}, {drill, 50}, {paint, 20}},
		{{paint, 15}, {lathe, 55}, {drill, 30}, {saw, 10}},
	}
}

func main() {
	m := model.New()
	var shop [machines]model.Machine
	var finishes []model.Expr
	var serial int64 // the time so far, if the steps run one at a time
	for j, job := range jobs() {
		ready := model.Const(0)
		for i, start := range m.IntVars(fmt.Sprint("job", j), len(job), 0, horizon) {
			task := model.NewTask(start, job[i].minutes)
			m.Add(model.Ge(start, ready))
			ready = task.End()
			machine := &shop[job[i].machine]
			machine.Tasks = append(machine.Tasks, task)

			m.Hint(start, serial) // A poor schedule, but one to start from.
			serial += job[i].minutes
		}
		finishes = append(finishes, ready)
	}
	for _, machine := range shop {
		m.Add(machine)
	}
	m.Minimize(model.Max(finishes...))

	res, err := engine.Solve(context.Background(), m, engine.TimeLimit(time.Minute),
		engine.OnProgress(time.Second, func(p engine.Progress) {
			log.Printf("%d nodes, %d schedules, the best takes %d minutes", p.Stats.Nodes, p.Solutions, p.Objective)
		}))
	if err != nil {
		log.Fatal(err)
	}
	if fmt.Println(res.Status); res.Found() {
		fmt.Println("all done after", res.Objective(), "minutes")
		log.Println("the jobs finish at", res.Values(finishes...))
	}
}
