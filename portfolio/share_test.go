package portfolio

import (
	"math"
	"testing"
	"time"

	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/worker"
)

func TestSharesGoByClaimsAndFillTheCores(t *testing.T) {
	got := shares([]float64{100, 3, 1, 5}, []int{1, 1, 3, 0}, 2)
	left := 2 - fullShare
	for i, want := range []float64{fullShare, left / 2, left / 6} {
		if math.Abs(got[i]-want) > 1e-9 {
			t.Errorf("racer %d has %v, want %v", i, got[i], want)
		}
	}
}

func TestATurnGivesItsShareOfTheTime(t *testing.T) {
	got := turns([]float64{3, 1}, []int{1, 1}, 1, time.Minute)
	if got[0] != 3*usualWait || got[1].Round(time.Millisecond) != usualWait/3 {
		t.Errorf("got %v", got)
	}
}

func seasoned() standing {
	return standing{cores: 2, horizon: 10 * time.Second, solved: true, rated: true, stats: worker.Stats{Busy: time.Second}, remaining: math.Inf(1)}
}

func TestProgressEarnsALargerClaim(t *testing.T) {
	stuck, improving, finishing := seasoned(), seasoned(), seasoned()
	improving.gainShare = 1
	finishing.remaining = 4
	for _, method := range []worker.Method{worker.MAC, worker.Cores} {
		r := Racer{Method: method}
		if claim := r.claim(stuck); claim <= 0 || r.claim(improving) <= claim || r.claim(finishing) <= claim {
			t.Errorf("method %d: stuck %v, improving %v, finishing %v", method, claim, r.claim(improving), r.claim(finishing))
		}
	}
}

func TestABoundThatPaysEarnsACoreAndOneThatDoesNotLosesItsTime(t *testing.T) {
	prover, anchor := Racer{Method: worker.LearnRelaxed, role: recipe.Prospect}, Racer{Method: worker.Learn, role: recipe.Anchor}
	for _, c := range []struct{ merit, best, prover, anchor float64 }{
		{0.9, 0.9, urgentClaim, anchorClaim / 2},
		{0.6, 0.6, largeClaim, anchorClaim},
		{0.6, 0.7, usualClaim, anchorClaim},
		{0, 0, tokenClaim, anchorClaim},
	} {
		s := seasoned()
		s.rated, s.merit, s.bestMerit = true, c.merit, c.best
		if prover.claim(s) != c.prover || anchor.claim(s) != c.anchor {
			t.Errorf("%+v: got %v and %v", c, prover.claim(s), anchor.claim(s))
		}
	}
}

func TestAPaceForgetsAQuickStart(t *testing.T) {
	var h history
	var pace float64
	for step := range 40 {
		busy := time.Duration(step) * 100 * time.Millisecond
		pace = h.pace(busy, min(busy.Seconds(), 0.4)+0.01*busy.Seconds())
	}
	if math.Abs(pace-0.01) > 1e-9 {
		t.Errorf("got %v, want 0.01", pace)
	}
}

func TestATreeThatIsOnCourseGetsTheCoresThatItNeeds(t *testing.T) {
	v := reviewer{race: &race{racers: []Racer{{Method: worker.Learn}, {Method: worker.MAC}}}}
	for remaining, want := range map[float64]float64{1: 1.2, 7: 1.4, 17: 1.84} {
		standings, claims, workers := []standing{seasoned(), seasoned()}, []float64{16, 1}, []int{1, 2}
		standings[1].remaining = remaining
		v.backFavourite(standings, claims, workers)
		if got := 2 * shares(claims, workers, 2)[1]; math.Abs(got-want) > 1e-9 {
			t.Errorf("with %v s left it has %v cores, want %v", remaining, got, want)
		}
	}
}
