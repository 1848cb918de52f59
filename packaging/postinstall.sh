#!/bin/sh
set -e

getent passwd colorbase >/dev/null ||
	useradd --system --user-group --home-dir /var/lib/colorbase --shell /usr/sbin/nologin colorbase
# Root's private cluster runs as the owner of this directory, so the service and
# "sudo colorbase" share one registry. One that exists keeps its owner.
[ -d /var/lib/colorbase ] || install -d -o colorbase -g colorbase /var/lib/colorbase

# The service is not enabled: it keeps every core busy, so that is the admin's call.
if [ -d /run/systemd/system ]; then
	systemctl daemon-reload
	systemctl try-restart colorbase.service
fi
