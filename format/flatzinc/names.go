package flatzinc

import (
	"bytes"

	"github.com/psolve/psolve/internal/grow"
)

// names holds what each declared name stands for. Most names of a large instance are
// X_INTRODUCED_n_, and those are found by their number, without hashing.
type names struct {
	numbered  []value
	maxNumber int // keeps numbered in proportion to the text
	other     map[string]value
}

func newNames(textSize int) names {
	return names{maxNumber: min(textSize/16, 2*maxVariables), other: map[string]value{
		"false": {kind: kindBool}, "true": {kind: kindBool, number: 1},
	}}
}

func (n *names) numberOf(name []byte) (number int, ok bool) {
	const prefix = "X_INTRODUCED_"
	if len(name) < len(prefix)+2 || !bytes.HasPrefix(name, []byte(prefix)) || name[len(name)-1] != '_' {
		return 0, false
	}
	digits := name[len(prefix) : len(name)-1]
	for _, c := range digits {
		if number = number*10 + int(c-'0'); !isDigit(c) || number > n.maxNumber {
			return 0, false
		}
	}
	return number, digits[0] != '0' || len(digits) == 1
}

// find returns a value of kindNone if the name is not declared.
func (n *names) find(name []byte) value {
	switch number, ok := n.numberOf(name); {
	case !ok:
		return n.other[string(name)]
	case number < len(n.numbered):
		return n.numbered[number]
	}
	return value{}
}

// define reports whether the name is new. text is the name as a string.
func (n *names) define(name []byte, text string, v value) bool {
	number, ok := n.numberOf(name)
	if !ok {
		before := len(n.other)
		n.other[text] = v
		return len(n.other) > before
	}
	for len(n.numbered) <= number {
		n.numbered = grow.Append(n.numbered, value{})
	}
	isNew := n.numbered[number].kind == kindNone
	n.numbered[number] = v
	return isNew
}
