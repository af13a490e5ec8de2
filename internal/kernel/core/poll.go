package core

import (
	"context"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

const (
	// pollPeriod is the work between two looks at the context: well under a millisecond.
	pollPeriod = 1 << 14
	// ItemWork is the work of a step that allocates or hashes.
	ItemWork = 64
)

// stopped is the panic by which Poll unwinds to Until.
type stopped struct{}

// Until runs setUp, unless Poll finds on the way that ctx has ended. It then returns
// the error of ctx, and b is of no further use.
func (b *Builder) Until(ctx context.Context, setUp func() error) (err error) {
	b.done = ctx.Done()
	defer func() {
		b.done = nil
		switch cause := recover(); cause {
		case nil:
		case stopped{}:
			err = ctx.Err()
		default:
			panic(cause)
		}
	}()
	b.PollNow()
	return setUp()
}

// Poll counts work, in steps of a few nanoseconds, and now and then calls PollNow.
// Every loop of the set-up that can run long calls it, or a method that adds to b.
func (b *Builder) Poll(work int) {
	if b.work += work; b.work >= pollPeriod {
		b.PollNow()
	}
}

// PollNow does not return if the context of Until has ended.
func (b *Builder) PollNow() {
	b.work = 0
	select {
	case <-b.done:
		panic(stopped{})
	default:
	}
}

// NewVar is that of the layout, and polls.
func (b *Builder) NewVar(root model.Domain) trail.Var {
	b.Poll(ItemWork)
	return b.Layout.NewVar(root)
}

// NewCells is that of the layout, and polls.
func (b *Builder) NewCells(contents ...uint64) trail.Cell {
	b.Poll(len(contents))
	return b.Layout.NewCells(contents...)
}

// Domain is that of the layout, and polls for a pass over the ranges.
func (b *Builder) Domain(x trail.Var) model.Domain {
	domain := b.Layout.Domain(x)
	b.Poll(ItemWork + len(domain.Ranges()))
	return domain
}

// BitValues is that of the layout, and polls for a pass over the values.
func (b *Builder) BitValues(x trail.Var) []int64 {
	b.Heed(x)
	values := b.Layout.BitValues(x)
	b.Poll(len(values))
	return values
}
