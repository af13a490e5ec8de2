package compile

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/binary"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/compile/tabulate"
	"github.com/psolve/psolve/propagators/internal/compile/translate"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/rewrite"
	"github.com/psolve/psolve/propagators/internal/shape"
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
	enc        *encode.Encoder
	translator *translate.Translator
	tabulator  *tabulate.Tabulator
	algorithm  BinaryAlgorithm
	// takesAll tells that the algorithm must get a constraint even where another
	// propagator would be faster.
	takesAll bool

	load       map[[2]int]int32 // the number of constraints on each pair of variables
	tabulated  map[string]bool  // by shape and domains
	evaluated  int64            // charged to evaluationBudget
	tablePairs int64            // charged to tablePairBudget
	chosen     []binary.Constraint
}

func newPairPlanner(enc *encode.Encoder, translator *translate.Translator, tabulator *tabulate.Tabulator, o Options) *pairPlanner {
	return &pairPlanner{
		enc:        enc,
		translator: translator,
		tabulator:  tabulator,
		algorithm:  o.Binary,
		takesAll:   o.Binary.Exhaustive || o.BinaryOptions.ByValue,
		load:       map[[2]int]int32{},
		tabulated:  map[string]bool{},
	}
}

// survey counts the conjuncts on each pair of variables.
func (p *pairPlanner) survey(conjuncts []rewrite.Conjunct) {
	for _, part := range conjuncts {
		part.Poll(p.enc.Builder)
		if len(part.Scope) == 2 {
			p.load[[2]int(part.Scope)]++
		}
	}
}

// take takes part as a binary constraint if it can, and if that is wise.
func (p *pairPlanner) take(part rewrite.Conjunct) bool {
	if part.Inlined || len(part.Scope) != 2 {
		return false
	}
	x, y := trail.VarAt(part.Scope[0]), trail.VarAt(part.Scope[1])
	if !p.algorithm.Exhaustive && max(p.enc.Size(x), p.enc.Size(y)) > binary.MaxValues {
		return false
	}
	switch k := part.Constraint.(type) {
	case model.Table:
		return p.takeTable(k, num.Mul(p.enc.Size(x), p.enc.Size(y)))
	case model.Expr:
		return p.takeCondition(k, x, y)
	case model.Distinct:
		return len(k.Terms) == 2 && k.Except.Empty() && p.takeCondition(model.Ne(k.Terms[0], k.Terms[1]), x, y)
	default:
		return false
	}
}

func (p *pairPlanner) takeTable(t model.Table, pairs int64) bool {
	if len(t.Terms) != 2 || t.Terms[0].Op() != model.OpVar || t.Terms[1].Op() != model.OpVar {
		return false
	}
	if !p.takesAll && (pairs > maxTablePairs || p.tablePairs > tablePairBudget) {
		return false
	}
	p.tablePairs = num.Add(p.tablePairs, pairs)
	x, y := trail.VarAt(t.Terms[0].Index()), trail.VarAt(t.Terms[1].Index())
	p.chosen = append(p.chosen, binary.Constraint{X: x, Y: y, Table: &t})
	if !t.Conflicts {
		p.enc.Outline.Add(&relax.Table{Vars: []trail.Var{x, y}, Rows: t.Rows})
	}
	return true
}

func (p *pairPlanner) takeCondition(e model.Expr, x, y trail.Var) bool {
	simple := shape.IsSimple(e)
	if p.algorithm.Selective && max(p.enc.Size(x), p.enc.Size(y)) <= 2 && !simple {
		p.forbidPairs(e, x, y)
		return true
	}
	crowded := p.algorithm.Blocks && p.load[[2]int{x.Index(), y.Index()}] > 1
	if p.algorithm.Selective && simple && !p.worthAnArc(e, x, y, crowded) {
		return false
	}
	if !e.Op().IsCondition() {
		e = model.And(e)
	}
	if shape.FirstVar(e) != x.Index() {
		x, y = y, x
	}
	pair := binary.Constraint{X: x, Y: y, Condition: e, Shape: string(memokey.AppendShape(nil, e, x.Index()))}
	if !p.takesAll {
		pair.Tabulate = p.reserveRows(pair)
		// Value by value is the last resort, for what no dedicated propagator can do.
		if !pair.Tabulate && (p.algorithm.Selective || simple && !crowded) {
			return false
		}
	}
	p.chosen = append(p.chosen, pair)
	p.shareLinear(e)
	return true
}

// forbidPairs posts a condition on two tiny variables as clauses.
func (p *pairPlanner) forbidPairs(e model.Expr, x, y trail.Var) {
	forbidden := p.tabulator.Solutions(model.Not(e), []int{x.Index(), y.Index()})
	for row := range slices.Chunk(forbidden.Rows, 2) {
		p.enc.Clause(trail.Ne(x, row[0]), trail.Ne(y, row[1]))
	}
}

// worthAnArc reports whether a simple condition is better off as bit rows.
func (p *pairPlanner) worthAnArc(e model.Expr, x, y trail.Var, crowded bool) bool {
	smaller := min(p.enc.Size(x), p.enc.Size(y))
	larger := max(p.enc.Size(x), p.enc.Size(y))
	if smaller <= 2 || larger > maxWordValues || !shape.IsComparison(e.Op()) || !shape.IsLinear(e.Args()...) {
		return false
	}
	return crowded || e.Op() == model.OpNe || e.Op() == model.OpEq
}

// reserveRows takes the time to tabulate a condition from the budget, if that has it.
func (p *pairPlanner) reserveRows(pair binary.Constraint) bool {
	pairs := p.enc.Size(pair.X) * p.enc.Size(pair.Y)
	if pairs > maxConditionPairs {
		return false
	}
	key := memokey.AppendDomain([]byte(pair.Shape), p.enc.Domain(pair.X))
	key = memokey.AppendDomain(key, p.enc.Domain(pair.Y))
	if p.tabulated[string(key)] {
		return true
	}
	if p.evaluated > evaluationBudget {
		return false
	}
	p.evaluated += pairs
	p.tabulated[string(key)] = true
	return true
}

// shareLinear gives a binary constraint, if linear, to the relaxation and the linear algorithm as well.
func (p *pairPlanner) shareLinear(e model.Expr) {
	if !shape.IsComparison(e.Op()) || e.Op() == model.OpNe || !shape.IsLinear(e.Args()...) {
		return
	}
	k := p.translator.Comparison(e)
	if !p.enc.Overflowed() && len(k.Terms) == 2 {
		p.enc.Linear.Collect(k)
		p.enc.Linear.Outline(p.enc.Always(), k)
	}
	p.enc.ClearOverflow()
}
