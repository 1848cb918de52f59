package markup

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
	"regexp"
	"slices"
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

// key reads the key of a member, up to its value.
func (l *lexer) key() string {
	key := l.value()
	if l.kind != ':' {
		l.fail(fmt.Errorf("expected a colon after %s", intake.Excerpt(key.ID())))
	}
	l.next()
	return key.ID()
}

// Value is a word, a string, a list or a dictionary.
type Value struct {
	kind  byte // as in a token
	Text  string
	Keys  []string // of a dictionary, one for each item
	Items []Value
}

// value reads a Value that is small enough to hold.
func (l *lexer) value() Value {
	room := cmp.Or(l.Lines.Cells, math.MaxInt64)
	return l.valueWithin(&room)
}

func (l *lexer) valueWithin(room *int64) Value {
	v := Value{kind: l.kind, Text: l.text}
	*room--
	if *room < 0 {
		l.fail(intake.RowTooWide(l.Lines.Cells))
	}
	if !l.opens() {
		if l.closes() || l.kind == ':' {
			l.fail(errors.New("a value is missing"))
		}
		l.next()
		return v
	}
	v.Text = ""
	l.each(func() {
		item := l.valueWithin(room)
		if l.kind == ':' {
			l.next()
			v.Keys = append(v.Keys, item.ID())
			item = l.valueWithin(room)
		}
		v.Items = append(v.Items, item)
	})
	if v.Keys != nil && len(v.Keys) != len(v.Items) {
		l.fail(errors.New("a member of a dictionary has no key"))
		return Value{}
	}
	return v
}

// add appends a member to a dictionary.
func (v *Value) add(key string, item Value) {
	v.Keys = append(v.Keys, key)
	v.Items = append(v.Items, item)
}

// declare hands on a node with its attributes.
func (l *lexer) declare(id string, attributes Value) {
	l.fail(l.Node(id))
	for i, key := range attributes.Keys {
		l.Attribute(id, key, attributes.Items[i].ID())
	}
}

// Scalar reports whether the value is a word or a string.
func (v Value) Scalar() bool { return v.kind == 'w' || v.kind == '"' }

// ID returns the value as the name of a vertex, which a tuple can be too. It is
// "" for a null or a dictionary.
func (v Value) ID() string {
	switch {
	case v.kind == 'w' && (v.Text == "null" || v.Text == "None"), v.Keys != nil:
		return ""
	case v.Scalar() || len(v.Items) == 0:
		return v.Text
	}
	parts := make([]string, len(v.Items))
	for i, item := range v.Items {
		parts[i] = item.ID()
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// Member returns the first that a dictionary has of some keys, or the zero value. A key in
// another letter case counts if the exact one is not there.
func (v Value) Member(keys ...string) Value {
	for _, key := range keys {
		if i := slices.Index(v.Keys, key); i >= 0 {
			return v.Items[i]
		}
		if i := slices.IndexFunc(v.Keys, func(own string) bool { return strings.EqualFold(own, key) }); i >= 0 {
			return v.Items[i]
		}
	}
	return Value{}
}

// ParseValue reads a text that is one JSON or Python value.
func ParseValue(m Text) (Value, error) {
	l := m.lex(false)
	v := l.value()
	if l.kind != 0 {
		l.fail(fmt.Errorf("%s follows the JSON or Python value", intake.Excerpt(l.text)))
	}
	return v, l.err
}
