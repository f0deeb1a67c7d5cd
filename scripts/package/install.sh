#!/bin/sh
# npm runs this on the user's machine. It fetches or compiles the SQLite that fits the Node there.
set -eu
# A checkout has the lock file, and gets its SQLite from pnpm.
[ ! -f pnpm-lock.yaml ] || exit 0
cd dist/node_modules/better-sqlite3
node ../prebuild-install/bin.js || node-gyp rebuild --release
