package build_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestBatchedLabelsKeepTheirOrderAndLines(t *testing.T) {
	// A path, with a lone vertex now and then, that ends in mid-batch.
	const n = 1<<13 + 42
	var file strings.Builder
	file.WriteString("source,target\n")
	labels := []string{"v0"}
	for v := 1; v < n; v++ {
		fmt.Fprintf(&file, "v%d,v%d\n", v-1, v)
		labels = append(labels, fmt.Sprint("v", v))
		if v%1000 == 0 {
			fmt.Fprintf(&file, "lone%d,\n", v)
			labels = append(labels, fmt.Sprint("lone", v))
		}
	}
	docs, err := readtest.All(file.String(), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := docs[0]; !slices.Equal(got.Labels, labels) || got.Graph.Edges() != n-1 || got.Graph.MaxDegree() != 2 {
		t.Errorf("%d labels and %d edges, want %d and %d", len(got.Labels), got.Graph.Edges(), len(labels), n-1)
	}
	// Line k names the k-th vertex.
	_, err = readtest.All(file.String(), format.Options{Name: "in", Limits: format.Limits{Vertices: 6000}})
	if err == nil || !strings.HasPrefix(err.Error(), "in:6001:") {
		t.Errorf("over the limit: %v", err)
	}
}
