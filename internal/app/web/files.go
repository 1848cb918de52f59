package web

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"net/http"
	"path"
	"time"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
	"github.com/colorbase/colorbase/internal/app/web/page"
)

const (
	csvType      = "text/csv; charset=utf-8"
	workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
)

func instanceFile(ctx context.Context, s queries.Snapshot, p *params) (reply, error) {
	colors := int(p.number("colors", 0, math.MaxInt32))
	record, err := p.record(ctx, s)
	if err != nil {
		return reply{}, err
	}
	file := download.File(p.request.PathValue("file"))
	if colors == 0 && record.Colors != nil {
		colors = *record.Colors
	}
	r := reply{contentType: "text/plain; charset=utf-8", fileName: file.Name(record.Name, colors)}
	switch file {
	case download.ColoringCSV:
		r.contentType = csvType
	case download.ColoringWorkbook:
		r.contentType = workbookType
	}
	r.content, err = download.Load(ctx, s, record, file, colors)
	return r, err
}

func recordsFile(ctx context.Context, s queries.Snapshot, p *params) (reply, error) {
	q, err := p.recordQuery()
	if err != nil {
		return reply{}, err
	}
	q.Limit = 0
	records, err := s.Records(ctx, q)
	if path.Ext(p.request.URL.Path) == ".xlsx" {
		for i, r := range records {
			records[i].Instance = r.Name // as the page has it; programs rely on the first name in the CSV
		}
		return reply{workbookType, "records.xlsx", download.Workbook(download.Records(records...))}, err
	}
	return reply{csvType, "records.csv", download.CSV(download.Records(records...))}, err
}

// assets serves the embedded files. They have no date, so a hash tells a browser
// whether its copy is still good.
func (s *server) assets() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := r.PathValue("file")
		content, err := page.Assets.ReadFile("assets/" + name)
		if err != nil {
			s.problemPage(w, r, noSuchPage)
			return
		}
		w.Header().Set("ETag", fmt.Sprintf(`W/"%x"`, sha256.Sum256(content)))
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	})
}
