package corpus

import (
	"os"
	"path/filepath"
	"testing"
)

func TestRows(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PSOLVE_CORPUS", dir)
	const table = "file\tstatus\tsolutions\ttags\na.xml\tSATISFIABLE\t8\tbasic,quick\nb.xml\tOPEN\t-\t-\n"
	if err := os.WriteFile(filepath.Join(dir, "expected.tsv"), []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	rows := Rows(t, ".")
	if len(rows) != 2 || rows[0].Path != filepath.Join(dir, "a.xml") || rows[1].Name != "b.xml" || rows[1].Status() != "OPEN" {
		t.Fatalf("got %v", rows)
	}
	if count, known := rows[0].Solutions(); count != 8 || !known || !rows[0].HasTag("quick") || rows[0].HasTag("qui") {
		t.Errorf("misread %v", rows[0])
	}
	if _, known := rows[1].Solutions(); known || rows[1].Get("tags") != "" {
		t.Errorf("misread %v", rows[1])
	}
}

// A recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	end string
}

func (r *recorder) Skipf(string, ...any) { r.end += "skip " }

func (r *recorder) Fatalf(string, ...any) { r.end += "fail " }

func TestMissingCorpus(t *testing.T) {
	t.Setenv("PSOLVE_CORPUS", t.TempDir())
	for ci, want := range map[string]string{"": "skip ", "true": "fail "} {
		t.Setenv("CI", ci)
		r := &recorder{TB: t}
		if Rows(r, "absent"); r.end != want {
			t.Errorf("with CI=%q: got %q, want %q", ci, r.end, want)
		}
	}
}
