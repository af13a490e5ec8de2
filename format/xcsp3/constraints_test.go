package xcsp3

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/psolve/psolve/model"
)

// document puts the variables on line 2 and the constraints from line 3.
func document(variables, constraints string) string {
	return "<instance format='XCSP3' type='CSP'>\n<variables>" + variables + "</variables>\n<constraints>" + constraints + "</constraints></instance>"
}

func mustRead(tb testing.TB, doc string) *Instance {
	tb.Helper()
	instance, err := Read(context.Background(), "test.xml", strings.NewReader(doc))
	if err != nil {
		tb.Fatal(err)
	}
	return instance
}

// forEachAssignment visits every combination of the values in the domains of m.
func forEachAssignment(m *model.Model, prefix []int64, visit func([]int64)) {
	if len(prefix) == m.NumVars() {
		visit(prefix)
		return
	}
	for v := range m.Domain(len(prefix)).All() {
		forEachAssignment(m, append(prefix, v), visit)
	}
}

// A meaning is constraints on three variables, and the same in Go.
type meaning struct {
	xml   string
	holds func(a, b, c int64) bool
}

func checkMeanings(t *testing.T, variables string, meanings []meaning) {
	t.Helper()
	for _, want := range meanings {
		if !strings.HasPrefix(want.xml, "<") {
			want.xml = "<intension>" + want.xml + "</intension>"
		}
		t.Run(want.xml, func(t *testing.T) {
			m := mustRead(t, document(variables, want.xml)).Model()
			forEachAssignment(m, nil, func(v []int64) {
				if got := m.Check(v) == nil; got != want.holds(v[0], v[1], v[2]) {
					t.Fatalf("%v is a solution: %t", v, got)
				}
			})
		})
	}
}

const (
	abc    = `<var id="a"> -3..3 </var><var id="b" as="a"/><var id="c" as="b"/>`
	array3 = `<array id="x" size="[3]"> -3..3 </array>`
	colors = `<var id="a" type="symbolic"> red green blue </var><var id="b" type="symbolic"> blue red </var><var id="c"> 0..2 </var>`
)

func TestArithmetic(t *testing.T) {
	checkMeanings(t, abc, []meaning{
		{"eq(neg(a),abs(b))", func(a, b, _ int64) bool { return -a == max(b, -b) }},
		{"eq(add(a,b,+1),sub(c,-1))", func(a, b, c int64) bool { return a+b == c }},
		{"eq(mul(a,b,c,2),-12)", func(a, b, c int64) bool { return a*b*c == -6 }},
		{"eq(div(a,b),c)", func(a, b, c int64) bool { return b != 0 && a/b == c }},
		{"eq(mod(a,b),c)", func(a, b, c int64) bool { return b != 0 && a%b == c }},
		{"gt(sqr(a),pow(b,3))", func(a, b, _ int64) bool { return a*a > b*b*b }},
		{"ge(dist(a,b),c)", func(a, b, c int64) bool { return max(a-b, b-a) >= c }},
		{"lt(min(a,b,1),max(b,c))", func(a, b, c int64) bool { return min(a, b, 1) < max(b, c) }},
		{"eq(if(le(a,0),b,c),1)", func(a, b, c int64) bool { return a <= 0 && b == 1 || a > 0 && c == 1 }},
		{"<intension><function> le ( a ,\n b ) </function></intension>", func(a, b, _ int64) bool { return a <= b }},
	})
}

func TestLogic(t *testing.T) {
	checkMeanings(t, abc, []meaning{
		{"eq(a,b,c)", func(a, b, c int64) bool { return a == b && b == c }},
		{"ne(a,b,c)", func(a, b, c int64) bool { return a != b && b != c && a != c }},
		{"eq(a,eq(b,c))", func(a, b, c int64) bool { return a == 1 && b == c || a == 0 && b != c }},
		{"or(not(gt(a,0)),and(gt(b,0),gt(c,0)))", func(a, b, c int64) bool { return a <= 0 || b > 0 && c > 0 }},
		{"xor(gt(a,0),gt(b,0),gt(c,0))", func(a, b, c int64) bool { return a > 0 != (b > 0) != (c > 0) }},
		{"iff(gt(a,0),gt(b,0),gt(c,0))", func(a, b, c int64) bool { return a > 0 == (b > 0) && b > 0 == (c > 0) }},
		{"imp(gt(a,0),gt(b,0))", func(a, b, _ int64) bool { return a <= 0 || b > 0 }},
	})
}

