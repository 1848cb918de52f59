package localpg

import (
	"cmp"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
)

// ownIssuer marks the certificates that Colorbase has made.
const ownIssuer = "Colorbase private cluster"

// The server reads copies, since it refuses a key that is not its account's alone.
func (c *Cluster) certFile() string { return filepath.Join(c.home(), "server.crt") }
func (c *Cluster) keyFile() string  { return filepath.Join(c.home(), "server.key") }

// CheckCertificate returns what is wrong with the port's certificate and key, if it names any.
func (p Port) CheckCertificate() (err error) {
	if p.CertFile != "" {
		_, _, err = p.readPair()
	}
	return err
}

func (p Port) readPair() (certificate, key []byte, err error) {
	if certificate, err = os.ReadFile(p.CertFile); err != nil {
		return nil, nil, fmt.Errorf("database.tls_cert: %w", err)
	}
	if key, err = os.ReadFile(p.KeyFile); err != nil {
		return nil, nil, fmt.Errorf("database.tls_key: %w", err)
	}
	if _, err := tls.X509KeyPair(certificate, key); err != nil {
		return nil, nil, fmt.Errorf("database.tls_cert and tls_key must be a certificate and its key, as PEM with no passphrase: %w", err)
	}
	return certificate, key, nil
}

// canKeep reports whether a certificate is one that Colorbase made, names the host and lasts another year.
func (p Port) canKeep(certificate *x509.Certificate) bool {
	return certificate.Issuer.CommonName == ownIssuer && certificate.VerifyHostname(p.publicHost(nil)) == nil &&
		time.Now().AddDate(1, 0, 0).Before(certificate.NotAfter)
}

// installCertificate gives the server the configured certificate, or else one that Colorbase
// makes. It keeps the latter as long as it can, since clients may have a copy.
func (c *Cluster) installCertificate(owner account) error {
	source := c.port.readPair
	if c.port.CertFile == "" {
		source = c.port.makePair
		if pair, err := tls.LoadX509KeyPair(c.certFile(), c.keyFile()); err == nil && c.port.canKeep(pair.Leaf) {
			return nil
		}
	}
	certificate, key, err := source()
	if err != nil {
		return err
	}
	return cmp.Or(owner.writeFile(c.keyFile(), key), owner.writeFile(c.certFile(), certificate))
}

// makePair returns a certificate that signs itself, so that a client can name it as its root.
func (p Port) makePair() (certificate, key []byte, err error) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: ownIssuer},
		NotBefore: time.Now().AddDate(0, 0, -1), NotAfter: time.Now().AddDate(10, 0, 0),
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth}, BasicConstraintsValid: true,
	}
	for _, host := range []string{p.publicHost(nil), "localhost", "127.0.0.1", "::1"} {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	if certificate, err = x509.CreateCertificate(rand.Reader, template, template, private.Public(), private); err == nil {
		key, err = x509.MarshalPKCS8PrivateKey(private)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("make a certificate: %w", err)
	}
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), nil
}

// readCertificate returns the first of a file, which is the server's own.
func readCertificate(path string) (*x509.Certificate, error) {
	content, err := os.ReadFile(path)
	for block, rest := pem.Decode(content); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == "CERTIFICATE" {
			return x509.ParseCertificate(block.Bytes)
		}
	}
	return nil, cmp.Or(err, fmt.Errorf("%s holds no certificate", path))
}

// publicHost returns what clients call the server. If it listens everywhere, that is a
// name in its certificate, which may be nil, or else the machine's.
func (p Port) publicHost(certificate *x509.Certificate) string {
	if !p.everywhere() {
		return p.Host
	}
	if certificate != nil {
		for _, name := range certificate.DNSNames {
			if name != "localhost" && !strings.Contains(name, "*") {
				return name
			}
		}
	}
	return buildinfo.Host()
}
