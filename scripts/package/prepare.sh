#!/bin/sh
# npm runs this before it packs, also on an install from git. It fills dist/ with the product.
set -eu
case ${npm_config_user_agent:-} in pnpm/*) exit 0 ;; esac
root=$(readlink -f "$(dirname "$0")/../..")
. "$root/scripts/setup.sh"

# On `npm install -g git+...`, npm links the package's place to its clone, unpacks through that link, and deletes the
# clone. The second of its two calls is the moment to put a real folder there.
place=${npm_config_global_prefix:-}/lib/node_modules/bad_ips
if [ -z "${_PACOTE_NO_PREPARE_:-}" ] && [ "$(readlink -f "$place")" = "$root" ]; then
  case $root in */_cacache/tmp/git-clone*) rm "$place" && mkdir "$place" ;; esac
fi

# The flags of the npm that called us are not meant for the build's own installs.
unset npm_config_global npm_config_location npm_config_prefix npm_config_omit npm_config_production NODE_ENV
# npm's clone of a git source is thrown away, so it needs no compiled SQLite.
[ -z "${_PACOTE_NO_PREPARE_:-}" ] || export npm_config_ignore_scripts=true
is_built || build >&2
exec node "$root/scripts/package/npm.js"
