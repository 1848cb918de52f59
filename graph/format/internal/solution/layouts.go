package solution

import (
	"errors"
	"fmt"
	"regexp"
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

// findPairHeadings looks for the row that names the color's column, below any title.
func (r *coloringReader) findPairHeadings(rows []scan.Row) (scan.Head, pairTable) {
	head := scan.FindHead(rows, func(row scan.Row, below []scan.Row) bool {
		isData := len(rows) == r.n && r.names.isVertex(row.Cells[0])
		return r.colorHeading(row.Cells) >= 0 && len(row.Cells) > 1 && len(row.Cells) == len(rows[len(rows)-1].Cells) && !isData &&
			(scan.FindHeading(row.Cells, vertexHeadings...) >= 0 || len(below) >= r.n)
	}, nil)
	if !head.Named {
		return head, pairTable{width: 2, color: 1}
	}
	row := head.Headings
	t := pairTable{width: len(row.Cells), vertex: scan.FindHeading(row.Cells, vertexHeadings...)}
	if id := scan.FindHeading(row.Cells, "id"); id >= 0 && r.names.isVertex(rows[len(rows)-1].Cells[id]) {
		t.vertex = id
	}
	if t.vertex < 0 {
		t.vertex = r.vertexColumn(row, head.Body)
	}
	if color := r.colorHeading(row.Cells); !r.findColors(&t, row, head.Body) {
		t.vertex, t.color = max(0, 1-color), color
	}
	return head, t
}

// readPairs reads a vertex and its color from each row.
func (r *coloringReader) readPairs(rows []scan.Row, chosen bool) attempt {
	if r.names.partial {
		return r.readPartialPairs(rows, chosen)
	}
	head, t := r.findPairHeadings(rows)
	rows = head.Body
	if !head.Named {
		rows = r.skipPreamble(rows, func(row scan.Row) bool {
			return len(row.Cells) == 2 && r.names.isVertex(strings.TrimSuffix(row.Cells[0], ":"))
		})
		if len(rows) == r.n+1 && r.isSummary(rows[0]) {
			rows = rows[1:]
		}
	}
	shaped := len(scan.Where(rows, func(row scan.Row) bool { return len(row.Cells) == t.width }))
	likely := hardly
	if chosen || head.Named || shaped > 0 && 10*shaped >= 9*(len(rows)-1) {
		likely = probably
	}
	return r.pairs(rows, t, likely)
}

// pairs reads the rows of a table whose columns are known.
func (r *coloringReader) pairs(rows []scan.Row, t pairTable, likely likelihood) attempt {
	least := max(t.vertex, t.color)
	if r.names.partial && likely == certainly { // under headings, a new vertex may have a row and no color yet
		least = t.vertex
	}
	assignments := make([]assignment, len(rows))
	for i, row := range rows {
		if len(row.Cells) > t.width || len(row.Cells) <= least {
			return failure(likely, intake.AtLine(row.Line, fmt.Errorf("expected a vertex and its color, found %s", row)))
		}
		color, err := r.color(t.colorIn(row))
		if err != nil {
			return failure(likely, intake.AtLine(row.Line, err))
		}
		assignments[i] = assignment{row.Line, r.names.bare(row.Cells[t.vertex]), color}
	}
	c, _, err := r.resolve(assignments, t.labels)
	return attempt{c, err, likely}
}

// skipPreamble drops the titles and headings above the first row that is data. It keeps them
// all if one is nothing but vertices, unless the rows below are one for each vertex.
func (r *coloringReader) skipPreamble(rows []scan.Row, isData func(scan.Row) bool) []scan.Row {
	titles := scan.FindHead(rows, func(row scan.Row, _ []scan.Row) bool { return isData(row) }, nil).Titles
	onlyVertices := func(row scan.Row) bool { return len(row.Cells) > 1 && scan.All(row.Cells, r.names.isVertex) }
	if len(rows)-len(titles) != r.n && slices.ContainsFunc(titles, onlyVertices) {
		return rows
	}
	return rows[len(titles):]
}

// isSummary reports whether a first row could be counts, such as "K" or "N K".
func (r *coloringReader) isSummary(first scan.Row) bool {
	numbers, ok := scan.Naturals(first.Cells)
	return ok && len(numbers) <= 3 && (len(numbers) == 1 || slices.Contains(numbers, int64(r.n)))
}

func countCells(rows []scan.Row) int {
	n := 0
	for _, row := range rows {
		n += len(row.Cells)
	}
	return n
}

var vertexHeading = regexp.MustCompile(`^(?i)(vertex|vertices|nodes?)($|[,;\t])`)

// readList reads the colors in vertex order, on one line or many.
func (r *coloringReader) readList(rows []scan.Row, chosen bool) attempt {
	list := withoutBrackets(rows)
	if len(list) > 1 && vertexHeading.MatchString(list[0].Cells[0]) && countCells(list[1:]) == r.n && scan.AllIn(list[1:], 0, r.names.isVertex) {
		return failure(certainly, intake.AtLine(list[0].Line, fmt.Errorf("the column under %s holds vertices, and there are no colors beside it", list[0])))
	}
	numeric := func(row scan.Row) bool { return scan.IsNumber(row.Cells[0]) }
	if len(list) > 0 && numeric(list[len(list)-1]) {
		list = r.skipPreamble(list, func(row scan.Row) bool { return !scan.HasText(row.Cells) })
	}
	if len(list) > 1 && countCells(list[1:]) == r.n && r.headsList(list[0], list[1:]) {
		list = list[1:]
	}
	width := scan.UsualWidth(list)
	likely := hardly
	if width == 1 || len(list) <= 2 && width != 2 {
		likely = possibly
	}
	if !chosen && len(list) > 1 && width > 1 && r.mayBeOtherLayout(list) {
		return failure(hardly, r.noLayout())
	}
	unlike := func(cell string) bool {
		return scan.IsNumber(cell) != numeric(list[0]) || !chosen && strings.ContainsAny(cell, " \t,;")
	}
	for _, row := range list {
		if i := slices.IndexFunc(row.Cells, unlike); i >= 0 {
			return failure(likely, intake.AtLine(row.Line, fmt.Errorf("expected a color like the others, found %s", intake.Excerpt(row.Cells[i]))))
		}
	}
	c, err := r.listed(list)
	return attempt{c, err, likely}
}

// withoutBrackets strips the cells of a list's punctuation, and drops those that held nothing else.
func withoutBrackets(rows []scan.Row) (list []scan.Row) {
	for _, row := range rows {
		cells := make([]string, 0, len(row.Cells))
		for _, cell := range row.Cells {
			if bare := strings.Trim(cell, "[], "); bare != "" {
				cells = append(cells, bare)
			}
		}
		row.Cells = cells
		if len(cells) > 0 {
			list = append(list, row)
		}
	}
	return list
}

// mayBeOtherLayout reports whether several rows are shaped like pairs or classes. With
// something missing, those can add up to the length of a list.
func (r *coloringReader) mayBeOtherLayout(list []scan.Row) bool {
	width, last := len(list[0].Cells), len(list)-1
	wrapped := scan.All(list[:last], func(row scan.Row) bool { return len(row.Cells) == width }) && len(list[last].Cells) <= width
	return width <= 3 || !wrapped && r.n < 100
}

// noLayout refuses a file that fits none. The command that takes a partial coloring
// has no flag for its layout.
func (r *coloringReader) noLayout() error {
	advice := "name the layout with --format"
	if r.names.partial {
		advice = `put "label" and "color" above the columns of a table`
	}
	return errors.New("found neither a color for each vertex, nor vertex and color pairs, nor a class on each line: " + advice)
}

// headsList reports whether a row is a heading, or counts the vertices or the colors below it.
func (r *coloringReader) headsList(first scan.Row, rest []scan.Row) bool {
	numbers, ok := scan.Naturals(first.Cells)
	if !ok {
		return scan.FindHeading(first.Cells, colorHeadings...) >= 0
	}
	c, err := r.listed(rest)
	if err != nil || len(numbers) > 3 || !slices.Contains(numbers, int64(r.n)) && !slices.Contains(numbers, int64(c.Colors())) {
		return false
	}
	if len(numbers) == 1 && len(rest[0].Cells) == 1 {
		r.warn("there is one number more than there are vertices: took line %d as a count", first.Line)
	}
	return true
}

// listed takes each cell as the color of the next vertex.
func (r *coloringReader) listed(rows []scan.Row) (graph.Coloring, error) {
	if r.names.onlyLabels() {
		return nil, errByPosition
	}
	if found := countCells(rows); found != r.n {
		return nil, fmt.Errorf("%s for the graph's %s: is the file cut short, or a coloring of another graph?",
			intake.Count(found, "color entry"), intake.Count(r.n, "vertex"))
	}
	c := make(graph.Coloring, 0, r.n)
	r.colors = palette{}
	for _, row := range rows {
		for _, cell := range row.Cells {
			color, err := r.color(cell)
			if err != nil {
				return nil, intake.AtLine(row.Line, err)
			}
			c = append(c, color)
		}
	}
	return c, nil
}
