package markup

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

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
