// Package pgtest gives tests databases of their own on a real PostgreSQL.
//
// It starts a private cluster on first use, and connects as a role that is not
// a superuser. With COLORBASE_TEST_DATABASE_URL set it uses that server, where
// the role needs CREATEDB. A package that uses it calls [Main] from TestMain.
package pgtest

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
)

var (
	server   = sync.OnceValues(startServer)
	template = sync.OnceValues(createTemplate)
	cleanups []func()
)

// Main runs the tests, and then removes whatever this package started. Its
// result is the exit code.
func Main(m interface{ Run() int }) int {
	defer func() {
		for _, cleanup := range slices.Backward(cleanups) {
			cleanup()
		}
	}()
	return m.Run()
}

// Cleaner is the part of a test that a database's lifetime needs.
type Cleaner interface {
	Fatal(args ...any)
	Cleanup(func())
}

// URL returns the URL of a new, empty registry that lasts as long as the test.
func URL(t Cleaner) string {
	name, err := template()
	if err != nil {
		t.Fatal(err)
	}
	return create(t, name)
}

// BareURL returns the URL of a new database that has no schema yet.
func BareURL(t Cleaner) string { return create(t, "template0") }

// With returns a URL with more options, such as "jit=off".
func With(url, options string) string {
	if strings.Contains(url, "?") {
		return url + "&" + options
	}
	return url + "?" + options
}

// OwnServer returns a superuser's URL on a new private cluster, for a test that
// makes roles.
func OwnServer(tb testing.TB) string {
	tb.Helper()
	cluster, err := localpg.New(DataDir(tb), "")
	if err == nil {
		_, err = cluster.Start(tb.Context())
	}
	if err != nil {
		tb.Fatal(err)
	}
	return cluster.URL()
}

// FreeAddress returns HOST:PORT on loopback, where nothing listens at the moment.
func FreeAddress(tb testing.TB) string {
	tb.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}

// As returns the URL of a private cluster for another role.
func As(url, role string) string { return strings.Replace(url, "user=colorbase", "user="+role, 1) }

// DataDir returns an empty data directory.
// The end of the test stops its cluster, if one was started, and removes it.
func DataDir(tb testing.TB) string {
	tb.Helper()
	dir, remove, err := newDataDir()
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(remove)
	return dir
}

func newDataDir() (dir string, remove func(), err error) {
	if dir, err = os.MkdirTemp("/tmp", "colorbase-test-"); err != nil {
		return "", nil, err
	}
	return dir, func() {
		if cluster, err := localpg.New(dir, ""); err == nil {
			_, _ = cluster.Stop(context.Background()) // the server exits by itself once its directory is gone
		}
		os.RemoveAll(dir)
	}, nil
}

func create(t Cleaner, from string) string {
	name, drop, err := createDatabase(from)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(drop)
	return databaseURL(name)
}

func createDatabase(from string) (name string, drop func(), err error) {
	admin, err := server()
	if err != nil {
		return "", nil, err
	}
	name = "colorbase_test_" + strings.ToLower(rand.Text())
	drop = func() { _ = exec(admin, "DROP DATABASE "+name+" WITH (FORCE)") } // at worst it is left behind
	return name, drop, exec(admin, fmt.Sprintf("CREATE DATABASE %s TEMPLATE %s", name, from))
}

func databaseURL(name string) string {
	admin, _ := server()
	parsed, _ := url.Parse(admin) // startServer has parsed it
	parsed.Path = "/" + name
	return parsed.String()
}

func startServer() (string, error) {
	if external := os.Getenv("COLORBASE_TEST_DATABASE_URL"); external != "" {
		_, err := url.Parse(external)
		return external, err
	}
	dir, remove, err := newDataDir()
	if err != nil {
		return "", err
	}
	cleanups = append(cleanups, remove)
	cluster, err := localpg.New(dir, "")
	if err != nil {
		return "", err
	}
	if _, err := cluster.Start(context.Background()); err != nil {
		return "", err
	}
	err = exec(cluster.URL(), "CREATE ROLE tester LOGIN CREATEDB")
	return As(cluster.URL(), "tester"), err
}

func createTemplate() (string, error) {
	name, drop, err := createDatabase("template0")
	if err != nil {
		return "", err
	}
	cleanups = append(cleanups, drop)
	config, err := postgres.ParseURL(databaseURL(name))
	if err != nil {
		return "", err
	}
	pool, err := postgres.Connect(context.Background(), config)
	if err != nil {
		return "", err
	}
	defer pool.Close()
	return name, postgres.Migrate(context.Background(), pool)
}

func exec(url, sql string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

// SharedURL is [URL] for a registry that outlasts any one test.
func SharedURL() string { return URL(wholeRun{}) }

// MainWithExample is [Main] for a package with an example, which finds a registry
// through the environment as a user's program would.
func MainWithExample(m *testing.M) int {
	os.Setenv("COLORBASE_DATABASE_URL", SharedURL())
	os.Setenv("COLORBASE_CONFIG", os.DevNull)
	return Main(m)
}

type wholeRun struct{}

func (wholeRun) Fatal(args ...any) { panic(fmt.Sprint(args...)) }
func (wholeRun) Cleanup(f func())  { cleanups = append(cleanups, f) }
