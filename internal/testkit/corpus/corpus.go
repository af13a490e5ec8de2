// Package corpus gives tests the instances with known answers that are kept
// outside the repository: in $PSOLVE_CORPUS, or else in ../shared/corpus from
// the root of the module.
package corpus

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A Row is one instance and what is known about it.
type Row struct {
	Name string // the first column: the file, relative to its folder
	Path string // the absolute path of the file

	columns map[string]string
}

// Get returns a column, or "" if it is absent or has no value.
func (r Row) Get(column string) string {
	if value := r.columns[column]; value != "-" {
		return value
	}
	return ""
}

// Int returns a numeric column. ok is false if it holds no number.
func (r Row) Int(column string) (value int64, ok bool) {
	value, err := strconv.ParseInt(r.Get(column), 10, 64)
	return value, err == nil
}

// Status returns SATISFIABLE, UNSATISFIABLE, OPTIMAL or OPEN.
func (r Row) Status() string { return r.Get("status") }

// Solutions returns the number of solutions, if it is known.
func (r Row) Solutions() (count int64, known bool) { return r.Int("solutions") }

// HasTag reports whether tag is among the row's tags.
func (r Row) HasTag(tag string) bool { return slices.Contains(strings.Split(r.Get("tags"), ","), tag) }

// Rows returns the rows of a folder's expected.tsv. Without the corpus it skips
// the test, or fails it if the environment variable CI is set.
func Rows(tb testing.TB, folder string) []Row {
	tb.Helper()
	rows, err := load(folder)
	if errors.Is(err, fs.ErrNotExist) && os.Getenv("CI") == "" {
		tb.Skipf("no corpus; set PSOLVE_CORPUS to its folder: %v", err)
	} else if err != nil {
		tb.Fatalf("reading the corpus: %v", err)
	}
	return rows
}

// Inputs returns the file of a row, and its data if it has any.
func (r Row) Inputs() []string {
	if data := r.Get("data"); data != "" {
		return []string{r.Path, strings.TrimSuffix(r.Path, filepath.FromSlash(r.Name)) + data}
	}
	return []string{r.Path}
}

// Need skips a test if a program is not installed, except in CI, where that fails it.
func Need(tb testing.TB, program string) {
	tb.Helper()
	_, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") == "" {
		tb.Skipf("%s is not installed: %v", program, err)
	} else if err != nil {
		tb.Fatal(err)
	}
}

func load(folder string) ([]Row, error) {
	root, err := locate()
	if err != nil {
		return nil, err
	}
	table := filepath.Join(root, folder, "expected.tsv")
	text, err := os.ReadFile(table)
	if err != nil {
		return nil, err
	}
	lines := strings.FieldsFunc(string(text), func(c rune) bool { return c == '\n' || c == '\r' })
	if len(lines) < 2 {
		return nil, fmt.Errorf("%s has no rows", table)
	}
	header := strings.Split(lines[0], "\t")
	rows := make([]Row, len(lines)-1)
	for i, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		if len(cells) != len(header) {
			return nil, fmt.Errorf("%s: row %d has %d columns, not %d", table, i+1, len(cells), len(header))
		}
		rows[i] = Row{Name: cells[0], Path: filepath.Join(root, folder, cells[0]), columns: map[string]string{}}
		for j, column := range header {
			rows[i].columns[column] = cells[j]
		}
	}
	return rows, nil
}

func locate() (string, error) {
	if dir := os.Getenv("PSOLVE_CORPUS"); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, "..", "shared", "corpus"), nil
		}
	}
	return "", fmt.Errorf("go.mod: %w", fs.ErrNotExist)
}
