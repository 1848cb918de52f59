package format

import (
	"encoding/json"
	"regexp"

	"github.com/colorbase/colorbase/graph/format/internal/markup"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var (
	nestedStart = regexp.MustCompile(`^\s*(\{\s*(["'(}]|[\w.-]+\s*:)|\[\s*([\[{(\]]|$))`)
	tupleLine   = regexp.MustCompile(`^\s*[(\[]\s*('[^']*'|"[^"]*"|[\w.-]+)\s*,\s*('[^']*'|"[^"]*"|[\w.-]+)\s*(,\s*(\{.*\}|[\d.e+-]+)\s*)?[)\]]\s*,?\s*$`)
)

// isLiteral looks for a JSON or Python value, or for a pair in brackets on each line.
func isLiteral(s *source) bool {
	pairs := 0
	for _, line := range s.start.Lines {
		if tupleLine.Match(line) {
			pairs++
		} else if !scan.IsBlankRow(line) && !scan.IsComment(line) {
			return nestedStart.Match(s.head())
		}
	}
	return pairs > 0
}

var segmentKeys = regexp.MustCompile(`"(Instance_CGSHOP2022|edge_i)"`)

// coordinates is all that shows of a large instance, whose other keys lie beyond the sample.
var coordinates = regexp.MustCompile(`"[xy]"\s*:\s*\[[-+\d\s.,eE]{500}`)

func isSegments(s *source) bool {
	return nestedStart.Match(s.head()) && (segmentKeys.Match(s.start.Text) || !s.start.Whole && coordinates.Match(s.start.Text))
}

func readSegments(s *source) (*Document, error) {
	drawn, err := markup.ParseSegments(markup.Text{Lines: s.lines, Depth: s.opts.Limits.XMLDepth}, s.opts.Limits.Vertices)
	if err != nil {
		return nil, err
	}
	d := &draft{opts: s.opts}
	if err := drawn.EachCrossing(s.ctx, d.add); err != nil {
		return nil, err
	}
	return d.build(CGSHOP, len(drawn), numberLabels("", 0, int64(len(drawn))))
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
