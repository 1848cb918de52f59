package markup

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// lexer cuts JSON, Python values and GML into tokens. One lenient lexer serves all
// three, and unlike encoding/json it streams Python's quotes, tuples and bare keys.
// Commas and comments count as blanks.
type lexer struct {
	Text
	input  *bufio.Reader
	raw    bool // a backslash in a string is itself, and entities stand for characters
	line   int
	open   []byte // the brackets that are to close
	kind   byte   // of the current token: a bracket, ':', '"', 'w' for a word, or 0 at the end
	text   string
	buffer []byte
	err    error
}

func (m Text) lex(raw bool) *lexer {
	l := &lexer{Text: m, input: bufio.NewReader(m.Lines), raw: raw, line: 1}
	l.next()
	return l
}

// fail keeps the first error, and ends the tokens.
func (l *lexer) fail(err error) {
	if err != nil {
		l.err = cmp.Or(l.err, intake.AtLine(l.line, err))
		l.kind = 0
	}
}

func (l *lexer) read() (byte, bool) {
	c, err := l.input.ReadByte()
	if err != nil && !errors.Is(err, io.EOF) {
		l.fail(err)
	} else if int64(len(l.buffer)) > l.Lines.Longest {
		l.fail(intake.OverLimit("the length in bytes of a word or string is", l.Lines.Longest, "line"))
	}
	return c, err == nil && l.err == nil
}

var errOpenBracket = errors.New("the text ends with a bracket or quote still open, so it is cut short (truncated): fetch the file again")

func (l *lexer) next() {
	l.kind, l.text = 0, ""
	l.buffer = l.buffer[:0]
	for comment := false; l.kind == 0 && l.err == nil; {
		switch c, ok := l.read(); {
		case !ok:
			if len(l.open) > 0 {
				l.fail(errOpenBracket)
			}
			return
		case c == '\n':
			l.line++
			comment = false
		case comment || c == '#':
			comment = true
		case c <= ' ' || c == ',':
		case c == '"' || c == '\'' && !l.raw:
			l.quoted(c)
		case strings.IndexByte("[{()}]:", c) >= 0:
			l.bracket(c)
		default:
			l.word(c)
		}
	}
}

func (l *lexer) bracket(c byte) {
	l.kind, l.text = c, string(c)
	switch opening := strings.IndexByte("[{(", c); {
	case c == ':':
	case opening >= 0 && int64(len(l.open)) >= l.Depth:
		l.fail(l.tooDeep())
	case opening >= 0:
		l.open = append(l.open, "]})"[opening])
	case len(l.open) == 0 || l.open[len(l.open)-1] != c:
		l.fail(fmt.Errorf("the bracket %q closes none", c))
	default:
		l.open = l.open[:len(l.open)-1]
	}
}

func (l *lexer) word(c byte) {
	for ok := true; ok; c, ok = l.read() {
		if c <= ' ' || strings.IndexByte(`[{()}]:,"`, c) >= 0 {
			_ = l.input.UnreadByte() // it has just been read
			break
		}
		l.buffer = append(l.buffer, c)
	}
	if l.err == nil {
		l.kind, l.text = 'w', string(l.buffer)
	}
}

func (l *lexer) quoted(quote byte) {
	for escaped := false; ; {
		c, ok := l.read()
		if !ok {
			l.fail(errOpenBracket)
			return
		}
		if c == quote && !escaped {
			break
		}
		if c == '\n' {
			l.line++
		}
		l.buffer = append(l.buffer, c)
		escaped = c == '\\' && !escaped && !l.raw
	}
	l.kind, l.text = '"', string(l.buffer)
	switch {
	case l.raw:
		l.text = entity.ReplaceAllStringFunc(l.text, character)
	case strings.Contains(l.text, `\`):
		l.text = unescape(intake.LegacyText(l.text))
	}
}

var entity = regexp.MustCompile(`&#?\w+;`)

// character returns what an entity stands for. The library would also find one at the start
// of a longer word, as browsers do in "&regulation;".
func character(entity string) string {
	if plain := html.UnescapeString(entity); plain == ";" || !strings.HasSuffix(plain, ";") {
		return plain
	}
	return entity
}

// unescape reads JSON's escapes, or else Python's.
func unescape(text string) (plain string) {
	if json.Unmarshal([]byte(`"`+text+`"`), &plain) == nil {
		return plain
	}
	var out strings.Builder
	for text = strings.NewReplacer(`\\`, `\\`, `\'`, "'", `\"`, `"`).Replace(text); text != ""; {
		r, _, rest, err := strconv.UnquoteChar(text, 0)
		if err != nil {
			r, rest = '\\', text[1:]
		}
		out.WriteRune(r)
		text = rest
	}
	return out.String()
}

func (l *lexer) opens() bool  { return l.kind == '[' || l.kind == '{' || l.kind == '(' }
func (l *lexer) closes() bool { return l.kind == ']' || l.kind == '}' || l.kind == ')' || l.kind == 0 }

// each calls take at the start of each element between the brackets that open here.
func (l *lexer) each(take func()) {
	if !l.opens() {
		l.fail(fmt.Errorf("expected a list, found %s", intake.Excerpt(l.text)))
		return
	}
	for l.next(); !l.closes(); {
		take()
	}
	l.next()
}

// skip passes over a value without holding it.
func (l *lexer) skip() {
	if l.opens() {
		l.each(l.skip)
	} else {
		l.next()
	}
}
