package page

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
)

func TestValuesReadWell(t *testing.T) {
	now := time.Unix(1e9, 0)
	pages := func(page, total int) string {
		var labels []string
		for _, link := range newPager(page, 10, total, "", func(int) string { return "" }).Links {
			labels = append(labels, link.Label)
		}
		return strings.Join(labels, "|")
	}
	for _, c := range [][2]string{
		{seconds(0.00099999), "1 ms"},
		{seconds(0.0123456), "12.3 ms"},
		{seconds(90), "90 s"},
		{seconds(1e7), "2,780 h"},
		{seconds(queries.Real(math.NaN())), unknown},
		{percent(0.0042), "0.42%"},
		{percent(0.0000008), "0.00008%"},
		{signed(-1200), "−1,200"},
		{ago(now.Add(-3*time.Minute), now), "3 min ago"},
		{ago(now.Add(72*time.Hour), now), "in 3 days"},
		{shellWord("-it's; rm"), `-- '-it'\''s; rm'`},
		{pages(1, 0), "1"},
		{pages(5, 91), "Previous|1||4|5|6||10|Next"},
		{download.Graph.Name("mulsol.i.1", 49), "mulsol.i.1.col"},
		{download.Coloring.Name("../a b", 7), "a-b.7-coloring.txt"},
		{download.Clique.Name("..", 7), "instance.clique.txt"},
		// Published addresses must stay as they are.
		{InstanceFile("DSJC125.1"), "instances/dsjc125-1-c07150a4c74d248b.html"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
