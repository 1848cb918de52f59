package main

import (
	"io"
	"os"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

func TestLabelsAreSpelledOutOnlyForATerminal(t *testing.T) {
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer terminal.Close()
	db, err := store.Open(t.Context(), pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	g, err := graph.New(1)
	if err == nil {
		_, err = db.Register(t.Context(), store.Entry{Name: "g", Graph: g, Labels: []string{"\x1b[31m日"}})
	}
	if err != nil {
		t.Fatal(err)
	}
	for stdout, want := range map[io.Writer]string{terminal: `\x1b[31m日`, io.Discard: "\x1b[31m日"} {
		got, err := (&app{stdout: stdout}).exportedLabels(t.Context(), db, "g")
		if err != nil || !slices.Equal(got, []string{want}) {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
}
