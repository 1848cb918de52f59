#!/bin/sh
# Builds the release archives and Debian packages into dist/. "make dist" runs
# it with VERSION, LDFLAGS and NFPM set, after building bin/colorbase.
set -eu

rm -rf dist
for platform in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64; do
	os=${platform%/*} arch=${platform#*/}
	name=colorbase_${VERSION}_${os}_$arch
	stage=dist/stage
	mkdir -p $stage/completions
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w $LDFLAGS" -o $stage/colorbase ./cmd/colorbase
	for shell in bash zsh fish; do
		bin/colorbase completion $shell >$stage/completions/colorbase.$shell
	done
	cp -R README.md LICENSE config.toml docs $stage/
	if [ "$os" = linux ]; then
		cp packaging/colorbase.service $stage/
		ARCH=$arch "$NFPM" package --config packaging/nfpm.yaml --packager deb --target dist/
	fi
	mv $stage "dist/$name"
	tar -C dist -czf "dist/$name.tar.gz" "$name"
	rm -r "dist/$name"
done

cd dist
if command -v sha256sum >/dev/null; then
	sha256sum colorbase_* >SHA256SUMS
else
	shasum -a 256 colorbase_* >SHA256SUMS
fi
ls
