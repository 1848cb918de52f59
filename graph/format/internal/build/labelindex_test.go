package build

import (
	"flag"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestLabelIndexEqualsAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// A shared ending of any length, so that labels differ within the key and outside it.
		ending := strings.Repeat("x", rapid.SampledFrom([]int{0, 6, 14, 16, 300}).Draw(t, "ending"))
		var index labelIndex
		want := map[string]int32{}
		for _, start := range rapid.SliceOfN(rapid.StringMatching(`[abx\x00]{0,3}`), 30, 200).Draw(t, "labels") {
			label := start + ending
			_, known := want[label]
			if index.Has(label) != known {
				t.Fatalf("has(%q) is not %v", label, known)
			}
			if !known {
				want[label] = int32(len(want))
			}
			if v, added := index.number([]byte(label), index.hash([]byte(label))); v != want[label] || added == known {
				t.Fatalf("number(%q) = %d, %v, want %d, %v", label, v, added, want[label], !known)
			}
		}
	})
}

func TestMain(m *testing.M) {
	// A default only: -rapid.seed on the command line is parsed later.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}
