//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestRunResumeAndSummarise(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	err := os.CopyFS(dir, fstest.MapFS{
		"mock":         {Data: []byte("#!/bin/sh\necho s SATISFIABLE\n"), Mode: 0o700},
		"expected.tsv": {Data: []byte("file\tstatus\ttags\nright.xml\tSATISFIABLE\tgood,quick\nwrong.xml\tUNSATISFIABLE\tquick\n")},
		"right.xml":    {},
		"wrong.xml":    {},
		"page.md":      {Data: []byte("<!-- compare mine -->\nstale\n<!-- end mine -->\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		flags, complaint string
		lines            int // in the journal
	}{
		{"-write page.md -section other", "found no <!-- compare other", 0},
		{"-tag good -repeats 2", "", 2},
		{"", "contradictions: 1", 3},
		{"-name right -rerun psolve", "", 4},
		{"-summarise -workers 2", "the journal has [psolve -time 10s -workers 1]", 4},
		{"-summarise -tag good -write page.md -section mine -plots p", "", 4},
	} {
		j, err := parse(strings.Fields("-solvers psolve -psolve ./mock -cache cache -journal runs "+step.flags+" ."), io.Discard)
		if err == nil {
			err = j.run(t.Context(), io.Discard, io.Discard)
		}
		if (err == nil) != (step.complaint == "") || err != nil && !strings.Contains(err.Error(), step.complaint) {
			t.Errorf("%s: %v", step.flags, err)
		}
		if journal, _ := os.ReadFile("runs"); strings.Count(string(journal), "\n") != step.lines {
			t.Errorf("%s: the journal is\n%s", step.flags, journal)
		}
	}
	page, _ := os.ReadFile("page.md")
	if plots, _ := filepath.Glob("p-*.svg"); len(plots) != 3 || !strings.Contains(string(page), "| psolve | 1 |") {
		t.Error(plots, string(page))
	}
}
