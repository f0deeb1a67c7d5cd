#!/bin/sh
# Fetches Debian's fail2ban, sshguard and CrowdSec, which the benchmarks run beside bad_ips. Needs root.
set -eu
root=$(readlink -f "$(dirname "$0")/..")
. "$root/scripts/setup.sh"
. "$root/scripts/unpack.sh"
need_commands fail2ban-client:fail2ban nft:nftables
fail2ban-python -c 'import pyinotify' 2>/dev/null || install_packages python3-pyinotify
unpack_server sshguard sshguard
unpack_server crowdsec crowdsec crowdsec-firewall-bouncer
