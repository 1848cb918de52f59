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
