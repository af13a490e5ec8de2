package encode

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/trail"
)

// Always returns an atom that is true at the root.
func (enc *Encoder) Always() trail.Atom { return enc.always }

// Watchable prepares an atom for use as the guard of a propagator.
func (enc *Encoder) Watchable(a trail.Atom) trail.Atom {
	a = enc.Canonical(a)
	if a.Relation == trail.AtLeast || enc.WantHoles(a.Var) {
		return a
	}
	return trail.Ge(enc.Indicator(a), 1)
}

// DefineAll makes cond hold exactly where all of atoms do.
func (enc *Encoder) DefineAll(cond trail.Atom, atoms []trail.Atom) {
	converse := []trail.Atom{cond}
	for _, a := range atoms {
		enc.Clause(cond.Not(), a)
		converse = append(converse, a.Not())
	}
	enc.Clause(converse...)
}

// All returns an atom that holds exactly where all of atoms do.
func (enc *Encoder) All(atoms ...trail.Atom) trail.Atom {
	if slices.ContainsFunc(atoms, enc.False) {
		return enc.Always().Not()
	}
	atoms = slices.DeleteFunc(slices.Clone(atoms), enc.True)
	core.Sort(enc.Builder, atoms, func(a, b trail.Atom) int {
		return cmp.Or(cmp.Compare(a.Var, b.Var), cmp.Compare(a.Relation, b.Relation), cmp.Compare(a.Value, b.Value))
	})
	atoms = slices.Compact(atoms)
	switch len(atoms) {
	case 0:
		return enc.Always()
	case 1:
		return atoms[0]
	}
	return enc.SharedAtom(memokey.Atoms(model.OpAnd, atoms), func(cond trail.Atom) { enc.DefineAll(cond, atoms) })
}

// Member returns an atom that holds exactly where x is in set.
func (enc *Encoder) Member(x trail.Var, set model.Domain) trail.Atom {
	inside := enc.Domain(x).Intersect(set)
	outside := enc.Domain(x).Intersect(set.Complement())
	switch {
	case inside.Empty() || outside.Empty():
		return core.Signed(enc.Always(), outside.Empty())
	case inside.Size() == 1:
		return trail.Eq(x, inside.Min())
	case outside.Size() == 1:
		return trail.Ne(x, outside.Min())
	case inside.Max() < outside.Min():
		return trail.Le(x, inside.Max())
	case inside.Min() > outside.Max():
		return trail.Ge(x, inside.Min())
	}
	return enc.SharedAtom(memokey.VarsAndSet(model.OpIn, []trail.Var{x}, inside), func(cond trail.Atom) {
		enc.RestrictIf(cond, x, inside)
		enc.RestrictIf(cond.Not(), x, outside)
	})
}

// SharedAtom returns the hidden truth value with the given key. The first time,
// it has define give it its meaning.
func (enc *Encoder) SharedAtom(key []byte, define func(cond trail.Atom)) trail.Atom {
	cond, ok := enc.atomByKey[string(key)]
	if !ok {
		cond = trail.Ge(enc.NewVar(model.Interval(0, 1)), 1)
		enc.atomByKey[string(key)] = cond
		define(cond)
	}
	return cond
}

// Indicator returns a variable that is 1 where a holds, and 0 elsewhere.
func (enc *Encoder) Indicator(a trail.Atom) trail.Var {
	a = enc.Canonical(a)
	switch {
	case enc.True(a):
		return enc.Const(1)
	case enc.False(a):
		return enc.Const(0)
	case a == trail.Ge(a.Var, 1) && enc.Min(a.Var) == 0 && enc.Max(a.Var) == 1:
		return a.Var
	}
	b, ok := enc.indicators[a]
	if !ok {
		b = enc.NewVar(model.Interval(0, 1))
		enc.indicators[a] = b
		enc.DefineAll(trail.Ge(b, 1), []trail.Atom{a})
	}
	return b
}
