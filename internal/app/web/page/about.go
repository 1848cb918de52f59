package page

import (
	"net/mail"
	"net/url"
)

// About is what a published site says of itself, as plain text. Each part is optional.
type About struct{ Description, Contact, Cite string }

// ContactURL returns a link for a contact that is an e-mail or web address, or else "".
func (a About) ContactURL() string {
	if u, err := url.Parse(a.Contact); err == nil && (u.Scheme == "https" || u.Scheme == "http") && u.Host != "" {
		return u.String()
	}
	if address, err := mail.ParseAddress(a.Contact); err == nil {
		return "mailto:" + url.PathEscape(address.Address)
	}
	return ""
}
