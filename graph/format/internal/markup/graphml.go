package markup

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// graphMLReader reads GraphML. A nested graph becomes part of the graph around it.
type graphMLReader struct {
	Text
	directed           []bool            // the default of each enclosing graph
	nodeKeys, edgeKeys map[string]string // attribute names by key id
	node               string            // the id of the node last opened
	key                string            // the attribute being read, if it is wanted
	value              []byte
}

// ParseGraphML reads each top-level graph of a GraphML document.
func ParseGraphML(m Text) error {
	return m.parseXML(&graphMLReader{Text: m, nodeKeys: map[string]string{}, edgeKeys: map[string]string{}})
}

func (r *graphMLReader) start(parent, name string, element xml.StartElement) (_ string, err error) {
	switch parent + ">" + name {
	case "/>graphml":
	case "graphml>key":
		id, domain := attribute(element, "id"), attribute(element, "for")
		if !strings.EqualFold(domain, "edge") {
			r.nodeKeys[id] = cmp.Or(attribute(element, "attr.name"), id)
		}
		if !strings.EqualFold(domain, "node") {
			r.edgeKeys[id] = cmp.Or(attribute(element, "attr.name"), id)
		}
	case "/>graph", "graphml>graph", "node>graph", "edge>graph":
		r.directed = append(r.directed, strings.EqualFold(attribute(element, "edgedefault"), "directed"))
	case "graph>node":
		r.node = attribute(element, "id")
		err = r.Node(r.node)
	case "graph>edge":
		own := attribute(element, "directed")
		err = r.Edge(attribute(element, "source"), attribute(element, "target"), own == "true" || own == "1" || own == "" && r.directed[len(r.directed)-1])
	case "graph>hyperedge":
		err = errors.New("a <hyperedge> has no place in a graph: replace it with the edges that you mean")
	case "node>data":
		if key := r.nodeKeys[attribute(element, "key")]; key != "" && r.Wants(key) {
			r.key = key
			r.value = r.value[:0]
		}
	case "edge>data":
		if strings.EqualFold(r.edgeKeys[attribute(element, "key")], "weight") {
			r.Weight()
		}
	default:
		name = ""
		if parent == "/" {
			err = fmt.Errorf("this is XML with the root %s, not GraphML: export the graph as GraphML", intake.Excerpt(element.Name.Local))
		}
	}
	return name, err
}

func (r *graphMLReader) text(data xml.CharData) {
	if r.key != "" && int64(len(r.value)) <= r.Lines.Longest {
		r.value = append(r.value, data...)
	}
}

func (r *graphMLReader) end(name string) error {
	if name == "data" && r.key != "" {
		r.Attribute(r.node, r.key, string(r.value))
		r.key = ""
	}
	if name == "graph" {
		r.directed = r.directed[:len(r.directed)-1]
		if len(r.directed) == 0 {
			return r.End(Expected)
		}
	}
	return nil
}
