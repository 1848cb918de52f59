package importer

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/store"
)

// Summary accounts for the files of an import.
type Summary struct {
	Table   *table.Table // a row for each graph registered
	Remarks []string     // a line for each note, warning and file passed over

	outcomes map[store.Outcome]int
	files    int // that were tried
	failures []error
}

// NewSummary returns a summary of no files.
func NewSummary() *Summary {
	return &Summary{
		Table:    table.New(columns...),
		outcomes: map[store.Outcome]int{},
	}
}

// Skip records a file that was passed over.
func (s *Summary) Skip(file File) { s.remark("note", file, "passed over: "+file.Skip) }

// Add records what [Importer.Import] returned for a file.
func (s *Summary) Add(file File, graphs []Graph, err error) {
	s.files++
	if err != nil {
		s.failures = append(s.failures, err)
	}
	for _, g := range graphs {
		r := g.Report
		var sameAs, warnings table.Cell
		if g.Instance.Name != g.Name {
			sameAs = table.Text(g.Instance.Name)
		}
		if len(r.Warnings) > 0 {
			warnings = table.Text(strings.Join(r.Warnings, "; "))
		}
		s.Table.Add(table.Text(g.Name), table.Text(string(g.Outcome)), table.Text(string(g.Format)),
			table.Int(g.Instance.Vertices), table.Int(g.Instance.Edges),
			table.Int(r.Repeats), table.Int(r.Loops), table.Int(r.Directed), table.Int(r.Weights),
			sameAs, table.Text(g.Instance.SHA256), table.Text(text.MakeStorable(file.Path)), warnings, passedOver(r))
		s.outcomes[g.Outcome]++
		where := file
		where.Path = Shown(file.Path)
		if g.Member != "" {
			where.Path += ": " + g.Member
		}
		for _, note := range r.Notes {
			s.remark("note", where, note)
		}
		for _, warning := range r.Warnings {
			s.remark("warning", where, warning)
		}
	}
}

// passedOver lists what the reader left out of a file: "comments: 12 lines; column 3: 40 cells".
func passedOver(r format.Report) table.Cell {
	var parts []string
	for _, p := range r.PassedOver {
		var amounts []string
		if p.Lines > 0 {
			amounts = append(amounts, english.Plural(int(p.Lines), "line", ""))
		}
		if p.Cells > 0 {
			amounts = append(amounts, english.Plural(int(p.Cells), "cell", ""))
		}
		parts = append(parts, p.Reason+": "+strings.Join(amounts, " and "))
	}
	if parts == nil {
		return table.Cell{}
	}
	return table.Text(strings.Join(parts, "; "))
}

func (s *Summary) remark(kind string, file File, message string) {
	s.Remarks = append(s.Remarks, text.Terminal(fmt.Sprintf("%s: %s: %s", kind, file.Path, message)))
}

// For returns the columns of Table for an output. A terminal gets those that fit, and only JSON gets passed_over.
func (s *Summary) For(output table.Format) *table.Table {
	end := len(columns) - 1
	switch output {
	case table.JSON:
		return s.Table
	case table.Plain:
		end = slices.Index(columns, "same_as")
		if slices.ContainsFunc(s.Table.Rows, func(row []table.Cell) bool { return row[end].Kind != table.KindNull }) {
			end++
		}
	}
	return s.Table.Only(columns[:end]...)
}

// Totals counts the graphs by outcome.
func (s *Summary) Totals() string {
	totals := []string{fmt.Sprintf("%d added, %d known under another name, %d unchanged",
		s.outcomes[store.Added], s.outcomes[store.Aliased], s.outcomes[store.Unchanged])}
	for _, outcome := range []store.Outcome{store.Relabeled, store.Replaced} {
		if n := s.outcomes[outcome]; n > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", n, outcome))
		}
	}
	return strings.Join(totals, ", ") + "."
}

// Err lists the files that failed, a line each. It is nil if there was a file and none did.
func (s *Summary) Err() error {
	switch {
	case s.files == 0:
		return errors.New("found no graph files to import")
	case len(s.failures) == 0:
		return nil
	case s.files == 1:
		return errors.New(text.Terminal(s.failures[0].Error()))
	}
	lines := []string{fmt.Sprintf("%d of %d files could not be imported:", len(s.failures), s.files)}
	for _, failure := range s.failures {
		lines = append(lines, text.Terminal(failure.Error()))
	}
	return errors.New(strings.Join(lines, "\n  "))
}

var columns = []string{
	"instance", "outcome", "format", "vertices", "edges", "repeats", "loops", "directed", "weights",
	"same_as", "sha256", "file", "warnings", "passed_over",
}
