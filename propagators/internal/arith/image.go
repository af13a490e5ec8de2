package arith

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// z = f(x), for any function f on small domains.
//
// Strength: domain. Wakes on any change. Cost: linear in the values left to x.
// Idempotent.

const (
	wordBits = 64
	// smallDomain is the size up to which holes are worth keeping even where
	// bounds would do most of the work.
	smallDomain = 256
	// noImage is the target of a bit of x that is in no solution.
	noImage = -1
)

// atMost reports whether neither x nor y has more than size values at the root.
func atMost(b *core.Builder, size int64, x, y trail.Var) bool {
	return b.Size(x) <= size && b.Size(y) <= size
}

// postImage posts z = f(x). Neither may have more than core.MaxHoles values.
func postImage(b *core.Builder, kind string, x, z trail.Var, f func(int64) int64) {
	sources, images := b.BitValues(x.Abs()), b.BitValues(z.Abs())
	p := &image{x: x.Abs(), z: z.Abs(), targets: make([]int16, len(sources)), imageBits: len(images)}
	for bit, v := range sources {
		target, found := slices.BinarySearch(images, orient(z, f(orient(x, v))))
		if !found || p.x == p.z && target != bit {
			target = noImage
		}
		p.targets[bit] = int16(target)
	}
	cost := core.Constant
	if len(sources) > wordBits {
		cost = core.Linear
	}
	b.Post(kind, cost, p).Watch(trail.Shrink, x, z)
}

// orient converts between a value of x and the matching value of x.Abs().
func orient(x trail.Var, v int64) int64 {
	if x.Negated() {
		return -v
	}
	return v
}

type image struct {
	x, z      trail.Var // not negated
	targets   []int16   // for each bit of x, the bit of z
	imageBits int       // the number of bits of z

	keptX, keptZ []uint64 // scratch
}

func (p *image) Fork() core.Propagator {
	fork := *p
	fork.keptX = make([]uint64, trail.WordsFor(len(p.targets)))
	fork.keptZ = make([]uint64, trail.WordsFor(p.imageBits))
	return &fork
}

func (p *image) Propagate(s *trail.Store, _ []int32) core.Status {
	images := s.Words(p.z)
	clear(p.keptZ)
	for w, word := range s.Words(p.x) {
		for rest := word; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			target := p.targets[w*wordBits+bit]
			if at, mask := uint(target)/wordBits, uint64(1)<<(uint(target)%wordBits); target != noImage && images[at]&mask != 0 {
				p.keptZ[at] |= mask
			} else {
				word &^= 1 << bit
			}
		}
		p.keptX[w] = word
	}
	if !s.Keep(p.x, p.keptX) || !s.Keep(p.z, p.keptZ) {
		return core.Failed
	}
	return settled(s.Fixed(p.z))
}

// Explain cites the image of a value of x, or the sources of a value of z.
func (p *image) Explain(r *trail.Reason, a trail.Atom) bool {
	root := r.Root()
	bit := root.BitOf(a.Var, a.Value)
	if a.Var == p.x {
		return p.targets[bit] == noImage || cite.Held(r, trail.Ne(p.z, root.ValueAt(p.z, int(p.targets[bit]))))
	}
	sources := cite.AbsentFrom(r, p.x)
	for source, target := range p.targets {
		if int(target) == bit && !sources.Value(root.ValueAt(p.x, source)) {
			return false
		}
	}
	return sources.Close()
}

func (*image) ExplainFailure(*trail.Reason) bool { return false }
