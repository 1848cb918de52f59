# "make demo" and "make test" do all their own set-up on a machine with Go.

MODULE   := github.com/colorbase/colorbase
VERSION  ?= $(patsubst v%,%,$(shell git describe --tags --abbrev=0 2>/dev/null || echo 0.1.0))
REVISION ?= $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
ARCH     := $(shell go env GOARCH)
LDFLAGS  := -X $(MODULE)/internal/base/buildinfo.version=$(VERSION) -X $(MODULE)/internal/base/buildinfo.revision=$(REVISION)

# Tools stay out of go.mod. They are built once, into bin/tools.
LINT_VERSION := v2.15.0
NFPM_VERSION := v2.48.0
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/tools/$(APIDIFF_VERSION)/apidiff
LINT := bin/tools/$(LINT_VERSION)/golangci-lint
NFPM := bin/tools/$(NFPM_VERSION)/nfpm

# The packages in which goroutines share memory.
RACE := ./solver ./solver/auto ./solver/catalog ./solver/local ./solver/twosdp ./solver/vectorsdp \
	./daemon ./daemon/internal/dispatcher ./daemon/internal/runner ./daemon/internal/outage ./daemon/internal/external \
	./internal/app/web/memo

.PHONY: build demo test lint dist image clean

build:
	CGO_ENABLED=0 go build -ldflags '$(LDFLAGS)' -o bin/colorbase ./cmd/colorbase

demo: build
	@scripts/require.sh postgres
	bin/colorbase demo

test:
	@scripts/require.sh postgres chromium cc python
	go test ./...
	go test -race -short $(RACE)

lint: $(LINT) $(APIDIFF)
	go vet ./...
	$(LINT) run ./...
	APIDIFF='$(CURDIR)/$(APIDIFF)' scripts/exports.sh

dist: build $(NFPM)
	VERSION='$(VERSION)' LDFLAGS='$(LDFLAGS)' NFPM=$(NFPM) scripts/dist.sh

# A container image for Linux, which needs no container engine to build.
image:
	CGO_ENABLED=0 GOOS=linux GOARCH=$(ARCH) go build -trimpath -ldflags '-s -w $(LDFLAGS)' -o bin/linux-$(ARCH)/colorbase ./cmd/colorbase
	mkdir -p dist
	go run ./packaging/image -binary bin/linux-$(ARCH)/colorbase -version '$(VERSION)' -authorities '$(AUTHORITIES)' >dist/colorbase-image.tar

clean:
	rm -rf bin dist

$(LINT):
	GOBIN='$(CURDIR)/$(@D)' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(NFPM):
	GOBIN='$(CURDIR)/$(@D)' go install github.com/goreleaser/nfpm/v2/cmd/nfpm@$(NFPM_VERSION)

$(APIDIFF):
	GOBIN='$(CURDIR)/$(@D)' go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
