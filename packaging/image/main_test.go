package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"debug/elf"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// save writes a file, and returns its path.
func save(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// armProgram returns the headers of a program for arm64 that has one segment.
func armProgram(segment elf.ProgType) []byte {
	head, _ := binary.Append(nil, binary.LittleEndian, elf.Header64{
		Ident:   [16]byte{0x7f, 'E', 'L', 'F', byte(elf.ELFCLASS64), byte(elf.ELFDATA2LSB), 1},
		Machine: uint16(elf.EM_AARCH64), Version: 1, Phoff: 64, Phentsize: 56, Phnum: 1,
	})
	whole, _ := binary.Append(head, binary.LittleEndian, elf.Prog64{Type: uint32(segment)})
	return whole
}

func readTar(t *testing.T, archive []byte) map[string]file {
	files := map[string]file{}
	for reader := tar.NewReader(bytes.NewReader(archive)); ; {
		header, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return files
		} else if err != nil {
			t.Fatal(err)
		}
		content, _ := io.ReadAll(reader)
		files[header.Name] = file{header.Name, header.Mode, header.Uid, content}
	}
}

func decode[T any](t *testing.T, content []byte) (value T) {
	if err := json.Unmarshal(content, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestTheIndexLeadsToTheProgram(t *testing.T) {
	var image, again bytes.Buffer
	static, authorities := armProgram(elf.PT_LOAD), save(t, []byte("PEM"))
	if err := errors.Join(write(&image, save(t, static), authorities, "1.2.3"), write(&again, save(t, static), authorities, "1.2.3")); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(image.Bytes(), again.Bytes()) {
		t.Error("two builds differ")
	}
	files := readTar(t, image.Bytes())
	blob := func(d descriptor) []byte {
		content := files[d.path()].content
		if digest(content) != d.Digest || len(content) != d.Size {
			t.Fatalf("no blob fits %+v", d)
		}
		return content
	}
	manifest := decode[listing](t, blob(decode[listing](t, files["index.json"].content).Manifests[0]))
	config := decode[configuration](t, blob(manifest.Config))
	unpacked, err := gzip.NewReader(bytes.NewReader(blob(manifest.Layers[0])))
	if err != nil {
		t.Fatal(err)
	}
	layer, _ := io.ReadAll(unpacked)
	if config.Architecture != "arm64" || !slices.Equal(config.RootFS.DiffIDs, []string{digest(layer)}) {
		t.Errorf("got %+v", config)
	}
	root := readTar(t, layer)
	if entry := root[config.Process.Entrypoint[0][1:]]; !bytes.Equal(entry.content, static) || entry.mode&1 == 0 {
		t.Errorf("the entry point is %+v", entry)
	}
	if dir := root[config.Process.WorkingDir[1:]+"/"]; dir.owner != userID {
		t.Errorf("the working directory is %+v", dir)
	}
	docker := decode[[]dockerImage](t, files["manifest.json"].content)[0]
	compose, _ := os.ReadFile("../compose.yaml")
	sameBlobs := docker.Config == manifest.Config.path() && docker.Layers[0] == manifest.Layers[0].path()
	if !sameBlobs || !bytes.Contains(compose, []byte("image: "+docker.RepoTags[1]+"\n")) {
		t.Errorf("got %+v", docker)
	}
}

func TestWhatCouldNotRunIsRefused(t *testing.T) {
	for cause, content := range map[string][]byte{"CGO_ENABLED=0": armProgram(elf.PT_INTERP), "not a program for Linux": []byte("#!/bin/sh")} {
		if err := write(io.Discard, save(t, content), os.DevNull, "1"); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
