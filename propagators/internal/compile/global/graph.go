package global

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/graph"
	"github.com/psolve/psolve/propagators/internal/relax"
)

func (p *Poster) channel(k model.Channel) {
	forward := p.pointers(k.Forward)
	backward := p.pointers(k.Backward)
	if !p.enc.Overflowed() {
		p.enc.Outline.Add(&relax.Channel{
			Forward: relax.Pointers(forward.Vars, forward.Offsets), Backward: relax.Pointers(backward.Vars, backward.Offsets),
		})
		graph.Channel(p.enc.Builder, forward, backward)
	}
}

func (p *Poster) circuit(k model.Circuit) {
	next := p.pointers(k.Next)
	if !p.enc.Overflowed() {
		p.postCircuit(next, k.Partial)
	}
}

func (p *Poster) postCircuit(next graph.List, partial bool) {
	p.enc.Outline.Add(&relax.Circuit{Next: relax.Pointers(next.Vars, next.Offsets)})
	graph.Circuit(p.enc.Builder, next, partial)
}

func (p *Poster) pointers(exprs []model.Expr) graph.List {
	vars, offsets := p.shifted(exprs)
	return graph.List{Vars: vars, Offsets: offsets}
}
