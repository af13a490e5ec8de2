package simplex_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/psolve/psolve/internal/simplex"
	"github.com/psolve/psolve/internal/testkit/corpus"
	"github.com/psolve/psolve/internal/testkit/lpfile"
)

// A problem is a program in plain values.
type problem struct {
	columns []simplex.Column
	rows    []simplex.Row
}

type family uint8

const (
	plain family = iota
	degenerate
	badlyScaled
	numFamilies
)

type drawer struct {
	*rand.Rand
	family
	point, scales []float64 // by column: values that most rows allow, and their unit
}

func newDrawer(seed int) *drawer {
	return &drawer{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), family: family(seed % int(numFamilies))}
}

func (d *drawer) number(most int) float64 {
	if d.family == degenerate {
		most = 1
	}
	return float64(d.IntN(2*most+1) - most)
}

// scale returns a power of two, which keeps the numbers exact in a file.
func (d *drawer) scale() float64 {
	if d.family != badlyScaled {
		return 1
	}
	return math.Ldexp(1, d.IntN(21)-10)
}

func (d *drawer) problem(size int) (p problem) {
	for range 1 + d.IntN(size) {
		scale, lower, width := d.scale(), d.number(5), math.Abs(d.number(9))
		p.columns = append(p.columns, simplex.Column{Cost: d.number(20) / scale, Lower: lower * scale, Upper: (lower + width) * scale})
		d.point = append(d.point, lower+float64(d.IntN(int(width)+1)))
		d.scales = append(d.scales, scale)
	}
	for range d.IntN(size) {
		p.rows = append(p.rows, d.row(size))
	}
	return p
}

// row passes near the point, and now and then cuts it off.
func (d *drawer) row(size int) simplex.Row {
	scale, sum := d.scale(), 0.0
	r := simplex.Row{Lower: math.Inf(-1)}
	for _, j := range d.Perm(len(d.point))[:1+d.IntN(min(len(d.point), 7))] {
		if coeff := d.number(9); coeff != 0 {
			r.Entries = append(r.Entries, simplex.Entry{Index: int32(j), Value: coeff * scale / d.scales[j]})
			sum += coeff * d.point[j]
		}
	}
	if d.IntN(size) == 0 {
		sum -= 3
	}
	r.Upper = (sum + math.Abs(d.number(3))) * scale
	switch d.IntN(5) {
	case 0:
		r.Upper = sum * scale
		r.Lower = r.Upper
	case 1:
		r.Lower = (sum - 1) * scale
	}
	return r
}

func never() bool { return false }

func unlimited(interrupted func() bool) simplex.Limits {
	return simplex.Limits{Iterations: 100_000, Cutoff: math.Inf(1), Interrupted: interrupted}
}

// bound returns the least objective, times weight, that the multipliers prove.
func (p problem) bound(multipliers []simplex.Entry, weight float64) (bound float64) {
	reduced := make([]float64, len(p.columns))
	for _, m := range multipliers {
		r := p.rows[m.Index]
		side := r.Upper
		if m.Value > 0 {
			side = r.Lower
		}
		if math.IsInf(side, 0) {
			continue
		}
		bound += m.Value * side
		for _, e := range r.Entries {
			reduced[e.Index] -= m.Value * e.Value
		}
	}
	for j, c := range p.columns {
		cost := weight*c.Cost + reduced[j]
		bound += min(cost*c.Lower, cost*c.Upper)
	}
	return bound
}

// certify checks that a status comes with its proof, and returns the optimum or +Inf.
func (p problem) certify(program *simplex.Program, status simplex.Status) (float64, error) {
	multipliers := program.Multipliers(nil)
	if status == simplex.Infeasible && p.bound(multipliers, 0) > 0 {
		return math.Inf(1), nil
	}
	objective := 0.0
	for j, c := range p.columns {
		v := program.Value(j)
		objective += c.Cost * v
		if v < c.Lower-1e-4 || v > c.Upper+1e-4 {
			return 0, fmt.Errorf("status %d: column %d is %v, beyond %+v", status, j, v, c)
		}
	}
	for i, r := range p.rows {
		sum, magnitude := 0.0, 0.0
		for _, e := range r.Entries {
			sum += e.Value * program.Value(int(e.Index))
			magnitude += math.Abs(e.Value)
		}
		if margin := 1e-5 * magnitude; sum < r.Lower-margin || sum > r.Upper+margin {
			return 0, fmt.Errorf("status %d: row %d is %v, beyond %+v", status, i, sum, r)
		}
	}
	if bound := p.bound(multipliers, 1); status != simplex.Optimal || !near(bound, objective) || !near(program.Objective(), objective) {
		return 0, fmt.Errorf("status %d: the values cost %v, the multipliers prove %v, and it says %v", status, objective, bound, program.Objective())
	}
	return objective, nil
}

func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-5*(1+min(math.Abs(a), math.Abs(b)))
}

