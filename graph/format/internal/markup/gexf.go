package markup

import (
	"cmp"
	"encoding/xml"
	"fmt"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// gexfReader reads Gephi's GEXF. Nested nodes are vertices like any others, and
// time is ignored, so an edge that ever exists is one.
type gexfReader struct {
	Text
	directed bool
	titles   map[string]string // attribute names by id
	node     string
}

// ParseGEXF reads a GEXF document.
func ParseGEXF(m Text) error {
	return m.parseXML(&gexfReader{Text: m, titles: map[string]string{}})
}

func (r *gexfReader) start(parent, name string, element xml.StartElement) (_ string, err error) {
	switch parent + ">" + name {
	case "/>gexf", "graph>nodes", "node>nodes", "graph>edges", "node>edges", "node>attvalues":
	case "gexf>graph":
		r.directed = attribute(element, "defaultedgetype") == "directed"
	case "graph>attributes":
		if attribute(element, "class") != "node" {
			name = ""
		}
	case "attributes>attribute":
		r.titles[attribute(element, "id")] = attribute(element, "title")
	case "nodes>node":
		r.node = attribute(element, "id")
		err = r.Node(r.node)
		r.Attribute(r.node, "label", attribute(element, "label"))
		r.Attribute(r.node, "id", r.node)
	case "attvalues>attvalue":
		r.Attribute(r.node, r.titles[cmp.Or(attribute(element, "for"), attribute(element, "id"))], attribute(element, "value"))
	case "edges>edge":
		own := attribute(element, "type")
		err = r.Edge(attribute(element, "source"), attribute(element, "target"), own == "directed" || own == "" && r.directed)
		if attribute(element, "weight") != "" {
			r.Weight()
		}
	default:
		if parent == "/" || parent == "graph" && (name == "node" || name == "edge") {
			err = fmt.Errorf("the element %s is out of place in GEXF: export the graph again", intake.Excerpt(element.Name.Local))
		}
		name = ""
	}
	return name, err
}

func (*gexfReader) text(xml.CharData) {}

func (r *gexfReader) end(name string) error {
	if name == "graph" {
		return r.End(Expected)
	}
	return nil
}
