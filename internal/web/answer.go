package web

import (
	"context"
	"errors"
	"mime"
	"net/http"
	"time"

	"github.com/colorbase/colorbase/internal/pgdb"
	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/download"
	"github.com/colorbase/colorbase/internal/web/page"
)

// readTimeout bounds a request's wait for a connection and its queries together.
const readTimeout = 30 * time.Second

// reply is a successful answer.
type reply struct {
	contentType string
	fileName    string // to save it under, if it is a download
	content     download.Content
}

// loader reads what a request asks for.
type loader[T any] func(context.Context, book.Snapshot, *params) (T, error)

// answer loads a reply from one snapshot, and gives the connection back before it
// sends a byte.
func (s *server) answer(load loader[reply], fail func(http.ResponseWriter, *http.Request, page.Problem)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), readTimeout)
		defer cancel()
		var loaded reply
		err := s.book.Read(ctx, func(snapshot book.Snapshot) (err error) {
			loaded, err = load(ctx, snapshot, newParams(r))
			return err
		})
		if err != nil {
			fail(w, r, s.problem(r, err))
			return
		}
		w.Header().Set("Content-Type", loaded.contentType)
		if loaded.fileName != "" {
			w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": loaded.fileName}))
		}
		if err := loaded.content(w); err != nil {
			s.log.Debug("answer cut short", "path", r.URL.Path, "error", err)
			panic(http.ErrAbortHandler) // or half a file would pass for a whole one
		}
	})
}

var noSuchPage = page.Problem{Status: http.StatusNotFound, Title: "Not found", Cause: "no page has this address"}

// problem says what a visitor may know of an error. The rest goes to the log.
func (s *server) problem(r *http.Request, err error) page.Problem {
	if missing, ok := errors.AsType[book.NotFoundError](err); ok {
		return page.Problem{Status: http.StatusNotFound, Title: "Not found", Cause: missing.Error()}
	}
	if bad, ok := errors.AsType[badRequest](err); ok {
		return page.Problem{Status: http.StatusBadRequest, Title: "Bad request", Cause: bad.Error()}
	}
	if r.Context().Err() == nil {
		s.log.Error("request failed", "path", r.URL.Path, "error", err)
	}
	if pgdb.Transient(err) {
		return page.Problem{Status: http.StatusServiceUnavailable, Title: "Unavailable", Cause: "the database does not answer; try again in a moment"}
	}
	return page.Problem{Status: http.StatusInternalServerError, Title: "Server error", Cause: "the request failed; the server's log says why"}
}
