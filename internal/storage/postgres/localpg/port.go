package localpg

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
)

// Port says where the cluster takes TCP connections. The zero Port takes none.
type Port struct {
	Host   string `json:"host"`
	Number int    `json:"number"`
	// TLS is required on loopback too. It always is elsewhere, and with a CertFile.
	TLS bool `json:"tls"`
	// The server's certificate and key, as PEM. Without them it makes its own.
	CertFile string `json:"cert_file"`
	KeyFile  string `json:"key_file"`
}

var hostName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

// ParsePort reads "HOST:PORT". Without a host it is on loopback, and "" is no port.
func ParsePort(address string) (Port, error) {
	if address == "" {
		return Port{}, nil
	}
	host, digits, err := net.SplitHostPort(address)
	if !strings.Contains(address, ":") {
		digits, err = address, nil
	}
	number, notNumber := strconv.ParseUint(digits, 10, 16)
	_, notIP := netip.ParseAddr(host)
	validHost := notIP == nil || host == "" || host == "*" || hostName.MatchString(host)
	if err != nil || notNumber != nil || number == 0 || !validHost {
		return Port{}, fmt.Errorf(`%q is not HOST:PORT; write "127.0.0.1:5433" for this machine alone, or "0.0.0.0:5433" for every network`, address)
	}
	return Port{Host: cmp.Or(host, "127.0.0.1"), Number: int(number)}, nil
}

// IsOpen reports whether p is a port at all.
func (p Port) IsOpen() bool { return p.Number != 0 }

// String returns HOST:PORT.
func (p Port) String() string { return net.JoinHostPort(p.Host, strconv.Itoa(p.Number)) }

// encrypted reports whether the port requires TLS. Any name but localhost does, since it may lead beyond loopback one day.
func (p Port) encrypted() bool {
	return p.IsOpen() && (p.TLS || p.CertFile != "" || !strings.EqualFold(p.Host, "localhost") && !net.ParseIP(p.Host).IsLoopback())
}

func (p Port) everywhere() bool { return p.Host == "*" || net.ParseIP(p.Host).IsUnspecified() }

// checkFree says in plain words what PostgreSQL would leave in its log.
func (p Port) checkFree() error {
	if !p.IsOpen() {
		return nil
	}
	listener, err := net.Listen("tcp", strings.TrimPrefix(p.String(), "*"))
	if err != nil {
		return fmt.Errorf("database.listen: %w; choose a free port on an address of this machine", err)
	}
	return listener.Close()
}
