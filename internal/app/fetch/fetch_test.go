package fetch

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/store"
)

const path = "p edge 3 2\ne 1 2\ne 2 3\n"

func TestDownloads(t *testing.T) {
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		answers, refusal string // an answer to each request
	}{
		{"ok", ""},
		{"busy cut silent ok", ""},
		{"missing", "answered 404"},
		{"other", "is not the standard P3"},
		{"page", "a web page"},
		{"soon ok", ""},
		{"later", "asks for a wait of 1h0m0s: run the same command again later"},
		{"dated", "asks for a wait of 2h0m0s: run the same command again later"},
		{"many many many many", "429 Too Many Requests: run the same command again later"},
		{"busy busy busy busy", "503 Service Unavailable, in each of 4 attempts"},
	} {
		var requests atomic.Int32
		answers := strings.Fields(c.answers)
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			switch answer := answers[requests.Add(1)-1]; {
			case answer == "missing" || r.URL.Path != "/graphs/P3.col":
				http.NotFound(w, r)
			case answer == "busy":
				w.WriteHeader(http.StatusServiceUnavailable)
			case answer == "soon" || answer == "later" || answer == "dated" || answer == "many":
				w.Header().Set("Date", "Mon, 02 Jan 2006 15:04:05 GMT")
				w.Header().Set("Retry-After", map[string]string{"soon": "1", "later": "3600", "dated": "Mon, 02 Jan 2006 17:04:05 GMT"}[answer])
				w.WriteHeader(http.StatusTooManyRequests)
			case answer == "silent":
				<-r.Context().Done()
			case answer == "cut":
				w.Header().Set("Content-Length", "99")
				fmt.Fprint(w, path)
			default:
				fmt.Fprint(w, map[string]string{"ok": path, "other": "1 2\n1 3\n", "page": "<html>"}[answer])
			}
		}))
		source, err := New(server.URL + "/graphs/?token=secret")
		if err != nil {
			t.Fatal(err)
		}
		source.RetryDelay, source.IdleTimeout = 0, 2*time.Second
		want := store.StandardGraph{Name: "P3", SHA256: g.Hash()}
		_, from, err := source.Get(t.Context(), want)
		asExpected := (err == nil) == (c.refusal == "") && strings.Contains(fmt.Sprint(err), c.refusal)
		leaksSecret := strings.Contains(fmt.Sprint(from, err), "secret")
		if !asExpected || leaksSecret || int(requests.Load()) != len(answers) {
			t.Errorf("%s: got %v from %s after %d requests", c.answers, err, from, requests.Load())
		}
		server.Close()
		if _, _, err := source.Get(t.Context(), want); !errors.Is(err, ErrUnreachable) {
			t.Errorf("with the server gone: %v", err)
		}
	}
}

func TestABadCertificateIsNotTriedAgain(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	source, err := New(server.URL)
	if err != nil {
		t.Fatal(err)
	}
	source.OnRetry = func(err error) { t.Errorf("tried again after %v", err) }
	_, _, err = source.Get(t.Context(), store.StandardGraph{Name: "P3"})
	if !errors.Is(err, ErrUnreachable) || !strings.Contains(err.Error(), "ca-certificates") {
		t.Errorf("got %v", err)
	}
}

func TestAGraphWithoutAHashIsKnownByItsFile(t *testing.T) {
	want := store.StandardGraph{Name: "P3", GitBlob: "880eb8e2e5a0b406a8195663b483c3746a72462f"} // from git hash-object
	for content, refusal := range map[string]string{path: "", "c\n" + path: "its git blob id is"} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, "P3.col"), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		server := httptest.NewServer(http.FileServer(http.Dir(folder)))
		for _, from := range []string{folder, server.URL} {
			source, err := New(from)
			if err != nil {
				t.Fatal(err)
			}
			doc, _, err := source.Get(t.Context(), want)
			if (err == nil) != (refusal == "") || !strings.Contains(fmt.Sprint(err), refusal) || err == nil && doc.Graph.Edges() != 2 {
				t.Errorf("%q from %s: got %v", content, from, err)
			}
		}
		server.Close()
	}
}
