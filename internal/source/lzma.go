package source

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/ulikunitz/xz/lzma"
)

const (
	// maxDictionary is four times what the strongest preset of xz takes.
	maxDictionary = 256 << 20
	// maxExpansion is more bytes than LZMA can make of one.
	maxExpansion = 8192
)

// dictionarySize returns how much of the dictionary that a header claims is of use to a
// text of the given size.
func dictionarySize(claimed, text int64) (int, error) {
	size := max(min(claimed, text), lzma.MinDictCap)
	if size > maxDictionary {
		return 0, fmt.Errorf("the dictionary is larger than the limit of %d MiB", maxDictionary>>20)
	}
	return int(size), nil
}

// trickle feeds a decoder, which fills its whole dictionary in one call and can be
// stopped only by its input.
func trickle(ctx context.Context, r io.Reader) io.Reader {
	const stride = 32
	return bufio.NewReaderSize(polled{ctx, r, stride}, stride)
}

// openLZMA opens a .lzma file, with a dictionary no larger than its length can fill.
func openLZMA(ctx context.Context, r *bufio.Reader, limit int) (io.Reader, error) {
	start, err := r.Peek(step)
	most := int64(limit) + 1
	if errors.Is(err, io.EOF) {
		most = min(most, int64(len(start))*maxExpansion)
	} else if err != nil {
		return nil, err
	}
	header := bytes.Clone(start[:lzma.HeaderLen])
	if stated := int64(binary.LittleEndian.Uint64(header[5:])); stated > int64(limit) {
		return nil, tooLarge(limit)
	} else if stated >= 0 {
		most = min(most, stated)
	}
	size, err := dictionarySize(int64(binary.LittleEndian.Uint32(header[1:])), most)
	if err != nil {
		return nil, err
	}
	binary.LittleEndian.PutUint32(header[1:], uint32(size))
	if _, err := r.Discard(len(header)); err != nil {
		return nil, err
	}
	return lzma.NewReader(trickle(ctx, io.MultiReader(bytes.NewReader(header), r)))
}
