// Package fetch gets the standard graphs from a web server or a folder.
package fetch

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/store"
)

// Default is Cyril Grelier's collection, at the commit that the shipped hashes are of.
const Default = "https://raw.githubusercontent.com/Cyril-Grelier/gc_instances/68e2563a82af68a42ef2ce397317d80b78a5b2a1/original_graphs"

// ErrUnreachable says that no other graph will come from the source either.
var ErrUnreachable = errors.New("check the network and any proxy, or give --from a folder that holds the files")

// ErrBusy says that the server wants no more requests for now.
var ErrBusy = errors.New("run the same command again later, and it resumes where this one stopped")

// Source is where the graphs are.
type Source struct {
	importer.Reader
	RetryDelay  time.Duration // before the first retry; it doubles
	MaxWait     time.Duration // if the server asks for a longer wait, fetching stops
	IdleTimeout time.Duration // after which a download counts as failed
	OnRetry     func(err error)

	base   *url.URL
	folder string
	files  map[string]string // of the folder, by graph
}

// New returns the source at an HTTP URL or in a folder.
func New(from string) (*Source, error) {
	s := &Source{RetryDelay: 500 * time.Millisecond, MaxWait: time.Minute, IdleTimeout: 30 * time.Second, OnRetry: func(error) {}}
	if base, err := url.Parse(from); err == nil && (base.Scheme == "http" || base.Scheme == "https") && base.Host != "" {
		s.base = base
		return s, nil
	}
	s.folder = strings.TrimPrefix(from, "file://")
	s.files = map[string]string{}
	if info, err := os.Stat(s.folder); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%q is neither an http or https URL nor a folder", from)
	}
	for _, file := range importer.Find([]string{s.folder}) {
		stem := format.Stem(file.Path)
		if file.Skip == "" && (s.files[stem] == "" || filepath.Base(file.Path) == stem+".col") {
			s.files[stem] = file.Path
		}
	}
	return s, nil
}

// Get returns a graph that has its shipped hash or comes from its own file, and where it came from.
func (s *Source) Get(ctx context.Context, want store.StandardGraph) (doc *format.Document, from string, err error) {
	var docs []*format.Document
	switch {
	case s.base != nil:
		address := s.base.JoinPath(url.PathEscape(want.Name + ".col"))
		from = (&url.URL{Scheme: address.Scheme, Host: address.Host, Path: address.Path}).String() // less any secret
		docs, err = s.download(ctx, address, from, want)
	case s.files[want.Name] == "":
		err = fmt.Errorf("%s has no file %s.col, plain or compressed", s.folder, want.Name)
	default:
		from = s.files[want.Name]
		docs, err = s.open(ctx, from, want)
	}
	if err != nil {
		return nil, from, err
	}
	if hash := docs[0].Graph.Hash(); len(docs) > 1 || want.SHA256 != "" && hash != want.SHA256 {
		return nil, from, fmt.Errorf("%s is not the standard %s: its hash is %.12s…, and the shipped one %.12s…; nothing was stored",
			from, want.Name, hash, want.SHA256)
	}
	return docs[0], from, nil
}

func (s *Source) open(ctx context.Context, path string, want store.StandardGraph) ([]*format.Document, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return s.read(ctx, file, path, want)
}

func (s *Source) download(ctx context.Context, address *url.URL, shown string, want store.StandardGraph) ([]*format.Document, error) {
	const attempts = 4
	for attempt := 1; ; attempt++ {
		docs, again, err := s.try(ctx, address, shown, want)
		if !again || ctx.Err() != nil {
			return docs, err
		}
		pause := s.RetryDelay << (attempt - 1)
		if busy, ok := errors.AsType[busyError](err); ok {
			if attempt == attempts || busy.wait > s.MaxWait {
				return nil, fmt.Errorf("%w: %w", err, ErrBusy)
			}
			pause = max(pause, busy.wait)
		}
		if attempt == attempts {
			if op, ok := errors.AsType[*net.OpError](err); ok && op.Op != "read" {
				return nil, fmt.Errorf("cannot reach %s, so this machine may be offline (%w): %w", address.Host, op.Err, ErrUnreachable)
			}
			return nil, fmt.Errorf("%w, in each of %d attempts", err, attempts)
		}
		s.OnRetry(err)
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// try makes one attempt, and reports whether another could go better.
func (s *Source) try(ctx context.Context, address *url.URL, shown string, want store.StandardGraph) (docs []*format.Document, again bool, err error) {
	watched, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(s.IdleTimeout, func() { cancel(&net.OpError{Op: "wait", Err: fmt.Errorf("no answer for %s", s.IdleTimeout)}) })
	defer watchdog.Stop()
	request, err := http.NewRequestWithContext(watched, http.MethodGet, address.String(), http.NoBody)
	if err != nil {
		return nil, false, err
	}
	response, err := http.DefaultClient.Do(request)
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return nil, false, fmt.Errorf("the certificate of %s is not accepted (%w), "+
			"as happens without the package ca-certificates or with a wrong clock; otherwise %w",
			address.Host, bad.Err, ErrUnreachable)
	} else if err != nil {
		return nil, true, fmt.Errorf("%s: %w", shown, errors.Unwrap(err)) // the wrapping repeats the URL
	}
	defer response.Body.Close()
	if code := response.StatusCode; code != http.StatusOK {
		err = fmt.Errorf("%s: the server answered %d %s", shown, code, http.StatusText(code))
		if wait := retryAfter(response.Header); wait > 0 {
			return nil, true, busyError{fmt.Errorf("%w, and asks for a wait of %s", err, wait), wait}
		} else if code == http.StatusTooManyRequests {
			return nil, true, busyError{error: err}
		}
		return nil, code >= http.StatusInternalServerError || code == http.StatusRequestTimeout, err
	}
	input := &body{source: response.Body, alive: func() { watchdog.Reset(s.IdleTimeout) }}
	docs, err = s.read(ctx, input, shown, want)
	if input.err != nil {
		return nil, true, fmt.Errorf("%s: the download broke off: %w", shown, input.err)
	}
	return docs, false, err
}

// busyError is an answer that asks for fewer requests.
type busyError struct {
	error
	wait time.Duration
}

// retryAfter returns the wait that an answer asks for, in seconds or up to a date, or else 0.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	now, err := http.ParseTime(header.Get("Date")) // the server's clock may differ from ours
	if err != nil {
		now = time.Now().Truncate(time.Second)
	}
	return max(until.Sub(now), 0)
}

// body tells a fault of the network from one in the file.
type body struct {
	source io.Reader
	alive  func()
	err    error
}

func (b *body) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	b.alive()
	if err != nil && !errors.Is(err, io.EOF) {
		b.err = err
	}
	return n, err
}
