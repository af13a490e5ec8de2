package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	byteOrderMark = "\ufeff"
	padding       = "\x00\x1a" // what old editors and transfers leave at the end
)

var errNotText = errors.New("the input is not text in UTF-8, UTF-16 or Latin-1, plain or compressed with gzip, xz or lzma")

func toUTF8(ctx context.Context, data []byte, limit int) (text []byte, err error) {
	text = bytes.TrimPrefix(data, []byte(byteOrderMark))
	if enc := utf16Of(text); enc != nil {
		if last := len(text) - 1; last%2 == 0 && isPadding(text[last:]) {
			text = text[:last]
		}
		text, err = decode(ctx, enc, text, int64(len(text))/2*3, limit)
	} else if !isUTF8(ctx, text) {
		text, err = decode(ctx, charmap.Windows1252, text, int64(len(text))*3, limit)
	}
	if err != nil {
		return nil, err
	}
	for bytes.HasPrefix(text, []byte(byteOrderMark)) && ctx.Err() == nil {
		text = text[len(byteOrderMark):]
	}
	return trimPadding(ctx, text)
}

// decode converts data, of which the UTF-8 has no more than most bytes.
func decode(ctx context.Context, enc encoding.Encoding, data []byte, most int64, limit int) ([]byte, error) {
	text, err := readAll(ctx, enc.NewDecoder().Reader(bytes.NewReader(data)), most, limit)
	if err != nil {
		return nil, fmt.Errorf("converting to UTF-8: %w", err)
	}
	return text, nil
}

// utf16Of returns nil if data is not UTF-16. Without a byte-order mark, that shows in
// the zero half of the first character, which is ASCII in every format read.
func utf16Of(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
	case data[0] == 0xff && data[1] == 0xfe || data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xfe && data[1] == 0xff || data[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// isUTF8 is utf8.Valid, but gives up if ctx ends.
func isUTF8(ctx context.Context, data []byte) bool {
	for len(data) > step+utf8.UTFMax {
		end := step
		for end < step+utf8.UTFMax && !utf8.RuneStart(data[end]) {
			end++
		}
		if ctx.Err() != nil || !utf8.Valid(data[:end]) {
			return false
		}
		data = data[end:]
	}
	return utf8.Valid(data)
}

func isPadding(data []byte) bool { return len(bytes.TrimRight(data, padding)) == 0 }

// trimPadding refuses text that is all padding, or has a NUL anywhere but in it.
func trimPadding(ctx context.Context, text []byte) ([]byte, error) {
	for len(text) > 0 && isPadding(text[len(text)-1:]) && ctx.Err() == nil {
		start := max(len(text)-step, 0)
		if text = text[:start+len(bytes.TrimRight(text[start:], padding))]; len(text) == 0 {
			return nil, errNotText
		}
	}
	for piece := range slices.Chunk(text, step) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if bytes.IndexByte(piece, 0) >= 0 {
			return nil, errNotText
		}
	}
	return text, nil
}
