// Command scaling measures how well workers share a full tree, and projects that to
// more cores. docs/benchmarks.md explains the figures.
//
//	go run ./bench/cmd/scaling [flags] FILE...
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/psolve/psolve/bench/internal/markdown"
	"github.com/psolve/psolve/internal/measure"
)

// handOver is the time in seconds that the projection allows for waking a thief.
const handOver = 100e-6

// A run is one process, or the mean of two that ran at once.
type run struct {
	wall  float64
	Stats struct {
		Nodes, Steals, Replayed float64
		PeakDepth               float64 `json:"peak_depth"`
		Busy                    float64 `json:"busy_seconds"`
	}
}

type study struct {
	psolve  string
	repeats int
}

func main() {
	var s study
	flag.StringVar(&s.psolve, "psolve", "psolve", "run this `EXECUTABLE`")
	flag.IntVar(&s.repeats, "repeats", 3, "take the median of `N` interleaved runs")
	flag.Parse()
	if flag.NArg() == 0 || s.repeats < 1 {
		flag.Usage()
		os.Exit(2)
	}
	table, err := s.table(flag.Args())
	if err != nil {
		fmt.Fprintln(os.Stderr, "scaling:", err)
		os.Exit(1)
	}
	fmt.Print(table)
}

func (s study) table(paths []string) (markdown.Table, error) {
	table := markdown.Table{{
		"instance", "1 worker, s", "speed-up of 2", "against 2 processes", "time of 64 ÷ 2", "steals with 16, 64", "projected for 16, 64",
	}}
	var ratios [3][]float64
	for _, path := range paths {
		runs, err := s.medians(path)
		if err != nil {
			return nil, err
		}
		one, pair, two, sixteen, many := runs[0], runs[1], runs[2], runs[3], runs[4]
		row := []string{filepath.Base(path), markdown.Number(one.wall)}
		for i, ratio := range []float64{one.wall / two.wall, pair.wall / (2 * two.wall), many.wall / two.wall} {
			ratios[i], row = append(ratios[i], ratio), append(row, fmt.Sprintf("%.2f", ratio))
		}
		table.Add(append(row,
			fmt.Sprintf("%.0f, %.0f", sixteen.Stats.Steals, many.Stats.Steals),
			fmt.Sprintf("%.0f, %.0f", project(one, sixteen, 16), project(one, many, 64)))...)
	}
	means := []string{"geometric mean", ""}
	for _, column := range ratios {
		means = append(means, fmt.Sprintf("%.2f", measure.GeometricMean(column)))
	}
	table.Add(append(means, "", "")...)
	return table, nil
}

// project returns the speed-up on some cores, given a run with as many workers. Each
// replayed decision counts as a whole node, and the critical path is the deepest branch
// with a hand-over at every level.
func project(one, shared run, cores float64) float64 {
	node := one.Stats.Busy / one.Stats.Nodes
	work := one.Stats.Busy + shared.Stats.Replayed*node + shared.Stats.Steals*handOver
	serial := one.wall - one.Stats.Busy + one.Stats.PeakDepth*(node+handOver)
	return one.wall / (serial + work/cores)
}

// medians returns the runs of one worker, of two such processes, and of 2, 16 and 64 workers.
func (s study) medians(path string) ([]run, error) {
	setups := [][2]int{{1, 1}, {2, 1}, {1, 2}, {1, 16}, {1, 64}} // processes and workers
	runs := make([][]run, len(setups))
	for range s.repeats {
		for i, setup := range setups {
			r, err := s.together(path, setup[0], setup[1])
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], r)
		}
	}
	medians := make([]run, len(runs))
	for i := range runs {
		medians[i] = measure.Median(runs[i], func(r run) float64 { return r.wall })
	}
	return medians, nil
}

func (s study) together(path string, processes, workers int) (run, error) {
	runs := make([]run, processes)
	var group errgroup.Group
	for i := range runs {
		group.Go(func() error { return s.count(path, workers, &runs[i]) })
	}
	err := group.Wait()
	runs[0].wall = (runs[0].wall + runs[processes-1].wall) / 2
	return runs[0], err
}

// count searches the whole tree: of a FlatZinc model's own search, or else of plain MAC.
func (s study) count(path string, workers int, into *run) error {
	args := []string{"--json", "--count", "--mode", "steal", "-p", strconv.Itoa(workers), path}
	if filepath.Ext(path) != ".fzn" {
		args = append(args, "--var", "dom", "--val", "min", "--restarts", "none")
	}
	var out strings.Builder
	cmd := exec.Command(s.psolve, args...)
	cmd.Stdout, cmd.Stderr = &out, os.Stderr
	usage, err := measure.Run(cmd)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	into.wall = usage.Elapsed.Seconds()
	return json.Unmarshal([]byte(out.String()), into)
}
