package page

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
)

// Records is the front page.
type Records struct {
	Query  queries.RecordQuery
	Rows   []queries.Record
	Pager  Pager
	Totals queries.Totals // whatever the search and the state, within the tag
	Tags   []string
}

// LoadRecords reads one page of the records.
func LoadRecords(ctx context.Context, s queries.Snapshot, q queries.RecordQuery) (*Records, error) {
	p := &Records{Query: q}
	matching, err := s.Totals(ctx, q.RecordFilter)
	if err != nil {
		return nil, err
	}
	p.Totals = matching
	whole := queries.RecordFilter{Tag: q.Tag}
	if q.RecordFilter != whole {
		if p.Totals, err = s.Totals(ctx, whole); err != nil {
			return nil, err
		}
	}
	p.Pager = newPager(q.Page, q.Limit, matching.Instances, "records", func(page int) string {
		q.Page = page
		return recordsQuery(q)
	})
	p.Query.Page = p.Pager.Page
	if p.Rows, err = s.Records(ctx, p.Query); err != nil {
		return nil, err
	}
	p.Tags, err = tagsWith(ctx, s, q.Tag)
	return p, err
}

// including returns the options of a form's list, which must show the chosen one even if nothing has it.
func including(options []string, chosen string) []string {
	if chosen == "" || slices.Contains(options, chosen) {
		return options
	}
	return append(options, chosen)
}

func tagsWith(ctx context.Context, s queries.Snapshot, chosen string) ([]string, error) {
	tags, err := s.Tags(ctx)
	return including(tags, chosen), err
}

func (p *Records) head() head {
	return head{Template: "records", Title: "Records", Section: "records", API: "api/v1/records" + recordsQuery(p.Query)}
}

// recordsQuery returns the query string that asks for q.
func recordsQuery(q queries.RecordQuery) string {
	return query("q", q.Search, "tag", q.Tag, "state", string(q.State), "sort", sortParameter(q),
		"page", unless(max(q.Page, 1), 1), "limit", unless(cmp.Or(q.Limit, PageSize), PageSize))
}

func sortParameter(q queries.RecordQuery) string {
	if q.Descending {
		return "-" + string(q.Sort)
	}
	if q.Sort == queries.SortKeys()[0] {
		return ""
	}
	return string(q.Sort)
}

// Sort returns the order in force, as a query string has it.
func (p *Records) Sort() string { return sortParameter(p.Query) }

// Filtered reports whether the visitor has narrowed the list.
func (p *Records) Filtered() bool { return p.Query.RecordFilter != queries.RecordFilter{} }

// File returns the path of all matching records, as "csv" or "xlsx".
func (p *Records) File(kind string) string {
	q := p.Query
	q.Page, q.Limit = 0, 0
	return "records." + kind + recordsQuery(q)
}

// CSV returns the lines of some records in the CSV file, or for none its headings.
func (p *Records) CSV(records ...queries.Record) (string, error) {
	var lines strings.Builder
	err := download.Records(records...).Write(&lines, table.CSV)
	if len(records) == 0 {
		return lines.String(), err
	}
	_, rows, _ := strings.Cut(lines.String(), "\n")
	return rows, err
}

// Heading is the heading of a column that sorts the records.
type Heading struct {
	Label, Class string
	Key          queries.SortKey
	Query        string // sorts by it, or turns the order round
	Order        string // "ascending" or "descending" if the list is sorted by it
}

// Heading returns the heading for a sort key.
func (p *Records) Heading(key queries.SortKey, label, class string) Heading {
	h := Heading{Label: label, Class: class, Key: key}
	q := p.Query
	if key == cmp.Or(q.Sort, queries.SortKeys()[0]) {
		h.Order = "ascending"
		if q.Descending {
			h.Order = "descending"
		}
	}
	q.Sort = key
	q.Descending = h.Order == "ascending"
	q.Page = 1
	h.Query = recordsQuery(q)
	return h
}
