package flatzinc

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/psolve/psolve/internal/source"
	"github.com/psolve/psolve/model"
)

// WriteSolution writes the assignments of the solution in which variable i is
// values[i], in one call of Write. It does not write the line that ends a solution.
func (in *Instance) WriteSolution(w io.Writer, values []int64) error {
	if len(values) != in.model.NumVars() {
		return fmt.Errorf("%d values for %d variables", len(values), in.model.NumVars())
	}
	var text []byte
	for _, o := range in.outputs {
		text = o.appendAssignment(text, values)
	}
	_, err := w.Write(text)
	return err
}

func (o Output) appendAssignment(text []byte, values []int64) []byte {
	text = append(append(text, o.Name...), " = "...)
	if o.Dims != nil {
		text = fmt.Appendf(text, "array%dd(", len(o.Dims))
		for _, d := range o.Dims {
			text = fmt.Appendf(text, "%d..%d, ", d.Min, d.Max)
		}
		text = append(text, '[')
	}
	for i, term := range o.Terms {
		if i > 0 {
			text = append(text, ", "...)
		}
		if v, _ := term.Eval(values); o.Bool {
			text = strconv.AppendBool(text, v != 0)
		} else {
			text = strconv.AppendInt(text, v, 10)
		}
	}
	if o.Dims != nil {
		text = append(text, "])"...)
	}
	return append(text, ";\n"...)
}

// ReadSolution reads the last solution in the output of a FlatZinc solver, or
// assignments with no line after them. It returns the values of the output variables
// by their index in the model. Every output must have a value. Errors start with name.
func (in *Instance) ReadSolution(name string, r io.Reader) (map[int]int64, error) {
	text, err := source.Read(context.Background(), r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return in.parseSolution(name, text)
}

func (in *Instance) parseSolution(name string, text []byte) (map[int]int64, error) {
	r := solutionReader{values: map[int]int64{}, pending: make(map[string]Output, len(in.outputs))}
	for _, o := range in.outputs {
		r.pending[o.Name] = o
	}
	start, end, line, ended := lastSolution(text)
	r.lexer = newLexer(context.Background(), text[:end], start, line)
	if !ended && r.err == nil && (r.token == tokenEnd || r.token == '=') {
		return nil, fmt.Errorf("%s: there is no solution in the text", name)
	}
	for r.token != tokenEnd && r.token != '=' {
		r.assignment()
	}
	if r.err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, r.errLine, r.err)
	}
	for _, o := range in.outputs {
		if _, missing := r.pending[o.Name]; missing {
			return nil, fmt.Errorf("%s: the solution has no value for %s", name, o.Name)
		}
	}
	return r.values, nil
}

// lastSolution returns the offsets and the first line of the text before the last
// line of dashes or, if no such line ended a solution, of all the text.
func lastSolution(text []byte) (start, end, line int, ended bool) {
	end, line = len(text), 1
	offset, number, nextStart, nextLine := 0, 1, 0, 1
	for offset < len(text) {
		content := firstLine(text[offset:])
		if string(bytes.TrimSpace(content)) == "----------" {
			start, end, line, ended = nextStart, offset, nextLine, true
			nextStart, nextLine = offset+len(content), number+1
		}
		offset, number = offset+len(content), number+1
	}
	return start, end, line, ended
}

// firstLine returns text up to and with its first LF, CR or CRLF.
func firstLine(text []byte) []byte {
	switch i := slices.IndexFunc(text, isLineBreak); {
	case i < 0:
		return text
	case bytes.HasPrefix(text[i:], []byte("\r\n")):
		return text[:i+2]
	default:
		return text[:i+1]
	}
}

type solutionReader struct {
	lexer
	pending map[string]Output // the outputs that have no value yet
	values  map[int]int64
}

func (r *solutionReader) assignment() {
	name := string(r.name())
	o, ok := r.pending[name]
	switch {
	case !ok && name == "_objective": // MiniZinc adds it
		r.skipItem()
		return
	case !ok:
		r.failf("%.60s is not an output of the instance, or has two values", name)
	}
	delete(r.pending, name)
	if r.expect('='); o.Dims == nil && ok {
		r.assign(o, 0)
	} else {
		r.assignArray(o)
	}
	r.expect(';')
}

// assignArray reads a list, alone or as the last argument of a call such as array2d.
func (r *solutionReader) assignArray(o Output) {
	isCall := r.accept(tokenName)
	if isCall {
		for r.expect('('); r.token != '[' && r.err == nil; r.expect(',') {
			r.dimension()
		}
	}
	count := 0
	for r.expect('['); r.more(']'); r.separator(']') {
		if count == len(o.Terms) {
			r.failf("%s has more than its %d values", o.Name, len(o.Terms))
			return
		}
		r.assign(o, count)
		count++
	}
	if count < len(o.Terms) {
		r.failf("%s has %d of its %d values", o.Name, count, len(o.Terms))
	}
	if isCall {
		r.expect(')')
	}
}

// assign reads the value of term i of o.
func (r *solutionReader) assign(o Output, i int) {
	var v int64
	switch {
	case !o.Bool:
		v = r.integer()
	case r.acceptWord("true"):
		v = 1
	case !r.acceptWord("false"):
		r.unexpected("true or false")
	}
	if term := o.Terms[i]; term.Op() == model.OpConst {
		if v != term.Constant() {
			r.failf("%s has the value %d where the instance fixes it to %d", o.Name, v, term.Constant())
		}
	} else if earlier, ok := r.values[term.Index()]; ok && earlier != v {
		r.failf("%s has the value %d where it must equal %v, which is %d", o.Name, v, term, earlier)
	} else {
		r.values[term.Index()] = v
	}
}
