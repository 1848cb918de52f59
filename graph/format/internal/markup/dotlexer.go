package markup

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// dotLexer cuts DOT into tokens. Their kinds are the signs { } [ ] ; , : = and +, '-' for an
// edge, 'w' for a word or number, '"' for a quoted or HTML string, and 0 at the end.
type dotLexer struct{ lexer }

var errCutDOT = errors.New("truncated DOT: the text ends in the middle of a graph, so it is cut short: fetch the file again")

func (l *dotLexer) peek() byte {
	ahead, _ := l.input.Peek(1) // a fault shows again on the next read
	if len(ahead) == 0 {
		return 0
	}
	return ahead[0]
}

// within reads a byte of something that has yet to end.
func (l *dotLexer) within() byte {
	c, ok := l.read()
	if !ok {
		l.fail(errCutDOT)
	} else if c == '\n' {
		l.line++
	}
	return c
}

func (l *dotLexer) next() {
	l.kind, l.text = 0, ""
	l.buffer = l.buffer[:0]
	for comment := false; l.kind == 0 && l.err == nil; {
		switch c, ok := l.read(); {
		case !ok:
			return
		case c == '\n':
			l.line++
			comment = false
		case comment || c == '#' || c == '/' && l.peek() == '/':
			comment = true
		case c <= ' ':
		case c == '/' && l.peek() == '*':
			l.blockComment()
		case c == '"':
			l.quoted()
		case c == '<':
			l.html()
		case c == '-' && (l.peek() == '-' || l.peek() == '>'):
			l.kind, l.text = '-', "-"+string(l.within())
		case strings.IndexByte("{}[];,:=+", c) >= 0:
			l.kind, l.text = c, string(c)
		default:
			l.word(c)
		}
	}
}

func (l *dotLexer) blockComment() {
	l.within()
	for last, c := byte(0), l.within(); l.err == nil && (last != '*' || c != '/'); {
		last, c = c, l.within()
	}
}

func (l *dotLexer) take(kind byte) {
	if l.err == nil {
		l.kind, l.text = kind, intake.LegacyText(string(l.buffer))
	}
}

// quoted knows two escapes: of a quote, and of a line's end.
func (l *dotLexer) quoted() {
	for c := l.within(); c != '"' && l.err == nil; c = l.within() {
		if c == '\\' {
			c = l.within()
			if c == '\n' {
				continue
			} else if c != '"' {
				l.buffer = append(l.buffer, '\\')
			}
		}
		l.buffer = append(l.buffer, c)
	}
	l.take('"')
}

// html reads an id in angle brackets, which make no more difference to it than quotes.
func (l *dotLexer) html() {
	for depth := 1; l.err == nil; {
		c := l.within()
		switch c {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			break
		}
		l.buffer = append(l.buffer, c)
	}
	l.take('"')
}

var dotNumber = regexp.MustCompile(`^-?(\.[0-9]+|[0-9]+(\.[0-9]*)?)$`)

func inName(c byte) bool {
	return c == '_' || c >= 0x80 || c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9'
}

// word refuses a run such as 2a or a.1, which Graphviz would take for two ids.
func (l *dotLexer) word(c byte) {
	name := inName(c) && (c < '0' || c > '9')
	for l.buffer = append(l.buffer, c); l.err == nil && (inName(l.peek()) || l.peek() == '.'); {
		name = name && l.peek() != '.'
		l.buffer = append(l.buffer, l.within())
	}
	if !name && !dotNumber.Match(l.buffer) {
		l.fail(fmt.Errorf("malformed DOT: %s is neither a name nor a number: put it in quotes", intake.Excerpt(l.buffer)))
	}
	l.take('w')
}
