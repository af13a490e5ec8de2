package global

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/sequence"
)

func (p *Poster) lex(k model.Lex) {
	sequence.Lex(p.enc.Builder, p.terms(k.Left), p.terms(k.Right), k.Strict)
}

func (p *Poster) precedence(k model.Precedence) {
	sequence.Precedence(p.enc.Builder, p.terms(k.Terms), k.Values, k.Covered)
}

func (p *Poster) regular(k model.Regular) {
	posted := p.automata.Regular(p.enc.Builder, p.terms(k.Terms), k.Transitions, k.Start, k.Finals)
	if !posted {
		p.enc.NoteOverflow()
	}
}
