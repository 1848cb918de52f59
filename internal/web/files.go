package web

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"net/http"
	"time"

	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/download"
	"github.com/colorbase/colorbase/internal/web/page"
)

const csvType = "text/csv; charset=utf-8"

func instanceFile(ctx context.Context, s book.Snapshot, p *params) (reply, error) {
	colors := int(p.number("colors", 0, math.MaxInt32))
	record, err := p.record(ctx, s)
	if err != nil {
		return reply{}, err
	}
	file := download.File(p.request.PathValue("file"))
	if colors == 0 && record.Colors != nil {
		colors = *record.Colors
	}
	r := reply{contentType: "text/plain; charset=utf-8", fileName: file.Name(record.Instance, colors)}
	if file == download.ColoringCSV {
		r.contentType = csvType
	}
	r.content, err = download.Load(ctx, s, record, file, colors)
	return r, err
}

func recordsCSV(ctx context.Context, s book.Snapshot, p *params) (reply, error) {
	q, err := p.recordQuery()
	if err != nil {
		return reply{}, err
	}
	q.Limit = 0
	records, err := s.Records(ctx, q)
	return reply{csvType, "records.csv", func(w io.Writer) error { return download.RecordsCSV(w, records) }}, err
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
