package httpserver

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestAnAddressWithoutAHostIsOnLoopback(t *testing.T) {
	for _, address := range []string{"0", ":0"} {
		listener, err := Listen(address)
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close()
		if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
			t.Errorf("%q is on %s", address, listener.Addr())
		}
		if _, err := Listen(listener.Addr().String()); err == nil || !strings.Contains(err.Error(), "--listen") {
			t.Errorf("a port in use gave %v", err)
		}
	}
}

// pipes is a listener in memory, which works on synctest's clock.
type pipes struct {
	ip    net.IP
	conns chan net.Conn
}

func (p pipes) Addr() net.Addr { return &net.TCPAddr{IP: p.ip} }
func (p pipes) Close() error   { close(p.conns); return nil }

func (p pipes) Accept() (net.Conn, error) {
	if conn, open := <-p.conns; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

// send connects to a new server and starts to write. Stop waits for the server's end.
func send(t *testing.T, ip net.IP, handler http.HandlerFunc, request string) (answer *bufio.Reader, stop func()) {
	listener, ended := pipes{ip, make(chan net.Conn)}, make(chan error)
	ctx, cancel := context.WithCancel(t.Context())
	go func() { ended <- Serve(ctx, listener, handler) }()
	client, server := net.Pipe()
	listener.conns <- server
	go fmt.Fprint(client, request)
	return bufio.NewReader(client), func() {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	}
}

var loopback = net.IPv4(127, 0, 0, 1)

func hello(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "hello") }

func TestOnLoopbackAForeignHostIsRefused(t *testing.T) {
	for _, c := range []struct {
		ip     net.IP
		host   string
		status string
	}{
		{loopback, "localhost:8080", "200"},
		{loopback, "LOCALHOST", "200"},
		{loopback, "127.0.0.1:8080", "200"},
		{net.IPv6loopback, "[::1]", "200"},
		{net.IPv6loopback, "[::1]:8080", "200"},
		{loopback, "foreign.example", "403"},
		{loopback, "localhost.foreign.example:8080", "403"},
		{loopback, "127.0.0.1.foreign.example", "403"},
		{loopback, "", "403"},
		{net.IPv6loopback, "foreign.example:8080", "403"},
		{net.IPv4zero, "lab.example", "200"},
	} {
		synctest.Test(t, func(t *testing.T) {
			answer, stop := send(t, c.ip, hello, "GET / HTTP/1.1\r\nConnection: close\r\nHost: "+c.host+"\r\n\r\n")
			defer stop()
			if got, _ := io.ReadAll(answer); !strings.HasPrefix(string(got), "HTTP/1.1 "+c.status) {
				t.Errorf("on %s, the host %q got %s", c.ip, c.host, got)
			}
		})
	}
}

func TestASilentClientIsCutOff(t *testing.T) {
	const start = "GET / HTTP/1.1\r\nHost: localhost\r\n"
	for request, want := range map[string]time.Duration{
		start:                               5 * time.Second,
		start + "Content-Length: 9\r\n\r\n": 10 * time.Second,
		start + "\r\n":                      time.Minute,
	} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			answer, stop := send(t, loopback, hello, request)
			defer stop()
			if _, err := io.ReadAll(answer); err != nil || time.Since(began).Truncate(time.Second) != want {
				t.Errorf("%q ended with %v after %v, want %v", request, err, time.Since(began), want)
			}
		})
	}
}

func TestAClientThatDoesNotReadIsCutOff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began, failed := time.Now(), make(chan error)
		_, stop := send(t, loopback, func(w http.ResponseWriter, _ *http.Request) {
			_, err := w.Write(make([]byte, 1<<20))
			failed <- err
		}, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
		defer stop()
		if err := <-failed; err == nil || time.Since(began) != 2*time.Minute {
			t.Errorf("the write ended with %v after %v", err, time.Since(began))
		}
	})
}

func TestAnAnswerUnderWayOutlastsTheStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		answer, stop := send(t, loopback, func(w http.ResponseWriter, r *http.Request) {
			<-release
			hello(w, r)
		}, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
		synctest.Wait()
		stopped := make(chan struct{})
		go func() { stop(); close(stopped) }()
		synctest.Wait()
		close(release)
		if got, _ := io.ReadAll(answer); !strings.HasSuffix(string(got), "hello") {
			t.Errorf("the answer is %q", got)
		}
		<-stopped
	})
}
