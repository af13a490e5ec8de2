package promise

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/psolve/psolve/"

func TestExportedNamesAreAsRecorded(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Name}} {{.ImportPath}} {{.Export}}", module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	var features []string
	for line := range strings.Lines(string(listing)) {
		fields := strings.SplitN(strings.TrimRight(line, "\r\n"), " ", 3)
		name, path, file := fields[0], fields[1], fields[2]
		if name == "main" || strings.Contains(path, "/internal/") {
			continue
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(file) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
		if err != nil {
			t.Fatal(err)
		}
		features = append(features, exports(pkg)...)
	}
	Check(t, "../../../api/go.txt", features)
}

func TestOnlyBreakingChangesLoseALine(t *testing.T) {
	const before = "const C = 1; func F(a int) {}; type S struct{ A int }; func (S) M() {}; type I interface{ M() }"
	for change, breaks := range map[[2]string]bool{
		{"a int", "b int"}: false, {"A int", "A, B int"}: false, {"const", "func G() {}; const"}: false,
		{"a int", "a int64"}: true, {"a int", "a ...int"}: true, {"= 1", "= 2"}: true, {"A int", "a int"}: true,
		{"A int", "A int; b []int"}: true, {"(S)", "(*S)"}: true, {"{ M() }", "{ M(); N() }"}: true,
	} {
		lost := missing(exportsOf(t, before), exportsOf(t, strings.Replace(before, change[0], change[1], 1)))
		if len(lost) > 0 != breaks {
			t.Errorf("%q loses %q", change, lost)
		}
	}
}

func exportsOf(t *testing.T, source string) []string {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", "package p; "+source, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return exports(pkg)
}

// A lister has a line for each thing about a package that a program could rely on.
type lister struct {
	pkg   *types.Package
	lines []string
}

func exports(pkg *types.Package) []string {
	l := &lister{pkg: pkg}
	for _, name := range slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) }) {
		switch o := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			l.add("const %s %s = %s", name, l.spell(o.Type()), o.Val().ExactString())
		case *types.Var:
			l.add("var %s %s", name, l.spell(o.Type()))
		case *types.Func:
			l.add("func %s%s", name, l.signature(o.Signature()))
		case *types.TypeName:
			l.addType(name, o.Type())
		}
	}
	return l.lines
}

func (l *lister) add(format string, args ...any) {
	l.lines = append(l.lines, strings.TrimPrefix(l.pkg.Path(), module)+": "+fmt.Sprintf(format, args...))
}

func (l *lister) addType(name string, t types.Type) {
	switch u := t.Underlying().(type) {
	case *types.Struct:
		if l.add("type %s struct", name); types.Comparable(t) {
			l.add("type %s is comparable", name)
		}
		for field := range u.Fields() {
			if field.Exported() {
				l.add("field %s.%s %s", name, field.Name(), l.spell(field.Type()))
			}
		}
	case *types.Interface:
		// Others can implement an interface only if all its methods are exported, and it must not grow then.
		if slices.ContainsFunc(slices.Collect(u.Methods()), func(m *types.Func) bool { return !m.Exported() }) {
			l.add("type %s sealed interface", name)
		} else {
			l.add("type %s %s", name, l.spell(u))
		}
	default:
		l.add("type %s %s", name, l.spell(u))
	}
	byValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if f, receiver := method.Obj().(*types.Func), name; f.Exported() {
			if byValue.Lookup(f.Pkg(), f.Name()) == nil {
				receiver = "*" + name
			}
			l.add("method (%s) %s%s", receiver, f.Name(), l.signature(f.Signature()))
		}
	}
}

func (l *lister) spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		return "func" + l.signature(s)
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == l.pkg.Path() {
			return ""
		}
		return p.Name()
	})
}

// signature leaves out the names of parameters, which may change.
func (l *lister) signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) (spelt []string) {
		for v := range tuple.Variables() {
			spelt = append(spelt, l.spell(v.Type()))
		}
		return spelt
	}
	var typeParams []string
	for p := range s.TypeParams().TypeParams() {
		typeParams = append(typeParams, p.Obj().Name()+" "+l.spell(p.Constraint()))
	}
	params := list(s.Params())
	if last := len(params) - 1; s.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	text := "(" + strings.Join(params, ", ") + ")"
	if typeParams != nil {
		text = "[" + strings.Join(typeParams, ", ") + "]" + text
	}
	if results := list(s.Results()); results != nil {
		text += " (" + strings.Join(results, ", ") + ")"
	}
	return text
}
