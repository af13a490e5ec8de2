// Package memokey spells out operations as keys, so that the compiler can share what
// it has made for an equal one. The first byte of a key tells the kind of operation.
package memokey

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// Vars returns the key of op on vars.
func Vars(op model.Op, vars ...trail.Var) []byte { return AppendVars([]byte{byte(op)}, vars) }

// AppendVars appends vars to key. Nothing of varying length may follow.
func AppendVars(key []byte, vars []trail.Var) []byte {
	for _, x := range vars {
		key = binary.AppendUvarint(key, uint64(x))
	}
	return key
}

// VarsAndSet returns the key of op on vars and a set of values.
func VarsAndSet(op model.Op, vars []trail.Var, set model.Domain) []byte {
	return AppendVars(AppendDomain([]byte{byte(op)}, set), vars)
}

// Atoms returns the key of op on atoms.
func Atoms(op model.Op, atoms []trail.Atom) []byte {
	key := []byte{byte(op)}
	for _, a := range atoms {
		key = append(key, byte(a.Relation))
		key = binary.AppendUvarint(key, uint64(a.Var))
		key = binary.AppendVarint(key, a.Value)
	}
	return key
}

// Linear returns the key of k.
func Linear(k linear.Constraint) []byte {
	key := binary.AppendVarint([]byte{byte(model.OpSum), byte(k.Relation)}, k.Bound)
	for _, t := range k.Terms {
		key = binary.AppendUvarint(key, uint64(t.Var))
		key = binary.AppendVarint(key, t.Coeff)
	}
	return key
}

// AppendDomain appends d to key.
func AppendDomain(key []byte, d model.Domain) []byte {
	key = binary.AppendUvarint(append(key, '{'), uint64(len(d.Ranges())))
	for _, r := range d.Ranges() {
		key = binary.AppendVarint(binary.AppendVarint(key, r.Min), r.Max)
	}
	return key
}

// AppendShape spells out e, calling its first variable x and the other y.
func AppendShape(text []byte, e model.Expr, first int) []byte {
	switch e.Op() {
	case model.OpConst:
		return append(strconv.AppendInt(text, e.Constant(), 36), ' ')
	case model.OpVar:
		return append(text, "YX"[num.Bit(e.Index() == first)])
	case model.OpIn, model.OpAmong, model.OpNValues:
		text = AppendDomain(text, e.Set())
	case model.OpLookup:
		text = fmt.Appendf(text, "%p:%d ", e.Table(), len(e.Table()))
	}
	text = append(text, '(', byte(e.Op()))
	for i, arg := range e.Args() {
		if e.Op() == model.OpSum {
			text = append(strconv.AppendInt(text, e.Coeff(i), 36), '*')
		}
		text = AppendShape(text, arg, first)
	}
	return append(text, ')')
}
