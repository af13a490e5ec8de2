package xcsp3

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	clean := "<?xml version='1.0'?>" + document(`<var id="é"> 0..20 </var>`, "<intension id='café'> eq(é,12) </intension>")
	replace := func(old, replacement string) func(string) string {
		return func(doc string) string { return strings.ReplaceAll(doc, old, replacement) }
	}
	encode := func(name string, e encoding.Encoding) func(string) string {
		return func(doc string) string {
			encoded, err := e.NewEncoder().String(strings.Replace(doc, "?>", " encoding='"+name+"'?>", 1))
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	for name, save := range map[string]func(string) string{
		"byte-order mark": encode("UTF-8", unicode.UTF8BOM),
		"UTF-16LE":        encode("UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encode("UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Latin-1":         encode("ISO-8859-1", charmap.ISO8859_1),
		"windows-1252":    encode("windows-1252", charmap.Windows1252),
		"CRLF":            replace("\n", "\r\n"),
		"CR":              replace("\n", "\r"),
		"mixed line ends": strings.NewReplacer("\n<v", "\r<v", "\n<c", "\r\n<c").Replace,
		"comment":         replace("12", "1<!-- <a> -->2"),
		"CDATA":           replace("12", "<![CDATA[1]]>2"),
		"instruction":     replace("12", "1<?pi 3?>2"),
		"references":      replace("é,12", "&#xe9;,&#49;2"),
		"DOCTYPE":         replace("?>", "?><!DOCTYPE instance SYSTEM 'x.dtd' [<!ELEMENT instance ANY>]>"),
	} {
		m := mustRead(t, save(clean)).Model()
		got := fmt.Sprintf("%s %v %v", m.Name(0), m.Check([]int64{12}), m.Check([]int64{1}))
		if want := "é <nil> café at line 3 does not hold"; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		_, err := Read(t.Context(), "name", strings.NewReader(save(strings.Replace(clean, "12)", "12)\n?\n", 1))))
		if want := `name:4: expected the end of the expression, found "?"`; err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}
