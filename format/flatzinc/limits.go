package flatzinc

const (
	maxVariables = 5_000_000
	maxTerms     = 50_000_000
	maxDepth     = 1000
	maxWord      = 64 << 10 // the bytes of a name or a number
)

// A term stands for some 20 bytes of memory, so that the limit on terms bounds what
// any text can cost. An element of an array is one, and these are the other prices.
const (
	termsPerItem   = 8 // a declaration, a constraint, a search phase, or a set in an array
	termsPerOutput = 2
	termsPerMember = 2 // of a set
	termsPerShift  = 5 // an index that does not count from 0
	bytesPerTerm   = 16
	// sharedPerTerm is how many values of a shared array count as one term. They
	// take no memory, only the time to check them.
	sharedPerTerm = 256
)

// How much work is done between two looks at the context.
const (
	pollBytes = 32 << 10
	pollTerms = 8 << 10
)

// spend counts terms against the limit, and reports whether reading can go on.
func (r *reader) spend(terms int) bool {
	before := r.terms
	if r.terms += terms; r.terms > r.termLimit {
		r.refuseSize()
	} else if before/pollTerms != r.terms/pollTerms {
		r.poll()
	}
	return r.err == nil
}

func (r *reader) refuseSize() {
	r.failf("the instance has more than the limit of %d terms (elements of arrays and tables, at each use of their names; "+
		"a declaration or a constraint counts as %d)", r.termLimit, termsPerItem)
}

// roomFor reports whether so many variables can still be declared.
func (r *reader) roomFor(variables int) bool {
	if len(r.vars)+variables > maxVariables {
		r.failf("the instance has more than the limit of %d variables", maxVariables)
	}
	return r.err == nil
}

// poll makes the end of the context an error, and reports whether reading can go on.
func (l *lexer) poll() bool {
	if err := l.stopped(); err != nil {
		l.failf("%w", err)
	}
	return l.err == nil
}

// pollAt is poll for step i of a loop, and cheap enough for every step.
func (l *lexer) pollAt(i int) bool { return i%pollTerms != pollTerms-1 || l.poll() }
