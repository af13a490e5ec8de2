package presolve

// A partition is a union-find forest of variables, or of anything else that is numbered like them.
type partition []variable

func newPartition(n int) partition {
	sets := make(partition, n)
	for x := range sets {
		sets[x] = variable(x)
	}
	return sets
}

func (sets partition) find(x variable) variable {
	for sets[x] != x {
		sets[x] = sets[sets[x]]
		x = sets[x]
	}
	return x
}

func (sets partition) unite(x, y variable) { sets[sets.find(y)] = sets.find(x) }
