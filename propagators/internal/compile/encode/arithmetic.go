package encode

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/trail"
)

// Functions posts non-linear functions of variables. Each method returns the variable
// that its [Result] gave. The functions of a list also take a nil Result, as
// [Encoder.SharedVar] does.
type Functions struct {
	enc     *Encoder
	lookups element.Lookups // shares the masks of constant lists
}

// Product posts x * y. Every product passes through here.
func (f *Functions) Product(x, y trail.Var, result Result) trail.Var {
	corners := []int64{
		num.Mul(f.enc.Min(x), f.enc.Min(y)),
		num.Mul(f.enc.Min(x), f.enc.Max(y)),
		num.Mul(f.enc.Max(x), f.enc.Min(y)),
		num.Mul(f.enc.Max(x), f.enc.Max(y)),
	}
	lo := slices.Min(corners)
	if x == y {
		lo = max(lo, 0)
	}
	z := result(model.Interval(lo, slices.Max(corners)))
	arith.Mul(f.enc.Builder, x, y, z)
	f.enc.Outline.Add(&relax.Product{X: x, Y: y, Result: z})
	return z
}

// Quotient posts x / y.
func (f *Functions) Quotient(x, y trail.Var, result Result) trail.Var {
	z := result(f.quotients(x, y))
	arith.Div(f.enc.Builder, x, y, z)
	return z
}

func (f *Functions) quotients(x, y trail.Var) model.Domain {
	if f.enc.Min(y) < 0 {
		return model.Interval(-f.enc.magnitude(x), f.enc.magnitude(x))
	}
	least := max(f.enc.Min(y), 1)
	most := max(f.enc.Max(y), 1)
	return model.Interval(min(f.enc.Min(x)/least, f.enc.Min(x)/most), max(f.enc.Max(x)/least, f.enc.Max(x)/most))
}

// Remainder posts x % y.
func (f *Functions) Remainder(x, y trail.Var, result Result) trail.Var {
	limit := max(f.enc.magnitude(y)-1, 0)
	lo := max(min(f.enc.Min(x), 0), -limit)
	hi := min(max(f.enc.Max(x), 0), limit)
	z := result(model.Interval(lo, hi))
	arith.Mod(f.enc.Builder, x, y, z)
	return z
}

// Power posts base to the power of exp.
func (f *Functions) Power(base, exp trail.Var, result Result) trail.Var {
	if f.enc.True(trail.Eq(exp, 2)) {
		return f.Product(base, base, result)
	}
	limit := max(num.Pow(f.enc.magnitude(base), max(f.enc.Max(exp), 0)), 1)
	z := result(model.Interval(-limit*num.Bit(f.enc.Min(base) < 0), limit))
	arith.Pow(f.enc.Builder, base, exp, z)
	return z
}

// Abs posts |x|.
func (f *Functions) Abs(x trail.Var, result Result) trail.Var {
	z := result(model.Interval(max(f.enc.Min(x), -f.enc.Max(x), 0), f.enc.magnitude(x)))
	arith.Abs(f.enc.Builder, x, z)
	f.enc.Outline.Add(&relax.Max{Vars: []trail.Var{x, x.Neg()}, Result: z})
	return z
}

// Extremum posts the maximum or the minimum of vars. Every one passes through here.
func (f *Functions) Extremum(vars []trail.Var, minimum bool, result Result) trail.Var {
	if len(vars) == 0 {
		return result(model.Domain{})
	}
	sign := trail.Var(num.Bit(minimum))
	vars = slices.Clone(vars)
	lo := int64(-num.Inf)
	hi := int64(-num.Inf)
	for i := range vars {
		vars[i] ^= sign
		lo = max(lo, f.enc.Min(vars[i]))
		hi = max(hi, f.enc.Max(vars[i]))
	}
	if minimum {
		lo, hi = -hi, -lo
	}
	z := result(model.Interval(lo, hi))
	f.enc.Outline.Add(&relax.Max{Vars: slices.Clone(vars), Result: z ^ sign})
	arith.Max(f.enc.Builder, vars, z^sign)
	return z
}

// Choice returns a variable that equals then where cond holds, and otherwise elsewhere.
func (f *Functions) Choice(cond trail.Atom, then, otherwise trail.Var, result Result) trail.Var {
	z := result(model.Ranges(slices.Concat(f.enc.Domain(then).Ranges(), f.enc.Domain(otherwise).Ranges())...))
	cond = f.enc.Watchable(cond)
	f.enc.Linear.RequireEqual(cond, z, then)
	f.enc.Linear.RequireEqual(cond.Not(), z, otherwise)
	return z
}

// Undefined returns the result of a function that is defined nowhere.
func (f *Functions) Undefined(result Result) trail.Var {
	if result == nil {
		return f.enc.Const(0)
	}
	return result(model.Domain{})
}
