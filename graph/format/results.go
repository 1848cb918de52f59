package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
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

// The columns of a table of results, in their order where it has no headings.
const (
	instanceColumn = iota
	algorithmColumn
	colorsColumn
	secondsColumn
	sourceColumn
	paramsColumn
)

// resultHeadings has each column's names, the likeliest first, in lower case and
// without anything but letters. A star, as in k*, marks the best known and makes another name.
var resultHeadings = [...][]string{
	{"instance", "graph", "instancename", "graphname", "name"},
	{"algorithm", "method", "solver", "algo", "heuristic"},
	{"colors", "colours", "mincolors", "k", "best", "bestk", "min"},
	{"seconds", "times", "timesec", "timeseconds", "mediansecondstobest", "time", "cpus", "sec", "secs"},
	{"source", "citation", "reference", "paper"},
	{"params"},
}

var (
	errNoHeadings = errors.New("found no row of headings: name the columns instance, algorithm and colors, and optionally seconds and source, with a row for each result")
	noFigure      = regexp.MustCompile(`^(?i:|-+|–|—|n/?a|#n/a|null|nan|\?)$`)
	wholeFigure   = regexp.MustCompile(`^(\d{1,9})(?:[.,]0{1,2})?\*?$`) // a star marks an optimum
	timeFigure    = regexp.MustCompile(`^(\d*[.,]?\d+(?:[eE][-+]?\d{1,2})?) ?s?$`)
	grouped       = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
)

// ReadResults reads a table with the columns instance, algorithm and colors, and
// optionally seconds and source. It may be delimited text or a workbook. Of the options
// it heeds Name, Encoding, Sheet and Limits.
func ReadResults(ctx context.Context, r io.Reader, opts Options) (*ResultsDocument, error) {
	var doc *ResultsDocument
	o := opts.Limits.withDefaults().opener(ctx, opts.Encoding, opts.Sheet)
	defer o.Close()
	err := o.OnlyText(r, func(lines *intake.LineReader) (err error) {
		doc, err = readResults(lines)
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

// resultsPlan says where a table has what.
type resultsPlan struct {
	delimiter byte
	heading   scan.Row // the zero value if there is none
	places    [len(resultHeadings)]int
	width     int
}

func planResults(sample scan.Sample) (resultsPlan, error) {
	delimiters := scan.Delimiters()
	for _, delimiter := range delimiters {
		for _, row := range sampleRows(sample, delimiter, false, scan.MostTitleRows) {
			plan := resultsPlan{delimiter: delimiter, heading: row, width: len(row.Cells)}
			for column, names := range resultHeadings {
				plan.places[column] = placeOf(row.Cells, names)
			}
			if plan.places[instanceColumn] >= 0 && plan.places[colorsColumn] >= 0 {
				return plan, plan.unambiguous()
			}
		}
	}
	// Without headings, only a name in second place tells a result from a row of figures.
	for _, delimiter := range delimiters {
		for _, row := range sampleRows(sample, delimiter, true, 1) {
			if scan.Filled(row.Cells) <= paramsColumn && wholeFigure.MatchString(row.Cell(colorsColumn)) && strings.ContainsFunc(row.Cell(algorithmColumn), unicode.IsLetter) {
				return resultsPlan{delimiter: delimiter, places: [...]int{0, 1, 2, 3, 4, -1}, width: paramsColumn}, nil
			}
		}
	}
	return resultsPlan{}, errNoHeadings
}

func letters(heading string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && r != '*' }), "")
}

func placeOf(headings, names []string) int {
	for _, name := range names {
		if place := slices.IndexFunc(headings, func(heading string) bool { return letters(heading) == name }); place >= 0 {
			return place
		}
	}
	return -1
}

// unambiguous refuses a table that has the columns of several algorithms side by side.
func (p resultsPlan) unambiguous() error {
	for place, heading := range p.heading.Cells {
		if first := placeOf(p.heading.Cells, []string{letters(heading)}); first != place && slices.Contains(p.places[:], first) {
			return intake.AtLine(p.heading.Line, fmt.Errorf("several columns are headed like %s: give each result a row of its own", intake.Excerpt(intake.LegacyText(heading))))
		}
	}
	return nil
}

func readResults(lines *intake.LineReader) (*ResultsDocument, error) {
	sample, err := scan.TakeSample(lines)
	if err != nil {
		return nil, err
	}
	plan, err := planResults(sample)
	if err != nil {
		return nil, err
	}
	doc, splitter := &ResultsDocument{}, scan.RowSplitter{Lines: lines, Delimiter: plan.delimiter}
	note := func(note string) {
		if !slices.Contains(doc.Notes, note) {
			doc.Notes = append(doc.Notes, note)
		}
	}
	var unread []string
	for place, heading := range plan.heading.Cells {
		if heading != "" && !slices.Contains(plan.places[:], place) {
			unread = append(unread, intake.Excerpt(intake.LegacyText(heading)))
		}
	}
	if unread != nil {
		note(fmt.Sprintf("took the colors from %s, and passed over %.200s", intake.Excerpt(plan.heading.Cell(plan.places[colorsColumn])), strings.Join(unread, ", ")))
	}
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		number := lines.Number
		if number <= plan.heading.Last || scan.IsComment(line) || strings.Trim(string(line), "-:|=+,;\t \"") == "" {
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
		switch result, err := plan.result(row); {
		case err != nil:
			return nil, intake.AtLine(number, err)
		case result.Colors == 0:
			note("passed over rows that have no colors")
		default:
			doc.Results = append(doc.Results, result)
		}
	}
	return doc, lines.Err()
}

// result has no colors for a row that gives none.
func (p resultsPlan) result(row scan.Row) (Result, error) {
	cell := func(column int) string {
		if p.places[column] < 0 {
			return ""
		}
		return strings.Join(strings.Fields(intake.LegacyText(row.Cell(p.places[column]))), " ")
	}
	r := Result{Line: row.Line, Instance: cell(instanceColumn), Algorithm: cell(algorithmColumn), Source: cell(sourceColumn)}
	if params := cell(paramsColumn); params != "" && params != "{}" {
		r.Algorithm += " " + strings.NewReplacer(`": `, "=", `"`, "", ",", "", "{", "", "}", "").Replace(params)
	}
	colors, time := cell(colorsColumn), cell(secondsColumn)
	whole, decimal := wholeFigure.FindStringSubmatch(colors), timeFigure.FindStringSubmatch(time)
	if whole != nil {
		r.Colors, _ = strconv.Atoi(whole[1]) // nine digits fit
	}
	switch {
	case scan.Filled(row.Cells) > p.width:
		return r, fmt.Errorf("%s has more cells than the table has columns: put quotes around text that holds %q", row, p.delimiter)
	case noFigure.MatchString(colors):
		return r, nil
	case r.Colors == 0:
		return r, fmt.Errorf("expected a whole number of colors above 0, found %s", intake.Excerpt(colors))
	case r.Instance == "":
		return r, errors.New("the result names no instance")
	case noFigure.MatchString(time):
		return r, nil
	case decimal == nil || grouped.MatchString(decimal[1]):
		return r, fmt.Errorf("expected seconds such as 1234.5 or nothing, found %s", intake.Excerpt(time))
	}
	seconds, err := strconv.ParseFloat(strings.Replace(decimal[1], ",", ".", 1), 64)
	r.Seconds = &seconds
	return r, err
}
