#!/bin/sh
# Installs what is missing with the system's package manager, saying so.
# usage: require.sh [postgres] [chromium] [cc] [python]
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

has_postgres() {
	for program in "$(command -v postgres || true)" "$(pg_config --bindir 2>/dev/null || true)/postgres" \
		/usr/lib/postgresql/*/bin/postgres /usr/pgsql-*/bin/postgres /usr/libexec/postgresql*/postgres \
		/opt/homebrew/opt/postgresql*/bin/postgres /usr/local/opt/postgresql*/bin/postgres \
		/home/linuxbrew/.linuxbrew/opt/postgresql*/bin/postgres /Applications/Postgres.app/Contents/Versions/*/bin/postgres; do
		[ -x "$program" ] && return 0
	done
	return 1
}
has_chromium() { has chromium || has chromium-browser || has google-chrome; }
has_cc() { has cc; } # for the race detector
# python_has MODULE. The system's Python may be hidden behind another on PATH.
python_has() { python3 -c "import $1" 2>/dev/null || /usr/bin/python3 -c "import $1" 2>/dev/null; }

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif has sudo; then
		sudo "$@"
	else
		echo "That needs root, and there is no sudo. As root, run: $*" >&2
		return 1
	fi
}

# install NEED APT DNF APK PACMAN BREW: the package's name under each manager.
install() {
	echo "$1 is missing; installing it with the system's package manager." >&2
	if has apt-get; then
		as_root apt-get update -qq
		as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$2"
	elif has dnf; then
		as_root dnf install -y "$3"
	elif has apk; then
		as_root apk add "$4"
	elif has pacman; then
		as_root pacman -S --needed --noconfirm "$5"
	elif has brew; then
		brew install "$6"
	else
		echo "No known package manager was found. Install $1 and try again." >&2
		return 1
	fi
}

for need; do
	case $need in
	postgres) has_postgres || install PostgreSQL postgresql postgresql-server postgresql postgresql postgresql@17 ;;
	chromium) has_chromium || install Chromium chromium chromium chromium chromium chromium ;;
	cc) has_cc || install "A C compiler" build-essential gcc build-base gcc gcc ;;
	python)
		python_has networkx,psycopg && continue
		if has brew; then
			echo "The tests need Python with networkx and psycopg: pip3 install networkx 'psycopg[binary]'" >&2
			exit 1
		fi
		install networkx python3-networkx python3-networkx py3-networkx python-networkx ""
		install psycopg python3-psycopg python3-psycopg3 py3-psycopg python-psycopg ""
		;;
	*)
		echo "require.sh: unknown requirement $need" >&2
		exit 2
		;;
	esac
done
