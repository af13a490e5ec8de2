package global

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/graph"
)

func (p *Poster) channel(k model.Channel) {
	forward := p.pointers(k.Forward)
	backward := p.pointers(k.Backward)
	if !p.enc.Overflowed() {
		graph.Channel(p.enc.Builder, forward, backward)
	}
}

func (p *Poster) circuit(k model.Circuit) {
	next := p.pointers(k.Next)
	if !p.enc.Overflowed() {
		graph.Circuit(p.enc.Builder, next, k.Partial)
	}
}

func (p *Poster) pointers(exprs []model.Expr) graph.List {
	vars, offsets := p.shifted(exprs)
	return graph.List{Vars: vars, Offsets: offsets}
}
