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
