package postgres

import (
	"cmp"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// aboutTheServer matches the options that say how to trust a server, and nothing of who connects.
var aboutTheServer = regexp.MustCompile(`^(ssl(mode|rootcert|negotiation|sni)|channel_binding|target_session_attrs)$`)

// SharedURL returns the URL of a connection string's database for others, with none of its
// credentials. An address other than "" takes the place of its host, or of its host and port.
func SharedURL(connString, address string) (*url.URL, error) {
	config, err := pgconn.ParseConfig(connString)
	if err != nil {
		return nil, errBadURL
	}
	host, port := config.Host, strconv.Itoa(int(config.Port))
	if address != "" {
		given, err := url.Parse("//" + address)
		if err != nil || given.Host != address || given.Hostname() == "" {
			return nil, fmt.Errorf("%q is not HOST or HOST:PORT", address)
		}
		host, port = given.Hostname(), cmp.Or(given.Port(), port)
	}
	options := url.Values{}
	_, settings, isURL := splitSettings(connString)
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		name, value = strings.TrimSpace(name), strings.Trim(value, " '")
		if isURL {
			value, _ = url.QueryUnescape(value) // the driver has read it
		}
		if aboutTheServer.MatchString(name) {
			options.Set(name, value)
		}
	}
	shared := &url.URL{Scheme: "postgresql", Path: "/" + cmp.Or(config.Database, config.User)}
	if strings.HasPrefix(host, "/") {
		options.Set("host", host)
		options.Set("port", port)
	} else {
		shared.Host = net.JoinHostPort(host, port)
	}
	shared.RawQuery = strings.NewReplacer("+", "%20", "%2F", "/").Replace(options.Encode())
	return shared, nil
}

// WithLogin returns a URL for a role. A password of "" is left out.
func WithLogin(shared *url.URL, role, password string) string {
	own := *shared
	own.User = url.User(role)
	if password != "" {
		own.User = url.UserPassword(role, password)
	}
	return own.String()
}
