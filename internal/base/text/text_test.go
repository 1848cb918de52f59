package text

import (
	"slices"
	"testing"
)

func TestTextStaysInert(t *testing.T) {
	for _, c := range []struct {
		escape   func(string) string
		in, want string
	}{
		{Terminal, "größe 图 <b>", "größe 图 <b>"},
		{Terminal, "a\x1b[2Jb\n\u009b\u202e\xff", `a\x1b[2Jb\n\u009b\u202e\xff`},
		{TerminalLines, "a\a\nb", "a\\a\nb"},
		{CSVCell, "=1+1", "'=1+1"},
		{CSVCell, " @SUM(A1)", "' @SUM(A1)"},
		{CSVCell, "-2+3", "'-2+3"},
		{CSVCell, "-Inf", "'-Inf"},
		{CSVCell, "-2.5", "-2.5"},
		{CSVCell, "a=b", "a=b"},
		{MakeStorable, "a\x00b\xff", "a\uFFFDb\uFFFD"},
	} {
		if got := c.escape(c.in); got != c.want {
			t.Errorf("%q became %q, want %q", c.in, got, c.want)
		}
	}
}

func TestNearest(t *testing.T) {
	names := []string{"DSJC250.5", "DSJC500.5", "queen6_6", "myciel3"}
	for typed, want := range map[string][]string{
		"dsjc250.5":      {"DSJC250.5", "DSJC500.5"},
		"queen":          {"queen6_6"},
		"myciel3.col.gz": {"myciel3"},
		"zzz":            nil,
	} {
		if got := Nearest(typed, names); !slices.Equal(got, want) {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}

func TestFold(t *testing.T) {
	for written, typed := range map[string]string{
		"Übersicht": "ubersicht", "U\u0308bersicht": "ÜBERSICHT", " Art\u00a0 History ": "art history", "Women’s – 1": "women's - 1",
		"Größe": "GROSSE", "Prü\u00adfung": "prufung", "Søren": "soren", "ＡＢ１": "ab1", "a\tb": `a\tb`, "ΟΔΟΣ": "οδός", "期末": "期末",
	} {
		if Fold(written) != Fold(typed) {
			t.Errorf("%q is %q, and %q is %q", written, Fold(written), typed, Fold(typed))
		}
	}
	if Fold("a b") == Fold("ab") || Fold("期") == Fold("末") {
		t.Error("different texts are alike")
	}
}

func TestMask(t *testing.T) {
	got := Mask(`load "exams@1": exams, a tabu search, maß`, []string{"exams@1", "exams", "ma", "a", "…"})
	if want := `load "…": …, … tabu search, maß`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
