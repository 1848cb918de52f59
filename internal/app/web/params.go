package web

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/base/text"
)

// These bound the work of one request.
const longestPage, longestSearch = 1000, 500

// badRequest says what is wrong with a request.
type badRequest string

func (e badRequest) Error() string { return string(e) }

// params reads the parameters of a request, and remembers the first mistake.
type params struct {
	request *http.Request
	values  url.Values
	read    []string // the names asked for
	err     error
}

func newParams(r *http.Request) *params {
	values, err := url.ParseQuery(r.URL.RawQuery)
	p := &params{request: r, values: values}
	if err != nil {
		p.refuse(fmt.Sprintf("the query string is not valid: %v", err))
	}
	return p
}

func (p *params) refuse(cause string) {
	if p.err == nil {
		p.err = badRequest(cause)
	}
}

func (p *params) text(name string) string {
	p.read = append(p.read, name)
	value := p.values.Get(name)
	if !text.Storable(value) {
		p.refuse(name + " holds a NUL or is not UTF-8")
	}
	return value
}

func (p *params) number(name string, usual, most int64) int64 {
	value := p.text(name)
	if value == "" {
		return usual
	}
	n, err := strconv.ParseInt(value, 10, 64)
	if err != nil || n < 1 || n > most {
		p.refuse(fmt.Sprintf("%s is a whole number from 1 to %d, not %q", name, most, value))
	}
	return n
}

// oneOf returns the value of a parameter if it is empty or among the choices.
func oneOf[T ~string](p *params, name, value string, choices []T) T {
	if value != "" && !slices.Contains(choices, T(value)) {
		p.refuse(fmt.Sprintf("%s is one of %v, not %q", name, choices, value))
	}
	return T(value)
}

// unread returns an error for a parameter that nothing has asked for. A program
// that misspells a filter would otherwise take all rows for the matching ones.
func (p *params) unread() error {
	for name := range p.values {
		if !slices.Contains(p.read, name) {
			p.refuse(fmt.Sprintf("unknown parameter %q; this endpoint takes %v", name, p.read))
		}
	}
	return p.err
}

func (p *params) page() int { return int(p.number("page", 1, 1_000_000)) }

func (p *params) limit() int { return int(p.number("limit", page.PageSize, longestPage)) }

func (p *params) window() queries.Window {
	return queries.Window{Before: p.number("before", 0, math.MaxInt64), Limit: p.limit()}
}

func (p *params) recordFilter() queries.RecordFilter {
	return queries.RecordFilter{
		Search: strings.TrimSpace(p.text("q")),
		Tag:    p.text("tag"),
		State:  oneOf(p, "state", p.text("state"), queries.States()),
	}
}

func (p *params) recordQuery() (queries.RecordQuery, error) {
	q := queries.RecordQuery{RecordFilter: p.recordFilter()}
	key, descending := strings.CutPrefix(p.text("sort"), "-")
	q.Sort = oneOf(p, "sort", key, queries.SortKeys())
	q.Descending = descending && key != ""
	q.Page, q.Limit = p.page(), p.limit()
	return q, p.err
}

func (p *params) runQuery() (page.RunQuery, error) {
	q := page.RunQuery{
		Instance:  p.text("instance"),
		Algorithm: p.text("algorithm"),
		Status:    oneOf(p, "status", p.text("status"), queries.Statuses()),
		Window:    p.window(),
		Turns:     oneOf(p, "turns", p.text("turns"), []string{"all"}),
	}
	return q, p.err
}

// record returns the record of the instance that the path names.
func (p *params) record(ctx context.Context, s queries.Snapshot) (queries.Record, error) {
	name := page.Name(p.request.PathValue("name"))
	if !text.Storable(name) {
		p.refuse("the name holds a NUL or is not UTF-8")
	}
	if p.err != nil {
		return queries.Record{}, p.err
	}
	return s.Record(ctx, name)
}

func (p *params) runID() (int64, error) {
	value := p.request.PathValue("id")
	id, err := strconv.ParseInt(value, 10, 64)
	if err != nil {
		return 0, queries.NotFoundError(fmt.Sprintf("runs go by number, and %q is none", value))
	}
	return id, nil
}
