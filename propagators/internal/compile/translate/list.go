package translate

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/trail"
)

// listFunction is function, for the functions of a list.
func (t *Translator) listFunction(e model.Expr, result encode.Result) trail.Var {
	if e.Op() == model.OpElement || e.Op() == model.OpLookup {
		return t.access(e, result)
	}
	vars := t.variables(e.Args())
	switch functions := &t.enc.Functions; e.Op() {
	case model.OpArgMax:
		return functions.ArgMax(vars, result)
	case model.OpArgMin:
		return functions.ArgMin(vars, result)
	case model.OpNValues:
		return functions.NValues(vars, e.Set(), result)
	case model.OpAmong:
		return functions.Among(vars, e.Set(), result)
	default: // model.OpCount
		return functions.Count(vars[1:], vars[0], result)
	}
}

// access posts an Element or a Lookup.
func (t *Translator) access(e model.Expr, result encode.Result) trail.Var {
	index := t.index(e)
	if index.Reach(t.enc.Builder, listLength(e)).Empty() {
		return t.enc.Functions.Undefined(result)
	}
	if !t.total[e] {
		index = t.enc.Functions.Confine(index, listLength(e))
	}
	return t.enc.Functions.Element(t.list(e), index, result)
}

// index returns the index of an Element or a Lookup.
func (t *Translator) index(e model.Expr) element.Index {
	return t.enc.Functions.Index(t.Sum(e.Args()[0]))
}

// list returns the list of an Element or a Lookup.
func (t *Translator) list(e model.Expr) encode.List {
	if e.Op() == model.OpLookup {
		return encode.List{Constants: e.Table()}
	}
	items := e.Args()[1:]
	var values []int64
	for _, item := range items {
		t.enc.Poll(1)
		switch {
		case item.Op() == model.OpConst:
			values = append(values, item.Constant())
		case item.Op() == model.OpVar && t.enc.Fixed(t.Variable(item)):
			values = append(values, t.enc.Min(t.Variable(item)))
		default:
			return encode.List{Vars: t.variables(items)}
		}
	}
	return t.enc.Functions.ConstantList(values)
}

// listLength returns the length of the list of an Element or a Lookup.
func listLength(e model.Expr) int {
	if e.Op() == model.OpLookup {
		return len(e.Table())
	}
	return len(e.Args()) - 1
}
