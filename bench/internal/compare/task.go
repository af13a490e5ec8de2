package compare

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/psolve/psolve/internal/source"
)

// A task is the file that one solver gets for an instance.
type task struct {
	path      string
	flatZinc  bool
	goal      Goal
	objective string // the variable, in FlatZinc
}

// takes reports whether s can be given the instance.
func (s Solver) takes(in Instance, counting bool) bool {
	switch {
	case counting:
		return s.name == psolve && in.xcsp3 != "" || s.name == gecode && in.model != ""
	case s.name == ace:
		return in.xcsp3 != ""
	}
	return s.name == psolve || in.model != "" || in.flatZinc != ""
}

// prepare returns the task of s for an instance that it takes, from the cache if it is there.
func (s Solver) prepare(ctx context.Context, in Instance, cache string) (task, error) {
	if in.xcsp3 != "" && (s.name == psolve || s.name == ace) {
		return xcsp3Task(ctx, in.xcsp3)
	}
	inputs := slices.DeleteFunc([]string{in.flatZinc, in.model, in.data}, func(path string) bool { return path == "" })
	key, err := digest(s.version, inputs...)
	if err != nil {
		return task{}, err
	}
	stem := strings.TrimSuffix(filepath.Base(inputs[0]), filepath.Ext(inputs[0]))
	family, _, _ := strings.Cut(s.name, "-")
	path := filepath.Join(cache, family, stem+"-"+key+".fzn")
	if !exists(path) {
		if err := s.compile(ctx, inputs, path); err != nil {
			return task{}, err
		}
	}
	text, err := os.ReadFile(path)
	goal, objective := solveItem(text)
	return task{path, true, goal, objective}, err
}

func xcsp3Task(ctx context.Context, path string) (task, error) {
	t := task{path: path, goal: satisfy}
	file, err := os.Open(path)
	if err != nil {
		return t, err
	}
	text, err := source.Read(ctx, file)
	if bytes.Contains(text, []byte("<minimize")) {
		t.goal = minimise
	} else if bytes.Contains(text, []byte("<maximize")) {
		t.goal = maximise
	}
	return t, errors.Join(err, file.Close())
}

// compile writes FlatZinc that prints its objective. The file appears whole or not at all.
func (s Solver) compile(ctx context.Context, inputs []string, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	flat, draft := inputs[0], fmt.Sprintf("%s.%d", path, os.Getpid())
	defer os.Remove(draft) //nolint:errcheck // It is gone if all went well.
	if filepath.Ext(flat) == ".mzn" {
		flat = draft
		if err := runTool(ctx, "minizinc", slices.Concat(s.library, []string{"-c", "--no-output-ozn", "--fzn", flat}, inputs)...); err != nil {
			return err
		}
	}
	text, err := os.ReadFile(flat)
	if err != nil {
		return err
	}
	if s.name == gecode && s.version == staleGecode {
		text = bytes.ReplaceAll(text, []byte("\nconstraint fzn_"), []byte("\nconstraint gecode_"))
	}
	if err := os.WriteFile(draft, printingObjective(text), 0o666); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

// solveItem returns the goal of a FlatZinc model, and its objective if it has one.
func solveItem(text []byte) (goal Goal, objective string) {
	const tail = 4096
	match := regexp.MustCompile(`\b(min|max)imize\s+([^;\s]+)\s*;(\s|%.*)*$`).FindSubmatch(text[max(0, len(text)-tail):])
	if match == nil {
		return satisfy, ""
	}
	return Goal(match[1]), string(match[2])
}

// printingObjective makes the objective an output variable.
func printingObjective(text []byte) []byte {
	goal, objective := solveItem(text)
	if goal == satisfy {
		return text
	}
	at := regexp.MustCompile(`(?m)^var [^:;]*:\s*` + regexp.QuoteMeta(objective) + `\b([^;]*);`).FindSubmatchIndex(text)
	if at == nil || bytes.Contains(text[at[2]:at[3]], []byte("output_var")) {
		return text
	}
	return slices.Concat(text[:at[2]], []byte(" :: output_var"), text[at[2]:])
}

// digest returns a short name for a salt and the contents of some files.
func digest(salt string, paths ...string) (string, error) {
	sum := sha256.Sum256([]byte(salt))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		sum = sha256.Sum256(append(text, sum[:]...))
	}
	return fmt.Sprintf("%x", sum[:6]), nil
}
