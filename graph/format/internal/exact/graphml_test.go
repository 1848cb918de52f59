package exact_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func graphML(body string) string {
	return `<?xml version="1.0"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + body + "</graphml>"
}

func TestGraphML(t *testing.T) {
	const named = `<key id="d0" for="node" attr.name="name"/><graph>
		<node id="n0"><data key="d0">Ann</data></node><node id="n1"><data key="d0">Bo</data></node>
		<edge source="n1" target="n0"/></graph>`
	readtest.Run(t, []readtest.Case{
		{
			Name: "text ids", Content: graphML(`<graph><node id="b &amp; c"/><node id="a"/><node id="z"/><edge source="a" target="b &amp; c"/></graph>`),
			Want: "b & c a z: b & c-a",
		},
		{
			Name: "integer ids", Content: graphML(`<graph><node id="10"/><node id="9"/><node id="09"/><edge source="10" target="9"/></graph>`),
			Want: "9 09 10: 9-10",
		},
		{Name: "edges first", Content: graphML(`<graph><edge source="a" target="b"/><node id="b"/><node id="a"/></graph>`), Want: "a b: a-b"},
		{
			Name: "nested", Content: graphML(`<graph><node id="a"><graph><node id="a:b"/></graph></node><edge source="a" target="a:b"/></graph>`),
			Want: "a a:b: a-a:b",
		},
		{Name: "foreign elements", Content: graphML(`<graph><node id="a"><data key="g"><graph><node id="x"/></graph></data></node></graph>`), Want: "a:"},
		{Name: "two graphs", Content: graphML(`<graph><node id="a"/></graph><graph><node id="b"/></graph>`), Want: "a: | b:"},
		{
			Name: "undeclared node", Content: graphML(`<graph><node id="a"/><edge source="a" target="b"/></graph>`),
			Want: "a b: a-b", Warning: "no node declares",
		},
		{Name: "ids are the labels", Content: graphML(named), Want: "n0 n1: n0-n1"},
		{Name: "label key", Content: graphML(named), Opts: format.Options{LabelKey: "name"}, Want: "Ann Bo: Ann-Bo"},
		{
			Name: "declared encoding", Content: `<?xml version="1.0" encoding="ISO-8859-1"?><graphml><graph><node id="Zo` + "\xeb" + `"/></graph></graphml>`,
			Want: "Zoë:",
		},

		{Name: "missing label key", Content: graphML(named), Opts: format.Options{LabelKey: "title"}, Refusal: "--label-key"},
		{Name: "undeclared encoding", Content: graphML("<graph><node id=\"Zo\xeb\"/></graph>"), Refusal: "--encoding"},
		{Name: "cut short", Content: "<graphml><graph>\n<node id=\"a\"/>", Refusal: "in:2: the XML ends with elements still open"},
		{Name: "hyperedge", Content: graphML(`<graph><hyperedge/></graph>`), Refusal: "in:2: a <hyperedge>"},
		{Name: "edge without target", Content: graphML(`<graph><edge source="a"/></graph>`), Refusal: "lacks its source or its target"},
		{
			Name: "entities are not expanded", Content: `<!DOCTYPE g [<!ENTITY x "xx">]><graphml><graph><node id="&x;"/></graph></graphml>`,
			Refusal: "malformed XML",
		},
		{Name: "other XML", Content: `<?xml version="1.0"?><svg><graph/></svg>`, Refusal: `root "svg"`},
		{Name: "no graph", Content: graphML(""), Refusal: "no <graph>"},
	})
}
