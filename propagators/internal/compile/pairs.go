package compile

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/binary"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// The limits on constraints that become arcs. Beyond them, a binary constraint
// is compiled like any other.
const (
	maxTablePairs     = 1 << 20 // in the bit rows of a table
	maxConditionPairs = 1 << 17 // in the bit rows of a condition
	maxWordValues     = 64
	// The budgets are for all distinct relations together.
	evaluationBudget = 1 << 22
	tablePairBudget  = 1 << 31
)

// A pairPlanner picks the constraints that go to the algorithm on binary constraints.
type pairPlanner struct {
	load       map[[2]int]int32 // the number of constraints on each pair of variables
	tabulated  map[string]bool  // by shape and domains
	evaluated  int64
	tablePairs int64
	chosen     []binary.Constraint
}

func (p *pairPlanner) survey(b *core.Builder, conjuncts []conjunct) {
	p.load, p.tabulated = map[[2]int]int32{}, map[string]bool{}
	for _, part := range conjuncts {
		if part.poll(b); len(part.scope) == 2 {
			p.load[[2]int(part.scope)]++
		}
	}
}

// postPair takes part as a binary constraint if it can, and if that is wise.
func (c *compiler) postPair(part conjunct) bool {
	if len(part.scope) != 2 {
		return false
	}
	x, y := trail.VarAt(part.scope[0]), trail.VarAt(part.scope[1])
	if !c.Binary.Exhaustive && max(c.Size(x), c.Size(y)) > binary.MaxValues {
		return false
	}
	switch k := part.constraint.(type) {
	case model.Table:
		return c.postPairTable(k, num.Mul(c.Size(x), c.Size(y)))
	case model.Expr:
		return c.postPairCondition(k, x, y)
	case model.Distinct:
		return len(k.Terms) == 2 && k.Except.Empty() && c.postPairCondition(model.Ne(k.Terms[0], k.Terms[1]), x, y)
	default:
		return false
	}
}

// takesAll reports whether the algorithm must get a constraint even where another
// propagator would be faster.
func (c *compiler) takesAll() bool { return c.Binary.Exhaustive || c.BinaryOptions.ByValue }

func (c *compiler) postPairTable(t model.Table, pairs int64) bool {
	if len(t.Terms) != 2 || t.Terms[0].Op() != model.OpVar || t.Terms[1].Op() != model.OpVar {
		return false
	}
	if !c.takesAll() && (pairs > maxTablePairs || c.pairs.tablePairs > tablePairBudget) {
		return false
	}
	c.pairs.tablePairs = num.Add(c.pairs.tablePairs, pairs)
	c.pairs.chosen = append(c.pairs.chosen, binary.Constraint{
		X: trail.VarAt(t.Terms[0].Index()), Y: trail.VarAt(t.Terms[1].Index()), Table: &t,
	})
	return true
}

func (c *compiler) postPairCondition(e model.Expr, x, y trail.Var) bool {
	if c.Binary.Selective && max(c.Size(x), c.Size(y)) <= 2 && !isSimple(e) {
		c.forbidPairs(e, x, y)
		return true
	}
	crowded := c.Binary.Blocks && c.pairs.load[[2]int{x.Index(), y.Index()}] > 1
	simple := isSimple(e)
	if c.Binary.Selective && simple && !c.worthAnArc(e, x, y, crowded) {
		return false
	}
	if !e.Op().IsCondition() {
		e = model.And(e)
	}
	if firstVar(e) != x.Index() {
		x, y = y, x
	}
	pair := binary.Constraint{X: x, Y: y, Condition: e, Shape: string(appendShape(nil, e, x.Index()))}
	if !c.takesAll() {
		// Value by value is the last resort, for what no dedicated propagator can do.
		if pair.Tabulate = c.affordRows(pair); !pair.Tabulate && (c.Binary.Selective || simple && !crowded) {
			return false
		}
	}
	c.pairs.chosen = append(c.pairs.chosen, pair)
	if c.Linear != nil {
		c.shareLinear(e)
	}
	return true
}

// forbidPairs posts a condition on two tiny variables as clauses.
func (c *compiler) forbidPairs(e model.Expr, x, y trail.Var) {
	for row := range slices.Chunk(c.appendRows(nil, model.Not(e), []int{x.Index(), y.Index()}, 0), 2) {
		c.Clause(trail.Ne(x, row[0]), trail.Ne(y, row[1]))
	}
}

