package xcsp3

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/psolve/psolve/internal/grow"
)

// An element is a node of an XML document. Its strings point into the document
// wherever they can.
type element struct {
	name       string
	attributes []attribute
	children   []*element
	text       string // the character data, but for blanks between children
	line       int    // where the start tag opens
	textLine   int    // where it closes
}

type attribute struct{ name, value string }

// attribute returns the value of an attribute, without surrounding blanks.
func (e *element) attribute(name string) (value string, ok bool) {
	for _, a := range e.attributes {
		if a.name == name {
			return a.value, true
		}
	}
	return "", false
}

// child returns the first child of that name, or nil.
func (e *element) child(name string) *element {
	for _, c := range e.children {
		if c.name == name {
			return c
		}
	}
	return nil
}

// A scanner parses XML that declares no entities. It stands in for
// encoding/xml, which takes longer over a large table than many searches do.
type scanner struct {
	poller
	doc      string
	pos      int
	counted  int // newlines holds the count for doc[:counted]
	newlines int

	elements, attributes int // so far
}

// maxTagAttributes bounds the search for duplicates.
const maxTagAttributes = 100

// parseXML returns the root element of doc.
func parseXML(ctx context.Context, doc string) (*element, error) {
	s := &scanner{poller: poller{ctx: ctx}, doc: withLineFeeds(doc)}
	if err := s.skipMisc(); err != nil {
		return nil, err
	}
	if !s.at("<") {
		return nil, s.expected("an XML element")
	}
	root, err := s.element(1)
	if err == nil {
		err = s.skipMisc()
	}
	if err == nil && s.pos < len(s.doc) {
		err = s.expected("nothing after </" + root.name + ">")
	}
	return root, err
}

func (s *scanner) line() int {
	s.newlines += strings.Count(s.doc[s.counted:s.pos], "\n")
	s.counted = s.pos
	return s.newlines + 1
}

func (s *scanner) errorf(format string, args ...any) error {
	return &lineError{s.line(), fmt.Sprintf(format, args...)}
}

func (s *scanner) expected(what string) error {
	if s.pos == len(s.doc) {
		return s.errorf("expected %s, found the end of the file", what)
	}
	return s.errorf("expected %s, found %s", what, excerpt(s.doc[s.pos:]))
}

func (s *scanner) at(prefix string) bool { return strings.HasPrefix(s.doc[s.pos:], prefix) }

func (s *scanner) accept(prefix string) bool {
	if !s.at(prefix) {
		return false
	}
	s.pos += len(prefix)
	return true
}

func (s *scanner) skipSpace() { s.pos = skipSpace(s.doc, s.pos) }

// until returns the text before the next end, and moves past that end.
func (s *scanner) until(end, what string) (string, error) {
	n := strings.Index(s.doc[s.pos:], end)
	if n < 0 {
		return "", s.errorf("%s is never closed", what)
	}
	text := s.doc[s.pos : s.pos+n]
	s.pos += n + len(end)
	return text, nil
}

func (s *scanner) name() string {
	start := s.pos
	for ; s.pos < len(s.doc); s.pos++ {
		c := s.doc[s.pos]
		if inner := isDigit(c) || c == '-' || c == '.'; !isLetter(c) && c != ':' && (!inner || s.pos == start) {
			break
		}
	}
	return s.doc[start:s.pos]
}

// skipMisc skips what may surround the root element.
func (s *scanner) skipMisc() (err error) {
	for err == nil {
		switch s.skipSpace(); {
		case s.accept("<!--"):
			_, err = s.until("-->", "a comment")
		case s.accept("<?"):
			_, err = s.until("?>", "a processing instruction")
		case s.accept("<!DOCTYPE"):
			err = s.skipDoctype()
		default:
			return nil
		}
		err = cmp.Or(err, s.poll(1))
	}
	return err
}

