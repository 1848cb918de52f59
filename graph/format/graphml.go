package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// graphMLReader streams the graphs of a GraphML document. A nested graph
// becomes part of the graph around it. The decoder expands no entities and
// fetches nothing.
type graphMLReader struct {
	opts      Options
	open      []string          // the names of the enclosing elements
	directed  []bool            // the default of each enclosing graph
	nodeKeys  map[string]string // attribute names by key id
	edgeKeys  map[string]string
	table     *vertexTable // of the graph being read
	nodes     int
	node      string            // the id of the node last opened
	naming    string            // the attribute being read, if it may hold the node's label
	name      []byte            // its text so far
	names     map[string]string // by node id, under Options.LabelKey
	otherName string            // an attribute that names nodes otherwise than their ids do
}

func readGraphML(lines *lineReader, decoded bool, opts Options, emit func(*Document) bool) error {
	if opts.NumericIDs == Auto {
		opts.NumericIDs = No // ids are exact: "007" is not "7"
	}
	const readAhead = 8192 // of the decoder's buffers
	token := &io.LimitedReader{R: lines}
	decoder := xml.NewDecoder(token)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if decoded || strings.HasPrefix(strings.ToLower(name), "utf") {
			return input, nil
		}
		declared, err := findEncoding(name)
		if err != nil {
			return nil, err
		}
		return declared.NewDecoder().Reader(input), nil
	}
	r := &graphMLReader{opts: opts, nodeKeys: map[string]string{}, edgeKeys: map[string]string{}}
	for graphs := 0; ; {
		token.N = min(opts.Limits.LineBytes, 1<<62) + readAhead
		next, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch {
		case token.N == 0:
			return atLine(line, overLimit("the length in bytes of an XML tag or text is", opts.Limits.LineBytes, "line"))
		case errors.Is(err, io.EOF) && graphs > 0:
			return nil
		case errors.Is(err, io.EOF):
			return errors.New("the XML holds no <graph> element")
		case err != nil:
			return atLine(line, explainXML(err))
		}
		doc, err := r.take(next)
		if err != nil {
			return atLine(line, err)
		}
		if doc != nil {
			if graphs++; !emit(doc) {
				return nil
			}
		}
	}
}

func explainXML(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok && strings.HasPrefix(err.Error(), "xml: "): // of the declaration, which it quotes in full
		return fmt.Errorf("%.240s", err.Error())
	case !ok:
		return err
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return errors.New("the XML ends with elements still open, so it is cut short (truncated): fetch the file again")
	case strings.Contains(syntax.Msg, "invalid UTF-8"):
		return errors.New("the XML is not UTF-8 and does not declare what it is: name its encoding, such as --encoding windows-1252")
	}
	return fmt.Errorf("malformed XML: %.120q: correct it, or export the graph again", syntax.Msg)
}

// take returns a document when the token ends one.
func (r *graphMLReader) take(token xml.Token) (*Document, error) {
	switch token := token.(type) {
	case xml.StartElement:
		return nil, r.start(token)
	case xml.CharData:
		if r.naming != "" && int64(len(r.name)) <= r.opts.Limits.LineBytes {
			r.name = append(r.name, token...)
		}
	case xml.EndElement:
		name := r.open[len(r.open)-1]
		r.open = r.open[:len(r.open)-1]
		if name == "data" && r.naming != "" {
			r.endName()
		}
		if name == "graph" {
			if r.directed = r.directed[:len(r.directed)-1]; len(r.directed) == 0 {
				return r.finish()
			}
		}
	}
	return nil, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if attr.Name.Space == "" && strings.EqualFold(attr.Name.Local, name) {
			return attr.Value
		}
	}
	return ""
}

func (r *graphMLReader) start(element xml.StartElement) error {
	if int64(len(r.open)) >= r.opts.Limits.XMLDepth {
		return overLimit("the depth of nested XML elements is", r.opts.Limits.XMLDepth, "xml_depth")
	}
	parent := "/"
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	}
	name := strings.ToLower(element.Name.Local)
	var err error
	switch parent + ">" + name {
	case "/>graphml":
	case "graphml>key":
		r.addKey(element)
	case "/>graph", "graphml>graph", "node>graph", "edge>graph":
		if len(r.directed) == 0 {
			r.table, r.nodes, r.names, r.otherName = newVertexTable(r.opts), 0, map[string]string{}, ""
		}
		r.directed = append(r.directed, strings.EqualFold(attribute(element, "edgedefault"), "directed"))
	case "graph>node":
		if r.node = attribute(element, "id"); r.node == "" {
			return errors.New("a <node> has no id")
		}
		r.nodes++
		err = r.table.addVertex([]byte(r.node))
	case "graph>edge":
		err = r.addEdge(element)
	case "graph>hyperedge":
		return errors.New("a <hyperedge> has no place in a graph: replace it with the edges that you mean")
	case "node>data":
		r.startName(r.nodeKeys[attribute(element, "key")])
	case "edge>data":
		if strings.EqualFold(r.edgeKeys[attribute(element, "key")], "weight") {
			r.table.Weights++
		}
	default:
		if parent == "/" {
			return fmt.Errorf("this is XML with the root %s, not GraphML: export the graph as GraphML", excerpt(element.Name.Local))
		}
		name = "" // foreign content, such as a drawing program's
	}
	r.open = append(r.open, name)
	return err
}

