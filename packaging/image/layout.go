package main

import (
	"fmt"
	"strings"
)

// The documents of the OCI Image Format Specification, as far as one image needs them.
type (
	descriptor struct {
		MediaType   string `json:"mediaType"`
		Digest      string `json:"digest"`
		Size        int    `json:"size"`
		Annotations *names `json:"annotations,omitempty"`
	}
	names struct {
		Tag  string `json:"org.opencontainers.image.ref.name"`
		Full string `json:"io.containerd.image.name"`
	}
	// listing is a manifest or an index.
	listing struct {
		SchemaVersion int          `json:"schemaVersion"`
		MediaType     string       `json:"mediaType"`
		Config        descriptor   `json:"config,omitzero"`
		Layers        []descriptor `json:"layers,omitempty"`
		Manifests     []descriptor `json:"manifests,omitempty"`
	}
	configuration struct {
		Architecture string  `json:"architecture"`
		OS           string  `json:"os"`
		Process      process `json:"config"`
		RootFS       rootFS  `json:"rootfs"`
	}
	process struct {
		User, WorkingDir     string
		Env, Entrypoint, Cmd []string
	}
	rootFS struct {
		Type    string   `json:"type"`
		DiffIDs []string `json:"diff_ids"`
	}
)

// dockerImage is an entry of manifest.json.
type dockerImage struct {
	Config           string
	RepoTags, Layers []string
}

const mediaType = "application/vnd.oci.image."

func (d descriptor) path() string { return "blobs/" + strings.Replace(d.Digest, ":", "/", 1) }

// layout returns the files of an image with one gzipped layer, whose digest before packing is diffID.
func layout(packed []byte, diffID, architecture, version string) []file {
	files := []file{{name: "blobs/", mode: 0o755}, {name: "blobs/sha256/", mode: 0o755}}
	add := func(kind string, content []byte) descriptor {
		d := descriptor{MediaType: mediaType + kind, Digest: digest(content), Size: len(content)}
		files = append(files, file{name: d.path(), mode: 0o644, content: content})
		return d
	}
	layer := add("layer.v1.tar+gzip", packed)
	config := add("config.v1+json", encode(configuration{architecture, "linux", process{
		User: fmt.Sprintf("%d:%[1]d", userID), WorkingDir: "/" + home,
		Env:        []string{"PATH=/usr/local/bin", "COLORBASE_DATA_DIR=/" + home},
		Entrypoint: []string{"/" + program}, Cmd: []string{"daemon"},
	}, rootFS{"layers", []string{diffID}}}))
	manifest := add("manifest.v1+json", encode(listing{
		SchemaVersion: 2, MediaType: mediaType + "manifest.v1+json", Config: config, Layers: []descriptor{layer},
	}))

	index := listing{SchemaVersion: 2, MediaType: mediaType + "index.v1+json"}
	docker := dockerImage{Config: config.path(), Layers: []string{layer.path()}}
	for _, tag := range []string{version, "latest"} {
		// With a host in its name, no engine looks for the image in a public registry.
		manifest.Annotations = &names{tag, "localhost/colorbase:" + tag}
		index.Manifests = append(index.Manifests, manifest)
		docker.RepoTags = append(docker.RepoTags, manifest.Annotations.Full)
	}
	return append(files,
		file{name: "oci-layout", mode: 0o644, content: []byte(`{"imageLayoutVersion":"1.0.0"}`)},
		file{name: "index.json", mode: 0o644, content: encode(index)},
		file{name: "manifest.json", mode: 0o644, content: encode([]dockerImage{docker})})
}
