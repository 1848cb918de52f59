package build

import (
	"fmt"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// BuildDeclared runs build between two checks of a declared edge count, which is
// negative if there is none. The first check refuses a file that is cut short before its vertices take any memory.
func (d *EdgeBuilder) BuildDeclared(declared int64, line int, build func() (*Document, error)) (*Document, error) {
	if declared >= d.Omitted {
		declared -= d.Omitted
	}
	if declared > 2*d.Listings() {
		return nil, intake.AtLine(line, CutShort(intake.Count(declared, "edge"), d.Listings()))
	}
	doc, err := build()
	if err == nil && declared >= 0 {
		err = CheckEdgeCount(doc, declared, line)
	}
	if err != nil {
		return nil, err
	}
	return doc, nil
}

// CheckEdgeCount compares the edges read with the number that a header line
// declares. Headers count an edge once or twice, and files list it once or
// twice, in every combination. But a file that lists both directions has no
// reason to double its count again, so there a half is a cut.
func CheckEdgeCount(doc *Document, declared int64, line int) error {
	r := &doc.Report
	edges := int64(doc.Graph.Edges())
	doubled := declared == 2*r.Listed || declared == 2*r.Listed-r.Loops || declared == 2*edges
	switch {
	case declared == r.Listed:
	case declared > r.Listed && doubled && r.Repeats*10 <= r.Listed:
		r.Note("line %d declares %s for the %d listed: taken to count each edge twice", line, intake.Count(declared, "edge"), r.Listed)
	case declared > r.Listed:
		return intake.AtLine(line, CutShort(intake.Count(declared, "edge"), r.Listed))
	case declared != edges && declared != edges+r.Loops && declared != r.Listed-r.Loops && 2*declared != r.Listed:
		r.Warn("line %d declares %s, but %d are listed: all were read", line, intake.Count(declared, "edge"), r.Listed)
	}
	return nil
}

// CutShort refuses a file that has less than it declares.
func CutShort(declared string, found int64) error {
	return fmt.Errorf("the header declares %s but the file ends after %d, so it looks cut short (truncated): fetch it again, or correct the header",
		declared, found)
}