// worthAnArc reports whether a simple condition is better off as bit rows.
func (c *compiler) worthAnArc(e model.Expr, x, y trail.Var, crowded bool) bool {
	smaller, larger := min(c.Size(x), c.Size(y)), max(c.Size(x), c.Size(y))
	if smaller <= 2 || larger > maxWordValues || !isComparison(e.Op()) || !isLinear(e.Args()...) {
		return false
	}
	return crowded || e.Op() == model.OpNe || e.Op() == model.OpEq
}

// affordRows reports whether there is time to tabulate a condition.
func (c *compiler) affordRows(pair binary.Constraint) bool {
	pairs := c.Size(pair.X) * c.Size(pair.Y)
	if pairs > maxConditionPairs {
		return false
	}
	key := appendDomain(appendDomain([]byte(pair.Shape), c.Domain(pair.X)), c.Domain(pair.Y))
	if !c.pairs.tabulated[string(key)] {
		if c.pairs.evaluated > evaluationBudget {
			return false
		}
		c.pairs.evaluated, c.pairs.tabulated[string(key)] = c.pairs.evaluated+pairs, true
	}
	return true
}

// shareLinear gives a binary constraint, if linear, to the linear algorithm as well.
func (c *compiler) shareLinear(e model.Expr) {
	if !isComparison(e.Op()) || !isLinear(e.Args()...) {
		return
	}
	if k := c.comparison(e); !c.overflowed && len(k.Terms) == 2 && k.Relation != linear.Unequal {
		c.linears = append(c.linears, k)
	}
	c.overflowed = false
}

// isSimple reports whether the dedicated propagators for e are about as strong as
// arc consistency: it is a lookup, a clamp, linear, or logic over conditions on single variables.
func isSimple(e model.Expr) bool {
	_, _, isLookup := asLookup(e)
	return isLookup || isClamp(e) || isComparison(e.Op()) && isLinear(e.Args()...) || isLogic(e, true)
}

// isClamp reports whether e equates a variable with the extremum of plain operands.
func isClamp(e model.Expr) bool {
	if e.Op() != model.OpEq {
		return false
	}
	result, f := e.Args()[0], e.Args()[1]
	return result.Op() == model.OpVar && (f.Op() == model.OpMin || f.Op() == model.OpMax) && isLinear(f.Args()...)
}

func isLinear(exprs ...model.Expr) bool {
	for _, e := range exprs {
		switch args := e.Args(); e.Op() {
		case model.OpConst, model.OpVar:
		case model.OpSum:
			if !isLinear(args...) {
				return false
			}
		case model.OpMul:
			if args[0].Op() != model.OpConst && args[1].Op() != model.OpConst || !isLinear(args...) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// isLogic reports whether e is one connective, if top, over tests of single variables.
func isLogic(e model.Expr, top bool) bool {
	if _, ok := membership(e); ok || e.Op() == model.OpVar || e.Op() == model.OpConst {
		return true
	}
	switch e.Op() {
	case model.OpNot:
		return isLogic(e.Args()[0], top)
	case model.OpAnd, model.OpOr, model.OpXor, model.OpEq, model.OpNe:
		return top && !slices.ContainsFunc(e.Args(), func(arg model.Expr) bool { return !isLogic(arg, false) })
	default:
		return false
	}
}

// firstVar returns the index of the variable written first in e, or -1.
func firstVar(e model.Expr) int {
	if e.Op() == model.OpVar {
		return e.Index()
	}
	for _, arg := range e.Args() {
		if i := firstVar(arg); i >= 0 {
			return i
		}
	}
	return -1
}

// appendShape spells out e, calling its first variable x and the other y.
func appendShape(text []byte, e model.Expr, first int) []byte {
	switch e.Op() {
	case model.OpConst:
		return append(strconv.AppendInt(text, e.Constant(), 36), ' ')
	case model.OpVar:
		return append(text, "YX"[num.Bit(e.Index() == first)])
	case model.OpIn, model.OpAmong, model.OpNValues:
		text = appendDomain(text, e.Set())
	case model.OpLookup:
		text = fmt.Appendf(text, "%p:%d ", e.Table(), len(e.Table()))
	}
	text = append(text, '(', byte(e.Op()))
	for i, arg := range e.Args() {
		if e.Op() == model.OpSum {
			text = append(strconv.AppendInt(text, e.Coeff(i), 36), '*')
		}
		text = appendShape(text, arg, first)
	}
	return append(text, ')')
}
