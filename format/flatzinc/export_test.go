package flatzinc

import (
	"context"

	"github.com/psolve/psolve/internal/source"
)

// ReadWithin is Read for plain text named "f", with another limit on terms.
func ReadWithin(ctx context.Context, text string, terms int) (*Instance, error) {
	return read(ctx, "f", source.Handover([]byte(text)), terms, nil)
}
