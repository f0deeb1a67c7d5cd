#!/bin/sh
# Sets up, then runs the type checker (the build), the linter, the check of layers and the tests. Arguments go to vitest.
set -eu
root=$(dirname "$(readlink -f "$0")")
. "$root/scripts/setup.sh"
. "$root/scripts/unpack.sh"
cd "$root"

need_commands redis-server:redis-server openssl:openssl curl:curl git:git nginx:nginx-light chromium:chromium \
  promtool:prometheus nft:nftables ipset:ipset iptables:iptables firewalld:firewalld conntrack:conntrack \
  dbus-daemon:dbus ip:iproute2 ps:procps sshd:openssh-server ssh:openssh-client sshpass:sshpass \
  journalctl:systemd /lib/systemd/systemd-journal-remote:systemd-journal-remote fail2ban-client:fail2ban \
  caddy:caddy zsh:zsh man:man-db dpkg-shlibdeps:dpkg-dev bzip2:bzip2 xz:xz-utils zstd:zstd
fail2ban-python -c 'import systemd.journal' 2>/dev/null || install_packages python3-systemd
unpack_server postfix postfix
unpack_server exim exim4-daemon-light exim4-base exim4-config
unpack_server rsyslog rsyslog rsyslog-openssl
unpack_server bouncers crowdsec-firewall-bouncer crowdsec-custom-bouncer
is_built || build
node_modules/.bin/biome ci --error-on-warnings .
# Its parser reads no JSX, so Biome checks the dashboard's imports.
node_modules/.bin/depcruise packages/*/src apps/hunter/src apps/gatherer/src apps/cli/src
# Tests reach only loopback, and extra certificates cost each of their many Node processes a tenth of a second.
unset NODE_EXTRA_CA_CERTS
PATH="$PATH:/usr/sbin:/sbin" exec node_modules/.bin/vitest run "$@"
