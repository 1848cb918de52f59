package migrations_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// opaque matches the parts of SQL in which a bracket, a comma or a semicolon means nothing:
// comments, strings, quoted names and the bodies of functions.
var opaque = regexp.MustCompile(`(?s)--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|\$\$.*?\$\$`)

// atomicBody matches a function's body that is not quoted, whose semicolons do not end the CREATE.
var atomicBody = regexp.MustCompile(`(?s)BEGIN ATOMIC.*?;\s*END\b`)

// piece is a statement, or an item in a list, with the comments that are written at it.
type piece struct {
	above  string // whole lines
	sql    string // without its separator
	beside string // at the end of its last line
}

// format writes a piece on lines of its own.
func (p piece) format(indent, separator string) string {
	var out strings.Builder
	for line := range strings.Lines(p.above) {
		out.WriteString(indent + line)
	}
	out.WriteString(strings.TrimRight(indent+p.sql+separator+" "+p.beside, " ") + "\n")
	return out.String()
}

// blank returns SQL of the same length, with spaces for comments and quotes for the other opaque parts.
func blank(sql string) string {
	return opaque.ReplaceAllStringFunc(sql, func(part string) string {
		if part[0] == '-' || part[0] == '/' {
			return strings.Repeat(" ", len(part))
		}
		return strings.Repeat("'", len(part))
	})
}

// split cuts SQL at each separator that is outside brackets. A comment that an empty
// line parts from what follows, such as the heading of a file, is dropped.
func split(sql string, separator byte) (pieces []piece) {
	code := atomicBody.ReplaceAllStringFunc(blank(sql), strings.NewReplacer(";", " ").Replace) + string(separator)
	sql += "\n\n"
	start, depth := 0, 0
	for i := range len(code) {
		switch code[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
		if code[i] != separator || depth > 0 {
			continue
		}
		bare := strings.TrimSpace(code[start:i])
		if bare != "" {
			first := start + strings.Index(code[start:i], bare)
			last := first + len(bare)
			pieces = append(pieces, piece{commentAbove(sql[:first]), sql[first:last], commentBeside(sql[last:], separator)})
		}
		start = i + 1
	}
	return pieces
}

// commentAbove returns the comment lines that come right before the last line of some text,
// unless that line has something on it already.
func commentAbove(before string) (comment string) {
	lines := strings.Split(before, "\n")
	if strings.TrimSpace(lines[len(lines)-1]) != "" {
		return ""
	}
	for _, line := range slices.Backward(lines[:len(lines)-1]) {
		line = strings.TrimSpace(line)
		if !strings.HasPrefix(line, "--") {
			break
		}
		comment = line + "\n" + comment
	}
	return comment
}

// commentBeside returns the comment that some text starts with, after a separator at most.
func commentBeside(after string, separator byte) string {
	line, _, _ := strings.Cut(after, "\n")
	line = strings.TrimLeft(line, " "+string(separator))
	if !strings.HasPrefix(line, "--") {
		return ""
	}
	return line
}

func TestSplitKeepsStatementsAsWritten(t *testing.T) {
	got := split("-- A heading.\n\n-- Of one;\n-- and more.\nSELECT ';', $$ -- ' ; $$; -- it's one\nSELECT (1;\n-- inner\n2); SELECT 3\n", ';')
	want := []piece{
		{"-- Of one;\n-- and more.\n", "SELECT ';', $$ -- ' ; $$", "-- it's one"},
		{"", "SELECT (1;\n-- inner\n2)", ""},
		{"", "SELECT 3", ""},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
