package core_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

func TestSetUpStopsSoonAfterCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	b := new(core.Builder)
	err := b.Until(ctx, func() error {
		for i := range 100_000 {
			if b.NewVar(model.Values(0)); i == 1000 {
				cancel()
			}
		}
		return nil
	})
	if n := b.NumVars(); !errors.Is(err, context.Canceled) || n < 1000 || n > 2000 {
		t.Errorf("got %v after %d variables, want a cancellation soon after 1000", err, n)
	}
}

func TestOtherPanicsPassThrough(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "mine" {
			t.Errorf("recovered %v, want the panic of the set-up", cause)
		}
	}()
	t.Error("returned", new(core.Builder).Until(t.Context(), func() error { panic("mine") }))
}

func TestLongListsOfValues(t *testing.T) {
	b := new(core.Builder)
	var vars []trail.Var
	var offsets, values []int64
	for i := range int64(50_000) {
		offset := i * 7919 % 30_011 * 3
		vars, offsets, values = append(vars, b.NewVar(model.Values(0, 2))), append(offsets, offset), append(values, offset, offset+2)
	}
	want := model.Values(values...).Ranges()
	if !slices.Equal(b.Union(vars, offsets).Ranges(), want) {
		t.Error("Union differs from model.Values")
	}
	if !slices.Equal(b.DomainOf(values).Ranges(), want) {
		t.Error("DomainOf differs from model.Values")
	}
}
