// Package flatzinc reads FlatZinc, the format that MiniZinc compiles to, and
// writes its solutions.
//
// It reads integer and Boolean variables, every builtin on them with its _reif
// and _imp forms, the global constraints of psolve's MiniZinc library, and the
// standard search annotations. Other annotations are ignored. Float variables,
// set variables and other predicates are refused by name and line.
//
// An instance may have 512 MiB of text after decompression, 5 million variables, and
// 50 million terms. A term is an element of an array or a table, counted again at each
// use of an array of variables; a member of a set counts as 2, and a declaration or a
// constraint as 8. Search annotations may nest 1000 deep, and a name or a number may
// have 65536 bytes.
package flatzinc

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/psolve/psolve/internal/source"
	"github.com/psolve/psolve/model"
)

// An Instance is a model together with what is needed to write its solutions.
// Any number of goroutines may use it at once.
type Instance struct {
	model   *model.Model
	outputs []Output
}

// An Output is a variable or an array that solutions show.
type Output struct {
	Name string
	// Bool tells that the values 0 and 1 stand for false and true.
	Bool bool
	// Dims holds the index sets of an array, and is nil for a scalar.
	Dims []model.Range
	// Terms holds variables and constants, the last index varying fastest.
	Terms []model.Expr
}

// An Option changes how an instance is read.
type Option struct{ apply func(*reader) }

// KeepEqualities leaves a constraint that equates two variables in the model, where an
// explanation can name it, instead of making the two one variable.
func KeepEqualities() Option {
	return Option{func(r *reader) { r.keepEqualities = true }}
}

// Read reads an instance, plain or compressed with gzip, xz or lzma. Errors read
// "name:line: cause". If ctx ends first, the error is ctx.Err().
//
// A constraint has the name that its author gave it in MiniZinc, and else that of its
// predicate. If it was compiled with --keep-paths, its origin is in the MiniZinc model.
func Read(ctx context.Context, name string, r io.Reader, options ...Option) (*Instance, error) {
	return read(ctx, name, r, maxTerms, options)
}

func read(ctx context.Context, name string, r io.Reader, termLimit int, options []Option) (*Instance, error) {
	text, err := source.Read(ctx, r)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", name, err))
	}
	reader := newReader(ctx, text, termLimit)
	for _, option := range options {
		if option.apply != nil {
			option.apply(reader)
		}
	}
	instance := reader.instance()
	if reader.err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s:%d: %w", name, reader.errLine, reader.err))
	}
	return instance, nil
}

// Model returns the problem. Its variables come in the order of declaration, and a
// Boolean one ranges over 0 and 1. Names that are aliases, or that bool2int, int_eq
// or bool_eq equates, are one variable. Those in no output are auxiliary.
func (in *Instance) Model() *model.Model { return in.model }

// Outputs returns what solutions show, in the order of declaration. The caller must
// not change it.
func (in *Instance) Outputs() []Output { return in.outputs }
