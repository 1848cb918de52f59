package tabular

import (
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listShape is how some rows name each other, if each is a vertex and its neighbors.
type listShape struct {
	heads             map[string][]string // the sorted neighbors of each row's vertex
	named             map[string]bool     // every cell
	rows, entries     int
	shortest, longest int
	inside            int  // neighbors that head a row
	mutual            int  // those that list it in turn
	cellTwice         bool // some row has a cell twice
	notNumbers        bool // some cell is no number
	spaced            int  // cells with punctuation or a blank inside
}

func shapeOf(rows []scan.Row) listShape {
	shape := listShape{heads: map[string][]string{}, named: map[string]bool{}, rows: len(rows), shortest: math.MaxInt}
	for _, r := range rows {
		neighbors := scan.Distinct(r.Cells[1:])
		shape.cellTwice = shape.cellTwice || len(neighbors) < len(r.Cells)-1 || slices.Contains(neighbors, r.Cells[0])
		shape.shortest, shape.longest = min(shape.shortest, len(neighbors)), max(shape.longest, len(neighbors))
		shape.heads[r.Cells[0]] = neighbors
		for _, cell := range r.Cells {
			shape.named[cell] = true
			shape.notNumbers = shape.notNumbers || !scan.IsNatural(cell)
			if strings.ContainsAny(cell, " \t,;|:>") {
				shape.spaced++
			}
		}
	}
	for head, neighbors := range shape.heads {
		for _, neighbor := range neighbors {
			theirs, inside := shape.heads[neighbor]
			shape.entries++
			if inside {
				shape.inside++
			}
			if _, mutual := slices.BinarySearch(theirs, head); mutual {
				shape.mutual++
			}
		}
	}
	return shape
}

// judge says how well lists explain the rows.
func (shape listShape) judge(plan listPlan, whole bool) build.Evidence {
	var (
		rowEach    = len(shape.heads) == shape.rows // no vertex heads two rows
		allInside  = shape.inside == shape.entries
		allMutual  = shape.mutual == shape.entries
		mostMutual = shape.mutual >= 8 && 3*shape.mutual >= 2*shape.entries
		ragged     = shape.longest-shape.shortest >= 2 || shape.shortest == 0
		likeEdges  = shape.longest < 2 && plan.marker != ":" && (shape.shortest > 0 || !allMutual)
	)
	switch {
	case plan.evident && shape.cellTwice && shape.longest > 1 && shape.mutual < shape.inside:
		return build.Possible
	case plan.evident && shape.cellTwice:
		return build.Likely
	case plan.evident:
		return build.Strong
	case rowEach && shape.longest > 1 && mostMutual && (shape.cellTwice || whole && !allInside):
		return build.Likely // lists with a few mistakes
	case !rowEach || shape.cellTwice || shape.entries == 0 || likeEdges:
		return build.None
	case !whole && shape.startsLists(plan, ragged):
		return build.Strong
	case !whole || !allInside:
		return build.None
	case !allMutual && !ragged && (plan.inner == 0 || plan.inner == scan.Blanks) && plan.marker != ":":
		return build.Possible
	}
	return build.Strong
}

// startsLists judges the start of a longer text, in which most neighbors have had no row yet.
func (shape listShape) startsLists(plan listPlan, ragged bool) bool {
	mutualSoFar := shape.mutual > 0 && shape.mutual == shape.inside
	raggedNumbers := ragged && !shape.notNumbers && plan.inner == 0
	punctuated := plan.marker != "" || plan.inner != 0
	return mutualSoFar || raggedNumbers || (ragged || punctuated) && 10*shape.inside > shape.entries
}

// isEvident reports whether the punctuation shows lists, even if some neighbors have no line.
func (shape listShape) isEvident(st listStyle, marked bool) bool {
	tidy := len(shape.heads) == shape.rows && !shape.cellTwice
	switch {
	case st.inner == ',' || st.inner == scan.Blanks: // two may be an id and a weight, or one number
		return tidy && !shape.notNumbers && shape.longest > 2
	case st.inner != 0:
		return tidy && !shape.notNumbers && shape.longest > 1
	case st.marker == ":" && !shape.notNumbers:
		return shape.entries > 0
	case !marked || !tidy || shape.inside == 0:
		return false
	case st.marker == ":":
		return st.delimiter != scan.Blanks || shape.spaced == 0
	}
	return (st.delimiter == ',' || st.delimiter == ';') && shape.longest > 1 // blanks may come before a weight
}

// fit ranks the plans for one text: the more its cells name each other, and the
// less punctuation is left in them, the better.
func (shape listShape) fit(plan listPlan, marked bool) float64 {
	fit := float64(shape.inside+shape.mutual+1)/float64(shape.entries+1) + 1/float64(shape.spaced+1) + float64(min(shape.entries, 1))
	if marked {
		fit++
	}
	if plan.head.End() > 0 {
		fit += 1e-6
	}
	return fit
}
