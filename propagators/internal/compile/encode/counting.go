package encode

import (
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/counting"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/trail"
)

// Among posts the number of vars with a value in set.
func (f *Functions) Among(vars []trail.Var, set model.Domain, result Result) trail.Var {
	return f.enc.SharedVar(memokey.VarsAndSet(model.OpAmong, vars, set), result, func(result Result) trail.Var {
		z := result(model.Interval(0, int64(len(vars))))
		f.among(vars, set, counting.Quota{AtLeast: z, AtMost: z})
		return z
	})
}

func (f *Functions) among(vars []trail.Var, set model.Domain, quota counting.Quota) {
	f.enc.Outline.Add(&relax.Among{Terms: slices.Clone(vars), Set: set, AtLeast: quota.AtLeast, AtMost: quota.AtMost})
	counting.Among(f.enc.Builder, vars, set, quota)
}

// LimitAmong requires that number to be in allowed, an interval, without a hidden variable.
func (f *Functions) LimitAmong(vars []trail.Var, set, allowed model.Domain) {
	allowed = allowed.Intersect(model.Interval(0, int64(len(vars))))
	if allowed.Empty() {
		f.enc.Clause()
		return
	}
	quota := counting.Quota{AtLeast: f.enc.Const(allowed.Min()), AtMost: f.enc.Const(allowed.Max())}
	f.among(vars, set, quota)
}

// Count posts the number of vars that equal value.
func (f *Functions) Count(vars []trail.Var, value trail.Var, result Result) trail.Var {
	key := memokey.AppendVars(memokey.Vars(model.OpCount, value), vars)
	return f.enc.SharedVar(key, result, func(result Result) trail.Var {
		z := result(model.Interval(0, int64(len(vars))))
		if f.enc.Fixed(value) {
			f.among(vars, f.enc.Domain(value), counting.Quota{AtLeast: z, AtMost: z})
			return z
		}
		posted := counting.Count(f.enc.Builder, vars, value, z)
		if !posted {
			f.countEqualities(vars, value, z)
		}
		return z
	})
}

// countEqualities decomposes a count into a sum of truth values.
func (f *Functions) countEqualities(vars []trail.Var, value, total trail.Var) {
	s := f.enc.NewSum(0)
	for _, x := range vars {
		difference := f.enc.difference(x, value)
		s.AddAtom(1, f.enc.Linear.Atom(difference.Compare(linear.Equal)))
	}
	s.AddVar(-1, total)
	f.enc.Linear.Require(f.enc.Always(), s.Compare(linear.Equal))
}

// NValues posts the number of different values of vars, other than those in except.
func (f *Functions) NValues(vars []trail.Var, except model.Domain, result Result) trail.Var {
	return f.enc.SharedVar(memokey.VarsAndSet(model.OpNValues, vars, except), result, func(result Result) trail.Var {
		z := result(model.Interval(0, min(int64(len(vars)), f.enc.Union(vars, nil).Size())))
		counting.NValues(f.enc.Builder, vars, except, z)
		return z
	})
}
