// Command compare runs psolve and whichever of Gecode, Chuffed, ACE and CP-SAT are installed on
// a folder of instances, and prints a summary as Markdown. docs/tuning.md explains it.
//
//	go run ./bench/cmd/compare [flags] FOLDER
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/psolve/psolve/bench/internal/compare"
	"github.com/psolve/psolve/bench/internal/markdown"
)

type job struct {
	compare.Comparison
	tools                compare.Tools
	folder, tag, journal string
	name                 regexp.Regexp
	solvers, rerun       []string
	prepare, summarise   bool

	table, plots, page, section string
}

func main() {
	j, err := parse(os.Args[1:], os.Stderr)
	if err != nil {
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err = j.run(ctx, os.Stdout, os.Stderr)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

// parse reads a command line, and tells log of any mistake in it.
func parse(args []string, log io.Writer) (*job, error) {
	j, flags := new(job), flag.NewFlagSet("compare [flags] FOLDER", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.StringVar(&j.tag, "tag", "", "take only the rows of expected.tsv with this `TAG`")
	flags.TextVar(&j.name, "name", regexp.MustCompile(""), "take only the instances whose name matches `REGEXP`")
	flags.Func("solvers", "compare this `LIST` from "+strings.Join(compare.SolverNames(), ",")+" (default: all installed)", solverList(&j.solvers))
	flags.IntVar(&j.Workers, "workers", 1, "give psolve and Gecode `N` workers")
	flags.DurationVar(&j.Limit, "time", 10*time.Second, "stop each run after `T`")
	flags.BoolVar(&j.Free, "free", false, "let solvers ignore the model's search")
	flags.BoolVar(&j.Count, "count", false, "search the whole tree of plain MAC: psolve on each NAME.xml, Gecode on NAME.mzn")
	flags.Func("flags", "give psolve these `FLAGS` too", func(text string) error {
		j.PsolveFlags = strings.Fields(text)
		return nil
	})
	flags.IntVar(&j.Repeats, "repeats", 1, "take the median of `N` runs")
	flags.StringVar(&j.tools.Psolve, "psolve", "", "run this `EXECUTABLE` (default: build ./cmd/psolve)")
	flags.StringVar(&j.tools.AceJar, "ace", os.Getenv("ACE_JAR"), "run ACE from this `JAR` (default $ACE_JAR)")
	flags.StringVar(&j.tools.Cache, "cache", defaultCache(), "keep compiled models in `DIR`")
	flags.BoolVar(&j.prepare, "prepare", false, "only compile the models")
	flags.StringVar(&j.journal, "journal", "", "append each run to `FILE`, and skip those that it has")
	flags.Func("rerun", "do not skip the runs of this `LIST` of solvers", solverList(&j.rerun))
	flags.BoolVar(&j.summarise, "summarise", false, "run nothing: summarise the journal's runs with these settings")
	flags.StringVar(&j.table, "table", "", "write the table of instances to `FILE` instead of printing it")
	flags.StringVar(&j.plots, "plots", "", "write `PREFIX`-cactus.svg, PREFIX-scatter.svg and PREFIX-objective.svg")
	flags.StringVar(&j.page, "write", "", "also put the summary between the markers in `FILE`")
	flags.StringVar(&j.section, "section", "", "the markers are <!-- compare `NAME` --> and <!-- end NAME -->")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	var err error
	switch j.folder = flags.Arg(0); {
	case flags.NArg() != 1:
		err = errors.New("want one FOLDER, after the flags")
	case j.Workers < 1 || j.Repeats < 1 || j.Limit < time.Millisecond:
		err = errors.New("-workers and -repeats must be at least 1, and -time at least 1ms")
	case (j.page == "") != (j.section == ""):
		err = errors.New("-write and -section go together")
	case j.summarise && (j.journal == "" || j.prepare || j.rerun != nil):
		err = errors.New("-summarise needs -journal, and goes with neither -prepare nor -rerun")
	case j.Count && j.Free:
		err = errors.New("-count fixes the search, so it does not go with -free")
	default:
		return j, nil
	}
	_, _ = fmt.Fprintln(log, "compare:", err)
	return nil, err
}

func solverList(names *[]string) func(string) error {
	return func(text string) error {
		*names = strings.Split(text, ",")
		for _, name := range *names {
			if !slices.Contains(compare.SolverNames(), name) {
				return fmt.Errorf("unknown solver %q: choose from %s", name, strings.Join(compare.SolverNames(), ", "))
			}
		}
		return nil
	}
}

func defaultCache() string {
	base, err := os.UserCacheDir()
	if err != nil {
		base = os.TempDir()
	}
	return filepath.Join(base, "psolve-compare")
}

func (j *job) run(ctx context.Context, out, log io.Writer) (err error) {
	if j.Instances, err = compare.Instances(j.folder, j.tag, &j.name); err != nil {
		return err
	}
	if j.Journal, err = compare.OpenJournal(j.journal); err != nil {
		return err
	}
	if err := j.checkOutputs(); err != nil {
		return err
	}
	if !j.summarise {
		solvers, err := j.tools.Find(ctx, j.solvers)
		if err != nil {
			return err
		}
		if j.prepare {
			return j.Prepare(ctx, solvers, j.tools.Cache, log)
		}
		j.Journal.Forget(j.rerun)
		if err := j.Run(ctx, solvers, j.tools.Cache, log); err != nil {
			return err
		}
	}
	results, err := j.Results(j.solvers)
	if err != nil {
		return err
	}
	if err := j.write(results, out); err != nil {
		return err
	}
	if n := len(results.Contradictions); n > 0 {
		return fmt.Errorf("contradictions: %d", n)
	}
	return nil
}

// checkOutputs finds a missing folder or marker before the runs rather than after.
func (j *job) checkOutputs() error {
	for _, path := range []string{j.journal, j.table, j.plots} {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return err
		}
	}
	if j.page == "" {
		return nil
	}
	_, err := markdown.Splice(j.page, "compare", j.section, "")
	return err
}

func (j *job) write(results *compare.Results, out io.Writer) (err error) {
	printed, files := results.Summary(), map[string]string{}
	if j.page != "" {
		if files[j.page], err = markdown.Splice(j.page, "compare", j.section, printed); err != nil {
			return err
		}
	}
	if j.plots != "" {
		files[j.plots+"-cactus.svg"] = results.Cactus()
		files[j.plots+"-scatter.svg"] = results.Scatter()
		files[j.plots+"-objective.svg"] = results.Course()
	}
	if j.table != "" {
		files[j.table] = results.Table()
	} else {
		printed = results.Table() + "\n" + printed
	}
	_, err = io.WriteString(out, printed)
	for path, text := range files {
		err = errors.Join(err, os.WriteFile(path, []byte(text), 0o666))
	}
	return err
}
