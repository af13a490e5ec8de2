package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

func TestEncodings(t *testing.T) {
	const want = "<é>\r\n"
	for name, input := range map[string]string{
		"UTF-8":           want,
		"UTF-8 marked":    "\ufeff" + want,
		"Latin-1":         "<\xe9>\r\n",
		"UTF-16LE":        "<\x00\xe9\x00>\x00\r\x00\n\x00",
		"UTF-16BE":        "\x00<\x00\xe9\x00>\x00\r\x00\n",
		"UTF-16LE marked": "\xff\xfe<\x00\xe9\x00>\x00\r\x00\n\x00",
		"UTF-16BE marked": "\xfe\xff\x00<\x00\xe9\x00>\x00\r\x00\n",
	} {
		if got, err := Read(t.Context(), strings.NewReader(input)); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func compress(t *testing.T, format, text string) []byte {
	t.Helper()
	var packed bytes.Buffer
	var w io.WriteCloser
	var err error
	switch format {
	case "gzip":
		w = gzip.NewWriter(&packed)
	case "xz":
		w, err = xz.NewWriter(&packed)
	case "lzma":
		w, err = lzma.NewWriter(&packed)
	default:
		return []byte(text)
	}
	if err != nil {
		t.Fatal(err)
	}
	if _, err = io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress with", format)
	}
	return packed.Bytes()
}

func TestCompressionAndLimit(t *testing.T) {
	text := strings.Repeat("(1,2)(3,4)\n", 1000)
	for _, format := range []string{"plain", "gzip", "xz", "lzma"} {
		packed := compress(t, format, text)
		for _, r := range []io.Reader{bytes.NewReader(packed), iotest.OneByteReader(bytes.NewReader(packed))} {
			if got, err := read(r, len(text)); err != nil || string(got) != text {
				t.Errorf("%s: got %d bytes, %v", format, len(got), err)
			}
		}
		if _, err := read(bytes.NewReader(packed), len(text)-1); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s over the limit: got %v", format, err)
		}
	}
}

func TestTruncatedArchives(t *testing.T) {
	for _, format := range []string{"gzip", "xz", "lzma"} {
		packed := compress(t, format, strings.Repeat("(1,2)(3,4)\n", 100))
		if _, err := Read(t.Context(), bytes.NewReader(packed[:len(packed)-10])); err == nil || !strings.Contains(err.Error(), "decompressing "+format) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestUnreadableInput(t *testing.T) {
	if _, err := Read(t.Context(), strings.NewReader("PK\x03\x04\x14\x00\x00\x00")); err == nil {
		t.Error("binary input was accepted")
	}
	broken := io.MultiReader(strings.NewReader(strings.Repeat("x", 100)), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := Read(t.Context(), broken); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the reader's error", err)
	}
}
