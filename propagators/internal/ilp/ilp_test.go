package ilp_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/ilp"
)

func never() bool { return false }

func holds(r *ilp.Row, point []int64) bool {
	sum := new(big.Int)
	for _, t := range r.Terms {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(t.Coeff), big.NewInt(point[t.Column])))
	}
	sign := sum.Cmp(big.NewInt(r.Bound))
	return sign == 0 || sign < 0 && !r.Equal
}

func allHold(rows []*ilp.Row, point []int64) bool {
	return !slices.ContainsFunc(rows, func(r *ilp.Row) bool { return !holds(r, point) })
}

func points(box ilp.Box) (all [][]int64) {
	var domains []model.Domain
	for j, lower := range box.Lower {
		domains = append(domains, model.Interval(lower, box.Upper[j]))
	}
	for point := range brute.Assignments(domains) {
		all = append(all, slices.Clone(point))
	}
	return all
}

// An instance is a program with a fractional point near its rows.
type instance struct {
	*rand.Rand
	ilp.Program
	values []float64
}

// draw has binary columns first, and then wide ones. Some instances have huge numbers.
func draw(seed int) *instance {
	in := &instance{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
	wide := []int{0, 0, 1, 3}[seed%4]
	for j := range 6 {
		lower, width := int64(0), int64(1)
		if j >= 6-wide {
			lower = []int64{0, 0, 2, ilp.MaxWidth - 9}[in.IntN(4)]
			width = 2 + in.Int64N(3)
		}
		in.Lower = append(in.Lower, lower)
		in.Upper = append(in.Upper, lower+width)
		in.values = append(in.values, float64(lower)+float64(width)*[]float64{0, 1, 0.5, 0.5, in.Float64()}[in.IntN(5)])
	}
	largest := []int64{1, 1, 9, 40, 1 << 48}[seed%5]
	for range 1 + in.IntN(6) {
		in.addRow(largest)
	}
	for j := 6 - wide; j < 6; j++ { // A binary column switches it.
		gate := []ilp.Term{{Column: int32(j), Coeff: 1}, {Column: int32(in.IntN(3)), Coeff: -in.Width(int32(j))}}
		if in.IntN(2) == 0 {
			in.Rows = append(in.Rows, ilp.NewRow(gate, in.Lower[j], false))
		}
	}
	return in
}

func (in *instance) addRow(largest int64) {
	var terms []ilp.Term
	sum := 0.0
	for _, j := range in.Perm(6)[:2+in.IntN(1+in.IntN(5))] {
		coeff := (1 + in.Int64N(largest)) * []int64{1, 1, 1, -1}[in.IntN(4)]
		terms = append(terms, ilp.Term{Column: int32(j), Coeff: coeff})
		sum += float64(coeff) * in.values[j]
	}
	if r := ilp.NewRow(terms, int64(max(min(sum+0.3, 1<<62), -1<<62)), in.IntN(6) == 0); r != nil {
		in.Rows = append(in.Rows, r)
	}
}

func TestNoCutLosesAnIntegerPoint(t *testing.T) {
	for name, separate := range map[string]func(*ilp.Separator, *instance){
		"covers":    func(s *ilp.Separator, in *instance) { s.Cover(in.Rows) },
		"rounding":  func(s *ilp.Separator, in *instance) { s.Round(in.Rows) },
		"paths":     func(s *ilp.Separator, in *instance) { s.Paths(in.Rows) },
		"zero-half": func(s *ilp.Separator, in *instance) { s.ZeroHalf(in.Rows) },
		"Gomory": func(s *ilp.Separator, in *instance) {
			var parts []ilp.Part
			for _, r := range in.Rows {
				parts = append(parts, ilp.Part{Row: r, Weight: []float64{0, 0.5, -1.0 / 3, in.NormFloat64(), 1e-13}[in.IntN(5)]})
			}
			s.Gomory(parts)
		},
	} {
		t.Run(name, func(t *testing.T) {
			violated := 0
			for seed := range 6000 {
				in := draw(seed)
				in.MergeCliques()
				s := ilp.NewSeparator(&in.Program)
				s.Values = in.values
				s.Stopped = never
				separate(s, in)
				violated += requireValid(t, seed, in, s.Found)
			}
			if violated < 20 {
				t.Errorf("only %d cuts were violated", violated)
			}
		})
	}
}

func requireValid(t *testing.T, seed int, in *instance, cuts []*ilp.Row) (violated int) {
	t.Helper()
	for _, cut := range cuts {
		if cut.Slack(in.values) < -1e-4 {
			violated++
		}
		for _, point := range points(in.Box) {
			if !holds(cut, point) && allHold(in.Rows, point) {
				t.Fatalf("seed %d: %+v cuts off %v", seed, *cut, point)
			}
		}
	}
	return violated
}

func TestTighteningAndMergingKeepTheIntegerPoints(t *testing.T) {
	for seed := range 2000 {
		in := draw(seed)
		original := slices.Clone(in.Rows)
		in.Rows = nil
		for _, r := range original {
			if tight := in.Tightest(slices.Clone(r.Terms), r.Bound, r.Equal); tight != nil {
				in.Rows = append(in.Rows, tight)
			}
		}
		in.MergeCliques()
		for _, point := range points(in.Box) {
			if allHold(in.Rows, point) != allHold(original, point) {
				t.Fatalf("seed %d: they differ on %v", seed, point)
			}
		}
	}
}

func TestPairsMergeIntoOneClique(t *testing.T) {
	p := ilp.Program{Box: ilp.Box{Lower: make([]int64, 4), Upper: []int64{1, 1, 1, 1}}}
	for a := range int32(4) {
		for b := range a {
			p.Rows = append(p.Rows, ilp.NewRow([]ilp.Term{{Column: a, Coeff: 1}, {Column: b, Coeff: 1}}, 1, false))
		}
	}
	p.MergeCliques()
	if len(p.Rows) != 1 || fmt.Sprint(p.Rows[0].Terms, p.Rows[0].Bound) != "[{0 1} {1 1} {2 1} {3 1}] 1" {
		t.Errorf("got %d rows, the first %+v", len(p.Rows), *p.Rows[0])
	}
}
