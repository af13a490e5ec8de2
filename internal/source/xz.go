package source

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"math/bits"
	"slices"

	"github.com/ulikunitz/xz/lzma"
)

// Package xz allocates whatever dictionary a block claims, so this file takes the
// container apart and leaves only the blocks to the library. The headers of their chunks
// give the size of the text before any of it is decoded.

const xzMagic = "\xfd7zXZ\x00"

var errDamaged = errors.New("the archive is damaged")

// openXZ returns a reader of the text in an archive, and its size.
func openXZ(ctx context.Context, data []byte, limit int) (plain io.Reader, size int64, err error) {
	survey := xzArchive{ctx: ctx, rest: data}
	for b, ok := survey.nextBlock(); ok; b, ok = survey.nextBlock() {
		if size += b.size; size > int64(limit) {
			return nil, 0, tooLarge(limit)
		}
	}
	return &xzReader{archive: xzArchive{ctx: ctx, rest: data}}, size, survey.err
}

// An xzArchive yields the blocks of a series of streams.
type xzArchive struct {
	ctx    context.Context //nolint:containedctx // It serves an io.Reader.
	rest   []byte
	taken  int    // bytes before rest
	flags  []byte // of the current stream; nil between streams
	blocks uint64 // so far in that stream
	err    error  // the first
}

type xzBlock struct {
	chunks     []byte // in LZMA2
	size       int64  // of the text
	dictionary int64  // as claimed
	hash       hash.Hash
	sum        []byte
}

func (a *xzArchive) fail(err error) {
	if a.err == nil {
		a.err = err
	}
}

func (a *xzArchive) require(ok bool) {
	if !ok {
		a.fail(errDamaged)
	}
}

// take returns the next n bytes, or zeros after an error.
func (a *xzArchive) take(n int) []byte {
	if a.fail(a.ctx.Err()); n > len(a.rest) {
		a.fail(io.ErrUnexpectedEOF)
	}
	if a.err != nil {
		return make([]byte, n)
	}
	part := a.rest[:n]
	a.rest, a.taken = a.rest[n:], a.taken+n
	return part
}

func (a *xzArchive) takeNumber() uint64 {
	number, length := binary.Uvarint(a.rest)
	a.require(length >= 0)
	a.take(max(length, 1))
	return number
}

func (a *xzArchive) align() { a.take(-a.taken & 3) }

// verify takes the CRC-32 of data.
func (a *xzArchive) verify(data []byte) {
	a.require(binary.LittleEndian.Uint32(a.take(4)) == crc32.ChecksumIEEE(data))
}

func (a *xzArchive) nextBlock() (b xzBlock, ok bool) {
	for a.err == nil && (len(a.rest) > 0 || a.flags != nil) {
		switch {
		case a.flags == nil && a.rest[0] == 0: // padding
			a.take(1)
		case a.flags == nil:
			a.require(string(a.take(len(xzMagic))) == xzMagic)
			a.flags, a.blocks, a.taken = a.take(2), 0, 0
			a.verify(a.flags)
		case len(a.rest) > 0 && a.rest[0] != 0:
			a.blocks++
			b = a.block()
			return b, a.err == nil
		default:
			a.endStream()
		}
	}
	return b, false
}

// endStream takes the index and the footer.
func (a *xzArchive) endStream() {
	a.take(1)
	a.require(a.takeNumber() == a.blocks)
	for range 2 * a.blocks {
		a.takeNumber()
	}
	a.align()
	a.require(bytes.HasSuffix(a.take(16), slices.Concat(a.flags, []byte("YZ"))))
	a.flags = nil
}

func (a *xzArchive) block() (b xzBlock) {
	b.dictionary = a.blockHeader()
	start := a.rest
	for control := a.take(1)[0]; control != 0; control = a.take(1)[0] {
		b.size += a.chunk(control)
	}
	b.chunks = start[:len(start)-len(a.rest)]
	a.align()
	switch a.flags[1] {
	case 0:
		return b
	case 1:
		b.hash = crc32.NewIEEE()
	case 4:
		b.hash = crc64.New(crc64.MakeTable(crc64.ECMA))
	case 10:
		b.hash = sha256.New()
	default:
		a.fail(errors.New("the kind of checksum is not supported"))
		return b
	}
	b.sum = a.take(b.hash.Size())
	return b
}

func (a *xzArchive) blockHeader() (dictionary int64) {
	const hasPackedSize, hasTextSize, onlyLZMA2 = 0x40, 0x80, "\x21\x01"
	fields := a.take(4 * int(a.rest[0]))
	a.verify(fields)
	header, flags := xzArchive{ctx: a.ctx, rest: fields[2:]}, fields[1]
	for range bits.OnesCount8(flags & (hasPackedSize | hasTextSize)) {
		header.takeNumber()
	}
	if flags&^(hasPackedSize|hasTextSize) != 0 || string(header.take(2)) != onlyLZMA2 {
		a.fail(errors.New("only the filter LZMA2 is supported"))
	}
	dictionary, err := lzma.DecodeDictCap(header.take(1)[0])
	a.require(err == nil && header.err == nil)
	return dictionary
}

// chunk takes the rest of a chunk of LZMA2, and returns the size of its text.
func (a *xzArchive) chunk(control byte) int64 {
	const compressed, hasProperties = 0x80, 0xc0
	size := int(binary.BigEndian.Uint16(a.take(2))) + 1
	packed := size
	if control >= compressed {
		size += int(control&0x1f) << 16
		packed = int(binary.BigEndian.Uint16(a.take(2))) + 1
	}
	if control >= hasProperties {
		p, err := lzma.PropertiesForCode(a.take(1)[0])
		a.require(err == nil && p.LC+p.LP <= 4)
	}
	a.require(size <= packed*maxExpansion)
	a.take(packed)
	return int64(size)
}

// An xzReader decodes the blocks of an archive in turn.
type xzReader struct {
	archive xzArchive
	block   xzBlock
	text    io.Reader // of block; nil between blocks
}

func (r *xzReader) Read(p []byte) (n int, err error) {
	if r.text == nil {
		if err := r.open(); err != nil {
			return 0, err
		}
	}
	n, err = r.text.Read(p)
	if r.block.size -= int64(n); !errors.Is(err, io.EOF) {
		return n, err
	}
	if r.text = nil; r.block.size != 0 || !r.block.matchesSum() {
		return n, errDamaged
	}
	return n, nil
}

func (r *xzReader) open() error {
	var ok bool
	if r.block, ok = r.archive.nextBlock(); !ok {
		r.archive.fail(io.EOF)
		return r.archive.err
	}
	size, err := dictionarySize(r.block.dictionary, r.block.size)
	if err != nil {
		return err
	}
	r.text, err = lzma.Reader2Config{DictCap: size}.NewReader2(bytes.NewReader(r.block.chunks))
	if r.block.hash != nil {
		r.text = io.TeeReader(r.text, r.block.hash)
	}
	return err
}

func (b xzBlock) matchesSum() bool {
	if b.hash == nil {
		return true
	}
	sum := b.hash.Sum(nil)
	if len(sum) < sha256.Size { // a CRC is stored with its low byte first
		slices.Reverse(sum)
	}
	return bytes.Equal(sum, b.sum)
}
