// Image writes a container image of a static colorbase binary to standard output,
// with no container engine and no base image. "make image" runs it.
//
// The archive is an OCI image layout. It also has the manifest.json that
// "docker load" reads. The same inputs give the same bytes.
package main

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"debug/elf"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	userID  = 65532 // the usual one for an image that is not root
	program = "usr/local/bin/colorbase"
	home    = "var/lib/colorbase"
)

// bundles are where Debian and Alpine, RHEL, and macOS keep their certificate authorities.
var bundles = []string{"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"}

func main() {
	log.SetFlags(0)
	binary := flag.String("binary", "", "a static colorbase for Linux")
	version := flag.String("version", "devel", "the image's tag, beside latest")
	authorities := flag.String("authorities", "", `PEM file of those that "colorbase fetch" trusts (default: this machine's)`)
	flag.Parse()
	if i := slices.IndexFunc(bundles, exists); *authorities == "" && i >= 0 {
		*authorities = bundles[i]
	}
	if err := write(os.Stdout, *binary, *authorities, *version); err != nil {
		log.Fatal("image: ", err)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// file is an entry of an archive. The name of a directory ends in a slash.
type file struct {
	name    string
	mode    int64
	owner   int
	content []byte
}

func write(w io.Writer, binaryPath, authoritiesPath, version string) error {
	if !regexp.MustCompile(`^\w[\w.-]{0,127}$`).MatchString(version) {
		return fmt.Errorf("the version %q cannot be a tag: use letters, digits, dots and dashes", version)
	}
	binary, err := os.ReadFile(binaryPath)
	if err != nil {
		return fmt.Errorf("-binary: %w", err)
	}
	architecture, err := architectureOf(binary)
	if err != nil {
		return fmt.Errorf("%s: %w", binaryPath, err)
	}
	authorities, err := os.ReadFile(authoritiesPath)
	if err != nil {
		return fmt.Errorf("-authorities: %w", err)
	}
	var plain, packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if err := cmp.Or(writeTar(io.MultiWriter(&plain, packer), rootFiles(binary, authorities)), packer.Close()); err != nil {
		return err
	}
	return writeTar(w, layout(packed.Bytes(), digest(plain.Bytes()), architecture, version))
}

func architectureOf(binary []byte) (string, error) {
	parsed, err := elf.NewFile(bytes.NewReader(binary))
	if err != nil {
		return "", fmt.Errorf("not a program for Linux: %w", err)
	}
	architecture := map[elf.Machine]string{elf.EM_X86_64: "amd64", elf.EM_AARCH64: "arm64"}[parsed.Machine]
	if architecture == "" || slices.ContainsFunc(parsed.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		return "", errors.New("the image has no C library: build for amd64 or arm64, with CGO_ENABLED=0")
	}
	return architecture, nil
}

func rootFiles(binary, authorities []byte) (files []file) {
	for dir := range strings.FieldsSeq("etc/ etc/colorbase/ etc/ssl/ etc/ssl/certs/ usr/ usr/local/ usr/local/bin/ var/ var/lib/") {
		files = append(files, file{name: dir, mode: 0o755})
	}
	users := fmt.Appendf(nil, "root:x:0:0::/:/sbin/nologin\ncolorbase:x:%d:%[1]d::/%s:/sbin/nologin\n", userID, home)
	return append(files,
		file{name: "tmp/", mode: 0o1777},
		file{name: home + "/", mode: 0o755, owner: userID},
		file{name: "etc/passwd", mode: 0o644, content: users},
		file{name: "etc/group", mode: 0o644, content: fmt.Appendf(nil, "root:x:0:\ncolorbase:x:%d:\n", userID)},
		file{name: "etc/ssl/certs/ca-certificates.crt", mode: 0o644, content: authorities},
		file{name: program, mode: 0o755, content: binary})
}

func writeTar(w io.Writer, files []file) error {
	archive := tar.NewWriter(w)
	for _, f := range files {
		header := tar.Header{Name: f.name, Mode: f.mode, Uid: f.owner, Gid: f.owner, Size: int64(len(f.content)), ModTime: time.Unix(0, 0)}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(f.content); err != nil {
			return err
		}
	}
	return archive.Close()
}

func digest(content []byte) string { return fmt.Sprintf("sha256:%x", sha256.Sum256(content)) }

func encode[T any](value T) []byte {
	encoded, _ := json.Marshal(value) // it holds only text and numbers
	return encoded
}
