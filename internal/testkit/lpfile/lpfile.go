// Package lpfile hands linear programs to other solvers, for tests and benchmarks.
package lpfile

import (
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/psolve/psolve/internal/simplex"
)

// Write writes a program in the free form of MPS. Each row has a finite upper bound.
func Write(path string, columns []simplex.Column, rows []simplex.Row) error {
	var kinds, bounds, ranges, limits strings.Builder
	entries := make([]strings.Builder, len(columns))
	for j, c := range columns {
		fmt.Fprintf(&entries[j], " x%d cost %v\n", j, c.Cost)
		fmt.Fprintf(&limits, " LO limits x%d %v\n UP limits x%d %v\n", j, c.Lower, j, c.Upper)
	}
	for i, r := range rows {
		kind := "L"
		if r.Lower == r.Upper {
			kind = "E"
		} else if !math.IsInf(r.Lower, -1) {
			fmt.Fprintf(&ranges, " ranges r%d %v\n", i, r.Upper-r.Lower)
		}
		fmt.Fprintf(&kinds, " %s r%d\n", kind, i)
		fmt.Fprintf(&bounds, " bounds r%d %v\n", i, r.Upper)
		for _, e := range r.Entries {
			fmt.Fprintf(&entries[e.Index], " x%d r%d %v\n", e.Index, i, e.Value)
		}
	}
	text := []byte("NAME program FREE\nROWS\n N cost\n" + kinds.String() + "COLUMNS\n")
	for j := range entries {
		text = append(text, entries[j].String()...)
	}
	text = fmt.Appendf(text, "RHS\n%sRANGES\n%sBOUNDS\n%sENDATA\n", bounds.String(), ranges.String(), limits.String())
	return os.WriteFile(path, text, 0o666)
}
