#!/bin/sh
# Builds the npm tarballs and the Debian packages into release/, or into the folder named.
set -eu
root=$(readlink -f "$(dirname "$0")/..")
. "$root/scripts/setup.sh"
out=$(realpath -m "${1:-$root/release}")

need_commands dpkg-shlibdeps:dpkg-dev
is_built || build
umask 022
mkdir -p "$out"
for package in "$root" "$root/packages/guard"; do
  tarball=$(cd "$package" && npm pack --loglevel error --foreground-scripts=false --pack-destination "$out")
  echo "$out/$tarball"
done
node "$root/scripts/package/debian.js" "$out"
