package solution

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// className matches what solvers print before a class: "Color 3:", "3:", "class 2 =".
var className = regexp.MustCompile(`^(?i)((colou?r|class|group|slot)[\s_#]*\w+\s*[:=]?|\w+\s*:)(\s+|$)`)

// slotName matches what people write before one: "Mon-am:", "Mon 9:30:".
var slotName = regexp.MustCompile(`^.{1,40}?:(\s+|$)`)

var errNoClasses = errors.New("expected the vertices of one color on each line")

// readClasses reads the vertices of one color from each row.
func (r *coloringReader) readClasses(rows []scan.Row, chosen bool) attempt {
	classes, names, lettered := r.classRows(rows)
	chosen = chosen || lettered
	// One line, or one vertex a line, is the plain list of a color for each vertex.
	tooFew := len(classes) == 1 && r.g.Edges() > 0
	if !chosen && r.names.labels == nil && (tooFew || len(classes) == countCells(classes)) {
		return failure(hardly, errNoClasses)
	}
	var assignments []assignment
	distinct := map[string]bool{}
	for i, class := range classes {
		name := strconv.Itoa(i + 1)
		if names != nil {
			name = names[i]
		}
		color, err := r.color(name)
		if err != nil {
			return failure(possibly, intake.AtLine(class.Line, err))
		}
		for _, vertex := range class.Cells {
			assignments = append(assignments, assignment{class.Line, vertex, color})
			distinct[vertex] = true
		}
	}
	c, known, err := r.resolve(assignments, false)
	cells := len(assignments)
	grouped := len(classes) < cells // some class has several members
	oneEach := known == len(classes) || 4*known <= 5*len(classes) && known < cells
	mayBeTable := r.names.partial && !chosen && names == nil && oneEach
	likeClasses := grouped && 2*known > cells && 10*len(distinct) >= 8*cells // most cells are vertices, and few come twice
	switch {
	case mayBeTable && known > 0 && grouped && len(classes) > 1:
		return failure(possibly, errOneEach)
	case mayBeTable:
		return failure(hardly, errOneEach)
	case err == nil && !chosen && tooFew && scan.IsWhole(classes[0].Cells[0]):
		return failure(hardly, errNoClasses)
	case likeClasses && len(classes) > 1 && cells > 8:
		return attempt{c, err, certainly} // and must not be passed off as a list of colors
	case likeClasses:
		return attempt{c, err, possibly}
	}
	return attempt{c, err, hardly}
}

// classRows returns the members of each class, and in a partial coloring their names,
// if all have one. Lettered classes can be nothing else.
func (r *coloringReader) classRows(rows []scan.Row) (classes []scan.Row, names []string, lettered bool) {
	// Some solvers start each class with "s", below lines that start with "c" or "p".
	rest := scan.Without(rows, func(row scan.Row) bool { return row.Cells[0] == "c" || row.Cells[0] == "p" })
	lettered = !r.names.isVertex("s") && scan.All(rest, func(row scan.Row) bool { return row.Cells[0] == "s" && len(row.Cells) > 1 })
	if lettered {
		for i := range rest {
			rest[i].Cells = rest[i].Cells[1:]
		}
		rows = rest
	}
	for _, row := range rows {
		var name string
		name, row.Cells = r.members(row.Cells)
		if len(row.Cells) > 0 {
			classes = append(classes, row)
			names = append(names, strings.TrimRight(name, " :="))
		}
	}
	classes = r.skipPreamble(classes, func(row scan.Row) bool {
		// The first vertex of an earlier class may have gone.
		return r.names.isVertex(row.Cells[0]) && (r.names.labels != nil || !scan.HasText(row.Cells)) || r.names.partial && r.isNoTitle(row)
	})
	if len(classes) > 1 && countCells(classes[1:]) == r.n && r.isSummary(classes[0]) {
		classes = classes[1:]
	}
	names = names[len(names)-len(classes):]
	if !r.names.partial || slices.Contains(names, "") {
		names = nil
	}
	return classes, names, lettered
}

// members strips a class of its brackets, and of its name, which keeps its colon.
func (r *coloringReader) members(cells []string) (title string, members []string) {
	if !r.names.isVertex(cells[0]) || len(cells) > 1 && cells[1] == ":" {
		head := cells[:min(len(cells), 3)]
		title = className.FindString(strings.Join(head, " "))
		if known := slices.IndexFunc(head, r.names.isVertex); known >= 0 {
			head = head[:known]
		}
		longer := slotName.FindString(strings.Join(head, " "))
		if r.names.partial && len(longer) > len(title) && !strings.Contains(title, ": ") {
			title = longer
		}
		for name := len(title); name > 0 && len(cells) > 0; {
			if name < len(cells[0]) {
				cells = append([]string{cells[0][name:]}, cells[1:]...)
				break
			}
			name -= len(cells[0]) + 1
			cells = cells[1:]
		}
	}
	members = make([]string, 0, len(cells))
	for _, cell := range cells {
		if !r.names.isVertex(cell) {
			cell = strings.Trim(cell, "[]{}(), '")
		}
		if cell != "" {
			members = append(members, cell)
		}
	}
	return strings.TrimSpace(title), members
}
