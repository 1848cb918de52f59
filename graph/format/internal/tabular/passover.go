package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The layouts share these ways to pass over what is no part of the graph, or to doubt that it is.

// passHead passes over a line that has no data: one of the head, a comment or an empty one.
func passHead(l *build.Line, head *scan.Head, comment bool) bool {
	switch {
	case comment:
		l.PassAll(build.Comments)
	case scan.IsBlankRow(l.Text):
	case l.Number > head.End():
		return false
	case l.Number >= head.Headings.Line && head.Headings.Cells != nil:
		l.PassAll(build.Headings)
	default:
		l.PassAll(build.Title)
	}
	return true
}

// tally counts the rows of some kind, and keeps the line of the first.
type tally struct{ rows, first int }

func (t *tally) add(line int) {
	t.rows++
	t.first = cmp.Or(t.first, line)
}

// yesNoColumn watches the column in which a zero or a no may deny its row.
type yesNoColumn struct {
	tally
	column  int  // or -1
	affirms bool // some row has neither
	amounts bool // it also has numbers other than 0 and 1
}

// denies reports whether a row has a zero or a no.
func (z *yesNoColumn) denies(line int, cell []byte) bool {
	if saysNo(cell) {
		z.add(line)
		return true
	}
	z.affirms = true
	z.amounts = z.amounts || scan.IsNumber(cell) && !isMark(string(cell))
	return false
}

// settle says what became of those rows. Without a flag, they stay only if the zeros are amounts like the others, or there is nothing else.
func (z *yesNoColumn) settle(b *build.Builder, amounts bool) error {
	rows := fmt.Sprintf("%s with a zero or a no in column %d", intake.Count(z.rows, "row"), z.column+1)
	switch {
	case z.rows == 0 || b.DropZeros == build.No:
	case b.DropZeros == build.Yes:
		b.Note("left out %s", rows)
	case amounts || !z.affirms:
		b.Note("kept %s, from line %d on: --zeros drop leaves them out", rows, z.first)
	default:
		return intake.AtLine(z.first, fmt.Errorf("%s, from here on, may not hold: "+
			"give --zeros keep if the column is about something else, or --zeros drop to leave out such rows", rows))
	}
	return nil
}

// describeColumns words the reason for passing over some columns.
func describeColumns(headings scan.Row, columns []int) build.Reason {
	var names []string
	for _, column := range columns[:min(len(columns), 8)] {
		if heading := headings.Cell(column); heading != "" {
			names = append(names, intake.Excerpt(intake.LegacyText(heading)))
		} else {
			names = append(names, strconv.Itoa(column+1))
		}
	}
	if columns == nil {
		return "further columns"
	} else if len(columns) > len(names) {
		names = append(names, "…")
	}
	return build.Reason(english.PluralWord(len(names), "column", "") + " " + strings.Join(names, ", "))
}

// doubtStrayRows looks for a row that is about the table and not part of it: a second row of headings,
// a note below it, or the start of another table. Neither of its two ids comes again.
func (t *sample) doubtStrayRows(body []scan.Row, one, other int) error {
	if t.NumericIDs == build.No || len(body) < 3 {
		return nil
	}
	uses := map[string]int{}
	for _, r := range body {
		uses[r.Cell(one)]++
		uses[r.Cell(other)]++
	}
	for i, r := range body {
		first, second := r.Cell(one), r.Cell(other)
		afterGap := i > 0 && r.Line > body[i-1].Last+1
		last := i == len(body)-1 && t.Sample.Whole
		if i > 0 && !afterGap && !last {
			continue
		}
		others := slices.Delete(slices.Clone(body), i, i+1)
		none := func(test func(string) bool) bool {
			return !scan.AnyIn(others, one, test) && !scan.AnyIn(others, other, test)
		}
		endMark := first == second && uses[first] == 2 && last && (first == "0" || first == "-1")
		alone := uses[first] == 1 && (second == "" || uses[second] == 1) && !sharesStem(first, others)
		footer := last && (afterGap || scan.IsNumber(second) && none(scan.IsNumber))
		if endMark || alone && (footer || isNote(first) && none(isNote) || i > 0 && scan.StandsOut(r, body[:i])) {
			return intake.AtLine(r.Line, fmt.Errorf("%s is unlike the other rows, and may be a note or headings: "+
				"remove it and any table below it, or keep it with --ids text", r))
		}
	}
	return nil
}

// isNote reports whether a cell reads like a caption, an aside or a sentence.
func isNote(cell string) bool {
	return strings.HasSuffix(cell, ":") || strings.HasPrefix(cell, "(") || strings.Count(cell, " ") > 2
}