// skipDoctype skips the rest of a DOCTYPE, and refuses the declarations that could
// change the document.
func (s *scanner) skipDoctype() (err error) {
	line := s.line()
	for open := 1; open > 0 && err == nil; err = cmp.Or(err, s.poll(1)) {
		switch {
		case s.pos == len(s.doc):
			err = &lineError{line, "<!DOCTYPE is never closed"}
		case s.at("<!ENTITY"), s.at("<!ATTLIST"):
			err = s.errorf("a DOCTYPE that declares entities or attributes is not supported")
		case s.accept("<!--"):
			_, err = s.until("-->", "a comment")
		case s.accept(`"`), s.accept("'"):
			_, err = s.until(s.doc[s.pos-1:s.pos], "a quotation in <!DOCTYPE")
		case s.accept("<"):
			open++
		case s.accept(">"):
			open--
		default:
			s.pos++
		}
	}
	return err
}

// element parses the element that starts at the current "<".
func (s *scanner) element(depth int) (*element, error) {
	if depth > maxNesting {
		return nil, s.errorf("elements nest deeper than the limit of %d", maxNesting)
	}
	if s.elements++; s.elements > maxElements {
		return nil, s.errorf("the file exceeds the limit of %d elements", maxElements)
	}
	s.pos++
	e := &element{line: s.line(), name: s.name()}
	if e.name == "" {
		return nil, s.expected("the name of an element")
	}
	for {
		switch s.skipSpace(); {
		case s.accept("/>"):
			e.textLine = s.line()
			return e, nil
		case s.accept(">"):
			e.textLine = s.line()
			return e, s.content(e, depth)
		}
		if err := s.attribute(e); err != nil {
			return nil, err
		}
	}
}

func (s *scanner) attribute(e *element) error {
	name := s.name()
	if name == "" {
		return s.expected("an attribute or the end of the tag <" + e.name + ">")
	}
	if _, duplicate := e.attribute(name); duplicate {
		return s.errorf("<%s> has the attribute %s twice", e.name, name)
	}
	if len(e.attributes) == maxTagAttributes {
		return s.errorf("<%s> exceeds the limit of %d attributes", e.name, maxTagAttributes)
	}
	if s.attributes++; s.attributes > maxAttributes {
		return s.errorf("the file exceeds the limit of %d attributes", maxAttributes)
	}
	if s.skipSpace(); !s.accept("=") {
		return s.expected("= after " + name)
	}
	if s.skipSpace(); !s.accept(`"`) && !s.accept("'") {
		return s.expected("the value of " + name + " in quotes")
	}
	value, err := s.until(s.doc[s.pos-1:s.pos], "the value of an attribute")
	if err != nil {
		return err
	}
	if strings.Contains(value, "<") {
		return &lineError{e.line, "the value of " + name + " holds a <, or lacks its closing quote"}
	}
	value, err = s.unescape(value)
	e.attributes = append(e.attributes, attribute{name, trim(value)})
	return err
}

// content parses up to and including the end tag of e.
func (s *scanner) content(e *element, depth int) error {
	var text joiner
	for !s.accept("</") {
		start := s.pos
		var piece, markup string
		var err error
		switch {
		case s.pos == len(s.doc):
			return &lineError{e.line, "<" + e.name + "> is never closed"}
		case !s.at("<"):
			piece, err = s.characters()
		case s.accept("<![CDATA["):
			piece, err = s.until("]]>", "a CDATA section")
		case s.accept("<!--"):
			markup, err = s.until("-->", "a comment")
		case s.accept("<?"):
			markup, err = s.until("?>", "a processing instruction")
		default:
			var child *element
			child, err = s.element(depth + 1)
			e.children = grow.Append(e.children, child)
		}
		if err == nil {
			err = s.poll(s.pos - start)
		}
		if err != nil {
			return err
		}
		if markup != "" {
			text.skip(markup)
		} else if len(e.children) == 0 || trim(piece) != "" {
			text.add(piece)
		}
	}
	e.text = text.text
	if name := s.name(); name != e.name {
		return s.errorf("</%s> does not close the <%s> of line %d", name, e.name, e.line)
	}
	if s.skipSpace(); !s.accept(">") {
		return s.expected("> after </" + e.name)
	}
	return nil
}
