package flatzinc

import (
	"bytes"
	"context"
	"fmt"
	"strconv"

	"github.com/psolve/psolve/model"
)

// A token is one of the constants below, or any other ASCII character as itself.
type token byte

const (
	tokenEnd token = iota + 0x80
	tokenName
	tokenInt
	tokenHugeInt // beyond the values of a model, which is an error only if it is used
	tokenFloat
	tokenString
	tokenDots   // ..
	tokenColons // ::
)

// A lexer splits text into tokens without copying it. After an error it yields only
// tokenEnd, so a caller need not check for errors except to end a loop.
type lexer struct {
	text []byte
	cursor
	err     error // the first
	errLine int
	stopped func() error // the Err of the context
}

// A cursor is the current token and where it is.
type cursor struct {
	token      token
	start, end int
	line       int
	number     int64 // of a tokenInt
	nextPoll   int   // the offset at which to look at the context
}

// newLexer starts at the given offset of text, which is on the given line.
func newLexer(ctx context.Context, text []byte, offset, line int) lexer {
	l := lexer{text: text, cursor: cursor{end: offset, line: line}, stopped: ctx.Err}
	l.next()
	return l
}

func (l *lexer) failf(format string, args ...any) { l.failAt(l.line, format, args...) }

func (l *lexer) failAt(line int, format string, args ...any) {
	if l.err == nil {
		l.err, l.errLine = fmt.Errorf(format, args...), line
	}
	l.token, l.start, l.end = tokenEnd, len(l.text), len(l.text)
}

func (l *lexer) unexpected(want string) {
	if l.token == tokenEnd {
		l.failf("expected %s, found the end of the input", want)
		return
	}
	l.failf("expected %s, found %.60q", want, l.spelling())
}

// spelling returns the text of the current token.
func (l *lexer) spelling() []byte { return l.text[l.start:l.end] }

// at returns the byte at offset i, or 0 after the end.
func (l *lexer) at(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c >= 0x80 }

// next moves to the next token.
func (l *lexer) next() {
	text, i := l.text, l.end
	if i < len(text) && (text[i] <= ' ' || text[i] == '%' || text[i] == '/') {
		i = l.skipSpace(i)
	}
	if l.start = i; i == len(text) || !l.reach(i) {
		l.token, l.start, l.end = tokenEnd, len(text), len(text)
		return
	}
	switch c := text[i]; {
	case isLetter(c):
		text = l.wordAt(i)
		for i++; i < len(text) && (isLetter(text[i]) || isDigit(text[i])); {
			i++
		}
		l.token, l.end = tokenName, i
		l.checkWord()
	case isDigit(c):
		l.scanNumber(i, 1)
	case c == '-' && isDigit(l.at(i+1)):
		l.scanNumber(i+1, -1)
	case c == '.' && l.at(i+1) == c:
		l.token, l.end = tokenDots, i+2
	case c == ':' && l.at(i+1) == c:
		l.token, l.end = tokenColons, i+2
	case c == '"':
		l.scanQuoted(tokenString)
	case c == '\'':
		l.scanQuoted(tokenName)
		l.checkWord()
	default:
		l.token, l.end = token(c), i+1
	}
}

// reach reports whether scanning can go on at offset i.
func (l *lexer) reach(i int) bool { return i < l.nextPoll || l.pollFrom(i) }

func (l *lexer) pollFrom(i int) bool {
	l.nextPoll = i + pollBytes
	return l.poll()
}

// wordAt returns the text up to just past the longest word that may start at offset i.
func (l *lexer) wordAt(i int) []byte { return l.text[:min(len(l.text), i+maxWord+1)] }

func (l *lexer) checkWord() {
	if l.end-l.start > maxWord {
		l.refuseWord()
	}
}

func (l *lexer) refuseWord() {
	l.failf("%.20s… is longer than the limit of %d bytes for a name or a number", l.spelling(), maxWord)
}

func isLineBreak(c byte) bool { return c == '\n' || c == '\r' }

// skipSpace returns the first offset from i on that is neither space nor comment.
func (l *lexer) skipSpace(i int) int {
	inLineComment, blockLine := false, 0 // the line on which an open /* stands
	for ; i < len(l.text) && l.reach(i); i++ {
		switch c := l.text[i]; {
		case c == '\n', c == '\r' && l.at(i+1) != '\n':
			l.line++
			inLineComment = false
		case c <= ' ', inLineComment:
		case blockLine > 0:
			if c == '*' && l.at(i+1) == '/' {
				blockLine, i = 0, i+1
			}
		case c == '%':
			inLineComment = true
		case c == '/' && l.at(i+1) == '*':
			blockLine, i = l.line, i+1
		default:
			return i
		}
	}
	if blockLine > 0 {
		l.failAt(blockLine, "the comment /* is not closed")
	}
	return len(l.text)
}

func (l *lexer) scanQuoted(kind token) {
	quote := l.text[l.start]
	for i := l.start + 1; i < len(l.text) && !isLineBreak(l.text[i]) && l.reach(i); i++ {
		switch c := l.text[i]; {
		case c == quote:
			l.token, l.end = kind, i+1
			return
		case c == '\\' && kind == tokenString && !isLineBreak(l.at(i+1)):
			i++
		}
	}
	l.failf("the quote %c is not closed on its line", quote)
}

// scanNumber scans a number whose digits start at offset i.
func (l *lexer) scanNumber(i int, sign int64) {
	const safeDigits = 18
	text, first, n := l.wordAt(i), i, int64(0)
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = n*10 + int64(text[i]-'0')
	}
	l.token, l.end, l.number = tokenInt, i, sign*n
	if c := l.at(i); i-first > safeDigits || isLetter(c) || c == '.' && isDigit(l.at(i+1)) {
		l.scanRareNumber(first, sign)
	}
}

// scanRareNumber scans a float, or an integer that is long, octal or hexadecimal.
func (l *lexer) scanRareNumber(first int, sign int64) {
	base := 10
	switch string(l.text[first:min(first+2, len(l.text))]) {
	case "0x", "0X":
		base, first = 16, first+2
	case "0o":
		base, first = 8, first+2
	}
	for ; l.end-l.start <= maxWord; l.end++ {
		c := l.at(l.end)
		inFloat := base == 10 && isDigit(l.at(l.end+1)) && (c == '.' || (c == '-' || c == '+') && l.text[l.end-1]|0x20 == 'e')
		if !isLetter(c) && !isDigit(c) && !inFloat {
			break
		}
	}
	if l.checkWord(); l.err != nil {
		return
	}
	digits := l.text[first:l.end]
	n, err := strconv.ParseInt(string(digits), base, 64)
	if err != nil && base == 10 && bytes.ContainsAny(digits, ".eE") {
		l.token = tokenFloat
		var f float64
		if f, err = strconv.ParseFloat(string(digits), 64); f != 0 { // 0 if it is malformed
			err = nil
		}
	} else if l.number = sign * n; n > model.MaxValue {
		l.token, err = tokenHugeInt, nil
	}
	if err != nil {
		l.failf("%.60q is not a number", l.spelling())
	}
}
