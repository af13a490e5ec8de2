package main

import (
	"strings"
	"testing"
)

func TestTheMemoryLimitEndsARunCleanly(t *testing.T) {
	for args, want := range map[string]string{
		"--count": "s UNKNOWN\n", "--count --json": `"out_of_memory":true`, "explain": "UNKNOWN",
	} {
		code, stdout, stderr := execute(strings.NewReader(permutations("100000", "1..99999")), append(strings.Fields(args), "--memory-limit", "1M", "-")...)
		if code != exitOK || !strings.Contains(stdout, want) || stderr != "psolve: stopped at the memory limit of 1MiB\n" {
			t.Errorf("%s: exit %d, %.200q, %q", args, code, stdout, stderr)
		}
	}
	if got := ask(t, nil, "--count", "--memory-limit", "4G", queens); got.Solutions != 92 {
		t.Errorf("got %+v", got)
	}
}
