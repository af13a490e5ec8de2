package compare

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/psolve/psolve/internal/minizinc"
)

const (
	psolve    = "psolve"
	gecode    = "gecode"
	chuffed   = "chuffed"
	ace       = "ace"
	cpsat     = "cpsat"
	cpsatCore = "cpsat-core"
	cpsatLP   = "cpsat-lp"
)

// SolverNames lists the solvers that can be compared, psolve first.
func SolverNames() []string { return []string{psolve, gecode, chuffed, ace, cpsat, cpsatCore, cpsatLP} }

// cpsatParameters returns those of a configuration of CP-SAT, or "" for another solver.
// Together they stand in for part of its portfolio.
func cpsatParameters(solver string) string {
	return map[string]string{
		cpsat:     `{}`,
		cpsatCore: `{"optimizeWithCore":true,"linearizationLevel":0}`,
		cpsatLP:   `{"linearizationLevel":2}`,
	}[solver]
}

func isCPSAT(solver string) bool { return cpsatParameters(solver) != "" }

// Settings are the terms of a comparison.
type Settings struct {
	Workers     int // of psolve and Gecode; the others have one
	Limit       time.Duration
	Free        bool // ignore the model's search
	Count       bool // search the whole tree of plain MAC
	PsolveFlags []string
}

// describe returns the settings that bear on a solver, as flags of the command.
func (s Settings) describe(solver string) string {
	text := "-time " + s.Limit.String()
	if solver == psolve || solver == gecode {
		text += " -workers " + strconv.Itoa(s.Workers)
	}
	if s.Free && solver != ace {
		text += " -free"
	}
	if s.Count {
		text += " -count"
	}
	if solver == psolve && len(s.PsolveFlags) > 0 {
		text += " -flags '" + strings.Join(s.PsolveFlags, " ") + "'"
	}
	return text
}

// A Solver is an installed program.
type Solver struct {
	name    string
	command []string
	library []string // the flags with which MiniZinc compiles for it
	version string   // changes whenever the library does
}

// arguments returns the command line that solves t.
func (s Solver) arguments(t task, settings Settings) []string {
	args := slices.Clone(s.command)
	add := func(wanted bool, more ...string) {
		if wanted {
			args = append(args, more...)
		}
	}
	workers, limit := strconv.Itoa(settings.Workers), strconv.FormatInt(settings.Limit.Milliseconds(), 10)
	add(settings.Free && t.flatZinc, "-f")
	add(t.flatZinc && t.goal != satisfy && !settings.Count, intermediateFlag(s.name))
	switch s.name {
	case psolve:
		add(true, "-p", workers, "-t", limit)
		add(settings.Count, "--count", "-s", "--mode", "steal", "--var", "dom", "--val", "min", "--restarts", "none")
		add(true, settings.PsolveFlags...)
	case gecode:
		add(true, "-p", workers, "-time", limit)
		add(settings.Count, "-a", "-s")
	case chuffed:
		add(true, "-t", limit)
	case cpsat, cpsatCore, cpsatLP:
		add(true, "-s", "-t", limit, "--params", cpsatParameters(s.name))
	case ace:
		return append(args, t.path, "-t="+limit, "-npc=true")
	}
	return append(args, t.path)
}

// intermediateFlag returns the one that has a solver tell of each better solution as it comes.
func intermediateFlag(solver string) string {
	if isCPSAT(solver) {
		return "-v"
	}
	return "-a"
}

// Tools says where things are.
type Tools struct {
	Psolve string // the executable; if empty, it is built from this module
	AceJar string
	Cache  string // a folder
}

// Find returns the named solvers or, given no names, all that are installed.
func (t Tools) Find(ctx context.Context, names []string) (solvers []Solver, err error) {
	for _, name := range SolverNames() {
		if names != nil && !slices.Contains(names, name) {
			continue
		}
		s, err := t.find(ctx, name)
		if s.name = name; err == nil {
			solvers = append(solvers, s)
		} else if names != nil || name == psolve {
			return nil, fmt.Errorf("cannot run %s: %w", name, err)
		}
	}
	return solvers, nil
}

func (t Tools) find(ctx context.Context, name string) (Solver, error) {
	switch name {
	case psolve:
		return t.findPsolve(ctx)
	case ace:
		if !exists(t.AceJar) {
			return Solver{}, fmt.Errorf("found no jar at %q: set -ace or ACE_JAR", t.AceJar)
		}
		java, err := exec.LookPath("java")
		return Solver{command: []string{java, "-jar", t.AceJar}}, err
	case cpsatCore, cpsatLP:
		return findConfigured(ctx, cpsat)
	}
	return findConfigured(ctx, name)
}

func (t Tools) findPsolve(ctx context.Context) (s Solver, err error) {
	folder := filepath.Join(t.Cache, "solver")
	executable := cmp.Or(t.Psolve, filepath.Join(folder, psolve))
	if t.Psolve == "" {
		if err := runTool(ctx, "go", "build", "-o", executable, "github.com/psolve/psolve/cmd/psolve"); err != nil {
			return s, err
		}
	} else if executable, err = exec.LookPath(executable); err != nil {
		return s, err
	}
	configuration, err := minizinc.Install(folder, minizinc.Solver{Executable: executable, Version: "0"})
	if err != nil {
		return s, err
	}
	library, err := filepath.Glob(filepath.Join(folder, "*", "*.mzn"))
	if err != nil {
		return s, err
	}
	version, err := digest("", library...)
	return Solver{command: []string{executable}, library: []string{"--solver", configuration}, version: version}, err
}

// findConfigured asks MiniZinc for a solver, which also looks in MZN_SOLVER_PATH.
func findConfigured(ctx context.Context, name string) (Solver, error) {
	text, err := exec.CommandContext(ctx, "minizinc", "--solvers-json").Output()
	if err != nil {
		return Solver{}, err
	}
	var configurations []struct {
		ID, Version string
		ExtraInfo   struct{ Executable, ConfigFile string }
	}
	if err := json.Unmarshal(text, &configurations); err != nil {
		return Solver{}, fmt.Errorf("minizinc --solvers-json: %w", err)
	}
	for _, c := range configurations {
		if strings.HasSuffix("."+c.ID, "."+name) && exists(c.ExtraInfo.Executable) {
			s := Solver{command: []string{c.ExtraInfo.Executable}, library: []string{"--solver", c.ExtraInfo.ConfigFile}, version: c.Version}
			if name == gecode && c.Version == staleGecode {
				s.library = append(s.library, "-G", "gecode_presolver")
			}
			return s, nil
		}
	}
	return Solver{}, errors.New("MiniZinc does not know it: set MZN_SOLVER_PATH to the folder of its .msc file")
}

// staleGecode is the version in Debian, whose library no longer compiles globals.mzn.
// MiniZinc's own library for Gecode does, and keeps the global propagators.
const staleGecode = "6.2.0"

// runTool runs a program that is not being measured.
func runTool(ctx context.Context, program string, args ...string) error {
	if output, err := exec.CommandContext(ctx, program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", program, err, excerpt(string(output)))
	}
	return nil
}

// excerpt returns the start of a program's complaint, on one line.
func excerpt(text string) string {
	return fmt.Sprintf("%.200s", strings.Join(strings.Fields(text), " "))
}
