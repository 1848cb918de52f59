package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Result is a row in a table of results, as a paper has them.
type Result struct {
	Line                        int
	Instance, Algorithm, Source string // the last two are "" where the table has none
	Colors                      int
	Seconds                     *float64
}

// ResultsDocument is a table of results as a file gave it.
type ResultsDocument struct {
	Results []Result
	Notes   []string // on what was passed over or guessed
}

// ResultColumns names columns of a table of results, by heading or by position from 1.
// Those that it leaves out are found by their headings.
type ResultColumns struct {
	Instance, Algorithm string // --instance-column, --algorithm-column
	// Several columns of colors (--colors-column) are an algorithm each, named by its heading.
	// Those of the seconds (--seconds-column) go with them in turn.
	Colors, Seconds []string
}

var (
	noFigure    = regexp.MustCompile(`^(?i:|-+|–|—|n/?a|#n/a|null|nan|\?)$`)
	noHits      = regexp.MustCompile(`^(?i:0(\.0+)? ?(%|/ ?\d+)?|no|false)$`)
	wholeFigure = regexp.MustCompile(`^(\d{1,9})(?:[.,]0{1,2})?\*?$`) // a star marks an optimum
	timeFigure  = regexp.MustCompile(`^(\d*[.,]?\d+(?:[eE][-+]?\d{1,2})?) ?(s|ms)?$`)
	// In a time, "1,234" may have a decimal comma.
	grouped        = regexp.MustCompile(`^[1-9]\d{0,2}([, '’]\d{3})+(\.\d+)?\b`)
	groupedInDoubt = regexp.MustCompile(`^[1-9]\d{0,2},\d{3} ?m?s?$`)
	// emphasis matches the markup around a whole cell: Markdown's, HTML's, LaTeX's, or a link.
	emphasis = regexp.MustCompile("^(?:" + strings.Join([]string{
		`\*\*(.+)\*\*`, `\*(.+)\*`, `__(.+)__`, "`(.+)`", `\$(.+)\$`,
		`<(?:b|strong|u|i)>(.+)</\w+>`, `\\\w+\{(.+)\}`, `\{\\bf (.+)\}`, `\[(.+)\]\(.*\)`,
	}, "|") + `)(\*?)$`)
	ruleLine = regexp.MustCompile(`^[-:|=+,;\t "]*$|^\s*\\(\w*rule|[hc]line|begin|end|caption|label|centering)\b[^&]*$`)
	lineEnd  = regexp.MustCompile(`\s*\\\\(\s*\\\w+)?$`)
)

// plainCell strips a cell of Markdown, HTML or LaTeX.
func plainCell(cell string) string {
	cell = lineEnd.ReplaceAllString(strings.Join(strings.Fields(intake.LegacyText(cell)), " "), "")
	for range 4 {
		if match := emphasis.FindStringSubmatch(cell); match != nil {
			cell = strings.Join(match[1:], "")
		}
	}
	return strings.NewReplacer(`\_`, "_", `\,`, " ").Replace(cell)
}

func ungrouped(figure string) string {
	return grouped.ReplaceAllStringFunc(figure, strings.NewReplacer(",", "", " ", "", "'", "", "’", "").Replace)
}

// ReadResults reads a table with the columns instance, algorithm and colors, and
// optionally seconds and source. It may be delimited text, Markdown, LaTeX or a workbook. Of the options
// it heeds Name, Encoding, Sheet and Limits.
func ReadResults(ctx context.Context, r io.Reader, opts Options) (*ResultsDocument, error) {
	return ReadResultColumns(ctx, r, opts, ResultColumns{})
}

