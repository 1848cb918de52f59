package localpg

import (
	"crypto/tls"
	"strings"
	"testing"
)

func TestBeyondLoopbackAPortRequiresTLS(t *testing.T) {
	for address, want := range map[string]bool{
		"5433": false, ":5433": false, "localhost:1": false, "127.0.0.2:1": false, "[::1]:1": false,
		"0.0.0.0:1": true, "*:1": true, "[::]:1": true, "192.0.2.1:1": true, "db.example.org:1": true,
	} {
		port, err := ParsePort(address)
		if err != nil || strings.Contains(port.accessRules(), "\nhost colorbase +") == want || strings.Contains(port.accessRules(), "\nhostssl ") != want {
			t.Errorf("%s: %v\n%s", address, err, port.accessRules())
		}
		certificate, key, err := port.makePair()
		if err != nil {
			t.Fatal(err)
		}
		pair, err := tls.X509KeyPair(certificate, key)
		if err != nil || pair.Leaf.VerifyHostname(port.publicHost(pair.Leaf)) != nil {
			t.Errorf("%s: the certificate does not name the host of the URL (%v)", address, err)
		}
	}
	for _, address := range []string{"localhost", "lab:0", "lab:65536", "lab:-1", "a,b:1", "::1:5433", "postgres://lab:1", "a b:1"} {
		if port, err := ParsePort(address); err == nil {
			t.Errorf("%s gave %v", address, port)
		}
	}
}
