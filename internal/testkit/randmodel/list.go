package randmodel

import "github.com/psolve/psolve/model"

// ListFunction draws a function of a list, whose operands nest at most depth
// operators deep.
func (d Drawer) ListFunction(depth int) model.Expr {
	n := (d.count(0, 4) + 2) % 5
	switch kind := d.count(0, 6); kind {
	case 0:
		return model.Element(d.list(n, depth, d.Expr), d.position(depth))
	case 1:
		return model.Lookup(d.Ints(2*n, -3, 4), d.position(depth))
	case 2:
		return model.Count(d.list(n, depth, d.Expr), d.Expr(depth))
	case 3:
		return model.Among(d.list(n, depth, d.Expr), model.Values(d.Ints(d.count(0, 4), -3, 4)...))
	case 4:
		return model.NValues(d.list(n, depth, d.Expr), d.Ints(d.count(0, 2), -3, 4)...)
	default:
		return []func(...model.Expr) model.Expr{model.ArgMax, model.ArgMin}[kind-5](d.list(n, depth, d.Expr)...)
	}
}

// position draws an index, which is often shifted or that of a cell in a matrix.
func (d Drawer) position(depth int) model.Expr {
	switch d.count(0, 2) {
	case 0:
		return d.Expr(depth)
	case 1:
		return model.Sum(d.Var(), model.Const(d.Int(-1, 3)))
	default:
		return model.WeightedSum([]int64{d.Int(-2, 3), d.Int(-1, 2), 1}, []model.Expr{d.Var(), d.Var(), model.Const(d.Int(-1, 3))})
	}
}

// Counting draws a Cardinality, or a Distinct with exceptions.
func (d Drawer) Counting() model.Constraint {
	terms := d.Terms((d.count(0, 4) + 2) % 5)
	if d.count(0, 2) == 2 {
		return model.Distinct{Terms: terms, Except: model.Values(d.Ints(d.count(1, 3), -3, 4)...)}
	}
	k := model.Cardinality{Terms: terms, Values: d.Ints((d.count(0, 4)+2)%5, -2, 3), Closed: d.count(0, 3) == 3}
	for range k.Values {
		least, most := model.Const(d.Int(-1, 1)), model.Const(d.Int(1, 3))
		switch d.count(0, 3) {
		case 1:
			least = d.Terms(1)[0]
			most = least
		case 2:
			least, most = d.Terms(1)[0], d.Terms(1)[0]
		}
		k.AtLeast, k.AtMost = append(k.AtLeast, least), append(k.AtMost, most)
	}
	return k
}
