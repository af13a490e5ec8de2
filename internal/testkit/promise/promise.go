// Package promise lets tests hold the product to what earlier releases offered.
//
// A record has a line for each feature. Lines may be added, and never changed or
// removed. PSOLVE_RECORD=1 has the tests add the new ones.
package promise

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Check fails unless the record at path lists exactly the given features.
func Check(t *testing.T, path string, features []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, feature := range missing(recorded, features) {
		t.Errorf("a promise is broken: %s", feature)
	}
	added := missing(features, recorded)
	if os.Getenv("PSOLVE_RECORD") == "" {
		for _, feature := range added {
			t.Errorf("not in %s: %s; if it is meant to stay for good, run the test with PSOLVE_RECORD=1", path, feature)
		}
		return
	}
	recorded = slices.Sorted(slices.Values(append(recorded, added...)))
	if err := os.WriteFile(path, []byte(strings.Join(recorded, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

// missing returns the lines that others lacks, each once.
func missing(lines, others []string) []string {
	lines = slices.Compact(slices.Sorted(slices.Values(lines)))
	return slices.DeleteFunc(lines, func(line string) bool { return slices.Contains(others, line) })
}
