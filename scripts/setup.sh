# Set-up shared by ./bad_ips and ./test.sh. The caller sets $root to the checkout.

stamp="$root/.tools/built"

is_built() {
  [ -f "$stamp" ] && [ -f "$root/apps/cli/dist/main.js" ] &&
    [ -z "$(find "$root/apps" "$root/packages" "$root/pnpm-lock.yaml" "$root/tsconfig.base.json" \
      \( -name node_modules -o -name dist -o -name test -o -name .turbo \) -prune \
      -o -type f -newer "$stamp" -print -quit)" ]
}

enabled_servers() {
  systemctl list-unit-files --state=enabled --no-legend 2>/dev/null | cut -d' ' -f1 |
    grep -E '^(caddy|firewalld|fail2ban|nginx|prometheus|redis-server|ssh|systemd-journal-remote)\.' || true
}

# Debian starts and enables the daemons that it installs. We only want their programs: a firewalld or fail2ban
# that came up by surprise could lock the owner out.
install_without_starting() (
  policy=/usr/sbin/policy-rc.d
  if [ ! -e "$policy" ]; then
    trap 'rm -f "$policy"' EXIT
    trap 'exit 1' HUP INT TERM
    printf '#!/bin/sh\nexit 101\n' >"$policy" && chmod 755 "$policy"
  fi
  before=$(enabled_servers)
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y -o Dpkg::Use-Pty=0 --no-install-recommends "$@" </dev/null >/dev/null || exit 1
  for unit in $(enabled_servers); do
    echo "$before" | grep -qxF "$unit" || systemctl disable --quiet "$unit"
  done
)

install_packages() {
  [ $# -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "bad_ips: system packages are missing. Install them with: sudo apt-get install --no-install-recommends $*"
    return 1
  fi
  echo "bad_ips: installing system packages: $*"
  apt-get update -qq || true
  install_without_starting "$@"
}

has_command() {
  PATH="$PATH:/usr/sbin:/sbin" command -v "$1" >/dev/null
}

# Each argument is COMMAND:PACKAGE.
need_commands() {
  missing=
  for pair; do has_command "${pair%%:*}" || missing="$missing ${pair#*:}"; done
  install_packages $missing
}

# Without root the hunter only watches, so it needs no firewall.
need_firewall() {
  [ "$(id -u)" != 0 ] || has_command ipset || need_commands nft:nftables
}

# Keeps a command's output in .tools/NAME.log, and shows it only on a failure.
quietly() {
  log="$root/.tools/$1.log"
  shift
  "$@" </dev/null >"$log" 2>&1 || {
    cat "$log"
    return 1
  }
}

install_dependencies() {
  command -v node >/dev/null && node -e '
    const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major > 20 || (major === 20 && minor >= 19) ? 0 : 1)' || {
    echo "bad_ips: Node.js 20.19 or later is needed."
    exit 1
  }
  # better-sqlite3 is compiled wherever its prebuilt binary cannot be downloaded.
  need_commands make:make g++:g++ python3:python3 || exit 1
  node_prefix=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")
  [ ! -f "$node_prefix/include/node/node.h" ] || export npm_config_nodedir="$node_prefix"

  pinned=$(node -p 'require(process.argv[1]).packageManager' "$root/package.json")
  if [ "pnpm@$("$root/.tools/node_modules/.bin/pnpm" --version 2>/dev/null)" != "$pinned" ]; then
    npm install --prefix "$root/.tools" --no-audit --no-fund --loglevel error "$pinned"
  fi
  JOBS=${JOBS:-max} quietly install pnpm install --frozen-lockfile --reporter append-only --config.confirmModulesPurge=false
}

build() (
  cd "$root"
  mkdir -p .tools 2>/dev/null && [ -w .tools ] || {
    echo "bad_ips: the checkout needs a build, and you cannot write to $root. Run this once as its owner."
    exit 1
  }
  # Two first runs at once must not build over each other.
  exec 9>.tools/lock
  flock 9
  ! is_built || exit 0
  export PATH="$root/.tools/node_modules/.bin:$PATH" TURBO_TELEMETRY_DISABLED=1 TURBO_NO_UPDATE_NOTIFIER=1
  touch "$stamp.next"
  if [ ! -d node_modules ] || ! cmp -s pnpm-lock.yaml .tools/installed.yaml; then
    echo "bad_ips: installing dependencies; the first time takes a few minutes."
    install_dependencies </dev/null || exit 1
    cp pnpm-lock.yaml .tools/installed.yaml
  fi
  echo "bad_ips: building."
  quietly build node_modules/.bin/turbo run build --cache-dir .turbo/cache || exit 1
  mv "$stamp.next" "$stamp"
)
