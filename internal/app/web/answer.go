package web

import (
	"context"
	"errors"
	"mime"
	"net/http"
	"time"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// readTimeout bounds a request's wait for a connection and its queries together.
// A page that refreshes has less, so that it can soon say that the database hangs.
const readTimeout, liveTimeout = 30 * time.Second, 5 * time.Second

// reply is a successful answer.
type reply struct {
	contentType string
	fileName    string // to save it under, if it is a download
	content     download.Content
}

// source finds what a request asks for.
type source[T any] func(context.Context, *params) (T, error)

// readSnapshot calls read on one snapshot of the database, within readTimeout.
func readSnapshot[A, T any](ctx context.Context, db *queries.Reader, read func(context.Context, queries.Snapshot, A) (T, error), arg A) (found T, err error) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	err = db.Read(ctx, func(snapshot queries.Snapshot) error {
		found, err = read(ctx, snapshot, arg)
		return err
	})
	return found, err
}

// from returns a source that reads one snapshot, and so has given its connection
// back before a byte is sent.
func from[T any](s *server, read func(context.Context, queries.Snapshot, *params) (T, error)) source[T] {
	return func(ctx context.Context, p *params) (T, error) {
		began := time.Now()
		found, err := readSnapshot(ctx, s.db, read, p)
		if !errors.Is(err, context.Canceled) {
			s.outage.note(began, postgres.Transient(err))
		}
		return found, err
	}
}

// live gives a source the time of a page that refreshes.
func live(load source[page.Page]) source[page.Page] {
	return func(ctx context.Context, p *params) (page.Page, error) {
		ctx, cancel := context.WithTimeout(ctx, liveTimeout)
		defer cancel()
		return load(ctx, p)
	}
}

// answer sends a reply, or has fail send the problem.
func (s *server) answer(load source[reply], fail func(http.ResponseWriter, *http.Request, page.Problem)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		loaded, err := load(r.Context(), newParams(r))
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
	if missing, ok := errors.AsType[queries.NotFoundError](err); ok {
		return page.Problem{Status: http.StatusNotFound, Title: "Not found", Cause: missing.Error()}
	}
	if bad, ok := errors.AsType[badRequest](err); ok {
		return page.Problem{Status: http.StatusBadRequest, Title: "Bad request", Cause: bad.Error()}
	}
	if r.Context().Err() == nil {
		s.log.Error("request failed", "path", r.URL.Path, "error", err)
	}
	if postgres.Transient(err) {
		return page.Problem{
			Status: http.StatusServiceUnavailable, Title: "Unavailable", Cause: "the database does not answer; try again in a moment", Since: s.outage.since(),
		}
	}
	return page.Problem{Status: http.StatusInternalServerError, Title: "Server error", Cause: "the request failed; the server's log says why"}
}