func TestSets(t *testing.T) {
	checkMeanings(t, abc, []meaning{
		{"in(a,set(-1,2))", func(a, _, _ int64) bool { return a == -1 || a == 2 }},
		{"in(a,set())", func(_, _, _ int64) bool { return false }},
		{"in(a,set(b,0,neg(c)))", func(a, b, c int64) bool { return a == b || a == 0 || a == -c }},
		{"notin(a,set(b,0))", func(a, b, _ int64) bool { return a != b && a != 0 }},
		{"notin(div(a,b),set(1))", func(a, b, _ int64) bool { return b != 0 && a/b != 1 }},
		{"not(in(div(a,b),set(1)))", func(a, b, _ int64) bool { return b == 0 || a/b != 1 }},
	})
}

func extension(list, kind, tuples string) string {
	return "<extension><list>" + list + "</list><" + kind + ">" + tuples + "</" + kind + "></extension>"
}

func sum(list, coeffs, condition string) string {
	if coeffs != "" {
		coeffs = "<coeffs>" + coeffs + "</coeffs>"
	}
	return "<sum><list>" + list + "</list>" + coeffs + "<condition>" + condition + "</condition></sum>"
}

func TestExtension(t *testing.T) {
	checkMeanings(t, abc, []meaning{
		{extension("a b", "supports", "(1,-2) ( 0 , +3 )\n(2,*)(9,9)"), func(a, b, _ int64) bool { return a == 1 && b == -2 || a == 0 && b == 3 || a == 2 }},
		{extension("c b a", "conflicts", "(1,*,2)(*,0,*)"), func(a, b, c int64) bool { return (c != 1 || a != 2) && b != 0 }},
		{extension("a b", "supports", " "), func(_, _, _ int64) bool { return false }},
		{extension("a b", "conflicts", ""), func(_, _, _ int64) bool { return true }},
		{extension("a", "supports", "-3 0..2"), func(a, _, _ int64) bool { return a == -3 || 0 <= a && a <= 2 }},
		{extension("a", "conflicts", "-infinity..0 2"), func(a, _, _ int64) bool { return a > 0 && a != 2 }},
		{extension("a", "supports", "(1)(3)"), func(a, _, _ int64) bool { return a == 1 || a == 3 }},
	})
}

func TestSum(t *testing.T) {
	checkMeanings(t, abc, []meaning{
		{sum("a b", "", "(eq,c)"), func(a, b, c int64) bool { return a+b == c }},
		{sum("a b c", "2x2 -1", " ( lt , 1 ) "), func(a, b, c int64) bool { return 2*a+2*b-c < 1 }},
		{sum("a b", "c 3", "(ge,2)"), func(a, b, c int64) bool { return a*c+3*b >= 2 }},
		{sum("mul(a, b) abs(c)", "", "(ne,0)"), func(a, b, c int64) bool { return a*b+max(c, -c) != 0 }},
		{sum("a b", "", "(in,1..2)"), func(a, b, _ int64) bool { return a+b == 1 || a+b == 2 }},
		{sum("a b", "", "(notin,{0,4})"), func(a, b, _ int64) bool { return a+b != 0 && a+b != 4 }},
		{sum("a a", "", "(in,set(2,3))"), func(a, _, _ int64) bool { return a == 1 }},
		{sum("", "", "(gt,a)"), func(a, _, _ int64) bool { return a < 0 }},
	})
}

func TestAllDifferentAndInstantiation(t *testing.T) {
	checkMeanings(t, array3, []meaning{
		{"<allDifferent> x[] </allDifferent>", func(a, b, c int64) bool { return a != b && b != c && a != c }},
		{"<allDifferent><list> x[0] add(x[1],1) </list></allDifferent>", func(a, b, _ int64) bool { return a != b+1 }},
		{"<instantiation><list> x[1..2] x[0] </list><values> -1x2 3 </values></instantiation>", func(a, b, c int64) bool { return a == 3 && b == -1 && c == -1 }},
	})
}

