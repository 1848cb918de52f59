package markup

import (
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// ParseGML reads each graph of a file in the Graph Modelling Language.
func ParseGML(m Text) error {
	l := m.lex(true)
	for l.kind != 0 {
		if l.gmlKey() != "graph" {
			l.skip()
			continue
		}
		directed := false
		l.each(func() {
			switch l.gmlKey() {
			case "directed":
				directed = l.value().Text == "1"
			case "node":
				node := l.gmlRecord()
				l.declare(node.Member("id").ID(), node)
			case "edge":
				edge := l.gmlRecord()
				l.fail(l.Edge(edge.Member("source").ID(), edge.Member("target").ID(), directed))
				if edge.Member("weight", "value").Scalar() {
					l.Weight()
				}
			default:
				l.skip()
			}
		})
		if l.err == nil {
			l.fail(l.End(Expected))
		}
	}
	return l.err
}

func (l *lexer) gmlKey() string {
	key := strings.ToLower(l.text)
	if l.kind != 'w' || scan.IsNumber(key) {
		l.fail(fmt.Errorf("expected a GML key, found %s", intake.Excerpt(l.text)))
	}
	l.next()
	if l.closes() {
		l.fail(fmt.Errorf("the GML key %s has no value", intake.Excerpt(key)))
	}
	return key
}

// gmlRecord reads the plain attributes of a node or an edge.
func (l *lexer) gmlRecord() (record Value) {
	const mostKept = 1000
	l.each(func() {
		if key := l.gmlKey(); l.opens() || len(record.Keys) == mostKept {
			l.skip()
		} else {
			record.add(key, l.value())
		}
	})
	return record
}
