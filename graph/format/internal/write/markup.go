package write

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"strings"
	"unicode/utf8"
)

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

// writeJSON writes the node-link form, as NetworkX reads it.
func writeJSON(out *output) {
	out.put(`{"directed": false, "multigraph": false, "graph": {}, "nodes": [`)
	separator := "\n"
	for v := range int32(out.g.Vertices()) {
		out.put(separator + `  {"id": `)
		out.vertex(v)
		out.putByte('}')
		separator = ",\n"
	}
	out.put("\n], \"edges\": [")
	separator = "\n"
	for u, v := range out.g.AllEdges() {
		out.put(separator + `  {"source": `)
		out.vertex(u)
		out.put(`, "target": `)
		out.vertex(v)
		out.putByte('}')
		separator = ",\n"
	}
	out.put("\n]}\n")
}

func jsonText(label string) string {
	quoted, _ := json.Marshal(label) // a string always encodes
	return string(quoted)
}
