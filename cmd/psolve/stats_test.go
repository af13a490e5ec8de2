package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestWorkersAddUpToTheRun(t *testing.T) {
	code, stdout, stderr := execute(nil, "--json", "-v", "--count", "--mode", "steal", "-p", "3", queens)
	type figures struct{ Nodes int64 }
	var got struct {
		Stats  figures
		Racers []struct {
			Search  string
			Workers []figures
		}
		Propagators []struct {
			Kind  string
			Calls int64
		}
	}
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || code != exitOK || len(got.Racers) != 1 || got.Propagators == nil {
		t.Fatal(err, stdout, stderr)
	}
	var nodes int64
	for _, w := range got.Racers[0].Workers {
		nodes += w.Nodes
	}
	if nodes != got.Stats.Nodes || nodes == 0 || got.Propagators[0].Calls == 0 {
		t.Error(stdout)
	}
	for _, want := range []string{got.Racers[0].Search, got.Propagators[0].Kind, "prunings"} {
		if want == "" || !strings.Contains(stderr, want) {
			t.Errorf("no %q in %s", want, stderr)
		}
	}
}

func TestStatsShowEachRacerAndWorker(t *testing.T) {
	for flags, want := range map[string]string{
		"--count -p 3":               "/2 nodes=",
		"--portfolio ac3,learn -p 2": "\nc racer learn nodes=",
	} {
		if text := succeed(t, nil, append(strings.Fields(flags), "-s", queens)...); !strings.Contains(text, want) {
			t.Errorf("%s: no %q in %s", flags, want, text)
		}
	}
}
