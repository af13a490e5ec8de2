// Package source turns an input, however it was compressed or encoded, into
// UTF-8 text.
package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"unicode/utf8"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxSize is the most bytes an input may hold after decompression.
const MaxSize = 512 << 20

// Read returns the text in r as UTF-8 with no byte-order mark. It tells gzip,
// xz, lzma and UTF-16 by their content, and takes other text that is not valid
// UTF-8 for Latin-1. Line endings stay as they are. Reading the result again
// returns it unchanged.
func Read(_ context.Context, r io.Reader) ([]byte, error) { return read(r, MaxSize) }

func read(r io.Reader, limit int) ([]byte, error) {
	hint := sizeHint(r)
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(lzma.HeaderLen)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	format, plain, err := decompress(head, buffered)
	var data []byte
	if err == nil {
		data, err = readAll(plain, hint, limit)
	}
	switch {
	case err == nil:
		return toUTF8(data)
	case format != "":
		return nil, fmt.Errorf("decompressing %s: %w", format, err)
	}
	return nil, err
}

// decompress opens r, which starts with head. format is "" if r is not compressed.
func decompress(head []byte, r io.Reader) (format string, plain io.Reader, err error) {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		plain, err = gzip.NewReader(r)
		return "gzip", plain, err
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		plain, err = xz.NewReader(r)
		return "xz", plain, err
	case lzma.ValidHeader(head):
		plain, err = lzma.ReaderConfig{DictCap: MaxSize}.NewReader(r)
		return "lzma", plain, err
	}
	return "", r, nil
}

// sizeHint returns the size of r, or 0 if it is not known.
func sizeHint(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// readAll reads in chunks, so that refusing an input costs no more memory than
// the limit, and one of known size is never copied.
func readAll(r io.Reader, hint int64, limit int) ([]byte, error) {
	var chunks [][]byte
	chunk := make([]byte, 0, min(hint, int64(limit))+bytes.MinRead)
	for total := 0; ; {
		n, err := r.Read(chunk[len(chunk):cap(chunk)])
		chunk, total = chunk[:len(chunk)+n], total+n
		switch {
		case total > limit:
			return nil, fmt.Errorf("the input is larger than the limit of %d MiB", limit>>20)
		case errors.Is(err, io.EOF) && chunks == nil:
			return chunk, nil
		case errors.Is(err, io.EOF):
			return bytes.Join(append(chunks, chunk), nil), nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			chunks = append(chunks, chunk)
			chunk = make([]byte, 0, min(total, 8<<20))
		}
	}
}

func toUTF8(data []byte) ([]byte, error) {
	const mark = "\ufeff"
	data = bytes.TrimPrefix(data, []byte(mark))
	if enc := detectEncoding(data); enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("the input is not text in UTF-8, UTF-16 or Latin-1, plain or compressed with gzip, xz or lzma")
	}
	return bytes.TrimLeft(data, mark), nil
}

// detectEncoding returns nil for UTF-8. Without a byte-order mark, UTF-16 shows
// in the zero half of its first character, which is ASCII in every format read.
func detectEncoding(data []byte) encoding.Encoding {
	switch {
	case len(data) >= 2 && (data[0] == 0xff && data[1] == 0xfe || data[1] == 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) >= 2 && (data[0] == 0xfe && data[1] == 0xff || data[0] == 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	}
	return charmap.ISO8859_1
}
