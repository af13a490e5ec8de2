package global

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/counting"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/trail"
)

// maxCardinalityBits caps the terms times the values of a Cardinality, which has a bit
// for each pair. A larger one is left to exact evaluation.
const maxCardinalityBits = 1 << 29

func (p *Poster) distinct(k model.Distinct, strength model.Strength) {
	if !k.Except.Empty() {
		vars := p.translator.DefinedVariables(k.Terms...)
		p.enc.Outline.Add(&relax.Distinct{Terms: relax.Pointers(vars, nil), Except: k.Except})
		counting.Distinct(p.enc.Builder, vars, k.Except)
		return
	}
	vars, offsets := p.shifted(k.Terms)
	if !p.enc.Overflowed() {
		p.enc.Outline.Add(&relax.Distinct{Terms: relax.Pointers(vars, offsets)})
		alldiff.Post(p.enc.Builder, vars, offsets, distinctStrength(strength))
		p.noteDistinct(vars, offsets)
	}
}

func distinctStrength(strength model.Strength) alldiff.Strength {
	switch strength {
	case model.ValueStrength:
		return alldiff.Value
	case model.BoundsStrength:
		return alldiff.Bounds
	case model.DomainStrength:
		return alldiff.Domain
	default:
		return alldiff.Auto
	}
}

func (p *Poster) cardinality(k model.Cardinality) {
	if int64(len(k.Terms))*int64(len(k.Values)) > maxCardinalityBits {
		p.enc.NoteOverflow()
		return
	}
	terms := p.translator.DefinedVariables(k.Terms...)
	atLeast := p.translator.DefinedVariables(k.AtLeast...)
	atMost := p.translator.DefinedVariables(k.AtMost...)
	confined := p.confine(terms, model.Values(k.Values...), k.Closed)
	var quotas, firsts []counting.Quota
	seen := map[int64]bool{}
	for i, v := range k.Values {
		p.enc.Poll(core.ItemWork)
		quotas = append(quotas, counting.Quota{AtLeast: atLeast[i], AtMost: atMost[i]})
		if !seen[v] {
			seen[v] = true
			firsts = append(firsts, quotas[i])
		}
	}
	p.enc.Outline.Add(&relax.Cardinality{Terms: slices.Clone(terms), Values: k.Values, AtLeast: atLeast, AtMost: atMost})
	counting.Cardinality(p.enc.Builder, terms, k.Values, quotas)
	p.boundOccurrences(firsts, confined, int64(len(terms)))
}

// confine restricts terms to the listed values, if closed, and returns how many of them
// can take no other.
func (p *Poster) confine(terms []trail.Var, listed model.Domain, closed bool) (confined int64) {
	unlisted := listed.Complement()
	for _, x := range terms {
		p.enc.Poll(len(unlisted.Ranges()))
		if closed {
			p.enc.Restrict(x, listed)
		}
		if closed || p.enc.Domain(x).Intersect(unlisted).Empty() {
			confined++
		}
	}
	return confined
}

// boundOccurrences posts the implied constraint that the occurrences of different
// values add up to between least and most.
func (p *Poster) boundOccurrences(quotas []counting.Quota, least, most int64) {
	excess := p.enc.NewSum(-most)
	shortfall := p.enc.NewSum(least)
	exact := least == most
	for _, q := range quotas {
		exact = exact && q.AtLeast == q.AtMost
		p.addClamped(&excess, 1, q.AtLeast, most)
		p.addClamped(&shortfall, -1, q.AtMost, most)
	}
	if exact {
		p.enc.Linear.Require(p.enc.Always(), excess.Compare(linear.Equal))
		return
	}
	p.enc.Linear.Require(p.enc.Always(), excess.Compare(linear.AtMost))
	if least > 0 {
		p.enc.Linear.Require(p.enc.Always(), shortfall.Compare(linear.AtMost))
	}
}

// addClamped adds coeff times a bound on a number from 0 to limit. A constant bound is
// first brought into that range.
func (p *Poster) addClamped(s *encode.Sum, coeff int64, bound trail.Var, limit int64) {
	if p.enc.Fixed(bound) {
		s.AddConstant(coeff, min(max(p.enc.Min(bound), 0), limit))
	} else {
		s.AddVar(coeff, bound)
	}
}
