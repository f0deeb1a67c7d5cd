#!/bin/sh
# Sets up, then runs the type checker (the build), the linter and the tests. Arguments go to vitest.
set -eu
root=$(dirname "$(readlink -f "$0")")
. "$root/scripts/setup.sh"
cd "$root"

need_commands redis-server:redis-server openssl:openssl curl:curl git:git nginx:nginx-light chromium:chromium \
  promtool:prometheus nft:nftables ipset:ipset iptables:iptables firewalld:firewalld conntrack:conntrack \
  dbus-daemon:dbus ip:iproute2 ps:procps sshd:openssh-server ssh:openssh-client sshpass:sshpass \
  journalctl:systemd /lib/systemd/systemd-journal-remote:systemd-journal-remote fail2ban-client:fail2ban \
  caddy:caddy zsh:zsh man:man-db dpkg-shlibdeps:dpkg-dev
is_built || build
node_modules/.bin/biome ci --error-on-warnings .
PATH="$PATH:/usr/sbin:/sbin" exec node_modules/.bin/vitest run "$@"
