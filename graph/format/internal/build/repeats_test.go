package build

import "testing"

func TestMemoryFollowsDistinctEdges(t *testing.T) {
	const listings = 6_000_000
	d := NewEdgeBuilder(Options{Limits: Limits{Edges: listings}})
	for i := range int32(listings) {
		if err := d.Add(i%100, i%101); err != nil {
			t.Fatal(err)
		}
	}
	held := 0
	for range d.Edges() {
		held++
	}
	doc, err := d.Build(101, nil)
	if err != nil || held > listings/2 || doc.Graph.Edges() != 5050 || doc.Report.Listed != listings || doc.Report.Loops != 59_500 {
		t.Errorf("held %d listings, and got %+v and %v", held, doc.Report, err)
	}
}
