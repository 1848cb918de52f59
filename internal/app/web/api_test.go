package web_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

type object map[string]json.RawMessage

// walk returns one field of each item on all pages of a list.
func walk[T any](t *testing.T, r registry, path, field string) []T {
	values := []T{}
	for next := &path; next != nil; {
		page := fetchJSON[struct {
			Items []object
			Next  *string
		}](t, r.url+*next)
		for _, item := range page.Items {
			var value T
			if err := json.Unmarshal(item[field], &value); err != nil {
				t.Fatal(err)
			}
			values = append(values, value)
		}
		next = page.Next
	}
	return values
}

func TestRecordsAreSortedFilteredAndPaged(t *testing.T) {
	r := full(t)
	const byName = `lower(instance) COLLATE "C", instance COLLATE "C"`
	cases := map[string]string{
		"":                               "true ORDER BY " + byName,
		"sort=-instance&tag=family1":     "instance IN ('g00001', 'g00011') ORDER BY instance DESC",
		"state=open":                     "NOT optimal ORDER BY " + byName,
		"state=closed":                   "optimal ORDER BY " + byName,
		"q=CHES":                         "instance = 'queen6_6'",
		"q=%25":                          "strpos(instance, '%') > 0 ORDER BY " + byName,
		"sort=-gap":                      "true ORDER BY colors - lower_bound DESC NULLS LAST, " + byName,
		"tag=" + url.QueryEscape(script): "'odd' = ANY (tags) ORDER BY " + byName,
		"q=3fc4a06f4ae20a5bea881f437301162204660fdb6d2d0dc155703ca4d01d5b34": "instance = 'queen6_6'",
	}
	for _, key := range queries.SortKeys()[1:] {
		if key != "gap" {
			cases["sort="+string(key)] = fmt.Sprintf("true ORDER BY %s, %s", key, byName)
		}
	}
	for query, condition := range cases {
		want := pgtest.Value[[]string](t, r.Pool(), `SELECT ARRAY(SELECT instance FROM best_results WHERE NOT archived AND `+condition+`)`)
		if diff := cmp.Diff(want, walk[string](t, r, "/api/v1/records?limit=15&"+query, "instance")); diff != "" || len(want) == 0 {
			t.Errorf("%s, of %d rows:\n%s", query, len(want), diff)
		}
	}
}

func TestHistoriesArePaged(t *testing.T) {
	r := small(t, pgtest.URL(t))
	startWork(t, r.Pool())
	for path, source := range map[string]string{
		"runs?limit=31": "run_history",
		"runs?limit=4&instance=g00002&algorithm=2sdp": "run_history WHERE instance = 'g00002' AND algorithm = '2sdp'",
		"runs?status=running":                         "run_history WHERE status = 'running'",
		"runs?status=lost":                            "run_history WHERE status = 'lost'",
		"runs?status=finished":                        "run_history WHERE status = 'finished'",
		"improvements?limit=3":                        "improvement_history",
		"improvements?limit=2&instance=g00001":        "improvement_history WHERE instance = 'g00001'",
	} {
		key := "run_id"
		if strings.HasPrefix(path, "improvements") {
			key = "coloring_id"
		}
		want := pgtest.Value[[]int64](t, r.Pool(), `SELECT array_agg(`+key+` ORDER BY `+key+` DESC) FROM `+source)
		if diff := cmp.Diff(want, walk[int64](t, r, "/api/v1/"+path, key)); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}
	}

	activity := fetchJSON[queries.Activity](t, r.url+"/api/v1/activity")
	if len(activity.Workers) != 1 || len(activity.Running) != 1 || activity.Workers[0].Running != 1 {
		t.Errorf("one daemon has one run, but the activity is %+v", activity)
	}
	for _, s := range activity.Schedules {
		if (s.NextTick != nil) != (s.Schedule == "auto") {
			t.Errorf("only auto has a daemon, but: %+v", s)
		}
	}
}

func TestFieldsHoldTheViewsValuesAndAreDocumented(t *testing.T) {
	r := full(t)
	docs := string(must(os.ReadFile("../../../docs/dashboard.md"))(t))
	type list struct{ Items []object }
	for _, c := range []struct {
		got      object
		row, own string
	}{
		{
			fetchJSON[object](t, r.url+"/api/v1/instances/g00003"), "best_results v WHERE instance = 'g00003'",
			"bounds gap name proof_labels published reported_optimal",
		},
		{fetchJSON[object](t, r.url+"/api/v1/runs/3"), "run_history v WHERE run_id = 3", "set_record trace"},
		{fetchJSON[list](t, r.url+"/api/v1/improvements").Items[0], "improvement_history v ORDER BY coloring_id DESC LIMIT 1", ""},
	} {
		want := pgtest.Value[object](t, r.Pool(), `SELECT to_json(v) FROM `+c.row)
		var own []string
		for _, field := range slices.Sorted(maps.Keys(c.got)) {
			contains(t, docs, "`"+field+"`")
			if want[field] == nil {
				own = append(own, field)
				continue
			}
			kind := "jsonb"
			if strings.HasSuffix(field, "_at") {
				kind = "timestamptz"
			}
			same := fmt.Sprintf(`SELECT CASE WHEN $3 THEN ($1::jsonb #>> '{}')::%[1]s IS NOT DISTINCT FROM ($2::jsonb #>> '{}')::%[1]s ELSE $1 = $2 END`, kind)
			if !pgtest.Value[bool](t, r.Pool(), same, string(c.got[field]), string(want[field]), kind != "jsonb") {
				t.Errorf("%s: %s is %s, want %s", c.row, field, c.got[field], want[field])
			}
		}
		if got := strings.Join(own, " "); got != c.own {
			t.Errorf("%s: fields beyond the view are %q, want %q", c.row, got, c.own)
		}
	}
	if beta := fetchJSON[list](t, r.url+"/api/v1/runs?instance=Chess").Items[0]["beta"]; string(beta) != "null" {
		t.Errorf("NaN is %s in JSON", beta)
	}
}
