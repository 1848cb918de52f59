package page

// PageSize is the length of a list unless a visitor asks for another.
const PageSize = 50

// Pager is one page's place in a list.
type Pager struct {
	Page, Pages        int // from 1
	First, Last, Total int // rows, from 1
	Links              []Link
}

// Link leads to a page of a list, or stands for some that are left out.
type Link struct {
	Label, Section, Query string
	Rel                   string // "prev" or "next"
	Current, Ellipsis     bool
}

// newPager links the first, the last and the nearby pages of a section. A page
// past the end becomes the last, and with a limit of 0 there is only one.
func newPager(page, limit, total int, section string, queryFor func(page int) string) Pager {
	if limit == 0 {
		limit = max(total, 1)
	}
	p := Pager{Pages: max(total-1, 0)/limit + 1, Total: total}
	p.Page = min(max(page, 1), p.Pages)
	p.First, p.Last = (p.Page-1)*limit+1, min(p.Page*limit, total)
	link := func(to int, label, rel string) {
		p.Links = append(p.Links, Link{Label: label, Section: section, Query: queryFor(to), Rel: rel, Current: to == p.Page})
	}
	if p.Page > 1 {
		link(p.Page-1, "Previous", "prev")
	}
	for to := 1; to <= p.Pages; to++ {
		if to == 1 || to == p.Pages || to >= p.Page-1 && to <= p.Page+1 {
			link(to, number(to), "")
		} else if !p.Links[len(p.Links)-1].Ellipsis {
			p.Links = append(p.Links, Link{Ellipsis: true})
		}
	}
	if p.Page < p.Pages {
		link(p.Page+1, "Next", "next")
	}
	return p
}
