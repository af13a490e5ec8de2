package core

import "context"

type inspectorKey struct{}

// WithInspector returns a context under which each builder is shown to inspect, once a
// model is posted to it and before it becomes a network. Tests wrap propagators that way.
func WithInspector(ctx context.Context, inspect func(*Builder)) context.Context {
	return context.WithValue(ctx, inspectorKey{}, inspect)
}

// Inspect shows b to the inspector of ctx, if it has one.
func Inspect(ctx context.Context, b *Builder) {
	if inspect, ok := ctx.Value(inspectorKey{}).(func(*Builder)); ok {
		inspect(b)
	}
}
