package web

import (
	"cmp"
	"sync"
	"time"
)

// outage is the time for which requests have found the database away.
type outage struct {
	mu          sync.Mutex
	first, last time.Time
}

// note takes the outcome of a request. After minutes without a request, an outage counts as a new one.
func (o *outage) note(began time.Time, away bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !away || time.Since(o.last) > 5*time.Minute {
		o.first = time.Time{}
	}
	if away {
		o.first = cmp.Or(o.first, began)
		o.last = time.Now()
	}
}

func (o *outage) since() time.Time {
	o.mu.Lock()
	defer o.mu.Unlock()
	return cmp.Or(o.first, time.Now())
}
