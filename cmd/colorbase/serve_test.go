package main

import (
	"io"
	"net/http"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestServeAndDaemonShowTheDashboard(t *testing.T) {
	s, database := newSite(t, "schedule = []"), "--database-url="+pgtest.URL(t)
	s.run("generate", "queen", "5", database)
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`)
	for _, command := range []string{"serve", "daemon"} {
		p := s.start(command, "--listen", ":0", database)
		s.await("the address", func() bool { return address.MatchString(p.text()) })
		for _, c := range []struct{ path, host, want string }{
			{"", "localhost", "queen5_5"},
			{"api/v1/instances/queen5_5", "localhost", `"edges":160`},
			{"healthz", "localhost", "ok\n"},
			{"", "foreign.example", "answers only to localhost"},
		} {
			request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address.FindString(p.text())+c.path, nil)
			if err != nil {
				t.Fatal(err)
			}
			request.Host = c.host
			response, err := http.DefaultClient.Do(request)
			if err != nil {
				t.Fatal(err)
			}
			body, err := io.ReadAll(response.Body)
			response.Body.Close()
			if !strings.Contains(string(body), c.want) {
				t.Errorf("%s, %+v: %v\n%s", command, c, err, body)
			}
		}
		s.signal(p, syscall.SIGTERM)
		s.finish(p)
	}
}
