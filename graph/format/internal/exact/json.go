package exact

import (
	"regexp"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/markup"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var (
	nestedStart = regexp.MustCompile(`^\s*(\{\s*(["'(}]|[\w.-]+\s*:)|\[\s*([\[{(\]]|$))`)
	tupleLine   = regexp.MustCompile(`^\s*[(\[]\s*('[^']*'|"[^"]*"|[\w.-]+)\s*,\s*('[^']*'|"[^"]*"|[\w.-]+)\s*(,\s*(\{.*\}|[\d.e+-]+)\s*)?[)\]]\s*,?\s*$`)
)

// IsLiteral looks for a JSON or Python value, or for a pair in brackets on each line.
func IsLiteral(s *build.Source) bool {
	pairs := 0
	for _, line := range s.Sample.Lines {
		if tupleLine.Match(line) {
			pairs++
		} else if !scan.IsBlankRow(line) && !scan.IsComment(line) {
			return nestedStart.Match(s.Sample.Head())
		}
	}
	return pairs > 0
}

var segmentKeys = regexp.MustCompile(`"(Instance_CGSHOP2022|edge_i)"`)

// coordinates is all that shows of a large instance, whose other keys lie beyond the sample.
var coordinates = regexp.MustCompile(`"[xy]"\s*:\s*\[[-+\d\s.,eE]{500}`)

// IsSegments looks for an instance of CG:SHOP 2022.
func IsSegments(s *build.Source) bool {
	return nestedStart.Match(s.Sample.Head()) && (segmentKeys.Match(s.Sample.Text) || !s.Sample.Whole && coordinates.Match(s.Sample.Text))
}

// Segments reads line segments, which conflict where they cross.
func Segments(s *build.Source) error {
	drawn, err := markup.ParseSegments(markup.Text{Lines: s.Lines, Depth: s.Limits.XMLDepth}, s.Limits.Vertices)
	if err != nil {
		return err
	}
	d := build.NewEdgeBuilder(s.Options)
	n := int64(len(drawn))
	if crossings := drawn.Crossings(); crossings > n*n/64 { // bits then take less room than a list
		if err := s.Limits.CheckBits(n, crossings*9/10); err != nil {
			return err
		}
		matrix, err := drawn.Matrix(s.Ctx)
		if err != nil {
			return err
		}
		return s.Emit(d.BuildBits(len(drawn), matrix, build.NumberLabels("", 0, n)))
	}
	if err := drawn.EachCrossing(s.Ctx, d.Add); err != nil {
		return err
	}
	return s.Emit(d.Build(len(drawn), build.NumberLabels("", 0, n)))
}
