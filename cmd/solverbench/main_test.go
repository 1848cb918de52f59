package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/corpus"
)

func execute(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	root := newRoot()
	root.SetOut(&out)
	root.SetArgs(append([]string{"--corpus", corpus.Path(t)}, args...))
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

// script returns the path of a program that prints a line.
func script(t *testing.T, line string) string {
	path := filepath.Join(t.TempDir(), "head")
	if err := os.WriteFile(path, []byte("#!/bin/sh\necho '"+line+"'\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTables(t *testing.T) {
	for _, c := range []struct{ args, want []string }{
		{[]string{"records", "--only", "DSJR500.5", "--seeds", "2"}, []string{"| DSJR500.5 | 122 | 122, 122 | 122 | yes |", "1 of 1 targets met"}},
		{[]string{"records", "--only", "DSJC250.5", "--seeds", "1", "--budget", "1ns"}, []string{"**no**", "0 of 1 targets met"}},
		{[]string{"sweep", "--only", "miles*"}, []string{"| miles750 | 31 | 31 | yes |", "5 of 5 equal", "5 of 5 are proven"}},
		{
			[]string{"members", corpus.Path(t, "dimacs", "myciel3.col.gz"), "--members", "tower", "--budget", "1m"},
			[]string{"| With all | tower |", "| myciel3 | 4 | 4 |", "|  | 1.00 |  |"},
		},
		{[]string{"table2", "dsatur", "--only", "mulsol*"}, []string{"| mulsol.i.1 | 49–49 | 49 | 49 | 49 | yes |"}},
		{[]string{"2sdp", "--only", "mulsol.i.1"}, []string{"| mulsol.i.1 | 49 | 49 | 49 | yes | yes |"}},
		{[]string{"scale", "--vertices", "3000", "--budget", "20ms"}, []string{"| 300 |", "| 3000 |", "Ten times the size"}},
		{
			[]string{"tabucol", "--only", "DSJC250.5", "--moves", "500", "--seeds", "2", "--head", script(t, "nb conflicted edges: 7")},
			[]string{"| DSJC250.5 | 27 |", "| 7.0 ± 0.0 |", "Geometric mean"},
		},
	} {
		out, err := execute(t, c.args...)
		if err != nil {
			t.Errorf("%v: %v", c.args, err)
		}
		for _, want := range c.want {
			if !strings.Contains(out, want) {
				t.Errorf("%v: no %q in\n%s", c.args, want, out)
			}
		}
	}
}

func TestMistakesAreExplained(t *testing.T) {
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"sweep", "--corpus", t.TempDir()}, "is --corpus right?"},
		{[]string{"records", "--seeds", "0"}, "--seeds must be"},
		{[]string{"records", "--only", "["}, "--only"},
		{[]string{"table2", "tabu"}, "choose from"},
		{[]string{"tabucol", "--moves", "10", "--head", script(t, "hello")}, "is it the authors' HEAD?"},
	} {
		if _, err := execute(t, c.args...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.args, err, c.want)
		}
	}
}

func TestMedian(t *testing.T) {
	if odd, even := median([]float64{5, 1, 3}), median([]float64{4, 1, 2, 9}); odd != 3 || even != 3 {
		t.Errorf("got %v and %v, want 3 and 3", odd, even)
	}
}
