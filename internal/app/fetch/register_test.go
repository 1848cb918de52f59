package fetch

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/store"
)

func TestSelect(t *testing.T) {
	all := []store.StandardGraph{{Name: "DSJC125.1"}, {Name: "queen5_5"}, {Name: "queen6_6"}}
	for patterns, want := range map[string]string{
		"":                "DSJC125.1 queen5_5 queen6_6 <nil>",
		"dsjc125.1.col":   "DSJC125.1 <nil>",
		"queen6_6 queen*": "queen6_6 queen5_5 <nil>",
		"DSJC125.2":       `no standard graph matches "DSJC125.2"; did you mean DSJC125.1?`,
		"queen* zzz":      `no standard graph matches "zzz"; "colorbase fetch --list" shows them`,
	} {
		chosen, err := Select(all, strings.Fields(patterns))
		var got []string
		for _, g := range chosen {
			got = append(got, g.Name)
		}
		if got := strings.Join(append(got, fmt.Sprint(err)), " "); got != want {
			t.Errorf("%q: got %s, want %s", patterns, got, want)
		}
	}
	if _, err := Select(all, []string{"queen["}); !errors.As(err, new(PatternError)) {
		t.Errorf("a stray bracket gave %v", err)
	}
}
