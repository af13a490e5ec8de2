// Package seeded runs property tests on a fixed seed, so that every run tries
// the same cases.
//
// PSOLVE_SEED picks another seed, and PSOLVE_SOAK multiplies the number of cases.
package seeded

import (
	"flag"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// Check tries a property on the given number of cases, and shrinks one that
// fails. Rapid is configured through flags, so the test must not be parallel.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{
		"rapid.seed":       strconv.Itoa(setting(t, "PSOLVE_SEED")),
		"rapid.checks":     strconv.Itoa(cases * setting(t, "PSOLVE_SOAK")),
		"rapid.nofailfile": "true",
		"rapid.shrinktime": "5s",
	} {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// setting reads a positive number from the environment; the default is 1.
func setting(t *testing.T, name string) int {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return 1
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		t.Fatalf("%s=%s is not a positive number", name, text)
	}
	return n
}
