package xcsp3

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file is the character data of XML: line ends, references, and text in pieces.

// withLineFeeds returns doc with a line feed in place of each carriage return that
// ends a line alone. One before a line feed stays, as a blank.
func withLineFeeds(doc string) string {
	if !strings.Contains(doc, "\r") || strings.Count(doc, "\r") == strings.Count(doc, "\r\n") {
		return doc
	}
	var fed strings.Builder
	fed.Grow(len(doc))
	for {
		line, rest, found := strings.Cut(doc, "\r")
		if fed.WriteString(line); !found {
			return fed.String()
		}
		fed.WriteByte('\n')
		doc = strings.TrimPrefix(rest, "\n")
	}
}

func (s *scanner) characters() (string, error) {
	text, _, _ := strings.Cut(s.doc[s.pos:], "<")
	s.pos += len(text)
	return s.unescape(text)
}

// unescape replaces the references in the text just scanned.
func (s *scanner) unescape(text string) (string, error) {
	if !strings.Contains(text, "&") {
		return text, nil
	}
	var plain strings.Builder
	plain.Grow(len(text))
	for {
		if err := s.poll(1); err != nil {
			return "", err
		}
		before, after, found := strings.Cut(text, "&")
		plain.WriteString(before)
		if !found {
			return plain.String(), nil
		}
		name, rest, closed := strings.Cut(after, ";")
		c, known := entity(name)
		if !closed || !known {
			return "", &lineError{s.line() - strings.Count(after, "\n"), "unknown XML entity at " + excerpt(text[len(before):])}
		}
		plain.WriteRune(c)
		text = rest
	}
}

func entity(name string) (c rune, known bool) {
	switch name {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "apos":
		return '\'', true
	case "quot":
		return '"', true
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	return rune(code), numeric && err == nil && code != 0 && utf8.ValidRune(rune(code))
}

// A joiner concatenates the pieces of a text, and copies nothing while there is only one.
type joiner struct {
	text   string
	copied strings.Builder
	owed   int // newlines that were skipped, and would have split a word
}

// skip passes over a comment or a processing instruction. Its newlines come before
// the next word, which keeps line numbers right.
func (j *joiner) skip(markup string) { j.owed += strings.Count(markup, "\n") }

func (j *joiner) add(piece string) {
	if j.owed > 0 {
		end := 0
		if j.text != "" && isWordByte(j.text[len(j.text)-1]) {
			end = skipWord(piece, 0)
		}
		if end < len(piece) {
			j.write(piece[:end])
			j.write(strings.Repeat("\n", j.owed))
			piece, j.owed = piece[end:], 0
		}
	}
	j.write(piece)
}

func (j *joiner) write(piece string) {
	switch {
	case piece == "":
	case j.text == "":
		j.text = piece
	default:
		if j.copied.Len() == 0 {
			j.copied.Grow(len(j.text) + len(piece))
			j.copied.WriteString(j.text)
		}
		j.copied.Grow(len(piece)) // doubles, where writing would leave more garbage
		j.copied.WriteString(piece)
		j.text = j.copied.String()
	}
}
