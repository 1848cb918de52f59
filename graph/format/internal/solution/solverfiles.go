package solution

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// readCulberson reads the .res files of Joseph Culberson's programs, which add
// each run's coloring to the end. It takes the proper one with the fewest colors.
func (r *coloringReader) readCulberson(rows []scan.Row, _ bool) attempt {
	starts := func(row scan.Row) bool {
		return strings.EqualFold(row.Cells[0], "CLRS") && (!r.names.isVertex(row.Cells[0]) || strings.EqualFold(row.Cell(2), "FROM"))
	}
	first := slices.IndexFunc(rows, starts)
	if first < 0 {
		return failure(hardly, errors.New(`expected a line that starts with "CLRS"`))
	}
	var best graph.Coloring
	var claim scan.Row
	var colors palette
	var bestProper bool
	runs := 0
	for rows = rows[first:]; len(rows) > 0; runs++ {
		length := slices.IndexFunc(rows[1:], starts) + 1
		if length == 0 {
			length = len(rows)
		}
		c, err := r.listed(rows[1:length])
		if err != nil {
			return failure(certainly, intake.AtLine(rows[0].Line, err))
		}
		proper := r.g.Verify(c) == nil
		if best == nil || proper && (!bestProper || c.Colors() < best.Colors()) {
			best, bestProper = c, proper
			claim = rows[0]
			colors = r.colors
		}
		rows = rows[length:]
	}
	if runs > 1 {
		r.warn("the file holds %d colorings: took the best, on line %d", runs, claim.Line)
	}
	r.colors = colors
	r.checkClaim(best, claim, 1)
	return attempt{coloring: best}
}

// readDIMACS reads the DIMACS solution format: "s col K", then "l VERTEX COLOR". Some
// programs write v for l.
func (r *coloringReader) readDIMACS(rows []scan.Row, _ bool) attempt {
	kind := func(row scan.Row) string { return strings.ToLower(row.Cells[0]) }
	letter := "l"
	if !slices.ContainsFunc(rows, func(row scan.Row) bool { return kind(row) == "l" || kind(row) == "e" }) {
		letter = "v"
	}
	assigns := func(row scan.Row) bool {
		return kind(row) == letter && len(row.Cells) == 3 && scan.IsWhole(row.Cells[1])
	}
	first := slices.IndexFunc(rows, assigns)
	// In other layouts "l" may be a label, but of one row only.
	if first < 0 || r.names.isVertex(rows[first].Cells[0]) && !slices.ContainsFunc(rows[first+1:], assigns) && r.n > 1 {
		isProblemLine := func(row scan.Row) bool { return scan.ProblemLine.MatchString(strings.Join(row.Cells, " ")) }
		if slices.ContainsFunc(rows, isProblemLine) && !r.names.isVertex("p") {
			return failure(probably, errors.New("this is a graph, not a coloring of one"))
		}
		return failure(hardly, errors.New(`expected lines "l VERTEX COLOR"`))
	}
	if r.names.onlyLabels() {
		return failure(certainly, errByPosition)
	}
	var assignments []assignment
	var claim scan.Row
	for i, row := range rows {
		switch {
		case assigns(row):
			color, err := r.color(row.Cells[2])
			if err != nil {
				return failure(certainly, intake.AtLine(row.Line, err))
			}
			assignments = append(assignments, assignment{row.Line, row.Cells[1], color})
		case kind(row) == "s":
			claim = row
		case kind(row) == letter || i > first && len(row.Cells[0]) > 1 && kind(row)[0] != 'c':
			return failure(certainly, intake.AtLine(row.Line, fmt.Errorf(`expected "%s VERTEX COLOR", found %s`, letter, row)))
		}
	}
	c, _, err := r.resolve(assignments, false)
	if err != nil {
		return failure(certainly, err)
	}
	r.checkClaim(c, claim, max(0, len(claim.Cells)-1))
	return attempt{coloring: c}
}

// checkClaim warns if a file's own count of its colors is wrong.
func (r *coloringReader) checkClaim(c graph.Coloring, claim scan.Row, column int) {
	if claimed, ok := scan.Natural(claim.Cell(column)); ok && claimed != int64(c.Colors()) {
		r.warn("line %d claims %s, but the coloring has %d", claim.Line, intake.Count(claimed, "color"), c.Colors())
	}
}
