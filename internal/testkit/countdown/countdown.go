// Package countdown lets tests of cancellation do without a clock.
package countdown

import "context"

// A Context ends once Err has been called so often. It is for one goroutine.
type Context struct {
	context.Context
	Left int // the calls that still return nil
}

// New returns a context that lasts for the given number of calls to Err.
func New(parent context.Context, calls int) *Context { return &Context{parent, calls} }

// Err counts the call.
func (c *Context) Err() error {
	if c.Left--; c.Left < 0 {
		return context.Canceled
	}
	return nil
}
