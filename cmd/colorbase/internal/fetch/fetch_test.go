package fetch

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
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
		source.Pause, source.Silence = 0, 2*time.Second
		want := store.StandardGraph{Name: "P3", SHA256: g.Hash()}
		_, from, err := source.Get(t.Context(), want)
		if (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(err), c.refusal) || int(requests.Load()) != len(answers) || strings.Contains(fmt.Sprint(from, err), "secret") {
			t.Errorf("%s: got %v from %s after %d requests", c.answers, err, from, requests.Load())
		}
		server.Close()
		if _, _, err := source.Get(t.Context(), want); !errors.Is(err, ErrUnreachable) {
			t.Errorf("with the server gone: %v", err)
		}
	}
}
