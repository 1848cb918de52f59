package regress

import (
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
)

// candidate gathers the tests of one setup against its baselines, the newest first.
type candidate struct {
	analysis *analysis
	newest   string // as in a [Pair]
	// If a newer version exists, results and times are the instances on which it has not yet
	// repeated the work, and those on which it has not done so on the same processor.
	results, times scope
	comparisons    []*comparison
	// mostOlder is the largest number of distinct baselines that a question has had, besides the last.
	mostOlder int
	// servesAsLast has the pairs whose test some question has taken as its last.
	servesAsLast map[*Pair]bool

	questions []*question
	places    map[subject]int
}

// scope is the instances on which something is asked. The zero value has all.
type scope struct {
	only map[string]bool
	// alsoPooled applies the scope to the test over all instances too. It is set once half of the work
	// has been repeated. Otherwise, repeating a small part would hide a small loss everywhere.
	alsoPooled bool
}

func (s scope) has(instance string) bool { return s.only == nil || s.only[instance] }

// narrowTo sets the scopes, and returns the instances to read, or nil for all.
func (c *candidate) narrowTo(unrepeated []history.Unrepeated, instances int) (ids []int64) {
	c.results.only, c.times.only = map[string]bool{}, map[string]bool{}
	for _, o := range unrepeated {
		ids = append(ids, o.InstanceID)
		c.times.only[o.Instance] = true
		if !o.TimesOnly {
			c.results.only[o.Instance] = true
		}
	}
	c.results.alsoPooled = 2*len(c.results.only) <= instances
	c.times.alsoPooled = 2*len(c.times.only) <= instances
	if !c.times.alsoPooled {
		return nil
	}
	return ids
}

// subject is a metric on one instance, or with "" on all together.
type subject struct {
	instance string
	metric   Metric
}

// question is whether the candidate has changed in one subject. It gets two tests: against
// the last baseline, and against the best of those before.
//
// Baselines with equal runs count as one, and those whose runs are the candidate's as
// none. So an edit that changes no result changes no verdict.
type question struct {
	last, best test
	met        int      // how many baselines it has been put to
	digests    []uint64 // of the runs of those that count
	rivals     int      // how many baselines best was picked from
	// sawNoFailure says that some baseline had no failure here.
	sawNoFailure bool
}

func (a *analysis) begin(newest string) *candidate {
	return &candidate{analysis: a, newest: newest, servesAsLast: map[*Pair]bool{}, places: map[subject]int{}}
}

func (c *candidate) question(instance string, metric Metric) *question {
	place, known := c.places[subject{instance, metric}]
	if !known {
		place = len(c.questions)
		c.places[subject{instance, metric}] = place
		c.questions = append(c.questions, &question{best: test{Change: Change{P: 1}, leastP: 1}})
	}
	return c.questions[place]
}

// consider takes the test against the next baseline, as its last or its best if it qualifies.
func (q *question) consider(t test, runs digests, opts Options) {
	q.met++
	// Against any baseline but the newest, only a loss is listed.
	if q.met > 1 && (!t.Worse || !opts.matters(t.Change)) {
		t.P = 1
	}
	if q.met == 1 {
		q.last = t
	}
	if runs.before == runs.after || slices.Contains(q.digests, runs.before) {
		return
	}
	q.digests = append(q.digests, runs.before)
	switch {
	case len(q.digests) == 1:
		q.last = t
	case t.leastP <= opts.Alpha:
		leastP := min(q.best.leastP, t.leastP)
		if t.P < q.best.P {
			q.best = t
		}
		q.rivals++
		q.best.leastP = leastP
	}
}

// listNewFailures lists new failures whatever their P: where all of an instance's runs
// fail, and where no baseline has failed now and then.
func (c *candidate) listNewFailures() {
	flaky := false
	for _, with := range slices.Backward(c.comparisons) {
		flaky = flaky || with.baselineFlaky
		for _, t := range with.newFailures {
			if t.certain || !flaky {
				t.certain = true
				c.question(t.Instance, Failures).last = t
			}
		}
	}
}

// end hands the tests to the analysis. Picking the best of some baselines gives chance as many
// tries, so its P is multiplied by their number.
func (c *candidate) end() {
	c.listNewFailures()
	a := c.analysis
	unchanged := map[string]bool{}
	for _, q := range c.questions {
		c.servesAsLast[q.last.Pair] = true
		if q.last.OlderBaseline && !q.last.Metric.timed() {
			unchanged[q.last.Instance] = true
		}
	}
	for _, q := range c.questions {
		last, best := &a.last.single, &a.best.single
		if q.last.Instance == "" {
			last, best = &a.last.pooled, &a.best.pooled
		}
		// Where the results equal the last baseline's, every run can be compared by time. These extra tests
		// go into the other family, so that the edit does not tighten the correction of the usual ones.
		if q.last.Metric.timed() && unchanged[q.last.Instance] {
			last = best
		}
		if c.newest != "" && !q.last.Worse {
			q.last.P = 1
		}
		listed := new(bool)
		q.last.lossListed, q.best.lossListed = listed, listed
		last.add(q.last, a.opts.Alpha)
		if q.rivals > 0 {
			q.best.P = min(1, q.best.P*float64(q.rivals))
			q.best.leastP *= float64(q.rivals)
			best.add(q.best, a.opts.Alpha)
		}
		c.mostOlder = max(c.mostOlder, len(q.digests)-1)
	}
	c.questions, c.places = nil, nil
	if len(c.comparisons) > 0 {
		a.candidates = append(a.candidates, c)
	}
}