// change tightens or restores a bound, adds a row, or removes those that do not bind.
func (d *drawer) change(p *problem, declared []simplex.Column, program *simplex.Program) {
	j := d.IntN(len(p.columns))
	switch c := &p.columns[j]; d.IntN(5) {
	case 0:
		p.rows = append(p.rows, d.row(20))
		program.AddRow(p.rows[len(p.rows)-1])
	case 1:
		var doomed []int
		for i := len(p.rows) - 1; i >= 0; i-- {
			if !program.Binding(i) && d.IntN(3) == 0 {
				doomed = slices.Insert(doomed, 0, i)
				p.rows = slices.Delete(p.rows, i, i+1)
			}
		}
		program.RemoveRows(doomed)
	case 2:
		c.Lower = (c.Lower + c.Upper) / 2
	case 3:
		c.Upper = c.Lower
	default:
		*c = declared[j]
	}
	program.SetBounds(j, p.columns[j].Lower, p.columns[j].Upper)
}

func TestEveryStatusComesWithItsProofAfterChangesAndInterruptions(t *testing.T) {
	counts := map[simplex.Status]int{}
	for seed := range 3000 {
		d := newDrawer(seed)
		p := d.problem([]int{6, 30, 30, 120}[seed%4])
		declared := slices.Clone(p.columns)
		program := simplex.New(declared, p.rows)
		sometimes := func() bool { return d.IntN(10) == 0 }
		for step := range 8 {
			status := simplex.Interrupted
			for status == simplex.Interrupted {
				status = program.Solve(unlimited(sometimes))
			}
			if _, err := p.certify(program, status); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			counts[status]++
			d.change(&p, declared, program)
		}
	}
	if counts[simplex.Optimal] < 5000 || counts[simplex.Infeasible] < 2000 {
		t.Errorf("the statuses are lopsided: %v", counts)
	}
}

// exactOptimum asks GLPK, in rational arithmetic.
func (p problem) exactOptimum(t *testing.T, folder string) float64 {
	t.Helper()
	input, output := filepath.Join(folder, "program.mps"), filepath.Join(folder, "solution")
	if err := lpfile.Write(input, p.columns, p.rows); err != nil {
		t.Fatal(err)
	}
	if log, err := exec.CommandContext(t.Context(), "glpsol", "--exact", "--freemps", input, "-w", output).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, log)
	}
	text, err := os.ReadFile(output)
	match := regexp.MustCompile(`(?m)^s bas \d+ \d+ (\w) \w (\S+)`).FindSubmatch(text)
	if err != nil || match == nil {
		t.Fatalf("%v: %s", err, text)
	}
	if string(match[1]) != "f" {
		return math.Inf(1)
	}
	optimum, err := strconv.ParseFloat(string(match[2]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return optimum
}

func TestOptimaAgreeWithGLPK(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts thousands of processes")
	}
	corpus.Need(t, "glpsol")
	folder := t.TempDir()
	for seed := range 3000 {
		d := newDrawer(seed)
		p := d.problem(35)
		p.rows = append(p.rows, d.row(35)) // GLPK wants one.
		program := simplex.New(p.columns, p.rows)
		got, err := p.certify(program, program.Solve(unlimited(never)))
		if want := p.exactOptimum(t, folder); err != nil || !near(got, want) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
		}
	}
}

func TestACutoffComesWithItsProof(t *testing.T) {
	cut := 0
	for seed := range 1500 {
		p := newDrawer(seed).problem(25)
		whole := simplex.New(p.columns, p.rows)
		if whole.Solve(unlimited(never)) != simplex.Optimal {
			continue
		}
		limits := unlimited(never)
		limits.Cutoff = whole.Objective() - 1
		program := simplex.New(p.columns, p.rows)
		if status := program.Solve(limits); status != simplex.CutOff || p.bound(program.Multipliers(nil), 1) < limits.Cutoff-1e-4 {
			t.Fatalf("seed %d: status %d, and the multipliers prove %v", seed, status, p.bound(program.Multipliers(nil), 1))
		}
		if program.Iterations < whole.Iterations {
			cut++
		}
	}
	if cut < 20 {
		t.Errorf("the cutoff saved iterations only %d times", cut)
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	d := newDrawer(3)
	p := d.problem(1)
	for len(p.columns) < 200 {
		d = newDrawer(3 * d.IntN(1000))
		p = d.problem(300)
	}
	p.rows = nil
	for range 200 {
		p.rows = append(p.rows, d.row(1<<30))
	}
	program := simplex.New(p.columns, p.rows)
	limits := unlimited(never)
	branch := func() {
		for j, c := range p.columns {
			program.SetBounds(j, d.point[j], d.point[j])
			program.Solve(limits)
			program.SetBounds(j, c.Lower, c.Upper)
		}
	}
	for range 5 { // until its lists have their sizes
		branch()
	}
	before := program.Iterations
	allocations := testing.AllocsPerRun(1, branch)
	if iterations := float64(program.Iterations-before) / 2; iterations < 500 || allocations > iterations/50 {
		t.Errorf("%v allocations in %v iterations", allocations, iterations)
	}
}
