package importer

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/store"
)

func TestAnInterruptedCarryOverIsTakenUpAgain(t *testing.T) {
	im := newImporter(t)
	im.Replace = true
	register := func(content string) (store.Entry, store.Registration) {
		docs, err := im.GraphsFrom(t.Context(), strings.NewReader(content), "in")
		if err != nil {
			t.Fatal(err)
		}
		entry := store.Entry{Name: "exams", Graph: docs[0].Graph, Labels: docs[0].Labels, Replace: true}
		registered, err := im.Store.Register(t.Context(), entry)
		if err != nil {
			t.Fatal(err)
		}
		return entry, registered
	}
	_, first := register("from,to\na,b\nb,c\n")
	if _, err := im.Store.Submit(t.Context(), first.Instance, store.Submission{Coloring: graph.Coloring{0, 1, 0}}); err != nil {
		t.Fatal(err)
	}
	const triangle = "from,to\na,b\nb,c\nc,a\n"
	entry, second := register(triangle)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := im.carryOver(ended, second, entry, &format.Report{}); !errors.Is(err, errInterrupted) {
		t.Fatalf("got %v", err)
	}
	im.Name, im.Stdin = "exams", strings.NewReader(triangle)
	if graphs, err := im.Import(t.Context(), File{Path: Stdin}); err != nil || graphs[0].Outcome != store.Unchanged {
		t.Fatalf("got %+v and %v", graphs, err)
	}
	if best, err := im.Store.BestColoring(t.Context(), second.Instance); err != nil || best.Colors != 3 {
		t.Errorf("got %+v and %v", best, err)
	}
}