func TestSymbolic(t *testing.T) {
	const red, green, blue = 0, 1, 2
	checkMeanings(t, colors, []meaning{
		{"eq(a,b)", func(a, b, _ int64) bool { return a == b }},
		{"iff(ne(b,blue),eq(c,1))", func(_, b, c int64) bool { return b == red == (c == 1) }},
		{"in(a,set(green,blue))", func(a, _, _ int64) bool { return a != red }},
		{"eq(a,if(eq(c,0),green,b))", func(a, b, c int64) bool { return c == 0 && a == green || c != 0 && a == b }},
		{extension("a c", "supports", "(blue,1)(pink,2)(*,0)"), func(a, _, c int64) bool { return a == blue && c == 1 || c == 0 }},
		{extension("b", "conflicts", "red pink"), func(_, b, _ int64) bool { return b == blue }},
		{"<allDifferent> a b </allDifferent>", func(a, b, _ int64) bool { return a != b }},
		{"<instantiation><list> a c </list><values> green 2 </values></instantiation>", func(a, _, c int64) bool { return a == green && c == 2 }},
	})
}

func TestGroups(t *testing.T) {
	group := func(template string, args ...string) string {
		return "<block class='c'><block><group note='n'>" + template + "<args>" + strings.Join(args, "</args><args>") + "</args></group></block></block>"
	}
	checkMeanings(t, array3, []meaning{
		{group("<intension> lt(%1,%0) </intension>", "x[0..1]", "2 neg(x[2])"), func(a, b, c int64) bool { return b < a && -c < 2 }},
		{group("<intension> eq(add(%...),%0) </intension>", "1 x[]"), func(a, b, c int64) bool { return a+b+c == 1 }},
		{group(sum("%...", "", "(le,%0)"), "1 x[]", "x[0] x[1] 1x2"), func(a, b, c int64) bool { return a+b+c <= 1 && b+2 <= a }},
		{group(sum("%0", "", "(in,%1)"), "x[0] 1..2", "x[1] {0,3}"), func(a, b, _ int64) bool { return (a == 1 || a == 2) && (b == 0 || b == 3) }},
		{group(extension("%0", "supports", "%1"), "x[0] 1", "x[1] 2"), func(a, b, _ int64) bool { return a == 1 && b == 2 }},
	})
}

func TestSlides(t *testing.T) {
	for slide, want := range map[string][][]int{
		`><list> x[] </list>%2`:                                   {{0, 1, 2}, {1, 2, 3}, {2, 3, 4}},
		`><list offset="2"> x[] </list>%1`:                        {{0, 1}, {2, 3}},
		`><list> x[0] </list>%1`:                                  nil,
		` circular="true"><list> x[0..2] </list>%1`:               {{0, 1}, {1, 2}, {2, 0}},
		` circular="true"><list offset="2"> x[] </list>%1`:        {{0, 1}, {2, 3}, {4, 0}},
		`><list collect="4"> x[] </list>%...`:                     {{0, 1, 2, 3}, {1, 2, 3, 4}},
		`><list collect="2">x[0..2]</list><list>x[3..4]</list>%2`: {{0, 1, 3}, {1, 2, 4}},
	} {
		xml := "<slide" + strings.NewReplacer("%1", "%0 %1", "%2", "%0 %1 %2").Replace(strings.Replace(slide, "%", "<allDifferent> %", 1)) + "</allDifferent></slide>"
		var got [][]int
		for _, c := range mustRead(t, document(`<array id="x" size="[5]"> 0..4 </array>`, xml)).Model().Constraints() {
			var window []int
			for _, x := range c.(model.Distinct).Terms {
				window = append(window, x.Index())
			}
			got = append(got, window)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: windows %v, want %v", xml, got, want)
		}
	}
}

func TestGroupSharesItsRows(t *testing.T) {
	xml := "<group>" + extension("%0 %1", "supports", "(0,1)(-9223372036854775806,9223372036854775806)") + "<args> a b </args><args> b c </args></group>"
	var rows [][]int64
	for _, c := range mustRead(t, document(abc, xml)).Model().Constraints() {
		rows = append(rows, c.(model.Table).Rows)
	}
	if len(rows) != 2 || &rows[0][0] != &rows[1][0] || !slices.Equal(rows[1], []int64{0, 1, model.MinValue, model.MaxValue}) {
		t.Errorf("rows %v are wrong or not shared", rows)
	}
}
