package encode

import (
	"encoding/binary"
	"fmt"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/trail"
)

// A List is what an index selects from: constants or, if there are none, variables.
type List struct {
	Constants []int64 // equal lists share their masks only if they share their memory
	Vars      []trail.Var
}

// ConstantList returns the list of values, in the memory of any equal one that it has returned.
func (f *Functions) ConstantList(values []int64) List {
	return List{Constants: f.lookups.Intern(values)}
}

// Element posts the item of list at index. Every element passes through here.
func (f *Functions) Element(list List, index element.Index, result Result) trail.Var {
	if len(list.Constants) > 0 {
		return f.lookup(list.Constants, index, result)
	}
	key := memokey.AppendVars(indexKey(model.OpElement, index), list.Vars)
	return f.enc.SharedVar(key, result, func(result Result) trail.Var {
		var reached []trail.Var
		for v := range index.Reach(f.enc.Builder, len(list.Vars)).All() {
			reached = append(reached, list.Vars[v+index.Offset])
		}
		z := result(f.enc.Union(reached, nil))
		f.enc.Outline.Add(&relax.Element{Vars: list.Vars, Index: relax.Pointer(index), Result: z})
		f.enc.addAccess(access{List{Vars: list.Vars}, index, z})
		return z
	})
}

func (f *Functions) lookup(values []int64, index element.Index, result Result) trail.Var {
	key := fmt.Appendf(indexKey(model.OpLookup, index), "%p:%d", values, len(values))
	return f.enc.SharedVar(key, result, func(result Result) trail.Var {
		z := result(f.lookups.Image(f.enc.Builder, values, index))
		f.enc.Outline.Add(&relax.Lookup{Values: values, Index: relax.Pointer(index), Result: z})
		f.enc.addAccess(access{List{Constants: values}, index, z})
		return z
	})
}

func indexKey(op model.Op, index element.Index) []byte {
	return binary.AppendVarint(memokey.Vars(op, index.Var), index.Offset)
}

// Index returns s, which is normalised, as an index. One that is linear in two small
// variables, as in a matrix, is domain consistent with them.
func (f *Functions) Index(s Sum) element.Index {
	if x, offset, ok := s.AsShifted(); ok {
		return element.Index{Var: x, Offset: offset}
	}
	if len(s.terms) == 0 || len(s.terms) > 2 {
		return element.Index{Var: f.enc.Linear.Materialise(s)}
	}
	key := append([]byte{byte(model.OpVar)}, s.key()...)
	return element.Index{Var: f.enc.SharedVar(key, nil, func(result Result) trail.Var {
		z := result(s.image())
		s.AddVar(-1, z)
		f.enc.Linear.RequireByDomain(s.Compare(linear.Equal))
		return z
	})}
}

// InRange returns an atom that holds exactly where index is within a list of that length.
func (f *Functions) InRange(index element.Index, length int) trail.Atom {
	within := index.Within(length)
	if within.Empty() {
		return f.enc.Always().Not()
	}
	return f.enc.All(trail.Ge(index.Var, within.Min()), trail.Le(index.Var, within.Max()))
}

// Confine returns index where that is within a list of that length, and some position in
// the list elsewhere. The index must be able to reach the list.
func (f *Functions) Confine(index element.Index, length int) element.Index {
	reach := index.Reach(f.enc.Builder, length)
	if reach.Size() == f.enc.Size(index.Var) {
		return index
	}
	key := memokey.VarsAndSet(model.OpConst, []trail.Var{index.Var}, reach)
	confined := f.enc.SharedVar(key, nil, func(result Result) trail.Var {
		inRange := f.InRange(index, length)
		return f.Choice(inRange, index.Var, f.enc.Const(reach.Min()), func(model.Domain) trail.Var { return result(reach) })
	})
	return element.Index{Var: confined, Offset: index.Offset}
}

// ArgMax posts the position of the maximum of vars.
func (f *Functions) ArgMax(vars []trail.Var, result Result) trail.Var {
	if len(vars) == 0 {
		return f.Undefined(result)
	}
	return f.enc.SharedVar(memokey.Vars(model.OpArgMax, vars...), result, func(result Result) trail.Var {
		z := result(model.Interval(0, int64(len(vars)-1)))
		element.ArgMax(f.enc.Builder, vars, z)
		return z
	})
}

// ArgMin posts the position of the minimum of vars.
func (f *Functions) ArgMin(vars []trail.Var, result Result) trail.Var {
	negations := make([]trail.Var, len(vars))
	for i, x := range vars {
		negations[i] = x.Neg()
	}
	return f.ArgMax(negations, result)
}
