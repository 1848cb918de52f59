#!/bin/sh
# The registry in /var/lib/colorbase is never removed.
set -e

if [ "$1" = remove ] && [ -d /run/systemd/system ]; then
	systemctl disable --now colorbase.service
fi