func (r *graphMLReader) addKey(element xml.StartElement) {
	id, name, domain := attribute(element, "id"), attribute(element, "attr.name"), attribute(element, "for")
	if name == "" {
		name = id
	}
	if !strings.EqualFold(domain, "edge") {
		r.nodeKeys[id] = name
	}
	if !strings.EqualFold(domain, "node") {
		r.edgeKeys[id] = name
	}
}

func (r *graphMLReader) addEdge(element xml.StartElement) error {
	source, target := attribute(element, "source"), attribute(element, "target")
	if source == "" || target == "" {
		return errors.New("an <edge> lacks its source or its target")
	}
	own := attribute(element, "directed")
	if own == "true" || own == "1" || own == "" && r.directed[len(r.directed)-1] {
		r.table.Directed++
	}
	return r.table.addEdge([]byte(source), []byte(target))
}

func (r *graphMLReader) startName(key string) {
	wanted := strings.EqualFold(key, "label") || strings.EqualFold(key, "name")
	if r.opts.LabelKey != "" {
		wanted = strings.EqualFold(key, r.opts.LabelKey)
	}
	if wanted {
		r.naming, r.name = key, r.name[:0]
	}
}

func (r *graphMLReader) endName() {
	name := strings.TrimSpace(string(r.name))
	if r.opts.LabelKey != "" {
		r.names[r.node] = name
	} else if name != r.node && name != "" {
		r.otherName = r.naming
	}
	r.naming = ""
}

func (r *graphMLReader) finish() (*Document, error) {
	doc, err := r.table.buildSeen(GraphML)
	if err != nil {
		return nil, err
	}
	n := doc.Graph.Vertices()
	switch {
	case n > r.nodes:
		doc.Report.warn("edges name %s that no <node> declares: took them as vertices", count(n-r.nodes, "id"))
	case n < r.nodes:
		doc.Report.warn("%s repeat the id of another: took each id as one vertex", count(r.nodes-n, "<node> element"))
	}
	if r.otherName != "" {
		doc.Report.note("the labels are the nodes' ids: --label-key %s takes that attribute instead", excerpt(r.otherName))
	}
	if r.opts.LabelKey == "" {
		return doc, nil
	}
	if doc.Labels == nil {
		doc.Labels = numberLabels("", 1, int64(n))
	}
	for v, id := range doc.Labels {
		if doc.Labels[v] = r.names[id]; doc.Labels[v] == "" {
			return nil, fmt.Errorf("node %s has no attribute %s: choose another --label-key", excerpt(id), excerpt(r.opts.LabelKey))
		}
	}
	if err := checkLabels(doc.Labels, n); err != nil {
		return nil, fmt.Errorf("%w: choose another --label-key", err)
	}
	doc.Labels = unlessCounting(doc.Labels)
	return doc, nil
}

func writeGraphML(out *output) {
	out.put(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n" + `  <graph edgedefault="undirected">` + "\n")
	for v := range int32(out.g.Vertices()) {
		out.put(`    <node id="`)
		out.vertex(v)
		out.put("\"/>\n")
	}
	for u, v := range out.g.AllEdges() {
		out.put(`    <edge source="`)
		out.vertex(u)
		out.put(`" target="`)
		out.vertex(v)
		out.put("\"/>\n")
	}
	out.put("  </graph>\n</graphml>\n")
}

// xmlText escapes a label. The characters that XML cannot hold in any form are
// spelled out, as in \u001b.
func xmlText(label string) string {
	var legal []byte
	for _, r := range label {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff {
			legal = fmt.Appendf(legal, `\u%04x`, r)
		} else {
			legal = utf8.AppendRune(legal, r)
		}
	}
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, legal) // a Builder does not fail
	return escaped.String()
}
