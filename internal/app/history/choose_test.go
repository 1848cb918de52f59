package history

import (
	"strings"
	"testing"
	"time"
)

func TestChoose(t *testing.T) {
	short, long := Effort{Threads: 1, Budget: time.Second}, Effort{Threads: 2, Budget: time.Minute}
	setups := []Setup{
		{Algorithm: "a", Version: "2", Recency: 1, Effort: short, Instances: 3},
		{Algorithm: "a", Version: "1", Recency: 2, Effort: short, Instances: 3},
		{Algorithm: "a", Version: "1", Recency: 2, Effort: long, Instances: 5},
		{Algorithm: "b", Version: "1", Recency: 1, Effort: short, Instances: 3},
		{Algorithm: "b", Version: "1", Recency: 1, Effort: short, Instances: 3, Params: "k=5"},
		{Algorithm: "c", Version: "1", Recency: 1, Effort: Effort{Threads: 1, Iterations: 50, Target: 7}, Instances: 1},
	}
	for i := range setups {
		setups[i].ShownVersion = setups[i].Version
	}
	for _, c := range []struct {
		sel  Selection
		want string
	}{
		{Selection{}, "a | b | b k=5; others: 1m0s, 2 threads; 50 iterations, target 7, 1 thread"},
		{Selection{Algorithms: []string{"b", "a"}}, "b | b k=5 | a; others: 1m0s, 2 threads"},
		{Selection{Algorithms: []string{"a"}, Rivals: true}, "a; others: 1s, 1 thread"},
		{Selection{Effort: Effort{Threads: 2}}, "a; others: "},
		{Selection{Algorithms: []string{"a"}, Effort: short, AllVersions: true}, "a@2 | a@1; others: "},
		{Selection{Algorithms: []string{"a@1", "a@2"}, Effort: short}, "a@1 | a@2; others: "},
		{Selection{Algorithms: []string{"a@2", "c"}, AllEfforts: true}, "a (1s, 1 thread) | c (50 iterations, target 7, 1 thread); others: "},
		{Selection{Algorithms: []string{"a@3"}}, `"a@3" has no cold runs on these instances; choose from a@1, a@2, b@1, c@1`},
		{Selection{Algorithms: []string{"b"}, Effort: long}, "no cold run had those limits; there are runs with 1s, 1 thread"},
		{
			Selection{Algorithms: []string{"b", "c"}},
			"c has no runs with 1s, 1 thread, only with 50 iterations, target 7, 1 thread; bench it alike, or pass --all-efforts",
		},
	} {
		choice, err := c.sel.Choose(setups)
		got := strings.Join(Labels(choice.Setups), " | ") + "; others: " + DescribeEfforts(choice.Others)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%+v\n got %s\nwant %s", c.sel, got, c.want)
		}
	}
}
