package daemon

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestAJobIsNotTakenForAnOrphanWhileItsEndIsWritten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var held heldJobs
		if !held.take(1, "lane") || held.take(1, "lane") {
			t.Error("a job should be taken once")
		}
		held.drop(1)
		if !slices.Equal(held.ids(), []int64{1}) || held.anyIn("lane") {
			t.Errorf("just after its end: %v", held.ids())
		}
		time.Sleep(settleTime + 1)
		if ids := held.ids(); len(ids) > 0 {
			t.Errorf("long after its end: %v", ids)
		}
	})
}
