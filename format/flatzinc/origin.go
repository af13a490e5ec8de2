package flatzinc

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/psolve/psolve/model"
)

// notes is what the annotations of a constraint say. Its texts are the insides of
// string literals.
type notes struct {
	strength                 model.Strength
	itemName, expressionName []byte
	path                     []byte
}

func (r *reader) constraintAnnotations() (n notes) {
	for r.accept(tokenColons) {
		switch string(r.spelling()) {
		case "domain", "domain_propagation":
			n.strength = model.DomainStrength
		case "bounds", "bounds_propagation", "boundsZ", "boundsR", "boundsD":
			n.strength = model.BoundsStrength
		case "value_propagation":
			n.strength = model.ValueStrength
		case "mzn_constraint_name":
			r.textAnnotation(&n.itemName)
			continue
		case "mzn_expression_name":
			r.textAnnotation(&n.expressionName)
			continue
		case "mzn_path":
			r.textAnnotation(&n.path)
			continue
		}
		r.skipAnnotation()
	}
	return n
}

// textAnnotation reads an annotation, and keeps its argument if text is still empty.
func (r *reader) textAnnotation(text *[]byte) {
	if r.next(); r.accept('(') {
		if r.token == tokenString && len(*text) == 0 {
			*text = r.text[r.start+1 : min(r.end-1, r.start+maxWord)]
		}
		r.skipRest()
	}
}

// origin returns the name and the place that the author of a constraint knows it by,
// where n has them, and else those of flat.
func (r *reader) origin(n notes, flat model.Origin) model.Origin {
	origin, name := flat, r.intern(n.itemName)
	if item, file, line := outermostFrame(n.path); line > 0 {
		origin.File, origin.Line = r.intern(file), line
		// MiniZinc leaves the name of an item off the definitions of its reified parts.
		if known := r.itemNames[string(item)]; name == "" {
			name = known
		} else if known == "" && r.spend(termsPerItem+len(item)/bytesPerTerm) {
			r.itemNames[string(item)] = name
		}
	}
	origin.Name = cmp.Or(r.intern(n.expressionName), name, flat.Name)
	return origin
}

// outermostFrame finds the constraint item in the argument of mzn_path. That is a call
// stack, outermost first, of frames "file|line|column|last line|last column|what;".
// place is the five fields that locate the item. line is 0 if no frame has one.
func outermostFrame(path []byte) (place, file []byte, line int) {
	for len(path) > 0 {
		var fields [5][]byte
		rest := path
		for i := range fields {
			fields[i], rest, _ = bytes.Cut(rest, []byte("|"))
		}
		if line, err := strconv.Atoi(string(fields[1])); err == nil && line > 0 && len(fields[0]) > 0 {
			return path[:len(path)-len(rest)], fields[0], line
		}
		_, path, _ = bytes.Cut(rest, []byte(";"))
	}
	return nil, nil, 0
}

// intern returns the string that the inside of a literal stands for.
func (r *reader) intern(literal []byte) string {
	if len(literal) == 0 {
		return ""
	}
	text, ok := r.texts[string(literal)]
	if !ok && r.spend(2*termsPerItem+len(literal)/bytesPerTerm) {
		text = string(literal)
		if bytes.IndexByte(literal, '\\') >= 0 {
			if unquoted, err := strconv.Unquote(`"` + text + `"`); err == nil {
				r.texts[text] = unquoted
				return unquoted
			}
		}
		r.texts[text] = text
	}
	return text
}
