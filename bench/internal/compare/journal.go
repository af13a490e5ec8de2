package compare

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
)

// A key identifies a run.
type key struct {
	Instance string `json:"instance"`
	Solver   string `json:"solver"`
	Settings string `json:"settings"`
	Repeat   int    `json:"repeat"`
}

// A run is what one process answered, and what it cost.
type run struct {
	key
	Answer
	Goal      Goal    `json:"goal,omitempty"`
	Proved    bool    `json:"proved"` // within the limit
	Seconds   float64 `json:"seconds"`
	PeakBytes int64   `json:"peak_bytes"`
	Course    []step  `json:"course,omitempty"`
	Error     string  `json:"error,omitempty"`
}

// A Journal keeps runs in a file of JSON lines, in which a later line overrides an earlier.
type Journal struct {
	path string
	runs map[key]run
}

// OpenJournal reads the file at path, if there is one. With no path, runs are only kept in memory.
func OpenJournal(path string) (*Journal, error) {
	j := &Journal{path, map[key]run{}}
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for i, line := range slices.Collect(bytes.Lines(text)) {
		var r run
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		j.runs[r.key] = r
	}
	return j, nil
}

// Forget drops the runs of some solvers, so that they are made again.
func (j *Journal) Forget(solvers []string) {
	maps.DeleteFunc(j.runs, func(k key, _ run) bool { return slices.Contains(solvers, k.Solver) })
}

func (j *Journal) add(r run) error {
	if j.runs[r.key] = r; j.path == "" {
		return nil
	}
	file, err := os.OpenFile(j.path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(r), file.Close())
}

// settings lists what the journal holds runs of.
func (j *Journal) settings() []string {
	seen := map[string]bool{}
	for k := range j.runs {
		seen[k.Solver+" "+k.Settings] = true
	}
	return slices.Sorted(maps.Keys(seen))
}
