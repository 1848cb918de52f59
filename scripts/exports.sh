#!/bin/sh
# Fails if a Go program written against a release, or copied from an example,
# would no longer compile. "make lint" runs it with APIDIFF set.
set -eu

module=$(go list -m)
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$APIDIFF" -m -w "$work/today" "$module"
while read -r release; do
	mkdir "$work/$release"
	git archive -o "$work/source.tar" "$release"
	tar -xf "$work/source.tar" -C "$work/$release"
	(cd "$work/$release" && "$APIDIFF" -m -w exports "$module")
	# apidiff succeeds whatever it finds, and notes each internal package on stderr.
	"$APIDIFF" -m -incompatible "$work/$release/exports" "$work/today" >"$work/breaks" 2>"$work/notes" || {
		cat "$work/notes" >&2
		exit 1
	}
	if [ -s "$work/breaks" ]; then
		echo "These changes break programs written against $release:" >&2
		cat "$work/breaks" >&2
		exit 1
	fi
done <.ci/releases

for example in $(git ls-files '*example_test.go'); do
	mkdir -p "$work/outside/${example%/*}"
	cp "$example" "$work/outside/$example"
done
cd "$work/outside"
go mod init outside 2>/dev/null
go work init . "$root"
go vet ./...
