package format

import "testing"

func graphML(body string) string {
	return `<?xml version="1.0"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + body + "</graphml>"
}

func TestGraphML(t *testing.T) {
	const named = `<key id="d0" for="node" attr.name="name"/><graph>
		<node id="n0"><data key="d0">Ann</data></node><node id="n1"><data key="d0">Bo</data></node>
		<edge source="n1" target="n0"/></graph>`
	runReadCases(t, []readCase{
		{name: "text ids", content: graphML(`<graph><node id="b &amp; c"/><node id="a"/><node id="z"/><edge source="a" target="b &amp; c"/></graph>`), want: "b & c a z: b & c-a"},
		{name: "integer ids", content: graphML(`<graph><node id="10"/><node id="9"/><node id="09"/><edge source="10" target="9"/></graph>`), want: "9 09 10: 9-10"},
		{name: "edges first", content: graphML(`<graph><edge source="a" target="b"/><node id="b"/><node id="a"/></graph>`), want: "a b: a-b"},
		{name: "nested", content: graphML(`<graph><node id="a"><graph><node id="a:b"/></graph></node><edge source="a" target="a:b"/></graph>`), want: "a a:b: a-a:b"},
		{name: "foreign elements", content: graphML(`<graph><node id="a"><data key="g"><graph><node id="x"/></graph></data></node></graph>`), want: "a:"},
		{name: "two graphs", content: graphML(`<graph><node id="a"/></graph><graph><node id="b"/></graph>`), want: "a: | b:"},
		{name: "undeclared node", content: graphML(`<graph><node id="a"/><edge source="a" target="b"/></graph>`), want: "a b: a-b", warning: "no node declares"},
		{name: "ids are the labels", content: graphML(named), want: "n0 n1: n0-n1"},
		{name: "label key", content: graphML(named), opts: Options{LabelKey: "name"}, want: "Ann Bo: Ann-Bo"},
		{name: "declared encoding", content: `<?xml version="1.0" encoding="ISO-8859-1"?><graphml><graph><node id="Zo` + "\xeb" + `"/></graph></graphml>`, want: "Zoë:"},

		{name: "missing label key", content: graphML(named), opts: Options{LabelKey: "title"}, refusal: "--label-key"},
		{name: "undeclared encoding", content: graphML("<graph><node id=\"Zo\xeb\"/></graph>"), refusal: "--encoding"},
		{name: "cut short", content: "<graphml><graph>\n<node id=\"a\"/>", refusal: "in:2: the XML ends with elements still open"},
		{name: "hyperedge", content: graphML(`<graph><hyperedge/></graph>`), refusal: "in:2: a <hyperedge>"},
		{name: "edge without target", content: graphML(`<graph><edge source="a"/></graph>`), refusal: "lacks its source or its target"},
		{name: "entities are not expanded", content: `<!DOCTYPE g [<!ENTITY x "xx">]><graphml><graph><node id="&x;"/></graph></graphml>`, refusal: "malformed XML"},
		{name: "other XML", content: `<?xml version="1.0"?><svg><graph/></svg>`, refusal: `root "svg"`},
		{name: "no graph", content: graphML(""), refusal: "no <graph>"},
	})
}