// ReadResultColumns is [ReadResults] for a table whose headings need help.
func ReadResultColumns(ctx context.Context, r io.Reader, opts Options, columns ResultColumns) (*ResultsDocument, error) {
	var doc *ResultsDocument
	o := opts.Limits.withDefaults().opener(ctx, opts.Encoding, opts.Sheet)
	defer o.Close()
	err := o.OnlyText(r, func(lines *intake.LineReader) (err error) {
		doc, err = readResults(lines, columns)
		return err
	})
	if err == nil && (doc == nil || len(doc.Results) == 0) {
		err = errors.New("the table has no results")
	}
	if err != nil {
		return nil, intake.InFile(opts.Name, err)
	}
	return doc, nil
}

func readResults(lines *intake.LineReader, columns ResultColumns) (*ResultsDocument, error) {
	sample, err := scan.TakeSample(lines)
	if err != nil {
		return nil, err
	}
	plan, err := planResults(sample, columns)
	if err != nil {
		return nil, err
	}
	doc := &ResultsDocument{}
	splitter := scan.RowSplitter{Lines: lines, Delimiter: plan.delimiter}
	note := func(note string) {
		if !slices.Contains(doc.Notes, note) {
			doc.Notes = append(doc.Notes, note)
		}
	}
	if unread := plan.unread(); unread != "" {
		note(unread)
	}
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		number := lines.Number
		if number <= plan.heading.Last || scan.IsComment(line) || ruleLine.Match(line) {
			continue
		}
		if !utf8.Valid(line) {
			note("the file is not UTF-8, and was read as Windows-1252; name any other code page with --encoding")
		}
		if err := splitter.Split(line); err != nil {
			return nil, err
		}
		row := splitter.Keep(number)
		if slices.Equal(row.Cells, plan.heading.Cells) {
			continue
		}
		for _, figures := range plan.figures {
			switch result, err := plan.result(row, figures); {
			case err != nil:
				return nil, intake.AtLine(number, err)
			case result.Colors == 0:
				note("passed over rows that have no colors, or no run that reached them")
			default:
				doc.Results = append(doc.Results, result)
			}
		}
	}
	return doc, lines.Err()
}

// result has no colors for a row that gives none.
func (p resultsPlan) result(row scan.Row, f figureColumns) (Result, error) {
	cell := func(place int) string { return plainCell(row.Cell(place)) }
	r := Result{Line: row.Line, Instance: cell(p.instance), Algorithm: cmp.Or(f.algorithm, cell(p.algorithm)), Source: cell(p.source)}
	if params := cell(p.params); params != "" && params != "{}" {
		r.Algorithm += " " + strings.NewReplacer(`": `, "=", `"`, "", ",", "", "{", "", "}", "").Replace(params)
	}
	colors, time := cell(f.colors), cell(f.seconds)
	whole := wholeFigure.FindStringSubmatch(ungrouped(colors))
	decimal := timeFigure.FindStringSubmatch(ungrouped(time))
	if whole != nil {
		r.Colors, _ = strconv.Atoi(whole[1]) // nine digits fit
	}
	switch {
	case scan.Filled(row.Cells) > p.width:
		return r, fmt.Errorf("%s has more cells than the table has columns: put quotes around text that holds %q", row, p.delimiter)
	case noFigure.MatchString(colors), len(p.figures) == 1 && noHits.MatchString(cell(p.hits)):
		r.Colors = 0
		return r, nil
	case r.Colors == 0:
		return r, fmt.Errorf("expected a whole number of colors above 0, found %s", intake.Excerpt(colors))
	case r.Instance == "":
		return r, errors.New("the result names no instance")
	case noFigure.MatchString(time), strings.HasPrefix(time, "<"):
		return r, nil
	case decimal == nil || groupedInDoubt.MatchString(time) && !p.decimalPoints:
		return r, fmt.Errorf("expected seconds such as 1234.5 or nothing, found %s", intake.Excerpt(time))
	}
	seconds, err := strconv.ParseFloat(strings.Replace(decimal[1], ",", ".", 1), 64)
	unit := cmp.Or(timeUnits[decimal[2]], f.unit)
	if unit != timeUnits["s"] {
		seconds = seconds * float64(unit.Milliseconds()) / 1000
	}
	r.Seconds = &seconds
	return r, err
}
