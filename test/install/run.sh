#!/bin/sh
# Installs the product with npm and with dpkg, and runs it under systemd. Needs root. Arguments go to vitest.
set -eu
root=$(readlink -f "$(dirname "$0")/../..")
. "$root/scripts/setup.sh"
need_commands debootstrap:debootstrap systemd-nspawn:systemd-container
exec "$root/test.sh" --config test/install/vitest.config.js "$@"
