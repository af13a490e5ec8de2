// Package binary enforces arc consistency, and its relatives, on all the binary
// constraints of a model at once. Each algorithm is one propagator that runs its
// own queue to a fixpoint, and wakes when any of its variables shrinks.
//
// Values are handled as bit positions in the domains; see trail.Layout.BitValues.
package binary

import (
	"fmt"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A Constraint relates two different variables of the model, which must be small
// enough to enumerate. It is given by a condition or by a table.
type Constraint struct {
	X, Y trail.Var

	Condition model.Expr
	// Shape is the same for conditions that differ only in which variables are X and Y.
	Shape string

	Table *model.Table // with the columns X, Y

	// Tabulate asks for bit rows. A table always gets them.
	Tabulate bool
}

// A matrix is a relation as bit rows: row i is the values of the second variable
// that go with value i of the first.
type matrix struct {
	words   []uint64
	width   int // words in a row
	columns int
	flipped *matrix // its transpose, once made
}

func newMatrix(rows, columns int) *matrix {
	width := trail.WordsFor(columns)
	return &matrix{words: make([]uint64, rows*width), width: width, columns: columns}
}

func (m *matrix) rows() int { return len(m.words) / m.width }

func (m *matrix) row(i int) []uint64 { return m.words[i*m.width : (i+1)*m.width] }

func (m *matrix) set(i, j int) { m.words[i*m.width+j>>6] |= 1 << (j & 63) }

func (m *matrix) has(i, j int) bool { return words.Has(m.words[i*m.width:], j) }

func (m *matrix) transpose(b *core.Builder) *matrix {
	if m.flipped == nil {
		m.flipped = newMatrix(m.columns, m.rows())
		m.flipped.flipped = m
		for i := range m.rows() {
			b.Poll(m.columns)
			for j := range words.All(m.row(i)) {
				m.flipped.set(j, i)
			}
		}
	}
	return m.flipped
}

func (m *matrix) complement() {
	for i := range m.rows() {
		row := m.row(i)
		for w := range row {
			row[w] = ^row[w]
		}
		row[len(row)-1] &= ^uint64(0) >> (-m.columns & 63)
	}
}

func (m *matrix) intersect(other *matrix) *matrix {
	both := &matrix{words: slices.Clone(m.words), width: m.width, columns: m.columns}
	for w, word := range other.words {
		both.words[w] &= word
	}
	return both
}

// maxConflicts returns the most values that any row lacks. While the second
// variable has more values than that, every value of the first has a support.
func (m *matrix) maxConflicts() int {
	fewest := m.columns
	for i := range m.rows() {
		fewest = min(fewest, words.Count(m.row(i)))
	}
	return m.columns - fewest
}

const (
	// MaxValues is the largest domain that an algorithm here takes.
	MaxValues = 1 << 13
	// maxPairs caps the pairs of values for an algorithm that must tabulate them all.
	maxPairs = 1 << 28
)

func tooLarge(algorithm, alternative, needs string) error {
	return fmt.Errorf("%s would outgrow memory on this model, since it keeps %s: use %s instead", algorithm, needs, alternative)
}
